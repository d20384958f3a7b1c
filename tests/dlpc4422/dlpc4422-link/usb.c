// SPDX-License-Identifier: MIT
/* What only USB has: sequence numbers, NACK, lost reports, debug messages and a plug. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <unistd.h>

#include "job.h"
#include "link.h"

#define TRACING "/sys/kernel/tracing"
#define VENDOR 0xd1
#define LONG_REPLY 200

static struct dlp usb;
static uint8_t stored[LONG_REPLY];

static bool reads_back_despite(enum dlp_mischief mischief, const char *counter)
{
	const long long count = dlp_counter(&usb, counter);
	uint8_t reply[LONG_REPLY];

	usb.mischief = mischief;
	return ALL(!dlp_raw(&usb, VENDOR, NULL, 0, reply, sizeof(reply)),
		   !memcmp(reply, stored, sizeof(reply)), dlp_counter(&usb, counter) > count);
}

static void test_replies(void)
{
	unsigned int failed = 0;
	long long writes;
	uint8_t reply[2];
	bool ok;

	/* The simulator counts a sequence number of 0 as a breach. */
	for (int i = 0; i < 260; i++)
		failed += dlp_raw(&usb, 0x17, NULL, 0, reply, 2) || reply[1] != 100;
	tap_eq(failed, 0, "USB: sequence numbers go round");

	tap_random_bytes(stored, sizeof(stored));
	usb.reports = 0;
	tap_ok(ALL(!dlp_raw(&usb, VENDOR, stored, sizeof(stored), NULL, 0), usb.reports == 4),
	       "USB: a long request takes several reports");
	tap_ok(reads_back_despite(DLP_STALE_REPLY_FIRST, "bad_responses"),
	       "USB: a reply to an earlier request is dropped");
	tap_ok(reads_back_despite(DLP_NONSENSE_FIRST, "bad_responses"), "USB: so is nonsense");
	tap_ok(reads_back_despite(DLP_LOSE_FIRST_REPORT, "retries"),
	       "USB: a read whose reply lost its start is sent again");
	tap_ok(reads_back_despite(DLP_LOSE_SECOND_REPORT, "retries"), "USB: or lost its middle");

	usb.mischief = DLP_SHORTEN;
	tap_str(dlp_get(&usb, "contrast"), "EBADMSG", "USB: a short reply is an error");
	usb.mischief = DLP_NACK;
	tap_eq(dlp_raw(&usb, VENDOR, "x", 1, NULL, 0), -EIO, "USB: so is a NACK");
	tap_has(usb.result.message, "the chip refused it", "USB: which is the chip's refusal");

	writes = dlp_sim_number(&usb, "writes");
	usb.mischief = DLP_LOSE_FIRST_REPORT;
	ok = ALL(dlp_raw(&usb, 0x17, "\0\5", 2, NULL, 0) == -ETIMEDOUT,
		 usb.result.flags & DLPC_RESULT_UNKNOWN,
		 strstr(usb.result.message, "outcome unknown"),
		 dlp_sim_number(&usb, "writes") == writes + 1);
	tap_ok(ok, "USB: a write whose reply is lost has an unknown outcome, and is sent once");
	tap_str(dlp_get(&usb, "contrast"), "5", "USB: the link comes back");
}

static void test_debug_messages(void)
{
	char debugfs[256];
	const char *trace;
	bool ok;

	dlp_debugfs(&usb, debugfs);
	if (!tap_debug_kernel()) {
		mount("tracefs", TRACING, "tracefs", 0, NULL);
		board_write(TRACING, "events/dlpc4422/enable", "1");
	}
	usb.mischief = DLP_DEBUG_TEXT_FIRST;
	ok = ALL(dlp_is(&usb, "contrast", "5"), !board_write(debugfs, "usb_debug_buffer", "256"),
		 !board_write(debugfs, "memory_to_terminal", "16"));
	tap_ok(ok, "USB: debug messages do not disturb commands");
	if (tap_debug_kernel())
		return;

	board_write(TRACING, "events/dlpc4422/enable", "0");
	trace = dlp_text(TRACING, "trace");
	tap_has(trace, " hot [mDMD\n",
		"USB: they reach the tracepoint, without control characters");
	tap_has(trace, " 38393a3b 3c3d3e3f\n", "USB: long ones too");
	tap_has(trace, "write opcode=0x0f data=[01 01 00]", "USB: commands are traced");
	tap_has(trace, "opcode=0x17 error=0 reply=[00 05]", "USB: and replies");
	board_write(TRACING, "trace", "\n");
}

static int change_mode(void *unused)
{
	return dlp_raw(&usb, 0x01, "\5", 1, NULL, 0);
}

static int reset(void *unused)
{
	return dlp_reset(&usb, 0);
}

/* The chip takes the command, and is unplugged before it says any more. */
static int unplug_during(int (*run)(void *), const char *knob, const char *state, const char *then)
{
	pid_t job;

	dlp_knob(&usb, knob, 1500);
	job = job_start(run, NULL);
	if (!dlp_state_becomes(&usb, state, then))
		tap_bail("the command did not arrive");
	dlp_unplug(&usb);
	dlp_knob(&usb, knob, 10);
	return job_wait(job);
}

static void plug_afresh(void)
{
	close(usb.fd);
	dlp_event(&usb, "power_cycle");
	dlp_plug(&usb);
	dlp_find(&usb, DLP_USB_LABEL);
}

static void test_unplugging(void)
{
	tap_eq(unplug_during(change_mode, "mode_ms", "projection_mode", "5"), -ENODEV,
	       "USB: unplugging ends a command");
	tap_eq(change_mode(NULL), -ENODEV, "USB: the open file outlives the device");
	plug_afresh();
	tap_str(dlp_get(&usb, "contrast"), "100", "USB: it works when plugged in again");
	tap_eq(unplug_during(reset, "boot_ms", "reset_count", "1"), 0,
	       "USB: leaving the bus is how a reset succeeds");
}

static bool answers_on_hidraw(void)
{
	static const uint8_t request[65] = { 0, 0xc0, 0x42, 2, 0, 0x17 };
	struct pollfd node = { .events = POLLIN };
	uint8_t reply[64] = {};
	char path[256], name[64];

	dlp_class(&usb, "hidraw/hidraw*", path);
	snprintf(name, sizeof(name), "/dev%s", strrchr(path, '/'));
	node.fd = open(name, O_RDWR);
	if (write(node.fd, request, sizeof(request)) > 0)
		while (reply[1] != 0x42 && poll(&node, 1, 30000) > 0 &&
		       read(node.fd, reply, sizeof(reply)) > 0)
			;
	close(node.fd);
	return !memcmp(reply, "\xc0\x42\2\0\0\x64", 6);
}

/* The cable is a thread, so it sleeps before the chip can be put to standby. */
static void test_sleep(void)
{
	/* An answer shows that the chip is idle, and so keeps the wait short. */
	dlp_get(&usb, "contrast");
	dlp_kernel_lines("");
	tap_ok(ALL(!suspend_devices(), dlp_kernel_lines("no standby") == 1),
	       "USB: a suspend tries standby");
	tap_str(dlp_get(&usb, "contrast"), "5", "USB: the chip works after it");
}

static void test_silence(void)
{
	dlp_knob(&usb, "fault/absent", 1);
	plug_afresh();
	tap_str(dlp_get(&usb, "contrast"), "ETIMEDOUT", "USB: a device that never answers");
	tap_has(dlp_get(&usb, "last_error"), "takes no commands on USB", "USB: is named as such");
	dlp_knob(&usb, "fault/absent", 0);
	tap_ok(answers_on_hidraw(), "USB: and can still be reached through hidraw");
	dlp_unplug(&usb);
}

static void test_other_reports(uint8_t size, bool numbered, const char *what)
{
	struct dlp other = { .report_size = size, .numbered = numbered };
	const long long exchanges = dlp_sim_number(&usb, "exchanges");
	unsigned int lines = 0;
	glob_t found;
	bool ok;

	dlp_kernel_lines("");
	dlp_plug(&other);
	for (int i = 0; i < 3000 && !lines; i++, usleep(10000))
		lines = dlp_kernel_lines("offering hidraw alone");
	for (int i = 0; i < 3000 && glob(DLP_HID_DRIVER "/*/hidraw/*", 0, NULL, &found); i++)
		usleep(10000);
	ok = ALL(lines, found.gl_pathc == 1, !suspend_devices(),
		 dlp_sim_number(&usb, "exchanges") == exchanges, !other.reports);
	globfree(&found);
	tap_ok(ok, "USB: a device with %s is sent nothing, and keeps hidraw", what);
	dlp_unplug(&other);
}

void test_usb(void)
{
	dlp_plug(&usb);
	dlp_open(&usb, DLP_USB_LABEL);
	tap_str(dlp_get(&usb, "link/handshake"), "reply", "USB: the handshake is the reply");
	test_replies();
	test_debug_messages();
	test_sleep();
	test_unplugging();
	test_silence();
	test_other_reports(32, false, "short reports");
	test_other_reports(0, true, "numbered reports");
}
