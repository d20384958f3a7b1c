// SPDX-License-Identifier: MIT
/* The sequence's settings, in the form that each firmware has. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "sequence.h"

/* LC_SEQUENCE lacks the count's high byte and the play mode. */
#define PLAIN_SIZE (LC_SEQUENCE_SIZE - 2)
#define PLAIN_TYPE (LC_SEQUENCE_TYPE - 1)

static const struct lc_sequence defaults = {
	.depth = 1,
	.count = 1,
	.trigger = LC_TRIGGER_AUTO,
	.period = LC_USUAL_PERIOD_US,
	.exposure = LC_USUAL_PERIOD_US,
	.led = LC_LED_GREEN,
	.repeat = true,
	.assumed = true,
};

void dlpc_lc_unpack(const uint8_t bytes[LC_SEQUENCE_SIZE], struct lc_sequence *sequence)
{
	*sequence = (struct lc_sequence){
		.depth = bytes[LC_SEQUENCE_DEPTH],
		.count = dlpc_get_le(bytes + LC_SEQUENCE_COUNT, 2),
		.type = bytes[LC_SEQUENCE_TYPE],
		.trigger = bytes[LC_SEQUENCE_TRIGGER],
		.delay = dlpc_get_le(bytes + LC_SEQUENCE_DELAY, 4),
		.period = dlpc_get_le(bytes + LC_SEQUENCE_PERIOD, 4),
		.exposure = dlpc_get_le(bytes + LC_SEQUENCE_EXPOSURE, 4),
		.led = bytes[LC_SEQUENCE_LED],
		.repeat = bytes[LC_SEQUENCE_REPEAT],
	};
}

void dlpc_lc_pack(const struct lc_sequence *sequence, uint8_t bytes[LC_SEQUENCE_SIZE])
{
	bytes[LC_SEQUENCE_DEPTH] = sequence->depth;
	dlpc_put_le(bytes + LC_SEQUENCE_COUNT, 2, sequence->count);
	bytes[LC_SEQUENCE_TYPE] = sequence->type;
	bytes[LC_SEQUENCE_TRIGGER] = sequence->trigger;
	dlpc_put_le(bytes + LC_SEQUENCE_DELAY, 4, sequence->delay);
	dlpc_put_le(bytes + LC_SEQUENCE_PERIOD, 4, sequence->period);
	dlpc_put_le(bytes + LC_SEQUENCE_EXPOSURE, 4, sequence->exposure);
	bytes[LC_SEQUENCE_LED] = sequence->led;
	bytes[LC_SEQUENCE_REPEAT] = sequence->repeat;
}

static int read_plain(struct dlpc_device *dev, uint8_t bytes[LC_SEQUENCE_SIZE])
{
	const int err = dlpc_lc_read(dev, LC_SEQUENCE, NULL, bytes, PLAIN_SIZE);

	memmove(bytes + LC_SEQUENCE_TYPE, bytes + PLAIN_TYPE, PLAIN_SIZE - PLAIN_TYPE);
	bytes[LC_SEQUENCE_COUNT + 1] = 0;
	bytes[LC_SEQUENCE_REPEAT] = 1;
	return err;
}

int dlpc_lc_read_sequence(struct dlpc_device *dev, struct lc_sequence *sequence)
{
	uint8_t bytes[LC_SEQUENCE_SIZE] = { 0 };
	int ret = dlpc_lc_firmware(dev);

	if (ret < 0)
		return ret;
	if (ret >= LC_FIRMWARE_EXTENDED)
		ret = dlpc_lc_read(dev, LC_SEQUENCE_EXTENDED, NULL, bytes, sizeof(bytes));
	else
		ret = read_plain(dev, bytes);
	if (ret && ret != -ENODATA)
		return ret;
	dlpc_lc_unpack(bytes, sequence);
	if (!sequence->depth || !sequence->count)
		*sequence = defaults;
	if (sequence->depth > 8)
		return dlpc_fail(-EPROTO, "the LightCrafter reports a depth of %u bits",
				 sequence->depth);
	return 0;
}

int dlpc_lc_write_sequence(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	uint8_t bytes[LC_SEQUENCE_SIZE];
	int ret = dlpc_lc_firmware(dev), again;
	char first[512];

	if (ret < 0)
		return ret;
	dlpc_lc_pack(sequence, bytes);
	if (ret >= LC_FIRMWARE_EXTENDED)
		return dlpc_lc_write(dev, LC_SEQUENCE_EXTENDED, bytes, sizeof(bytes));

	memmove(bytes + PLAIN_TYPE, bytes + LC_SEQUENCE_TYPE, sizeof(bytes) - LC_SEQUENCE_TYPE);
	ret = dlpc_lc_write(dev, LC_SEQUENCE, bytes, PLAIN_SIZE);
	/* Some firmware wants the play mode here too, and says so with error 1, 3 or 10. */
	if (!dlpc_lc_was_refused(dev) || (ret != -EIO && ret != -EINVAL && ret != -EMSGSIZE))
		return ret;
	snprintf(first, sizeof(first), "%s", dlpc_error());
	again = dlpc_lc_write(dev, LC_SEQUENCE, bytes, PLAIN_SIZE + 1);
	return again == -EMSGSIZE ? dlpc_fail(ret, "%s", first) : again;
}

int dlpc_lc_start(struct dlpc_device *dev, bool start)
{
	struct lc_pattern_record patterns = dlpc_lc_recall(dev).patterns;
	const uint8_t value = start;
	int err;

	if (patterns.stepping != LC_STEPPING_NONE) {
		patterns.stepping = LC_STEPPING_NONE;
		dlpc_lc_remember_patterns(dev, patterns);
	}
	err = dlpc_lc_write(dev, LC_START, &value, 1);
	if (err == -ENODATA)
		return start ? dlpc_fail(err, "%s; load patterns first", dlpc_error()) : 0;
	return err;
}

int dlpc_lc_enter(struct dlpc_device *dev, enum lc_mode mode)
{
	const uint8_t value = mode;

	return dlpc_lc_write(dev, LC_DISPLAY_MODE, &value, 1);
}

static int read_byte(struct dlpc_device *dev, enum lc_code code)
{
	uint8_t value = 0;
	const int err = dlpc_lc_read(dev, code, NULL, &value, 1);

	return err ? err : value;
}

int dlpc_lc_read_running(struct dlpc_device *dev)
{
	const int ret = read_byte(dev, LC_START);

	return ret < 0 ? ret : !!ret;
}

int dlpc_lc_read_mode(struct dlpc_device *dev)
{
	return read_byte(dev, LC_DISPLAY_MODE);
}

int dlpc_lc_prepare(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	const int stop_err = dlpc_lc_start(dev, false);
	int err;

	/* Outside sequence mode a stop may be refused. Inside, it must not be. */
	if (stop_err && !dlpc_lc_was_refused(dev))
		return stop_err;
	err = dlpc_lc_enter(dev, LC_MODE_SEQUENCE);
	if (err)
		return err;
	err = stop_err ? dlpc_lc_start(dev, false) : 0;
	if (err)
		return err;
	return dlpc_lc_write_sequence(dev, sequence);
}

struct lc_pattern_record dlpc_lc_recall_patterns(struct dlpc_device *dev,
						 const struct lc_sequence *sequence)
{
	const struct lc_pattern_record known = dlpc_lc_recall(dev).patterns;

	if (known.count == sequence->count && known.depth == sequence->depth &&
	    known.type == sequence->type && known.padding < known.count)
		return known;
	return (struct lc_pattern_record){ .count = sequence->count,
					   .depth = sequence->depth,
					   .type = sequence->type };
}
