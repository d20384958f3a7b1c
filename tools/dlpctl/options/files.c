// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "files.h"
#include "image.h"

struct image_output output;

static const char *find_format(const char *word)
{
	static const char *const formats[] = { "png", "bmp", "pbm", "pgm", "ppm", "pnm" };

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (!strcasecmp(word, formats[i]))
			return formats[i];
	return NULL;
}

enum exit_status output_take_size(const char *size)
{
	const char *rest = strcasecmp(size, "dlpc200") != 0 ? size : "1024x768";

	if (!strcasecmp(size, "lightcrafter")) {
		output.canvas = (struct dlpc_canvas){
			.width = DLPC_LIGHTCRAFTER_COLUMNS,
			.height = DLPC_LIGHTCRAFTER_ROWS,
			.lattice = DLPC_LATTICE_DIAMOND,
		};
		return EXIT_DONE;
	}
	output.canvas.lattice = DLPC_LATTICE_SQUARE;
	if (cli_scan_size(&rest, &output.canvas.width, &output.canvas.height) && !*rest)
		return EXIT_DONE;
	return cli_usage("--size is WIDTHxHEIGHT up to %u, dlpc200 or lightcrafter, not '%s'",
			 DLPC_IMAGE_MAX_SIDE, size);
}

static enum exit_status take_format(const char *value)
{
	output.format = find_format(value);
	if (!output.format)
		return cli_usage("--format takes png, bmp, pbm, pgm, ppm or pnm, not '%s'", value);
	return EXIT_DONE;
}

const struct cli_option output_options[] = {
	{ .name = "output",
	  .letter = 'o',
	  .value = "PATH",
	  .help = "a folder, or for one image a file",
	  .text = &output.path },
	{ .name = "size",
	  .value = "SIZE",
	  .help = "WIDTHxHEIGHT, dlpc200 (1024x768) or lightcrafter",
	  .take = output_take_size },
	{ .name = "format",
	  .value = "FORMAT",
	  .help = "of the files in a folder: png, bmp, pbm, pgm, ppm or pnm",
	  .take = take_format },
	{},
};

static const char *base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

bool output_is_file(const char *path)
{
	const char *dot = strrchr(base_name(path), '.');

	return dot && find_format(dot + 1);
}

void output_list(struct json_object *files, const char *path)
{
	if (cli.json)
		json_object_array_add(files, json_object_new_string(path));
	else
		cli_print_line(stdout, "%s", path);
}

enum exit_status output_finish(struct json_object *files, int err)
{
	struct json_object *result = json_object_new_object();

	json_object_object_add(result, "files", files);
	if (cli.json)
		cli_json_outcome(result, err);
	else
		json_object_put(result);
	return cli_result(err);
}

int output_write(struct json_object *files, unsigned int index, const char *source,
		 const struct dlpc_image *image)
{
	const char *name = base_name(source);
	const char *dot = strrchr(name, '.');
	char path[2 * PATH_MAX], number[16] = "";
	int err;

	if (output.numbered)
		snprintf(number, sizeof(number), "%04u-", index);
	if (output_is_file(output.path))
		snprintf(path, sizeof(path), "%s", output.path);
	else
		snprintf(path, sizeof(path), "%s%s%s%.*s.%s", output.path,
			 *base_name(output.path) ? "/" : "", number,
			 dot ? (int)(dot - name) : NAME_MAX, name,
			 output.format ? output.format : "png");
	err = dlpc_image_write(image, path);
	if (!err)
		output_list(files, path);
	return err;
}

static int write_one(unsigned int index, const struct dlpc_image *image, void *files)
{
	return output_write(files, index, dlpc_sequence_name(images, index), image);
}

static int make_folders(const char *path)
{
	char part[PATH_MAX];

	for (size_t end = 0; path[end];) {
		end += 1 + strcspn(path + end + 1, "/");
		snprintf(part, sizeof(part), "%.*s", (int)end, path);
		if (mkdir(part, 0777) && errno != EEXIST)
			return -1;
	}
	return 0;
}

/* "out.jpg" was meant for a file, unless a folder of that name exists. */
static bool is_other_file(const char *path)
{
	const char *dot = strrchr(base_name(path), '.');
	struct stat st;

	if (!stat(path, &st))
		return !S_ISDIR(st.st_mode);
	return dot && isalpha((unsigned char)dot[1]);
}

void output_warn_of_others(unsigned int written)
{
	const char *folder = output.path;
	const struct dirent *member;
	DIR *dir = output_is_file(folder) ? NULL : opendir(folder);
	unsigned int found = 0;

	if (!dir)
		return;
	while ((member = readdir(dir)))
		found += member->d_name[0] != '.' && output_is_file(member->d_name);
	closedir(dir);
	if (found > written)
		cli_note("warning: %s held other images already, and now has %u in place of %u",
			 folder, found, written);
}

enum exit_status output_check(unsigned int count)
{
	const bool file = output_is_file(output.path);

	if (file && count > 1)
		return cli_usage("%s can hold one image, not %u; name a folder", output.path,
				 count);
	if (!file && (!*output.path || is_other_file(output.path)))
		return cli_usage("the output '%s' must be a folder, or end in " OUTPUT_ENDINGS,
				 output.path);
	return EXIT_DONE;
}

enum exit_status output_begin(void)
{
	if (!output_is_file(output.path) && make_folders(output.path))
		return cli_error("cannot create the folder %s: %s", output.path, strerror(errno));
	return EXIT_DONE;
}

enum exit_status output_sequence(void)
{
	struct json_object *files;
	const unsigned int count = dlpc_sequence_count(images);
	enum exit_status status = output_check(count);
	int err;

	if (status != EXIT_DONE)
		return status;
	err = dlpc_sequence_check(images, &output.canvas);
	if (err)
		return cli_result(err);
	status = output_begin();
	if (status != EXIT_DONE)
		return status;

	files = json_object_new_array();
	err = dlpc_sequence_for_each(images, &output.canvas, write_one, files);
	if (!err)
		output_warn_of_others(count);
	return output_finish(files, err);
}
