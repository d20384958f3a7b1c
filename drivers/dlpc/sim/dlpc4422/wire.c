// SPDX-License-Identifier: GPL-2.0-only
/* The simulated DLPC4422 on I2C, message by message, and the faults on that wire. */
#include "dlpc4422.h"

#define READ_REQUEST 0x15
/* The firmware loses what comes sooner than this after a write. */
#define GAP_NS NSEC_PER_MSEC

static void sim4422_add_noise(struct sim4422 *sim, u8 *bytes, unsigned int len)
{
	const u32 odds = READ_ONCE(sim->knobs.flip_one_in);

	for (; len--; bytes++) {
		if (sim_one_in(&sim->chip, odds)) {
			*bytes ^= BIT(prandom_u32_state(&sim->chip.random) % BITS_PER_BYTE);
			sim->excused = true;
		}
	}
}

/* Whether the latest write, or request, is as many microseconds ago as @knob says. */
static bool sim4422_has_passed(const struct sim4422 *sim, const u32 *knob)
{
	return ktime_us_delta(ktime_get(), sim->written) >= READ_ONCE(*knob);
}

/* Whether it answers to its address at the start of a transfer. */
bool sim4422_acknowledges(struct sim4422 *sim, bool read)
{
	if (read && sim_countdown(&sim->knobs.reset_at))
		sim4422_boot(sim, SIM4422_SOFT_RESET);
	if (read && !sim4422_has_passed(sim, &sim->knobs.reply_nak_us))
		return false;
	return !sim4422_is_busy(sim) && !sim_one_in(&sim->chip, READ_ONCE(sim->knobs.nak_one_in));
}

bool sim4422_too_soon(struct sim4422 *sim)
{
	if (ktime_get() - sim->written >= GAP_NS)
		return false;
	sim_breach(&sim->chip, "a transfer came within 1 ms of a write, and was lost");
	return true;
}

/* Past the end of a reply the chip lets go of the bus, which then reads as ones. */
void sim4422_transmit(struct sim4422 *sim, u8 *bytes, unsigned int size, bool restarted)
{
	const unsigned int prefix = READ_ONCE(sim->knobs.status_bytes) ? 2 : 0;
	const int opcode = sim->requested;
	int len;

	memset(bytes, 0xff, size);
	sim->requested = -1;
	if (opcode < 0) {
		sim4422_refuse(sim, "a read came without a request");
		return;
	}
	/* A host that does not know how long this chip takes can only try these two. */
	if (READ_ONCE(sim->knobs.reply_us) &&
	    (restarted || !sim4422_has_passed(sim, &sim->knobs.reply_us))) {
		if (opcode != 0x81 && opcode != 0x00)
			sim4422_refuse(sim, "0x%02x was read too soon after its request", opcode);
		return;
	}
	if (restarted && READ_ONCE(sim->knobs.needs_stop)) {
		/* A host has to try this once to learn the dialect. */
		if (opcode != 0x81)
			sim4422_refuse(sim, "0x%02x was read before its reply was ready", opcode);
		return;
	}
	if (!restarted && READ_ONCE(sim->knobs.needs_restart)) {
		/* Likewise, and it has to ask for the status before that. */
		if (opcode != 0x81 && opcode != 0x00)
			sim4422_refuse(sim, "0x%02x was read after a stop", opcode);
		return;
	}

	put_unaligned_be16(READ_ONCE(sim->knobs.status_word), sim->reply);
	len = sim4422_read(sim, opcode, sim->reply + prefix);
	memcpy(bytes, sim->reply, min_t(int, size, prefix + max(len, 0)));
	sim4422_add_noise(sim, bytes, size);
}

void sim4422_receive(struct sim4422 *sim, const u8 *bytes, unsigned int size)
{
	unsigned int len;

	sim->excused = false;
	sim->requested = -1;
	if (!size)
		return;

	len = min_t(unsigned int, size - 1, SIM4422_MAX_DATA);
	if (bytes[0] == READ_REQUEST && len) {
		sim->requested = bytes[1];
		return;
	}
	memcpy(sim->reply, bytes + 1, len);
	sim4422_add_noise(sim, sim->reply, len);
	sim4422_write(sim, bytes[0], sim->reply, len);
}

/* Takes the messages of one transfer, all for this chip. Returns 0, @nak or another errno. */
int sim4422_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count, int nak)
{
	const bool is_write = !(msgs[count - 1].flags & I2C_M_RD);
	struct sim4422_knobs *knobs = &sim->knobs;
	bool late_error;
	int i;

	if (!sim4422_acknowledges(sim, msgs[0].flags & I2C_M_RD))
		return nak;
	if (sim_countdown(&knobs->error_at) ||
	    sim_one_in(&sim->chip, READ_ONCE(knobs->error_one_in)))
		return sim4422_errno(&knobs->error_errno);

	if (sim4422_too_soon(sim))
		return 0;

	for (i = 0; i < count; i++) {
		if (msgs[i].flags & I2C_M_RD)
			sim4422_transmit(sim, msgs[i].buf, msgs[i].len, i);
		else
			sim4422_receive(sim, msgs[i].buf, msgs[i].len);
	}
	if (is_write) {
		sim->written = ktime_get();
		late_error = sim->requested < 0 && sim_countdown(&knobs->late_error_at);
	} else {
		late_error = sim_countdown(&knobs->read_error_at);
	}
	return late_error ? sim4422_errno(&knobs->error_errno) : 0;
}
