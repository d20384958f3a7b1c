// SPDX-License-Identifier: MIT
/* What each means does when all is well, and when the chip or the wire is not. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "job.h"
#include "light.h"

/* Exactness is for the benchmark. A slow host can delay either edge. */
#define EXPOSURE_NS ((long long)(1500 * MS))

void test_switching(uint64_t shortest_ns)
{
	long long count, seen_ns;
	uint64_t lit_ns;
	bool ok;

	ok = ALL(!dlp_set(&dlp, "light", "1"), is_lit(), dlp_is(&dlp, "light", "1"),
		 !dlp_set(&dlp, "light", "0"), is_dark(), dlp_is(&dlp, "light", "0"));
	tap_ok(ok, "%s: the light goes on and off", means);

	count = dlp_sim_number(&dlp, "light_count");
	tap_eq(expose(dlp.fd, shortest_ns - 1, NULL), -ERANGE, "%s: too short is refused", means);
	ok = ALL(!expose(dlp.fd, EXPOSURE_NS, &lit_ns), is_dark(),
		 dlp_sim_number(&dlp, "light_count") == count + 1);
	tap_ok(ok, "%s: an exposure is one flash", means);

	seen_ns = dlp_sim_number(&dlp, "light_last_us") * 1000;
	tap_ok(ALL(seen_ns > EXPOSURE_NS / 2, llabs(seen_ns - (long long)lit_ns) < EXPOSURE_NS / 2),
	       "%s: whose time the caller learns", means);
	tap_diag("%llu us were asked, %lld seen and %llu reported", EXPOSURE_NS / 1000,
		 seen_ns / 1000, (unsigned long long)lit_ns / 1000);
}

static void test_modes(void)
{
	long long count;
	bool ok;

	ok = ALL(!dlp_set(&dlp, "projection_mode", "solid_field"), is_lit(),
		 dlp_is(&dlp, "light", "1"));
	tap_ok(ok, "curtain: a mode lights it, whatever was written to light");
	ok = ALL(!switch_light(dlp.fd, false), !switch_light(dlp.fd, false),
		 dlp_is(&dlp, "projection_mode", "blank"), !switch_light(dlp.fd, true),
		 dlp_is(&dlp, "projection_mode", "solid_field"));
	tap_ok(ok, "curtain: on brings back the mode from before");

	ok = ALL(!dlp_set(&dlp, "freeze", "1"), !switch_light(dlp.fd, false), is_dark());
	tap_ok(ok, "curtain: a frozen picture goes dark too");

	dlp_set(&dlp, "projection_mode", "standby");
	count = dlp_sim_number(&dlp, "light_count");
	tap_ok(ALL(!switch_light(dlp.fd, false), dlp_holds(&dlp, "projection_mode", "7")),
	       "curtain: off leaves standby alone");
	ok = ALL(switch_light(dlp.fd, true) == -ENODATA, expose(dlp.fd, HOUR, NULL) == -ENODATA);
	tap_ok(ALL(ok, strstr(dlp.result.message, "standby")), "curtain: on says that it is there");
	ok = ALL(!dlp_set(&dlp, "next_projection_mode", "splash"),
		 dlp_holds(&dlp, "projection_mode", "5"),
		 dlp_sim_number(&dlp, "light_count") == count, !switch_light(dlp.fd, true),
		 dlp_holds(&dlp, "projection_mode", "3"));
	tap_ok(ok, "curtain: next_projection_mode chooses the picture in the dark");
	ok = ALL(!dlp_set(&dlp, "next_projection_mode", "normal"),
		 dlp_holds(&dlp, "projection_mode", "0"));
	tap_ok(ok, "curtain: or at once, if it is lit");
}

static void test_slow_engine(void)
{
	long long count;
	bool ok;

	dlp_knob(&dlp, "mode_ms", 400);
	ok = ALL(!switch_light(dlp.fd, false), !switch_light(dlp.fd, true),
		 !switch_light(dlp.fd, false));
	count = dlp_sim_number(&dlp, "light_count");
	ok = ALL(ok, expose(dlp.fd, 300 * MS, NULL) == -ERANGE,
		 dlp_sim_number(&dlp, "light_count") == count);
	tap_ok(ok,
	       "curtain: an exposure shorter than the engine's change of mode is refused unlit");
	tap_has(dlp.result.message, "light-gpios", "curtain: with the remedy");
	dlp_knob(&dlp, "mode_ms", 10);
}

static void test_off_after_resume(void)
{
	bool ok;

	dlp_set(&dlp, "projection_mode", "solid_field");
	dlp_knob(&dlp, "boot_ms", 1500);
	dlp_knob(&dlp, "fault/sleep_cuts_power", 1);
	dlp_event(&dlp, "clear_log");
	ok = ALL(!suspend_devices(), !switch_light(dlp.fd, false), dlp_is(&dlp, "light", "0"),
		 !strstr(dlp_log(&dlp, "w"), "w 01 02|"));
	tap_ok(ok, "curtain: off just after a resume does not bring the old mode back first");
	tap_ok(ALL(!switch_light(dlp.fd, true), dlp_holds(&dlp, "projection_mode", "2")),
	       "curtain: but on does");
	dlp_knob(&dlp, "fault/sleep_cuts_power", 0);
	dlp_knob(&dlp, "boot_ms", 50);
}

void test_curtain(void)
{
	test_modes();
	test_slow_engine();
	test_off_after_resume();
}

void test_engine_switch(void)
{
	bool ok;

	dlp_event(&dlp, "clear_log");
	ok = ALL(!switch_light(dlp.fd, true), dlp_is(&dlp, "vendor/uv_switch", "7"),
		 !switch_light(dlp.fd, false));
	tap_str(ok ? dlp_log(&dlp, "w") : "failed", "w d2 07|w d2 00|",
		"switch: it gets the values of the device tree");
	tap_ok(ALL(!dlp_set(&dlp, "projection_mode", "solid_field"), is_dark()),
	       "switch: a mode does not light it");

	ok = ALL(!switch_light(dlp.fd, true), !suspend_devices(),
		 dlp_state_becomes(&dlp, "projection_mode", "2"), is_dark());
	tap_ok(ok, "switch: it goes off for a suspend, and stays off");
}

static void test_restarts(void)
{
	bool ok;

	ok = ALL(!switch_light(dlp.fd, false), !dlp_reset(&dlp, 0), is_dark());
	tap_ok(ok, "%s: a dark chip is dark again when a reset returns", means);

	dlp_set(&dlp, "reset_check_ms", "10");
	dlp_event(&dlp, "power_cycle");
	ok = dlp_state_becomes(&dlp, "light", "0");
	dlp_event(&dlp, "power_cycle");
	tap_ok(ALL(ok, dlp_state_becomes(&dlp, "light", "0")),
	       "%s: and soon after a loss of power that leaves no trace", means);
	dlp_set(&dlp, "reset_check_ms", "0");
}

static void test_noise(void)
{
	const unsigned int rounds = tap_rounds(tap_debug_kernel() ? 5 : 15, 500);
	unsigned int lies = 0, stuck = 0;

	dlp_knob(&dlp, "fault/seed", tap_seed());
	for (unsigned int i = 0; i < rounds; i++) {
		if (dlp_set(&dlp, "projection_mode", "normal") || switch_light(dlp.fd, true))
			tap_bail("cannot light it: %s", dlp_get(&dlp, "last_error"));
		dlp_knob(&dlp, "fault/flip_one_in", 20);
		dlp_knob(&dlp, "fault/nak_one_in", 10);
		lies += !switch_light(dlp.fd, false) && !is_dark();
		dlp_knob(&dlp, "fault/flip_one_in", 0);
		dlp_knob(&dlp, "fault/nak_one_in", 0);
		stuck += !dlp_state_becomes(&dlp, "light", "0");
	}
	tap_ok(ALL(!stuck, lies <= rounds / 100), "%s: it goes dark on a noisy wire", means);
}

void test_faults(void)
{
	bool ok;

	test_restarts();
	test_noise();

	dlp_set(&dlp, "projection_mode", "normal");
	switch_light(dlp.fd, true);
	dlp_knob(&dlp, "fault/ignore_writes", 2);
	tap_ok(ALL(!switch_light(dlp.fd, false), is_dark()), "%s: a lost write is sent again",
	       means);

	switch_light(dlp.fd, true);
	dlp_kernel_lines("");
	dlp_knob(&dlp, "fault/error_one_in", 1);
	ok = ALL(switch_light(dlp.fd, false) == -EREMOTEIO, dlp.result.flags & DLPC_RESULT_UNKNOWN,
		 is_lit(), strcmp(dlp_get(&dlp, "light"), "0"));
	tap_ok(ok, "%s: a chip out of reach is not reported dark", means);
	dlp_knob(&dlp, "fault/error_one_in", 0);
	tap_ok(ALL(dlp_state_becomes(&dlp, "light", "0"), dlp_kernel_lines("the light may be on")),
	       "%s: that is logged, and it goes dark once it can", means);
}
