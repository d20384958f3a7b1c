// SPDX-License-Identifier: MIT
/* Which sequences a LightCrafter can show. */
#include <errno.h>

#include "sequence.h"

#define BANK_PLANES 24U
#define MEMORY_PLANES (4 * BANK_PLANES)
#define EXTENDED_MAX_COUNT 1000U

static unsigned int planes(unsigned int depth, unsigned int count)
{
	return count * (depth == 5 || depth == 7 ? depth + 1 : depth);
}

bool dlpc_lc_is_extended(const struct lc_sequence *sequence)
{
	return planes(sequence->depth, sequence->count) > MEMORY_PLANES;
}

/* In the DLPC300's memory the patterns fill 1, 2 or 4 banks equally. */
static bool is_valid_count(unsigned int depth, unsigned int count, int firmware)
{
	const unsigned int total = planes(depth, count);

	if (total > MEMORY_PLANES)
		return firmware >= LC_FIRMWARE_EXTENDED && count <= EXTENDED_MAX_COUNT;
	if (total > 2 * BANK_PLANES)
		return count % 4 == 0;
	return total <= BANK_PLANES || count % 2 == 0;
}

unsigned int dlpc_lc_padded_count(const struct lc_sequence *sequence, int firmware)
{
	unsigned int count = sequence->count;

	while (!dlpc_lc_is_extended(sequence) && !is_valid_count(sequence->depth, count, firmware))
		count++;
	return count;
}

int dlpc_lc_check_count(const struct lc_sequence *sequence, int firmware)
{
	const unsigned int depth = sequence->depth, count = sequence->count;
	unsigned int fewer = count;

	if (sequence->type == LC_TYPE_INTERNAL || is_valid_count(depth, count, firmware))
		return 0;
	while (!is_valid_count(depth, fewer, firmware))
		fewer--;
	if (count > EXTENDED_MAX_COUNT && firmware >= LC_FIRMWARE_EXTENDED)
		return dlpc_fail(-ERANGE, "%u patterns are too many; the most is %u", count, fewer);
	if (dlpc_lc_is_extended(sequence))
		return dlpc_fail(-ERANGE, "%u %u-bit patterns: before firmware 3.0 the most is %u",
				 count, depth, fewer);
	dlpc_set_error("%u %u-bit patterns do not fill 2 or 4 banks of memory equally", count,
		       depth);
	return dlpc_fail(-ERANGE, "%s; the nearest valid counts are %u and %u", dlpc_error(), fewer,
			 dlpc_lc_padded_count(sequence, firmware));
}

static uint32_t shortest_exposure(const struct lc_sequence *sequence)
{
	static const uint32_t shortest_us[] = { 250, 666, 1470, 1600, 2000, 2500, 4500, 8333 };

	return shortest_us[sequence->depth - 1];
}

uint32_t dlpc_lc_longest_exposure(const struct lc_sequence *sequence)
{
	return sequence->depth == 1 ? 2000000 : 5000000;
}

uint32_t dlpc_lc_usual_period(const struct lc_sequence *sequence)
{
	return sequence->exposure > LC_USUAL_PERIOD_US ? sequence->exposure : LC_USUAL_PERIOD_US;
}

/* Returns the depth nearest to the sequence's at which it can be lit for that time, or 0. */
static unsigned int depth_for(struct lc_sequence sequence, uint32_t time)
{
	while (sequence.depth && time < shortest_exposure(&sequence))
		sequence.depth--;
	if (sequence.depth == 1 && time > dlpc_lc_longest_exposure(&sequence))
		sequence.depth++;
	return time > dlpc_lc_longest_exposure(&sequence) ? 0 : sequence.depth;
}

static int bad_time(const struct lc_sequence *sequence, const char *name, uint32_t time,
		    uint32_t nearest)
{
	const unsigned int depth = depth_for(*sequence, time);

	dlpc_set_error("%u us is too %s for %u-bit patterns", time,
		       time < nearest ? "short" : "long", sequence->depth);
	dlpc_set_error("%s; the nearest valid sequence/%s_us is %u", dlpc_error(), name, nearest);
	if (!depth)
		return -ERANGE;
	return dlpc_fail(-ERANGE, "%s, and a depth of %u allows it", dlpc_error(), depth);
}

int dlpc_lc_check_timing(const struct lc_sequence *sequence)
{
	const uint32_t shortest = shortest_exposure(sequence);
	const uint32_t longest = dlpc_lc_longest_exposure(sequence);
	const bool timed = sequence->trigger == LC_TRIGGER_AUTO;

	if (sequence->trigger == LC_TRIGGER_EXPOSURE && sequence->depth > 1)
		return dlpc_fail(-EINVAL,
				 "external_exposure is for 1-bit patterns, not %u-bit; choose another trigger",
				 sequence->depth);
	/* Other programs leave the exposure at 0, and the device takes that. */
	if (sequence->exposure > longest)
		return bad_time(sequence, "exposure", sequence->exposure, longest);
	if (timed && sequence->period < shortest)
		return bad_time(sequence, "period", sequence->period, shortest);
	if (sequence->exposure && sequence->exposure < shortest)
		return bad_time(sequence, "exposure", sequence->exposure, shortest);
	if (timed && sequence->exposure > sequence->period)
		return dlpc_fail(-ERANGE,
				 "%u us is longer than sequence/period_us; the nearest valid sequence/exposure_us is %u",
				 sequence->exposure, sequence->period);
	return 0;
}

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most)
{
	if (value < least)
		return least;
	return value > most ? most : value;
}

static void take_timing(struct lc_sequence *sequence, const struct dlpc_timing *timing)
{
	const bool tied = sequence->exposure == sequence->period;

	if (timing->trigger)
		sequence->trigger = LC_TRIGGER_COMMAND + (timing->trigger - DLPC_TRIGGER_COMMAND);
	if (timing->led)
		sequence->led = timing->led - DLPC_COLOR_RED;
	if (timing->period_us)
		sequence->period = timing->period_us;
	else if (timing->exposure_us && tied)
		sequence->period = timing->exposure_us;
	if (timing->exposure_us)
		sequence->exposure = timing->exposure_us;
	else if (timing->period_us && (tied || sequence->exposure > timing->period_us))
		sequence->exposure = clamp(timing->period_us, shortest_exposure(sequence),
					   dlpc_lc_longest_exposure(sequence));
}

int dlpc_lc_retime(struct dlpc_device *dev, struct lc_sequence *sequence,
		   const struct dlpc_timing *timing)
{
	static const struct dlpc_timing keep;
	const uint32_t shortest = shortest_exposure(sequence);
	struct lc_sequence asked;
	int err;

	if (!timing)
		timing = &keep;
	take_timing(sequence, timing);
	asked = *sequence;
	if (!timing->exposure_us && sequence->exposure)
		sequence->exposure = clamp(sequence->exposure, shortest,
					   dlpc_lc_longest_exposure(sequence));
	if (!timing->period_us && sequence->trigger == LC_TRIGGER_AUTO) {
		/* A program that used another trigger may have left the period at 0. */
		if (!sequence->period)
			sequence->period = dlpc_lc_usual_period(sequence);
		sequence->period = clamp(sequence->period,
					 clamp(sequence->exposure, shortest, UINT32_MAX),
					 UINT32_MAX);
	}
	err = dlpc_lc_check_timing(sequence);
	if (err)
		return err;

	if (sequence->exposure != asked.exposure)
		dlpc_warn(dev, "%u-bit patterns cannot have an exposure of %u us; it is now %u us",
			  sequence->depth, asked.exposure, sequence->exposure);
	if (sequence->period != asked.period && asked.period)
		dlpc_warn(dev, "the period was too short for the exposure, and is now %u us",
			  sequence->period);
	return 0;
}

int dlpc_lc_check_index(const struct lc_sequence *sequence, unsigned int index)
{
	if (index >= sequence->count)
		return dlpc_fail(-ERANGE, "the sequence has the patterns 0 to %u",
				 sequence->count - 1);
	return 0;
}
