// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands by their fields. The wire has no checksum and the chip ignores a bad
 * write in silence, so only reading a setting back shows that it was taken.
 */
#include <linux/string.h>

#include "dlpc4422.h"

#define WRITE_TRIES 3
#define STEADY_TRIES 5
#define SLOW_POLL_MS 100

/**
 * dlpc4422_get() - Read a command's fields
 * @chip: the chip
 * @opcode: a command of the table whose fields describe its reply
 * @key: the port, where it has several
 * @fields: the result
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_get(struct dlpc4422 *chip, u8 opcode, u8 key, struct dlpc4422_fields *fields,
		 struct dlpc_result *res)
{
	const struct dlpc4422_command *cmd = dlpc4422_find(opcode);
	u8 reply[DLPC4422_MAX_READ];
	int ret;

	if (cmd->selector) {
		ret = dlpc4422_write(chip, cmd->selector, &key, sizeof(key), 0, res);
		if (ret)
			return ret;
	}

	ret = dlpc4422_read(chip, opcode, reply, cmd->read_len, dlpc4422_reply_end(cmd, key), res);
	if (ret < 0)
		return ret;
	if (opcode == DLPC4422_MODE)
		reply[0] = dlpc4422_renumber_mode(chip, reply[0]);
	dlpc4422_decode(cmd, chip->link.dialect.little, key, reply, fields);
	return 0;
}

static void dlpc4422_pack(const struct dlpc4422 *chip, const struct dlpc4422_command *cmd, u8 key,
			  const struct dlpc4422_fields *fields, u8 *data)
{
	dlpc4422_encode(cmd, chip->link.dialect.little, key, fields, data);
	if (cmd->opcode == DLPC4422_MODE)
		data[0] = dlpc4422_renumber_mode(chip, data[0]);
}

/* Returns 1 if the chip holds what @sent asks for, 0 if not, or a negative errno. */
static int dlpc4422_holds(struct dlpc4422 *chip, const struct dlpc4422_command *cmd, u8 key,
			  const u8 *sent, struct dlpc_result *res)
{
	struct dlpc4422_fields fields;
	u8 held[DLPC4422_MAX_WRITE];
	int ret;

	ret = dlpc4422_get(chip, cmd->opcode, key, &fields, res);
	if (ret)
		return ret;
	dlpc4422_pack(chip, cmd, key, &fields, held);
	return !memcmp(held, sent, cmd->write_len);
}

/* A chip may go on answering with its old mode while it changes to the new one. */
static int dlpc4422_comes_to_hold(struct dlpc4422 *chip, const struct dlpc4422_command *cmd, u8 key,
				  const u8 *sent, struct dlpc_result *res)
{
	const ktime_t until = chip->busy_until;
	int ret;

	for (;;) {
		ret = dlpc4422_holds(chip, cmd, key, sent, res);
		if (ret || ktime_after(ktime_get(), until))
			return ret;
		chip->busy_until = until;
		ret = dlpc_pause(chip->link.dlpc, SLOW_POLL_MS, res);
		if (ret)
			return ret;
	}
}

/**
 * dlpc4422_set() - Write all of a command's fields, and read them back if it can be read
 * @chip: the chip
 * @opcode: a command of the table whose fields describe its write
 * @key: the port, where it has several
 * @fields: the values, within their ranges
 * @res: gets the cause of a failure
 *
 * Return: 0, -EIO if the chip ignored it, or another negative errno.
 */
int dlpc4422_set(struct dlpc4422 *chip, u8 opcode, u8 key, const struct dlpc4422_fields *fields,
		 struct dlpc_result *res)
{
	const struct dlpc4422_command *cmd = dlpc4422_find(opcode);
	const bool verified = cmd->read_len && !(cmd->flags & DLPC4422_UNVERIFIED);
	unsigned int tries = cmd->flags & DLPC4422_SLOW ? 1 : WRITE_TRIES;
	u8 data[DLPC4422_MAX_WRITE];
	int ret;

	if (verified) {
		ret = dlpc4422_check_readable(chip, opcode, dlpc4422_reply_end(cmd, key), res);
		if (ret)
			return ret;
	}

	dlpc4422_pack(chip, cmd, key, fields, data);
	for (;;) {
		ret = dlpc4422_write(chip, opcode, data, cmd->write_len, cmd->flags, res);
		if (ret || !verified)
			return ret;

		if (cmd->flags & DLPC4422_SLOW)
			ret = dlpc4422_comes_to_hold(chip, cmd, key, data, res);
		else
			ret = dlpc4422_holds(chip, cmd, key, data, res);
		if (ret)
			return min(ret, 0);

		dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
		if (!--tries)
			return dlpc_fail(res, -EIO, "%s (0x%02x): the chip ignored the write",
					 cmd->name, opcode);
		dlpc4422_count(&chip->link, DLPC4422_RETRIES);
	}
}

/**
 * dlpc4422_get_steady() - Read a command's fields until two reads agree
 * @chip: the chip
 * @opcode: as for dlpc4422_get()
 * @key: the port, where it has several
 * @fields: the result
 * @res: gets the cause of a failure
 *
 * For what is kept or written back, where one damaged bit could turn a light full on.
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_get_steady(struct dlpc4422 *chip, u8 opcode, u8 key, struct dlpc4422_fields *fields,
			struct dlpc_result *res)
{
	struct dlpc4422_fields before;
	unsigned int tries;
	int ret;

	ret = dlpc4422_get(chip, opcode, key, fields, res);
	for (tries = 0; !ret && tries < STEADY_TRIES; tries++) {
		before = *fields;
		ret = dlpc4422_get(chip, opcode, key, fields, res);
		if (ret || !memcmp(&before, fields, sizeof(before)))
			return ret;
		dlpc4422_count(&chip->link, DLPC4422_BAD_RESPONSES);
	}
	if (ret)
		return ret;

	dlpc_explain(res, "%s (0x%02x): no two reads agree; check the wiring or slow the bus down",
		     dlpc4422_find(opcode)->name, opcode);
	dev_err_ratelimited(chip->link.dlpc->dev.parent, "%s\n", res->message);
	return -EBADMSG;
}

/**
 * dlpc4422_update() - Write some of a command's fields, and keep the others
 * @chip: the chip
 * @opcode: a command of the table whose fields describe its write and any reply
 * @key: the port, where it has several
 * @first: the first field to change
 * @count: how many
 * @values: their values, within their ranges
 * @res: gets the cause of a failure
 *
 * Return: as dlpc4422_set().
 */
int dlpc4422_update(struct dlpc4422 *chip, u8 opcode, u8 key, unsigned int first,
		    unsigned int count, const s64 *values, struct dlpc_result *res)
{
	const struct dlpc4422_command *cmd = dlpc4422_find(opcode);
	struct dlpc4422_fields fields = {};
	int ret;

	if (count < cmd->nr_fields) {
		ret = dlpc4422_get_steady(chip, opcode, key, &fields, res);
		if (ret)
			return ret;
	}
	memcpy(&fields.n[first], values, count * sizeof(*values));
	return dlpc4422_set(chip, opcode, key, &fields, res);
}

/**
 * dlpc4422_get_vendor() - Read a command of the engine's own
 * @chip: the chip
 * @cmd: the command
 * @value: the result
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_get_vendor(struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd, u32 *value,
			struct dlpc_result *res)
{
	u8 reply[sizeof(*value)];
	int ret;

	ret = dlpc4422_read(chip, cmd->opcode, reply, cmd->bytes, cmd->bytes, res);
	if (ret < 0)
		return ret;
	*value = dlpc4422_vendor_value(chip, cmd, reply);
	return 0;
}

/**
 * dlpc4422_set_vendor() - Write a command of the engine's own, and read it back if it can be read
 * @chip: the chip
 * @cmd: the command
 * @value: within its range
 * @res: gets the cause of a failure
 *
 * One that cannot be read may be an action, so it gets time and is never repeated.
 *
 * Return: as dlpc4422_set().
 */
int dlpc4422_set_vendor(struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd, u32 value,
			struct dlpc_result *res)
{
	const unsigned int flags = cmd->readable ? 0 : DLPC4422_ONCE | DLPC4422_SLOW;
	unsigned int tries = WRITE_TRIES, i;
	u8 data[sizeof(value)];
	u32 held;
	int ret;

	for (i = 0; i < cmd->bytes; i++)
		data[i] = value >> dlpc4422_vendor_shift(chip, cmd, i);

	for (;;) {
		ret = dlpc4422_write(chip, cmd->opcode, data, cmd->bytes, flags, res);
		if (ret == -ERESTARTSYS && !cmd->readable && res->flags & DLPC_RESULT_UNKNOWN)
			return -EINTR;
		if (ret || !cmd->readable)
			return ret;

		ret = dlpc4422_get_vendor(chip, cmd, &held, res);
		if (ret || held == value)
			return ret;

		dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
		if (!--tries)
			return dlpc_fail(res, -EIO, "%s (0x%02x): the chip holds %u, not %u",
					 cmd->label, cmd->opcode, held, value);
		dlpc4422_count(&chip->link, DLPC4422_RETRIES);
	}
}
