// SPDX-License-Identifier: GPL-2.0-only
/* What the mirrors of the simulated DLPC200 show, and when. */
#include <linux/math64.h>

#include "dlpc200.h"

#define ROW_BYTES (SIM200_WIDTH / 8)
#define SPLASH_REPEAT 8

u32 sim200_frame_us(const struct sim200 *sim)
{
	return 16 * USEC_PER_SEC / (sim200_register(sim, SIM200_REG_RATE) & 0xfffff ?: 1) ?: 1;
}

/* The register holds a percentage of the frame, in 8.8. */
u32 sim200_exposure_us(const struct sim200 *sim)
{
	const u32 share = min(sim200_register(sim, SIM200_REG_EXPOSURE), 100U << 8);

	return DIV_ROUND_CLOSEST_ULL((u64)sim200_frame_us(sim) * share, 100 << 8);
}

void sim200_next_frame(struct sim200 *sim, u64 frames)
{
	struct sim200_settings *set = &sim->set;
	u32 position;

	if (set->display < SIM200_PLAYING || !set->sequence || !frames)
		return;

	if (div_u64_rem(set->position + frames, set->order_count ?: 1, &position) &&
	    set->display == SIM200_ONCE) {
		set->display = SIM200_STOPPED;
		set->position = -1;
	} else {
		set->position = position;
	}
}

/* Catches up with the frames that the chip's own clock has triggered. */
void sim200_advance(struct sim200 *sim)
{
	struct sim200_settings *set = &sim->set;
	u64 frames;

	if (set->display < SIM200_PLAYING || set->source != SIM200_SOURCE_AUTO)
		return;
	frames = div_u64(ktime_us_delta(ktime_get(), set->started), sim200_frame_us(sim));
	set->started = ktime_add_us(set->started, frames * sim200_frame_us(sim));
	sim200_next_frame(sim, frames);
}

unsigned int sim200_leds_lit(const struct sim200 *sim)
{
	unsigned int lit = 0, i;

	if (!sim->set.led_driver || !sim->set.sequence || sim->knobs.park_switch)
		return 0;
	for (i = 0; i < 4; i++)
		lit |= sim->set.led[i] << i;
	return lit & ~(sim->knobs.over_temperature | sim->knobs.strobe_timeout);
}

/* Tells the record of the light what the LEDs do now. */
void sim200_shine(struct sim200 *sim)
{
	sim_light_source(&sim->chip.light, !sim->dead && !sim->in_reset && sim200_leds_lit(sim));
}

/* The guide names the patterns but does not draw them, so these are likenesses. */
static u8 generator_level(u8 pattern, u16 repeat, unsigned int x, unsigned int y)
{
	const unsigned int period = SIM200_WIDTH / repeat;
	const bool left = x % period < period / 2, top = y % period < period / 2;

	switch (pattern) {
	case 0:
		return 255;
	case 1:
		return x % period * 255 / (period - 1);
	case 2:
		return y % period * 255 / (period - 1);
	case 3:
		return y % period ? 0 : 255;
	case 4:
		return (x + y) % period ? 0 : 255;
	case 5:
		return x % period ? 0 : 255;
	case 6:
		return top ? 255 : 0;
	case 7:
		return left ? 255 : 0;
	case 8:
		return x % period && y % period ? 0 : 255;
	default:
		return left == top ? 255 : 0;
	}
}

static void draw_generator(u8 *row, unsigned int y, u8 pattern, u8 color, u16 repeat)
{
	/* Black, red, green, blue, yellow, cyan, magenta and white, as grey */
	static const u8 luma[] = { 0, 76, 150, 29, 226, 179, 105, 255 };
	unsigned int x;

	for (x = 0; x < SIM200_WIDTH; x++)
		row[x] = generator_level(pattern, repeat, x, y) * luma[color] / 255;
}

static void draw_stored(const struct sim200 *sim, int position, u8 *row, unsigned int y)
{
	const unsigned int depth = sim->set.order_depth;
	const unsigned int slot = sim->set.order[position] * depth;
	unsigned int plane, x;
	u8 bits[ROW_BYTES];

	for (plane = 0; plane < depth; plane++) {
		const u8 weight = depth == 1 ? 255 : BIT(plane);

		sim_store_read(&sim->slots, (slot + plane) * SIM200_PLANE + y * ROW_BYTES, bits,
			       ROW_BYTES);
		for (x = 0; x < SIM200_WIDTH; x++)
			if (bits[x / 8] & BIT(x % 8))
				row[x] |= weight;
	}
}

void sim200_draw(struct sim_chip *chip, u8 *pixels)
{
	struct sim200 *sim = container_of(chip, struct sim200, chip);
	const struct sim200_settings *set = &sim->set;
	unsigned int x, y;
	int position;

	sim200_advance(sim);
	position = set->display == SIM200_MANUAL ? sim_light_shown(&chip->light) : set->position;
	if (set->parked || sim->knobs.park_switch || !set->sequence || sim->dead ||
	    set->source < SIM200_SOURCE_GENERATOR)
		return;

	for (y = 0; y < SIM200_HEIGHT; y++) {
		u8 *row = pixels + (set->flip_vertical ? SIM200_HEIGHT - 1 - y : y) * SIM200_WIDTH;

		if (set->source == SIM200_SOURCE_GENERATOR)
			draw_generator(row, y, set->pattern, set->color, set->repeat);
		else if (set->display == SIM200_SPLASH)
			draw_generator(row, y, 9, 7, SPLASH_REPEAT);
		else if (position >= 0 && set->order_count)
			draw_stored(sim, position, row, y);

		for (x = 0; set->flip_horizontal && x < SIM200_WIDTH / 2; x++)
			swap(row[x], row[SIM200_WIDTH - 1 - x]);
	}
}
