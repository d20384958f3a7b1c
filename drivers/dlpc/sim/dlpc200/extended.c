// SPDX-License-Identifier: GPL-2.0-only
/* The extended commands of the simulated DLPC200: section 6 of TI's guide. */
#include "dlpc200.h"

enum sim200_reason {
	NO_ERROR,
	UNKNOWN_ID,
	WRONG_DIRECTION,
	BAD_PARAMETER,
	NOT_VIDEO_MODE,
	NO_FLASH,
	BAD_SOLUTION_OFFSET,
	FLASH_BLANK,
};

/* Lengths of the parameters, which follow the 16-bit id */
#define NONE (-1)
#define ANY (-2)

#define MAX_PWM 2047

static int write_length(u16 id)
{
	switch (id) {
	case 0x01 ... 0x06:
	case 0x33 ... 0x34:
		return 0;
	case 0x07 ... 0x09:
	case 0x0b:
	case 0x0e ... 0x0f:
	case 0x32:
		return 1;
	case 0x0c:
	case 0x11:
	case 0x35:
		return 2;
	case 0x0a:
	case 0x36:
		return 3;
	case 0x10:
		return 4;
	case 0x31:
		return 5;
	case 0x12:
		return 10;
	case 0x0d:
	case 0x30:
		return ANY;
	default:
		return NONE;
	}
}

static int read_length(u16 id)
{
	if (id == 0x0a || id == 0x2b || id == 0x2d || id == 0x2f || id == 0x36)
		return 1;
	return id == 0 || (id >= 0x13 && id <= 0x2e) || id == 0x32 || id == 0x35 ? 0 : NONE;
}

static bool id_known(const struct sim200 *sim, u16 id)
{
	if (id >= 0x34)
		return id < SIM200_IDS && sim->knobs.firmware_version >= 0x020106;
	return id != 0x33 || sim->knobs.firmware_version >= 0x020105;
}

static enum sim200_reason answer(struct sim200 *sim, u32 value, unsigned int len)
{
	put_unaligned_le32(value, sim->command.reply);
	sim->command.reply_len = len;
	return NO_ERROR;
}

static enum sim200_reason do_read(struct sim200 *sim, u16 id, u8 which)
{
	const struct sim200_knobs *knobs = &sim->knobs;
	struct sim200_settings *set = &sim->set;

	if (which > 3)
		return BAD_PARAMETER;

	switch (id) {
	case 0x00:
		answer(sim, set->reason, 2);
		set->reason = 0;
		return NO_ERROR;
	case 0x0a:
		return answer(sim, swab16(set->intensity[which]), 2);
	case 0x13:
		return answer(sim, set->parked || knobs->park_switch, 1);
	case 0x14:
		return answer(sim, !!knobs->park_switch, 1);
	case 0x15:
		return answer(sim, set->parked, 1);
	case 0x16:
	case 0x32:
		return answer(sim, set->sequence, 1);
	case 0x1f:
		return answer(sim, sim200_register(sim, SIM200_REG_MODE), 1);
	case 0x20:
		return answer(sim, sim200_register(sim, SIM200_REG_PATTERNS),
			      knobs->short_responses ? 1 : 2);
	case 0x21:
		return answer(sim, sim200_register(sim, SIM200_REG_DEPTH), 1);
	case 0x22:
		return answer(sim, sim200_register(sim, SIM200_REG_RATE) & 0xfffff, 3);
	case 0x23:
		return answer(sim, min(sim200_exposure_us(sim), 0xffffU), 2);
	case 0x24:
		return answer(sim, swab16(sim200_register(sim, SIM200_REG_COMPILER)), 3);
	case 0x25:
		return answer(sim, swab32(knobs->firmware_version) >> 8, 3);
	case 0x26: /* 1.2.260 */
		return answer(sim, 1 | 2 << 8 | 260 << 16, 4);
	case 0x27:
		return answer(sim, !knobs->flag[id], 1);
	case 0x29:
		return answer(sim, knobs->flag[id] ?: set->flash_blank ? 2 : 0, 1);
	case 0x2a:
		return answer(sim, sim200_leds_lit(sim) == 0xf, 1);
	case 0x2b:
		return answer(sim, sim200_leds_lit(sim) >> which & 1, 1);
	case 0x2c:
		return answer(sim, !!knobs->over_temperature, 1);
	case 0x2d:
		return answer(sim, knobs->over_temperature >> which & 1, 1);
	case 0x2e:
		return answer(sim, !!knobs->strobe_timeout, 1);
	case 0x2f:
		return answer(sim, knobs->strobe_timeout >> which & 1, 1);
	case 0x35:
		return answer(sim, set->pwm_period, 2);
	case 0x36:
		return answer(sim, set->pwm_duty[which], 2);
	default:
		return answer(sim, !!knobs->flag[id], 1);
	}
}

static enum sim200_reason write_order(struct sim200 *sim, const struct sim200_packet *packet)
{
	struct sim200_command *command = &sim->command;
	const u8 depth = packet->data[2];
	const u16 count = get_unaligned_le16(&packet->data[3]);
	unsigned int at;

	if ((depth != 1 && depth != 8) || count * depth > SIM200_SLOTS)
		return BAD_PARAMETER;
	if (!packet->first && (depth != command->order_depth || count != command->order_count))
		return BAD_PARAMETER;
	command->order_depth = depth;
	command->order_count = count;

	for (at = 5; at < packet->len; at += 2) {
		const u16 image = get_unaligned_le16(&packet->data[at]);

		if (command->done == count || image >= SIM200_SLOTS / depth)
			return BAD_PARAMETER;
		command->order[command->done++] = image;
	}
	if (!packet->last || command->status)
		return NO_ERROR;
	if (command->done != count)
		return BAD_PARAMETER;

	memcpy(sim->set.order, command->order, sizeof(command->order));
	sim->set.order_count = count;
	sim->set.order_depth = depth;
	sim->set.position = sim->set.display >= SIM200_MANUAL ? 0 : -1;
	sim_light_picture(&sim->chip.light, sim->set.position, 0);
	if (!packet->first && !sim->knobs.short_responses) {
		command->reply_cmd2 = 0x06;
		put_unaligned_le16(0, command->reply);
		put_unaligned_le32(command->packets, &command->reply[2]);
		command->reply_len = 6;
	}
	return NO_ERROR;
}

static enum sim200_reason copy_from_flash(struct sim200 *sim, const u8 *item, unsigned int len)
{
	u8 part[SIM200_PAGE];
	u32 at, n;

	for (; len; item += 10, len -= 10) {
		const u16 slot = get_unaligned_le16(item);
		const u32 offset = get_unaligned_le32(item + 2);
		const u32 size = get_unaligned_le32(item + 6);

		if (slot >= SIM200_SLOTS || size > SIM200_PLANE || offset > sim->flash.size - size)
			return BAD_PARAMETER;
		for (at = 0; at < size; at += n) {
			n = min_t(u32, size - at, sizeof(part));
			sim_store_read(&sim->flash, offset + at, part, n);
			sim_store_write(&sim->slots, slot * SIM200_PLANE + at, part, n);
		}
	}
	return NO_ERROR;
}

static bool flash_blank_at(const struct sim200 *sim, u32 offset)
{
	u8 word[4];

	sim_store_read(&sim->flash, offset, word, sizeof(word));
	return !memchr_inv(word, 0xff, sizeof(word));
}

/* The format of a solution is not published, so any data counts as one. */
static enum sim200_reason load_solution(struct sim200 *sim, u32 offset, u8 reset)
{
	if (reset > 1)
		return BAD_PARAMETER;
	if (flash_blank_at(sim, 0))
		return FLASH_BLANK;
	if (offset > sim->flash.size - 4 || flash_blank_at(sim, offset))
		return BAD_SOLUTION_OFFSET;
	sim->solution = offset;
	sim->command.reboot = reset;
	return NO_ERROR;
}

static void show(struct sim200 *sim, enum sim200_display display, int position)
{
	sim->set.display = display;
	sim->set.position = position;
	sim->set.started = ktime_get();
	sim_light_picture(&sim->chip.light, position,
			  ktime_add_us(sim->set.started,
				       (u64)sim->knobs.late_frames * sim200_frame_us(sim)));
}

static void do_action(struct sim200 *sim, u16 id)
{
	struct sim200_settings *set = &sim->set;
	/* A trigger shows the first entry; the chip's own clock does so at once. */
	const int start = set->source == SIM200_SOURCE_AUTO ? 0 : -1;

	switch (id) {
	case 0x01:
		sim->steps++;
		show(sim, SIM200_MANUAL, (set->position + 1) % (set->order_count ?: 1));
		break;
	case 0x02:
		show(sim, SIM200_MANUAL, 0);
		break;
	case 0x03:
		show(sim, SIM200_PLAYING, start);
		break;
	case 0x04:
		show(sim, SIM200_STOPPED, -1);
		break;
	case 0x05:
		set->parked = true;
		memset(set->led, 0, sizeof(set->led));
		break;
	case 0x06:
		set->parked = false;
		break;
	case 0x33:
		show(sim, SIM200_ONCE, start);
		sim->quiet_until = ktime_add_us(set->started,
						2ULL * set->order_count * sim200_frame_us(sim));
		break;
	case 0x34:
		sim->vsyncs++;
		if (set->source == SIM200_SOURCE_SOFTWARE)
			sim200_next_frame(sim, 1);
		break;
	}
}

static enum sim200_reason set_byte(u8 *setting, u8 value, u8 max)
{
	if (value > max)
		return BAD_PARAMETER;
	*setting = value;
	return NO_ERROR;
}

static enum sim200_reason set_generator(struct sim200 *sim, const u8 *arg)
{
	const u16 repeat = get_unaligned_le16(arg + 2);

	if (arg[0] > 9 || arg[1] > 7 || !is_power_of_2(repeat) || repeat > 512)
		return BAD_PARAMETER;
	if (sim200_register(sim, SIM200_REG_MODE) != SIM200_MODE_VIDEO)
		return NOT_VIDEO_MODE;
	sim->set.pattern = arg[0];
	sim->set.color = arg[1];
	sim->set.repeat = repeat;
	return NO_ERROR;
}

static enum sim200_reason set_sync(struct sim200_settings *set, u16 id, const u8 *arg)
{
	if (arg[0] < 1 || arg[0] > 3 || arg[1] > 1)
		return BAD_PARAMETER;
	if (id == 0x11) {
		set->sync[arg[0] - 1].on = arg[1];
	} else {
		set->sync[arg[0] - 1].polarity = arg[1];
		set->sync[arg[0] - 1].delay = get_unaligned_le32(arg + 2);
		set->sync[arg[0] - 1].width = get_unaligned_le32(arg + 6);
	}
	return NO_ERROR;
}

static enum sim200_reason do_write(struct sim200 *sim, u16 id, const struct sim200_packet *packet)
{
	struct sim200_settings *set = &sim->set;
	const u8 *arg = packet->data + 2;
	unsigned int i;

	switch (id) {
	case 0x07:
		return set_byte(&set->degamma, arg[0], 1);
	case 0x08:
		return set_byte(&set->flip_horizontal, arg[0], 1);
	case 0x09:
		return set_byte(&set->flip_vertical, arg[0], 1);
	case 0x0a:
		if (arg[0] > 3 || get_unaligned_be16(arg + 1) > 0x6400)
			return BAD_PARAMETER;
		set->intensity[arg[0]] = get_unaligned_be16(arg + 1);
		return NO_ERROR;
	case 0x0b:
		if (arg[0] == 1) {
			sim->knobs.over_temperature = 0;
			sim->knobs.strobe_timeout = 0;
		}
		return set_byte(&set->led_driver, arg[0], 1);
	case 0x0c:
		if (arg[0] > 3)
			return BAD_PARAMETER;
		if (!arg[1] && sim->knobs.stuck_leds & BIT(arg[0]))
			return NO_ERROR;
		return set_byte(&set->led[arg[0]], arg[1], 1);
	case 0x0d:
		return write_order(sim, packet);
	case 0x0e:
		set->started = ktime_get();
		return set_byte(&set->source, arg[0], SIM200_SOURCE_SOFTWARE);
	case 0x0f:
		return set_byte(&set->edge, arg[0], 1);
	case 0x10:
		return set_generator(sim, arg);
	case 0x11 ... 0x12:
		return set_sync(set, id, arg);
	case 0x30:
		return copy_from_flash(sim, arg, packet->len - 2);
	case 0x31:
		return load_solution(sim, get_unaligned_le32(arg), arg[4]);
	case 0x32:
		return set_byte(&set->sequence, arg[0], 1);
	case 0x35:
		if (get_unaligned_le16(arg) > MAX_PWM)
			return BAD_PARAMETER;
		set->pwm_period = get_unaligned_le16(arg);
		return NO_ERROR;
	case 0x36:
		if (arg[0] > 4 || get_unaligned_le16(arg + 1) > MAX_PWM)
			return BAD_PARAMETER;
		for (i = 0; i < 4; i++)
			if (arg[0] == i || arg[0] == 4)
				set->pwm_duty[i] = get_unaligned_le16(arg + 1);
		return NO_ERROR;
	default:
		do_action(sim, id);
		return NO_ERROR;
	}
}

static bool length_fits(u16 id, int wanted, unsigned int len)
{
	if (wanted != ANY)
		return len == wanted;
	return id == 0x0d ? len >= 3 && len % 2 : len && len % 10 == 0;
}

u16 sim200_extended(struct sim200 *sim, const struct sim200_packet *packet)
{
	const u16 id = get_unaligned_le16(packet->data);
	const int wanted = packet->read ? read_length(id) : write_length(id);
	enum sim200_reason reason;

	/* The guide has no status for this, so the command runs. */
	if (packet->cmd3 && !sim->excused)
		sim_breach(&sim->chip, "command 0x%04x came with CMD3 0x%02x", id, packet->cmd3);
	if (packet->len < 2)
		return SIM200_BAD_LENGTH;
	if (id != 0x0d && !(packet->first && packet->last))
		return SIM200_BAD_CMD4;

	if (id_known(sim, id) && wanted != NONE && !length_fits(id, wanted, packet->len - 2))
		return SIM200_BAD_LENGTH | SIM200_FAILED;
	if (id && sim->knobs.fail_reason) {
		sim->set.reason = xchg(&sim->knobs.fail_reason, 0);
		return SIM200_FAILED;
	}

	sim200_advance(sim);
	if (!id_known(sim, id))
		reason = UNKNOWN_ID;
	else if (wanted == NONE)
		reason = WRONG_DIRECTION;
	else if (packet->read)
		reason = do_read(sim, id, wanted ? packet->data[2] : 0);
	else
		reason = do_write(sim, id, packet);
	if (!reason)
		return 0;

	if (reason <= BAD_PARAMETER && !sim->excused)
		sim_breach(&sim->chip, "command 0x%04x failed with reason %u", id, reason);
	sim->set.reason = reason;
	return SIM200_FAILED;
}
