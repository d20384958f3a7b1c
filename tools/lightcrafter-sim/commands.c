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
 * @read_only: it cannot be written
 * @write_only: it cannot be read
 * @least: the shortest payload of a write
 * @most: the longest
 * @read_size: the payload of a read
 * @handler: carries it out, or NULL for a plain setting
 * @offset: of a plain setting in struct setup
 * @valid: judges a plain setting's new value
 */
struct command {
	uint16_t code;
	unsigned int firmware;
	bool read_only, write_only;
	size_t least, most;
	size_t read_size;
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
	if (request->data[0] != setup->mode[0])
		sequence_run(device, false);
	sequence_disturb(device);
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

#define EXACTLY(size) .least = (size), .most = (size)
#define SETTING(member) \
	EXACTLY(sizeof(((struct setup *)NULL)->member)), .offset = offsetof(struct setup, member)

static const struct command commands[] = {
	{ .code = 0x0100, .read_only = true, .read_size = 1, .handler = version },
	{ .code = 0x0101, EXACTLY(1), .handler = display_mode },
	{ .code = 0x0103, SETTING(test_pattern), .valid = valid_test_pattern },
	{ .code = 0x0104, SETTING(led_currents), .valid = valid_currents },
	{ .code = 0x0105, .least = 1, .most = ANY, .write_only = true, .handler = static_image },
	{ .code = 0x0106, EXACTLY(4), .write_only = true, .handler = static_color },
	{ .code = 0x0107, SETTING(orientation), .valid = valid_orientation },
	{ .code = 0x0200, SETTING(video_input), .valid = valid_video_input },
	{ .code = 0x0201, SETTING(video_mode), .valid = valid_video_mode },
	{ .code = 0x0400, .least = 17, .most = 18, .handler = sequence_settings },
	{ .code = 0x0401, .least = 2, .most = ANY, .read_size = 1, .handler = sequence_pattern },
	{ .code = 0x0402, EXACTLY(1), .handler = sequence_start },
	{ .code = 0x0403, .write_only = true, .handler = sequence_advance },
	{ .code = 0x0404, SETTING(trigger_output), .valid = valid_trigger_output },
	{ .code = 0x0405,
	  .firmware = 3,
	  EXACTLY(2),
	  .write_only = true,
	  .handler = sequence_display },
	{ .code = 0x0406,
	  .firmware = 4,
	  .least = 4,
	  .most = 2 + 2 * INTERNAL_SLOTS,
	  .write_only = true,
	  .handler = sequence_internal },
	{ .code = 0x0480, .firmware = 3, EXACTLY(19), .handler = sequence_settings },
	{ .code = 0x0481,
	  .firmware = 3,
	  .least = 7,
	  .most = ANY,
	  .read_size = 2,
	  .handler = sequence_pattern },
	{ .code = 0x0500, .read_only = true, .read_size = 1, .handler = camera_capture },
	{ .code = 0x0600, EXACTLY(NAME_SIZE), .handler = solution_save_or_list },
	{ .code = 0x0601, EXACTLY(1 + NAME_SIZE), .write_only = true, .handler = solution_manage },
	{ .code = 0x0700, .least = 1, .most = ANY, .write_only = true, .handler = package_install },
	{ .code = 0x0800, EXACTLY(4), .write_only = true, .handler = ip_address },
	{ .code = 0x0a00,
	  .firmware = 4,
	  .least = 1,
	  .most = ANY,
	  .write_only = true,
	  .handler = custom_load },
	{ .code = 0x0a01, .firmware = 4, EXACTLY(2), .handler = custom_enable },
	{ .code = 0xff00, EXACTLY(5), .read_size = 1, .handler = chip_register },
};

static enum status run(struct device *device, const struct command *command,
		       const struct request *request, struct buffer *reply)
{
	uint8_t *value = (uint8_t *)&device->setup + command->offset;

	if (device->firmware < command->firmware ||
	    (request->read ? command->write_only : command->read_only))
		return INVALID_COMMAND;
	if (request->read ? request->size != command->read_size :
			    request->size < command->least || request->size > command->most)
		return BAD_LENGTH;
	if (command->handler)
		return command->handler(device, request, reply);

	if (request->read)
		buffer_add(reply, value, command->most);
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
