// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated DLPC4422 on I2C, bit by bit, for a host such as i2c-gpio. Both
 * lines are open drain: each is high only while neither side holds it low.
 */
#include "dlpc4422.h"

#define ACK_CLOCK 9

static bool sim4422_sda_level(struct sim_line *line)
{
	const struct sim4422_pins *pins = container_of(line, struct sim4422_pins, sda);

	return READ_ONCE(pins->host_sda) && !READ_ONCE(pins->pulling);
}

static bool sim4422_scl_level(struct sim_line *line)
{
	const struct sim4422_pins *pins = container_of(line, struct sim4422_pins, scl);

	return READ_ONCE(pins->host_scl) && !ktime_before(ktime_get(), pins->stretched);
}

/* A stop or a start ends the message before it. */
static void sim4422_condition(struct sim4422 *sim, bool stop)
{
	struct sim4422_pins *pins = &sim->pins;
	const bool written = pins->phase == SIM4422_RECEIVING && !pins->lost;

	/* The clock that is high now has been counted. */
	if (pins->phase != SIM4422_IDLE && pins->clocks > 1)
		sim_breach(&sim->chip, "a start or stop came in the middle of a byte");
	if (pins->phase == SIM4422_SENDING)
		sim_breach(&sim->chip, "the last byte of a read was acknowledged");

	if (written)
		sim4422_receive(sim, pins->data, pins->len);
	if (written && stop)
		sim->written = ktime_get();

	pins->restarted = !stop && pins->phase == SIM4422_RECEIVING;
	pins->phase = stop ? SIM4422_IDLE : SIM4422_ADDRESSING;
	pins->pulling = false;
	pins->clocks = 0;
	pins->len = 0;
}

/* Returns what follows this address, which is SIM4422_IDLE for a NAK. */
static enum sim4422_phase sim4422_take_address(struct sim4422 *sim)
{
	struct sim4422_pins *pins = &sim->pins;
	const bool read = pins->byte & 1;

	if (pins->byte >> 1 != SIM4422_ADDRESS)
		return SIM4422_IDLE;
	if (!pins->restarted) {
		if (!sim4422_acknowledges(sim, read))
			return SIM4422_IDLE;
		pins->lost = sim4422_too_soon(sim);
	}
	if (!read)
		return SIM4422_RECEIVING;

	if (pins->lost)
		memset(pins->data, 0xff, sizeof(pins->data));
	else
		sim4422_transmit(sim, pins->data, sizeof(pins->data), pins->restarted);
	return SIM4422_SENDING;
}

/* Likewise for a byte of a write. After a NAK the whole write is dropped. */
static enum sim4422_phase sim4422_take_byte(struct sim4422 *sim)
{
	struct sim4422_pins *pins = &sim->pins;

	if (pins->len == sizeof(pins->data) || (pins->len && sim_countdown(&sim->knobs.error_at)))
		return SIM4422_IDLE;
	pins->data[pins->len++] = pins->byte;
	return SIM4422_RECEIVING;
}

static void sim4422_clock_rose(struct sim4422_pins *pins)
{
	const bool bit = sim4422_sda_level(&pins->sda);

	if (++pins->clocks < ACK_CLOCK && pins->phase != SIM4422_SENDING)
		pins->byte = pins->byte << 1 | bit;
	else if (pins->clocks == ACK_CLOCK && pins->phase == SIM4422_SENDING)
		pins->next = bit ? SIM4422_IDLE : SIM4422_SENDING;
}

static void sim4422_clock_fell(struct sim4422 *sim)
{
	struct sim4422_pins *pins = &sim->pins;

	if (ktime_before(ktime_get(), pins->stretched))
		sim_breach(&sim->chip, "the host did not wait for a stretched clock");
	pins->pulling = false;

	if (pins->clocks == ACK_CLOCK - 1 && pins->phase != SIM4422_SENDING) {
		if (pins->phase == SIM4422_ADDRESSING)
			pins->next = sim4422_take_address(sim);
		else
			pins->next = sim4422_take_byte(sim);
		pins->pulling = pins->next != SIM4422_IDLE;
	}

	if (pins->clocks == ACK_CLOCK) {
		pins->clocks = 0;
		pins->phase = pins->next;
		if (pins->phase == SIM4422_SENDING)
			pins->byte = pins->len < sizeof(pins->data) ? pins->data[pins->len++] :
								      0xff;
		if (pins->phase != SIM4422_IDLE)
			pins->stretched = ktime_add_us(ktime_get(),
						       READ_ONCE(sim->knobs.stretch_us));
	}

	if (pins->phase == SIM4422_SENDING && pins->clocks < BITS_PER_BYTE)
		pins->pulling = !(pins->byte & 0x80 >> pins->clocks);
}

static void sim4422_sda_driven(struct sim_line *line, bool level)
{
	struct sim4422 *sim = container_of(line, struct sim4422, pins.sda);
	struct sim4422_pins *pins = &sim->pins;

	mutex_lock(&sim->chip.lock);
	if (level != pins->host_sda && pins->host_scl)
		sim4422_condition(sim, level);
	WRITE_ONCE(pins->host_sda, level);
	mutex_unlock(&sim->chip.lock);
}

static void sim4422_scl_driven(struct sim_line *line, bool level)
{
	struct sim4422 *sim = container_of(line, struct sim4422, pins.scl);
	struct sim4422_pins *pins = &sim->pins;

	mutex_lock(&sim->chip.lock);
	if (level != pins->host_scl && pins->phase != SIM4422_IDLE) {
		if (level)
			sim4422_clock_rose(pins);
		else
			sim4422_clock_fell(sim);
	}
	WRITE_ONCE(pins->host_scl, level);
	mutex_unlock(&sim->chip.lock);
}

void sim4422_pins_init(struct sim4422 *sim)
{
	struct sim4422_pins *pins = &sim->pins;

	pins->sda.get = sim4422_sda_level;
	pins->sda.set = sim4422_sda_driven;
	pins->scl.get = sim4422_scl_level;
	pins->scl.set = sim4422_scl_driven;
	pins->host_sda = true;
	pins->host_scl = true;
}
