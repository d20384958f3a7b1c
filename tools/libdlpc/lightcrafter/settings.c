// SPDX-License-Identifier: MIT
/*
 * The settings. A command carries several, so one is changed by reading the
 * payload, replacing its field and writing the payload back.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "fields.h"

#define PAYLOAD_MAX LC_SEQUENCE_SIZE
#define CURRENT_MAX 1023U
#define AVAILABLE "_available"
#define REGISTER "register/"

#define RO DLPC_SETTING_READ
#define WO DLPC_SETTING_WRITE
#define RW (DLPC_SETTING_READ | DLPC_SETTING_WRITE)
#define SAVED (RW | DLPC_SETTING_SAVED)

enum video_field {
	VIDEO_RESOLUTION = 0,
	VIDEO_CROP = 4,
	VIDEO_CROP_SIZE = 8
};

#define FIELD(text, command, at, bytes, type, access, ...)                              \
	{                                                                               \
		.name = (text), .code = (command), .offset = (at), .size = (bytes),     \
		.kind = (type), .flags = (access), __VA_ARGS__                          \
	}
#define SEQUENCE(text, member, ...) \
	FIELD("sequence/" text, LC_SEQUENCE_EXTENDED, LC_SEQUENCE_##member, __VA_ARGS__)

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
static const struct lc_field fields[] = {
	/* The offset of a version is its selector. */
	FIELD("firmware_version", LC_VERSION, LC_VERSION_DM365, 0, LC_NUMBER, RO),
	FIELD("fpga_version", LC_VERSION, LC_VERSION_FPGA, 0, LC_NUMBER, RO),
	FIELD("msp430_version", LC_VERSION, LC_VERSION_MSP430, 0, LC_NUMBER, RO),
	FIELD("display_mode", LC_DISPLAY_MODE, 0, 1, LC_CHOICE, SAVED, .words = modes),
	FIELD("test_pattern", LC_TEST_PATTERN, 0, 1, LC_CHOICE, SAVED, .words = test_patterns),
	FIELD("static_color", LC_STATIC_COLOR, 0, 4, LC_COLOR, WO),
	FIELD("flip_horizontal", LC_ORIENTATION, 0, 1, LC_SWITCH, SAVED),
	FIELD("flip_vertical", LC_ORIENTATION, 1, 1, LC_SWITCH, SAVED),
	FIELD("rotate", LC_ORIENTATION, 2, 1, LC_SWITCH, SAVED),
	FIELD("led_red/current_raw", LC_LED_CURRENT, 0, 2, LC_NUMBER, SAVED, .most = CURRENT_MAX),
	FIELD("led_red/current_ma", LC_LED_CURRENT, 0, 2, LC_MILLIAMPS, RW, .most = CURRENT_MAX),
	FIELD("led_green/current_raw", LC_LED_CURRENT, 2, 2, LC_NUMBER, SAVED, .most = CURRENT_MAX),
	FIELD("led_green/current_ma", LC_LED_CURRENT, 2, 2, LC_MILLIAMPS, RW, .most = CURRENT_MAX),
	FIELD("led_blue/current_raw", LC_LED_CURRENT, 4, 2, LC_NUMBER, SAVED, .most = CURRENT_MAX),
	FIELD("led_blue/current_ma", LC_LED_CURRENT, 4, 2, LC_MILLIAMPS, RW, .most = CURRENT_MAX),
	FIELD("video/resolution", LC_VIDEO_INPUT, VIDEO_RESOLUTION, 2, LC_SIZE, SAVED, .count = 2,
	      .most = UINT16_MAX, .words = resolutions),
	FIELD("video/crop", LC_VIDEO_INPUT, VIDEO_CROP, 2, LC_LIST, SAVED, .count = 4,
	      .most = UINT16_MAX),
	FIELD("video/frame_rate_hz", LC_VIDEO_MODE, 0, 1, LC_NUMBER, SAVED, .most = UINT8_MAX,
	      .words = frame_rates),
	FIELD("video/depth", LC_VIDEO_MODE, 1, 1, LC_NUMBER, SAVED, .least = 1, .most = 8),
	FIELD("video/led", LC_VIDEO_MODE, 2, 1, LC_CHOICE, SAVED, .least = 1, .words = video_leds),
	FIELD("sequence/running", LC_START, 0, 1, LC_SWITCH, RO),
	SEQUENCE("depth", DEPTH, 1, LC_NUMBER, RO),
	SEQUENCE("count", COUNT, 2, LC_NUMBER, RO),
	SEQUENCE("type", TYPE, 1, LC_CHOICE, RO, .words = types),
	SEQUENCE("trigger", TRIGGER, 1, LC_CHOICE, SAVED, .words = triggers),
	SEQUENCE("period_us", PERIOD, 4, LC_NUMBER, SAVED, .most = UINT32_MAX),
	SEQUENCE("exposure_us", EXPOSURE, 4, LC_NUMBER, SAVED, .most = UINT32_MAX),
	SEQUENCE("trigger_delay_us", DELAY, 4, LC_NUMBER, SAVED, .most = UINT32_MAX),
	SEQUENCE("led", LED, 1, LC_CHOICE, SAVED, .words = leds),
	SEQUENCE("repeat", REPEAT, 1, LC_SWITCH, SAVED),
	FIELD("sequence/custom_vectors", LC_CUSTOM_VECTORS, 0, 1, LC_LIST, RW, .count = 2,
	      .most = UINT8_MAX),
	FIELD("trigger_out/source_raw", LC_TRIGGER_OUT, 1, 1, LC_NUMBER, SAVED, .most = UINT8_MAX),
	FIELD("trigger_out/polarity", LC_TRIGGER_OUT, 2, 1, LC_CHOICE, SAVED, .words = polarities),
	FIELD("trigger_out/delay_us", LC_TRIGGER_OUT, 3, 4, LC_NUMBER, SAVED, .most = UINT32_MAX),
	FIELD("trigger_out/width_raw", LC_TRIGGER_OUT, 7, 4, LC_NUMBER, SAVED, .most = UINT32_MAX),
	FIELD("trigger_out/enable", LC_TRIGGER_OUT, 0, 1, LC_SWITCH, SAVED),
	FIELD("ip_address", LC_IP_ADDRESS, 0, 1, LC_ADDRESS, WO, .count = 4),
};

/* A write of a register is its address and then its value. */
static const struct lc_field register_address = FIELD(REGISTER, LC_REGISTER, 0, 1, LC_NUMBER, RW,
						      .most = UINT8_MAX);
static const struct lc_field register_value = FIELD(REGISTER, LC_REGISTER, 1, 4, LC_HEX, RW,
						    .most = UINT32_MAX);

static size_t field_end(const struct lc_field *field)
{
	return field->offset + field->size * (field->count ? field->count : 1);
}

static size_t payload_size(const struct lc_field *field)
{
	size_t size = field_end(field);

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (fields[i].code == field->code && field_end(&fields[i]) > size)
			size = field_end(&fields[i]);
	return size;
}

/* A register's address is put in @payload. */
static const struct lc_field *find_field(const char *name, size_t length, uint8_t *payload)
{
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (strlen(fields[i].name) == length && !strncmp(fields[i].name, name, length))
			return &fields[i];
	if (!strncmp(name, REGISTER, strlen(REGISTER)) &&
	    !dlpc_lc_parse(&register_address, name + strlen(REGISTER), payload))
		return &register_value;
	return NULL;
}

/* Gives the values that need no command. */
static bool get_constant(const struct dlpc_device *dev, const char *name, char *value)
{
	const char *ending = strstr(name, AVAILABLE);
	const struct lc_field *field = NULL;
	uint8_t payload[PAYLOAD_MAX];

	if (ending && !strcmp(ending, AVAILABLE))
		field = find_field(name, ending - name, payload);
	if (field && field->words)
		dlpc_lc_available(field, value);
	else if (!strcmp(name, "model"))
		snprintf(value, DLPC_VALUE_SIZE, "%s", dev->model);
	else if (!strcmp(name, "resolution"))
		sprintf(value, "%ux%u", DLPC_LIGHTCRAFTER_COLUMNS, DLPC_LIGHTCRAFTER_ROWS);
	else
		return false;
	return true;
}

static int unknown(const struct dlpc_device *dev, const char *name)
{
	if (!strncmp(name, REGISTER, strlen(REGISTER)))
		return dlpc_fail(-ENOENT,
				 "%s: the registers are " REGISTER "0x00 to " REGISTER
				 "0xff, not %s",
				 dev->name, name);
	return dlpc_fail(-ENOENT, "%s: a lightcrafter has no setting '%s'; 'dlpctl get' lists them",
			 dev->name, name);
}

int dlpc_lc_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data)
{
	int err = setting("model", RO, data);

	if (!err)
		err = setting("resolution", RO, data);
	for (size_t i = 0; !err && i < ARRAY_SIZE(fields); i++)
		err = setting(fields[i].name, fields[i].flags, data);
	return err;
}

static int check_firmware(struct dlpc_device *dev, const struct lc_field *field)
{
	return dlpc_lc_require(dev, field->code == LC_CUSTOM_VECTORS ? LC_FIRMWARE_CUSTOM : 0);
}

/* With @to_change, a module that has no sequence yet gives the defaults. */
static int read_payload(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload,
			bool to_change)
{
	struct lc_sequence sequence;
	int err;

	if (field->code == LC_REGISTER)
		return dlpc_lc_read(dev, LC_REGISTER, payload, payload + field->offset,
				    field->size);
	if (field->code != LC_SEQUENCE_EXTENDED)
		return dlpc_lc_read(dev, field->code, NULL, payload, payload_size(field));
	err = dlpc_lc_read_sequence(dev, &sequence);
	if (!err && sequence.assumed && !to_change)
		return dlpc_fail(-ENODATA, "no sequence has been set up");
	if (!err)
		dlpc_lc_pack(&sequence, payload);
	return err;
}

static int get_field(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload,
		     char *value)
{
	int err;

	if (!(field->flags & DLPC_SETTING_READ))
		return dlpc_fail(-ENODATA, "a LightCrafter takes it, but cannot report it");
	if (field->code == LC_VERSION)
		return dlpc_lc_version(dev, field->offset, value);
	err = check_firmware(dev, field);
	if (!err)
		err = read_payload(dev, field, payload, false);
	if (!err)
		dlpc_lc_format(field, payload, value);
	return err;
}

int dlpc_lc_get(struct dlpc_device *dev, const char *name, char *value)
{
	uint8_t payload[PAYLOAD_MAX] = { 0 };
	const struct lc_field *field;

	if (get_constant(dev, name, value))
		return 0;
	field = find_field(name, strlen(name), payload);
	if (!field)
		return unknown(dev, name);
	return dlpc_lc_failed(dev, get_field(dev, field, payload, value), "read %s", name);
}

/* A new resolution is shown whole. */
static int check_video(const struct lc_field *field, uint8_t *payload)
{
	if (field->offset == VIDEO_RESOLUTION) {
		memset(payload + VIDEO_CROP, 0, VIDEO_CROP_SIZE - VIDEO_CROP);
		memcpy(payload + VIDEO_CROP_SIZE, payload + VIDEO_RESOLUTION, VIDEO_CROP);
	}
	for (size_t axis = 0; axis < VIDEO_CROP; axis += 2) {
		const uint32_t length = dlpc_get_le(payload + VIDEO_CROP_SIZE + axis, 2);

		if (!length || dlpc_get_le(payload + VIDEO_CROP + axis, 2) + length >
				       dlpc_get_le(payload + axis, 2))
			return dlpc_fail(-ERANGE, "x, y, width and height must lie within %ux%u",
					 dlpc_get_le(payload, 2), dlpc_get_le(payload + 2, 2));
	}
	return 0;
}

/* A sequence that was running is started again, from its first pattern. */
static int change_sequence(struct dlpc_device *dev, const struct lc_field *field,
			   const uint8_t *payload)
{
	struct lc_sequence sequence;
	uint8_t running = 0;
	bool shortened, lengthened;
	int err = 0;

	dlpc_lc_unpack(payload, &sequence);
	shortened = field->offset == LC_SEQUENCE_PERIOD && sequence.trigger == LC_TRIGGER_AUTO &&
		    sequence.exposure > sequence.period;
	if (shortened)
		sequence.exposure = sequence.period;
	lengthened = field->offset == LC_SEQUENCE_TRIGGER && sequence.trigger == LC_TRIGGER_AUTO &&
		     (!sequence.period || sequence.exposure > sequence.period);
	if (lengthened)
		sequence.period = dlpc_lc_usual_period(&sequence);
	if (!sequence.repeat)
		err = dlpc_lc_require(dev, LC_FIRMWARE_EXTENDED);
	if (!err)
		err = dlpc_lc_check_timing(&sequence);
	if (!err)
		err = dlpc_lc_read(dev, LC_START, NULL, &running, 1);
	if (!err && running)
		err = dlpc_lc_start(dev, false);
	if (!err)
		err = dlpc_lc_write_sequence(dev, &sequence);
	if (!err && shortened)
		dlpc_warn(dev, "the exposure was shortened to the new period of %u us",
			  sequence.period);
	if (!err && lengthened)
		dlpc_warn(dev, "the period was too short for the timer, and is now %u us",
			  sequence.period);
	return !err && running ? dlpc_lc_start(dev, true) : err;
}

static int set_field(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload,
		     const char *value, unsigned int flags)
{
	const size_t size = payload_size(field);
	int err;

	/* A bad value is refused before anything is sent. */
	err = dlpc_lc_parse(field, value, payload);
	if (!err && field->code == LC_LED_CURRENT && !(flags & DLPC_SET_FORCE) &&
	    dlpc_get_le(payload + field->offset, field->size) > LC_CURRENT_UNCOOLED)
		return dlpc_fail(-ERANGE, LC_COOLING_ADVICE "; add --force if it has that");
	if (!err)
		err = check_firmware(dev, field);
	if (!err && field->code != LC_REGISTER && (field->offset || field_end(field) < size)) {
		err = read_payload(dev, field, payload, true);
		if (!err)
			err = dlpc_lc_parse(field, value, payload);
	}
	if (!err && field->code == LC_VIDEO_INPUT)
		err = check_video(field, payload);
	if (err)
		return err;
	if (field->code == LC_SEQUENCE_EXTENDED)
		return change_sequence(dev, field, payload);
	return dlpc_lc_write(dev, field->code, payload, size);
}

int dlpc_lc_set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags)
{
	uint8_t payload[PAYLOAD_MAX] = { 0 };
	const struct lc_field *field = find_field(name, strlen(name), payload);
	char constant[DLPC_VALUE_SIZE];

	if (!field && !get_constant(dev, name, constant))
		return unknown(dev, name);
	if (!field || !(field->flags & DLPC_SETTING_WRITE))
		return dlpc_fail(-EACCES, "%s: %s can only be read", dev->name, name);
	return dlpc_lc_failed(dev, set_field(dev, field, payload, value, flags), "set %s to '%.*s'",
			      name, (int)strcspn(value, "\r\n"), value);
}
