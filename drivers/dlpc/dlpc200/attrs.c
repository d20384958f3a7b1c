// SPDX-License-Identifier: GPL-2.0-only
/* The attributes of a DLPC200, and its LEDs. */
#include "dlpc200.h"

/* LED intensity is a percentage in 8.8. */
#define PERCENT 256

static int command_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		       struct dlpc_value *value, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	struct dlpc200_setting setting = chip->memory.settings[attr->command][index];
	unsigned int i;
	int ret;

	if (dlpc200_commands[attr->command].flags & DLPC200_READABLE)
		ret = dlpc200_read(chip, attr->command, index, setting.values, res);
	else
		ret = setting.known ? 0 : -ENODATA;

	for (i = attr->field; i < DLPC200_MAX_FIELDS; i++)
		value->n[i - attr->field] = setting.values[i];
	return ret;
}

static int command_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		       const struct dlpc_value *value, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	struct dlpc200_setting setting = chip->memory.settings[attr->command][index];
	unsigned int i;

	for (i = 0; i < DLPC200_MAX_FIELDS && !setting.known; i++)
		setting.values[i] = dlpc200_commands[attr->command].defaults[i];
	setting.values[attr->field] = value->n[0];
	return dlpc200_write(chip, attr->command, index, setting.values, res);
}

static int action_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		      const struct dlpc_value *value, struct dlpc_result *res)
{
	return dlpc200_act(dlpc->priv, attr->command, res);
}

static int parked_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		      const struct dlpc_value *value, struct dlpc_result *res)
{
	return dlpc200_act(dlpc->priv, value->n[0] ? DLPC200_PARK : DLPC200_UNPARK, res);
}

static int counter_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		       struct dlpc_value *value, struct dlpc_result *res)
{
	const struct dlpc200 *chip = dlpc->priv;

	value->n[0] = READ_ONCE(chip->link.counters[attr->field]);
	return 0;
}

enum driver_state {
	PACING,
	UPDATE_STATE,
	UPDATE_BYTES,
	UPDATE_CRC
};

static int state_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		     struct dlpc_value *value, struct dlpc_result *res)
{
	const struct dlpc200 *chip = dlpc->priv;

	if (attr->field == PACING)
		value->n[0] = READ_ONCE(chip->link.burst);
	else if (attr->field == UPDATE_STATE)
		value->n[0] = READ_ONCE(chip->update);
	else if (attr->field == UPDATE_BYTES)
		value->n[0] = READ_ONCE(chip->update_pages) * DLPC200_FLASH_PAGE_SIZE;
	else
		value->n[0] = READ_ONCE(chip->update_crc);
	return value->n[0] < 0 ? -ENODATA : 0;
}

static const struct dlpc_attr_ops command = { .get = command_get, .set = command_set };
static const struct dlpc_attr_ops action = { .set = action_set };
static const struct dlpc_attr_ops parked = { .get = command_get, .set = parked_set };
static const struct dlpc_attr_ops counter = { .get = counter_get };
static const struct dlpc_attr_ops state = { .get = state_get };

static const struct dlpc_choice sources[] = {
	{ "dvi", 0 },
	{ "expansion", 1 },
	{ "test_pattern", 2 },
	{ "internal_trigger", 3 },
	{ "external_trigger_3v3", 4 },
	{ "external_trigger_1v8", 5 },
	{ "software_trigger", 6 },
	{},
};

static const struct dlpc_choice patterns[] = {
	{ "solid", 0 },
	{ "horizontal_ramp", 1 },
	{ "vertical_ramp", 2 },
	{ "horizontal_lines", 3 },
	{ "diagonal_lines", 4 },
	{ "vertical_lines", 5 },
	{ "horizontal_stripes", 6 },
	{ "vertical_stripes", 7 },
	{ "grid", 8 },
	{ "checkerboard", 9 },
	{},
};

static const struct dlpc_choice colors[] = {
	{ "black", 0 },	  { "red", 1 },	   { "green", 2 },
	{ "blue", 3 },	  { "yellow", 4 }, { "cyan", 5 },
	{ "magenta", 6 }, { "white", 7 },  {},
};

static const struct dlpc_choice repeats[] = {
	{ "1", 1 },   { "2", 2 },     { "4", 4 },     { "8", 8 },     { "16", 16 }, { "32", 32 },
	{ "64", 64 }, { "128", 128 }, { "256", 256 }, { "512", 512 }, {},
};

static const struct dlpc_choice modes[] = {
	{ "structured_light", 0 },
	{ "structured_light_real_time", 1 },
	{ "video", 2 },
	{ "video_structured_light", 3 },
	{ "object", 4 },
	{},
};

static const struct dlpc_choice init_results[] = {
	{ "ok", 0 },
	{ "failed", 1 },
	{ "not_attempted", 2 },
	{ "no_access", 3 },
	{ "bad_signature", 4 },
	{ "bad_ti_section", 5 },
	{ "bad_user_section", 6 },
	{ "bad_solution", 7 },
	{},
};

static const struct dlpc_choice update_states[] = {
	{ "idle", DLPC200_UPDATE_IDLE },
	{ "erasing", DLPC200_UPDATE_ERASING },
	{ "writing", DLPC200_UPDATE_WRITING },
	{ "incomplete", DLPC200_UPDATE_INCOMPLETE },
	{},
};

static const struct dlpc_choice edges[] = { { "falling", 0 }, { "rising", 1 }, {} };
static const struct dlpc_choice polarities[] = { { "negative", 0 }, { "positive", 1 }, {} };
static const struct dlpc_choice pacings[] = { { "byte", 0 }, { "packet", 1 }, {} };

static const struct dlpc_format source = DLPC_CHOICES(sources);
static const struct dlpc_format pattern = DLPC_CHOICES(patterns);
static const struct dlpc_format color = DLPC_CHOICES(colors);
static const struct dlpc_format repeat = DLPC_CHOICES(repeats);
static const struct dlpc_format mode = DLPC_CHOICES(modes);
static const struct dlpc_format init_result = DLPC_CHOICES(init_results);
static const struct dlpc_format update_state = DLPC_CHOICES(update_states);
static const struct dlpc_format edge = DLPC_CHOICES(edges);
static const struct dlpc_format polarity = DLPC_CHOICES(polarities);
static const struct dlpc_format pacing = DLPC_CHOICES(pacings);
static const struct dlpc_format version = { .count = 3, .separator = '.' };
static const struct dlpc_format percent = { .max = 100 * PERCENT, .div = PERCENT };
static const struct dlpc_format hertz = { .div = DLPC200_RATE_UNIT };
static const struct dlpc_format crc = { .kind = DLPC_HEX };

#define POLLED (DLPC_RO | DLPC_POLLABLE)
#define OFFLINE (DLPC_RO | DLPC_OFFLINE)

static const struct dlpc_attr top_attrs[] = {
	{ "firmware_version", DLPC_RO, &version, &command, DLPC200_FIRMWARE_VERSION },
	{ "hardware_version", DLPC_RO, &version, &command, DLPC200_HARDWARE_VERSION },
	{ "first", DLPC_WO, &dlpc_action, &action, DLPC200_SHOW_FIRST },
	{ "step", DLPC_WO, &dlpc_action, &action, DLPC200_STEP },
	{ "play", DLPC_WO, &dlpc_action, &action, DLPC200_PLAY },
	{ "play_once", DLPC_WO, &dlpc_action, &action, DLPC200_PLAY_ONCE },
	{ "stop", DLPC_WO, &dlpc_action, &action, DLPC200_STOP },
	{ "vsync", DLPC_WO, &dlpc_action, &action, DLPC200_VSYNC },
	{ "parked", POLLED | DLPC_WO, &dlpc_switch, &parked, DLPC200_PARKED },
	{ "parked_by_software", DLPC_RO, &dlpc_switch, &command, DLPC200_PARKED_BY_SOFTWARE },
	{ "parked_by_switch", DLPC_RO, &dlpc_switch, &command, DLPC200_PARKED_BY_SWITCH },
	{ "flip_horizontal", DLPC_RW, &dlpc_switch, &command, DLPC200_FLIP_HORIZONTAL },
	{ "flip_vertical", DLPC_RW, &dlpc_switch, &command, DLPC200_FLIP_VERTICAL },
	{ "degamma", DLPC_RW, &dlpc_switch, &command, DLPC200_DEGAMMA },
	{ "source", DLPC_RW, &source, &command, DLPC200_SOURCE },
	{ "trigger_edge", DLPC_RW, &edge, &command, DLPC200_TRIGGER_EDGE },
	{ "self_test_done", DLPC_RO, &dlpc_switch, &command, DLPC200_SELF_TEST_DONE },
	{ "flash_programming_mode", DLPC_RO, &dlpc_switch, &command, DLPC200_PROGRAMMING_MODE },
	{ "flash_init", POLLED, &init_result, &command, DLPC200_FLASH_INIT },
	{},
};

static const struct dlpc_attr generator_attrs[] = {
	{ "pattern", DLPC_RW, &pattern, &command, DLPC200_TEST_PATTERN, 0 },
	{ "color", DLPC_RW, &color, &command, DLPC200_TEST_PATTERN, 1 },
	{ "repeat", DLPC_RW, &repeat, &command, DLPC200_TEST_PATTERN, 2 },
	{},
};

static const struct dlpc_attr led_attrs[] = {
	{ "intensity", DLPC_RW, &percent, &command, DLPC200_LED_INTENSITY },
	{ "enable", DLPC_RW, &dlpc_switch, &command, DLPC200_LED_ENABLE },
	{ "lit", DLPC_RO, &dlpc_switch, &command, DLPC200_LED_LIT },
	{ "over_temperature", POLLED, &dlpc_switch, &command, DLPC200_LED_HOT },
	{ "strobe_timeout", POLLED, &dlpc_switch, &command, DLPC200_STROBE_TIMEOUT },
	{},
};

static const struct dlpc_attr led_driver_attrs[] = {
	{ "enable", DLPC_RW, &dlpc_switch, &command, DLPC200_LED_DRIVER },
	{ "lit", DLPC_RO, &dlpc_switch, &command, DLPC200_ALL_LEDS_LIT },
	{ "over_temperature", POLLED, &dlpc_switch, &command, DLPC200_ANY_LED_HOT },
	{ "strobe_timeout", POLLED, &dlpc_switch, &command, DLPC200_ANY_STROBE_TIMEOUT },
	{},
};

static const struct dlpc_attr sync_attrs[] = {
	{ "enable", DLPC_RW, &dlpc_switch, &command, DLPC200_SYNC_ENABLE },
	{ "polarity", DLPC_RW, &polarity, &command, DLPC200_SYNC_PULSE, 0 },
	{ "delay_us", DLPC_RW, &dlpc_u32, &command, DLPC200_SYNC_PULSE, 1 },
	{ "width_us", DLPC_RW, &dlpc_u32, &command, DLPC200_SYNC_PULSE, 2 },
	{},
};

static const struct dlpc_attr sequence_attrs[] = {
	{ "enable", DLPC_RW, &dlpc_switch, &command, DLPC200_SEQ_ENABLE },
	{ "running", DLPC_RO, &dlpc_switch, &command, DLPC200_SEQ_RUNNING },
	{ "mode", DLPC_RO, &mode, &command, DLPC200_SEQ_MODE },
	{ "depth", DLPC_RO, &dlpc_u32, &command, DLPC200_SEQ_DEPTH },
	{ "patterns_per_frame", DLPC_RO, &dlpc_u32, &command, DLPC200_SEQ_PATTERNS },
	{ "frame_rate_hz", DLPC_RO, &hertz, &command, DLPC200_SEQ_RATE },
	{ "exposure_us", DLPC_RO, &dlpc_u32, &command, DLPC200_SEQ_EXPOSURE },
	{ "compiler_version", DLPC_RO, &version, &command, DLPC200_COMPILER_VERSION },
	{},
};

static const struct dlpc_attr fault_attrs[] = {
	{ "eeprom", POLLED, &dlpc_switch, &command, DLPC200_EEPROM_FAULT },
	{ "dad", POLLED, &dlpc_switch, &command, DLPC200_DAD_FAULT },
	{ "led_driver", POLLED, &dlpc_switch, &command, DLPC200_LED_DRIVER_FAULT },
	{ "uart", POLLED, &dlpc_switch, &command, DLPC200_UART_FAULT },
	{ "dad_link", POLLED, &dlpc_switch, &command, DLPC200_DAD_LINK },
	{ "dmd_link", POLLED, &dlpc_switch, &command, DLPC200_DMD_LINK },
	{ "led_link", POLLED, &dlpc_switch, &command, DLPC200_LED_LINK },
	{ "self_test", POLLED, &dlpc_switch, &command, DLPC200_SELF_TEST_FAILED },
	{},
};

static const struct dlpc_attr update_attrs[] = {
	{ "state", OFFLINE, &update_state, &state, 0, UPDATE_STATE },
	{ "written_bytes", OFFLINE, &dlpc_u32, &state, 0, UPDATE_BYTES },
	{ "crc_raw", OFFLINE, &crc, &state, 0, UPDATE_CRC },
	{},
};

static const struct dlpc_attr link_attrs[] = {
	{ "pacing", OFFLINE, &pacing, &state, 0, PACING },
	{ "retries", OFFLINE, &dlpc_u32, &counter, 0, DLPC200_RETRIES },
	{ "bad_echoes", OFFLINE, &dlpc_u32, &counter, 0, DLPC200_BAD_ECHOES },
	{ "bad_responses", OFFLINE, &dlpc_u32, &counter, 0, DLPC200_BAD_RESPONSES },
	{ "timeouts", OFFLINE, &dlpc_u32, &counter, 0, DLPC200_TIMEOUTS },
	{ "bus_errors", OFFLINE, &dlpc_u32, &counter, 0, DLPC200_BUS_ERRORS },
	{ "recoveries", OFFLINE, &dlpc_u32, &counter, 0, DLPC200_RECOVERIES },
	{},
};

const struct dlpc_folder dlpc200_folders[] = {
	{ NULL, top_attrs },
	{ "test_generator", generator_attrs },
	{ "led_red", led_attrs, 0 },
	{ "led_green", led_attrs, 1 },
	{ "led_blue", led_attrs, 2 },
	{ "led_ir", led_attrs, 3 },
	{ "led_driver", led_driver_attrs },
	{ "sync1", sync_attrs, 1 },
	{ "sync2", sync_attrs, 2 },
	{ "sync3", sync_attrs, 3 },
	{ "sequence", sequence_attrs },
	{ "fault", fault_attrs },
	{ "firmware_update", update_attrs },
	{ "link", link_attrs },
	{},
};

/* Brightness is in percent. Zero switches the LED off and leaves its intensity alone. */
static int led_set(struct dlpc_device *dlpc, unsigned int index, unsigned int brightness,
		   struct dlpc_result *res)
{
	const u32 intensity = brightness * PERCENT, on = !!brightness;
	int ret = 0;

	if (on)
		ret = dlpc200_write(dlpc->priv, DLPC200_LED_INTENSITY, index, &intensity, res);
	return ret ?: dlpc200_write(dlpc->priv, DLPC200_LED_ENABLE, index, &on, res);
}

const struct dlpc_led dlpc200_leds[DLPC200_LEDS] = {
	{ "red", 0, 100, led_set },
	{ "green", 1, 100, led_set },
	{ "blue", 2, 100, led_set },
	{ "ir", 3, 100, led_set },
};
