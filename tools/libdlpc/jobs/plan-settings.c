// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../dispatch.h"
#include "plan-settings.h"

/**
 * struct offer - What the device has of a plan's settings
 * @plan: the plan
 * @flags: the DLPC_SETTING_* of each of its names, or 0
 */
struct offer {
	const struct dlpc_plan *plan;
	unsigned int flags[DLPC_PLAN_MAX_SETTINGS];
};

/**
 * struct trial - One setting, while its values are tried
 * @known: its value could be read beforehand
 * @before: that value
 * @latest: what was written last, or NULL
 */
struct trial {
	bool known;
	char before[DLPC_VALUE_SIZE];
	const char *latest;
};

static bool is_for_plans(const char *name, unsigned int flags)
{
	/* These are no part of a settings file, yet they only say how to light. */
	static const char *const others[] = { "led_*/current_ma", "led_*/next_enable", "vendor/*" };

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (!fnmatch(others[i], name, 0))
			return true;
	return flags & DLPC_SETTING_SAVED;
}

static int note_offer(const char *name, unsigned int flags, void *data)
{
	struct offer *offer = data;

	for (unsigned int i = 0; i < offer->plan->name_count; i++)
		if (!strcmp(offer->plan->names[i], name))
			offer->flags[i] = flags;
	return 0;
}

static int check_name(const struct dlpc_device *dev, const char *name, unsigned int flags)
{
	if (!flags)
		return dlpc_fail(-ENOENT,
				 "%s is neither a column of a plan nor a setting of a %s; %s lists those",
				 name, dev->model, dlpc_term("dlpc_list_settings()"));
	if (!(flags & DLPC_SETTING_WRITE))
		return dlpc_fail(-EACCES, "%s can only be read", name);
	if (!is_for_plans(name, flags))
		return dlpc_fail(-EINVAL, "%s is not written from a plan, since it may give light",
				 name);
	return 0;
}

static unsigned int first_row_with(const struct dlpc_plan *plan, const char *name)
{
	unsigned int index = 0;

	while (!dlpc_plan_value(plan, name, index, index))
		index++;
	return index;
}

int dlpc_plan_check_settings(struct dlpc_device *dev, const struct dlpc_plan *plan)
{
	struct offer offer = { .plan = plan };
	int err = plan->name_count ? dlpc_list_settings(dev, note_offer, &offer) : 0;

	if (err)
		return err;
	for (unsigned int i = 0; i < plan->name_count; i++) {
		err = check_name(dev, plan->names[i], offer.flags[i]);
		if (err)
			return dlpc_plan_blame(plan, first_row_with(plan, plan->names[i]), err);
	}
	return 0;
}

static int write_setting(struct dlpc_device *dev, const char *name, const char *value,
			 unsigned int flags)
{
	dlpc_warning_fn *warning = dev->warning;
	char light[DLPC_VALUE_SIZE];
	int err;

	/* That a current waits for the light is no news here. */
	if (!fnmatch("led_*/current_*", name, 0))
		dev->warning = NULL;
	err = dlpc_set(dev, name, value, flags);
	dev->warning = warning;
	if (err)
		return err;
	if (dlpc_get(dev, "light", light, sizeof(light)) || strcmp(light, "1") != 0)
		return 0;
	err = dlpc_light_off(dev);
	return err ? err : dlpc_fail(-EIO, "the light came on as %s was written", name);
}

int dlpc_plan_write_settings(struct dlpc_device *dev, const struct dlpc_plan *plan,
			     unsigned int first, unsigned int last, unsigned int flags)
{
	for (unsigned int i = 0; i < plan->name_count; i++) {
		const char *value = dlpc_plan_value(plan, plan->names[i], first, last);
		const int err = value ? write_setting(dev, plan->names[i], value, flags) : 0;

		if (err)
			return dlpc_plan_blame(plan, last, err);
	}
	return 0;
}

/* What cannot be put back would otherwise hold for the first rows. */
static int remember(struct dlpc_device *dev, const struct dlpc_plan *plan, struct trial *trials)
{
	for (unsigned int i = 0; i < plan->name_count; i++) {
		const char *name = plan->names[i];
		const int err = dlpc_get(dev, name, trials[i].before, sizeof(trials[i].before));

		trials[i].known = !err;
		if (err && err != -EACCES && !dlpc_is_unknown(err))
			return err;
		if (err && !dlpc_plan_value(plan, name, 0, 0)) {
			dlpc_set_error("%s cannot be read, so the first row must give it", name);
			return dlpc_plan_blame(plan, 0, -EINVAL);
		}
	}
	return 0;
}

static int try_row(struct dlpc_device *dev, const struct dlpc_plan *plan, unsigned int index,
		   struct trial *trials, unsigned int flags)
{
	for (unsigned int i = 0; i < plan->name_count; i++) {
		const char *value = dlpc_plan_value(plan, plan->names[i], index, index);
		int err;

		if (!value || (trials[i].latest && !strcmp(trials[i].latest, value)))
			continue;
		trials[i].latest = value;
		err = write_setting(dev, plan->names[i], value, flags);
		if (err)
			return dlpc_plan_blame(plan, index, err);
	}
	return dlpc_check_cancel(&dev->cancel);
}

/* The trial's own failure is the one to report. */
static int put_back(struct dlpc_device *dev, const struct dlpc_plan *plan,
		    const struct trial *trials, int err)
{
	char message[DLPC_ERROR_SIZE];

	snprintf(message, sizeof(message), "%s", dlpc_error());
	for (unsigned int i = plan->name_count; i--;) {
		int failed = 0;

		if (trials[i].known && trials[i].latest)
			failed = write_setting(dev, plan->names[i], trials[i].before,
					       DLPC_SET_FORCE);
		if (failed && !err) {
			err = failed;
			snprintf(message, sizeof(message), "%s", dlpc_error());
		}
	}
	return err ? dlpc_fail(err, "%s", message) : 0;
}

static int try_all(struct dlpc_device *dev, const struct dlpc_plan *plan, struct trial *trials,
		   unsigned int flags)
{
	int err = dlpc_light_off(dev);

	if (err)
		return err;
	err = remember(dev, plan, trials);
	for (unsigned int i = 0; !err && i < plan->count; i++)
		err = try_row(dev, plan, i, trials, flags);
	return put_back(dev, plan, trials, err);
}

int dlpc_plan_try_settings(struct dlpc_device *dev, const struct dlpc_plan *plan,
			   unsigned int flags)
{
	struct trial *trials;
	int err;

	if (!plan->name_count)
		return 0;
	trials = calloc(plan->name_count, sizeof(*trials));
	if (!trials)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = dlpc_take_turn(dev);
	if (!err) {
		err = try_all(dev, plan, trials, flags);
		dlpc_end_turn(dev);
	}
	free(trials);
	return err;
}
