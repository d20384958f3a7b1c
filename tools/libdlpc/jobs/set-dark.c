// SPDX-License-Identifier: MIT
#include <fnmatch.h>
#include <string.h>

#include "../base/text.h"
#include "set-dark.h"

enum way {
	/* It gives no light. */
	AS_IT_IS,
	/* Its twin, with "next_" before the last word, takes effect with the light. */
	BY_ITS_TWIN,
	/* The chip takes it only while it shows a picture, as it does behind a line. */
	IF_IT_IS_TAKEN,
	LEFT_OUT,
};

/* The first row that fits counts. A LightCrafter's currents wait for the light by themselves. */
static const struct {
	const char *name;
	const char *value;
	enum way way;
} ways[] = {
	{ .name = "led_driver/enable", .value = "*", .way = AS_IT_IS },
	{ .name = "led_*/enable", .value = "*", .way = BY_ITS_TWIN },
	{ .name = "projection_mode", .value = "blank", .way = AS_IT_IS },
	{ .name = "projection_mode", .value = "standby", .way = AS_IT_IS },
	{ .name = "projection_mode", .value = "freeze", .way = LEFT_OUT },
	{ .name = "projection_mode", .value = "*", .way = BY_ITS_TWIN },
	{ .name = "test_pattern/number", .value = "1[0-5]", .way = LEFT_OUT },
	{ .name = "test_pattern/number", .value = "*", .way = BY_ITS_TWIN },
	{ .name = "test_pattern/border", .value = "*", .way = IF_IT_IS_TAKEN },
	{ .name = "freeze", .value = "0", .way = AS_IT_IS },
	{ .name = "freeze", .value = "*", .way = LEFT_OUT },
};

static enum way way_of(const char *name, const char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(ways); i++)
		if (!fnmatch(ways[i].name, name, FNM_CASEFOLD) &&
		    !fnmatch(ways[i].value, value, FNM_CASEFOLD))
			return ways[i].way;
	return AS_IT_IS;
}

int dlpc_check_gives_no_light(const char *name, const char *value)
{
	if (way_of(name, value) == AS_IT_IS && !dlpc_text_equal(name, "light"))
		return 0;
	dlpc_set_error("%s can switch the light on, and a plan's settings are written in the dark",
		       name);
	if (fnmatch("led_*/enable", name, FNM_CASEFOLD))
		return -EINVAL;
	return dlpc_advise(-EINVAL, "%.*s/next_enable chooses that LED without light",
			   (int)strcspn(name, "/"), name);
}

static int set_twin(struct dlpc_device *dev, const char *name, const char *value,
		    unsigned int flags)
{
	const char *slash = strrchr(name, '/');
	const char *word = slash ? slash + 1 : name;

	return dlpc_set(dev, dlpc_phrase("%.*snext_%s", (int)(word - name), name, word), value,
			flags);
}

static bool holds(struct dlpc_device *dev, const char *name, const char *value)
{
	char present[DLPC_VALUE_SIZE];

	return !dlpc_get(dev, name, present, sizeof(present)) && dlpc_text_equal(present, value);
}

int dlpc_set_in_the_dark(struct dlpc_device *dev, const char *name, const char *value,
			 unsigned int flags)
{
	const enum way way = way_of(name, value);

	if (way == AS_IT_IS)
		return dlpc_set(dev, name, value, flags);
	if (way == BY_ITS_TWIN)
		return set_twin(dev, name, value, flags);
	if (holds(dev, name, value))
		return 0;
	if (way == IF_IT_IS_TAKEN && holds(dev, "projection_mode", "test_pattern"))
		return dlpc_set(dev, name, value, flags);
	dlpc_warn(dev, "%s = %s is left out, since it needs a picture; set it after %s", name,
		  value, dlpc_term("dlpc_light_on()"));
	return 0;
}
