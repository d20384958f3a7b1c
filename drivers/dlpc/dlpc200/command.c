// SPDX-License-Identifier: GPL-2.0-only
/* Runs commands: waits for the chip, tries again where that is safe, explains failures. */
#include "dlpc200.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Asking a chip that does not echo costs 600 bytes, so that is done less often. */
#define BOOT_POLL_BUSY_MS 20
#define BOOT_POLL_DEAF_MS 500
/* A chip that has no command to work on, and is busy for this long, is booting or has hung. */
#define IDLE_MS 100

/* With these the chip says that the packet, not the command, was at fault. */
#define TRANSPORT_ERRORS (DLPC200_BAD_CHECKSUM | DLPC200_ABRUPT_END | DLPC200_CORRUPT)

static const char *const status_words[16] = {
	[0] = "wrong checksum",
	[1] = "invalid CMD1",
	[2] = "invalid CMD2",
	[3] = "invalid CMD3",
	[4] = "invalid CMD4",
	[5] = "invalid register address",
	[6] = "execution failed",
	[7] = "an earlier command was cut short",
	[8] = "invalid mailbox",
	[11] = "too little or too much data",
	[12] = "invalid flash offset",
	[13] = "the flash cannot be accessed",
	[14] = "the EDID update failed",
	[15] = "corrupt packet",
};

static const struct {
	int err;
	const char *words;
} reasons[] = {
	[1] = { .err = -EOPNOTSUPP, .words = "the firmware does not know the command" },
	[2] = { .err = -EIO, .words = "a read was sent as a write, or the reverse" },
	[3] = { .err = -EINVAL, .words = "invalid parameter" },
	[4] = { .err = -EINVAL, .words = "test patterns need a video sequence" },
	[5] = { .err = -EIO, .words = "the user flash cannot be accessed" },
	[6] = { .err = -EINVAL, .words = "no solution starts at that offset" },
	[7] = { .err = -EIO, .words = "the user flash is not programmed" },
	[8] = { .err = -EIO, .words = "the solution has errors" },
};

static int dlpc200_link_failed(struct dlpc200 *chip, const char *what, int err,
			       struct dlpc_result *res)
{
	const char *why = "the SPI host or the ACK line failed; see the kernel log";

	if (err == -ETIMEDOUT)
		why = "the chip stayed busy; check its power and the ACK wire";
	else if (err == -ENXIO && chip->answered)
		why = "no chip echoes any more, nor is it busy; check the ACK wire and its power";
	else if (err == -ENXIO)
		why = "no chip echoes; check its power, the SPI mode and the wiring, ACK too";
	else if (err == -EBADMSG)
		why = "too many damaged bytes; check the wiring and ACK or lower spi-max-frequency";
	else if (err == -ECOMM)
		why = "bytes were damaged, and it is not safe to send it again";

	dlpc_explain(res, "%s: %s%s", what,
		     res->flags & DLPC_RESULT_UNKNOWN ? "outcome unknown: " : "", why);
	/* The background check says it once, not at every try. */
	if (!chip->unattended || !chip->down)
		dev_err_ratelimited(chip->dlpc->dev.parent, "%s\n", res->message);
	chip->down = true;

	/* That is how a chip looks that has reset itself. */
	if (dlpc200_is_silent(err)) {
		dlpc_light_lost(chip->dlpc, err, res->message);
		dlpc200_forget_settings(chip);
	}
	dlpc200_forget_planes(chip);
	return err;
}

/**
 * dlpc200_expect_idle() - Fail quickly if the chip is busy although it has nothing to do
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Return: 0 or -ETIMEDOUT.
 */
int dlpc200_expect_idle(struct dlpc200 *chip, struct dlpc_result *res)
{
	if (!chip->link.in_step || dlpc200_bus_wait(&chip->link.bus, IDLE_MS) != -ETIMEDOUT)
		return 0;
	chip->link.in_step = false;
	dlpc200_count(&chip->link, DLPC200_TIMEOUTS);
	return dlpc200_link_failed(chip, "no contact", -ETIMEDOUT, res);
}

/**
 * dlpc200_expect_boot() - Make the next command wait for the chip to boot
 * @chip: the chip
 * @certain: it was reset or powered up just now, and may not even drive ACK yet
 */
void dlpc200_expect_boot(struct dlpc200 *chip, bool certain)
{
	chip->link.in_step = false;
	chip->link.unfinished = false;
	chip->firmware = 0;
	chip->boot_until = ktime_add_ms(ktime_get(), DLPC200_BOOT_MS);
	chip->boot_certain = certain;
}

static int dlpc200_recover(struct dlpc200 *chip)
{
	struct dlpc200_message msg;
	struct dlpc200_try ping = { .msg = &msg, .timeout_ms = DLPC200_COMMAND_MS };
	u32 version[DLPC200_MAX_FIELDS];
	int ret;

	dlpc200_encode_read(&msg, DLPC200_FIRMWARE_VERSION, 0);
	trace_dlpc200_command(chip->dlpc, &msg);
	ret = dlpc200_link_recover(&chip->link, &ping);
	trace_dlpc200_response(chip->dlpc, &ping, ret);
	if (ret)
		return ret;

	if (chip->firmware)
		dlpc200_count(&chip->link, DLPC200_RECOVERIES);
	dlpc200_decode(DLPC200_FIRMWARE_VERSION, &ping.response, version);
	chip->firmware = DLPC200_VERSION(version[0], version[1], version[2]);
	chip->boot_until = 0;
	chip->down = false;
	chip->answered = true;
	return 0;
}

/**
 * dlpc200_prepare() - Wait out a single pass or a boot, and get into step
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * Only those two waits can be interrupted. Once it has succeeded, later calls
 * in the same hold of the lock have neither, unless a command starts one.
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_prepare(struct dlpc200 *chip, struct dlpc_result *res)
{
	int ret;

	if (chip->dlpc->quiet_until) {
		ret = dlpc_wait(chip->dlpc, NULL, chip->dlpc->quiet_until, res);
		if (ret)
			return ret;
		chip->dlpc->quiet_until = 0;
	}

	while (!chip->link.in_step) {
		const bool booting = ktime_before(ktime_get(), chip->boot_until);
		unsigned int pause_ms = BOOT_POLL_BUSY_MS;

		if (!booting || dlpc200_bus_busy(&chip->link.bus) <= 0) {
			ret = dlpc200_recover(chip);
			if (!ret)
				break;
			if (!booting || ret == -EREMOTEIO ||
			    (ret != -ETIMEDOUT && !chip->boot_certain))
				return dlpc200_link_failed(chip, "no contact", ret, res);
			pause_ms = BOOT_POLL_DEAF_MS;
		}
		ret = dlpc_pause(chip->dlpc, pause_ms, res);
		if (ret)
			return ret;
	}
	return 0;
}

static int dlpc200_refused(struct dlpc200 *chip, enum dlpc200_id id, u16 status,
			   struct dlpc_result *res)
{
	const char *name = dlpc200_commands[id].name;
	const unsigned long bits = status;
	u32 reason[DLPC200_MAX_FIELDS];
	struct dlpc_result query = {};
	unsigned int bit;
	int len;

	res->status = status;
	if (status == DLPC200_FAILED && id < DLPC200_EXTENDED_IDS && id != DLPC200_FAIL_REASON &&
	    !dlpc200_read(chip, DLPC200_FAIL_REASON, 0, reason, &query))
		res->reason = reason[0];
	if (res->reason && res->reason < ARRAY_SIZE(reasons))
		return dlpc_fail(res, reasons[res->reason].err, "%s: %s (reason %u)", name,
				 reasons[res->reason].words, res->reason);

	len = scnprintf(res->message, sizeof(res->message), "%s: the chip refused", name);
	for_each_set_bit(bit, &bits, ARRAY_SIZE(status_words))
		len += scnprintf(res->message + len, sizeof(res->message) - len, ": %s",
				 status_words[bit] ?: "unknown error");
	scnprintf(res->message + len, sizeof(res->message) - len, " (status 0x%04x, reason %u)",
		  status, res->reason);
	return -EIO;
}

/* A response may show that the command's fate is less certain than it seemed. */
static void dlpc200_doubt(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc200_try *try)
{
	const u32 packets = dlpc200_packet_count(try->msg);

	if (try->response.status & TRANSPORT_ERRORS) {
		try->fate = DLPC200_NOT_RUN;
		/* Every echo was right, so packets may have followed a refused one. */
		if (packets > 1 && try->good_packets == packets) {
			dlpc200_link_slow_down(&chip->link);
			try->fate = DLPC200_BODY_DAMAGED;
		}
	} else if (!try->response.status && !dlpc200_response_fits(id, try->msg, &try->response)) {
		dlpc200_count(&chip->link, DLPC200_BAD_RESPONSES);
		chip->link.in_step = false;
		try->answered = false;
		try->fate = packets > 1 ? DLPC200_BODY_DAMAGED : DLPC200_MAYBE_RUN;
	}
}

/* Returns 0, -EAGAIN, -ECOMM, or -EIO for a refusal. */
static int dlpc200_judge(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc200_try *try)
{
	const u16 flags = dlpc200_commands[id].flags;

	if (try->fate == DLPC200_ANSWERED && try->answered)
		dlpc200_doubt(chip, id, try);

	switch (try->fate) {
	case DLPC200_ANSWERED:
		return try->response.status ? -EIO : 0;
	case DLPC200_NOT_RUN:
		return -EAGAIN;
	case DLPC200_MAYBE_RUN:
		return flags & DLPC200_ONCE ? -ECOMM : -EAGAIN;
	case DLPC200_BODY_DAMAGED:
		return flags & DLPC200_OVERWRITES ? -EAGAIN : -ECOMM;
	default:
		/* There is no telling which setting it changed. */
		dlpc200_forget(chip);
		return -ECOMM;
	}
}

/**
 * dlpc200_try() - Make one try at a command
 * @chip: the chip
 * @id: the command
 * @try: with its message; on return, what became of it
 * @res: gets the cause of a failure, and DLPC_RESULT_UNKNOWN if a write may have run
 *
 * Return: 0, -EAGAIN if it failed and may be tried again, or a negative errno.
 */
int dlpc200_try(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc200_try *try,
		struct dlpc_result *res)
{
	const struct dlpc200_command *command = &dlpc200_commands[id];
	int ret;

	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;
	if (chip->firmware < command->firmware)
		return dlpc_fail(res, -EOPNOTSUPP,
				 "%s needs firmware %u.%u.%u, and this is %u.%u.%u", command->name,
				 command->firmware >> 16, (u8)(command->firmware >> 8),
				 (u8)command->firmware, chip->firmware >> 16,
				 (u8)(chip->firmware >> 8), (u8)chip->firmware);

	try->timeout_ms = command->timeout_ms ?: DLPC200_COMMAND_MS;
	try->silent = command->flags & DLPC200_SILENT;
	trace_dlpc200_command(chip->dlpc, try->msg);
	ret = dlpc200_link_try(&chip->link, try);
	dlpc_count_busy(chip->dlpc, chip->link.bus.waited_us);
	chip->link.bus.waited_us = 0;
	trace_dlpc200_response(chip->dlpc, try, ret);

	if (!ret)
		ret = dlpc200_judge(chip, id, try);
	if (!ret) {
		res->flags &= ~DLPC_RESULT_UNKNOWN;
		return 0;
	}
	if (ret == -EIO)
		return dlpc200_refused(chip, id, try->response.status, res);

	if (try->fate != DLPC200_NOT_RUN && try->msg->cmd1 == DLPC200_WRITE)
		res->flags |= DLPC_RESULT_UNKNOWN;
	if (ret != -EAGAIN)
		return dlpc200_link_failed(chip, command->name, ret, res);
	if (++try->failures == DLPC200_TRIES)
		return dlpc200_link_failed(chip, command->name, -EBADMSG, res);
	dlpc200_count(&chip->link, DLPC200_RETRIES);
	return -EAGAIN;
}

static int dlpc200_run(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc200_try *try,
		       struct dlpc_result *res)
{
	int ret;

	do {
		ret = dlpc200_try(chip, id, try, res);
	} while (ret == -EAGAIN);

	if (try->msg->cmd1 == DLPC200_WRITE && (!ret || res->flags & DLPC_RESULT_UNKNOWN))
		dlpc200_follow_picture(chip, id, !ret);
	return ret;
}

/* The gate comes after any wait for the chip, during which dark may have been asked for. */
static int dlpc200_begin_write(struct dlpc200 *chip, enum dlpc200_id id, u8 selector,
			       const u32 *values, struct dlpc_result *res)
{
	int ret;

	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;
	return dlpc200_pass_gate(chip, id, selector, values, res);
}

/**
 * dlpc200_read() - Ask the chip for a value
 * @chip: the chip
 * @id: the command
 * @selector: which LED or port, if the command needs one
 * @values: room for DLPC200_MAX_FIELDS
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_read(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, u32 *values,
		 struct dlpc_result *res)
{
	struct dlpc200_message msg;
	struct dlpc200_try try = { .msg = &msg };
	int ret;

	dlpc200_encode_read(&msg, id, selector);
	ret = dlpc200_run(chip, id, &try, res);
	dlpc200_decode(id, &try.response, values);
	if (!ret)
		dlpc200_note_answer(chip, id, selector, values[0]);
	return ret;
}

/**
 * dlpc200_write() - Send a command that is all fields, and remember them
 * @chip: the chip
 * @id: the command
 * @selector: which LED, sync or port, or 0
 * @values: one for each field
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_write(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, const u32 *values,
		  struct dlpc_result *res)
{
	struct dlpc200_message msg;
	struct dlpc200_try try = { .msg = &msg };
	int ret;

	ret = dlpc200_begin_write(chip, id, selector, values, res);
	if (ret)
		return ret;

	dlpc200_encode_write(&msg, id, selector, values);
	ret = dlpc200_run(chip, id, &try, res);
	if (id < DLPC200_EXTENDED_IDS && (!ret || res->flags & DLPC_RESULT_UNKNOWN))
		dlpc200_remember(chip, id, selector, values, !ret);
	return ret;
}

/**
 * dlpc200_write_body() - Send a command with data of any length after its fields
 * @chip: the chip
 * @id: the command
 * @values: one for each field
 * @body: the data, as it goes onto the wire
 * @len: its bytes, which must fit one packet unless the command can span several
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_write_body(struct dlpc200 *chip, enum dlpc200_id id, const u32 *values,
		       const void *body, u32 len, struct dlpc_result *res)
{
	struct dlpc200_message msg;
	struct dlpc200_try try = { .msg = &msg };
	int ret;

	ret = dlpc200_begin_write(chip, id, 0, values, res);
	if (ret)
		return ret;
	/* These may change anything, which must not pass for a reset. */
	if (id == DLPC200_REGISTERS || id == DLPC200_MAILBOX)
		chip->seen = (struct dlpc200_seen){};

	dlpc200_encode_write(&msg, id, 0, values);
	msg.body = body;
	msg.body_len = len;
	return dlpc200_run(chip, id, &try, res);
}
