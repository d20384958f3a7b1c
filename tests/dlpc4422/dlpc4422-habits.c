// SPDX-License-Identifier: MIT
/*
 * What real light engines and adapters do, and TI's guide does not mention.
 * runs: board
 * kernels: stock
 */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "dlpc4422.h"
#include "job.h"

static struct dlp guide, engine, spare;

/* Breaks each read of a request in turn, after the chip has given its reply. */
static void test_broken_read(struct dlp *dlp, const char *knob, int error, const char *what)
{
	unsigned int nth, wrong = 0;

	dlp_knob(dlp, "fault/error_errno", error);
	for (nth = 1;; nth++) {
		dlp_knob(dlp, knob, nth);
		wrong += !dlp_is(dlp, "contrast", "100");
		if (board_number(dlp->at.sim, knob))
			break;
	}
	dlp_knob(dlp, knob, 0);
	tap_ok(ALL(nth > 2, !wrong), "%s: %s gives no wrong value", dlp->label, what);
}

static void test_broken_reads(void)
{
	struct dlp quirks;
	uint8_t reply[2];

	test_broken_read(&engine, "fault/read_error_at", EIO, "EIO in a reply");
	test_broken_read(&guide, "fault/read_error_at", EIO, "EIO after a repeated start");
	test_broken_read(&engine, "fault/read_error_at", EREMOTEIO, "EREMOTEIO in a reply");
	test_broken_read(&engine, "fault/reset_at", EIO, "a reset between request and reply");
	dlp_open(&quirks, "dlpc4422-quirks");
	dlp_set(&quirks, "reset_check_ms", "0");
	test_broken_read(&quirks, "fault/read_error_at", EIO, "EIO where a NAK is EIO too");

	dlp_knob(&engine, "fault/read_error_at", 1);
	tap_ok(ALL(!dlp_raw(&engine, 0x17, NULL, 0, reply, 2), !memcmp(reply, "\x64", 2)),
	       "a raw read starts again too");

	dlp_knob(&quirks, "reply_nak_us", 100000);
	tap_str(dlp_get(&quirks, "contrast"), "100", "a chip may NAK until its reply is ready");
	dlp_knob(&quirks, "reply_nak_us", 0);
	close(quirks.fd);
}

static void test_odd_status(struct dlp *dlp, unsigned int status)
{
	const long long writes = dlp_sim_number(dlp, "writes");
	bool ok;

	dlp_knob(dlp, "running_status", status);
	ok = ALL(dlp_is(dlp, "contrast", "EPROTO"),
		 strstr(dlp_get(dlp, "last_error"), "ti,no-status-read"));
	tap_ok(ok, "%s: firmware with status 0x%02x is refused, naming the remedy", dlp->label,
	       status);
	ok = ALL(dlp_set(dlp, "programming_mode", "0") == -EPROTO,
		 dlp_set(dlp, "programming_mode", "1") == -EPROTO,
		 dlp_sim_number(dlp, "writes") == writes, dlp_holds(dlp, "programming", "0"));
	tap_ok(ok, "%s: and is not toggled into its boot loader", dlp->label);
	dlp_knob(dlp, "running_status", 0);
	if (dlp_sim_number(dlp, "programming"))
		dlp_event(dlp, "reset");
}

static void test_odd_statuses(void)
{
	bool ok;

	test_odd_status(&guide, 0x01);
	test_odd_status(&engine, 0xff);

	dlp_knob(&engine, "running_status", 0x42);
	dlp_rebind(&engine);
	test_odd_status(&engine, 0x42);

	/* The driver last saw a real boot loader, which then left by itself. */
	dlp_set(&engine, "programming_mode", "1");
	dlp_knob(&engine, "running_status", 1);
	dlp_event(&engine, "reset");
	ok = ALL(dlp_set(&engine, "programming_mode", "0") == -EPROTO,
		 dlp_holds(&engine, "programming", "0"));
	tap_ok(ok, "nor is one that was in its boot loader a moment ago");
	dlp_knob(&engine, "running_status", 0);
	dlp_event(&engine, "reset");
}

static void test_slow_reply(void)
{
	bool ok;

	dlp_knob(&engine, "reply_us", 60000000);
	dlp_rebind(&engine);
	ok = ALL(dlp_set(&engine, "programming_mode", "0") == -EPROTO,
		 dlp_holds(&engine, "programming", "0"));
	tap_ok(ok, "replies that are not ready do not pass for a boot loader");
	tap_has(dlp_get(&engine, "last_error"), "ti,read-delay-us", "the message names the remedy");
	dlp_knob(&engine, "reply_us", 0);
	dlp_knob(&engine, "breaches", 0);
	dlp_event(&engine, "reset");
}

static void test_large_mirrors(void)
{
	bool ok;

	dlp_knob(&engine, "dmd_width", 2560);
	dlp_knob(&engine, "dmd_height", 1600);
	ok = ALL(!dlp_reset(&engine, 0), !dlp_set(&engine, "test_pattern/resolution", "2560x1599"),
		 dlp_holds(&engine, "test_pattern_resolution", "2560 1599"));
	tap_ok(ok, "a test pattern can be as large as the mirrors");
	tap_eq(dlp_set(&engine, "test_pattern/resolution", "2561x1600"), -ERANGE, "and no larger");
}

static void test_pwm_at_suspend(void)
{
	char pwm[256];
	bool ok;

	dlp_class(&guide, "pwm/pwmchip*", pwm);
	ok = ALL(!board_write(pwm, "export", "2"), !board_write(pwm, "pwm2/duty_cycle", "500000"),
		 !board_write(pwm, "pwm2/enable", "1"));
	dlp_event(&guide, "clear_log");
	ok = ALL(ok, !suspend_devices(), strstr(dlp_log(&guide, "w"), " 32 00 00|w 01 07|"),
		 dlp_holds(&guide, "pwm_out.2", "1000 50 1 1"));
	tap_ok(ok, "an exported PWM is stopped for a suspend, and started after it");

	dlp_get(&guide, "contrast");
	dlp_knob(&guide, "fault/error_errno", ETIMEDOUT);
	dlp_knob(&guide, "fault/error_one_in", 1);
	dlp_kernel_lines("");
	tap_eq(suspend_devices(), 0, "on a silent chip it does not keep the system awake");
	tap_eq(dlp_kernel_lines("PWM 2 may run on"), 1, "which is logged");
	dlp_knob(&guide, "fault/error_one_in", 0);

	board_write(pwm, "pwm2/enable", "1");
	dlp_knob(&guide, "fault/error_one_in", 1);
	tap_eq(board_write(pwm, "pwm2/enable", "0"), -EREMOTEIO, "at other times it is an error");
	dlp_knob(&guide, "fault/error_one_in", 0);
	board_write(pwm, "pwm2/enable", "0");
	board_write(pwm, "unexport", "2");
}

static void test_standby_after_resume(void)
{
	bool ok;

	dlp_set(&engine, "projection_mode", "solid_field");
	dlp_knob(&engine, "boot_ms", 1500);
	dlp_knob(&engine, "fault/sleep_cuts_power", 1);
	dlp_event(&engine, "clear_log");
	ok = ALL(!suspend_devices(), !dlp_set(&engine, "projection_mode", "standby"),
		 dlp_is(&engine, "projection_mode", "standby"));
	tap_str(ok ? dlp_log(&engine, "w") : "failed", "w 01 07|w 01 07|",
		"standby just after a resume is not reached by way of the old, lit mode");
	dlp_knob(&engine, "fault/sleep_cuts_power", 0);
	dlp_knob(&engine, "boot_ms", 50);
}

static unsigned int unbind_and_count(const char *part)
{
	close(guide.fd);
	dlp_kernel_lines("");
	dlp_bind(&guide, false);
	return dlp_kernel_lines(part);
}

static void bind_afresh(void)
{
	dlp_knob(&guide, "running_status", 0);
	dlp_event(&guide, "power_cycle");
	dlp_bind(&guide, true);
	dlp_open(&guide, guide.label);
}

static void test_unbinding(void)
{
	bool ok;

	dlp_set(&guide, "projection_mode", "normal");
	dlp_knob(&guide, "fault/absent", 1);
	ok = ALL(dlp_is(&guide, "contrast", "ETIMEDOUT"), dlp_is(&guide, "link/state", "unknown"));
	dlp_knob(&guide, "fault/absent", 0);
	tap_ok(ALL(ok, !unbind_and_count("no standby"), dlp_holds(&guide, "projection_mode", "7")),
	       "unbinding after a time-out still goes to standby");

	bind_afresh();
	dlp_set(&guide, "programming_mode", "1");
	tap_eq(unbind_and_count("no standby: the boot loader"), 1, "a boot loader's is logged");

	bind_afresh();
	dlp_knob(&guide, "running_status", 1);
	dlp_get(&guide, "contrast");
	tap_eq(unbind_and_count("the light may still be on"), 1, "so is an unrecognized chip's");
	bind_afresh();
}

static void test_properties(void)
{
	bool ok;

	dlp_spare(&spare);
	dlp_knob(&spare, "running_status", 0x42);
	dlp_knob(&spare, "reply_us", 7000);
	dlp_describe(&spare, "slow");
	ok = ALL(!dlp_set(&spare, "contrast", "120"), dlp_holds(&spare, "contrast", "120"),
		 !dlp_raw(&spare, 0xd1, "x", 1, NULL, 0), !dlp_reset(&spare, 0),
		 dlp_is(&spare, "programming_mode", "0"),
		 !dlp_set(&spare, "programming_mode", "0"));
	tap_ok(ok, "ti,no-status-read and ti,read-delay-us make such an engine work");
	tap_ok(ALL(strstr(dlp_log(&spare, "r"), "r 81"), !strstr(dlp_log(&spare, "r"), "r 00")),
	       "0x00 is never read");
	tap_eq(dlp_set(&spare, "programming_mode", "1"), -EOPNOTSUPP,
	       "a boot loader that cannot be told is not entered");

	dlp_event(&spare, "boot_loader");
	tap_eq(dlp_set(&spare, "input/offset", "1 2 3"), -EPROTO,
	       "one that comes unasked gets no normal command");
	dlp_event(&spare, "reset");

	/* Without the property it would wait for this boot, and succeed. */
	dlp_get(&spare, "contrast");
	dlp_knob(&spare, "boot_ms", 15000);
	tap_eq(dlp_reset(&spare, 0), -ETIMEDOUT, "ti,boot-timeout-ms limits the wait for a boot");
	dlp_describe(&spare, NULL);
}

int main(void)
{
	dlp_open(&guide, "dlpc4422-guide");
	dlp_open(&engine, "dlpc4422-engine");

	test_odd_statuses();
	test_slow_reply();
	test_broken_reads();
	test_large_mirrors();
	test_standby_after_resume();
	test_unbinding();
	test_pwm_at_suspend();
	test_properties();
	return tap_done();
}
