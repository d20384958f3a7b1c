// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chip is doing: its dialect, programming mode, and resets.
 *
 * The boot loaders of this family reuse normal opcodes to erase and write the
 * flash, so no normal command goes out unless the firmware is known to run.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/string.h>

#include "dlpc4422.h"

#define RESET_BOTH_PROCESSORS 2
#define MAX_RESET_COUNT 7
#define RESET_PULSE_US 10000
/* A chip that was told to restart must not be mistaken for one that has. */
#define SETTLE_MS 200
#define NO_DIALECT "no dialect fits the chip; set ti,status-bytes and big-endian or little-endian"

/* A light engine's comes first: every adapter can make its stop before the read. */
static const struct dlpc4422_dialect dlpc4422_dialects[] = {
	{ .little = true },
	{},
	{ .status = true, .restart = true },
	{ .status = true, .restart = true, .little = true },
	{ .status = true },
	{ .status = true, .little = true },
};

static bool dlpc4422_may_speak(const struct dlpc4422 *chip, const struct dlpc4422_dialect *dialect)
{
	if (chip->given_little != DLPC4422_UNSET && chip->given_little != dialect->little)
		return false;
	if (chip->given_status != DLPC4422_UNSET && chip->given_status != dialect->status)
		return false;
	return chip->link.can_restart || !dialect->restart;
}

/* Returns 1 if the link's dialect gives sensible answers, 0 if not, or a negative errno. */
static int dlpc4422_dialect_fits(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields size, contrast;
	int ret;

	ret = dlpc4422_get_steady(chip, DLPC4422_DMD_SIZE, 0, &size, res);
	if (!ret && !dlpc4422_plausible_size(&size))
		return 0;
	ret = ret ?: dlpc4422_get(chip, DLPC4422_CONTRAST, 0, &contrast, res);
	if (ret)
		return ret == -EIO || ret == -EBADMSG ? 0 : ret;
	if (contrast.n[0] > DLPC4422_MAX_CONTRAST)
		return 0;

	WRITE_ONCE(chip->link.dlpc->width, size.n[0]);
	WRITE_ONCE(chip->link.dlpc->height, size.n[1]);
	return 1;
}

/* Returns 1 if there is a dialect to use, 0 if not, or a negative errno. */
static int dlpc4422_find_dialect(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const struct dlpc4422_dialect before = chip->link.dialect;
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(dlpc4422_dialects) && !ret; i++) {
		if (!dlpc4422_may_speak(chip, &dlpc4422_dialects[i]))
			continue;
		chip->link.dialect = dlpc4422_dialects[i];
		ret = dlpc4422_dialect_fits(chip, res);
	}
	if (ret <= 0)
		chip->link.dialect = before;

	/* A dialect that is given in full needs no proof. */
	if (!ret && chip->given_status != DLPC4422_UNSET && chip->given_little != DLPC4422_UNSET)
		ret = 1;
	if (ret > 0)
		chip->dialect_known = true;
	return ret;
}

/* Returns 1 if the status is not 0 with a status word and without, else 0 or a negative errno. */
static int dlpc4422_is_programming_in_any_dialect(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const unsigned int len = chip->link.ops->usb ? 1 : DLPC4422_STATUS_BYTES + 1;
	struct dlpc4422_dialect before = chip->link.dialect;
	u8 reply[DLPC4422_STATUS_BYTES + 1];
	int ret;

	chip->link.dialect = (struct dlpc4422_dialect){};
	ret = dlpc4422_read(chip, DLPC4422_STATUS, reply, len, len, res);
	/* That is an idle bus. The guide's firmware may drop its reply at a stop. */
	if (ret >= 0 && !memchr_inv(reply, 0xff, len) && chip->link.can_restart) {
		chip->link.dialect.restart = true;
		ret = dlpc4422_read(chip, DLPC4422_STATUS, reply, len, len, res);
		if (ret >= 0 && memchr_inv(reply, 0xff, len))
			before.restart = true;
	}
	chip->link.dialect = before;
	return ret < 0 ? ret : reply[0] && reply[len - 1];
}

/* Returns 1 if the chip is in programming mode, 0 if not or in doubt, or a negative errno. */
static int dlpc4422_is_programming(struct dlpc4422 *chip, struct dlpc_result *res)
{
	u8 status;
	int ret;

	if (!chip->dialect_known && chip->given_status == DLPC4422_UNSET)
		return dlpc4422_is_programming_in_any_dialect(chip, res);
	ret = dlpc4422_read(chip, DLPC4422_STATUS, &status, 1, 1, res);
	return ret < 0 ? ret : !!status;
}

static void dlpc4422_enter_state(struct dlpc4422 *chip, enum dlpc4422_state state)
{
	if (state == DLPC4422_UNRECOGNIZED && chip->state != state)
		dev_err_ratelimited(chip->link.dlpc->dev.parent,
				    NO_DIALECT ", unless it is in its boot loader\n");

	/* Nobody knows what the chip went through in the meantime. */
	dlpc4422_forget(chip);
	WRITE_ONCE(chip->state, state);
}

/**
 * dlpc4422_identify() - Find the dialect and the state afresh, by harmless reads
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Return: 0 if the chip answered, even with nonsense, or a negative errno.
 */
int dlpc4422_identify(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int fits = 0, programming, ret;

	ret = dlpc_wait(chip->link.dlpc, NULL, chip->settled, res);
	if (ret)
		return ret;

	programming = dlpc4422_is_programming_in_any_dialect(chip, res);
	if (!programming || programming == -EIO) {
		/* A boot loader that the status did not give away may leave these unanswered. */
		fits = dlpc4422_find_dialect(chip, res);
		if (fits < 0 && fits != -ETIMEDOUT)
			return fits;
		programming = dlpc4422_is_programming(chip, res);
	}
	if (programming == -EIO && fits <= 0)
		programming = 0;
	if (programming < 0)
		return programming;

	if (programming)
		dlpc4422_enter_state(chip, DLPC4422_IN_PROGRAMMING);
	else
		dlpc4422_enter_state(chip, fits > 0 ? DLPC4422_RUNNING : DLPC4422_UNRECOGNIZED);
	return 0;
}

/**
 * dlpc4422_look() - Bring the state up to date; a boot loader is asked for its status only
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Return: as dlpc4422_identify().
 */
int dlpc4422_look(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const bool was_programming = chip->state == DLPC4422_IN_PROGRAMMING;
	int ret;

	if (!was_programming && chip->state != DLPC4422_RUNNING)
		return dlpc4422_identify(chip, res);

	/* One read may be damaged, so a change has to show twice. */
	ret = dlpc4422_is_programming(chip, res);
	if (ret == !was_programming)
		ret = dlpc4422_is_programming(chip, res);
	if (ret < 0 || ret == was_programming)
		return min(ret, 0);

	/* Other firmware, in another dialect, could give the same answer. */
	WRITE_ONCE(chip->state, DLPC4422_UNKNOWN);
	return dlpc4422_identify(chip, res);
}

static int dlpc4422_require_running(const struct dlpc4422 *chip, struct dlpc_result *res)
{
	if (chip->state == DLPC4422_RUNNING)
		return 0;
	if (chip->state == DLPC4422_IN_PROGRAMMING)
		return dlpc_fail(res, -EBUSY,
				 "the chip is in programming mode; write 0 to programming_mode");
	return dlpc_fail(res, -EPROTO, NO_DIALECT " in the device tree");
}

/**
 * dlpc4422_check_running() - Ask whether the firmware runs
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Return: 0, -EBUSY in programming mode, -EPROTO in no dialect, or another errno.
 */
int dlpc4422_check_running(struct dlpc4422 *chip, struct dlpc_result *res)
{
	return dlpc4422_look(chip, res) ?: dlpc4422_require_running(chip, res);
}

/**
 * dlpc4422_begin() - Start a normal request
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * A read needs this too, as a boot loader's answer would pass for a value.
 *
 * Return: as dlpc4422_check_running().
 */
int dlpc4422_begin(struct dlpc4422 *chip, struct dlpc_result *res)
{
	return dlpc4422_check_running(chip, res) ?: dlpc4422_catch_up(chip, res);
}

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
	chip->link.was_busy = false;
	chip->settled = ktime_add_ms(ktime_get(), SETTLE_MS);
	dlpc4422_forget(chip);
	dlpc4422_expect_busy(chip, DLPC4422_BOOT_MS);
	dlpc4422_check_soon(chip);
}

static int dlpc4422_await_boot(struct dlpc4422 *chip, struct dlpc_result *res)
{
	res->done = 1;
	dlpc4422_expect_boot(chip);
	return dlpc4422_identify(chip, res);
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
		return dlpc_fail(res, -EOPNOTSUPP, "the device tree gives no reset-gpios");

	gpiod_set_value_cansleep(chip->reset_line, 1);
	fsleep(RESET_PULSE_US);
	gpiod_set_value_cansleep(chip->reset_line, 0);

	ret = dlpc4422_await_boot(chip, res) ?: dlpc4422_require_running(chip, res);
	return ret ?: dlpc4422_catch_up(chip, res);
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
	struct dlpc4422_fields before;
	bool was_busy;
	int ret;

	if (flags & DLPC_RESET_LINE)
		return dlpc4422_reset_by_line(chip, res);

	ret = dlpc4422_begin(chip, res);
	ret = ret ?: dlpc4422_get(chip, DLPC4422_RESET_COUNT, 0, &before, res);
	ret = ret ?: dlpc4422_restart(chip, DLPC4422_RESET, RESET_BOTH_PROCESSORS, res);
	if (ret)
		return ret;

	ret = dlpc4422_await_boot(chip, res) ?: dlpc4422_require_running(chip, res);
	was_busy = chip->link.was_busy;
	ret = ret ?: dlpc4422_catch_up(chip, res);
	if (!ret && !was_busy && chip->reset_count == before.n[0] &&
	    before.n[0] != MAX_RESET_COUNT) {
		dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
		res->done = 0;
		return dlpc_fail(res, -EIO, "the chip ignored the reset");
	}
	return dlpc4422_restarted(chip, ret, res);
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
	const enum dlpc4422_state from = on ? DLPC4422_RUNNING : DLPC4422_IN_PROGRAMMING;
	ktime_t until;
	int ret;

	ret = dlpc4422_look(chip, res);
	if (ret)
		return ret;
	if (chip->state != from)
		return chip->state == DLPC4422_UNRECOGNIZED ? dlpc4422_require_running(chip, res) :
							      0;

	ret = dlpc4422_restart(chip, DLPC4422_PROGRAMMING, 1, res);
	if (ret)
		return ret;

	until = ktime_add_ms(ktime_get(), DLPC4422_SLOW_MS);
	ret = dlpc4422_await_boot(chip, res);
	while (!ret && chip->state == from) {
		if (ktime_after(ktime_get(), until)) {
			dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
			return dlpc_fail(res, -EIO, "the chip did not %s programming mode",
					 on ? "enter" : "leave");
		}
		dlpc4422_expect_busy(chip, DLPC4422_BOOT_MS);
		ret = dlpc_pause(chip->link.dlpc, SETTLE_MS, res) ?: dlpc4422_look(chip, res);
	}
	if (!ret && (!on || chip->state != DLPC4422_IN_PROGRAMMING))
		ret = dlpc4422_require_running(chip, res) ?: dlpc4422_catch_up(chip, res);
	return dlpc4422_restarted(chip, ret, res);
}
