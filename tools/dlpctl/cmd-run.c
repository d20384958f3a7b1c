// SPDX-License-Identifier: MIT
/* run: LightCommander's batch files. */
#include <stdio.h>

#include "inspect.h"
#include "session.h"

static bool dry_run;

static int show_step(const struct dlpc_batch_step *step, void *list)
{
	const bool warning = step->flags & DLPC_BATCH_WARNING;
	struct json_object *item;

	if (!list) {
		printf("%s:%u: %s%s\n", step->file, step->line, warning ? "warning: " : "",
		       step->text);
		return 0;
	}
	item = json_object_new_object();
	cli_json_string(item, "file", step->file);
	cli_json_number(item, "line", step->line);
	cli_json_string(item, "text", step->text);
	json_object_object_add(item, "warning", json_object_new_boolean(warning));
	json_object_array_add(list, item);
	return 0;
}

static int show_read(const char *name, const char *value, void *list)
{
	struct json_object *item;

	if (!list) {
		progress_clear();
		printf("%s = %s\n", name, value);
		return 0;
	}
	item = json_object_new_object();
	cli_json_string(item, "name", name);
	cli_json_string(item, "value", value);
	json_object_array_add(list, item);
	return 0;
}

static enum exit_status use_batch(const struct dlpc_batch *batch)
{
	struct dlpc_device *device = dry_run ? NULL : cli_device();
	struct json_object *list, *failure;
	int err;

	if (!dry_run && !device)
		return EXIT_FAILED;
	list = cli.json ? json_object_new_array() : NULL;
	if (dry_run)
		return finish_json(list, dlpc_batch_for_each(batch, show_step, list));
	err = dlpc_batch_run(device, batch, show_read, list);
	if (!list || err >= 0 || !json_object_array_length(list))
		return finish_json(list, err);
	failure = json_object_new_object();
	json_object_object_add(failure, "values", list);
	cli_json_outcome(failure, err);
	return cli_result(err);
}

static enum exit_status run_batch(int argc, char *argv[])
{
	struct dlpc_batch *batch;
	enum exit_status status = cli_result(dlpc_batch_read(argv[0], &batch));

	if (status == EXIT_DONE)
		status = use_batch(batch);
	dlpc_batch_free(batch);
	return status;
}

static bool take_option(int key, const char *arg)
{
	dry_run = true;
	return true;
}

static const struct option options[] = {
	{ "dry-run", no_argument, NULL, 'n' },
	{},
};

COMMAND(run) = {
	.name = "run",
	.arguments = "FILE",
	.summary = "Run a LightCommander batch file on a DLPC200",
	.help = "This is how the frame rate, exposure and depth are set. The whole file, and\n"
		"each that it names, is checked before anything is sent. - is standard input.\n\n"
		"  -n, --dry-run     check the file and list its steps; needs no device\n",
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.option = take_option,
	.run = run_batch,
};
