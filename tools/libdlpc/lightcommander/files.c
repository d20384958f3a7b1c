// SPDX-License-Identifier: MIT
/* The files that a batch file names: finding them, and checking images and EDIDs. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/bytes.h"
#include "batch.h"

#define SLASHES "/\\"
#define DBI_DEPTH_OFFSET 16

/* Corrects the case of the last part of @path, which starts at @part. */
static int match_case(char *path, char *part)
{
	const struct dirent *entry;
	char folder[PATH_MAX];
	int matches = 0;
	DIR *dir;

	if (!access(path, F_OK))
		return 0;
	snprintf(folder, sizeof(folder), "%.*s.", (int)(part - path), path);
	dir = opendir(folder);
	if (!dir)
		return errno == ENOTDIR ? -ENOENT : -errno;
	while ((entry = readdir(dir))) {
		if (dlpc_text_equal(entry->d_name, part)) {
			memcpy(part, entry->d_name, strlen(part));
			matches++;
		}
	}
	closedir(dir);
	if (matches > 1)
		return -ENOTUNIQ;
	return matches ? 0 : -ENOENT;
}

/* Appends the parts of @name to the first @used bytes of @path, a folder or nothing. */
static int walk(char *path, size_t used, const char *name)
{
	int err = -ENOENT;

	for (name += strspn(name, SLASHES); *name; name += strspn(name, SLASHES)) {
		const size_t length = strcspn(name, SLASHES);

		if (used + length + 2 > PATH_MAX)
			return -ENAMETOOLONG;
		if (!err)
			path[used++] = '/';
		snprintf(path + used, length + 1, "%s", name);
		err = match_case(path, path + used);
		if (err)
			return err;
		used += length;
		name += length;
	}
	return err;
}

/* Finds a regular file that a batch file names, as Windows would. @path has PATH_MAX bytes. */
static int find_file(struct parser *parser, const char *name, char *path)
{
	const char *batch = name[0] == '/' ? "/" : parser->source->path;
	const bool foreign = name[0] == '\\' || (name[0] && name[1] == ':');
	const char *slash = strrchr(batch, '/');
	size_t used = slash ? slash + 1 - batch : 0;
	struct stat st;
	int err;

	if (++parser->files_named > BATCH_MAX_FILES)
		return dlpc_fail(-EFBIG, "the batch names more than %u files", BATCH_MAX_FILES);
	snprintf(path, PATH_MAX, "%s", batch);
	/* To the reader, a lone "-" would be standard input. */
	if (!used && name[0] == '-')
		used = snprintf(path, PATH_MAX, "./");
	err = walk(path, used, name);
	/* Of a path on some Windows machine, the longest tail that exists here. */
	for (const char *tail = name;
	     foreign && err == -ENOENT && (tail = strpbrk(tail + 1, SLASHES));)
		err = walk(path, used, tail);

	if (err == -ENOTUNIQ)
		return dlpc_fail(err, "several files differ from %s in letter case alone", name);
	if (err)
		return dlpc_fail(err, "cannot find '%s'%s: %s", name,
				 name[0] == '/' ? "" : " beside the batch file", strerror(-err));
	if (stat(path, &st) || !S_ISREG(st.st_mode) || !strcmp(path, "-"))
		return dlpc_fail(-EINVAL, "%s is not a regular file", path);
	return 0;
}

int dlpc_batch_nested(struct parser *parser, const struct call *call)
{
	parser->nested_goes_on = !call->n[1];
	return find_file(parser, call->words[0], parser->nested);
}

/* A DBI file states its depth, even if its pixels are all black or white. */
static unsigned int choose_depth(const struct parser *parser, const char *path)
{
	FILE *file = fopen(path, "rbe");
	uint8_t head[DBI_DEPTH_OFFSET + 4];
	unsigned int depth = parser->timing.depth.value;

	if (file) {
		if (fread(head, sizeof(head), 1, file) && !memcmp(head, "DBI", sizeof("DBI")))
			depth = dlpc_get_le(head + DBI_DEPTH_OFFSET, 4);
		fclose(file);
	}
	return depth > 1 ? 8 : depth;
}

/* Short of memory, the image's own step fails next. */
static void take_notice(enum dlpc_image_notice kind, const char *message, void *parser)
{
	dlpc_batch_add(parser, STEP_WARNING, message);
}

static int check_image(struct parser *parser, const char *path, struct dlpc_canvas *canvas)
{
	struct dlpc_sequence *sequence;
	int err = dlpc_sequence_new(&sequence);

	if (err)
		return err;
	dlpc_sequence_on_notice(sequence, take_notice, parser);
	err = dlpc_sequence_add_path(sequence, path);
	if (!err && dlpc_sequence_count(sequence) != 1)
		err = dlpc_fail(-EINVAL, "%s holds %u images, not one", path,
				dlpc_sequence_count(sequence));
	if (!err)
		err = dlpc_sequence_check(sequence, canvas);
	dlpc_sequence_free(sequence);
	return err;
}

int dlpc_batch_image(struct parser *parser, const struct call *call)
{
	struct dlpc_canvas canvas = { .width = DLPC200_WIDTH, .height = DLPC200_HEIGHT };
	char path[PATH_MAX];
	struct step *step;
	int err = find_file(parser, call->words[0], path);

	if (err)
		return err;
	canvas.depth = choose_depth(parser, path);
	err = check_image(parser, path, &canvas);
	if (err)
		return err;
	if (call->n[1] >= DLPC200_SLOTS / canvas.depth)
		return dlpc_fail(-EINVAL, "%s has depth %u, at which the last image is %u, not %u",
				 path, canvas.depth, DLPC200_SLOTS / canvas.depth - 1, call->n[1]);
	step = dlpc_batch_add(parser, STEP_IMAGE, path);
	if (!step)
		return -ENOMEM;
	step->n[0] = canvas.depth;
	step->n[1] = call->n[1];
	return 0;
}

/* The file is a whole EDID, of which the part is taken, or is just that part. */
int dlpc_batch_edid(struct parser *parser, const struct call *call)
{
	const uint32_t offset = call->n[1], count = call->n[2];
	char path[PATH_MAX];
	struct step *step;
	uint8_t *data;
	size_t size;
	int err;

	if (offset + count > DLPC200_EDID_SIZE)
		return dlpc_fail(-EINVAL, "%u bytes from offset %u do not fit in an EDID of %u",
				 count, offset, DLPC200_EDID_SIZE);
	err = find_file(parser, call->words[3], path);
	if (err)
		return err;
	step = dlpc_batch_add(parser, STEP_EDID, path);
	if (!step)
		return -ENOMEM;
	err = dlpc_read_file(path, DLPC_TEXT_MAX_SIZE, &data, &size);
	step->data = data;
	step->n[0] = offset;
	step->n[1] = count;
	if (err || (size == count && count < DLPC200_EDID_SIZE))
		return err;
	err = dlpc_check_edid(path, data, size);
	if (!err)
		memmove(data, data + offset, count);
	return err;
}
