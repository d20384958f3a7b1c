// SPDX-License-Identifier: GPL-2.0-only
/* Restarting the chip: resets, and the way into the boot loader and out of it. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "dlpc4422.h"

#define RESET_BOTH_PROCESSORS 2
#define RESET_PULSE_US 10000
/* A chip that was told to restart must not be mistaken for one that has. */
#define SETTLE_MS 200

/* Sends a command that restarts the firmware. If it may have arrived, the outcome will tell. */
static int dlpc4422_restart(struct dlpc4422 *chip, u8 opcode, u8 parameter, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_write(chip, opcode, &parameter, 1, dlpc4422_find(opcode)->flags, res);
	return ret == -ECOMM ? 0 : ret;
}

/**
 * dlpc4422_expect_boot() - Take it that the chip was told to restart just now
 * @chip: the chip, locked
 *
 * The next request waits for the boot, or else the background check does.
 */
void dlpc4422_expect_boot(struct dlpc4422 *chip)
{
	WRITE_ONCE(chip->state, DLPC4422_UNKNOWN);
	chip->reset_count = DLPC4422_UNSET;
	chip->resume_mode = DLPC4422_UNSET;
	chip->restarting = true;
	chip->link.was_busy = false;
	chip->settled = ktime_add_ms(ktime_get(), SETTLE_MS);
	dlpc4422_forget(chip);
	dlpc4422_expect_busy(chip, chip->boot_ms);
	dlpc_light_restarted(chip->link.dlpc);
	dlpc_check_within(chip->link.dlpc, 0);
}

static int dlpc4422_await_boot(struct dlpc4422 *chip, struct dlpc_result *res)
{
	res->done = 1;
	dlpc4422_expect_boot(chip);
	return dlpc4422_identify(chip, res);
}

static int dlpc4422_await_firmware(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_await_boot(chip, res);
	if (ret)
		return ret;
	return dlpc4422_require_running(chip, res);
}

/* A USB device leaves the bus when it restarts, and comes back as a new one. */
static int dlpc4422_restarted(const struct dlpc4422 *chip, int ret, struct dlpc_result *res)
{
	if (ret == -ENODEV && chip->link.ops->usb)
		ret = 0;
	if (!ret)
		res->flags &= ~DLPC_RESULT_UNKNOWN;
	return ret;
}

static int dlpc4422_reset_by_line(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int ret;

	if (!chip->reset_line)
		return dlpc_fail(res, -EOPNOTSUPP, "this controller was given no reset-gpios");
	ret = dlpc_light_gate(chip->link.dlpc, DLPC_RESTARTS, res);
	if (ret)
		return ret;

	gpiod_set_value_cansleep(chip->reset_line, 1);
	fsleep(RESET_PULSE_US);
	gpiod_set_value_cansleep(chip->reset_line, 0);

	ret = dlpc4422_await_firmware(chip, res);
	if (!ret)
		ret = dlpc4422_catch_up(chip, res);
	return dlpc4422_restarted(chip, ret, res);
}

/* The chip did not keep the driver waiting, so only its count can tell whether it restarted. */
static int dlpc4422_judge_quiet_reset(struct dlpc4422 *chip, int count_before,
				      struct dlpc_result *res)
{
	if (chip->no_reset_count || count_before == DLPC4422_MAX_RESET_COUNT) {
		if (!(res->flags & DLPC_RESULT_UNKNOWN))
			return 0;
		return dlpc_fail(res, -ECOMM,
				 "outcome unknown: the bus failed, and nothing shows that the chip was reset");
	}
	if (chip->reset_count != count_before)
		return 0;

	dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
	res->done = 0;
	return dlpc_fail(res, -EIO, "the chip ignored the reset");
}

/**
 * dlpc4422_reset() - Reset the chip, wait for its boot and calibrate it
 * @dlpc: the device
 * @flags: DLPC_RESET_*
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields before = {};
	bool was_busy;
	int ret;

	if (flags & DLPC_RESET_LINE)
		return dlpc4422_reset_by_line(chip, res);

	/* An earlier reset would go uncounted after this one. */
	ret = dlpc4422_begin_remembering(chip, res);
	if (ret)
		return ret;
	if (!chip->no_reset_count) {
		ret = dlpc4422_get(chip, DLPC4422_RESET_COUNT, 0, &before, res);
		if (ret)
			return ret;
	}
	ret = dlpc4422_restart(chip, DLPC4422_RESET, RESET_BOTH_PROCESSORS, res);
	if (ret)
		return ret;

	ret = dlpc4422_await_firmware(chip, res);
	if (ret)
		return dlpc4422_restarted(chip, ret, res);
	was_busy = chip->link.was_busy;
	ret = dlpc4422_catch_up(chip, res);
	if (!ret && !was_busy)
		ret = dlpc4422_judge_quiet_reset(chip, before.n[0], res);
	return dlpc4422_restarted(chip, ret, res);
}

/* The chip may go on as it was for a while before it restarts. */
static int dlpc4422_await_toggle(struct dlpc4422 *chip, bool on, struct dlpc_result *res)
{
	const enum dlpc4422_state from = on ? DLPC4422_RUNNING : DLPC4422_IN_PROGRAMMING;
	const ktime_t until = ktime_add_ms(ktime_get(), DLPC4422_SLOW_MS);
	int ret;

	ret = dlpc4422_await_boot(chip, res);
	if (ret)
		return ret;

	while (chip->state == from) {
		if (ktime_after(ktime_get(), until)) {
			dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
			return dlpc_fail(res, -EIO, "the chip did not %s programming mode",
					 on ? "enter" : "leave");
		}
		dlpc4422_expect_busy(chip, chip->boot_ms);
		ret = dlpc_pause(chip->link.dlpc, SETTLE_MS, res);
		if (ret)
			return ret;
		ret = dlpc4422_look(chip, res);
		if (ret)
			return ret;
	}
	if (chip->state == DLPC4422_IN_PROGRAMMING)
		return 0;

	ret = dlpc4422_require_running(chip, res);
	if (ret)
		return ret;
	return dlpc4422_catch_up(chip, res);
}

/**
 * dlpc4422_set_programming() - Enter or leave programming mode
 * @chip: the chip
 * @on: enter it
 * @res: gets the cause of a failure
 *
 * One command does both, so it is sent only when the present state is known.
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_set_programming(struct dlpc4422 *chip, bool on, struct dlpc_result *res)
{
	int ret;

	if (on && chip->link.no_status_read)
		return dlpc_fail(res, -EOPNOTSUPP,
				 "with ti,no-status-read the boot loader cannot be recognised");

	ret = dlpc4422_look(chip, res);
	if (ret)
		return ret;

	/* The status alone is no proof, and sent to running firmware this would stop it. */
	if (!on && chip->state == DLPC4422_IN_PROGRAMMING) {
		ret = dlpc4422_identify(chip, res);
		if (ret)
			return ret;
	}
	if (chip->state == DLPC4422_UNRECOGNIZED)
		return dlpc4422_require_running(chip, res);
	if (chip->state == DLPC4422_IN_PROGRAMMING ? on : !on)
		return 0;

	ret = dlpc4422_restart(chip, DLPC4422_PROGRAMMING, 1, res);
	if (ret)
		return ret;
	return dlpc4422_restarted(chip, dlpc4422_await_toggle(chip, on, res), res);
}
