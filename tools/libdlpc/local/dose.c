// SPDX-License-Identifier: MIT
/*
 * A DLPC200 shows its pattern once a frame, for the sequence's exposure, and the
 * light is switched at any moment of a frame. So only whole frames give the same
 * dose each time, and what is left over gives anything from none to all of it.
 */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dose.h"
#include "local.h"

/* With fewer, the time that switching takes spoils even a whole number of them. */
#define FEWEST_FRAMES 3
/* A time that was rounded to a millisecond still counts as that many. */
#define ROUNDING_MS 0.5
#define MOST_SPREAD 0.02

/**
 * struct sequence - What the chip reports of its sequence
 * @frame_ms: the period
 * @shown_ms: how long a pattern is on the mirrors in each frame, or 0 if that is in pieces
 */
struct sequence {
	double frame_ms;
	double shown_ms;
};

/* The driver's numbers have a point, whatever the program's locale is. */
static double number_of(const char *text)
{
	char *point;
	const double whole = strtoul(text, &point, 10);

	if (*point != '.')
		return whole;
	return whole + strtoul(point + 1, NULL, 10) / pow(10, strlen(point + 1));
}

static int read_frame(struct dlpc_device *dev, struct sequence *seq)
{
	char value[DLPC_VALUE_SIZE];
	const int err = dlpc_local_get(dev, "sequence/frame_rate_hz", value);

	if (err)
		return err;
	if (!number_of(value))
		return -ENODATA;
	seq->frame_ms = 1000 / number_of(value);
	return 0;
}

/* Only one binary pattern a frame is shown in one piece. */
static int read_shown(struct dlpc_device *dev, struct sequence *seq)
{
	char value[DLPC_VALUE_SIZE];
	int err;

	err = dlpc_local_get(dev, "sequence/mode", value);
	if (err || strcmp(value, "structured_light") != 0)
		return err;
	err = dlpc_local_get(dev, "sequence/depth", value);
	if (err || strcmp(value, "1") != 0)
		return err;
	err = dlpc_local_get(dev, "sequence/exposure_us", value);
	if (err)
		return err;
	seq->shown_ms = fmin(number_of(value) / 1000, seq->frame_ms);
	return 0;
}

/* How far two doses of this time can be apart, as a share of the usual one */
static double spread_of(const struct sequence *seq, double time_ms)
{
	const double over_ms = fmod(time_ms, seq->frame_ms);
	const double misfit_ms = fmin(over_ms, seq->frame_ms - over_ms);
	const double frames = time_ms / seq->frame_ms;
	const double dark_ms = seq->frame_ms - seq->shown_ms;

	/* A grey's least bit is one short flash a frame, so it has one more or one fewer. */
	if (!seq->shown_ms)
		return misfit_ms > ROUNDING_MS ? 1 / frames : 0;
	return fmin(misfit_ms, fmin(seq->shown_ms, dark_ms)) / (frames * seq->shown_ms);
}

/* Returns 1 if it has warned, 0 if there is no need, or a negative errno. */
static int judge(struct dlpc_device *dev, double time_ms)
{
	struct sequence seq = {};
	char source[DLPC_VALUE_SIZE];
	double frames, spread;
	int err;

	err = read_frame(dev, &seq);
	if (err)
		return err;
	frames = time_ms / seq.frame_ms;
	if (frames >= 1 / MOST_SPREAD)
		return 0;
	err = read_shown(dev, &seq);
	if (err)
		return err;
	/* The mirrors of such a sequence stand still. */
	if (seq.shown_ms >= (1 - MOST_SPREAD) * seq.frame_ms)
		return 0;

	if (time_ms + ROUNDING_MS < FEWEST_FRAMES * seq.frame_ms) {
		dlpc_warn(dev,
			  "%g ms is too short for an even dose: the sequence gives its light in frames of %.3f ms; take %.3f ms or more, and dim the LED",
			  time_ms, seq.frame_ms, FEWEST_FRAMES * seq.frame_ms);
		return 1;
	}

	spread = spread_of(&seq, time_ms);
	if (spread <= MOST_SPREAD)
		return 0;
	err = dlpc_local_get(dev, "source", source);
	if (err && err != -ENODATA)
		return err;
	/* With any other trigger, the sequence does not say when the frames come. */
	if (!err && strstr(source, "trigger") && strcmp(source, "internal_trigger") != 0)
		return 0;
	dlpc_warn(dev,
		  "%g ms is no whole number of the sequence's frames of %.3f ms, so the dose can vary by %.0f%%; %.3f ms and %.3f ms fit",
		  time_ms, seq.frame_ms, 100 * spread, floor(frames) * seq.frame_ms,
		  ceil(frames) * seq.frame_ms);
	return 1;
}

int dlpc_warn_of_dose(struct dlpc_device *dev, uint64_t time_us, struct dlpc_dose_memo *memo)
{
	int ret;

	if (!dev->warning || strcmp(dev->model, "dlpc200") != 0)
		return 0;
	if (memo->settled || memo->time_us == time_us)
		return 0;
	memo->time_us = time_us;
	ret = judge(dev, time_us / 1000.0);
	memo->settled = ret != 0;
	return ret == -ECANCELED ? ret : 0;
}
