// SPDX-License-Identifier: GPL-2.0-only
/* The pins of the simulated DLPC200: echo, ACK, reset, and the faults on them. */
#include "dlpc200.h"

#define from_line(line, member) container_of(line, struct sim200, member)

static void sim200_fault_struck(struct sim200 *sim)
{
	WRITE_ONCE(sim->excused, true);
	sim->packet_hit = true;
}

/* The level comes from the clock, so a late timer cannot make the chip look slow. */
static bool sim200_ack_level(struct sim_line *line)
{
	struct sim200 *sim = from_line(line, ack);
	const u32 stuck = READ_ONCE(sim->knobs.ack_stuck);
	const ktime_t until = atomic64_read(&sim->busy_until);
	bool high = false;
	ktime_t now;

	if (stuck) {
		WRITE_ONCE(sim->excused, true);
		high = stuck == SIM200_STUCK_HIGH;
	} else if (until) {
		now = ktime_get();
		high = now >= atomic64_read(&sim->busy_from) && now < until;
	}
	WRITE_ONCE(sim->ack_checked, !high);
	return high;
}

static enum hrtimer_restart sim200_ack_fell(struct hrtimer *timer)
{
	struct sim200 *sim = container_of(timer, struct sim200, ack_timer);

	if (!READ_ONCE(sim->knobs.no_interrupt) && !READ_ONCE(sim->knobs.ack_stuck))
		sim_line_edge(&sim->ack, false);
	return HRTIMER_NORESTART;
}

static void sim200_busy(struct sim200 *sim, ktime_t from, u64 us)
{
	if (!us)
		return;
	atomic64_set(&sim->busy_from, ktime_add_us(from, sim->knobs.ack_late_us));
	atomic64_set(&sim->busy_until, ktime_add_us(from, us));
	hrtimer_start(&sim->ack_timer, ktime_add_us(from, us), HRTIMER_MODE_ABS);
}

void sim200_boot(struct sim200 *sim, ktime_t now)
{
	sim->resets++;
	sim->dead = !bitmap_empty(sim->firmware_missing, SIM200_FIRMWARE_PAGES);
	if (sim->dead)
		sim_breach(&sim->chip, "reset with incomplete firmware: the board is ruined");

	sim200_power_on(sim);
	sim->booted = ktime_add_ms(now, sim->knobs.boot_ms);
	sim200_busy(sim, now, (u64)sim->knobs.boot_ms * USEC_PER_MSEC);
}

/* The reset pin is active low. */
static void sim200_reset_driven(struct sim_line *line, bool level)
{
	struct sim200 *sim = from_line(line, reset);

	mutex_lock(&sim->chip.lock);
	if (level && sim->in_reset)
		sim200_boot(sim, ktime_get());
	sim->in_reset = !level;
	sim200_shine(sim);
	mutex_unlock(&sim->chip.lock);
}

static void sim200_log(struct sim200 *sim, bool response, const u8 *bytes, u32 len)
{
	struct sim200_log_line *line = &sim->log[sim->logged++ % SIM200_LOG_LINES];

	line->response = response;
	line->len = min_t(u32, len, sizeof(line->bytes));
	memcpy(line->bytes, bytes, line->len);
}

static void sim200_work(struct sim200 *sim, ktime_t now)
{
	sim200_busy(sim, now, sim->knobs.packet_us + sim->command.busy_us);
	sim->command.busy_us = 0;
}

/* Returns how long the byte keeps the chip busy, beyond what a packet does. */
static u32 sim200_receive(struct sim200 *sim, u8 byte, ktime_t now)
{
	const u32 at = sim->received++;

	if (at < SIM200_MAX_PACKET)
		sim->packet[at] = byte;
	if (at < SIM200_HEADER || at < SIM200_HEADER + get_unaligned_le16(&sim->packet[4])) {
		sim->sum = at < 4 ? 0 : sim->sum + byte;
		return sim->knobs.byte_us;
	}

	sim200_log(sim, false, sim->packet, sim->received);
	sim200_take_packet(sim, byte == sim->sum);
	if (sim->response_len)
		sim200_log(sim, true, sim->response, sim->response_len);
	sim->phase = SIM200_DUMMY;
	if (!sim->knobs.busy_before_dummy)
		return sim->knobs.byte_us;
	sim200_work(sim, now);
	return 0;
}

/* Takes one byte that ends at @now, and chooses the next one to send. */
static void sim200_shift(struct sim200 *sim, u8 byte, ktime_t now)
{
	u32 busy_us = sim->knobs.byte_us;

	sim->miso = byte;
	switch (sim->phase) {
	case SIM200_IDLE:
		if (!byte)
			break;
		if (now < sim->quiet_until)
			sim_breach(&sim->chip,
				   "a command came %lld us too soon after a single pass",
				   ktime_us_delta(sim->quiet_until, now));
		sim->phase = SIM200_RECEIVING;
		sim->received = 0;
		fallthrough;
	case SIM200_RECEIVING:
		busy_us = sim200_receive(sim, byte, now);
		break;
	case SIM200_DUMMY:
		if (byte && !sim->excused)
			sim_breach(&sim->chip, "a packet ended in 0x%02x, not a dummy byte", byte);
		sim->phase = sim->response_len ? SIM200_RESPONDING : SIM200_IDLE;
		sim->response_sent = -(int)min(sim->knobs.response_zeros, 255U);
		if (sim->command.reboot && !sim->response_len) {
			sim200_boot(sim, now);
			return;
		}
		if (!sim->knobs.busy_before_dummy) {
			sim200_work(sim, now);
			return;
		}
		break;
	case SIM200_RESPONDING:
		if (byte && !sim->excused)
			sim_breach(&sim->chip, "0x%02x came before the response was read", byte);
		if (sim->response_sent < (int)sim->response_len) {
			sim->miso = sim->response_sent < 0 ? 0 : sim->response[sim->response_sent];
			sim->response_sent++;
			break;
		}
		sim->phase = SIM200_IDLE;
		if (sim->command.reboot) {
			sim200_boot(sim, now);
			return;
		}
		break;
	}
	sim200_busy(sim, now, busy_us);
}

static u8 sim200_noise(struct sim200 *sim, u8 byte, u32 *flip_at, u32 one_in)
{
	u8 mask = 0;

	if (sim_countdown(flip_at))
		mask = sim->knobs.flip_mask;
	else if (one_in && sim_one_in(&sim->chip, one_in))
		mask = BIT(prandom_u32_state(&sim->chip.random) % BITS_PER_BYTE);
	if (mask)
		sim200_fault_struck(sim);
	return byte ^ mask;
}

/* Whether a byte that starts at @now finds the chip listening */
static bool sim200_listens(struct sim200 *sim, ktime_t now, bool first)
{
	const ktime_t until = atomic64_read(&sim->busy_until);

	if (sim->knobs.needs_cs_per_byte && sim->bytes_selected++) {
		sim_breach(&sim->chip, "chip select did not rise between two bytes");
	} else if (until && now < until) {
		/* For the first byte the host did look, and ACK misled it. */
		if (!first && now >= sim->booted && !sim->packet_hit)
			sim_breach(&sim->chip, "a byte came while the chip was busy, and was lost");
	} else if (!sim->dead && !sim->in_reset) {
		if (until)
			atomic64_set(&sim->busy_until, 0);
		return true;
	}
	sim200_fault_struck(sim);
	return false;
}

static u8 sim200_exchange(struct sim200 *sim, u8 mosi, ktime_t now, u32 byte_ns, bool first)
{
	struct sim200_knobs *knobs = &sim->knobs;
	u8 miso;

	if (knobs->miso_stuck) {
		sim200_fault_struck(sim);
		return knobs->miso_stuck == SIM200_STUCK_HIGH ? 0xff : 0;
	}
	if (sim_countdown(&knobs->reset_at)) {
		sim200_fault_struck(sim);
		sim200_boot(sim, now);
	}
	if (sim_countdown(&knobs->ack_stuck_at))
		WRITE_ONCE(knobs->ack_stuck, SIM200_STUCK_HIGH);

	miso = sim200_noise(sim, sim->miso, &knobs->miso_flip_at, knobs->miso_one_in);
	if (sim->mosi_mask && sim->mosi_mask == (miso ^ sim->miso))
		sim->hidden_flips++;
	sim->mosi_mask = mosi ^ sim200_noise(sim, mosi, &knobs->mosi_flip_at, knobs->mosi_one_in);
	if (sim200_listens(sim, now, first))
		sim200_shift(sim, mosi ^ sim->mosi_mask, now + byte_ns);
	return miso;
}

/*
 * Takes a run of data bytes at once if nothing can happen to any of them, and
 * returns their number. Byte by byte, a firmware image takes minutes under KASAN.
 */
static u32 sim200_stream(struct sim200 *sim, const u8 *tx, u8 *rx, u32 len)
{
	struct sim200_knobs *knobs = &sim->knobs;
	u32 *const countdowns[] = { &knobs->mosi_flip_at, &knobs->miso_flip_at, &knobs->reset_at,
				    &knobs->ack_stuck_at };
	const u32 end = SIM200_HEADER + get_unaligned_le16(&sim->packet[4]);
	u8 sum = sim->sum;
	unsigned int i;

	if (sim->phase != SIM200_RECEIVING || sim->received < SIM200_HEADER ||
	    end >= SIM200_MAX_PACKET || atomic64_read(&sim->busy_until) || sim->in_reset ||
	    knobs->byte_us || knobs->needs_cs_per_byte || knobs->miso_stuck || knobs->mosi_one_in ||
	    knobs->miso_one_in)
		return 0;

	len = min(len, end - sim->received);
	for (i = 0; i < ARRAY_SIZE(countdowns); i++)
		len = min(len, *countdowns[i] - 1);
	if (!len)
		return 0;
	for (i = 0; i < ARRAY_SIZE(countdowns); i++)
		if (*countdowns[i])
			*countdowns[i] -= len;

	memcpy(&sim->packet[sim->received], tx, len);
	for (i = 0; i + 8 <= len; i += 8) {
		const u64 word = get_unaligned_le64(tx + i);
		const u64 pairs = (word & 0x00ff00ff00ff00ffULL) +
				  (word >> 8 & 0x00ff00ff00ff00ffULL);

		sum += pairs * 0x0001000100010001ULL >> 48;
	}
	for (; i < len; i++)
		sum += tx[i];
	sim->sum = sum;
	sim->received += len;

	rx[0] = sim->miso;
	memcpy(rx + 1, tx, len - 1);
	sim->miso = tx[len - 1];
	sim->mosi_mask = 0;
	return len;
}

/**
 * sim200_transfer() - Clock bytes through the chip
 * @sim: the chip
 * @tx: what the host sends, or NULL for zeros
 * @rx: what it gets, or NULL
 * @len: how many bytes
 * @start: when the first byte starts
 * @byte_ns: how long each takes; with 0 they all come at once
 *
 * Return: 0, or -EIO if the bus was told to fail.
 */
int sim200_transfer(struct sim200 *sim, const u8 *tx, u8 *rx, unsigned int len, ktime_t start,
		    u32 byte_ns)
{
	unsigned int i, run;
	bool fails;
	u8 miso;

	mutex_lock(&sim->chip.lock);
	fails = sim_countdown(&sim->knobs.bus_error_at);
	if (fails && !sim->knobs.bus_error_late) {
		sim200_fault_struck(sim);
		mutex_unlock(&sim->chip.lock);
		return -EIO;
	}
	if (!READ_ONCE(sim->ack_checked))
		sim_breach(&sim->chip, "a transfer began without ACK having been seen low");
	WRITE_ONCE(sim->ack_checked, false);

	sim->bytes += len;
	sim->longest_transfer = max(sim->longest_transfer, len);
	for (i = 0; i < len; i += run) {
		run = tx && rx && tx != rx && len - i > 1 ?
			      sim200_stream(sim, tx + i, rx + i, len - i) :
			      0;
		if (run)
			continue;
		run = 1;
		miso = sim200_exchange(sim, tx ? tx[i] : 0, start + (u64)i * byte_ns, byte_ns, !i);
		if (rx)
			rx[i] = miso;
	}
	if (fails)
		sim200_fault_struck(sim);
	mutex_unlock(&sim->chip.lock);
	return fails ? -EIO : 0;
}

void sim200_deselect(struct sim200 *sim)
{
	WRITE_ONCE(sim->bytes_selected, 0);
}

/* Feeds the chip, locked, with bytes from a host that is gone by now. */
void sim200_inject(struct sim200 *sim, const u8 *bytes, unsigned int len)
{
	while (len--) {
		sim200_fault_struck(sim);
		sim200_shift(sim, *bytes++, ktime_get());
	}
}

void sim200_wire_init(struct sim200 *sim)
{
	sim->ack.get = sim200_ack_level;
	sim->reset.set = sim200_reset_driven;
	sim->reset.level = true;
	hrtimer_setup(&sim->ack_timer, sim200_ack_fell, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
