// SPDX-License-Identifier: MIT
/* A reset that nobody asked for is noticed, counted once, and followed by dark. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "dark.h"

#define RESETS "link/unexpected_resets"

/* The pause is for the old device to leave the bus. */
static bool comes_back_with(const char *name, const char *wanted)
{
	usleep(500000);
	rig_find(&rig);
	return rig_becomes(&rig, name, wanted);
}

static void test_wiring(enum rig_kind kind)
{
	use(kind);
	if (rig.wiring->dlpc200)
		rig_knob(&rig, "boot_leds", 4);

	rig_light(&rig, true);
	rig_event(&rig, "reset");
	check(ALL(goes_dark(), rig_becomes(&rig, RESETS, "1"), rig_becomes(&rig, "light", "0")),
	      "a reset while it is lit is counted, and it goes dark");

	rig_choose_light(&rig);
	rig_light(&rig, false);
	start_exposure(800 * RIG_MS);
	rig_event(&rig, "reset");
	check(ALL(end_exposure(), rig.result.flags & DLPC_RESULT_UPPER_BOUND, goes_dark(),
		  rig_becomes(&rig, RESETS, "2")),
	      "one in the middle of an exposure fails it");
	tap_diag("%s", rig.result.message);

	rig_choose_light(&rig);
	rig_light(&rig, false);
	rig_set(&rig, "reset_check_ms", "0");
	/* This waits for the chip's side to follow the line. */
	rig_get(&rig, rig.wiring->dlpc200 ? "parked" : "contrast");
	rig_event(&rig, "reset");
	check(ALL(rig_expose(&rig, 200 * RIG_MS) == -EIO, strstr(rig.result.message, "was reset"),
		  !rig.lit_ns, goes_dark(), rig_is(&rig, RESETS, "3")),
	      "so does one just before it");
	check(ALL(!rig_choose_light(&rig), !usleep(1300000), shines(), rig_is(&rig, RESETS, "3")),
	      "light that is asked for afterwards stays on");

	if (!rig.wiring->line) {
		rig_set(&rig, "reset_check_ms", "100");
		rig_light(&rig, false);
		rig_event(&rig, rig.wiring->dlpc200 ? "reset" : "power_cycle");
		check(ALL(goes_dark(), rig_becomes(&rig, RESETS, "4")),
		      "light that a reset brings after off goes out");
	}
	if (rig.wiring->dlpc200)
		rig_knob(&rig, "boot_leds", 0);
}

static void test_long_boot(enum rig_kind kind)
{
	long long boot_ms;
	int64_t start;

	use(kind);
	boot_ms = board_number(rig.at.sim, "boot_ms");
	rig_light(&rig, true);
	rig_knob(&rig, "boot_ms", 4000);
	start = rig_now();
	rig_event(&rig, "reset");
	check(ALL(rig_sim_becomes(&rig, "light_line", 0), rig_now() - start < 4000 * RIG_MS),
	      "the line does not wait for the end of a boot");
	rig_knob(&rig, "boot_ms", boot_ms);
	rig_get(&rig, rig.wiring->dlpc200 ? "parked" : "contrast");
	check(rig_becomes(&rig, RESETS, "1"), "which is counted once it is over");
}

static void test_dlpc200_symptoms(void)
{
	use(RIG_LEDS);
	rig_knob(&rig, "boot_ms", 0);
	rig_light(&rig, true);
	rig_event(&rig, "reset");
	check(rig_becomes(&rig, RESETS, "1"), "an LED that has gone out gives a reset away");

	rig_knob(&rig, "boot_leds", 1);
	rig_set(&rig, "led_red/intensity", "40");
	rig_choose_light(&rig);
	rig_event(&rig, "reset");
	check(ALL(goes_dark(), rig_is(&rig, RESETS, "2")), "so does an intensity that has changed");
	rig_knob(&rig, "boot_leds", 0);
	rig_knob(&rig, "boot_ms", 200);

	rig_choose_light(&rig);
	rig_knob(&rig, "fault/park_switch", 1);
	check(ALL(rig_is(&rig, "light", "1"), rig_is(&rig, RESETS, "2")),
	      "an LED that the park switch has put out does not");
	rig_knob(&rig, "fault/park_switch", 0);
}

static void test_no_count(void)
{
	use(RIG_CURTAIN);
	rig_knob(&rig, "led_celsius", 33);
	start_exposure(1300 * RIG_MS);
	rig_knob(&rig, "led_celsius", 34);
	check(!end_exposure(), "a temperature in place of the count is no reset");
	rig_knob(&rig, "led_celsius", 2);
	check(ALL(!rig_expose(&rig, 200 * RIG_MS), rig_is(&rig, RESETS, "0")),
	      "not even once it could pass for a count");
	rig_knob(&rig, "led_celsius", 0);
}

static void test_usb(void)
{
	use(RIG_USB);
	rig_event(&rig, "reset");
	check(ALL(comes_back_with(RESETS, "1"), goes_dark()),
	      "a chip that restarts after off goes dark");
	check(ALL(!rig_set(&rig, "reset", "1"), comes_back_with("light", "0"), !shines(),
		  rig_is(&rig, RESETS, "0")),
	      "also if it was told to, which is not counted");

	rig_light(&rig, true);
	check(ALL(!rig_set(&rig, "reset", "1"), comes_back_with("contrast", "100"), shines()),
	      "one that was lit and is told to restart stays as it boots");
	rig_light(&rig, true);
	rig_event(&rig, "reset");
	check(ALL(comes_back_with(RESETS, "1"), goes_dark()), "but not if it restarts by itself");

	rig_set(&rig, "inhibited", "1");
	rig_event(&rig, "power_cycle");
	check(ALL(comes_back_with("inhibited_by", "user"), goes_dark(),
		  rig_light(&rig, true) == -EPERM),
	      "the latch outlives a restart");
	rig_set(&rig, "inhibited", "0");
	rig_set(&rig, "inhibit_on_fault", "1");
	rig_event(&rig, "reset");
	check(comes_back_with("inhibited_by", "reset"),
	      "and with inhibit_on_fault a restart sets it");
}

void test_resets(void)
{
	for (enum rig_kind kind = 0; kind < RIG_OPEN_DRAIN; kind++)
		test_wiring(kind);
	test_long_boot(RIG_LEDS_AND_EXPANDER);
	test_long_boot(RIG_LINE);
	test_dlpc200_symptoms();
	test_no_count();
	if (rig_kinds() > RIG_USB)
		test_usb();
}
