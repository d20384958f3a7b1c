// SPDX-License-Identifier: MIT
/* expose --dry-run: the plan, as CSV or JSON. */
#include <stdlib.h>

#include "../../cli/session.h"
#include "expose.h"

static int show_check(const struct dlpc_run_state *state, void *data)
{
	if (!cli.quiet)
		progress_draw_run(state);
	return 0;
}

static void add_settings(struct json_object *settings, const struct dlpc_plan_row *row)
{
	for (unsigned int i = 0; i < row->setting_count; i++)
		cli_json_string(settings, row->settings[i].name, row->settings[i].value);
}

/* It has the settings of the rows from @since on. */
static struct json_object *describe_row(const struct dlpc_plan *plan, unsigned int since,
					unsigned int index)
{
	const struct dlpc_plan_row *row = dlpc_plan_get_row(plan, index);
	struct json_object *item = json_object_new_object(), *settings = json_object_new_object();

	cli_json_number(item, "layer", row->layer);
	cli_json_string(item, "image", row->image);
	cli_json_number(item, "time_us", (int64_t)row->time_us);
	cli_json_number(item, "rest_before_us", (int64_t)row->rest_before_us);
	cli_json_number(item, "rest_after_us", (int64_t)row->rest_after_us);
	for (unsigned int i = since; i <= index; i++)
		add_settings(settings, dlpc_plan_get_row(plan, i));
	json_object_object_add(item, "settings", settings);
	return item;
}

static void print_json(const struct dlpc_plan *plan, unsigned int first)
{
	struct json_object *result = json_object_new_object(), *items = json_object_new_array();

	for (unsigned int i = first; i < dlpc_plan_count(plan); i++)
		json_object_array_add(items, describe_row(plan, i == first ? 0 : i, i));
	json_object_object_add(result, "exposures", items);
	cli_json_number(result, "total_us", (int64_t)dlpc_plan_time(plan, first));
	cli_json(result);
}

static int print_csv(const struct dlpc_plan *plan, unsigned int first)
{
	char *text;
	const int err = dlpc_plan_text(plan, first, &text);

	if (err)
		return err;
	fputs(text, stdout);
	free(text);
	return 0;
}

static void print_total(const struct dlpc_plan *plan, unsigned int first)
{
	const unsigned int count = dlpc_plan_count(plan) - first;
	const uint64_t total_us = dlpc_plan_time(plan, first);
	const struct dlpc_time_text total = total_us < 60 * US_PER_S ? dlpc_time_text(total_us) :
								       progress_clock(total_us);

	cli_note("%u exposure%s; with the rests, the total time is %s", count,
		 count == 1 ? "" : "s", total.text);
}

/* A column's misspelt name is taken for a setting, so say that they are. */
static void note_settings(const struct dlpc_plan *plan)
{
	struct json_object *names = json_object_new_object();
	struct json_object_iter each;

	for (unsigned int i = 0; i < dlpc_plan_count(plan); i++)
		add_settings(names, dlpc_plan_get_row(plan, i));
	json_object_object_foreachC(names, each)
		cli_note("note: %s is taken for a setting, which only a device can check",
			 each.key);
	json_object_put(names);
}

enum exit_status expose_dry_run(const struct dlpc_plan *plan, struct dlpc_run how,
				struct dlpc_canvas canvas)
{
	int first;

	how.report = show_check;
	cli_catch_signals();
	first = dlpc_plan_check(plan, &how, &canvas);
	if (first < 0)
		return cli_result(first);
	note_settings(plan);
	if (cli.json)
		print_json(plan, first);
	else if (cli_result(print_csv(plan, first)) != EXIT_DONE)
		return EXIT_FAILED;
	print_total(plan, first);
	return EXIT_DONE;
}
