// SPDX-License-Identifier: MIT
/* Saving an image in the format that its name asks for. */
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/error.h"
#include "../base/util.h"
#include "format.h"

/* A writer leaves stream errors for its caller to find. */
typedef int writer_fn(const struct dlpc_image *image, FILE *file);

static int write_bmp(const struct dlpc_image *image, FILE *file)
{
	uint8_t *data;
	size_t size;
	int err;

	err = dlpc_bmp_encode(image, dlpc_image_is_binary(image) ? 1 : 8, &data, &size);
	if (err)
		return err;
	fwrite(data, 1, size, file);
	free(data);
	return 0;
}

static int write_pnm(const struct dlpc_image *image, FILE *file)
{
	fprintf(file, "P%c\n%u %u\n255\n", image->format == DLPC_PIXEL_GRAY ? '5' : '6',
		image->width, image->height);
	fwrite(image->pixels, 1, dlpc_image_bytes(image), file);
	return 0;
}

static int write_pbm(const struct dlpc_image *image, FILE *file)
{
	const size_t size = (image->width + 7) / 8;
	uint8_t row[DLPC_IMAGE_MAX_SIDE / 8];

	if (image->format != DLPC_PIXEL_GRAY || !dlpc_image_is_binary(image))
		return dlpc_fail(-EINVAL, "a .pbm file holds only black and white; use .png");
	fprintf(file, "P4\n%u %u\n", image->width, image->height);
	for (size_t y = 0; y < image->height; y++) {
		dlpc_pack(row, image->pixels + y * image->width, image->width, 1, 1);
		for (size_t i = 0; i < size; i++)
			row[i] ^= UINT8_MAX;
		fwrite(row, 1, size, file);
	}
	return 0;
}

static int write_pgm(const struct dlpc_image *image, FILE *file)
{
	if (image->format != DLPC_PIXEL_GRAY)
		return dlpc_fail(-EINVAL, "a .pgm file cannot hold colour; use .png");
	return write_pnm(image, file);
}

static int write_ppm(const struct dlpc_image *image, FILE *file)
{
	struct dlpc_image *rgb;
	int err = dlpc_image_copy(image, &rgb);

	if (err)
		return err;
	err = dlpc_image_to_rgb(&rgb);
	if (!err)
		err = write_pnm(rgb, file);
	dlpc_image_free(rgb);
	return err;
}

static writer_fn *find_writer(const char *path)
{
	static const struct {
		const char *ending;
		writer_fn *write;
	} writers[] = {
		{ .ending = ".png", .write = dlpc_png_write },
		{ .ending = ".bmp", .write = write_bmp },
		{ .ending = ".pbm", .write = write_pbm },
		{ .ending = ".pgm", .write = write_pgm },
		{ .ending = ".ppm", .write = write_ppm },
		{ .ending = ".pnm", .write = write_pnm },
	};
	const char *ending = strrchr(path, '.');

	for (size_t i = 0; ending && i < ARRAY_SIZE(writers); i++)
		if (!strcasecmp(ending, writers[i].ending))
			return writers[i].write;
	return NULL;
}

static int system_error(void)
{
	return dlpc_fail(errno ? -errno : -EIO, "%s", strerror(errno));
}

/* The draft is hidden, since one that is left behind would be read as part of its folder. */
static FILE *open_draft(const char *path, char *draft, size_t size)
{
	static atomic_uint serial;
	const char *slash = strrchr(path, '/');

	snprintf(draft, size, "%.*s.dlpc-%d-%u", slash ? (int)(slash + 1 - path) : 0, path,
		 getpid(), serial++);
	return fopen(draft, "wbxe");
}

static int write_file(const struct dlpc_image *image, const char *path)
{
	writer_fn *write = find_writer(path);
	char draft[PATH_MAX + 32], target[PATH_MAX];
	struct stat old;
	const bool replaces = !stat(path, &old) && S_ISREG(old.st_mode) && realpath(path, target);
	FILE *file;
	int err;

	if (!write)
		return dlpc_fail(-EINVAL,
				 "the name must end in .png, .bmp, .pbm, .pgm, .ppm or .pnm");
	if (replaces)
		path = target;
	file = open_draft(path, draft, sizeof(draft));
	if (!file)
		return system_error();
	/* Not every file system has modes. */
	if (replaces)
		fchmod(fileno(file), old.st_mode & ACCESSPERMS);

	err = write(image, file);
	if (ferror(file))
		err = system_error();
	if (fclose(file) && !err)
		err = system_error();
	if (!err && rename(draft, path))
		err = system_error();
	if (err)
		unlink(draft);
	return err;
}

int dlpc_image_write(const struct dlpc_image *image, const char *path)
{
	int err = write_file(image, path);

	return err ? dlpc_fail(err, "cannot write %s: %s", path, dlpc_error()) : 0;
}
