// SPDX-License-Identifier: GPL-2.0-only
/* What the mirrors of the simulated DLPC4422 show, with each color as its luma. */
#include "dlpc4422.h"

#define WHITE 255
#define CELL 64

/* The weights of ITU-R BT.601, for colors of ten bits. */
static u8 sim4422_luma(u32 red, u32 green, u32 blue)
{
	return DIV_ROUND_CLOSEST((299 * red + 587 * green + 114 * blue) * WHITE, 1023 * 1000);
}

/* Black, white, green, red, blue, yellow, cyan and magenta, as red, green and blue bits */
static u8 sim4422_background(u32 color)
{
	static const u8 colors[] = { 0, 7, 2, 4, 1, 6, 3, 5 };
	const u8 bits = colors[color % ARRAY_SIZE(colors)];

	return sim4422_luma(bits & 4 ? 1023 : 0, bits & 2 ? 1023 : 0, bits & 1 ? 1023 : 0);
}

/* Firmware that has another number for the blank curtain shows test patterns at TI's. */
static u32 sim4422_shown_mode(struct sim4422 *sim)
{
	const u32 mode = *sim4422_values(sim, 0x01, 0);

	if (mode == READ_ONCE(sim->knobs.dark_mode))
		return SIM4422_BLANK;
	return mode == SIM4422_BLANK ? SIM4422_TEST_PATTERN : mode;
}

static void sim4422_follow_picture(struct sim4422 *sim)
{
	const u32 *solid = sim4422_values(sim, 0x13, 0);
	const u32 mode = sim4422_shown_mode(sim);

	if (mode == SIM4422_FREEZE || *sim4422_values(sim, 0x29, 0))
		return;

	sim->frozen = (struct sim4422_scene){
		.mode = mode,
		.pattern = *sim4422_values(sim, 0x11, 0),
		.border = *sim4422_values(sim, 0x2b, 0),
		.splash = *sim4422_values(sim, 0x22, 0),
		.solid = sim4422_luma(solid[0], solid[1], solid[2]),
		.background = sim4422_background(sim4422_values(sim, 0x1e, 0)[1]),
		.flip_horizontal = *sim4422_values(sim, 0x1f, 0),
		.flip_vertical = *sim4422_values(sim, 0x10, 0),
	};
}

/* Call it after every change, so that a freeze finds the last live picture. */
void sim4422_follow_scene(struct sim4422 *sim)
{
	const bool runs = !sim->programming && !sim->in_reset &&
			  *sim4422_values(sim, 0x01, 0) != SIM4422_STANDBY;
	const bool switched_on = sim->light_switch ? sim->light_switch->value != sim->switch_dark :
						     *sim4422_values(sim, 0xd2, 0);

	sim4422_follow_picture(sim);
	sim_light_source(&sim->chip.light,
			 runs && sim->frozen.mode != SIM4422_BLANK && switched_on);
}

/* A real chip's patterns are in its flash. These are the simulator's own. */
static u8 sim4422_pattern(u32 pattern, u32 x, u32 y, u32 width, u32 height)
{
	switch (pattern) {
	case 0:
		return WHITE;
	case 1:
		return x * 256 / width;
	case 2:
		return y * 256 / height;
	case 3:
		return y % 16 ? 0 : WHITE;
	case 4:
		return (x + y) % 16 ? 0 : WHITE;
	case 5:
		return x % 16 ? 0 : WHITE;
	case 6:
		return x % CELL && y % CELL ? 0 : WHITE;
	case 7:
		return (x / CELL + y / CELL) % 2 ? 0 : WHITE;
	case 8:
		return x * 8 / width * WHITE / 7;
	case 9:
		return (x * 4 / width + y * 4 / height) % 2 ? 0 : WHITE;
	default:
		return 0;
	}
}

/* The video input is a large F, which shows every flip. */
static bool sim4422_in_letter(u32 x, u32 y, u32 width, u32 height)
{
	static const u8 rows[] = { 0x00, 0x3c, 0x20, 0x38, 0x20, 0x20, 0x00 };

	return rows[y * ARRAY_SIZE(rows) / height] & 0x80 >> (x * 8 / width);
}

static u8 sim4422_pixel(const struct sim4422_scene *scene, u32 x, u32 y, u32 width, u32 height)
{
	switch (scene->mode) {
	case SIM4422_NORMAL:
		return sim4422_in_letter(x, y, width, height) ? WHITE : 0;
	case SIM4422_TEST_PATTERN:
		if (min(min(x, width - 1 - x), min(y, height - 1 - y)) >= scene->border)
			return sim4422_pattern(scene->pattern, x, y, width, height);
		return scene->pattern >= 3 && scene->pattern <= 6 ? WHITE : scene->background;
	case SIM4422_SOLID_FIELD:
		return scene->solid;
	case SIM4422_SPLASH:
		return sim4422_in_letter(x, y, width, height) ? 0 : WHITE - scene->splash;
	case SIM4422_CURTAIN:
		return scene->background;
	default:
		return 0;
	}
}

void sim4422_draw(struct sim_chip *chip, u8 *pixels)
{
	struct sim4422 *sim = container_of(chip, struct sim4422, chip);
	const struct sim4422_scene *scene = &sim->frozen;
	const u32 width = chip->width, height = chip->height;
	u32 x, y;

	if (sim->programming || sim->in_reset || *sim4422_values(sim, 0x01, 0) == SIM4422_STANDBY)
		return;

	for (y = 0; y < height; y++) {
		for (x = 0; x < width; x++)
			*pixels++ = sim4422_pixel(scene, scene->flip_horizontal ? width - 1 - x : x,
						  scene->flip_vertical ? height - 1 - y : y, width,
						  height);
		cond_resched();
	}
}
