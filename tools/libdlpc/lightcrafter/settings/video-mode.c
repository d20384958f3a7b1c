// SPDX-License-Identifier: MIT
/*
 * The way into video mode. TI sends the video's settings first. A public scanner found that
 * the firmware of about 2013 needs sequence mode before it, and the settings after it.
 */
#include "../patterns/sequence.h"
#include "../sharing/light.h"
#include "video-mode.h"

#define INPUT_SIZE 12
#define TIMING_SIZE 3

/* These steps are for one firmware's sake, so another may refuse them. */
static int unless_refused(const struct dlpc_device *dev, int err)
{
	return err && dlpc_lc_was_refused(dev) ? 0 : err;
}

/* Sequence mode may show a stored pattern, which must not be lit unasked. */
static int pass_through_sequence_mode(struct dlpc_device *dev)
{
	struct lc_currents currents;
	const int off = dlpc_lc_read_currents(dev, &currents);

	if (off <= 0)
		return off;
	return unless_refused(dev, dlpc_lc_enter(dev, LC_MODE_SEQUENCE));
}

int dlpc_lc_enter_video(struct dlpc_device *dev)
{
	const int mode = dlpc_lc_read_mode(dev);
	uint8_t input[INPUT_SIZE], timing[TIMING_SIZE];
	int err;

	if (mode < 0)
		return mode;
	if (mode == LC_MODE_VIDEO)
		return dlpc_lc_enter(dev, LC_MODE_VIDEO);

	/* They are read first, in case the change of mode loses them. */
	err = dlpc_lc_read(dev, LC_VIDEO_INPUT, NULL, input, sizeof(input));
	if (!err)
		err = dlpc_lc_read(dev, LC_VIDEO_MODE, NULL, timing, sizeof(timing));
	if (err)
		return dlpc_lc_was_refused(dev) ? dlpc_lc_enter(dev, LC_MODE_VIDEO) : err;

	if (mode != LC_MODE_SEQUENCE) {
		err = pass_through_sequence_mode(dev);
		if (err)
			return err;
	}
	err = dlpc_lc_enter(dev, LC_MODE_VIDEO);
	if (err)
		return err;
	err = unless_refused(dev, dlpc_lc_write(dev, LC_VIDEO_INPUT, input, sizeof(input)));
	if (err)
		return err;
	return unless_refused(dev, dlpc_lc_write(dev, LC_VIDEO_MODE, timing, sizeof(timing)));
}
