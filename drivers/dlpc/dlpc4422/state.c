// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chip is doing: its dialect, and whether the firmware or the boot loader runs.
 *
 * The boot loaders of this family reuse normal opcodes to erase and write the
 * flash, so no normal command goes out unless the firmware is known to run.
 */
#include <linux/string.h>

#include "dlpc4422.h"

#define NO_DIALECT \
	"no dialect fits the chip; set ti,status-bytes and big-endian or little-endian in the device tree or the description"
#define NO_REPLY "the chip's replies are empty; if it needs time, set ti,read-delay-us"
#define ODD_STATUS \
	"the firmware runs, but its status (0x00) is not 0; set ti,no-status-read in the device tree or the description"
#define NO_SIZE "the chip no longer gives its size, and may be in its boot loader"

enum dlpc4422_status {
	DLPC4422_STATUS_CLEAR,
	/* The boot loader, or firmware that keeps the opcode for USB */
	DLPC4422_STATUS_SET,
	/* Nothing drove the bus */
	DLPC4422_STATUS_MISSING,
};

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
	if (!ret)
		ret = dlpc4422_get_steady(chip, DLPC4422_CONTRAST, 0, &contrast, res);
	if (ret)
		return ret == -EIO || ret == -EBADMSG ? 0 : ret;
	if (contrast.n[0] > DLPC4422_MAX_CONTRAST)
		return 0;

	WRITE_ONCE(chip->link.dlpc->width, size.n[0]);
	WRITE_ONCE(chip->link.dlpc->height, size.n[1]);
	return 1;
}

/* Returns 1 if a dialect fits, 0 if not, or a negative errno. */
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
	return ret;
}

static bool dlpc4422_is_idle_bus(const struct dlpc4422 *chip, const u8 *reply, unsigned int len)
{
	return !chip->link.ops->usb && !memchr_inv(reply, 0xff, len);
}

/* It is set if it is not 0 with a status word and without. Returns as dlpc4422_status(). */
static int dlpc4422_status_in_any_dialect(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const unsigned int len = chip->link.ops->usb ? 1 : DLPC4422_STATUS_BYTES + 1;
	struct dlpc4422_dialect before = chip->link.dialect;
	u8 reply[DLPC4422_STATUS_BYTES + 1];
	int ret;

	chip->link.dialect = (struct dlpc4422_dialect){};
	ret = dlpc4422_read(chip, DLPC4422_STATUS, reply, len, len, res);
	/* The guide's firmware may drop its reply at a stop. */
	if (ret >= 0 && dlpc4422_is_idle_bus(chip, reply, len) && chip->link.can_restart) {
		chip->link.dialect.restart = true;
		ret = dlpc4422_read(chip, DLPC4422_STATUS, reply, len, len, res);
		if (ret >= 0 && !dlpc4422_is_idle_bus(chip, reply, len))
			before.restart = true;
	}
	chip->link.dialect = before;

	if (ret < 0)
		return ret;
	if (dlpc4422_is_idle_bus(chip, reply, len))
		return DLPC4422_STATUS_MISSING;
	return reply[0] && reply[len - 1] ? DLPC4422_STATUS_SET : DLPC4422_STATUS_CLEAR;
}

/* Where the status must not be read, only a size that is gone reveals a boot loader. */
static int dlpc4422_status_by_size(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields size;
	int ret;

	ret = dlpc4422_get(chip, DLPC4422_DMD_SIZE, 0, &size, res);
	if (ret)
		return ret;
	if (chip->link.dlpc->width && !dlpc4422_plausible_size(&size))
		return DLPC4422_STATUS_MISSING;
	return DLPC4422_STATUS_CLEAR;
}

/* Returns an enum dlpc4422_status, or a negative errno. */
static int dlpc4422_status(struct dlpc4422 *chip, struct dlpc_result *res)
{
	u8 status;
	int ret;

	if (chip->link.no_status_read)
		return dlpc4422_status_by_size(chip, res);
	if (!chip->dialect_known && chip->given_status == DLPC4422_UNSET)
		return dlpc4422_status_in_any_dialect(chip, res);

	ret = dlpc4422_read(chip, DLPC4422_STATUS, &status, 1, 1, res);
	if (ret < 0)
		return ret;
	if (dlpc4422_is_idle_bus(chip, &status, 1))
		return DLPC4422_STATUS_MISSING;
	return status ? DLPC4422_STATUS_SET : DLPC4422_STATUS_CLEAR;
}

/* One read may be damaged, so a status that is not @expected has to show twice. */
static int dlpc4422_confirm_status(struct dlpc4422 *chip, int expected, struct dlpc_result *res)
{
	const int status = dlpc4422_status(chip, res);

	return status < 0 || status == expected ? status : dlpc4422_status(chip, res);
}

static void dlpc4422_enter_state(struct dlpc4422 *chip, enum dlpc4422_state state)
{
	/* Nobody knows what the chip went through in the meantime. */
	dlpc4422_forget(chip);
	chip->restarting = false;
	WRITE_ONCE(chip->state, state);
}

static void dlpc4422_enter_doubt(struct dlpc4422 *chip, const char *doubt)
{
	if (chip->state != DLPC4422_UNRECOGNIZED || chip->doubt != doubt)
		dev_err_ratelimited(chip->link.dlpc->dev.parent, "%s\n", doubt);
	chip->doubt = doubt;
	dlpc4422_enter_state(chip, DLPC4422_UNRECOGNIZED);
}

/* The status is not 0. @fitted says that the chip read as running just before that. */
static int dlpc4422_judge_status(struct dlpc4422 *chip, enum dlpc4422_status status, bool fitted,
				 struct dlpc_result *res)
{
	int ret;

	if (chip->link.no_status_read) {
		dlpc4422_enter_doubt(chip, NO_SIZE);
		return 0;
	}

	/* It may have entered its boot loader between the two. */
	if (fitted) {
		ret = dlpc4422_dialect_fits(chip, res);
		if (ret < 0)
			return ret;
		if (ret)
			chip->odd_status = true;
	}

	if (chip->odd_status)
		dlpc4422_enter_doubt(chip, ODD_STATUS);
	else if (status == DLPC4422_STATUS_MISSING)
		dlpc4422_enter_doubt(chip, NO_REPLY);
	else
		dlpc4422_enter_state(chip, DLPC4422_IN_PROGRAMMING);
	return 0;
}

/**
 * dlpc4422_identify() - Find the dialect and the state afresh, by harmless reads
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * The guide reserves the status for USB, so on I2C running firmware may answer it
 * with anything. Only a chip that gives no size is taken for the boot loader.
 *
 * Return: 0 if the chip answered, even with nonsense, or a negative errno.
 */
int dlpc4422_identify(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const bool given = chip->given_status != DLPC4422_UNSET &&
			   chip->given_little != DLPC4422_UNSET;
	int fits, status, ret;
	bool usable;

	ret = dlpc_wait(chip->link.dlpc, NULL, chip->settled, res);
	if (ret)
		return ret;

	if (chip->link.no_status_read)
		status = dlpc4422_status_by_size(chip, res);
	else
		status = dlpc4422_status_in_any_dialect(chip, res);
	if (status < 0 && status != -EIO)
		return status;

	/* A boot loader may leave these unanswered. */
	fits = dlpc4422_find_dialect(chip, res);
	if (fits < 0 && fits != -ETIMEDOUT)
		return fits;

	/* A dialect that is given in full needs no proof. */
	usable = fits > 0 || (!fits && given);
	if (usable)
		chip->dialect_known = true;

	status = dlpc4422_confirm_status(chip, fits > 0 ? DLPC4422_STATUS_CLEAR : status, res);
	if (status == -EIO && !usable)
		status = DLPC4422_STATUS_CLEAR;
	if (status < 0)
		return status;
	if (status != DLPC4422_STATUS_CLEAR)
		return dlpc4422_judge_status(chip, status, fits > 0, res);

	chip->odd_status = false;
	if (usable)
		dlpc4422_enter_state(chip, DLPC4422_RUNNING);
	else
		dlpc4422_enter_doubt(chip, NO_DIALECT);
	return 0;
}

/**
 * dlpc4422_look() - Bring the state up to date, by one read if it has not changed
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Return: as dlpc4422_identify().
 */
int dlpc4422_look(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const bool running = chip->state == DLPC4422_RUNNING;
	const int expected = running ? DLPC4422_STATUS_CLEAR : DLPC4422_STATUS_SET;
	int status;

	if (!running && chip->state != DLPC4422_IN_PROGRAMMING)
		return dlpc4422_identify(chip, res);

	status = dlpc4422_confirm_status(chip, expected, res);
	if (status < 0)
		return status;
	if (status == expected)
		return 0;

	/* Other firmware, in another dialect, could give the same answer. */
	WRITE_ONCE(chip->state, DLPC4422_UNKNOWN);
	return dlpc4422_identify(chip, res);
}

/**
 * dlpc4422_require_running() - Fail unless the firmware ran when the chip was last looked at
 * @chip: the chip, whose state is not DLPC4422_UNKNOWN
 * @res: gets the cause of a failure
 *
 * Return: 0, -EBUSY in programming mode, or -EPROTO if the answers are in doubt.
 */
int dlpc4422_require_running(const struct dlpc4422 *chip, struct dlpc_result *res)
{
	if (chip->state == DLPC4422_RUNNING)
		return 0;
	if (chip->state == DLPC4422_IN_PROGRAMMING)
		return dlpc_fail(res, -EBUSY,
				 "the chip is in programming mode; write 0 to programming_mode");
	return dlpc_fail(res, -EPROTO, "%s", chip->doubt);
}

/**
 * dlpc4422_check_running() - Ask whether the firmware runs
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Return: as dlpc4422_require_running(), or another errno.
 */
int dlpc4422_check_running(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_look(chip, res);
	if (ret)
		return ret;
	return dlpc4422_require_running(chip, res);
}
