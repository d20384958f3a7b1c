// SPDX-License-Identifier: MIT
/* A plan's table of rows. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../base/text.h"
#include "../sequence/layers.h"
#include "plan.h"
#include "set-dark.h"

#define FIRST_ROOM 16U
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

int dlpc_plan_new(struct dlpc_sequence *images, struct dlpc_plan **plan)
{
	*plan = calloc(1, sizeof(**plan));
	if (!*plan)
		return dlpc_fail(-ENOMEM, "out of memory");
	(*plan)->images = images;
	return 0;
}

static void free_settings(const struct dlpc_plan_row *row)
{
	for (unsigned int i = 0; i < row->setting_count; i++)
		free((void *)row->settings[i].value);
	free((void *)row->settings);
}

void dlpc_plan_clear(struct dlpc_plan *plan)
{
	while (plan->count) {
		const struct dlpc_plan_row *row = &plan->entries[--plan->count].row;

		free_settings(row);
		if (!plan->images)
			free((void *)row->image);
	}
	plan->name_count = 0;
	free(plan->path);
	plan->path = NULL;
}

void dlpc_plan_free(struct dlpc_plan *plan)
{
	if (!plan)
		return;
	dlpc_plan_clear(plan);
	free(plan->entries);
	free(plan);
}

bool dlpc_plan_is_setting_name(const char *name)
{
	const size_t length = strspn(name, LETTERS DIGITS "_/");

	return strspn(name, LETTERS) && !name[length] && length < DLPC_NAME_SIZE;
}

/* Return: the plan's own copy of the name, or NULL with a message. */
static const char *keep_name(struct dlpc_plan *plan, const char *name)
{
	char *copy;

	for (unsigned int i = 0; i < plan->name_count; i++)
		if (dlpc_text_equal(plan->names[i], name))
			return plan->names[i];
	if (plan->name_count == DLPC_PLAN_MAX_SETTINGS) {
		dlpc_set_error("a plan is limited to %u settings", DLPC_PLAN_MAX_SETTINGS);
		return NULL;
	}
	copy = plan->names[plan->name_count++];
	for (size_t i = 0; i <= strlen(name); i++)
		copy[i] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] + 'a' - 'A' : name[i]);
	return copy;
}

static int check_setting(const struct dlpc_plan_row *row, unsigned int index)
{
	const struct dlpc_plan_setting *setting = &row->settings[index];

	if (!dlpc_plan_is_setting_name(setting->name))
		return dlpc_fail(-EINVAL, "'%.64s' is not the name of a setting", setting->name);
	if (!*setting->value)
		return dlpc_fail(-EINVAL, "the value for %s is empty", setting->name);
	for (unsigned int i = 0; i < index; i++)
		if (dlpc_text_equal(row->settings[i].name, setting->name))
			return dlpc_fail(-EINVAL, "%s is given twice", setting->name);
	return dlpc_check_gives_no_light(setting->name, setting->value);
}

/* Whatever the result, @copy has settings for free_settings(). */
static int copy_settings(struct dlpc_plan *plan, const struct dlpc_plan_row *row,
			 struct dlpc_plan_row *copy)
{
	struct dlpc_plan_setting *settings = NULL;

	if (row->setting_count)
		settings = calloc(row->setting_count, sizeof(*settings));
	copy->settings = settings;
	copy->setting_count = settings ? row->setting_count : 0;
	if (copy->setting_count != row->setting_count)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (unsigned int i = 0; i < copy->setting_count; i++) {
		const int err = check_setting(row, i);

		if (err)
			return err;
		settings[i].name = keep_name(plan, row->settings[i].name);
		if (!settings[i].name)
			return -EFBIG;
		settings[i].value = strdup(row->settings[i].value);
		if (!settings[i].value)
			return dlpc_fail(-ENOMEM, "out of memory");
	}
	return 0;
}

static int check_rests(uint64_t before_us, uint64_t after_us)
{
	if (before_us > DLPC_LIGHT_MAX_US || after_us > DLPC_LIGHT_MAX_US)
		return dlpc_fail(-ERANGE, "a rest lasts 24 h at most");
	return 0;
}

static unsigned int last_layer(const struct dlpc_plan *plan)
{
	return plan->count ? plan->entries[plan->count - 1].row.layer : 0;
}

static int check_row(const struct dlpc_plan *plan, const struct dlpc_plan_row *row)
{
	if (!IS_ZERO(row->reserved))
		return dlpc_fail(-EINVAL, "the reserved members of a row must be zero");
	if (!row->layer)
		return dlpc_fail(-EINVAL, "layers are counted from 1");
	if (row->layer < last_layer(plan))
		return dlpc_fail(-EINVAL, "layer %u comes after layer %u; sort the rows by layer",
				 row->layer, last_layer(plan));
	if (!row->time_us || row->time_us > DLPC_LIGHT_MAX_US)
		return dlpc_fail(-ERANGE, "an exposure lasts from 1 us to 24 h, not %" PRIu64 " us",
				 row->time_us);
	return check_rests(row->rest_before_us, row->rest_after_us);
}

static int make_room(struct dlpc_plan *plan)
{
	const unsigned int room = plan->room ? 2 * plan->room : FIRST_ROOM;
	struct dlpc_plan_entry *grown;

	if (plan->count < plan->room)
		return 0;
	grown = reallocarray(plan->entries, room, sizeof(*grown));
	if (!grown)
		return dlpc_fail(-ENOMEM, "out of memory");
	plan->entries = grown;
	plan->room = room;
	return 0;
}

static int take_image(struct dlpc_plan *plan, struct dlpc_plan_row *row)
{
	const bool waiting = dlpc_sequence_count(plan->images) > plan->count;
	int err;

	if (!row->image && !waiting)
		return dlpc_fail(-EINVAL, "it has no image");
	if (row->image && waiting)
		return dlpc_fail(-EINVAL, "%s has no row yet",
				 dlpc_sequence_name(plan->images, plan->count));
	err = row->image ? dlpc_sequence_add_named(plan->images, row->image) : 0;
	row->image = dlpc_sequence_name(plan->images, plan->count);
	return err;
}

static int copy_image_name(struct dlpc_plan_row *row)
{
	if (!row->image)
		return 0;
	row->image = strdup(row->image);
	return row->image ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

int dlpc_plan_append(struct dlpc_plan *plan, const struct dlpc_plan_row *row, unsigned int number)
{
	struct dlpc_plan_entry entry = { .row = *row, .number = number };
	const unsigned int name_count = plan->name_count;
	int err = check_row(plan, row);

	if (err)
		return err;
	err = make_room(plan);
	if (err)
		return err;
	err = copy_settings(plan, row, &entry.row);
	if (!err)
		err = plan->images ? take_image(plan, &entry.row) : copy_image_name(&entry.row);
	if (err) {
		free_settings(&entry.row);
		plan->name_count = name_count;
		return err;
	}
	plan->entries[plan->count++] = entry;
	return 0;
}

int dlpc_plan_add_row(struct dlpc_plan *plan, const struct dlpc_plan_row *row)
{
	const int err = dlpc_plan_append(plan, row, plan->count + 1);

	return err ? dlpc_fail(err, "row %u: %s", plan->count + 1, dlpc_error()) : 0;
}

static int add_layer(struct dlpc_plan *plan, uint64_t time_us)
{
	const struct dlpc_layer_rests rests = dlpc_sequence_layer_rests(plan->images, plan->count);
	const struct dlpc_plan_row row = {
		.layer = last_layer(plan) + 1,
		.time_us = time_us,
		.rest_before_us = rests.before_us,
		.rest_after_us = rests.after_us,
	};
	const int err = dlpc_plan_append(plan, &row, 0);

	return err ? dlpc_fail(err, "layer %u: %s", row.layer, dlpc_error()) : 0;
}

int dlpc_plan_add_layers(struct dlpc_plan *plan, uint64_t time_us, uint64_t first_time_us,
			 unsigned int first_count)
{
	int err = plan->images ? dlpc_sequence_check_exposable(plan->images) :
				 dlpc_fail(-EINVAL, "the plan has no sequence");

	for (unsigned int i = 0; !err && plan->count < dlpc_sequence_count(plan->images); i++) {
		struct dlpc_layer_times times = {
			.layer_us = i < first_count ? first_time_us : time_us,
		};

		if (i >= first_count && !time_us)
			err = dlpc_sequence_layer_times(plan->images, plan->count, &times);
		if (!err)
			err = add_layer(plan, times.layer_us);
	}
	return err;
}

int dlpc_plan_set_rests(struct dlpc_plan *plan, uint64_t before_us, uint64_t after_us)
{
	const bool before = before_us != DLPC_REST_AS_IS, after = after_us != DLPC_REST_AS_IS;
	const int err = check_rests(before ? before_us : 0, after ? after_us : 0);

	if (err)
		return err;
	for (unsigned int i = 0; i < plan->count; i++) {
		if (before && dlpc_plan_layer_begins(plan, i))
			plan->entries[i].row.rest_before_us = before_us;
		if (after && dlpc_plan_layer_begins(plan, i + 1))
			plan->entries[i].row.rest_after_us = after_us;
	}
	return 0;
}

unsigned int dlpc_plan_count(const struct dlpc_plan *plan)
{
	return plan->count;
}

const struct dlpc_plan_row *dlpc_plan_get_row(const struct dlpc_plan *plan, unsigned int index)
{
	return index < plan->count ? &plan->entries[index].row : NULL;
}

uint64_t dlpc_plan_time(const struct dlpc_plan *plan, unsigned int first)
{
	uint64_t time_us = 0;

	for (unsigned int i = first; i < plan->count; i++)
		time_us += dlpc_row_time(&plan->entries[i].row);
	return time_us;
}

const char *dlpc_plan_value(const struct dlpc_plan *plan, const char *name, unsigned int first,
			    unsigned int last)
{
	for (unsigned int i = last + 1; i-- > first;) {
		const struct dlpc_plan_row *row = &plan->entries[i].row;

		for (unsigned int j = 0; j < row->setting_count; j++)
			if (row->settings[j].name == name)
				return row->settings[j].value;
	}
	return NULL;
}

int dlpc_plan_blame(const struct dlpc_plan *plan, unsigned int index, int err)
{
	const struct dlpc_plan_entry *entry = &plan->entries[index];

	if (!entry->row.image || err == -ECANCELED)
		return err;
	if (!entry->number)
		return dlpc_fail(err, "layer %u: %s", entry->row.layer, dlpc_error());
	if (!plan->path)
		return dlpc_fail(err, "row %u: %s", entry->number, dlpc_error());
	return dlpc_fail(err, "%s: row %u: %s", plan->path, entry->number, dlpc_error());
}
