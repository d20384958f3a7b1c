// SPDX-License-Identifier: GPL-2.0-only
/* What a reset loses: the color wheel's calibration, and how to tell that it is gone. */
#include <linux/property.h>

#include "dlpc4422.h"

#define COUNT_READS 6
#define SECOND_WHEEL BIT(15)
#define WHEEL_DELAY GENMASK(9, 0)

const struct dlpc_format dlpc4422_index_delay = { .max = 719, .div = 2 };
const struct dlpc_format dlpc4422_fine_delay = { .max = 3599, .div = 10 };
const struct dlpc_format dlpc4422_wheel_speed = { .min = 30 * 4, .max = 195 * 4, .div = 4 };

static int dlpc4422_calibrate(struct dlpc4422 *chip, unsigned int which, int value,
			      struct dlpc_result *res)
{
	struct dlpc4422_fields fields = { { value } };
	u8 opcode = DLPC4422_WHEEL_INDEX;

	if (which >= DLPC4422_SPEED) {
		opcode = DLPC4422_WHEEL_SPEED;
		fields.n[0] |= which > DLPC4422_SPEED ? SECOND_WHEEL : 0;
	} else if (which >= DLPC4422_FINE_DELAY) {
		/* Whole degrees, counted in halves, and the tenths on their own */
		opcode = DLPC4422_WHEEL_FINE;
		fields.n[0] = value / 10 * 2 | (which > DLPC4422_FINE_DELAY ? SECOND_WHEEL : 0);
		fields.n[1] = value % 10;
	}
	return dlpc4422_set(chip, opcode, 0, &fields, res);
}

/**
 * dlpc4422_forget() - Take it that the chip was reset
 * @chip: the chip, locked
 */
void dlpc4422_forget(struct dlpc4422 *chip)
{
	unsigned int i;

	chip->needs_restore = true;
	dlpc_light_report(chip->link.dlpc, DLPC_LIGHT_UNKNOWN);
	for (i = 0; i < DLPC4422_MEMORIES; i++)
		WRITE_ONCE(chip->memory[i], DLPC4422_UNSET);
}

/* A fine delay may change the index delay too, so compare with what the chip said. */
static int dlpc4422_note_index_delay(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields delay;
	int ret;

	ret = dlpc4422_get_steady(chip, DLPC4422_WHEEL_INDEX, 0, &delay, res);
	chip->index_delay = ret ? DLPC4422_UNSET : delay.n[0];
	return ret;
}

static bool dlpc4422_any_set(const int *values, unsigned int count)
{
	while (count--)
		if (values[count] != DLPC4422_UNSET)
			return true;
	return false;
}

static bool dlpc4422_is_calibrated(const struct dlpc4422 *chip)
{
	return dlpc4422_any_set(chip->calibration, DLPC4422_CALIBRATIONS);
}

/**
 * dlpc4422_follow_settings() - Tell the core whether the driver needs to hear of a reset
 * @chip: the chip, locked
 */
void dlpc4422_follow_settings(struct dlpc4422 *chip)
{
	const bool remembers = dlpc4422_is_calibrated(chip) ||
			       dlpc4422_any_set(chip->memory, DLPC4422_MEMORIES) ||
			       chip->resume_mode != DLPC4422_UNSET;
	/* A chip that has fallen silent may be booting, which its count will tell. */
	const bool silent = chip->down && chip->reset_count != DLPC4422_UNSET;

	dlpc_check_keep_up(chip->link.dlpc, remembers || silent);
}

/**
 * dlpc4422_was_reset() - Act on a reset that this driver did not make
 * @chip: the chip, locked
 *
 * A board may cut the chip's power while the host sleeps. That is counted, but the
 * picture comes back as after any suspend.
 */
void dlpc4422_was_reset(struct dlpc4422 *chip)
{
	dlpc4422_count(&chip->link, DLPC4422_UNEXPECTED_RESETS);
	if (chip->slept)
		dlpc_notice_reset(chip->link.dlpc, DLPC_RESET_IN_SUSPEND);
	else
		dlpc_light_reset_noticed(chip->link.dlpc);
	chip->reset_count = DLPC4422_UNSET;
	chip->index_delay = DLPC4422_UNSET;
	dlpc4422_forget(chip);
}

/* One damaged read must not pass for a reset. */
static int dlpc4422_get_witness(struct dlpc4422 *chip, u8 opcode, int expected,
				struct dlpc4422_fields *fields, struct dlpc_result *res)
{
	const int ret = dlpc4422_get(chip, opcode, 0, fields, res);

	if (ret || fields->n[0] == expected)
		return ret;
	return dlpc4422_get_steady(chip, opcode, 0, fields, res);
}

/*
 * Returns the count, 0 if the chip has none, or a negative errno. One product
 * gives a temperature for this opcode, so it is believed only while it could be a count.
 */
static int dlpc4422_get_reset_count(struct dlpc4422 *chip, struct dlpc_result *res)
{
	unsigned int reads, agreeing = 0;
	u8 count, before = 0;
	int ret;

	for (reads = 0; !chip->no_reset_count && reads < COUNT_READS; reads++) {
		ret = dlpc4422_read(chip, DLPC4422_RESET_COUNT, &count, 1, 1, res);
		if (ret < 0 && ret != -EIO)
			return ret;
		if (ret == -EIO)
			count = U8_MAX;

		/* One damaged read must pass neither for a reset nor for a temperature. */
		agreeing = reads && count == before ? agreeing + 1 : 1;
		before = count;
		if (count == chip->reset_count ||
		    (count <= DLPC4422_MAX_RESET_COUNT && agreeing > 1))
			return count;
		if (agreeing > 2)
			chip->no_reset_count = true;
	}
	if (!chip->no_reset_count)
		return max(chip->reset_count, 0);
	if (chip->reset_count != DLPC4422_UNSET)
		chip->reset_count = 0;
	return 0;
}

/**
 * dlpc4422_notice_reset() - Find out whether the chip was reset, and if so forget what it held
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * The count stops at 7 and a power cycle clears it, so the index delay is a second witness.
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_notice_reset(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields delay = { { chip->index_delay } };
	int count, ret;

	count = dlpc4422_get_reset_count(chip, res);
	if (count < 0)
		return count;
	if (chip->index_delay != DLPC4422_UNSET) {
		ret = dlpc4422_get_witness(chip, DLPC4422_WHEEL_INDEX, chip->index_delay, &delay,
					   res);
		if (ret)
			return ret;
	}

	if (chip->reset_count == DLPC4422_UNSET) {
		chip->index_delay = DLPC4422_UNSET;
		chip->needs_restore = true;
	} else if (count != chip->reset_count || delay.n[0] != chip->index_delay) {
		dlpc4422_was_reset(chip);
	}
	chip->reset_count = count;
	chip->slept = false;
	return 0;
}

/**
 * dlpc4422_tolerate_refusal() - Log a setting that the chip will not take again, and go on
 * @chip: the chip, locked
 * @ret: how the write ended
 * @res: its result
 *
 * One such setting must not put the whole device out of use.
 *
 * Return: 0 for a refusal, else @ret.
 */
int dlpc4422_tolerate_refusal(struct dlpc4422 *chip, int ret, const struct dlpc_result *res)
{
	if (ret != -EIO)
		return ret;
	dev_warn_ratelimited(chip->link.dlpc->dev.parent, "cannot restore %s\n", res->message);
	dlpc_report(chip->link.dlpc, res, ret);
	return 0;
}

/**
 * dlpc4422_send_calibration() - Send all of the calibration that was given
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_send_calibration(struct dlpc4422 *chip, struct dlpc_result *res)
{
	unsigned int i;
	int ret;

	ret = dlpc4422_tolerate_refusal(chip, dlpc4422_notice_reset(chip, res), res);
	if (ret || !dlpc4422_is_calibrated(chip))
		return ret;

	chip->index_delay = DLPC4422_UNSET;
	for (i = 0; i < DLPC4422_CALIBRATIONS; i++) {
		if (chip->calibration[i] == DLPC4422_UNSET)
			continue;
		ret = dlpc4422_calibrate(chip, i, chip->calibration[i], res);
		ret = dlpc4422_tolerate_refusal(chip, ret, res);
		if (ret)
			return ret;
	}
	return dlpc4422_tolerate_refusal(chip, dlpc4422_note_index_delay(chip, res), res);
}

/**
 * dlpc4422_get_calibration() - Read a part of the calibration, from the chip where it tells
 * @chip: the chip, whose firmware runs
 * @first: that part of the first wheel
 * @wheel: 0 or 1
 * @value: gets it, or DLPC4422_UNSET
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_get_calibration(struct dlpc4422 *chip, enum dlpc4422_calibration first,
			     unsigned int wheel, s64 *value, struct dlpc_result *res)
{
	const u8 opcode = first == DLPC4422_INDEX_DELAY ? DLPC4422_WHEEL_INDEX :
							  DLPC4422_WHEEL_FINE;
	struct dlpc4422_fields fields;
	int ret;

	*value = chip->calibration[first + wheel];
	if (first == DLPC4422_SPEED)
		return 0;

	ret = dlpc4422_get(chip, opcode, 0, &fields, res);
	if (ret)
		return ret;

	/* The chip reports the fine delay of one wheel, and there is no asking for the other. */
	if (first == DLPC4422_INDEX_DELAY)
		*value = fields.n[0];
	else if (!!(fields.n[0] & SECOND_WHEEL) == wheel)
		*value = (fields.n[0] & WHEEL_DELAY) * 5 + fields.n[1];
	return 0;
}

/**
 * dlpc4422_change_calibration() - Write a part of the calibration, and keep it
 * @chip: the chip, whose firmware runs
 * @which: an enum dlpc4422_calibration, plus the wheel
 * @value: in the steps of its attribute
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_change_calibration(struct dlpc4422 *chip, unsigned int which, int value,
				struct dlpc_result *res)
{
	int ret;

	chip->index_delay = DLPC4422_UNSET;
	ret = dlpc4422_calibrate(chip, which, value, res);
	if (!ret)
		ret = dlpc4422_note_index_delay(chip, res);

	/* After a failure the chip may hold either value, and goes back to the earlier one. */
	if (ret)
		chip->needs_restore = true;
	else
		chip->calibration[which] = value;
	return ret;
}

/* The properties count in thousandths, and are rounded to the chip's step. */
static int dlpc4422_read_calibration(struct device *dev, const char *name,
				     const struct dlpc_format *format, int *values,
				     unsigned int room)
{
	u32 milli[DLPC4422_WHEELS];
	int count, i;

	if (!device_property_present(dev, name))
		return 0;
	count = device_property_count_u32(dev, name);
	if (count < 1 || count > room || device_property_read_u32_array(dev, name, milli, count))
		return dev_err_probe(dev, -EINVAL, "%s takes 1 to %u numbers\n", name, room);

	for (i = 0; i < count; i++) {
		const u64 steps = DIV_ROUND_CLOSEST_ULL((u64)milli[i] * format->div, 1000);

		if (steps < format->min || steps > format->max)
			return dev_err_probe(dev, -ERANGE, "%s: %u is out of range\n", name,
					     milli[i]);
		values[i] = steps;
	}
	return 0;
}

/**
 * dlpc4422_calibration_init() - Read the calibration from the device tree
 * @chip: the chip, whose transport is ready
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_calibration_init(struct dlpc4422 *chip)
{
	struct device *dev = chip->link.dlpc->dev.parent;
	int *values = chip->calibration;
	unsigned int i;
	int ret;

	for (i = 0; i < DLPC4422_CALIBRATIONS; i++)
		values[i] = DLPC4422_UNSET;
	chip->reset_count = DLPC4422_UNSET;
	chip->index_delay = DLPC4422_UNSET;
	dlpc4422_forget(chip);

	ret = dlpc4422_read_calibration(dev, "ti,wheel-index-delay-millidegrees",
					&dlpc4422_index_delay, &values[DLPC4422_INDEX_DELAY], 1);
	if (ret)
		return ret;
	ret = dlpc4422_read_calibration(dev, "ti,wheel-fine-delay-millidegrees",
					&dlpc4422_fine_delay, &values[DLPC4422_FINE_DELAY],
					DLPC4422_WHEELS);
	if (ret)
		return ret;
	return dlpc4422_read_calibration(dev, "ti,wheel-speed-millihertz", &dlpc4422_wheel_speed,
					 &values[DLPC4422_SPEED], DLPC4422_WHEELS);
}
