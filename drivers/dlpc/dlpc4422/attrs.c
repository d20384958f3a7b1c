// SPDX-License-Identifier: GPL-2.0-only
/* The attributes. Documentation/ABI/testing/sysfs-class-dlpc-dlpc4422 describes them. */
#include "setting.h"

/* clang-format off */
static const struct dlpc_choice mode[] = {
	{ "normal", DLPC4422_MODE_NORMAL }, { "test_pattern", DLPC4422_MODE_TEST_PATTERN },
	{ "solid_field", DLPC4422_MODE_SOLID_FIELD }, { "splash", DLPC4422_MODE_SPLASH },
	{ "curtain", DLPC4422_MODE_CURTAIN }, { "blank", DLPC4422_MODE_BLANK },
	{ "freeze", DLPC4422_MODE_FREEZE }, { "standby", DLPC4422_MODE_STANDBY }, {}
};

static const struct dlpc_choice lit_mode[] = {
	{ "normal", DLPC4422_MODE_NORMAL }, { "test_pattern", DLPC4422_MODE_TEST_PATTERN },
	{ "solid_field", DLPC4422_MODE_SOLID_FIELD }, { "splash", DLPC4422_MODE_SPLASH },
	{ "curtain", DLPC4422_MODE_CURTAIN }, {}
};

static const struct dlpc_choice power_state[] = {
	{ "reset", 0 }, { "standby", 1 }, { "active", 2 }, { "cooling", 3 }, { "warming", 4 },
	{ "powering_up", 5 }, {}
};

static const struct dlpc_choice spread[] = {
	{ "0", 0 }, { "0.5", 1 }, { "0.75", 2 }, { "1", 3 }, {}
};

static const struct dlpc_choice background_mode[] = { { "full_screen", 0 }, { "border", 1 }, {} };
static const struct dlpc_choice background_color[] = {
	{ "black", 0 }, { "white", 1 }, { "green", 2 }, { "red", 3 }, { "blue", 4 },
	{ "yellow", 5 }, { "cyan", 6 }, { "magenta", 7 }, {}
};

static const struct dlpc_choice port_width[] = { { "24", 1 }, { "30", 0 }, {} };
static const struct dlpc_choice channel_order[] = {
	{ "abc", 0 }, { "cab", 1 }, { "bca", 2 }, { "acb", 3 }, { "bac", 4 }, { "cba", 5 }, {}
};

static const struct dlpc_choice baud_rate[] = {
	{ "1200", 8 }, { "2400", 0 }, { "4800", 1 }, { "9600", 2 }, { "14400", 3 }, { "19200", 4 },
	{ "38400", 5 }, { "57600", 6 }, { "115200", 7 }, { "230400", 10 }, { "923080", 9 }, {}
};

static const struct dlpc_choice data_bits[] = {
	{ "5", 0 }, { "6", 1 }, { "7", 2 }, { "8", 3 }, {}
};

static const struct dlpc_choice stop_bits[] = { { "1", 0 }, { "2", 1 }, {} };
static const struct dlpc_choice parity[] = { { "none", 0 }, { "even", 1 }, { "odd", 2 }, {} };
static const struct dlpc_choice flow_control[] = { { "none", 0 }, { "hardware", 1 }, {} };
static const struct dlpc_choice fifo_level[] = {
	{ "1/8", 0 }, { "1/4", 1 }, { "1/2", 2 }, { "3/4", 3 }, { "7/8", 4 }, {}
};

static const struct dlpc_choice rxd_source[] = { { "rxd", 0 }, { "lampstat", 1 }, {} };
static const struct dlpc_choice transport[] = { { "i2c", 0 }, { "usb", 1 }, {} };
static const struct dlpc_choice handshake[] = {
	{ "nak", DLPC4422_BY_NAK }, { "ready_polled", DLPC4422_BY_READY_POLL },
	{ "ready_interrupt", DLPC4422_BY_READY_IRQ }, { "reply", DLPC4422_BY_REPLY }, {}
};

static const struct dlpc_choice link_state[] = {
	{ "unknown", DLPC4422_UNKNOWN }, { "running", DLPC4422_RUNNING },
	{ "programming", DLPC4422_IN_PROGRAMMING }, { "unrecognized", DLPC4422_UNRECOGNIZED }, {}
};

static const struct dlpc_choice byte_order[] = { { "big_endian", 0 }, { "little_endian", 1 }, {} };
static const struct dlpc_choice read_style[] = { { "stop", 0 }, { "repeated_start", 1 }, {} };

#define ONE_OF(words) (&(const struct dlpc_format)DLPC_CHOICES(words))
#define UP_TO(n) (&(const struct dlpc_format){ .max = (n) })

static const struct dlpc_format offset = { .min = -1024, .max = 1023, .div = 4 };
static const struct dlpc_format offsets = { .min = -1024, .max = 1023, .div = 4, .count = 3 };
static const struct dlpc_format shifts = { .min = S8_MIN, .max = S8_MAX, .count = 3 };
static const struct dlpc_format level = { .max = DLPC4422_MAX_LEVEL };
static const struct dlpc_format color = { .max = 1023, .count = 3 };
static const struct dlpc_format size = { .max = U16_MAX, .count = 2, .separator = 'x' };
static const struct dlpc_format rectangle = { .max = U16_MAX, .count = 4 };
static const struct dlpc_format image_pair = { .max = 254, .count = 2 };
static const struct dlpc_format bits = { .kind = DLPC_HEX, .max = U16_MAX };

/* The file shows the command's fields, from the one numbered @first on. */
#define PLAIN(file, access, values, opcode, first) \
	{ .name = file, .flags = access, .format = values, .ops = &dlpc4422_field_ops, \
	  .command = DLPC4422_##opcode, .field = first }
#define RO(file, values, opcode, first) PLAIN(file, DLPC_RO, values, opcode, first)
#define RW(file, values, opcode, first) PLAIN(file, DLPC_RW, values, opcode, first)
#define POLLED(file, values, opcode, first) \
	PLAIN(file, DLPC_RO | DLPC_POLLABLE, values, opcode, first)

static const struct dlpc_attr top_attrs[] = {
	{ .name = "projection_mode", .flags = DLPC_RW | DLPC_SLOW, .format = ONE_OF(mode),
	  .ops = &dlpc4422_show_ops, .command = DLPC4422_MODE },
	{ .name = "next_projection_mode", .flags = DLPC_WO | DLPC_SLOW, .format = ONE_OF(lit_mode),
	  .ops = &dlpc4422_next_ops, .command = DLPC4422_MODE },
	RW("flip_horizontal", &dlpc_switch, FLIP_HORIZONTAL, 0),
	RW("flip_vertical", &dlpc_switch, FLIP_VERTICAL, 0),
	RW("freeze", &dlpc_switch, FREEZE, 0),
	RW("brightness", &offset, BRIGHTNESS, 0),
	RW("contrast", UP_TO(DLPC4422_MAX_CONTRAST), CONTRAST, 0),
	RW("image_offset", &offsets, IMAGE_OFFSET, 0),
	RW("gamma_shift_raw", &shifts, GAMMA_SHIFT, 0),
	RW("gamma_table", UP_TO(31), GAMMA_TABLE, 0),
	RW("sharpness_horizontal_raw", UP_TO(31), SHARPNESS_HORIZONTAL, 0),
	RW("sharpness_vertical_raw", UP_TO(31), SHARPNESS_VERTICAL, 0),
	RW("scaler_bypass", &dlpc_switch, SCALER_BYPASS, 0),
	RW("spread_spectrum_percent", ONE_OF(spread), SPREAD_SPECTRUM, 0),
	RW("emergency_shutdown", &dlpc_switch, EMERGENCY_SHUTDOWN, 0),
	POLLED("power_state", ONE_OF(power_state), POWER_STATE, 0),
	{ .name = "reset_count", .flags = DLPC_RO | DLPC_POLLABLE, .format = &dlpc_u32,
	  .ops = &dlpc4422_reset_count_ops, .command = DLPC4422_RESET_COUNT },
	RO("dmd_error_raw", &bits, DMD_ERROR, 0),
	{ .name = "usb_clock", .flags = DLPC_RW, .format = &dlpc_switch,
	  .ops = &dlpc4422_usb_clock_ops, .command = DLPC4422_USB_CLOCK },
	{ .name = "uart_auto_update", .flags = DLPC_RW, .format = &dlpc_switch,
	  .ops = &dlpc4422_auto_update_ops },
	{ .name = "programming_mode", .flags = DLPC_RW | DLPC_SLOW, .format = &dlpc_switch,
	  .ops = &dlpc4422_programming_ops },
	{}
};

static const struct dlpc_attr fault_attrs[] = {
	DLPC_LIGHT_DOUBT_ATTR,
	POLLED("dmd", &dlpc_switch, DMD_ERROR, 0),
	{ .name = "temperature", .flags = DLPC_RO | DLPC_POLLABLE, .format = &dlpc_switch,
	  .ops = &dlpc4422_too_hot_ops },
	{}
};

static const struct dlpc_attr test_pattern_attrs[] = {
	{ .name = "number", .flags = DLPC_RW | DLPC_SLOW, .format = UP_TO(15),
	  .ops = &dlpc4422_show_ops, .command = DLPC4422_PATTERN },
	{ .name = "next_number", .flags = DLPC_WO | DLPC_SLOW, .format = UP_TO(9),
	  .ops = &dlpc4422_next_ops, .command = DLPC4422_PATTERN },
	RW("border", UP_TO(20), PATTERN_BORDER, 0),
	{ .name = "resolution", .flags = DLPC_RW, .format = &size,
	  .ops = &dlpc4422_pattern_resolution_ops, .command = DLPC4422_PATTERN_RESOLUTION },
	{}
};

static const struct dlpc_attr solid_field_attrs[] = {
	RW("color", &color, SOLID_COLOR, 0),
	RO("resolution", &size, SOLID_RESOLUTION, 0),
	{}
};

static const struct dlpc_attr splash_attrs[] = {
	{ .name = "load", .flags = DLPC_WO | DLPC_SLOW, .format = UP_TO(254),
	  .ops = &dlpc4422_splash_ops },
	{ .name = "load_3d", .flags = DLPC_WO | DLPC_SLOW, .format = &image_pair,
	  .ops = &dlpc4422_splash_ops },
	{}
};

static const struct dlpc_attr background_attrs[] = {
	RW("mode", ONE_OF(background_mode), BACKGROUND, 0),
	RW("color", ONE_OF(background_color), BACKGROUND, 1),
	{}
};

static const struct dlpc_attr display_attrs[] = {
	RW("crop", &rectangle, DISPLAY, 0),
	{ .name = "area", .flags = DLPC_RW, .format = &rectangle, .ops = &dlpc4422_area_ops,
	  .command = DLPC4422_DISPLAY, .field = 4 },
	RW("centered", &dlpc_switch, DISPLAY, 8),
	RW("offset_pixels", UP_TO(32), DISPLAY_OFFSET, 0),
	RW("offset_lines", UP_TO(2047), DISPLAY_OFFSET, 1),
	{}
};

static const struct dlpc_attr input_attrs[] = {
	RW("offset", &offsets, SOURCE_OFFSET, 0),
	RO("active", &dlpc_switch, SOURCE | DLPC4422_BIT_7, 1),
	RO("is_3d", &dlpc_switch, SOURCE | DLPC4422_BIT_0, 1),
	RO("frame_rate_raw", &dlpc_u32, SOURCE, 2),
	RO("resolution", &size, SOURCE | DLPC4422_HEIGHT_FIRST, 3),
	RO("native_resolution", &size, SOURCE | DLPC4422_HEIGHT_FIRST, 5),
	RO("port_raw", &dlpc_u32, SOURCE, 7),
	RO("active_display_raw", &dlpc_u32, SOURCE, 8),
	RO("pixels_per_line", &dlpc_u32, PIXEL_CLOCK, 0),
	RO("pixel_clock_raw", &dlpc_u32, PIXEL_CLOCK, 1),
	{}
};

/* Only the parallel ports have the first two rows. */
static const struct dlpc_attr port_attrs[] = {
	RW("width_bits", ONE_OF(port_width), SOURCE_PORT, 0),
	RW("channel_order", ONE_OF(channel_order), SOURCE_PORT, 1),
	RW("color_space_table", UP_TO(15), COLOR_SPACE, 0),
	RO("vsync_period_raw", &dlpc_u32, VSYNC_PERIOD, 0),
	{}
};

static const struct dlpc_attr channel_attrs[] = {
	RO("source_raw", &dlpc_u32, CHANNEL_SOURCE, 0),
	RW("vsync_source_raw", UP_TO(7), CHANNEL, 0),
	RW("hsync_source_raw", UP_TO(7), CHANNEL, 1),
	RW("data_source_raw", UP_TO(7), CHANNEL, 2),
	RW("data_enable_source_raw", UP_TO(7), CHANNEL, 3),
	RW("field_source_raw", UP_TO(7), CHANNEL, 4),
	RW("clock_port_raw", UP_TO(7), CHANNEL, 5),
	RW("clock_polarity_raw", UP_TO(1), CHANNEL, 6),
	{}
};

static const struct dlpc_attr color_wheel_attrs[] = {
	{ .name = "index_delay_deg", .flags = DLPC_RW, .format = &dlpc4422_index_delay,
	  .ops = &dlpc4422_calibration_ops, .field = DLPC4422_INDEX_DELAY },
	RW("vsync_raw", UP_TO(U16_MAX), WHEEL_VSYNC, 0),
	RO("debugging", &dlpc_switch, WHEEL_STATE, 0),
	RO("coasting", &dlpc_switch, WHEEL_STATE, 1),
	RO("spinning", &dlpc_switch, WHEEL_STATE, 2),
	RO("index_period_raw", &dlpc_u32, WHEEL_CLOCK, 0),
	RO("index_frequency_raw", &dlpc_u32, WHEEL_CLOCK, 1),
	{}
};

static const struct dlpc_attr wheel_attrs[] = {
	{ .name = "fine_delay_deg", .flags = DLPC_RW, .format = &dlpc4422_fine_delay,
	  .ops = &dlpc4422_calibration_ops, .field = DLPC4422_FINE_DELAY },
	{ .name = "speed_hz", .flags = DLPC_RW, .format = &dlpc4422_wheel_speed,
	  .ops = &dlpc4422_calibration_ops, .field = DLPC4422_SPEED },
	{}
};

#define CURRENT(strobe, field) \
	RW("current_" strobe "_raw", &level, RED_CURRENTS | DLPC4422_BY_OPCODE, field)

static const struct dlpc_attr led_attrs[] = {
	RW("level_raw", &level, LEVELS | DLPC4422_BY_FIELD, 0),
	RW("secondary_level_raw", &level, SECONDARY_LEVELS | DLPC4422_BY_FIELD, 0),
	RO("status_raw", &bits, LED_STATUS | DLPC4422_BY_FIELD, 0),
	RW("timing_enable_raw", UP_TO(U8_MAX), RED_TIMING | DLPC4422_BY_OPCODE, 0),
	RW("strobe_delay_raw", UP_TO(U16_MAX), RED_TIMING | DLPC4422_BY_OPCODE, 1),
	RW("strobe_offset_raw", UP_TO(U8_MAX), RED_TIMING | DLPC4422_BY_OPCODE, 2),
	CURRENT("red", 0),
	CURRENT("green", 1),
	CURRENT("blue", 2),
	CURRENT("sample1", 3),
	CURRENT("sample2", 4),
	CURRENT("yellow", 5),
	CURRENT("cyan", 6),
	CURRENT("magenta", 7),
	CURRENT("white", 8),
	CURRENT("black", 9),
	{}
};

static const struct dlpc_attr level_attrs[] = {
	RW("level_raw", &level, LEVELS | DLPC4422_BY_FIELD, 0),
	RW("secondary_level_raw", &level, SECONDARY_LEVELS | DLPC4422_BY_FIELD, 0),
	{}
};

/* The first UART has no choice of pin, so its folder starts at the second row. */
static const struct dlpc_attr uart_attrs[] = {
	RW("rxd_source", ONE_OF(rxd_source), UART_RXD, 0),
	RW("enable", &dlpc_switch, UART, 0),
	RW("baud_rate", ONE_OF(baud_rate), UART, 1),
	RW("data_bits", ONE_OF(data_bits), UART, 2),
	RW("stop_bits", ONE_OF(stop_bits), UART, 3),
	RW("parity", ONE_OF(parity), UART, 4),
	RW("flow_control", ONE_OF(flow_control), UART, 5),
	RW("rx_trigger", ONE_OF(fifo_level), UART, 6),
	RW("tx_trigger", ONE_OF(fifo_level), UART, 7),
	RW("rxd_inverted", &dlpc_switch, UART, 8),
	RO("status_raw", &bits, UART_STATUS, 0),
	{}
};

#define FACT(file, values, fact) \
	{ .name = file, .flags = DLPC_RO | DLPC_OFFLINE, .format = values, \
	  .ops = &dlpc4422_link_ops, .field = DLPC4422_FACT_##fact }
#define DIALECT(file, values, fact) \
	{ .name = file, .flags = DLPC_RO, .format = values, .ops = &dlpc4422_dialect_ops, \
	  .field = DLPC4422_FACT_##fact }
#define COUNTER(file, counter) \
	{ .name = file, .flags = DLPC_RO | DLPC_OFFLINE, .format = &dlpc_u32, \
	  .ops = &dlpc4422_counter_ops, .field = DLPC4422_##counter }

static const struct dlpc_attr link_attrs[] = {
	FACT("transport", ONE_OF(transport), TRANSPORT),
	FACT("handshake", ONE_OF(handshake), HANDSHAKE),
	FACT("state", ONE_OF(link_state), STATE),
	DIALECT("status_bytes", &dlpc_u32, STATUS_BYTES),
	DIALECT("byte_order", ONE_OF(byte_order), BYTE_ORDER),
	DIALECT("read_style", ONE_OF(read_style), READ_STYLE),
	DIALECT("status_raw", &bits, STATUS),
	COUNTER("naks", NAKS),
	COUNTER("retries", RETRIES),
	COUNTER("bad_responses", BAD_RESPONSES),
	COUNTER("timeouts", TIMEOUTS),
	COUNTER("bus_errors", BUS_ERRORS),
	COUNTER("recoveries", RECOVERIES),
	COUNTER("ignored_writes", IGNORED_WRITES),
	COUNTER("unexpected_resets", UNEXPECTED_RESETS),
	{}
};

const struct dlpc_folder dlpc4422_folders[] = {
	{ .attrs = top_attrs },
	{ .name = "fault", .attrs = fault_attrs },
	{ .name = "test_pattern", .attrs = test_pattern_attrs },
	{ .name = "solid_field", .attrs = solid_field_attrs },
	{ .name = "splash", .attrs = splash_attrs },
	{ .name = "background", .attrs = background_attrs },
	{ .name = "display", .attrs = display_attrs },
	{ .name = "input", .attrs = input_attrs },
	{ .name = "port1", .attrs = port_attrs, .index = 0 },
	{ .name = "port2", .attrs = port_attrs, .index = 1 },
	{ .name = "port_656", .attrs = port_attrs + 2, .index = 2 },
	{ .name = "port_ivd", .attrs = port_attrs + 2, .index = 3 },
	{ .name = "channel", .attrs = channel_attrs },
	{ .name = "color_wheel", .attrs = color_wheel_attrs },
	{ .name = "color_wheel1", .attrs = wheel_attrs, .index = 0 },
	{ .name = "color_wheel2", .attrs = wheel_attrs, .index = 1 },
	{ .name = "led_red", .attrs = led_attrs, .index = 0 },
	{ .name = "led_green", .attrs = led_attrs, .index = 1 },
	{ .name = "led_blue", .attrs = led_attrs, .index = 2 },
	{ .name = "led_c1", .attrs = level_attrs, .index = 3 },
	{ .name = "led_c2", .attrs = level_attrs, .index = 4 },
	{ .name = "led_sense", .attrs = level_attrs, .index = 5 },
	{ .name = "uart0", .attrs = uart_attrs + 1, .index = 0 },
	{ .name = "uart1", .attrs = uart_attrs, .index = 1 },
	{ .name = "uart2", .attrs = uart_attrs, .index = 2 },
	{ .name = "link", .attrs = link_attrs },
	{}
};

/* clang-format on */
