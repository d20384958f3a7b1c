// SPDX-License-Identifier: GPL-2.0-only
/* What a reset loses: the color wheel's calibration, and the check that notices. */
#include <linux/property.h>

#include "dlpc4422.h"

#define SECOND_WHEEL BIT(15)
#define WHEEL_DELAY GENMASK(9, 0)
#define DEFAULT_CHECK_MS 2000
#define BOOT_POLL_MS 250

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

	chip->owed = true;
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

/* One damaged read must not pass for a reset. */
static int dlpc4422_get_witness(struct dlpc4422 *chip, u8 opcode, int expected,
				struct dlpc4422_fields *fields, struct dlpc_result *res)
{
	const int ret = dlpc4422_get(chip, opcode, 0, fields, res);

	if (ret || fields->n[0] == expected)
		return ret;
	return dlpc4422_get_steady(chip, opcode, 0, fields, res);
}

/* The count stops at 7 and a power cycle clears it, so the index delay is a second witness. */
static int dlpc4422_notice_reset(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields count, delay = { { chip->index_delay } };
	int ret;

	ret = dlpc4422_get_witness(chip, DLPC4422_RESET_COUNT, chip->reset_count, &count, res);
	if (!ret && chip->index_delay != DLPC4422_UNSET)
		ret = dlpc4422_get_witness(chip, DLPC4422_WHEEL_INDEX, chip->index_delay, &delay,
					   res);
	if (ret || (count.n[0] == chip->reset_count && delay.n[0] == chip->index_delay))
		return ret;

	if (chip->reset_count != DLPC4422_UNSET) {
		dlpc4422_count(&chip->link, DLPC4422_UNEXPECTED_RESETS);
		dev_warn_ratelimited(chip->link.dlpc->dev.parent,
				     "the chip was reset, and not by this driver\n");
	}
	chip->reset_count = count.n[0];
	chip->index_delay = DLPC4422_UNSET;
	dlpc4422_forget(chip);
	return 0;
}

/* One setting that the chip will not take must not put the whole device out of use. */
static int dlpc4422_tolerate_refusal(struct dlpc4422 *chip, int ret, const struct dlpc_result *res)
{
	if (ret != -EIO)
		return ret;
	dev_warn_ratelimited(chip->link.dlpc->dev.parent, "cannot restore %s\n", res->message);
	dlpc_report(chip->link.dlpc, res, ret);
	return 0;
}

static int dlpc4422_send_calibration(struct dlpc4422 *chip, struct dlpc_result *res)
{
	unsigned int i;
	int ret;

	ret = dlpc4422_tolerate_refusal(chip, dlpc4422_notice_reset(chip, res), res);
	if (ret || !dlpc4422_is_calibrated(chip))
		return ret;

	chip->index_delay = DLPC4422_UNSET;
	for (i = 0; i < DLPC4422_CALIBRATIONS && !ret; i++) {
		if (chip->calibration[i] == DLPC4422_UNSET)
			continue;
		ret = dlpc4422_calibrate(chip, i, chip->calibration[i], res);
		ret = dlpc4422_tolerate_refusal(chip, ret, res);
	}
	return ret ?: dlpc4422_tolerate_refusal(chip, dlpc4422_note_index_delay(chip, res), res);
}

/**
 * dlpc4422_catch_up() - Send what the chip is owed after a reset or a suspend
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno, in which case it is still owed.
 */
int dlpc4422_catch_up(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const struct dlpc4422_fields mode = { { chip->resume_mode } };
	int ret;

	if (chip->owed) {
		ret = dlpc4422_send_calibration(chip, res);
		if (ret)
			return ret;
		chip->owed = false;
	}

	if (chip->resume_mode != DLPC4422_UNSET) {
		ret = dlpc4422_set(chip, DLPC4422_MODE, 0, &mode, res);
		ret = dlpc4422_tolerate_refusal(chip, ret, res);
		if (ret)
			return ret;
		chip->resume_mode = DLPC4422_UNSET;
	}
	return 0;
}

/* A chip with nothing to lose is left alone. */
static void dlpc4422_check_later(struct dlpc4422 *chip)
{
	const unsigned int period = READ_ONCE(chip->check_ms);

	if (period && (dlpc4422_is_calibrated(chip) || chip->resume_mode != DLPC4422_UNSET ||
		       dlpc4422_any_set(chip->memory, DLPC4422_MEMORIES)))
		queue_delayed_work(system_long_wq, &chip->check, msecs_to_jiffies(period));
}

/**
 * dlpc4422_check_soon() - Have the background check look at the chip now
 * @chip: the chip, which is still bound
 */
void dlpc4422_check_soon(struct dlpc4422 *chip)
{
	mod_delayed_work(system_long_wq, &chip->check, 0);
}

static void dlpc4422_check_work(struct work_struct *work)
{
	struct dlpc4422 *chip = container_of(work, struct dlpc4422, check.work);
	struct dlpc_result res = {};
	int ret;

	/* After a suspend, resuming queues it again. */
	if (dlpc_lock(chip->link.dlpc, &res))
		return;

	chip->glancing = true;
	ret = dlpc4422_look(chip, &res);
	if (!ret && chip->state == DLPC4422_RUNNING && !chip->owed)
		ret = dlpc4422_notice_reset(chip, &res);
	chip->glancing = false;
	if (!ret && chip->state == DLPC4422_RUNNING)
		ret = dlpc4422_catch_up(chip, &res);

	if (ret && ktime_before(ktime_get(), chip->busy_until))
		queue_delayed_work(system_long_wq, &chip->check, msecs_to_jiffies(BOOT_POLL_MS));
	else
		dlpc4422_check_later(chip);
	dlpc_unlock(chip->link.dlpc);
}

/* A reset that went unnoticed must be dealt with first, or the new setting would hide it. */
static int dlpc4422_begin_remembering(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_begin(chip, res) ?: dlpc4422_notice_reset(chip, res);
	return ret ?: dlpc4422_catch_up(chip, res);
}

/**
 * dlpc4422_set_remembered() - Make a whole request that writes what the chip cannot report
 * @chip: the chip
 * @opcode: the command
 * @fields: its fields
 * @memory: where to remember it until the next reset
 * @value: what to remember
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_set_remembered(struct dlpc4422 *chip, u8 opcode, const struct dlpc4422_fields *fields,
			    enum dlpc4422_memory memory, int value, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_begin_remembering(chip, res);
	if (ret)
		return ret;

	ret = dlpc4422_set(chip, opcode, 0, fields, res);
	WRITE_ONCE(chip->memory[memory], ret ? DLPC4422_UNSET : value);
	dlpc4422_check_later(chip);
	return ret;
}

static int dlpc4422_calibration_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int wheel, struct dlpc_value *value,
				    struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields fields;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (!ret && attr->field != DLPC4422_SPEED)
		ret = dlpc4422_get(chip, attr->command, 0, &fields, res);
	if (ret)
		return ret;

	/* The chip reports the fine delay of one wheel, and there is no asking for the other. */
	if (attr->field == DLPC4422_INDEX_DELAY)
		value->n[0] = fields.n[0];
	else if (attr->field == DLPC4422_FINE_DELAY && !!(fields.n[0] & SECOND_WHEEL) == wheel)
		value->n[0] = (fields.n[0] & WHEEL_DELAY) * 5 + fields.n[1];
	else
		value->n[0] = chip->calibration[attr->field + wheel];

	if (value->n[0] == DLPC4422_UNSET)
		return dlpc_fail(res, -ENODATA, "%s has not been written", attr->name);
	return 0;
}

static int dlpc4422_calibration_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int wheel, const struct dlpc_value *value,
				    struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin_remembering(chip, res);
	if (ret)
		return ret;

	chip->index_delay = DLPC4422_UNSET;
	ret = dlpc4422_calibrate(chip, attr->field + wheel, value->n[0], res);
	ret = ret ?: dlpc4422_note_index_delay(chip, res);
	/* After a failure the chip may hold either value, and goes back to the earlier one. */
	if (ret)
		chip->owed = true;
	else
		chip->calibration[attr->field + wheel] = value->n[0];
	dlpc4422_check_later(chip);
	return ret;
}

const struct dlpc_attr_ops dlpc4422_calibration_ops = {
	.get = dlpc4422_calibration_get,
	.set = dlpc4422_calibration_set,
};

static int dlpc4422_check_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			      unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	const struct dlpc4422 *chip = dlpc->priv;

	value->n[0] = READ_ONCE(chip->check_ms);
	return 0;
}

static int dlpc4422_check_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			      unsigned int index, const struct dlpc_value *value,
			      struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;

	/* One more check is made, and it is that one which takes the new period up. */
	WRITE_ONCE(chip->check_ms, value->n[0]);
	dlpc4422_check_soon(chip);
	return 0;
}

const struct dlpc_attr_ops dlpc4422_check_ops = {
	.get = dlpc4422_check_get,
	.set = dlpc4422_check_set,
};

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

static void dlpc4422_check_stop(void *data)
{
	struct dlpc4422 *chip = data;

	cancel_delayed_work_sync(&chip->check);
}

/**
 * devm_dlpc4422_calibration_init() - Read the calibration from the device tree
 * @chip: the chip, whose transport is ready
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_calibration_init(struct dlpc4422 *chip)
{
	struct device *dev = chip->link.dlpc->dev.parent;
	int *values = chip->calibration;
	unsigned int i;
	int ret;

	for (i = 0; i < DLPC4422_CALIBRATIONS; i++)
		values[i] = DLPC4422_UNSET;
	chip->reset_count = DLPC4422_UNSET;
	chip->index_delay = DLPC4422_UNSET;
	chip->resume_mode = DLPC4422_UNSET;
	chip->check_ms = DEFAULT_CHECK_MS;
	dlpc4422_forget(chip);
	INIT_DELAYED_WORK(&chip->check, dlpc4422_check_work);

	ret = dlpc4422_read_calibration(dev, "ti,wheel-index-delay-millidegrees",
					&dlpc4422_index_delay, &values[DLPC4422_INDEX_DELAY], 1);
	if (ret)
		return ret;
	ret = dlpc4422_read_calibration(dev, "ti,wheel-fine-delay-millidegrees",
					&dlpc4422_fine_delay, &values[DLPC4422_FINE_DELAY],
					DLPC4422_WHEELS);
	if (ret)
		return ret;
	ret = dlpc4422_read_calibration(dev, "ti,wheel-speed-millihertz", &dlpc4422_wheel_speed,
					&values[DLPC4422_SPEED], DLPC4422_WHEELS);
	return ret ?: devm_add_action(dev, dlpc4422_check_stop, chip);
}
