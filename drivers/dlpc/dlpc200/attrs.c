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

static int parked_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		      struct dlpc_value *value, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_lock(dlpc, res);
	if (ret)
		return ret;
	ret = command_get(dlpc, attr, index, value, res);
	dlpc_unlock(dlpc);
	return ret;
}

static int parked_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		      const struct dlpc_value *value, struct dlpc_result *res)
{
	return dlpc200_act(dlpc->priv, value->n[0] ? DLPC200_PARK : DLPC200_UNPARK, res);
}

static int enable_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		      const struct dlpc_value *value, struct dlpc_result *res)
{
	return dlpc200_switch_led(dlpc->priv, index, value->n[0], res);
}

static int next_enable_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			   unsigned int index, const struct dlpc_value *value,
			   struct dlpc_result *res)
{
	return dlpc200_choose_led(dlpc->priv, index, value->n[0], res);
}

static int counter_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		       struct dlpc_value *value, struct dlpc_result *res)
{
	const struct dlpc200 *chip = dlpc->priv;

	value->n[0] = READ_ONCE(chip->link.counters[attr->field]);
	return 0;
}

static int ack_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		   struct dlpc_value *value, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	u32 version[DLPC200_MAX_FIELDS];
	int ret;

	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;
	dlpc200_bus_watch_ack(&chip->link.bus);
	ret = dlpc200_read(chip, DLPC200_FIRMWARE_VERSION, 0, version, res);
	value->n[0] = dlpc200_bus_judge_ack(&chip->link.bus);
	return ret;
}

enum driver_state {
	PACING,
	POSITION,
	ORDER_COUNT,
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
	else if (attr->field == POSITION)
		value->n[0] = READ_ONCE(dlpc->position);
	else if (attr->field == ORDER_COUNT)
		value->n[0] = (int)READ_ONCE(chip->memory.order_count) ?: -ENODATA;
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
static const struct dlpc_attr_ops parked = { .get = parked_get, .set = parked_set };
static const struct dlpc_attr_ops enable = { .get = command_get, .set = enable_set };
static const struct dlpc_attr_ops next_enable = { .set = next_enable_set };
static const struct dlpc_attr_ops counter = { .get = counter_get };
static const struct dlpc_attr_ops ack = { .get = ack_get };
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

static const struct dlpc_choice ack_states[] = {
	{ "unknown", DLPC200_ACK_UNKNOWN },
	{ "working", DLPC200_ACK_WORKING },
	{ "stuck", DLPC200_ACK_STUCK },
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
static const struct dlpc_format ack_state = DLPC_CHOICES(ack_states);
static const struct dlpc_format edge = DLPC_CHOICES(edges);
static const struct dlpc_format polarity = DLPC_CHOICES(polarities);
static const struct dlpc_format pacing = DLPC_CHOICES(pacings);
static const struct dlpc_format version = { .count = 3, .separator = '.' };
static const struct dlpc_format percent = { .max = 100 * PERCENT, .div = PERCENT };
static const struct dlpc_format hertz = { .div = DLPC200_RATE_UNIT };
static const struct dlpc_format crc = { .kind = DLPC_HEX };

/* The kinds of row. After the file's name come the row's other fields, by their names. */
#define ROW(file, how, ...) { .name = file, .flags = how, __VA_ARGS__ }
#define RO(file, ...) ROW(file, DLPC_RO, .ops = &command, __VA_ARGS__)
#define RW(file, ...) ROW(file, DLPC_RW, .ops = &command, __VA_ARGS__)
#define POLLED(file, ...) ROW(file, DLPC_RO | DLPC_POLLABLE, .ops = &command, __VA_ARGS__)
#define ACTION(file, ...) \
	ROW(file, DLPC_WO | DLPC_SELF_LOCKING, .ops = &action, .format = &dlpc_action, __VA_ARGS__)
#define STATE(file, ...) ROW(file, DLPC_RO | DLPC_OFFLINE, .ops = &state, __VA_ARGS__)
#define COUNTER(file, ...) \
	ROW(file, DLPC_RO | DLPC_OFFLINE, .ops = &counter, .format = &dlpc_u32, __VA_ARGS__)

static const struct dlpc_attr top_attrs[] = {
	RO("firmware_version", .format = &version, .command = DLPC200_FIRMWARE_VERSION),
	RO("hardware_version", .format = &version, .command = DLPC200_HARDWARE_VERSION),
	STATE("position", .format = &dlpc_u32, .field = POSITION),
	STATE("order_count", .format = &dlpc_u32, .field = ORDER_COUNT),
	ACTION("first", .command = DLPC200_SHOW_FIRST),
	ACTION("step", .command = DLPC200_STEP),
	ACTION("play", .command = DLPC200_PLAY),
	ACTION("play_once", .command = DLPC200_PLAY_ONCE),
	ACTION("stop", .command = DLPC200_STOP),
	ACTION("vsync", .command = DLPC200_VSYNC),
	{
		.name = "parked",
		.flags = DLPC_RW | DLPC_POLLABLE | DLPC_SELF_LOCKING,
		.format = &dlpc_switch,
		.ops = &parked,
		.command = DLPC200_PARKED,
	},
	RO("parked_by_software", .format = &dlpc_switch, .command = DLPC200_PARKED_BY_SOFTWARE),
	RO("parked_by_switch", .format = &dlpc_switch, .command = DLPC200_PARKED_BY_SWITCH),
	RW("flip_horizontal", .format = &dlpc_switch, .command = DLPC200_FLIP_HORIZONTAL),
	RW("flip_vertical", .format = &dlpc_switch, .command = DLPC200_FLIP_VERTICAL),
	RW("degamma", .format = &dlpc_switch, .command = DLPC200_DEGAMMA),
	RW("source", .format = &source, .command = DLPC200_SOURCE),
	RW("trigger_edge", .format = &edge, .command = DLPC200_TRIGGER_EDGE),
	RO("self_test_done", .format = &dlpc_switch, .command = DLPC200_SELF_TEST_DONE),
	RO("flash_programming_mode", .format = &dlpc_switch, .command = DLPC200_PROGRAMMING_MODE),
	POLLED("flash_init", .format = &init_result, .command = DLPC200_FLASH_INIT),
	{},
};

static const struct dlpc_attr generator_attrs[] = {
	RW("pattern", .format = &pattern, .command = DLPC200_TEST_PATTERN, .field = 0),
	RW("color", .format = &color, .command = DLPC200_TEST_PATTERN, .field = 1),
	RW("repeat", .format = &repeat, .command = DLPC200_TEST_PATTERN, .field = 2),
	{},
};

static const struct dlpc_attr led_attrs[] = {
	RW("intensity", .format = &percent, .command = DLPC200_LED_INTENSITY),
	{
		.name = "enable",
		.flags = DLPC_RW,
		.format = &dlpc_switch,
		.ops = &enable,
		.command = DLPC200_LED_ENABLE,
	},
	{ .name = "next_enable", .flags = DLPC_WO, .format = &dlpc_switch, .ops = &next_enable },
	RO("lit", .format = &dlpc_switch, .command = DLPC200_LED_LIT),
	POLLED("over_temperature", .format = &dlpc_switch, .command = DLPC200_LED_HOT),
	POLLED("strobe_timeout", .format = &dlpc_switch, .command = DLPC200_STROBE_TIMEOUT),
	{},
};

static const struct dlpc_attr led_driver_attrs[] = {
	RW("enable", .format = &dlpc_switch, .command = DLPC200_LED_DRIVER),
	RO("lit", .format = &dlpc_switch, .command = DLPC200_ALL_LEDS_LIT),
	POLLED("over_temperature", .format = &dlpc_switch, .command = DLPC200_ANY_LED_HOT),
	POLLED("strobe_timeout", .format = &dlpc_switch, .command = DLPC200_ANY_STROBE_TIMEOUT),
	{},
};

static const struct dlpc_attr sync_attrs[] = {
	RW("enable", .format = &dlpc_switch, .command = DLPC200_SYNC_ENABLE),
	RW("polarity", .format = &polarity, .command = DLPC200_SYNC_PULSE, .field = 0),
	RW("delay_us", .format = &dlpc_u32, .command = DLPC200_SYNC_PULSE, .field = 1),
	RW("width_us", .format = &dlpc_u32, .command = DLPC200_SYNC_PULSE, .field = 2),
	{},
};

static const struct dlpc_attr sequence_attrs[] = {
	RW("enable", .format = &dlpc_switch, .command = DLPC200_SEQ_ENABLE),
	RO("running", .format = &dlpc_switch, .command = DLPC200_SEQ_RUNNING),
	RO("mode", .format = &mode, .command = DLPC200_SEQ_MODE),
	RO("depth", .format = &dlpc_u32, .command = DLPC200_SEQ_DEPTH),
	RO("patterns_per_frame", .format = &dlpc_u32, .command = DLPC200_SEQ_PATTERNS),
	RO("frame_rate_hz", .format = &hertz, .command = DLPC200_SEQ_RATE),
	RO("exposure_us", .format = &dlpc_u32, .command = DLPC200_SEQ_EXPOSURE),
	RO("compiler_version", .format = &version, .command = DLPC200_COMPILER_VERSION),
	{},
};

static const struct dlpc_attr fault_attrs[] = {
	DLPC_LIGHT_DOUBT_ATTR,
	POLLED("eeprom", .format = &dlpc_switch, .command = DLPC200_EEPROM_FAULT),
	POLLED("dad", .format = &dlpc_switch, .command = DLPC200_DAD_FAULT),
	POLLED("led_driver", .format = &dlpc_switch, .command = DLPC200_LED_DRIVER_FAULT),
	POLLED("uart", .format = &dlpc_switch, .command = DLPC200_UART_FAULT),
	POLLED("dad_link", .format = &dlpc_switch, .command = DLPC200_DAD_LINK),
	POLLED("dmd_link", .format = &dlpc_switch, .command = DLPC200_DMD_LINK),
	POLLED("led_link", .format = &dlpc_switch, .command = DLPC200_LED_LINK),
	POLLED("self_test", .format = &dlpc_switch, .command = DLPC200_SELF_TEST_FAILED),
	{},
};

static const struct dlpc_attr update_attrs[] = {
	STATE("state", .format = &update_state, .field = UPDATE_STATE),
	STATE("written_bytes", .format = &dlpc_u32, .field = UPDATE_BYTES),
	STATE("crc_raw", .format = &crc, .field = UPDATE_CRC),
	{},
};

static const struct dlpc_attr link_attrs[] = {
	STATE("pacing", .format = &pacing, .field = PACING),
	ROW("ack", DLPC_RO, .ops = &ack, .format = &ack_state),
	COUNTER("retries", .field = DLPC200_RETRIES),
	COUNTER("bad_echoes", .field = DLPC200_BAD_ECHOES),
	COUNTER("bad_responses", .field = DLPC200_BAD_RESPONSES),
	COUNTER("timeouts", .field = DLPC200_TIMEOUTS),
	COUNTER("bus_errors", .field = DLPC200_BUS_ERRORS),
	COUNTER("recoveries", .field = DLPC200_RECOVERIES),
	COUNTER("unexpected_resets", .field = DLPC200_UNEXPECTED_RESETS),
	{},
};

const struct dlpc_folder dlpc200_folders[] = {
	{ .attrs = top_attrs },
	{ .name = "test_generator", .attrs = generator_attrs },
	{ .name = "led_red", .attrs = led_attrs, .index = 0 },
	{ .name = "led_green", .attrs = led_attrs, .index = 1 },
	{ .name = "led_blue", .attrs = led_attrs, .index = 2 },
	{ .name = "led_ir", .attrs = led_attrs, .index = 3 },
	{ .name = "led_driver", .attrs = led_driver_attrs },
	{ .name = "sync1", .attrs = sync_attrs, .index = 1 },
	{ .name = "sync2", .attrs = sync_attrs, .index = 2 },
	{ .name = "sync3", .attrs = sync_attrs, .index = 3 },
	{ .name = "sequence", .attrs = sequence_attrs },
	{ .name = "fault", .attrs = fault_attrs },
	{ .name = "firmware_update", .attrs = update_attrs },
	{ .name = "link", .attrs = link_attrs },
	{},
};

/* Brightness is in percent. Zero switches the LED off and leaves its intensity alone. */
static int led_set(struct dlpc_device *dlpc, unsigned int index, unsigned int brightness,
		   struct dlpc_result *res)
{
	const u32 intensity = brightness * PERCENT;
	int ret;

	if (brightness) {
		ret = dlpc200_write(dlpc->priv, DLPC200_LED_INTENSITY, index, &intensity, res);
		if (ret)
			return ret;
	}
	return dlpc200_switch_led(dlpc->priv, index, brightness, res);
}

const struct dlpc_led dlpc200_leds[DLPC200_LEDS] = {
	{ .color = "red", .index = 0, .max_brightness = 100, .set = led_set },
	{ .color = "green", .index = 1, .max_brightness = 100, .set = led_set },
	{ .color = "blue", .index = 2, .max_brightness = 100, .set = led_set },
	{ .color = "ir", .index = 3, .max_brightness = 100, .set = led_set },
};
