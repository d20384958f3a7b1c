// SPDX-License-Identifier: MIT
/* The calls of <dlpc/display.h>: what every back end would check. */
#include <errno.h>
#include <string.h>

#include "dispatch.h"

static const struct {
	unsigned int flag;
	const char *what;
} store_flags[] = {
	{ .flag = DLPC_STORE_COMPACT, .what = "store an image once and repeat it" },
	{ .flag = DLPC_STORE_CHANGED, .what = "skip the images that it holds already" },
	{ .flag = DLPC_STORE_VERIFY, .what = "read its patterns back to verify them" },
	{ .flag = DLPC_STORE_INVERSES, .what = "add the inverse of each pattern by itself" },
	{ .flag = DLPC_STORE_POSITION, .what = "place a pattern at a position" },
	{ .flag = DLPC_STORE_ONLY, .what = "store images without setting the order" },
};

int dlpc_get_canvas(struct dlpc_device *device, struct dlpc_canvas *canvas)
{
	memset(canvas, 0, sizeof(*canvas));
	return device->ops->canvas(device, canvas);
}

static int lacks_timing(const struct dlpc_device *dev)
{
	if (!dev->ops->store)
		return dlpc_lacks(dev, "time stored patterns");
	return dlpc_lacks(dev, dlpc_phrase("%s; a batch file sets that, with %s",
					   "take its timing from options",
					   dlpc_term("dlpc_batch_run()")));
}

static int check_timing(const struct dlpc_timing *timing)
{
	if ((unsigned int)timing->trigger > DLPC_TRIGGER_EXTERNAL_EXPOSURE)
		return dlpc_fail(-EINVAL, "%d is not a trigger", timing->trigger);
	if ((unsigned int)timing->led > DLPC_COLOR_BLUE)
		return dlpc_fail(-EINVAL, "%d is not the colour of an LED", timing->led);
	return 0;
}

static int check_store(const struct dlpc_device *dev, const struct dlpc_store *how)
{
	static const struct dlpc_timing none;
	const int err = check_timing(&how->timing);

	if (err)
		return err;
	if (!(how->flags & DLPC_STORE_TIMING) && memcmp(&how->timing, &none, sizeof(none)) != 0)
		return dlpc_fail(-EINVAL,
				 "the timing of struct dlpc_store needs DLPC_STORE_TIMING");
	if (!IS_ZERO(how->reserved))
		return dlpc_fail(-EINVAL, "the reserved fields of struct dlpc_store must be zero");
	for (size_t i = 0; i < ARRAY_SIZE(store_flags); i++)
		if (how->flags & ~dev->ops->store_flags & store_flags[i].flag)
			return dlpc_lacks(dev, store_flags[i].what);
	if (how->flags & ~dev->ops->store_flags & DLPC_STORE_TIMING)
		return lacks_timing(dev);
	return dlpc_check_flags(how->flags, dev->ops->store_flags);
}

int dlpc_store_for(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		   const struct dlpc_store *how, struct dlpc_stored *stored,
		   enum dlpc_purpose purpose)
{
	const bool show = purpose != DLPC_TO_LOAD;
	struct dlpc_store wanted = { 0 };
	unsigned int count = dlpc_sequence_count(seq);
	struct dlpc_stored unwanted;
	int err;

	if (how)
		wanted = *how;
	/* One image needs no padding, and neither does a controller that takes any count. */
	if (show || !(dev->ops->store_flags & DLPC_STORE_PAD))
		wanted.flags &= ~DLPC_STORE_PAD;
	if (!stored)
		stored = &unwanted;
	memset(stored, 0, sizeof(*stored));

	if (!dev->ops->store)
		return dlpc_lacks(dev, "take images from the host");
	err = check_store(dev, &wanted);
	if (err)
		return err;
	if (show && wanted.flags & DLPC_STORE_ONLY)
		return dlpc_fail(-EINVAL, "an image that is only stored is not shown; load it");
	if (show && count != 1)
		return dlpc_fail(-EINVAL, "one image can be shown, not %u; load stores several",
				 count);
	err = dev->ops->store(dev, seq, &wanted, stored, purpose);
	/* The depth is known once the images have been checked. */
	if (err == -ECANCELED && !stored->depth && (!show || purpose == DLPC_TO_SEE))
		return dlpc_advise(err, "no image was stored");
	return err;
}

int dlpc_load_sequence(struct dlpc_device *device, const struct dlpc_sequence *sequence,
		       const struct dlpc_store *how, struct dlpc_stored *stored)
{
	return dlpc_store_for(device, sequence, how, stored, DLPC_TO_LOAD);
}

int dlpc_show(struct dlpc_device *device, const struct dlpc_sequence *sequence,
	      const struct dlpc_store *how, struct dlpc_stored *stored)
{
	return dlpc_store_for(device, sequence, how, stored, DLPC_TO_SEE);
}

int dlpc_set_order(struct dlpc_device *device, const unsigned int *images, unsigned int count,
		   unsigned int depth)
{
	if (!device->ops->order)
		return dlpc_lacks(device, "reorder stored patterns");
	return device->ops->order(device, images, count, depth);
}

int dlpc_set_timing(struct dlpc_device *device, const struct dlpc_timing *timing)
{
	const int err = check_timing(timing);

	if (err)
		return err;
	if (!device->ops->timing)
		return lacks_timing(device);
	return device->ops->timing(device, timing);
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
