// SPDX-License-Identifier: GPL-2.0-only
/* The firmware of the simulated DLPC4422, and its boot loader: what a write or a read does. */
#include "dlpc4422.h"

/* A command that the guide does not have: a read gives back what was written. */
#define VENDOR_OPCODE 0xd1
#define SPIN_CHECK_US USEC_PER_SEC

static void sim4422_log(struct sim4422 *sim, char kind, u8 opcode, const u8 *bytes,
			unsigned int len)
{
	struct sim4422_log_line *line = &sim->log[sim->logged++ % SIM4422_LOG_LINES];

	line->kind = kind;
	line->opcode = opcode;
	line->len = len;
	memcpy(line->bytes, bytes, min_t(size_t, len, sizeof(line->bytes)));
}

/* Returns false. Where a fault has damaged the exchange, the host is not to blame. */
bool sim4422_refuse(struct sim4422 *sim, const char *fmt, ...)
{
	struct va_format text = { .fmt = fmt };
	va_list args;

	va_start(args, fmt);
	text.va = &args;
	if (!sim->excused)
		sim_breach(&sim->chip, "%pV", &text);
	va_end(args);
	return false;
}

static bool sim4422_low_first(const struct sim4422 *sim, u8 opcode)
{
	return READ_ONCE(sim->knobs.little_endian) || opcode == 0x25 || opcode == 0x2e ||
	       opcode == 0x2f;
}

/* Returns the number of fields that lie within @len bytes. */
static unsigned int sim4422_unpack(const struct sim4422 *sim, const struct sim4422_register *reg,
				   const u8 *data, unsigned int len, u32 *fields)
{
	const bool little = sim4422_low_first(sim, reg->opcode);
	unsigned int i, width;

	for (i = 0; reg->widths[i] && (width = reg->widths[i] - '0') <= len; i++) {
		if (width == 4)
			fields[i] = little ? get_unaligned_le32(data) : get_unaligned_be32(data);
		else if (width == 2)
			fields[i] = little ? get_unaligned_le16(data) : get_unaligned_be16(data);
		else
			fields[i] = *data;
		data += width;
		len -= width;
	}
	return i;
}

static u8 *sim4422_pack(const struct sim4422 *sim, const struct sim4422_register *reg,
			const u32 *fields, u8 *out)
{
	const bool little = sim4422_low_first(sim, reg->opcode);
	const char *width;

	for (width = reg->widths; *width; out += *width++ - '0', fields++) {
		if (*width == '1')
			*out = *fields;
		else if (*width == '2' && little)
			put_unaligned_le16(*fields, out);
		else if (*width == '2')
			put_unaligned_be16(*fields, out);
		else if (little)
			put_unaligned_le32(*fields, out);
		else
			put_unaligned_be32(*fields, out);
	}
	return out;
}

/* Test points 0 to 7 of the first ASIC, then of the second. Anything else is out of range. */
static unsigned int sim4422_test_point(u8 byte)
{
	return byte & 0x78 ? SIM4422_PORTS : (byte & 7) + (byte & 0x80 ? 8 : 0);
}

static bool sim4422_in_range(const struct sim4422 *sim, const struct sim4422_register *reg,
			     const u32 *fields, unsigned int count)
{
	unsigned int i;
	u32 max = 0;

	if (reg->opcode == 0x01 && fields[0] == READ_ONCE(sim->knobs.dark_mode))
		return true;

	for (i = 0; i < count; i++) {
		max = reg->max[i] ?: max;
		if (fields[i] > max)
			return false;
	}

	switch (reg->opcode) {
	case 0x05:
		return fields[0] >= 30 * 4;
	case 0x23:
		return fields[4] + fields[6] <= sim->chip.width &&
		       fields[5] + fields[7] <= sim->chip.height;
	case 0x2c:
		return fields[0] >= 64 && fields[0] <= sim->chip.width && fields[1] >= 32 &&
		       fields[1] <= sim->chip.height;
	case 0xa0:
		return fields[1] % 5 == 0 && (!fields[1] || fields[1] >= 30);
	case 0xb0:
		return fields[0] >= 18 && fields[1] >= 1;
	case 0xb1:
		return fields[0] >= 285;
	case 0xd2:
		return !fields[0] || fields[0] == SIM4422_SWITCH_ON;
	case 0xd6:
		return (fields[0] << 8 | fields[1]) >= 20 && (fields[0] << 8 | fields[1]) <= 900;
	default:
		return true;
	}
}

static void sim4422_change_mode(struct sim4422 *sim, u32 old, u32 mode)
{
	sim->old_mode = old;
	sim->mode_shows = ktime_add_ms(ktime_get(), READ_ONCE(sim->knobs.mode_lag_ms));
	*sim4422_values(sim, 0x01, 0) = mode;
	*sim4422_values(sim, 0x84, 0) = mode == SIM4422_STANDBY ? 1 : 2;
	sim4422_values(sim, 0x09, 0)[2] = mode != SIM4422_STANDBY;
	sim4422_busy(sim, (u64)READ_ONCE(sim->knobs.mode_ms) * USEC_PER_MSEC);
}

static u8 sim4422_memory_byte(u32 address)
{
	return address ^ address >> 8 ^ address >> 16 ^ address >> 24;
}

static void sim4422_print_memory(struct sim4422 *sim, u32 address, u32 words)
{
	char text[200];
	int len;
	u32 i;

	len = scnprintf(text, sizeof(text), "%08x:", address);
	for (i = 0; i < min(words, 16U) * 4; i++)
		len += scnprintf(text + len, sizeof(text) - len, "%s%02x", i % 4 ? "" : " ",
				 sim4422_memory_byte(address + i));
	sim4422_usb_debug(sim, text);
}

/* What follows from a write, once its fields are stored. */
static void sim4422_act(struct sim4422 *sim, u8 opcode, const u32 *fields, u32 old_mode)
{
	switch (opcode) {
	case 0x01:
		sim4422_change_mode(sim, old_mode, fields[0]);
		break;
	case 0x11:
		if (fields[0] < 10)
			sim4422_change_mode(sim, old_mode, SIM4422_TEST_PATTERN);
		else if (old_mode == SIM4422_TEST_PATTERN)
			sim4422_change_mode(sim, old_mode, SIM4422_NORMAL);
		break;
	case 0x22:
		sim4422_busy(sim, (u64)READ_ONCE(sim->knobs.mode_ms) * USEC_PER_MSEC);
		break;
	case 0x30:
		if (fields[0])
			sim4422_boot(sim, SIM4422_TO_BOOT_LOADER);
		break;
	case 0x90:
		sim4422_boot(sim, SIM4422_SOFT_RESET);
		break;
	case 0xe0:
		sim4422_print_memory(sim, fields[0], fields[1]);
		break;
	}
	sim4422_follow_scene(sim);
}

static bool sim4422_store(struct sim4422 *sim, const struct sim4422_register *reg, const u8 *data)
{
	const u32 mode = *sim4422_values(sim, 0x01, 0);
	const u8 opcode = reg->opcode;
	const bool by_wheel = opcode == 0x04 || opcode == 0x05;
	const unsigned int skip = reg->ports && !by_wheel;
	u32 fields[SIM4422_FIELDS] = {};
	unsigned int port = skip ? data[0] : 0, count;

	count = sim4422_unpack(sim, reg, data + skip, reg->in - skip, fields);
	if (by_wheel) {
		port = fields[0] >> 15;
		fields[0] &= 0x7fff;
	} else if (opcode == 0x0c || opcode == 0x0d) {
		port = sim4422_test_point(data[0]);
	} else if (opcode == 0xa0) {
		port--;
	}

	if (port >= (reg->ports ?: 1) || !sim4422_in_range(sim, reg, fields, count))
		return sim4422_refuse(sim, "0x%02x is out of range: %*ph", opcode, reg->in, data);
	if (opcode == 0x2b && mode != SIM4422_TEST_PATTERN)
		return false;

	if (opcode == 0x04)
		sim->fine_wheel = port;
	memcpy(sim4422_values(sim, opcode, port), fields, count * sizeof(*fields));
	sim4422_act(sim, opcode, fields, mode);
	return true;
}

static bool sim4422_select(struct sim4422 *sim, u8 *selection, unsigned int port,
			   unsigned int ports)
{
	if (port >= ports)
		return sim4422_refuse(sim, "a port that does not exist was selected");
	*selection = port;
	return true;
}

/* Its flash commands are not known, so all that it tells is that one was sent. */
static bool sim4422_boot_loader_write(struct sim4422 *sim, u8 opcode, const u8 *data,
				      unsigned int len)
{
	if (opcode != 0x30)
		return sim4422_refuse(sim,
				      "0x%02x reached the boot loader: the flash may be ruined",
				      opcode);
	if (len && data[0] == 1)
		sim4422_boot(sim, SIM4422_SOFT_RESET);
	return true;
}

static bool sim4422_store_declared(struct sim4422 *sim, u8 opcode, const u8 *data, unsigned int len)
{
	struct sim4422_declared *cmd = &sim->declared[opcode];

	if (len < cmd->bytes)
		return sim4422_refuse(sim, "0x%02x takes %u bytes, not %u", opcode, cmd->bytes,
				      len);
	sim4422_declared_write(cmd, data);
	sim4422_follow_scene(sim);
	return true;
}

/* Returns false if the chip ignores the write. */
bool sim4422_write(struct sim4422 *sim, u8 opcode, const u8 *data, unsigned int len)
{
	const struct sim4422_register *reg = sim4422_find(opcode);

	sim4422_log(sim, 'w', opcode, data, len);
	sim4422_busy(sim, READ_ONCE(sim->knobs.busy_us));
	if (READ_ONCE(sim->knobs.ignore_writes)) {
		sim->knobs.ignore_writes--;
		return true;
	}
	sim->writes++;

	if (sim->declared[opcode].bytes && !sim->programming)
		return sim4422_store_declared(sim, opcode, data, len);
	if (opcode == VENDOR_OPCODE) {
		memcpy(sim->vendor, data, min_t(size_t, len, sizeof(sim->vendor)));
		return true;
	}
	if (sim->programming)
		return sim4422_boot_loader_write(sim, opcode, data, len);
	if (!reg || !reg->in)
		return sim4422_refuse(sim, "0x%02x cannot be written", opcode);
	if (len < reg->in)
		return sim4422_refuse(sim, "0x%02x takes %u bytes, not %u", opcode, reg->in, len);

	switch (opcode) {
	case 0x06:
		sim4422_busy(sim, SPIN_CHECK_US);
		break;
	case 0x0b:
		return sim4422_select(sim, &sim->test_point, sim4422_test_point(data[0]), 16);
	case 0x27:
		return sim4422_select(sim, &sim->source_port, data[0], 4);
	case 0xe4:
		return sim4422_select(sim, &sim->uart, data[0], 3);
	case 0x2e:
	case 0x9c:
		return true;
	default:
		if (reg->widths)
			return sim4422_store(sim, reg, data);
	}
	memcpy(sim->blobs[reg - sim4422_registers], data, reg->in);
	return true;
}

static void sim4422_fill_reply(struct sim4422 *sim, const struct sim4422_register *reg, u8 *out)
{
	u32 fields[SIM4422_FIELDS];
	unsigned int port = 0, i;

	switch (reg->opcode) {
	case 0x04:
		port = sim->fine_wheel;
		break;
	case 0x0c:
	case 0x0d:
		port = sim->test_point;
		*out++ = port % 8 | (port >= 8 ? 0x80 : 0);
		break;
	case 0x19:
	case 0x26:
	case 0x27:
		port = sim->source_port;
		break;
	case 0xb0:
	case 0xb1:
		for (; port < reg->ports - 1; port++)
			out = sim4422_pack(sim, reg, sim4422_values(sim, reg->opcode, port), out);
		break;
	case 0xe3:
		out++;
		port = sim->uart;
		break;
	case 0xe4:
		port = sim->uart;
		break;
	case 0xe5:
		port = sim->uart ? sim->uart - 1 : 0;
		break;
	}

	memcpy(fields, sim4422_values(sim, reg->opcode, port), sizeof(fields));
	if (reg->opcode == 0x00)
		fields[0] |= READ_ONCE(sim->knobs.running_status);
	if (reg->opcode == 0x01 && ktime_before(ktime_get(), sim->mode_shows))
		fields[0] = sim->old_mode;
	if (reg->opcode == 0x91)
		fields[0] = READ_ONCE(sim->knobs.led_celsius) ?: fields[0];
	if (reg->opcode == 0x04)
		fields[0] |= port << 15;

	if (reg->opcode == 0xe1)
		for (i = 0; i < min(fields[1], 63U); i++)
			out[i] = sim4422_memory_byte(fields[0] + i);
	else
		sim4422_pack(sim, reg, fields, out);
}

/* Fills @reply, of SIM4422_MAX_DATA bytes. Returns its length, or -1 if there is none. */
int sim4422_read(struct sim4422 *sim, u8 opcode, u8 *reply)
{
	const struct sim4422_register *reg = sim4422_find(opcode);
	int len = reg ? reg->out : 0;

	memset(reply, 0, SIM4422_MAX_DATA);
	if (sim->declared[opcode].bytes && !sim->programming) {
		len = sim->declared[opcode].bytes;
		sim4422_declared_read(&sim->declared[opcode], reply);
	} else if (opcode == VENDOR_OPCODE) {
		len = SIM4422_MAX_DATA;
		memcpy(reply, sim->vendor, len);
	} else if (sim->programming) {
		len = opcode == 0x00;
		reply[0] = len;
		/* Only the lack of a size tells it from firmware whose status is not 0. */
		if (!len && opcode != 0x81)
			sim4422_refuse(sim, "0x%02x was read from the boot loader", opcode);
	} else if (!len) {
		sim4422_refuse(sim, "0x%02x cannot be read", opcode);
	} else if (reg->widths) {
		sim4422_fill_reply(sim, reg, reply);
	} else {
		memcpy(reply, sim->blobs[reg - sim4422_registers], len);
	}

	sim4422_log(sim, 'r', opcode, reply, len);
	return len ?: -1;
}
