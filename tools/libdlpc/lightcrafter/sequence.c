// SPDX-License-Identifier: MIT
/* The sequence's settings, in the form that each firmware has. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "module.h"

/* LC_SEQUENCE lacks the count's high byte and the play mode. */
#define PLAIN_SIZE (LC_SEQUENCE_SIZE - 2)
#define PLAIN_TYPE (LC_SEQUENCE_TYPE - 1)

static const struct lc_sequence defaults = {
	.depth = 1,
	.count = 1,
	.trigger = LC_TRIGGER_AUTO,
	.period = 16667,
	.exposure = 16667,
	.led = LC_LED_GREEN,
	.repeat = true,
	.assumed = true,
};

uint32_t dlpc_lc_usual_period(const struct lc_sequence *sequence)
{
	return sequence->exposure > defaults.period ? sequence->exposure : defaults.period;
}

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
	/* Some firmware wants the play mode here too. */
	if (ret != -EMSGSIZE && ret != -EINVAL)
		return ret;
	snprintf(first, sizeof(first), "%s", dlpc_error());
	again = dlpc_lc_write(dev, LC_SEQUENCE, bytes, PLAIN_SIZE + 1);
	return again == -EMSGSIZE ? dlpc_fail(ret, "%s", first) : again;
}

int dlpc_lc_start(struct dlpc_device *dev, bool start)
{
	const uint8_t value = start;
	const int err = dlpc_lc_write(dev, LC_START, &value, 1);

	if (err == -ENODATA)
		return start ? dlpc_fail(err, "%s; load patterns first", dlpc_error()) : 0;
	return err;
}

int dlpc_lc_enter(struct dlpc_device *dev, enum lc_mode mode)
{
	const uint8_t value = mode;

	return dlpc_lc_write(dev, LC_DISPLAY_MODE, &value, 1);
}

int dlpc_lc_prepare(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	const int firmware = dlpc_lc_firmware(dev);
	struct lc_sequence wanted = *sequence;
	int err;

	if (firmware < 0)
		return firmware;
	/* A program that used another trigger may have left the period at 0. */
	if (wanted.trigger == LC_TRIGGER_AUTO && !wanted.period)
		wanted.period = dlpc_lc_usual_period(&wanted);
	err = dlpc_lc_check_count(&wanted, firmware);
	if (!err)
		err = dlpc_lc_check_timing(&wanted);
	if (!err)
		err = dlpc_lc_start(dev, false);
	if (!err)
		err = dlpc_lc_enter(dev, LC_MODE_SEQUENCE);
	return err ? err : dlpc_lc_write_sequence(dev, &wanted);
}
