// SPDX-License-Identifier: MIT
/* Every setting, and where it lies in its command's payload. */
#include "fields.h"
#include "sequence.h"

#define CURRENT_MAX 1023U

#define RO DLPC_SETTING_READ
#define WO DLPC_SETTING_WRITE
#define RW (DLPC_SETTING_READ | DLPC_SETTING_WRITE)
#define SAVED (RW | DLPC_SETTING_SAVED)

static const char *const modes[] = {
	"static_image", "test_pattern", "video", "", "sequence", NULL
};

static const char *const test_patterns[] = { "checkerboard",
					     "black",
					     "white",
					     "green",
					     "blue",
					     "red",
					     "vertical_lines",
					     "horizontal_lines",
					     "fine_vertical_lines",
					     "fine_horizontal_lines",
					     "diagonal_lines",
					     "vertical_ramp",
					     "horizontal_ramp",
					     "ansi_checkerboard",
					     NULL };

static const char *const resolutions[] = { "240x320", "240x427", "320x240", "360x640", "427x240",
					   "430x640", "480x640", "480x720", "480x752", "480x800",
					   "480x852", "480x853", "480x854", "608x684", "640x360",
					   "640x430", "640x480", "720x240", "720x288", "720x480",
					   "752x480", "800x480", "852x480", "853x480", "854x480",
					   "864x480", NULL };

static const char *const frame_rates[] = { "15", "30", "40", "50", "60", NULL };

static const char *const video_leds[] = { "rgb", "red", "green", "blue", NULL };

static const char *const types[] = { "normal", "with_inverses", "internal", NULL };

static const char *const triggers[] = { "command",	     "auto",
					"external_positive", "external_negative",
					"camera_positive",   "camera_negative",
					"external_exposure", NULL };

static const char *const leds[] = { "red", "green", "blue", "default", NULL };

static const char *const polarities[] = { "positive", "negative", NULL };

/* In an order in which the saved ones can be written back. */
const struct lc_field dlpc_lc_fields[] = {
	/* The offset of a version is its selector. */
	{ .name = "firmware_version", .code = LC_VERSION, .offset = LC_VERSION_DM365, .kind = LC_NUMBER, .flags = RO },
	{ .name = "fpga_version", .code = LC_VERSION, .offset = LC_VERSION_FPGA, .kind = LC_NUMBER, .flags = RO },
	{ .name = "msp430_version", .code = LC_VERSION, .offset = LC_VERSION_MSP430, .kind = LC_NUMBER, .flags = RO },
	{ .name = "display_mode", .code = LC_DISPLAY_MODE, .size = 1, .kind = LC_CHOICE, .flags = SAVED, .words = modes },
	{ .name = "test_pattern", .code = LC_TEST_PATTERN, .size = 1, .kind = LC_CHOICE, .flags = SAVED, .words = test_patterns },
	{ .name = LC_LIGHT, .size = 1, .kind = LC_SWITCH, .flags = RW },
	{ .name = "static_color", .code = LC_STATIC_COLOR, .size = 4, .kind = LC_COLOR, .flags = WO },
	{ .name = "flip_horizontal", .code = LC_ORIENTATION, .size = 1, .kind = LC_SWITCH, .flags = SAVED },
	{ .name = "flip_vertical", .code = LC_ORIENTATION, .offset = 1, .size = 1, .kind = LC_SWITCH, .flags = SAVED },
	{ .name = "rotate", .code = LC_ORIENTATION, .offset = 2, .size = 1, .kind = LC_SWITCH, .flags = SAVED },
	{ .name = "led_red/current_raw", .code = LC_LED_CURRENT, .size = 2, .kind = LC_NUMBER, .flags = SAVED, .most = CURRENT_MAX },
	{ .name = "led_red/current_ma", .code = LC_LED_CURRENT, .size = 2, .kind = LC_MILLIAMPS, .flags = RW, .most = CURRENT_MAX },
	{ .name = "led_green/current_raw", .code = LC_LED_CURRENT, .offset = 2, .size = 2, .kind = LC_NUMBER, .flags = SAVED, .most = CURRENT_MAX },
	{ .name = "led_green/current_ma", .code = LC_LED_CURRENT, .offset = 2, .size = 2, .kind = LC_MILLIAMPS, .flags = RW, .most = CURRENT_MAX },
	{ .name = "led_blue/current_raw", .code = LC_LED_CURRENT, .offset = 4, .size = 2, .kind = LC_NUMBER, .flags = SAVED, .most = CURRENT_MAX },
	{ .name = "led_blue/current_ma", .code = LC_LED_CURRENT, .offset = 4, .size = 2, .kind = LC_MILLIAMPS, .flags = RW, .most = CURRENT_MAX },
	{ .name = "video/resolution", .code = LC_VIDEO_INPUT, .offset = LC_VIDEO_RESOLUTION, .size = 2, .kind = LC_SIZE, .flags = SAVED, .count = 2, .most = UINT16_MAX, .words = resolutions },
	{ .name = "video/crop", .code = LC_VIDEO_INPUT, .offset = LC_VIDEO_CROP, .size = 2, .kind = LC_LIST, .flags = SAVED, .count = 4, .most = UINT16_MAX },
	{ .name = "video/frame_rate_hz", .code = LC_VIDEO_MODE, .size = 1, .kind = LC_NUMBER, .flags = SAVED, .most = UINT8_MAX, .words = frame_rates },
	{ .name = "video/depth", .code = LC_VIDEO_MODE, .offset = 1, .size = 1, .kind = LC_NUMBER, .flags = SAVED, .least = 1, .most = 8 },
	{ .name = "video/led", .code = LC_VIDEO_MODE, .offset = 2, .size = 1, .kind = LC_CHOICE, .flags = SAVED, .least = 1, .words = video_leds },
	{ .name = "sequence/running", .code = LC_START, .size = 1, .kind = LC_SWITCH, .flags = RO },
	{ .name = "sequence/depth", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_DEPTH, .size = 1, .kind = LC_NUMBER, .flags = RO },
	{ .name = "sequence/count", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_COUNT, .size = 2, .kind = LC_NUMBER, .flags = RO },
	{ .name = "sequence/type", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_TYPE, .size = 1, .kind = LC_CHOICE, .flags = RO, .words = types },
	{ .name = "sequence/trigger", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_TRIGGER, .size = 1, .kind = LC_CHOICE, .flags = SAVED, .words = triggers },
	{ .name = "sequence/period_us", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_PERIOD, .size = 4, .kind = LC_NUMBER, .flags = SAVED, .most = UINT32_MAX },
	{ .name = "sequence/exposure_us", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_EXPOSURE, .size = 4, .kind = LC_NUMBER, .flags = SAVED, .most = UINT32_MAX },
	{ .name = "sequence/trigger_delay_us", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_DELAY, .size = 4, .kind = LC_NUMBER, .flags = SAVED, .most = UINT32_MAX },
	{ .name = "sequence/led", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_LED, .size = 1, .kind = LC_CHOICE, .flags = SAVED, .words = leds },
	{ .name = "sequence/repeat", .code = LC_SEQUENCE_EXTENDED, .offset = LC_SEQUENCE_REPEAT, .size = 1, .kind = LC_SWITCH, .flags = SAVED },
	{ .name = "sequence/custom_vectors", .code = LC_CUSTOM_VECTORS, .size = 1, .kind = LC_LIST, .flags = RW, .count = 2, .most = UINT8_MAX },
	{ .name = "trigger_out/source_raw", .code = LC_TRIGGER_OUT, .offset = 1, .size = 1, .kind = LC_NUMBER, .flags = SAVED, .most = UINT8_MAX },
	{ .name = "trigger_out/polarity", .code = LC_TRIGGER_OUT, .offset = 2, .size = 1, .kind = LC_CHOICE, .flags = SAVED, .words = polarities },
	{ .name = "trigger_out/delay_us", .code = LC_TRIGGER_OUT, .offset = 3, .size = 4, .kind = LC_NUMBER, .flags = SAVED, .most = UINT32_MAX },
	{ .name = "trigger_out/width_raw", .code = LC_TRIGGER_OUT, .offset = 7, .size = 4, .kind = LC_NUMBER, .flags = SAVED, .most = UINT32_MAX },
	{ .name = "trigger_out/enable", .code = LC_TRIGGER_OUT, .size = 1, .kind = LC_SWITCH, .flags = SAVED },
	{ .name = "ip_address", .code = LC_IP_ADDRESS, .size = 1, .kind = LC_ADDRESS, .flags = WO, .count = 4 },
};

const size_t dlpc_lc_field_count = ARRAY_SIZE(dlpc_lc_fields);
