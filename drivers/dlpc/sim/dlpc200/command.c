// SPDX-License-Identifier: GPL-2.0-only
/* The simulated DLPC200 checks packets, joins them into commands and answers. */
#include "dlpc200.h"

enum {
	CMD1,
	CMD2,
	CMD3,
	CMD4,
	LEN_LSB
};

enum {
	ONLY = 0,
	FIRST = 1,
	MIDDLE = 2,
	LAST = 4
};

#define WRITE_REQUEST 0x02
#define READ_REQUEST 0x04
#define EXTENDED 0xaa

/* Failures of the board, which a host that keeps to the protocol can meet too */
#define BLAMELESS (SIM200_FAILED | SIM200_FLASH_FAILED | SIM200_EDID_FAILED)

/* With nothing in its flash that it can read, the chip starts in a 60 Hz video sequence. */
void sim200_power_on(struct sim200 *sim)
{
	unsigned int i;
	u8 start[4];

	memset(&sim->set, 0, sizeof(sim->set));
	memset(&sim->command, 0, sizeof(sim->command));
	sim->set.position = -1;
	sim_light_picture(&sim->chip.light, -1, 0);
	sim->set.order_depth = 1;
	sim->set.sequence = true;
	sim->set.led_driver = true;
	sim->set.source = SIM200_SOURCE_AUTO;
	sim->set.repeat = 1;
	for (i = 0; i < ARRAY_SIZE(sim->set.led); i++)
		sim->set.led[i] = sim->knobs.boot_leds >> i & 1;
	sim200_shine(sim);
	sim_store_read(&sim->flash, 0, start, sizeof(start));
	sim->set.flash_blank = !memchr_inv(start, 0xff, sizeof(start));

	sim_store_erase(&sim->slots, 0, sim->slots.size);
	sim_store_erase(&sim->registers, 0, sim->registers.size);
	sim200_set_register(sim, SIM200_REG_MODE, SIM200_MODE_VIDEO);
	sim200_set_register(sim, SIM200_REG_PATTERNS, 1);
	sim200_set_register(sim, SIM200_REG_DEPTH, 8);
	sim200_set_register(sim, SIM200_REG_RATE, 60 * 16);
	sim200_set_register(sim, SIM200_REG_EXPOSURE, 50 << 8);
	sim200_set_register(sim, SIM200_REG_COMPILER, 0x105);

	sim->phase = SIM200_IDLE;
	sim->miso = 0;
	sim->quiet_until = 0;
}

static u16 sim200_check(const struct sim200 *sim, bool intact)
{
	const struct sim200_command *command = &sim->command;
	const u8 *head = sim->packet;
	u16 status = intact ? 0 : SIM200_BAD_CHECKSUM;

	if (head[CMD1] != WRITE_REQUEST && (head[CMD1] != READ_REQUEST || head[CMD2] != EXTENDED))
		status |= SIM200_BAD_CMD1;
	if (get_unaligned_le16(&head[LEN_LSB]) > SIM200_MAX_DATA)
		status |= SIM200_BAD_LENGTH;

	if (head[CMD4] == ONLY || head[CMD4] == FIRST)
		return status | (command->open ? SIM200_ABRUPT : 0);
	if ((head[CMD4] != MIDDLE && head[CMD4] != LAST) || !command->open)
		return status | SIM200_BAD_CMD4;
	return status | (head[CMD2] != command->cmd2 ? SIM200_BAD_CMD2 : 0);
}

static void sim200_respond(struct sim200 *sim, bool read)
{
	const struct sim200_command *command = &sim->command;
	const unsigned int extra = command->status ? 0 : command->reply_len;
	const bool failed = command->status && command->cmd2 == EXTENDED;
	u8 *out = sim->response;
	unsigned int i;
	u8 sum = 0;

	out[CMD1] = read ? READ_REQUEST + 1 : WRITE_REQUEST + 1;
	out[CMD2] = command->reply_cmd2;
	out[CMD3] = 0;
	out[CMD4] = ONLY;
	put_unaligned_le16(2 + extra, &out[LEN_LSB]);
	put_unaligned_le16(command->status | (failed ? SIM200_FAILED : 0), &out[SIM200_HEADER]);
	memcpy(&out[SIM200_HEADER + 2], command->reply, extra);
	for (i = LEN_LSB; i < SIM200_HEADER + 2 + extra; i++)
		sum += out[i];
	out[i] = sum;
	sim->response_len = i + 1;
}

/**
 * sim200_take_packet() - Act on the packet that has just ended
 * @sim: the chip
 * @intact: its checksum was right
 *
 * A refused packet is dropped, and the command goes on. Nothing says that the
 * real chip does better, so data that follows lands too early.
 */
void sim200_take_packet(struct sim200 *sim, bool intact)
{
	struct sim200_command *command = &sim->command;
	const u8 *head = sim->packet;
	const struct sim200_packet packet = {
		.read = head[CMD1] == READ_REQUEST,
		.group = head[CMD2],
		.cmd3 = head[CMD3],
		.first = head[CMD4] == ONLY || head[CMD4] == FIRST,
		.last = head[CMD4] != FIRST && head[CMD4] != MIDDLE,
		.len = get_unaligned_le16(&head[LEN_LSB]),
		.data = &head[SIM200_HEADER],
	};
	u16 status = sim200_check(sim, intact);

	if (packet.first || !command->open) {
		command->cmd2 = packet.group;
		command->cmd3 = packet.cmd3;
		command->reply_cmd2 = packet.group;
		command->status = 0;
		command->packets = 0;
		command->done = 0;
		command->reply_len = 0;
	}

	if (!status) {
		if (command->status & ~BLAMELESS)
			sim_breach(&sim->chip, "data came after a refused packet");
		command->packets++;
		status = packet.group == EXTENDED ? sim200_extended(sim, &packet) :
						    sim200_low_level(sim, &packet);
		sim200_shine(sim);
	}
	if (status & ~BLAMELESS) {
		sim->refused++;
		if (!sim->excused)
			sim_breach(&sim->chip, "refused the packet %6ph with status 0x%04x", head,
				   status);
	}
	command->status |= status;
	command->open = !packet.last;

	sim->response_len = 0;
	if (packet.last && !(command->reboot && packet.group != EXTENDED))
		sim200_respond(sim, packet.read);
	if (packet.last && !command->status) {
		sim->commands++;
		WRITE_ONCE(sim->excused, sim->packet_hit);
	}
	sim->packet_hit = false;
}
