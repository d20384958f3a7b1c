// SPDX-License-Identifier: GPL-2.0-only
/* One exchange over either transport: its deadline, its trace, and its failure. */
#include <linux/ctype.h>

#include "dlpc4422.h"

/* For trace.h: the text is the device's, and must not control the reader's terminal. */
static inline void dlpc4422_copy_printable(char *copy, const u8 *text, unsigned int len)
{
	for (copy[len] = '\0'; len--; text++)
		*copy++ = isascii(*text) && isprint(*text) ? *text : ' ';
}

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Twice the second for which a check of the color wheel stalls the firmware. */
#define PATIENCE_MS 2000

/**
 * dlpc4422_debug_message() - Pass on what the firmware printed, from any context
 * @link: the link
 * @text: the characters, which need no terminator
 * @len: how many
 */
void dlpc4422_debug_message(const struct dlpc4422_link *link, const u8 *text, unsigned int len)
{
	trace_dlpc4422_debug(link, text, len);
}
EXPORT_SYMBOL_GPL(dlpc4422_debug_message);

/**
 * dlpc4422_expect_busy() - Make commands wait longer, until a read succeeds
 * @chip: the chip, locked
 * @ms: for at most this long from now
 */
void dlpc4422_expect_busy(struct dlpc4422 *chip, unsigned int ms)
{
	chip->busy_until = ktime_add_ms(ktime_get(), ms);
}

/**
 * dlpc4422_expect_start() - Allow for a chip that has only just got its power
 * @chip: the chip, locked
 */
void dlpc4422_expect_start(struct dlpc4422 *chip)
{
	dlpc4422_expect_busy(chip, chip->link.ops->start_ms ?: chip->boot_ms);
}

static void dlpc4422_set_deadline(struct dlpc4422 *chip)
{
	struct dlpc4422_link *link = &chip->link;

	link->expects_busy = ktime_before(ktime_get(), chip->busy_until);
	if (link->glancing)
		link->deadline = ktime_add_ms(ktime_get(), link->ops->glance_ms);
	else
		link->deadline = max(ktime_add_ms(ktime_get(), PATIENCE_MS), chip->busy_until);
}

static int dlpc4422_finish(struct dlpc4422 *chip, u8 opcode, int ret, struct dlpc_result *res)
{
	const struct dlpc4422_command *cmd = dlpc4422_find(opcode);
	char why[DLPC_MESSAGE_SIZE];

	if (ret >= 0) {
		if (chip->down)
			dlpc4422_count(&chip->link, DLPC4422_RECOVERIES);
		chip->down = false;
		return ret;
	}

	strscpy(why, res->message, sizeof(why));
	dlpc_explain(res, "%s (0x%02x): %s%s", cmd ? cmd->name : "command", opcode,
		     res->flags & DLPC_RESULT_UNKNOWN ? "outcome unknown: " : "", why);

	if (ret == -ETIMEDOUT) {
		if (chip->link.glancing && ktime_before(ktime_get(), chip->busy_until))
			return ret;
		dlpc4422_count(&chip->link, DLPC4422_TIMEOUTS);
		/* That is how a chip looks that boots, perhaps into its boot loader. */
		if (chip->state == DLPC4422_RUNNING)
			WRITE_ONCE(chip->state, DLPC4422_UNKNOWN);
		dlpc_light_lost(chip->link.dlpc, ret, res->message);
	} else if (ret != -EREMOTEIO && ret != -ECOMM && ret != -EBADMSG) {
		return ret;
	}

	/* The background check says it once, not at every try. */
	if (!chip->link.glancing || !chip->down)
		dev_err_ratelimited(chip->link.dlpc->dev.parent, "%s\n", res->message);
	chip->down = true;
	return ret;
}

/**
 * dlpc4422_write() - Send a command, whatever state the chip is in
 * @chip: the chip
 * @opcode: the command
 * @data: its parameters
 * @len: how many bytes, at most DLPC_RAW_MAX_SIZE
 * @flags: as in the table
 * @res: gets the cause of a failure
 *
 * Return: 0 once the chip has received it, or a negative errno.
 */
int dlpc4422_write(struct dlpc4422 *chip, u8 opcode, const u8 *data, unsigned int len,
		   unsigned int flags, struct dlpc_result *res)
{
	struct dlpc4422_link *link = &chip->link;
	int ret;

	ret = dlpc4422_pass_gate(chip, opcode, data, len, flags, res);
	if (ret)
		return ret;

	dlpc4422_set_deadline(chip);
	trace_dlpc4422_command(link, opcode, false, data, len);
	ret = link->ops->write(link, opcode, data, len, flags, res);
	trace_dlpc4422_response(link, opcode, ret, data);

	if (ret == -ECOMM)
		res->flags |= DLPC_RESULT_UNKNOWN;
	if (flags & DLPC4422_SLOW && ret != -ETIMEDOUT &&
	    (!ret || res->flags & DLPC_RESULT_UNKNOWN))
		dlpc4422_expect_busy(chip, DLPC4422_SLOW_MS);
	return dlpc4422_finish(chip, opcode, ret, res);
}

/**
 * dlpc4422_check_readable() - Make sure that the bus can carry a reply
 * @chip: the chip
 * @opcode: the command
 * @len: the reply's length, without its status word
 * @res: gets the cause of a failure
 *
 * Return: 0 or -EOPNOTSUPP.
 */
int dlpc4422_check_readable(const struct dlpc4422 *chip, u8 opcode, unsigned int len,
			    struct dlpc_result *res)
{
	len += dlpc4422_status_bytes(&chip->link);
	if (len <= chip->link.max_read)
		return 0;
	return dlpc_fail(res, -EOPNOTSUPP,
			 "0x%02x needs a read of %u bytes, but the adapter stops at %u", opcode,
			 len, chip->link.max_read);
}

/**
 * dlpc4422_read() - Fetch a command's reply, whatever state the chip is in
 * @chip: the chip
 * @opcode: the command
 * @data: gets the reply, without its status word
 * @len: the reply's length, at most DLPC_RAW_MAX_SIZE
 * @needed: how much of it will do, on a bus that cannot carry it all
 * @res: gets the status word, and the cause of a failure
 *
 * Return: the length, from @needed to @len, or a negative errno.
 */
int dlpc4422_read(struct dlpc4422 *chip, u8 opcode, u8 *data, unsigned int len, unsigned int needed,
		  struct dlpc_result *res)
{
	struct dlpc4422_link *link = &chip->link;
	const unsigned int prefix = dlpc4422_status_bytes(link);
	int ret;

	ret = dlpc4422_check_readable(chip, opcode, needed, res);
	if (ret)
		return ret;

	dlpc4422_set_deadline(chip);
	trace_dlpc4422_command(link, opcode, true, data, 0);
	ret = link->ops->read(link, opcode, data, min(len, link->max_read - prefix), res);
	trace_dlpc4422_response(link, opcode, ret, data);

	if (ret >= 0)
		chip->busy_until = 0;
	if (ret >= 0 && ret < needed) {
		dlpc4422_count(link, DLPC4422_BAD_RESPONSES);
		ret = dlpc_fail(res, -EBADMSG, "the reply has %d bytes, not %u", ret, needed);
	}
	return dlpc4422_finish(chip, opcode, ret, res);
}
