// SPDX-License-Identifier: MIT
/* The attributes. The rows of a table run in order, and a command keeps its other fields. */
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"

#define NINE_ZEROS "0000 0000 0000 0000 0000 0000 0000 0000 0000"

/* Changing one field of a port selects it twice to read, and once more to read back. */
/* clang-format off */
static const struct {
	const char *name, *value, *wire;
} settings[] = {
	{ "projection_mode", "standby", "w 01 07|" },
	{ "projection_mode", "freeze", "w 01 06|" },
	{ "projection_mode", "blank", "w 01 05|" },
	{ "projection_mode", "curtain", "w 01 04|" },
	{ "projection_mode", "splash", "w 01 03|" },
	{ "projection_mode", "solid_field", "w 01 02|" },
	{ "projection_mode", "normal", "w 01 00|" },
	{ "projection_mode", "test_pattern", "w 01 01|" },
	{ "test_pattern/number", "9", "w 11 09|" },
	{ "test_pattern/border", "20", "w 2b 14|" },
	{ "test_pattern/resolution", "1920x32", "w 2c 0780 0020|" },
	{ "flip_vertical", "1", "w 10 01|" },
	{ "flip_horizontal", "1", "w 1f 01|" },
	{ "freeze", "1", "w 29 01|" },
	{ "brightness", "-256", "w 16 0400|" },
	{ "brightness", "255.75", "w 16 03ff|" },
	{ "contrast", "200", "w 17 00c8|" },
	{ "image_offset", "-0.25 1.5 100", "w 1b 07ff 0006 0190|" },
	{ "input/offset", "-0.25 1.5 100", "w 25 ff 07 06 00 90 01|" },
	{ "gamma_shift_raw", "-128 -1 127", "w 2d 80 ff 7f|" },
	{ "gamma_table", "31", "w ef 1f|" },
	{ "sharpness_vertical_raw", "31", "w 98 1f|" },
	{ "sharpness_horizontal_raw", "0", "w 99 00|" },
	{ "scaler_bypass", "1", "w 9a 01|" },
	{ "spread_spectrum_percent", "0.75", "w 7f 02|" },
	{ "emergency_shutdown", "1", "w bf 01|" },
	{ "usb_clock", "1", "w 93 01|" },
	{ "uart_auto_update", "1", "w e6 01|" },
	{ "solid_field/color", "1 258 1023", "w 13 0001 0102 03ff|" },
	{ "background/color", "magenta", "w 1e 00 07|" },
	{ "background/mode", "border", "w 1e 01 07|" },
	{ "background/color", "green", "w 1e 01 02|" },
	{ "display/crop", "1 2 300 400", "w 23 0001 0002 012c 0190 0000 0000 0780 0438 00|" },
	{ "display/area", "1620 680 300 400", "w 23 0001 0002 012c 0190 0654 02a8 012c 0190 00|" },
	{ "display/centered", "1", "w 23 0001 0002 012c 0190 0654 02a8 012c 0190 01|" },
	{ "display/offset_pixels", "32", "w b3 0020 0000|" },
	{ "display/offset_lines", "2047", "w b3 0020 07ff|" },
	{ "port1/color_space_table", "1", "w 19 00 01|w 27 00|" },
	{ "port_656/color_space_table", "3", "w 19 02 03|w 27 02|" },
	{ "port_ivd/color_space_table", "15", "w 19 03 0f|w 27 03|" },
	{ "port2/width_bits", "24", "w 27 01|w 27 01|w 26 01 01 00|w 27 01|" },
	{ "port2/channel_order", "cba", "w 27 01|w 27 01|w 26 01 01 05|w 27 01|" },
	{ "port1/channel_order", "cab", "w 27 00|w 27 00|w 26 00 00 01|w 27 00|" },
	{ "channel/vsync_source_raw", "1", "w 2a 00 01 00 00 00 00 00 00|" },
	{ "channel/hsync_source_raw", "2", "w 2a 00 01 02 00 00 00 00 00|" },
	{ "channel/data_source_raw", "3", "w 2a 00 01 02 03 00 00 00 00|" },
	{ "channel/data_enable_source_raw", "4", "w 2a 00 01 02 03 04 00 00 00|" },
	{ "channel/field_source_raw", "5", "w 2a 00 01 02 03 04 05 00 00|" },
	{ "channel/clock_port_raw", "7", "w 2a 00 01 02 03 04 05 07 00|" },
	{ "channel/clock_polarity_raw", "1", "w 2a 00 01 02 03 04 05 07 01|" },
	{ "color_wheel/vsync_raw", "258", "w 0a 0102|" },
	{ "color_wheel/index_delay_deg", "359.5", "w 03 02cf|" },
	{ "color_wheel1/fine_delay_deg", "180.7", "w 04 0168 07|" },
	{ "color_wheel2/fine_delay_deg", "359.9", "w 04 82ce 09|" },
	{ "color_wheel1/speed_hz", "195", "w 05 030c|" },
	{ "color_wheel2/speed_hz", "30.25", "w 05 8079|" },
	{ "led_green/current_red_raw", "1023", "w c2 03ff " NINE_ZEROS "|" },
	{ "led_blue/current_black_raw", "258", "w c3 " NINE_ZEROS " 0102|" },
	{ "led_red/current_green_raw", "1",
	  "w c1 0000 0001 0000 0000 0000 0000 0000 0000 0000 0000|" },
	{ "led_red/current_blue_raw", "2",
	  "w c1 0000 0001 0002 0000 0000 0000 0000 0000 0000 0000|" },
	{ "led_red/current_sample1_raw", "3",
	  "w c1 0000 0001 0002 0003 0000 0000 0000 0000 0000 0000|" },
	{ "led_red/current_sample2_raw", "4",
	  "w c1 0000 0001 0002 0003 0004 0000 0000 0000 0000 0000|" },
	{ "led_red/current_yellow_raw", "5",
	  "w c1 0000 0001 0002 0003 0004 0005 0000 0000 0000 0000|" },
	{ "led_red/current_cyan_raw", "6",
	  "w c1 0000 0001 0002 0003 0004 0005 0006 0000 0000 0000|" },
	{ "led_red/current_magenta_raw", "7",
	  "w c1 0000 0001 0002 0003 0004 0005 0006 0007 0000 0000|" },
	{ "led_red/current_white_raw", "8",
	  "w c1 0000 0001 0002 0003 0004 0005 0006 0007 0008 0000|" },
	{ "led_red/timing_enable_raw", "255", "w c5 ff 0000 00|" },
	{ "led_green/strobe_delay_raw", "258", "w c6 00 0102 00|" },
	{ "led_blue/strobe_offset_raw", "7", "w c7 00 0000 07|" },
	{ "led_green/level_raw", "1023", "w ce 012c 03ff 012c 0000 0000 0000|" },
	{ "led_c1/level_raw", "4", "w ce 012c 03ff 012c 0004 0000 0000|" },
	{ "led_sense/level_raw", "6", "w ce 012c 03ff 012c 0004 0000 0006|" },
	{ "led_blue/secondary_level_raw", "3", "w cf 0000 0000 0003 0000 0000 0000|" },
	{ "led_c2/secondary_level_raw", "5", "w cf 0000 0000 0003 0000 0005 0000|" },
	{ "uart0/enable", "1", "w e4 00|w e4 00|w e3 00 01 07 03 00 00 00 00 00 00|w e4 00|" },
	{ "uart1/baud_rate", "1200",
	  "w e4 01|w e4 01|w e3 01 00 08 03 00 00 00 00 00 00|w e4 01|" },
	{ "uart2/baud_rate", "230400",
	  "w e4 02|w e4 02|w e3 02 00 0a 03 00 00 00 00 00 00|w e4 02|" },
	{ "uart2/data_bits", "7", "w e4 02|w e4 02|w e3 02 00 0a 02 00 00 00 00 00 00|w e4 02|" },
	{ "uart2/stop_bits", "2", "w e4 02|w e4 02|w e3 02 00 0a 02 01 00 00 00 00 00|w e4 02|" },
	{ "uart2/parity", "odd", "w e4 02|w e4 02|w e3 02 00 0a 02 01 02 00 00 00 00|w e4 02|" },
	{ "uart2/flow_control", "hardware",
	  "w e4 02|w e4 02|w e3 02 00 0a 02 01 02 01 00 00 00|w e4 02|" },
	{ "uart2/rx_trigger", "7/8",
	  "w e4 02|w e4 02|w e3 02 00 0a 02 01 02 01 04 00 00|w e4 02|" },
	{ "uart2/tx_trigger", "3/4",
	  "w e4 02|w e4 02|w e3 02 00 0a 02 01 02 01 04 03 00|w e4 02|" },
	{ "uart2/rxd_inverted", "1",
	  "w e4 02|w e4 02|w e3 02 00 0a 02 01 02 01 04 03 01|w e4 02|" },
	{ "uart1/rxd_source", "rxd", "w e5 00 00|w e4 01|" },
	{ "uart2/rxd_source", "lampstat", "w e5 01 01|w e4 02|" },
};

#define SOURCE "r 2f 00 80 04 03 02 01 d0 02 00 05 38 04 80 07 05 02 00|"

static const struct {
	const char *event, *name, *shown, *wire;
} readings[] = {
	{ "wheel_state 1 0 0", "color_wheel/debugging", "1", "r 09 01 00 00|" },
	{ "wheel_state 0 1 0", "color_wheel/coasting", "1", "r 09 00 01 00|" },
	{ "wheel_state 1 1 0", "color_wheel/spinning", "0", "r 09 01 01 00|" },
	{ "wheel_clock 0xf1020304 7", "color_wheel/index_period_raw", "4043440900",
	  "r 0b f1020304 00000007|" },
	{ NULL, "color_wheel/index_frequency_raw", "7", "r 0b f1020304 00000007|" },
	{ NULL, "color_wheel1/fine_delay_deg", "180.7", "r 04 82ce 09|" },
	{ "solid_field_resolution 800 600", "solid_field/resolution", "800x600",
	  "r 21 0320 0258|" },
	{ "vsync_period.3 0x01020304", "port_ivd/vsync_period_raw", "16909060",
	  "w 27 03|r 27 01020304|" },
	{ "channel_source 0xfe", "channel/source_raw", "2", "r 28 fe|" },
	{ "pixel_clock 2200 148500", "input/pixels_per_line", "2200", "r 2e 98 08 14 44 02 00|" },
	{ NULL, "input/pixel_clock_raw", "148500", "r 2e 98 08 14 44 02 00|" },
	{ "source 0 0x80 0x01020304 720 1280 1080 1920 5 2", "input/active", "1", SOURCE },
	{ NULL, "input/is_3d", "0", SOURCE },
	{ NULL, "input/frame_rate_raw", "16909060", SOURCE },
	{ NULL, "input/resolution", "1280x720", SOURCE },
	{ NULL, "input/native_resolution", "1920x1080", SOURCE },
	{ NULL, "input/port_raw", "5", SOURCE },
	{ NULL, "input/active_display_raw", "2", SOURCE },
	{ "source 0 1", "input/is_3d", "1", "" },
	{ NULL, "input/active", "0", "" },
	{ "power_state 3", "power_state", "cooling", "r 84 03|" },
	{ NULL, "fault/dmd", "0", "r 9d 00|" },
	{ "dmd_error 0x42", "fault/dmd", "1", "r 9d 42|r 9d 42|r 9d 42|" },
	{ NULL, "dmd_error_raw", "0x42", "r 9d 42|" },
	{ "led_status 1 2 0x83", "led_blue/status_raw", "0x83", "r c4 01 02 83|" },
	{ "uart_status.1 0x0102", "uart1/status_raw", "0x102", "w e4 01|r e4 0102|" },
	{ "brightness 0xfffc", "brightness", "-1", "r 16 fffc|" },
	{ "projection_mode 8", "projection_mode", "EPROTO", "r 01 08|" },
	{ "projection_mode 0xf1", "projection_mode", "test_pattern", "r 01 f1|" },
};

static const struct {
	const char *name, *value;
	int error;
} refusals[] = {
	{ "projection_mode", "8", EINVAL },
	{ "brightness", "256", ERANGE },
	{ "brightness", "-256.25", ERANGE },
	{ "contrast", "201", ERANGE },
	{ "gamma_shift_raw", "0 0 128", ERANGE },
	{ "gamma_table", "32", ERANGE },
	{ "sharpness_vertical_raw", "32", ERANGE },
	{ "solid_field/color", "0 0 1024", ERANGE },
	{ "solid_field/color", "0 0", EINVAL },
	{ "test_pattern/number", "16", ERANGE },
	{ "test_pattern/border", "21", ERANGE },
	{ "test_pattern/resolution", "63x32", ERANGE },
	{ "test_pattern/resolution", "64x31", ERANGE },
	{ "test_pattern/resolution", "1920x1081", ERANGE },
	{ "display/area", "1 0 1920 1080", ERANGE },
	{ "display/offset_pixels", "33", ERANGE },
	{ "display/offset_lines", "2048", ERANGE },
	{ "splash/load", "255", ERANGE },
	{ "color_wheel/index_delay_deg", "360", ERANGE },
	{ "color_wheel1/fine_delay_deg", "360", ERANGE },
	{ "color_wheel1/speed_hz", "29.75", ERANGE },
	{ "color_wheel2/speed_hz", "195.25", ERANGE },
	{ "led_red/level_raw", "1024", ERANGE },
	{ "uart0/baud_rate", "300", EINVAL },
	{ "reset_check_ms", "9", ERANGE },
};

/* clang-format on */

void test_settings(void)
{
	const char *sysfs = dlp.at.sysfs;

	/* The check's reads would show in the log. */
	expect_write(sysfs, "reset_check_ms", "0", "0", "");
	expect_read(sysfs, "uart_auto_update", "ENODATA", "");
	expect_read(sysfs, "color_wheel1/speed_hz", "ENODATA", "");
	expect_read(sysfs, "color_wheel2/fine_delay_deg", "ENODATA", "");

	tap_eq(dlp_set(&dlp, "test_pattern/border", "3"), -EIO,
	       "%s: a write that the chip does not take is an error", way);
	tap_has(dlp_get(&dlp, "last_error"), "test pattern border (0x2b): the chip ",
		"%s: its message names the command", way);

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		expect_write(sysfs, settings[i].name, settings[i].value, settings[i].value,
			     settings[i].wire);
	expect_write(sysfs, "splash/load", "3", NULL, "w 22 03 ff|");
	expect_write(sysfs, "splash/load_3d", "0 254", NULL, "w 22 00 fe|");

	if (dlp.usb)
		expect_refusal(sysfs, "usb_clock", "0", EBUSY);
	else
		expect_write(sysfs, "usb_clock", "0", "0", "w 93 00|");

	dlp_event(&dlp, "secondary_levels 0xfc01 0 0 0 0 0");
	expect_write(sysfs, "led_sense/secondary_level_raw", "2", "2",
		     "w cf 0001 0000 0000 0000 0000 0002|");
}

void test_readings(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		if (readings[i].event)
			dlp_event(&dlp, readings[i].event);
		expect_read(dlp.at.sysfs, readings[i].name, readings[i].shown, readings[i].wire);
	}
}

void test_refusals(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++)
		expect_refusal(dlp.at.sysfs, refusals[i].name, refusals[i].value,
			       refusals[i].error);
}

static bool write_back;
static unsigned int visited, failures;

static int visit(const char *path, const struct stat *info, int kind, struct FTW *where)
{
	const char *name = path + strlen(dlp.at.sysfs) + strlen("/./");
	char text[256];
	ssize_t ret;

	if (kind == FTW_D && !strcmp(path + where->base, "power"))
		return FTW_SKIP_SUBTREE;
	if (kind != FTW_F || !(info->st_mode & 0400) || !strcmp(name, "uevent") ||
	    (write_back && !(info->st_mode & 0200)))
		return FTW_CONTINUE;

	visited++;
	ret = board_read(dlp.at.sysfs, name, text, sizeof(text));
	if (ret >= 0 && write_back)
		ret = dlp_set(&dlp, name, text);
	if (ret < 0 && ret != -ENODATA) {
		tap_diag("%s: %s", name, strerror(-ret));
		failures++;
	}
	return FTW_CONTINUE;
}

/* The simulator's state without its counters and clocks, for free(). */
static char *settings_held(void)
{
	const char *from = strstr(dlp_text(dlp.at.sim, "state"), "\nstatus ");

	return strndup(from, strstr(from, "\nlight_last_us ") - from);
}

static void walk(bool write, unsigned int least, const char *name)
{
	char *before = settings_held(), *after;
	char root[128];

	write_back = write;
	visited = 0;
	failures = 0;
	snprintf(root, sizeof(root), "%s/.", dlp.at.sysfs);
	nftw(root, visit, 8, FTW_PHYS | FTW_ACTIONRETVAL);
	after = settings_held();
	tap_ok(ALL(visited >= least, !failures, !strcmp(before, after)), "%s: %s", way, name);
	free(after);
	free(before);
}

void test_every_file(void)
{
	dlp_event(&dlp, "brightness 0");
	dlp_set(&dlp, "projection_mode", "test_pattern");
	walk(false, 200, "reading every file changes nothing");
	if (!tap_debug_kernel())
		walk(true, 130, "every setting takes back what it gave");
}
