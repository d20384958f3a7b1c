// SPDX-License-Identifier: GPL-2.0-only
/*
 * Switching the light by command: with the engine's own switch if it has one, and
 * else with the blank curtain. Standby takes seconds, and the levels of the lights
 * act only on one kind of LED driver, so neither can be relied on for this.
 */
#include "dlpc4422.h"

#define FIRST_PAUSE_MS 20

/**
 * struct dlpc4422_scene - What decides whether light leaves the engine
 * @mode: the projection mode, where there is no switch
 * @frozen: the last picture is shown, whatever the mode
 * @lit: it may shine
 * @sure: two reads agree that the mode or the switch lights it
 */
struct dlpc4422_scene {
	int mode;
	bool frozen;
	bool lit;
	bool sure;
};

static int dlpc4422_read_switch(struct dlpc4422 *chip, struct dlpc4422_scene *scene,
				struct dlpc_result *res)
{
	unsigned int reads;
	u32 value;
	int ret;

	/* One damaged read must not pass for dark. */
	scene->sure = true;
	for (reads = 0; reads < 2; reads++) {
		ret = dlpc4422_get_vendor(chip, chip->light_switch, &value, res);
		if (ret)
			return ret;
		scene->lit |= value != chip->switch_values[false];
		scene->sure &= value == chip->switch_values[true];
	}
	return 0;
}

static int dlpc4422_read_scene(struct dlpc4422 *chip, struct dlpc4422_scene *scene,
			       struct dlpc_result *res)
{
	struct dlpc4422_fields mode, freeze;
	int ret;

	*scene = (struct dlpc4422_scene){};
	if (chip->light_switch)
		return dlpc4422_read_switch(chip, scene, res);

	ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &mode, res);
	if (ret)
		return ret;
	ret = dlpc4422_get_steady(chip, DLPC4422_FREEZE, 0, &freeze, res);
	if (ret)
		return ret;

	scene->mode = mode.n[0];
	scene->frozen = freeze.n[0];
	scene->sure = !dlpc4422_mode_is_dark(scene->mode);
	scene->lit = scene->sure || (scene->frozen && scene->mode != DLPC4422_MODE_STANDBY);
	return 0;
}

/**
 * dlpc4422_sense() - Ask the chip whether it may shine, and tell the core
 * @chip: the chip, whose firmware runs and whose light is switched by command
 * @res: gets the cause of a failure
 *
 * Return: 1 if it may, 0 if it is dark, or a negative errno.
 */
int dlpc4422_sense(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const struct dlpc_light *light = &chip->link.dlpc->light;
	struct dlpc4422_scene scene;
	int ret;

	ret = dlpc4422_read_scene(chip, &scene, res);
	if (ret)
		return ret;
	/* A loss of power may leave no other trace. */
	if (scene.sure && dlpc_wants_dark(light) && dlpc_chip_seen_dark(light))
		dlpc4422_was_reset(chip);
	dlpc_light_report(chip->link.dlpc, scene.lit ? DLPC_LIGHT_LIT : DLPC_LIGHT_DARK);
	return scene.lit;
}

/* Unlike dlpc4422_set() it does not wait 12 s on a write that was lost, but sends it again. */
static int dlpc4422_force_mode(struct dlpc4422 *chip, u8 mode, struct dlpc_result *res)
{
	const ktime_t until = ktime_add_ms(ktime_get(), DLPC4422_SLOW_MS);
	const u8 number = dlpc4422_renumber_mode(chip, mode);
	struct dlpc4422_fields held;
	unsigned int ms;
	int ret;

	for (ms = FIRST_PAUSE_MS;; ms = min_t(unsigned int, 2 * ms, MSEC_PER_SEC)) {
		ret = dlpc4422_write(chip, DLPC4422_MODE, &number, 1, DLPC4422_SLOW, res);
		if (ret)
			return ret;
		ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &held, res);
		if (ret || held.n[0] == mode)
			return ret;

		if (ktime_after(ktime_get(), until)) {
			dlpc4422_count(&chip->link, DLPC4422_IGNORED_WRITES);
			return dlpc_fail(res, -EIO,
					 "the chip stays in projection mode %lld, not %u",
					 held.n[0], mode);
		}
		ret = dlpc_pause(chip->link.dlpc, ms, res);
		if (ret)
			return ret;
		dlpc4422_count(&chip->link, DLPC4422_RETRIES);
	}
}

static void dlpc4422_note_switching(struct dlpc4422 *chip, ktime_t start)
{
	const s64 us = ktime_us_delta(ktime_get(), start);

	chip->switching_us[1] = chip->switching_us[0] ?: us;
	chip->switching_us[0] = us;
}

static int dlpc4422_switch(struct dlpc4422 *chip, bool on, struct dlpc_result *res)
{
	const ktime_t start = ktime_get();
	int ret;

	ret = dlpc4422_set_vendor(chip, chip->light_switch, chip->switch_values[on], res);
	if (!ret)
		dlpc4422_note_switching(chip, start);
	return ret;
}

/**
 * dlpc4422_hold_mode_back() - Take it that the curtain is drawn, whether or not the chip answers
 * @chip: the chip, locked
 *
 * The mode from before a suspend then comes back with the light, and not by itself.
 */
void dlpc4422_hold_mode_back(struct dlpc4422 *chip)
{
	if (!chip->curtain_drawn) {
		chip->lit_mode = DLPC4422_UNSET;
		chip->lit_pattern = DLPC4422_UNSET;
	}
	chip->curtain_drawn = true;

	if (chip->resume_mode != DLPC4422_UNSET && !dlpc4422_mode_is_dark(chip->resume_mode)) {
		chip->lit_mode = chip->resume_mode;
		chip->resume_mode = DLPC4422_MODE_BLANK;
	}
}

static int dlpc4422_draw_curtain(struct dlpc4422 *chip, struct dlpc_result *res)
{
	static const struct dlpc4422_fields off = {};
	const ktime_t start = ktime_get();
	struct dlpc4422_scene scene;
	int ret;

	ret = dlpc4422_read_scene(chip, &scene, res);
	if (ret)
		return ret;
	/* Leaving standby would switch the light source on. */
	if (scene.mode == DLPC4422_MODE_STANDBY)
		return 0;
	if (chip->lit_mode == DLPC4422_UNSET && scene.mode < DLPC4422_MODE_STANDBY &&
	    scene.mode != DLPC4422_MODE_BLANK)
		chip->lit_mode = scene.mode;

	/* A curtain that is drawn is drawn again once, to learn how long that takes. */
	if (scene.mode != DLPC4422_MODE_BLANK || !chip->switching_us[0]) {
		ret = dlpc4422_force_mode(chip, DLPC4422_MODE_BLANK, res);
		if (ret)
			return ret;
		dlpc4422_note_switching(chip, start);
	}
	return scene.frozen ? dlpc4422_set(chip, DLPC4422_FREEZE, 0, &off, res) : 0;
}

/* Writing a pattern's number changes the mode too. */
static int dlpc4422_show_hidden(struct dlpc4422 *chip, u8 mode, struct dlpc_result *res)
{
	const struct dlpc4422_fields pattern = { .n = { chip->lit_pattern } };
	int ret;

	if (mode == DLPC4422_MODE_TEST_PATTERN && chip->lit_pattern != DLPC4422_UNSET) {
		ret = dlpc4422_set(chip, DLPC4422_PATTERN, 0, &pattern, res);
		if (ret)
			return ret;
	}
	return dlpc4422_force_mode(chip, mode, res);
}

/* It makes the same reads first as dlpc4422_draw_curtain(), and so acts equally late. */
static int dlpc4422_lift_curtain(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const u8 mode = dlpc4422_lit_mode(chip);
	const ktime_t start = ktime_get();
	struct dlpc4422_scene scene;
	int ret;

	ret = dlpc4422_read_scene(chip, &scene, res);
	if (ret)
		return ret;
	if (scene.mode == DLPC4422_MODE_STANDBY)
		return dlpc_fail(res, -ENODATA, DLPC4422_IN_STANDBY);
	if (scene.mode == DLPC4422_MODE_BLANK) {
		ret = dlpc4422_show_hidden(chip, mode, res);
		if (!ret)
			dlpc4422_note_switching(chip, start);
	}
	/* After a failure the mode is still needed for the next try. */
	chip->curtain_drawn = ret;
	return ret;
}

/**
 * dlpc4422_set_light() - Switch the light by command, and make sure of it
 * @chip: the chip, whose firmware runs
 * @on: which way
 * @res: gets the cause of a failure
 *
 * Return: 0, -ENODATA if the chip is in standby and cannot be lit, or another errno.
 */
int dlpc4422_set_light(struct dlpc4422 *chip, bool on, struct dlpc_result *res)
{
	enum dlpc_light_state state = on ? DLPC_LIGHT_LIT : DLPC_LIGHT_DARK;
	int ret;

	if (chip->light_switch)
		ret = dlpc4422_switch(chip, on, res);
	else if (on)
		ret = dlpc4422_lift_curtain(chip, res);
	else
		ret = dlpc4422_draw_curtain(chip, res);

	if (ret)
		state = ret == -ENODATA ? DLPC_LIGHT_DARK : DLPC_LIGHT_UNKNOWN;
	dlpc_light_report(chip->link.dlpc, state);
	return ret;
}

/**
 * dlpc4422_keep_dark() - Put a light out that has come back unasked, as it does after a reset
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_keep_dark(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	int ret;

	if (!dlpc_wants_dark(&dlpc->light) || dlpc->light.ops->spare)
		return 0;
	ret = dlpc4422_sense(chip, res);
	if (ret <= 0)
		return ret;
	return dlpc_light_settle(dlpc, res);
}
