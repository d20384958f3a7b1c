// SPDX-License-Identifier: MIT
/* The verbs that only a LightCrafter has. */
#include <stdio.h>

#include "../../cli/session.h"
#include "../../options/files.h"

static bool dry_run;

static enum exit_status run_display(int argc, char *argv[])
{
	unsigned int index;

	if (!cli_number("the pattern", argv[0], 0, UINT16_MAX, &index))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	return cli_result(dlpc_lightcrafter_display(cli_device(), index));
}

COMMAND(display) = {
	.name = "display",
	.arguments = "N",
	.summary = "Keep stored pattern N, counted from 0, on the mirrors",
	.group = GROUP_LIGHTCRAFTER,
	.min_args = 1,
	.max_args = 1,
	.run = run_display,
};

static bool are_image_names(int count, char *const paths[])
{
	for (int i = 0; i < count; i++) {
		if (!output_is_file(paths[i])) {
			cli_usage("'%s' must end in " OUTPUT_ENDINGS, paths[i]);
			return false;
		}
	}
	return true;
}

/* Releases @image. */
static int save(struct dlpc_image *image, const char *path, struct json_object *files)
{
	const int err = dlpc_image_write(image, path);

	dlpc_image_free(image);
	if (!err)
		output_list(files, path);
	return err;
}

static enum exit_status run_readback(int argc, char *argv[])
{
	struct json_object *files;
	struct dlpc_image *image;
	unsigned int index;
	int err = 0;

	if (!cli_number("the pattern", argv[0], 0, UINT16_MAX, &index) ||
	    !are_image_names(argc - 1, argv + 1))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	files = json_object_new_array();
	for (int i = 1; !err && i < argc; i++) {
		err = dlpc_lightcrafter_read_pattern(cli_device(), index++, &image);
		if (!err)
			err = save(image, argv[i], files);
	}
	return output_finish(files, err);
}

COMMAND(readback) = {
	.name = "readback",
	.arguments = "N FILE...",
	.summary = "Save stored pattern N, and those after it, as images",
	.group = GROUP_LIGHTCRAFTER,
	.min_args = 2,
	.max_args = ANY_NUMBER,
	.run = run_readback,
};

static int stop_camera(void)
{
	return dlpc_lightcrafter_capture(cli_device(), DLPC_CAPTURE_STOP, NULL);
}

static enum exit_status run_capture(int argc, char *argv[])
{
	const enum dlpc_capture mode = argc > 1 ? DLPC_CAPTURE_CONTINUOUS : DLPC_CAPTURE_SINGLE;
	struct json_object *files;
	struct dlpc_image *image;
	enum exit_status status;
	int err = 0;

	if (!are_image_names(argc, argv))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	/* The camera has to be stopped after Ctrl-C too. */
	if (mode == DLPC_CAPTURE_CONTINUOUS)
		cli_catch_signals();
	files = json_object_new_array();
	for (int i = 0; !err && i < argc; i++) {
		err = dlpc_lightcrafter_capture(cli_device(), mode, &image);
		if (!err)
			err = save(image, argv[i], files);
	}
	if (mode == DLPC_CAPTURE_SINGLE)
		return output_finish(files, err);
	if (!err)
		return output_finish(files, stop_camera());
	/* Reported first, since a stop that fails too would replace the message. */
	status = output_finish(files, err);
	stop_camera();
	return status;
}

COMMAND(capture) = {
	.name = "capture",
	.arguments = "FILE...",
	.summary = "Save a frame from the camera in each file",
	.group = GROUP_LIGHTCRAFTER,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.run = run_capture,
};

static enum exit_status run_internal(int argc, char *argv[])
{
	uint8_t patterns[DLPC_INTERNAL_MAX_COUNT];

	for (int i = 0; i < argc; i++) {
		const bool inverse = argv[i][0] == 'i' || argv[i][0] == 'I';
		unsigned int number;

		if (!cli_number("an internal pattern", argv[i] + inverse, 0,
				DLPC_INTERNAL_PATTERNS - 1, &number))
			return EXIT_USAGE;
		patterns[i] = number | (inverse ? DLPC_INTERNAL_INVERSE : 0);
	}
	if (!cli_device())
		return EXIT_FAILED;
	return cli_result(dlpc_lightcrafter_load_internal(cli_device(), patterns, argc));
}

COMMAND(internal) = {
	.name = "internal",
	.arguments = "N...",
	.summary = "Make the sequence of the DLPC300's built-in patterns",
	.help = "N is 0 to 15, or i0 to i15 for the inverse. A sequence has at most 32.\n",
	.group = GROUP_LIGHTCRAFTER,
	.min_args = 1,
	.max_args = DLPC_INTERNAL_MAX_COUNT,
	.run = run_internal,
};

static enum exit_status run_custom(int argc, char *argv[])
{
	unsigned int start, count;

	if (!cli_number("START", argv[1], 0, UINT8_MAX, &start) ||
	    !cli_number("COUNT", argv[2], 1, UINT8_MAX, &count))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	return cli_result(dlpc_lightcrafter_load_custom(cli_device(), argv[0], start, count));
}

COMMAND(custom_sequence) = {
	.name = "custom-sequence",
	.arguments = "FILE START COUNT",
	.summary = "Load a timing sequence from TI's compiler, and enable it",
	.help = "START is its start vector and COUNT its number of vectors. To disable it:\n"
		"  dlpctl set sequence/custom_vectors '0 0'\n",
	.group = GROUP_LIGHTCRAFTER,
	.min_args = 3,
	.max_args = 3,
	.run = run_custom,
};

static int list_part(const char *name, const char *version, void *result)
{
	if (cli.json)
		cli_json_string(result, name, version);
	else
		cli_print_line(stdout, "%-8s %s", name, version);
	return 0;
}

static enum exit_status install(const char *path)
{
	if (!cli_device())
		return EXIT_FAILED;
	return cli_result(dlpc_lightcrafter_install(cli_device(), path));
}

static enum exit_status run_install(int argc, char *argv[])
{
	struct json_object *result = json_object_new_object();
	enum exit_status status;

	status = cli_result(dlpc_lightcrafter_check_package(argv[0], list_part, result));
	if (status == EXIT_DONE && !dry_run)
		status = install(argv[0]);
	if (status == EXIT_DONE && cli.json)
		cli_json(result);
	else
		json_object_put(result);
	return status;
}

static const struct cli_option install_options[] = {
	{ .name = "dry-run",
	  .help = "only check the package and list its parts; needs no device",
	  .given = &dry_run },
	{},
};

COMMAND(install) = {
	.name = "install",
	.arguments = "FILE",
	.summary = "Install a firmware package from TI",
	.group = GROUP_LIGHTCRAFTER,
	.min_args = 1,
	.max_args = 1,
	.options = install_options,
	.run = run_install,
};
