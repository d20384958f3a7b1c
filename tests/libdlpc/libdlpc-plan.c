// SPDX-License-Identifier: MIT
/* What <dlpc/plan.h> promises a program that fills a plan itself. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <dlpc.h>

#include "tap.h"

static struct dlpc_sequence *images;
static struct dlpc_plan *plan;

static void write_file(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");

	if (!file || fputs(text, file) < 0 || fclose(file))
		tap_bail("cannot write %s", path);
}

static bool holds(unsigned int count)
{
	return dlpc_plan_count(plan) == count && dlpc_sequence_count(images) == count;
}

static int check(const struct dlpc_run *run)
{
	return dlpc_plan_check(plan, run, &(struct dlpc_canvas){});
}

static int stop(const struct dlpc_run_state *state, void *data)
{
	return state->done ? -EDOM : 0;
}

static void reads_all_or_nothing(void)
{
	write_file("bad.csv", "image,time_s,level\na.pgm,1,1\nnone.pgm,1,2\n");
	tap_eq(dlpc_plan_read(plan, "bad.csv"), -ENOENT, "a file with a bad row is refused");
	tap_ok(holds(0), "and nothing of it was added");
	tap_eq(check(&(struct dlpc_run){}), -EINVAL, "an empty plan fails its check");
}

static void adds_rows(void)
{
	char value[] = "7";
	const struct dlpc_plan_setting settings[] = {
		{ .name = "Level", .value = value },
		{ .name = "level", .value = "8" },
	};
	struct dlpc_plan_row row = { .layer = 1, .time_us = 5, .settings = settings };
	const struct dlpc_plan_row *kept;

	tap_eq(dlpc_plan_add_row(plan, &row), -EINVAL, "a row needs an image");
	row.image = "a.pgm";
	row.reserved[3] = 1;
	tap_eq(dlpc_plan_add_row(plan, &row), -EINVAL, "and zeros in its reserved members");
	row.reserved[3] = 0;
	row.setting_count = 2;
	tap_eq(dlpc_plan_add_row(plan, &row), -EINVAL, "and each setting once");
	row.setting_count = 1;
	tap_eq(dlpc_plan_add_row(plan, &row), 0, "a good row is taken");
	value[0] = '9';
	kept = dlpc_plan_get_row(plan, 0);
	tap_ok(ALL(holds(1), !strcmp(kept->settings->name, "level"),
		   !strcmp(kept->settings->value, "7"), !dlpc_plan_get_row(plan, 1)),
	       "as a copy, and the only one");
}

static void keeps_rows_and_images_in_step(void)
{
	const struct dlpc_plan_row named = { .layer = 2, .time_us = 5, .image = "a.pgm" };

	if (dlpc_sequence_add_path(images, "a.pgm"))
		tap_bail("%s", dlpc_error());
	tap_eq(check(&(struct dlpc_run){}), -EINVAL, "an image with no row fails the check");
	tap_eq(dlpc_plan_add_row(plan, &named), -EINVAL, "and no other image can pass it");
	tap_eq(dlpc_plan_add_layers(plan, 0, 0, 0), -ENODATA, "it has no time of its own");
	tap_eq(dlpc_plan_add_layers(plan, 20, 0, 0), 0, "with one it becomes a layer");
	tap_eq(check(&(struct dlpc_run){ .start = 2 }), 1, "whose number is the next");
}

static void checks_requests(void)
{
	tap_eq(dlpc_plan_set_rests(plan, 1, DLPC_LIGHT_MAX_US + 1), -ERANGE, "a rest has a limit");
	tap_eq(dlpc_plan_time(plan, 0), 25, "and a refusal changes none");
	tap_eq(check(&(struct dlpc_run){ .flags = 0x80 }), -EINVAL, "an unknown flag is refused");
	tap_eq(check(&(struct dlpc_run){ .reserved[7] = 1 }), -EINVAL, "so is a reserved member");
	tap_eq(check(&(struct dlpc_run){ .flags = DLPC_RUN_RESUME }), -EINVAL,
	       "and resuming with no journal");
	tap_eq(check(&(struct dlpc_run){ .report = stop }), -EDOM, "a callback can end the check");
}

int main(void)
{
	write_file("a.pgm", "P5 1 1 255 x");
	if (dlpc_sequence_new(&images) || dlpc_plan_new(images, &plan))
		tap_bail("%s", dlpc_error());
	reads_all_or_nothing();
	adds_rows();
	keeps_rows_and_images_in_step();
	checks_requests();
	dlpc_plan_free(plan);
	dlpc_sequence_free(images);
	return tap_done();
}
