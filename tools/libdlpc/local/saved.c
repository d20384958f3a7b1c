// SPDX-License-Identifier: MIT
/* Which of a local device's settings are saved, and in what order. */
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "local.h"

enum rank {
	RANK_PLAIN,
	RANK_SOURCE,
	RANK_RUN,
	RANK_OVERLAY,
	RANK_PARK,
	RANK_DRIVER,
	RANK_LIGHT,
	RANK_NOT_SAVED,
};

/* The light comes on last, once its level and its picture are right. */
static const struct {
	const char *pattern;
	enum rank rank;
} ranks[] = {
	{ .pattern = "source", .rank = RANK_SOURCE },
	{ .pattern = "sync?/enable", .rank = RANK_SOURCE },
	{ .pattern = "sequence/enable", .rank = RANK_RUN },
	/* A pattern's number changes the mode, and its border needs that mode. */
	{ .pattern = "test_pattern/number", .rank = RANK_SOURCE },
	{ .pattern = "projection_mode", .rank = RANK_RUN },
	{ .pattern = "test_pattern/border", .rank = RANK_OVERLAY },
	{ .pattern = "freeze", .rank = RANK_OVERLAY },
	/* Parking switches the LEDs off. */
	{ .pattern = "parked", .rank = RANK_PARK },
	{ .pattern = "led_driver/enable", .rank = RANK_DRIVER },
	{ .pattern = "led_*/enable", .rank = RANK_LIGHT },
	/* A file must never bring back a light that somebody has put out. */
	{ .pattern = "light", .rank = RANK_NOT_SAVED },
	{ .pattern = "inhibited", .rank = RANK_NOT_SAVED },
	/* One stops the firmware, and the other arms or disarms its protection. */
	{ .pattern = "programming_mode", .rank = RANK_NOT_SAVED },
	{ .pattern = "emergency_shutdown", .rank = RANK_NOT_SAVED },
};

/* Settings that are in effect only while another has some value. */
static const struct {
	const char *pattern;
	const char *other;
	const char *value;
} conditions[] = {
	/* Written back, the number would light a projector that was in standby. */
	{ .pattern = "test_pattern/number", .other = "projection_mode", .value = "test_pattern" },
	{ .pattern = "test_pattern/border", .other = "projection_mode", .value = "test_pattern" },
	/* Under any other sequence the chip refuses these. */
	{ .pattern = "test_generator/*", .other = "sequence/mode", .value = "video" },
	/* What the switch did must not come back as parking by software. */
	{ .pattern = "parked", .other = "parked_by_switch", .value = "0" },
};

int dlpc_local_is_dormant(struct dlpc_device *dev, const char *name)
{
	char value[DLPC_VALUE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(conditions); i++) {
		int err;

		if (fnmatch(conditions[i].pattern, name, 0))
			continue;
		err = dlpc_local_get(dev, conditions[i].other, value);
		if (err)
			return dlpc_is_unknown(err) ? 1 : err;
		return strcmp(value, conditions[i].value) != 0;
	}
	return 0;
}

static enum rank rank_of(const struct dlpc_attribute *attribute)
{
	if (attribute->flags != (DLPC_SETTING_READ | DLPC_SETTING_WRITE))
		return RANK_NOT_SAVED;
	for (size_t i = 0; i < ARRAY_SIZE(ranks); i++)
		if (!fnmatch(ranks[i].pattern, attribute->name, 0))
			return ranks[i].rank;
	return RANK_PLAIN;
}

int dlpc_local_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data)
{
	struct dlpc_attribute *list;
	int count = dlpc_local_attributes(dev, &list);
	int err = count < 0 ? count : 0;

	for (unsigned int rank = 0; rank <= RANK_NOT_SAVED; rank++) {
		unsigned int saved = rank == RANK_NOT_SAVED ? 0 : DLPC_SETTING_SAVED;

		for (int i = 0; !err && i < count; i++)
			if (rank_of(&list[i]) == rank)
				err = setting(list[i].name, list[i].flags | saved, data);
	}
	free(list);
	return err;
}
