// SPDX-License-Identifier: MIT
/* The table of commands, and those that only keep a value. */
#include <string.h>

#include "sim.h"

#define ANY SIZE_MAX
#define LED_CURRENT_MAX 1023
#define LAST_TEST_PATTERN 0x0d

/**
 * struct command - One of the guide's commands
 * @code: CMD1 and CMD2
 * @firmware: the first major version that has it
 * @write_least: the shortest payload of a write
 * @write_most: the longest; less than @write_least if it cannot be written
 * @read_size: the payload of a read, or -1 if it cannot be read
 * @handler: carries it out, or NULL for a plain setting
 * @offset: of a plain setting in struct setup
 * @valid: judges a plain setting's new value
 */
struct command {
	uint16_t code;
	unsigned int firmware;
	size_t write_least, write_most;
	int read_size;
	handler_fn *handler;
	size_t offset;
	bool (*valid)(const uint8_t *value);
};

static bool valid_test_pattern(const uint8_t *value)
{
	return value[0] <= LAST_TEST_PATTERN;
}

static bool valid_currents(const uint8_t *value)
{
	return number(value, 2) <= LED_CURRENT_MAX && number(value + 2, 2) <= LED_CURRENT_MAX &&
	       number(value + 4, 2) <= LED_CURRENT_MAX;
}

static bool valid_orientation(const uint8_t *value)
{
	return (value[0] | value[1] | value[2]) <= 1;
}

static bool valid_video_input(const uint8_t *value)
{
	static const uint16_t sizes[][2] = {
		{ 240, 320 }, { 320, 240 }, { 240, 427 }, { 427, 240 }, { 430, 640 }, { 640, 430 },
		{ 480, 640 }, { 640, 480 }, { 480, 720 }, { 720, 480 }, { 480, 752 }, { 752, 480 },
		{ 480, 800 }, { 800, 480 }, { 480, 852 }, { 852, 480 }, { 480, 853 }, { 853, 480 },
		{ 480, 854 }, { 854, 480 }, { 864, 480 }, { 720, 240 }, { 720, 288 }, { 360, 640 },
		{ 640, 360 }, { 608, 684 },
	};
	const uint32_t width = number(value, 2), height = number(value + 2, 2);
	bool listed = false;

	for (size_t i = 0; i < COUNT_OF(sizes); i++)
		listed |= sizes[i][0] == width && sizes[i][1] == height;
	return listed && number(value + 4, 2) + number(value + 8, 2) <= width &&
	       number(value + 6, 2) + number(value + 10, 2) <= height;
}

static bool valid_video_mode(const uint8_t *value)
{
	const uint8_t rate = value[0];

	return (rate == 15 || rate == 30 || rate == 40 || rate == 50 || rate == 60) &&
	       value[1] >= 1 && value[1] <= 8 && value[2] >= 1 && value[2] <= 4;
}

static bool valid_trigger_output(const uint8_t *value)
{
	return value[2] <= 1;
}

static enum status version(struct device *device, const struct request *request,
			   struct buffer *reply)
{
	const unsigned int which = request->data[0] >> 4;

	if (which >= VERSIONS || request->data[0] & 0x0f)
		return INVALID_PARAMETER;
	buffer_add(reply, device->versions[which], NAME_SIZE);
	return DONE;
}

static enum status display_mode(struct device *device, const struct request *request,
				struct buffer *reply)
{
	struct setup *setup = &device->setup;

	if (request->read) {
		buffer_add(reply, setup->mode, 1);
		return DONE;
	}
	if (request->data[0] == MODE_RESERVED || request->data[0] > MODE_SEQUENCE)
		return INVALID_PARAMETER;
	if (request->data[0] != setup->mode[0]) {
		setup->running = false;
		device->held = false;
	}
	setup->mode[0] = request->data[0];
	return DONE;
}

static enum status static_image(struct device *device, const struct request *request,
				struct buffer *reply)
{
	struct bitmap *bitmap = bitmap_parse(request->data, request->size);

	if (!bitmap || bitmap->width != COLUMNS || bitmap->height != ROWS) {
		bitmap_replace(&bitmap, NULL);
		return INVALID_PARAMETER;
	}
	bitmap_replace(&device->setup.still, bitmap);
	device->setup.color_set = false;
	return DONE;
}

static enum status static_color(struct device *device, const struct request *request,
				struct buffer *reply)
{
	memcpy(device->setup.color, request->data, sizeof(device->setup.color));
	device->setup.color_set = true;
	return DONE;
}

static enum status ip_address(struct device *device, const struct request *request,
			      struct buffer *reply)
{
	memcpy(device->address, request->data, sizeof(device->address));
	return DONE;
}

static enum status custom_load(struct device *device, const struct request *request,
			       struct buffer *reply)
{
	device->setup.custom_size = request->size;
	return DONE;
}

static enum status custom_enable(struct device *device, const struct request *request,
				 struct buffer *reply)
{
	struct setup *setup = &device->setup;

	if (request->read) {
		buffer_add(reply, setup->custom_vectors, 2);
		return DONE;
	}
	if (!setup->custom_size && number(request->data, 2))
		return FAILED;
	memcpy(setup->custom_vectors, request->data, 2);
	return DONE;
}

static enum status chip_register(struct device *device, const struct request *request,
				 struct buffer *reply)
{
	uint32_t *value = &device->registers[request->data[0]];

	if (request->read)
		buffer_add_number(reply, *value, 4);
	else
		*value = number(request->data + 1, 4);
	return DONE;
}

#define ACTION(id, since, least, most, read, fn)                                        \
	{ .code = (id), .firmware = (since), .write_least = (least), .write_most = (most), \
	  .read_size = (read), .handler = (fn) }
#define SETTING(id, least, most, member, check)                                         \
	{ .code = (id), .write_least = (least), .write_most = (most), .valid = (check), \
	  .offset = offsetof(struct setup, member) }

static const struct command commands[] = {
	ACTION(0x0100, 0, 1, 0, 1, version),
	ACTION(0x0101, 0, 1, 1, 0, display_mode),
	SETTING(0x0103, 1, 1, test_pattern, valid_test_pattern),
	SETTING(0x0104, 6, 6, led_currents, valid_currents),
	ACTION(0x0105, 0, 1, ANY, -1, static_image),
	ACTION(0x0106, 0, 4, 4, -1, static_color),
	SETTING(0x0107, 3, 3, orientation, valid_orientation),
	SETTING(0x0200, 12, 12, video_input, valid_video_input),
	SETTING(0x0201, 3, 3, video_mode, valid_video_mode),
	ACTION(0x0400, 0, 17, 18, 0, sequence_settings),
	ACTION(0x0401, 0, 2, ANY, 1, sequence_pattern),
	ACTION(0x0402, 0, 1, 1, 0, sequence_start),
	ACTION(0x0403, 0, 0, 0, -1, sequence_advance),
	SETTING(0x0404, 11, 11, trigger_output, valid_trigger_output),
	ACTION(0x0405, 3, 2, 2, -1, sequence_display),
	ACTION(0x0406, 4, 4, 2 + 2 * INTERNAL_SLOTS, -1, sequence_internal),
	ACTION(0x0480, 3, 19, 19, 0, sequence_settings),
	ACTION(0x0481, 3, 7, ANY, 2, sequence_pattern),
	ACTION(0x0500, 0, 1, 0, 1, camera_capture),
	ACTION(0x0600, 0, NAME_SIZE, NAME_SIZE, 0, solution_save_or_list),
	ACTION(0x0601, 0, 1 + NAME_SIZE, 1 + NAME_SIZE, -1, solution_manage),
	ACTION(0x0700, 0, 1, ANY, -1, package_install),
	ACTION(0x0800, 0, 4, 4, -1, ip_address),
	ACTION(0x0a00, 4, 1, ANY, -1, custom_load),
	ACTION(0x0a01, 4, 2, 2, 0, custom_enable),
	ACTION(0xff00, 0, 5, 5, 1, chip_register),
};

static enum status run(struct device *device, const struct command *command,
		       const struct request *request, struct buffer *reply)
{
	uint8_t *value = (uint8_t *)&device->setup + command->offset;

	if (device->firmware < command->firmware ||
	    (request->read ? command->read_size < 0 : command->write_most < command->write_least))
		return INVALID_COMMAND;
	if (request->read ?
		    request->size != (size_t)command->read_size :
		    request->size < command->write_least || request->size > command->write_most)
		return BAD_LENGTH;
	if (command->handler)
		return command->handler(device, request, reply);

	if (request->read)
		buffer_add(reply, value, command->write_most);
	else if (command->valid(request->data))
		memcpy(value, request->data, request->size);
	else
		return INVALID_PARAMETER;
	return DONE;
}

enum status device_execute(struct device *device, const struct request *request,
			   struct buffer *reply)
{
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		if (commands[i].code == request->code)
			return run(device, &commands[i], request, reply);
	return INVALID_COMMAND;
}
