// SPDX-License-Identifier: MIT
/*
 * What a DLPC4422 loses and gets back: resets, system sleep and programming mode.
 * runs: board
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dlpc4422.h"
#include "job.h"

/* Long enough for many background checks at 10 ms */
#define QUIET_US 200000

static struct dlp guide, engine, quirks;

/* What the device tree gives the chip "quirks". The last is sent last. */
static bool becomes_calibrated(const struct dlp *dlp)
{
	return ALL(dlp_state_becomes(dlp, "wheel_speed.1", "120"),
		   dlp_holds(dlp, "wheel_speed.0", "481"), dlp_holds(dlp, "wheel_index", "247"),
		   dlp_holds(dlp, "wheel_fine.0", "20 3"), dlp_holds(dlp, "wheel_fine.1", "718 9"));
}

static bool calibrate(const struct dlp *dlp)
{
	return ALL(!dlp_set(dlp, "color_wheel/index_delay_deg", "123.5"),
		   !dlp_set(dlp, "color_wheel1/fine_delay_deg", "10.3"),
		   !dlp_set(dlp, "color_wheel2/fine_delay_deg", "359.9"),
		   !dlp_set(dlp, "color_wheel1/speed_hz", "120.25"),
		   !dlp_set(dlp, "color_wheel2/speed_hz", "30"));
}

static bool is_left_alone(const struct dlp *dlp)
{
	long long exchanges;

	usleep(QUIET_US);
	exchanges = dlp_sim_number(dlp, "exchanges");
	usleep(QUIET_US);
	return dlp_sim_number(dlp, "exchanges") == exchanges;
}

static void test_own_resets(void)
{
	bool ok;

	tap_ok(becomes_calibrated(&quirks), "the device tree's calibration is sent at probe");
	ok = ALL(!dlp_set(&quirks, "reset", "1"), dlp_holds(&quirks, "wheel_speed.1", "120"),
		 becomes_calibrated(&quirks));
	tap_ok(ok, "and again before a reset returns");
	ok = ALL(!dlp_raw(&quirks, 0x90, "\2", 1, NULL, 0), becomes_calibrated(&quirks),
		 dlp_is(&quirks, "reset_count", "2"));
	tap_ok(ok, "and after a raw reset");
	tap_eq(dlp_reset(&quirks, DLPC_RESET_LINE), -EOPNOTSUPP, "a reset line has to be wired");

	ok = ALL(calibrate(&guide), !dlp_reset(&guide, DLPC_RESET_LINE), guide.result.done == 1,
		 dlp_sim_number(&guide, "resets") == 1, becomes_calibrated(&guide));
	tap_ok(ok, "a calibration from sysfs is sent again after a reset by that line");
	tap_eq(dlp_counter(&quirks, "unexpected_resets") + dlp_counter(&guide, "unexpected_resets"),
	       0, "none of those was unexpected");
}

/* A read of its own, so that the driver has finished with the chip. */
static void expect_noticed(const char *count, const char *event, const char *name)
{
	const long long seen = dlp_counter(&guide, "unexpected_resets");
	bool ok = dlp_is(&guide, "reset_count", count);

	dlp_event(&guide, event);
	ok = ALL(ok, becomes_calibrated(&guide),
		 dlp_counter(&guide, "unexpected_resets") == seen + 1);
	tap_ok(ok, "the background check finds %s", name);
}

static void test_other_resets(void)
{
	char hwmon[256];
	bool ok;

	dlp_set(&engine, "reset_check_ms", "10");
	tap_ok(is_left_alone(&engine), "a chip with nothing to lose is not checked");
	dlp_class(&engine, "hwmon/hwmon*", hwmon);
	board_write(hwmon, "pwm1", "0");
	dlp_kernel_lines("");
	dlp_event(&engine, "reset");
	tap_ok(dlp_file_becomes(hwmon, "pwm1", "ENODATA"), "a fan's setting is void after a reset");
	/* A work item writes the line. */
	sleep(1);
	tap_eq(dlp_kernel_lines("the chip was reset, and not by this driver"), 1,
	       "which is logged");

	dlp_set(&guide, "reset_check_ms", "10");
	expect_noticed("0", "power_cycle", "a loss of power, which leaves the count at 0");
	expect_noticed("0", "reset", "a reset");
	dlp_set(&guide, "reset_check_ms", "0");
	tap_ok(is_left_alone(&guide), "the check can be switched off");

	for (int i = 0; i < 7; i++)
		dlp_event(&guide, "reset");
	ok = ALL(!dlp_set(&guide, "color_wheel/index_delay_deg", "123.5"),
		 becomes_calibrated(&guide));
	tap_ok(ok, "a new setting does not hide a reset");
	dlp_set(&guide, "reset_check_ms", "10");
	expect_noticed("7", "reset", "a reset once the count has stopped at 7");

	dlp_knob(&guide, "boot_ms", 3000);
	dlp_event(&guide, "reset");
	dlp_knob(&guide, "boot_ms", 50);
	ok = ALL(dlp_file_becomes(guide.at.sysfs, "link/state", "unknown"),
		 becomes_calibrated(&guide));
	tap_ok(ok, "a long boot is sat out");
	tap_eq(dlp_kernel_lines("ready line stays inactive"), 1, "with one line in the log");
}

static void test_refused_calibration(void)
{
	bool ok;

	dlp_set(&guide, "reset_check_ms", "0");
	dlp_knob(&guide, "fault/ignore_writes", 3);
	ok = ALL(dlp_set(&guide, "color_wheel/index_delay_deg", "1") == -EIO, !dlp_reset(&guide, 0),
		 becomes_calibrated(&guide));
	tap_ok(ok, "a calibration that failed is not kept");

	dlp_knob(&guide, "fault/ignore_writes", 3);
	ok = ALL(!dlp_reset(&guide, DLPC_RESET_LINE), dlp_holds(&guide, "wheel_speed.1", "120"),
		 dlp_kernel_lines("cannot restore color wheel index delay") == 1);
	tap_ok(ok, "one that the chip no longer takes is logged, and the rest is sent");
}

static bool writes_become(const struct dlp *dlp, const char *wanted)
{
	/* The request comes after whatever the resume has left to do. */
	dlp_get(dlp, "reset_count");
	if (strcmp(dlp_log(dlp, "w"), wanted))
		tap_diag("the wire had %s", dlp_log(dlp, "w"));
	return !strcmp(dlp_log(dlp, "w"), wanted);
}

static void test_suspend(void)
{
	bool ok;

	dlp_set(&engine, "projection_mode", "solid_field");
	dlp_set(&guide, "projection_mode", "standby");
	dlp_set(&quirks, "projection_mode", "curtain");
	dlp_knob(&guide, "fault/sleep_cuts_power", 1);
	dlp_knob(&quirks, "fault/sleep_cuts_power", 1);
	dlp_event(&engine, "clear_log");

	tap_eq(suspend_devices(), 0, "the system sleeps");
	ok = ALL(dlp_state_becomes(&engine, "projection_mode", "2"),
		 writes_become(&engine, "w 01 07|w 01 02|"));
	tap_ok(ok, "a chip goes to standby, and back to its mode");
	tap_ok(ALL(dlp_state_becomes(&quirks, "projection_mode", "4"), becomes_calibrated(&quirks)),
	       "one that lost its power gets its mode and its calibration");
	tap_ok(dlp_state_becomes(&guide, "projection_mode", "7"), "even if that mode was standby");

	dlp_knob(&guide, "fault/sleep_cuts_power", 0);
	dlp_knob(&quirks, "fault/sleep_cuts_power", 0);
	dlp_set(&engine, "programming_mode", "1");
	dlp_event(&engine, "clear_log");
	dlp_knob(&guide, "fault/error_one_in", 1);
	dlp_kernel_lines("");
	tap_ok(ALL(!suspend_devices(), dlp_kernel_lines("the light may still be on") == 1),
	       "a chip that cannot be reached does not keep the system awake");
	dlp_knob(&guide, "fault/error_one_in", 0);
	tap_ok(writes_become(&engine, ""), "a boot loader is sent nothing");
	dlp_set(&engine, "programming_mode", "0");
}

/* The simulator counts any normal command that reaches its boot loader as a breach. */
static void expect_all_refused(struct dlp *dlp, const char *when)
{
	char hwmon[256], pwm[256], led[256], debugfs[256];
	bool ok;

	dlp_class(dlp, "hwmon/hwmon*", hwmon);
	dlp_class(dlp, "pwm/pwmchip*", pwm);
	dlp_class(dlp, "leds/*:red:*", led);
	dlp_debugfs(dlp, debugfs);
	board_write(pwm, "export", "0");
	dlp_event(dlp, "clear_log");

	ok = ALL(dlp_is(dlp, "contrast", "EBUSY"), dlp_is(dlp, "uart1/parity", "EBUSY"),
		 dlp_set(dlp, "input/offset", "1 2 3") == -EBUSY,
		 dlp_set(dlp, "display/area", "0 0 8 8") == -EBUSY,
		 dlp_set(dlp, "color_wheel1/speed_hz", "60") == -EBUSY,
		 dlp_set(dlp, "splash/load", "0") == -EBUSY, dlp_reset(dlp, 0) == -EBUSY);
	ok = ALL(ok, board_write(hwmon, "pwm1", "255") == -EBUSY,
		 dlp_file_becomes(hwmon, "temp1_input", "EBUSY"),
		 board_write(pwm, "pwm0/period", "123456") == -EBUSY,
		 board_write(debugfs, "debug_mask", "1") == -EBUSY);
	/* The LED class writes later, and its error replaces this one. */
	dlp_set(dlp, "contrast", "none");
	board_write(led, "brightness", "9");
	ok &= dlp_file_becomes(dlp->at.sysfs, "last_error",
			       "the chip is in programming mode; write 0 to programming_mode");
	tap_ok(ALL(ok, writes_become(dlp, "")), "%s: a boot loader %s gets no normal command",
	       dlp->label, when);
	board_write(pwm, "unexport", "0");
}

static void test_programming(struct dlp *dlp)
{
	uint8_t reply[3];

	dlp_set(dlp, "reset_check_ms", "0");
	dlp_get(dlp, "reset_count");
	dlp_event(dlp, "boot_loader");
	tap_str(dlp_get(dlp, "contrast"), "EBUSY", "%s: a boot loader is noticed", dlp->label);
	expect_all_refused(dlp, "that came unasked");

	dlp_rebind(dlp);
	tap_ok(dlp_file_becomes(dlp->at.sysfs, "link/state", "programming"),
	       "%s: it is found at probe too", dlp->label);
	expect_all_refused(dlp, "found so");
	tap_ok(ALL(!dlp_raw(dlp, 0xd1, "abc", 3, reply, 3), writes_become(dlp, "w d1 61 62 63|")),
	       "%s: raw commands reach it", dlp->label);
	tap_ok(ALL(!dlp_set(dlp, "programming_mode", "0"), dlp_is(dlp, "contrast", "100")),
	       "%s: it can be left", dlp->label);
}

int main(void)
{
	bool ok;

	dlp_open(&guide, "dlpc4422-guide");
	dlp_open(&engine, "dlpc4422-engine");
	dlp_find(&quirks, "dlpc4422-quirks");

	test_own_resets();
	test_other_resets();
	test_refused_calibration();
	test_suspend();
	test_programming(&guide);
	test_programming(&engine);
	ok = ALL(!dlp_set(&quirks, "programming_mode", "1"), dlp_holds(&quirks, "wheel_index", "0"),
		 !dlp_set(&quirks, "programming_mode", "0"), becomes_calibrated(&quirks));
	tap_ok(ok, "the calibration is sent after programming mode");
	return tap_done();
}
