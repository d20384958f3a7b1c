// SPDX-License-Identifier: MIT
/* Which sequences a LightCrafter can show. */
#include <errno.h>

#include "module.h"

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

int dlpc_lc_check_count(const struct lc_sequence *sequence, int firmware)
{
	const unsigned int depth = sequence->depth, count = sequence->count;
	unsigned int fewer = count, more = count;

	if (sequence->type == LC_TYPE_INTERNAL || is_valid_count(depth, count, firmware))
		return 0;
	while (!is_valid_count(depth, fewer, firmware))
		fewer--;
	if (count > EXTENDED_MAX_COUNT && firmware >= LC_FIRMWARE_EXTENDED)
		return dlpc_fail(-ERANGE, "%u patterns are too many; the most is %u", count, fewer);
	if (dlpc_lc_is_extended(sequence))
		return dlpc_fail(-ERANGE, "%u %u-bit patterns: before firmware 3.0 the most is %u",
				 count, depth, fewer);
	while (!is_valid_count(depth, more, firmware))
		more++;
	dlpc_set_error("%u %u-bit patterns do not fill 2 or 4 banks of memory equally", count,
		       depth);
	return dlpc_fail(-ERANGE, "%s; the nearest valid counts are %u and %u", dlpc_error(), fewer,
			 more);
}

static int bad_time(const struct lc_sequence *sequence, const char *name, uint32_t time,
		    uint32_t nearest)
{
	if (time < nearest)
		dlpc_set_error("%u us is too short for %u-bit patterns", time, sequence->depth);
	else
		dlpc_set_error("%u us is longer than sequence/period_us", time);
	return dlpc_fail(-ERANGE, "%s; the nearest valid sequence/%s_us is %u", dlpc_error(), name,
			 nearest);
}

int dlpc_lc_check_timing(const struct lc_sequence *sequence)
{
	static const uint32_t shortest_us[] = { 250, 666, 1470, 1600, 2000, 2500, 4500, 8333 };
	const uint32_t shortest = shortest_us[sequence->depth - 1];
	const bool timed = sequence->trigger == LC_TRIGGER_AUTO;

	if (sequence->trigger == LC_TRIGGER_EXPOSURE && sequence->depth > 1)
		return dlpc_fail(-EINVAL, "external_exposure is for 1-bit patterns, not %u-bit",
				 sequence->depth);
	if (timed && sequence->period < shortest)
		return bad_time(sequence, "period", sequence->period, shortest);
	/* Other programs leave the exposure at 0, and the device takes that. */
	if (sequence->exposure && sequence->exposure < shortest)
		return bad_time(sequence, "exposure", sequence->exposure, shortest);
	if (timed && sequence->exposure > sequence->period)
		return bad_time(sequence, "exposure", sequence->exposure, sequence->period);
	return 0;
}

int dlpc_lc_check_index(const struct lc_sequence *sequence, unsigned int index)
{
	if (index >= sequence->count)
		return dlpc_fail(-ERANGE, "the sequence has the patterns 0 to %u",
				 sequence->count - 1);
	return 0;
}
