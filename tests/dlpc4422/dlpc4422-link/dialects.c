// SPDX-License-Identifier: MIT
/* Telling the dialects apart, the device tree's overrides, and a weak adapter. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "link.h"

static const struct firmware {
	unsigned int status_bytes, status_word, little, needs_stop, width, height, needs_restart;
} firmwares[] = {
	{ 0, 0, 0, 0, 1024, 768, 0 },
	{ 0, 0, 1, 0, 2560, 1600, 0 },
	{ 0, 0, 0, 1, 912, 1140, 0 },
	/* These two status words could be taken for the width. */
	{ 2, 0x0780, 0, 1, 1920, 1200, 0 },
	{ 2, 0x8007, 1, 0, 2716, 1528, 0 },
	{ 2, 0xffff, 1, 1, 4096, 2160, 0 },
	{ 2, 0x0000, 0, 0, 1280, 800, 0 },
	{ 2, 0x0701, 1, 0, 1400, 1050, 1 },
	{ 2, 0x0701, 0, 0, 1920, 1080, 0 },
};

static void test_firmware(const struct firmware *is)
{
	char size[16];
	bool ok;

	dlp_knob(&guide, "status_bytes", is->status_bytes);
	dlp_knob(&guide, "status_word", is->status_word);
	dlp_knob(&guide, "little_endian", is->little);
	dlp_knob(&guide, "needs_stop", is->needs_stop);
	dlp_knob(&guide, "needs_restart", is->needs_restart);
	dlp_knob(&guide, "dmd_width", is->width);
	dlp_knob(&guide, "dmd_height", is->height);
	snprintf(size, sizeof(size), "%ux%u", is->width, is->height);

	ok = ALL(!dlp_reset(&guide, DLPC_RESET_LINE), dlp_is(&guide, "resolution", size),
		 dlp_counter(&guide, "status_bytes") == is->status_bytes,
		 dlp_is(&guide, "link/byte_order", is->little ? "little_endian" : "big_endian"),
		 dlp_is(&guide, "link/read_style",
			is->status_bytes && !is->needs_stop ? "repeated_start" : "stop"),
		 !dlp_set(&guide, "solid_field/color", "1 258 1023"),
		 dlp_holds(&guide, "solid_field", "1 258 1023"));
	tap_ok(ok, "a dialect is found: %u status bytes, %s byte first, %s, %s", is->status_bytes,
	       is->little ? "low" : "high", is->needs_stop ? "needs a stop" : "needs none", size);
}

/* If its silence were taken for the boot loader, leaving that would enter it. */
static void test_reply_lost_at_stop(void)
{
	bool ok;

	dlp_knob(&guide, "needs_restart", 1);
	dlp_rebind(&guide);
	ok = ALL(!dlp_set(&guide, "programming_mode", "0"),
		 dlp_is(&guide, "link/state", "running"));
	tap_ok(ok, "a chip that needs a repeated start is not taken for a boot loader");
	ok = ALL(!dlp_set(&guide, "programming_mode", "1"), dlp_is(&guide, "contrast", "EBUSY"),
		 !dlp_set(&guide, "programming_mode", "0"), dlp_is(&guide, "contrast", "100"));
	tap_ok(ok, "and its boot loader is recognised");
	dlp_knob(&guide, "needs_restart", 0);
}

static void set_width(struct dlp *dlp, unsigned int width)
{
	dlp_knob(dlp, "dmd_width", width);
	dlp_event(dlp, "power_cycle");
}

static void test_no_dialect(void)
{
	const long long writes = dlp_sim_number(&engine, "writes");
	uint8_t size[4];
	bool ok;

	set_width(&engine, 100);
	dlp_kernel_lines("");
	dlp_rebind(&engine);
	tap_ok(dlp_file_becomes(engine.at.sysfs, "link/state", "unrecognized"),
	       "a chip in no dialect is bound all the same");
	tap_eq(dlp_set(&engine, "contrast", "5"), -EPROTO, "its settings are refused");
	tap_has(dlp_get(&engine, "last_error"), "ti,status-bytes", "the message names a property");
	tap_eq(dlp_set(&engine, "programming_mode", "1"), -EPROTO, "so is a change of mode");
	ok = ALL(dlp_is(&engine, "link/byte_order", "ENODATA"),
		 dlp_is(&engine, "programming_mode", "ENODATA"),
		 dlp_is(&engine, "resolution", "ENODATA"));
	tap_ok(ok, "nothing is claimed about it");
	tap_eq(dlp_kernel_lines("set ti,status-bytes and big-endian or little-endian"), 1,
	       "the log says once what to do");
	tap_eq(dlp_sim_number(&engine, "writes"), writes, "nothing was written to it");
	tap_ok(ALL(!dlp_raw(&engine, 0x81, NULL, 0, size, 4), size[0] == 100),
	       "a raw read shows why");

	set_width(&engine, 1920);
	tap_str(dlp_get(&engine, "contrast"), "100", "it works once a dialect fits");
}

static void test_overrides(void)
{
	bool ok;

	set_width(&quirks, 100);
	dlp_rebind(&quirks);
	ok = ALL(!dlp_set(&quirks, "contrast", "7"), dlp_holds(&quirks, "contrast", "7"),
		 dlp_is(&quirks, "resolution", "ENODATA"));
	tap_ok(ok, "a dialect that the device tree gives needs no proof");
	set_width(&quirks, 1920);
}

void test_dialects(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++)
		test_firmware(&firmwares[i]);
	test_reply_lost_at_stop();
	test_no_dialect();
	test_overrides();
}

/* The simulator counts a repeated start on this adapter as a breach. */
void test_quirks(void)
{
	uint8_t bytes[51] = {};
	char pwm[256];
	bool ok;

	tap_str(dlp_get(&quirks, "link/read_style"), "stop", "an adapter without a repeated start");
	tap_ok(!dlp_raw(&quirks, 0xd1, bytes, 31, bytes, 30), "its longest transfers are used");
	tap_eq(dlp_raw(&quirks, 0xd1, bytes, 32, NULL, 0), -EOPNOTSUPP,
	       "a longer write is refused");
	tap_has(quirks.result.message, "33 bytes, but the adapter stops at 32", "with the reason");
	tap_eq(dlp_raw(&quirks, 0xd1, NULL, 0, bytes, 31), -EOPNOTSUPP, "and so is a longer read");

	dlp_class(&quirks, "pwm/pwmchip*", pwm);
	ok = ALL(!board_write(pwm, "export", "3"), !board_write(pwm, "pwm3/period", "500000"),
		 dlp_holds(&quirks, "pwm_out.3", "2000 1 0 0"));
	tap_ok(ok, "a PWM port that lies early in a long reply works");
	board_write(pwm, "export", "4");
	ok = ALL(board_write(pwm, "pwm4/period", "500000") == -EOPNOTSUPP,
		 dlp_holds(&quirks, "pwm_out.4", "1000 50 0 0"));
	tap_ok(ok, "one that cannot be read back is refused, and left alone");
	board_write(pwm, "unexport", "3");
	board_write(pwm, "unexport", "4");
}
