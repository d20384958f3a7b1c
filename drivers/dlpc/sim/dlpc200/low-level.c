// SPDX-License-Identifier: GPL-2.0-only
/* The low-level commands of the simulated DLPC200: section 7 of TI's guide. */
#include "dlpc200.h"

/* The guide gives no sector sizes. These are usual for NOR flash of each size. */
#define PARALLEL_SECTOR SZ_128K
#define SERIAL_SECTOR SZ_64K

static u16 write_registers(struct sim200 *sim, const struct sim200_packet *packet)
{
	unsigned int at;

	if (!packet->cmd3)
		return SIM200_BAD_CMD3;
	if (packet->len != 6 * packet->cmd3)
		return SIM200_BAD_LENGTH;

	sim200_advance(sim);
	for (at = 0; at < packet->len && !sim->command.reboot; at += 6) {
		const u16 address = get_unaligned_le16(&packet->data[at]);
		const u32 value = get_unaligned_le32(&packet->data[at + 2]);

		sim200_set_register(sim, address, value);
		sim->command.reboot = address == 0x0480 && value == 0x4a;
	}
	if (at < packet->len)
		sim_breach(&sim->chip, "register writes followed a reset, and were lost");
	return 0;
}

static u16 write_mailbox(struct sim200 *sim, const struct sim200_packet *packet)
{
	struct sim200_command *command = &sim->command;
	const unsigned int len = 4 * packet->cmd3;

	if (packet->len != len + packet->first || command->done + len > sim->mailbox.size)
		return SIM200_BAD_LENGTH;
	if (packet->first) {
		const u8 id = packet->data[0];

		if (id != 1 && id != 2 && id != 6 && id != 8)
			return SIM200_BAD_MAILBOX;
		sim->set.mailbox = id;
	}
	sim_store_write(&sim->mailbox, command->done, packet->data + packet->first, len);
	command->done += len;
	sim->set.mailbox_words = command->done / 4;
	return 0;
}

static void count_packets(struct sim200_command *command, u16 crc)
{
	command->reply_cmd2 = 0x06;
	put_unaligned_le16(crc, command->reply);
	put_unaligned_le32(command->packets, &command->reply[2]);
	command->reply_len = 6;
}

static u16 write_image(struct sim200 *sim, const struct sim200_packet *packet)
{
	struct sim200_command *command = &sim->command;
	const unsigned int skip = packet->first ? 2 : 0;
	const unsigned int len = packet->len - skip;

	if (packet->cmd3)
		return SIM200_BAD_CMD3;
	if (packet->len <= skip || len % 4 || command->done + len > SIM200_PLANE)
		return SIM200_BAD_LENGTH;
	if (packet->first) {
		if (get_unaligned_le16(packet->data) >= SIM200_SLOTS)
			return SIM200_BAD_OFFSET;
		command->slot = get_unaligned_le16(packet->data);
	}

	sim_store_write(&sim->slots, command->slot * SIM200_PLANE + command->done,
			packet->data + skip, len);
	command->done += len;
	if (!packet->last)
		return 0;
	if (command->done != SIM200_PLANE)
		return SIM200_BAD_LENGTH;
	sim->planes++;
	if (!sim->knobs.short_responses)
		count_packets(command, 0);
	return 0;
}

/* The real chip's CRC is not published. This one only has to depend on the data. */
static u16 add_to_crc(u16 crc, const u8 *page)
{
	unsigned int i;
	u64 mix = crc;

	for (i = 0; i < SIM200_PAGE; i += 8)
		mix = rol64(mix, 1) ^ get_unaligned_le64(page + i);
	return mix ^ mix >> 16 ^ mix >> 32 ^ mix >> 48;
}

static u16 write_flash(struct sim200 *sim, const struct sim200_packet *packet)
{
	struct sim200_command *command = &sim->command;
	struct sim_store *flash = packet->cmd3 ? &sim->serial_flash : &sim->flash;
	const u8 *page = packet->data + (packet->first ? 4 : 0);
	u32 address;

	if (packet->cmd3 > 1 || packet->cmd3 != command->cmd3)
		return SIM200_BAD_CMD3;
	if (page + SIM200_PAGE != packet->data + packet->len)
		return SIM200_BAD_LENGTH;
	if (packet->first) {
		command->base = get_unaligned_le32(packet->data);
		command->crc = 0;
	}

	address = command->base + command->done;
	if (address % SIM200_PAGE || address >= flash->size ||
	    (packet->cmd3 && address < SIM200_FIRMWARE_START))
		return SIM200_BAD_OFFSET;
	command->done += SIM200_PAGE;
	command->busy_us = sim->knobs.page_us;
	if (sim_countdown(&sim->knobs.flash_error_at) || sim->knobs.flash_broken)
		return SIM200_FLASH_FAILED;

	sim_store_write(flash, address, page, SIM200_PAGE);
	if (packet->cmd3)
		__clear_bit((address - SIM200_FIRMWARE_START) / SIM200_PAGE, sim->firmware_missing);
	command->crc = add_to_crc(command->crc, page);
	count_packets(command, command->crc);
	return 0;
}

static u16 erase_flash(struct sim200 *sim, const struct sim200_packet *packet)
{
	const bool serial = packet->cmd3 == 0x11;
	struct sim_store *flash = serial ? &sim->serial_flash : &sim->flash;
	const u32 sector = serial ? SERIAL_SECTOR : PARALLEL_SECTOR;
	u32 begin = get_unaligned_le32(packet->data), end = get_unaligned_le32(packet->data + 4);

	if (!serial && packet->cmd3 != 0x10)
		return SIM200_BAD_CMD3;
	if (packet->len != 8)
		return SIM200_BAD_LENGTH;
	if (begin > end || end >= flash->size)
		return SIM200_BAD_OFFSET;
	if (serial && (begin != SIM200_FIRMWARE_START || end != flash->size - 1))
		sim_breach(&sim->chip, "erased 0x%x to 0x%x of the serial flash", begin, end);

	begin = round_down(begin, sector);
	end = round_up(end + 1, sector);
	sim_store_erase(flash, begin, end - begin);
	if (serial)
		bitmap_fill(sim->firmware_missing, SIM200_FIRMWARE_PAGES);
	sim->command.busy_us = (u64)sim->knobs.erase_us * ((end - begin) / sector);
	return 0;
}

static u16 write_edid(struct sim200 *sim, const struct sim200_packet *packet)
{
	const u8 offset = packet->data[1], count = packet->data[2];

	if (packet->cmd3)
		return SIM200_BAD_CMD3;
	if (packet->len < 4 || packet->len != 3 + count)
		return SIM200_BAD_LENGTH;
	if (packet->data[0] != 0x39 || offset + count > sim->edid.size)
		return SIM200_BAD_OFFSET;
	if (sim->knobs.edid_error)
		return SIM200_EDID_FAILED;
	sim_store_write(&sim->edid, offset, &packet->data[3], count);
	return 0;
}

u16 sim200_low_level(struct sim200 *sim, const struct sim200_packet *packet)
{
	const bool single = packet->first && packet->last;

	switch (packet->group) {
	case 0x00:
		return single ? write_registers(sim, packet) : SIM200_BAD_CMD4;
	case 0x03:
		return write_mailbox(sim, packet);
	case 0x04:
		return write_image(sim, packet);
	case 0x06:
		return write_flash(sim, packet);
	case 0x07:
		return single ? erase_flash(sim, packet) : SIM200_BAD_CMD4;
	case 0x08:
		return single ? write_edid(sim, packet) : SIM200_BAD_CMD4;
	default:
		return SIM200_BAD_CMD2;
	}
}
