// SPDX-License-Identifier: MIT
/* Which of a local device's settings are saved, and in what order. */
#include <fnmatch.h>
#include <stdlib.h>

#include "local.h"

enum rank {
	RANK_PLAIN,
	RANK_SOURCE,
	RANK_RUN,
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
	/* Parking switches the LEDs off. */
	{ "parked", RANK_PARK },
	{ "led_driver/enable", RANK_DRIVER },
	{ "led_*/enable", RANK_LIGHT },
	/* These stop the controller, so a restore must never trip them. */
	{ "*programming*", RANK_NOT_SAVED },
	{ "*shutdown*", RANK_NOT_SAVED },
};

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
