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
	{ "source", RANK_SOURCE },
	{ "sync?/enable", RANK_SOURCE },
	{ "sequence/enable", RANK_RUN },
	/* A pattern's number changes the mode, and its border needs that mode. */
	{ "test_pattern/number", RANK_SOURCE },
	{ "projection_mode", RANK_RUN },
	{ "test_pattern/border", RANK_OVERLAY },
	{ "freeze", RANK_OVERLAY },
	/* Parking switches the LEDs off. */
	{ "parked", RANK_PARK },
	{ "led_driver/enable", RANK_DRIVER },
	{ "led_*/enable", RANK_LIGHT },
	/* One stops the firmware, and the other arms or disarms its protection. */
	{ "programming_mode", RANK_NOT_SAVED },
	{ "emergency_shutdown", RANK_NOT_SAVED },
};

/* Settings that are in effect only while another has some value. */
static const struct {
	const char *pattern;
	const char *other;
	const char *value;
} conditions[] = {
	/* Written back, the number would light a projector that was in standby. */
	{ "test_pattern/number", "projection_mode", "test_pattern" },
	{ "test_pattern/border", "projection_mode", "test_pattern" },
	/* Under any other sequence the chip refuses these. */
	{ "test_generator/*", "sequence/mode", "video" },
	/* What the switch did must not come back as parking by software. */
	{ "parked", "parked_by_switch", "0" },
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
