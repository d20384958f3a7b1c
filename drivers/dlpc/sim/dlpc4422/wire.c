// SPDX-License-Identifier: GPL-2.0-only
/* The pins of the simulated DLPC4422: I2C, ready and reset, and the faults on them. */
#include "dlpc4422.h"

#define READ_REQUEST 0x15
/* The firmware loses what comes sooner than this after a write. */
#define GAP_NS NSEC_PER_MSEC

static bool sim4422_is_busy(const struct sim4422 *sim)
{
	return READ_ONCE(sim->in_reset) || READ_ONCE(sim->knobs.absent) ||
	       ktime_before(ktime_get(), atomic64_read(&sim->busy_until));
}

static bool sim4422_ready_level(struct sim_line *line)
{
	const struct sim4422 *sim = container_of(line, struct sim4422, ready);
	const u32 stuck = READ_ONCE(sim->knobs.ready_stuck);

	return stuck ? stuck == SIM4422_STUCK_HIGH : !sim4422_is_busy(sim);
}

static enum hrtimer_restart sim4422_ready_rose(struct hrtimer *timer)
{
	struct sim4422 *sim = container_of(timer, struct sim4422, ready_timer);

	if (!READ_ONCE(sim->knobs.no_interrupt) && !READ_ONCE(sim->knobs.ready_stuck))
		sim_line_edge(&sim->ready, true);
	return HRTIMER_NORESTART;
}

void sim4422_busy(struct sim4422 *sim, u64 us)
{
	const ktime_t until = ktime_add_us(ktime_get(), us);

	if (!us || ktime_before(until, atomic64_read(&sim->busy_until)))
		return;
	atomic64_set(&sim->busy_until, until);
	hrtimer_start(&sim->ready_timer, until, HRTIMER_MODE_ABS);
}

void sim4422_boot(struct sim4422 *sim, enum sim4422_boot how)
{
	const u32 ms = READ_ONCE(sim->knobs.boot_ms);

	sim->resets++;
	sim->programming = how == SIM4422_TO_BOOT_LOADER;
	sim->excused = sim->requested >= 0;
	sim->requested = -1;
	sim->usb.received = 0;
	sim->usb.head = sim->usb.tail;
	sim4422_load_defaults(sim, how == SIM4422_POWER_UP);

	sim->booted = ktime_add_ms(ktime_get(), ms);
	atomic64_set(&sim->busy_until, 0);
	sim4422_busy(sim, (u64)ms * USEC_PER_MSEC);
}

static void sim4422_reset_driven(struct sim_line *line, bool level)
{
	struct sim4422 *sim = container_of(line, struct sim4422, reset);

	mutex_lock(&sim->chip.lock);
	if (level && sim->in_reset)
		sim4422_boot(sim, SIM4422_POWER_UP);
	WRITE_ONCE(sim->in_reset, !level);
	mutex_unlock(&sim->chip.lock);
}

void sim4422_wire_init(struct sim4422 *sim)
{
	sim->requested = -1;
	sim->ready.get = sim4422_ready_level;
	sim->reset.set = sim4422_reset_driven;
	sim->reset.level = true;
	hrtimer_setup(&sim->ready_timer, sim4422_ready_rose, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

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

/* Past the end of a reply the chip lets go of the bus, which then reads as ones. */
static void sim4422_transmit(struct sim4422 *sim, struct i2c_msg *msg, bool restarted)
{
	const unsigned int prefix = READ_ONCE(sim->knobs.status_bytes) ? 2 : 0;
	const int opcode = sim->requested;
	int len;

	memset(msg->buf, 0xff, msg->len);
	sim->requested = -1;
	if (opcode < 0) {
		sim4422_refuse(sim, "a read came without a request");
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
	memcpy(msg->buf, sim->reply, min_t(int, msg->len, prefix + max(len, 0)));
	sim4422_add_noise(sim, msg->buf, msg->len);
}

static void sim4422_receive(struct sim4422 *sim, const struct i2c_msg *msg)
{
	unsigned int len;

	sim->excused = false;
	sim->requested = -1;
	if (!msg->len)
		return;

	len = min_t(unsigned int, msg->len - 1, SIM4422_MAX_DATA);
	if (msg->buf[0] == READ_REQUEST && len) {
		sim->requested = msg->buf[1];
		return;
	}
	memcpy(sim->reply, msg->buf + 1, len);
	sim4422_add_noise(sim, sim->reply, len);
	sim4422_write(sim, msg->buf[0], sim->reply, len);
}

static int sim4422_errno(const u32 *knob)
{
	return -clamp_t(u32, READ_ONCE(*knob), 1, MAX_ERRNO);
}

/* Takes the messages of one transfer, which are all for this chip. Returns 0 or an errno. */
int sim4422_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count)
{
	const bool is_write = !(msgs[count - 1].flags & I2C_M_RD);
	struct sim4422_knobs *knobs = &sim->knobs;
	bool late_error;
	int i;

	if (sim4422_is_busy(sim) || sim_one_in(&sim->chip, READ_ONCE(knobs->nak_one_in)))
		return sim4422_errno(&knobs->nak_errno);
	if (sim_countdown(&knobs->error_at) ||
	    sim_one_in(&sim->chip, READ_ONCE(knobs->error_one_in)))
		return sim4422_errno(&knobs->error_errno);

	if (ktime_get() - sim->written < GAP_NS) {
		sim_breach(&sim->chip, "a transfer came within 1 ms of a write, and was lost");
		return 0;
	}

	for (i = 0; i < count; i++) {
		if (msgs[i].flags & I2C_M_RD)
			sim4422_transmit(sim, &msgs[i], i);
		else
			sim4422_receive(sim, &msgs[i]);
	}
	if (is_write) {
		sim->written = ktime_get();
		late_error = sim->requested < 0 && sim_countdown(&knobs->late_error_at);
	} else {
		late_error = sim_countdown(&knobs->read_error_at);
	}
	return late_error ? sim4422_errno(&knobs->error_errno) : 0;
}
