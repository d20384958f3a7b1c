// SPDX-License-Identifier: MIT
/* Faults on I2C: each has its errno, message and counter, and the chip works again after it. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "link.h"

/* Far above the 2 s of a command, and below what a change of mode may take. */
#define TOO_LONG_SECONDS 10

static const struct stall {
	const char *what;
	struct dlp *dlp;
	const char *knob;
	unsigned int value;
	int error;
	const char *message, *counter;
} stalls[] = {
	{ "no chip", &engine, "fault/absent", 1, ETIMEDOUT, "no acknowledge from address 0x1a",
	  "timeouts" },
	{ "ready stuck low", &guide, "fault/ready_stuck", 2, ETIMEDOUT, "ready line stays inactive",
	  "timeouts" },
	{ "a failing adapter", &guide, "fault/error_one_in", 1, EREMOTEIO,
	  "the I2C adapter gave -ETIMEDOUT", "bus_errors" },
};

static void test_stall(const struct stall *stall)
{
	struct dlp *dlp = stall->dlp;
	long long count, recoveries;
	time_t start;
	bool ok;

	/* After a suspend the chip's mode is still to be sent, with a longer deadline. */
	if (dlp_set(dlp, "contrast", "10"))
		tap_bail("%s: the chip fails before the fault", stall->what);
	count = dlp_counter(dlp, stall->counter);
	recoveries = dlp_counter(dlp, "recoveries");
	start = time(NULL);
	dlp_kernel_lines("");
	dlp_knob(dlp, stall->knob, stall->value);
	tap_eq(dlp_set(dlp, "contrast", "11"), -stall->error, "%s: the errno", stall->what);
	tap_ok(time(NULL) - start < TOO_LONG_SECONDS, "%s: the deadline holds", stall->what);
	tap_has(dlp_get(dlp, "last_error"), stall->message, "%s: the message", stall->what);
	tap_ok(ALL(dlp_kernel_lines(stall->message) == 1, dlp_counter(dlp, stall->counter) > count),
	       "%s: it is logged and counted", stall->what);

	dlp_knob(dlp, stall->knob, 0);
	ok = ALL(!dlp_set(dlp, "contrast", "12"), dlp_holds(dlp, "contrast", "12"),
		 dlp_counter(dlp, "recoveries") == recoveries + 1);
	tap_ok(ok, "%s: the chip works afterwards", stall->what);
}

/* Fails the first transfer of a write, then the second, until it has none left to fail. */
static void test_each_transfer(struct dlp *dlp, const char *knob)
{
	const long long retries = dlp_counter(dlp, "retries");
	unsigned int nth, wrong = 0;
	char level[16], levels[32];

	dlp_event(dlp, "levels 1 2 3 4 5 6");
	for (nth = 1;; nth++) {
		snprintf(level, sizeof(level), "%u", nth);
		snprintf(levels, sizeof(levels), "1 %u 3 4 5 6", nth);
		dlp_knob(dlp, knob, nth);
		wrong += dlp_set(dlp, "led_green/level_raw", level) ||
			 !dlp_holds(dlp, "levels", levels);
		if (board_number(dlp->at.sim, knob))
			break;
	}
	dlp_knob(dlp, knob, 0);
	tap_ok(ALL(nth > 1, !wrong, dlp_counter(dlp, "retries") == retries + nth - 1),
	       "%s: one %s anywhere in a write does no harm", dlp->label, knob);
}

static void test_once_only(void)
{
	const long long writes = dlp_sim_number(&engine, "writes");
	const long long resets = dlp_sim_number(&engine, "resets");
	bool ok;

	dlp_knob(&engine, "fault/late_error_at", 1);
	tap_eq(dlp_raw(&engine, 0xd1, "x", 1, NULL, 0), -ECOMM, "a raw write may have arrived");
	ok = ALL(engine.result.flags & DLPC_RESULT_UNKNOWN,
		 strstr(engine.result.message, "outcome unknown"));
	tap_ok(ok, "its caller is told so");
	tap_eq(dlp_sim_number(&engine, "writes"), writes + 1, "and it is not sent again");

	dlp_knob(&engine, "fault/late_error_at", 1);
	ok = ALL(!dlp_reset(&engine, 0), !engine.result.flags,
		 dlp_sim_number(&engine, "resets") == resets + 1);
	tap_ok(ok, "nor is a reset, whose outcome the chip then shows");
}

static void test_ignored_writes(void)
{
	const long long ignored = dlp_counter(&guide, "ignored_writes");

	dlp_knob(&guide, "fault/ignore_writes", 2);
	tap_ok(ALL(!dlp_set(&guide, "gamma_table", "3"), dlp_holds(&guide, "gamma_table", "3")),
	       "an ignored write is sent again");
	dlp_knob(&guide, "fault/ignore_writes", 3);
	tap_eq(dlp_set(&guide, "gamma_table", "4"), -EIO, "and is an error the third time");
	dlp_knob(&guide, "fault/ignore_writes", 1);
	tap_ok(ALL(dlp_reset(&guide, 0) == -EIO, !guide.result.done),
	       "an ignored reset is an error");
	tap_eq(dlp_counter(&guide, "ignored_writes"), ignored + 6, "each is counted");
}

/* There is no checksum, so the same bit can flip twice unseen: about once in 10,000 writes. */
static void test_noise(struct dlp *dlp)
{
	const unsigned int rounds = tap_rounds(tap_debug_kernel() ? 20 : 100, 3000);
	unsigned int taken = 0, wrong = 0;
	char level[16], levels[32];
	int ret = 0;

	dlp_knob(dlp, "fault/seed", tap_seed());
	dlp_knob(dlp, "fault/flip_one_in", 150);
	dlp_knob(dlp, "fault/nak_one_in", 10);
	for (unsigned int i = 0; i < rounds; i++) {
		snprintf(level, sizeof(level), "%u", tap_random() % 1024);
		snprintf(levels, sizeof(levels), "1 %s 3 4 5 6", level);
		dlp_event(dlp, "levels 1 2 3 4 5 6");
		if (dlp_set(dlp, "led_green/level_raw", level))
			continue;
		taken++;
		wrong += !dlp_holds(dlp, "levels", levels);
	}
	tap_ok(ALL(taken >= rounds * 9 / 10, wrong <= rounds / 500),
	       "with one byte in 150 damaged, writes succeed and change no other light");
	tap_diag("%u of %u succeeded, %u of them wrongly", taken, rounds, wrong);
	tap_ok(dlp_counter(dlp, "bad_responses"), "the counters point to the wiring");

	dlp_knob(dlp, "fault/nak_one_in", 0);
	dlp_knob(dlp, "fault/flip_one_in", 8);
	for (int i = 0; i < 200 && ret != -EBADMSG; i++)
		ret = dlp_set(dlp, "led_red/current_red_raw", "1");
	tap_has(dlp_get(dlp, "last_error"), "no two reads agree", "a hopeless wire is named");

	dlp_knob(dlp, "fault/flip_one_in", 0);
	tap_ok(ALL(!dlp_set(dlp, "contrast", "13"), dlp_is(dlp, "resolution", "1920x1080")),
	       "the link comes back without a reset");
}

static void test_noisy_check(void)
{
	const long long resets = dlp_counter(&guide, "unexpected_resets");
	char hwmon[256];
	bool ok;

	dlp_class(&guide, "hwmon/hwmon*", hwmon);
	dlp_set(&guide, "reset_check_ms", "0");
	dlp_set(&guide, "color_wheel/index_delay_deg", "10");
	board_write(hwmon, "pwm1", "255");
	dlp_knob(&guide, "fault/seed", 1);
	dlp_knob(&guide, "fault/flip_one_in", 100);
	for (int i = 0; i < 100; i++)
		dlp_set(&guide, "uart_auto_update", "1");
	dlp_knob(&guide, "fault/flip_one_in", 0);
	ok = ALL(dlp_counter(&guide, "unexpected_resets") == resets,
		 !strcmp(dlp_text(hwmon, "pwm1"), "255"));
	tap_ok(ok, "a damaged read passes neither for a reset nor for the boot loader");
}

/* It uses up the log's allowance, so it comes last. */
static void test_flood(void)
{
	unsigned int failed = 0;

	dlp_kernel_lines("");
	dlp_knob(&guide, "fault/error_one_in", 1);
	for (int i = 0; i < 40; i++)
		failed += dlp_set(&guide, "contrast", "1") == -EREMOTEIO;
	dlp_knob(&guide, "fault/error_one_in", 0);
	tap_ok(ALL(failed == 40, dlp_kernel_lines("adapter gave") <= 20),
	       "the log is rate-limited");
}

void test_faults(void)
{
	static const char *const knobs[] = { "fault/error_at", "fault/late_error_at",
					     "fault/read_error_at" };

	for (size_t i = 0; i < ARRAY_SIZE(stalls); i++)
		test_stall(&stalls[i]);
	for (size_t i = 0; i < ARRAY_SIZE(knobs); i++) {
		test_each_transfer(&guide, knobs[i]);
		test_each_transfer(&engine, knobs[i]);
	}
	test_once_only();
	test_ignored_writes();
	test_noise(&engine);
	test_noisy_check();
	test_flood();
}
