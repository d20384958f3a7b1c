// SPDX-License-Identifier: MIT
/* The calls of <dlpc/display.h>: what every back end would check. */
#include <errno.h>
#include <string.h>

#include "base/backend.h"

static const struct {
	unsigned int flag;
	const char *what;
} store_flags[] = {
	{ DLPC_STORE_COMPACT, "store an image once and repeat it" },
	{ DLPC_STORE_CHANGED, "skip the images that it holds already" },
	{ DLPC_STORE_VERIFY, "read its patterns back to verify them" },
	{ DLPC_STORE_INVERSES, "add the inverse of each pattern by itself" },
	{ DLPC_STORE_POSITION, "place a pattern at a position" },
};

int dlpc_get_canvas(struct dlpc_device *device, struct dlpc_canvas *canvas)
{
	memset(canvas, 0, sizeof(*canvas));
	return device->ops->canvas(device, canvas);
}

static int check_store(const struct dlpc_device *dev, const struct dlpc_store *how)
{
	for (size_t i = 0; i < ARRAY_SIZE(how->reserved); i++)
		if (how->reserved[i])
			return dlpc_fail(-EINVAL,
					 "the reserved fields of struct dlpc_store must be zero");
	for (size_t i = 0; i < ARRAY_SIZE(store_flags); i++)
		if (how->flags & ~dev->ops->store_flags & store_flags[i].flag)
			return dlpc_lacks(dev, store_flags[i].what);
	return dlpc_check_flags(how->flags, dev->ops->store_flags);
}

static int store(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		 const struct dlpc_store *how, struct dlpc_stored *stored, bool show)
{
	static const struct dlpc_store defaults;
	unsigned int count = dlpc_sequence_count(seq);
	struct dlpc_stored unwanted;
	int err;

	if (!how)
		how = &defaults;
	if (!stored)
		stored = &unwanted;
	memset(stored, 0, sizeof(*stored));

	if (show ? !dev->ops->show : !dev->ops->load)
		return dlpc_lacks(dev, "take images from the host");
	err = check_store(dev, how);
	if (err)
		return err;
	if (!show)
		return dev->ops->load(dev, seq, how, stored);
	if (count != 1)
		return dlpc_fail(-EINVAL, "one image can be shown, not %u; load stores several",
				 count);
	return dev->ops->show(dev, seq, how, stored);
}

int dlpc_load_sequence(struct dlpc_device *device, const struct dlpc_sequence *sequence,
		       const struct dlpc_store *how, struct dlpc_stored *stored)
{
	return store(device, sequence, how, stored, false);
}

int dlpc_show(struct dlpc_device *device, const struct dlpc_sequence *sequence,
	      const struct dlpc_store *how, struct dlpc_stored *stored)
{
	return store(device, sequence, how, stored, true);
}

int dlpc_set_order(struct dlpc_device *device, const unsigned int *images, unsigned int count,
		   unsigned int depth)
{
	if (!device->ops->order)
		return dlpc_lacks(device, "reorder stored patterns");
	return device->ops->order(device, images, count, depth);
}

static int act(struct dlpc_device *dev, enum dlpc_action action)
{
	if (!dev->ops->action)
		return dlpc_lacks_action(dev, action);
	return dev->ops->action(dev, action);
}

int dlpc_first(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_FIRST);
}

int dlpc_step(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_STEP);
}

int dlpc_play(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_PLAY);
}

int dlpc_play_once(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_PLAY_ONCE);
}

int dlpc_stop(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_STOP);
}

int dlpc_park(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_PARK);
}

int dlpc_unpark(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_UNPARK);
}

int dlpc_vsync(struct dlpc_device *device)
{
	return act(device, DLPC_ACTION_VSYNC);
}
