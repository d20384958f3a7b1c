// SPDX-License-Identifier: MIT
/* An exposure fails, and names the cause, if its light or its picture went in the middle. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dark.h"

/* Shorter than the time between two checks, so that only those at its end can find the cause */
#define BRIEF (800 * RIG_MS)
/* Long enough for the check of each second. A driver without that still ends it, and fails. */
#define LONG (5000 * RIG_MS)

static bool bound_holds(void)
{
	return (long long)rig.lit_ns >= rig_sim(&rig, "light_last_us") * 1000;
}

static void test_fault(const char *knob, int64_t time_ns, const char *words)
{
	start_exposure(time_ns);
	rig_knob(&rig, knob, 1);
	tap_ok(ALL(exposure_fails(EIO, words), bound_holds(), (int64_t)rig.lit_ns < LONG),
	       "%s: %s fails an exposure of %lld ms", rig.wiring->name, knob, time_ns / RIG_MS);
	rig_knob(&rig, knob, 0);
	check(stays_dark(20), "and no light comes back when the fault ends");
}

static void test_write(const char *name, const char *value, const char *words)
{
	start_exposure(LONG);
	rig_set(&rig, name, value);
	tap_ok(ALL(exposure_fails(ECANCELED, words), goes_dark()), "%s: writing %s to %s fails it",
	       rig.wiring->name, value, name);
}

static void test_dlpc200(enum rig_kind kind)
{
	use(kind);
	test_fault("fault/over_temperature", BRIEF, "red LED has shut down for heat");
	test_fault("fault/strobe_timeout", LONG, "red LED has shut down for missing strobes");
	test_fault("fault/park_switch", BRIEF, "park switch");
	test_fault("fault/dad", BRIEF, "mirror driver");

	rig_knob(&rig, "fault/led_link", 1);
	check(!rig_expose(&rig, 100 * RIG_MS), "a fault that the board always has fails none");
	rig_knob(&rig, "fault/led_link", 0);

	test_write("stop", "1", "stop took the picture away");
	test_write("sequence/enable", "0", "sequence");
	check(ALL(rig_expose(&rig, BRIEF) == -EBUSY,
		  strstr(rig.result.message, "no sequence runs")),
	      "the next is refused");
	rig_set(&rig, "sequence/enable", "1");
	test_write("led_driver/enable", "0", "led_driver/enable");
	check(ALL(rig_expose(&rig, BRIEF) == -EBUSY,
		  strstr(rig.result.message, "led_driver/enable")),
	      "the next is refused");
	rig_set(&rig, "led_driver/enable", "1");
	test_write("led_red/enable", "0", "an LED was switched off");
	check(rig_expose(&rig, BRIEF) == -ENODATA, "the next is refused");
}

static void test_record(void)
{
	long long start = 0, length = 0, tripped;
	static char log[65536];
	char *line;

	use(RIG_LEDS);
	rig_light(&rig, true);
	rig_knob(&rig, "fault/over_temperature", 1);
	tripped = rig_now();

	board_read(rig.at.sim, "light_log", log, sizeof(log));
	line = strrchr(log, '\n');
	check(ALL(sscanf(line ? line : log, "%lld %lld", &start, &length) == 2,
		  start + length <= tripped),
	      "the simulator records the dark of a trip when it happens");
	rig_knob(&rig, "fault/over_temperature", 0);
}

static void test_stall_at_the_end(enum rig_kind kind)
{
	int64_t time_ns;

	use(kind);
	/* On a busy host, a brief exposure can be over before the stall has begun. */
	for (time_ns = BRIEF;; time_ns *= 2) {
		start_exposure(time_ns);
		rig_stall(&rig, true);
		if (shines() || time_ns > LONG)
			break;
		rig_stall(&rig, false);
		end_exposure();
	}
	usleep((time_ns + BRIEF) / 1000);
	rig_stall(&rig, false);
	check(ALL(end_exposure(), !rig.result.done, goes_dark()),
	      "an exposure whose end the wire held up does not succeed");
}

/* The simulated curtain falls at once, but the driver cannot know that before the answer. */
static void test_slow_curtain(enum rig_kind kind)
{
	long long mode_ms;

	use(kind);
	mode_ms = board_number(rig.at.sim, "mode_ms");
	start_exposure(2 * BRIEF);
	rig_knob(&rig, "mode_ms", 300);
	check(ALL(exposure_fails(EIO, "the chip was busy"), bound_holds()),
	      "nor one whose end the chip was slow to confirm");
	rig_knob(&rig, "mode_ms", mode_ms);
}

static void test_dlpc4422(enum rig_kind kind)
{
	use(kind);
	start_exposure(BRIEF);
	rig_event(&rig, "dmd_error 4");
	check(exposure_fails(EIO, "the DMD reports an error"), "an error of the DMD fails it");
	rig_event(&rig, "dmd_error 0");

	start_exposure(BRIEF);
	rig_event(&rig, "projection_mode 7");
	check(ALL(exposure_fails(EIO, "projection mode"), bound_holds()),
	      "so does a standby that the chip chooses by itself");
	check(ALL(rig_expose(&rig, BRIEF) == -ENODATA, strstr(rig.result.message, "standby")),
	      "the next is refused");
	if (rig.wiring->line) {
		rig_set(&rig, "projection_mode", "normal");
		test_write("projection_mode", "blank", "projection mode");
	}
}

void test_exposures(void)
{
	test_record();
	test_dlpc200(RIG_LEDS);
	test_dlpc200(RIG_LEDS_AND_EXPANDER);
	test_dlpc4422(RIG_CURTAIN);
	test_dlpc4422(RIG_SWITCH);
	test_dlpc4422(RIG_LINE);
	test_stall_at_the_end(RIG_LEDS);
	test_stall_at_the_end(RIG_SWITCH);
	test_slow_curtain(RIG_CURTAIN);
	if (rig_kinds() > RIG_USB)
		test_slow_curtain(RIG_USB);
}
