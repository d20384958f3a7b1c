// SPDX-License-Identifier: MIT
/* The pattern sequence: its settings, its patterns and its position. */
#include <string.h>

#include "sim.h"

#define EXTENDED 0x0080
#define BANK_PLANES 24U
#define MEMORY_PLANES 96U
#define LAST_INTERNAL_PATTERN 15
#define PLAIN_SETTINGS_SIZE 17U

static bool fits_banks(const struct sequence *s)
{
	for (unsigned int banks = 1; banks <= 4; banks *= 2)
		if (s->count % banks == 0 &&
		    s->count / banks * memory_planes_of(s->depth) <= BANK_PLANES)
			return true;
	return false;
}

static bool valid_count(const struct sequence *s, unsigned int firmware)
{
	if (s->type == TYPE_INTERNAL)
		return s->count <= INTERNAL_SLOTS;
	if (s->count * memory_planes_of(s->depth) > MEMORY_PLANES)
		return firmware >= 3 && s->count <= PATTERN_SLOTS;
	return fits_banks(s);
}

/* Real clients send an exposure of 0, one above the period, and long sequences by 0400. */
static bool valid_settings(const struct sequence *s, unsigned int firmware)
{
	static const uint32_t shortest[] = { 250, 666, 1470, 1600, 2000, 2500, 4500, 8333 };

	if (s->depth < 1 || s->depth > 8 || !s->count || s->type > TYPE_INTERNAL ||
	    s->trigger > TRIGGER_EXTERNAL_EXPOSURE || s->led > LED_DEFAULT)
		return false;
	if (s->depth > 1 && (s->type == TYPE_INTERNAL || s->trigger == TRIGGER_EXTERNAL_EXPOSURE))
		return false;
	if (s->type == TYPE_INTERNAL && firmware < 4)
		return false;
	if (s->exposure && s->exposure < shortest[s->depth - 1])
		return false;
	return s->exposure <= (s->depth == 1 ? 2000000 : 5000000) && valid_count(s, firmware);
}

static void show_step(struct device *device, bool by_trigger)
{
	const struct sequence *sequence = &device->setup.sequence;

	device->triggered = true;
	device->showing = true;
	device->fades_us = 0;
	if (by_trigger && device->readings.brief_patterns && sequence->exposure)
		device->fades_us = light_now_us() + sequence->exposure;
}

/* The end of a step's exposure. */
void sequence_fade(struct device *device)
{
	device->showing = false;
	device->fades_us = 0;
}

/* Goes back to the beginning, running or stopped. */
void sequence_run(struct device *device, bool running)
{
	const enum trigger trigger = device->setup.sequence.trigger;

	device->setup.running = running;
	device->position = 0;
	device->triggered = false;
	device->chosen = false;
	sequence_fade(device);
	if (running && trigger == TRIGGER_AUTO)
		show_step(device, false);
	if (running && trigger == TRIGGER_COMMAND && !device->readings.dark_start)
		show_step(device, true);
}

/* The mode or the settings have been written. */
void sequence_disturb(struct device *device)
{
	if (device->readings.fragile_custom)
		memset(device->setup.custom_vectors, 0, sizeof(device->setup.custom_vectors));
}

static void report_settings(const struct sequence *s, bool extended, struct buffer *reply)
{
	buffer_add_number(reply, s->depth, 1);
	buffer_add_number(reply, s->count, extended ? 2 : 1);
	buffer_add_number(reply, s->type, 1);
	buffer_add_number(reply, s->trigger, 1);
	buffer_add_number(reply, s->delay, 4);
	buffer_add_number(reply, s->period, 4);
	buffer_add_number(reply, s->exposure, 4);
	buffer_add_number(reply, s->led, 1);
	if (extended)
		buffer_add_number(reply, s->repeat, 1);
}

enum status sequence_settings(struct device *device, const struct request *request,
			      struct buffer *reply)
{
	const bool extended = request->code & EXTENDED;
	const uint8_t *rest;
	struct sequence s;

	if (request->read) {
		report_settings(&device->setup.sequence, extended, reply);
		return DONE;
	}
	if (device->readings.long_settings && request->size == PLAIN_SETTINGS_SIZE)
		return FAILED;
	rest = request->data + (extended ? 3 : 2);
	s = (struct sequence){
		.depth = request->data[0],
		.count = number(request->data + 1, extended ? 2 : 1),
		.type = rest[0],
		.trigger = rest[1],
		.delay = number(rest + 2, 4),
		.period = number(rest + 6, 4),
		.exposure = number(rest + 10, 4),
		.led = rest[14],
		.repeat = !extended || rest[15],
	};
	if (extended && rest[15] > 1)
		return INVALID_PARAMETER;
	if (!valid_settings(&s, device->firmware))
		return INVALID_PARAMETER;
	device->setup.sequence = s;
	sequence_run(device, false);
	sequence_disturb(device);
	return DONE;
}

static enum status store_pattern(struct setup *setup, unsigned int index, bool extended,
				 const uint8_t *data, size_t size)
{
	const size_t skip = extended ? 4 : 0;
	struct bitmap *bitmap = bitmap_parse(data + skip, size - skip);
	bool fits;

	if (!bitmap)
		return INVALID_PARAMETER;
	if (extended) {
		bitmap->column = number(data, 2);
		bitmap->row = number(data + 2, 2);
		fits = bitmap->column + bitmap->width <= COLUMNS &&
		       bitmap->row + bitmap->height <= ROWS;
	} else {
		fits = bitmap->width == COLUMNS && bitmap->height == ROWS && bitmap->bits <= 8;
	}
	if (fits)
		memory_store(setup, index, bitmap);
	bitmap_replace(&bitmap, NULL);
	return fits ? DONE : INVALID_PARAMETER;
}

enum status sequence_pattern(struct device *device, const struct request *request,
			     struct buffer *reply)
{
	const bool extended = request->code & EXTENDED;
	const size_t size = extended ? 2 : 1;
	const unsigned int index = number(request->data, size);
	struct setup *setup = &device->setup;
	const unsigned int depth = setup->sequence.depth;
	struct bitmap *pattern;

	if (index >= (extended ? PATTERN_SLOTS : MEMORY_PLANES / memory_planes_of(depth)) &&
	    index >= setup->sequence.count)
		return INVALID_PARAMETER;
	if (!request->read)
		return store_pattern(setup, index, extended, request->data + size,
				     request->size - size);
	pattern = memory_fetch(setup, index);
	if (!pattern)
		return NOT_FOUND;
	bitmap_write(pattern, depth, reply);
	bitmap_replace(&pattern, NULL);
	if (device->bad_memory)
		reply->data[number(reply->data + 10, 4)] ^= 1;
	return DONE;
}

/* The number of steps, counting the inverses that the module adds. */
unsigned int sequence_length(const struct sequence *sequence)
{
	const bool doubled = sequence->type == TYPE_INVERTED && sequence->depth == 1;

	return sequence->count << doubled;
}

static bool is_ready(const struct setup *setup)
{
	bool defined = setup->sequence.type == TYPE_INTERNAL;

	for (size_t i = 0; i < setup->sequence.count; i++)
		defined = defined || memory_holds(setup, i);
	return defined && setup->mode[0] == MODE_SEQUENCE;
}

enum status sequence_start(struct device *device, const struct request *request,
			   struct buffer *reply)
{
	struct setup *setup = &device->setup;

	if (request->read) {
		buffer_add_number(reply, setup->running, 1);
		return DONE;
	}
	if (request->data[0] > 1)
		return INVALID_PARAMETER;
	if (request->data[0] && !is_ready(setup))
		return NOT_INITIALIZED;
	if (device->readings.strict_stop && setup->mode[0] != MODE_SEQUENCE)
		return FAILED;
	if (request->data[0] && device->chosen) {
		device->chosen = false;
		setup->running = true;
		show_step(device, false);
		return DONE;
	}
	sequence_run(device, request->data[0]);
	device->starts += setup->running;
	return DONE;
}

static void advance(struct device *device)
{
	const struct sequence *sequence = &device->setup.sequence;

	if (device->triggered && ++device->position == sequence_length(sequence)) {
		device->position = 0;
		device->setup.running = sequence->repeat;
	}
	if (device->setup.running)
		show_step(device, true);
	else
		sequence_fade(device);
}

enum status sequence_advance(struct device *device, const struct request *request,
			     struct buffer *reply)
{
	if (!device->setup.running || device->setup.sequence.trigger != TRIGGER_COMMAND)
		return NOT_INITIALIZED;
	advance(device);
	return DONE;
}

/* A pulse on the trigger input, or from the camera. */
void sequence_trigger(struct device *device)
{
	if (device->setup.running && device->setup.sequence.trigger >= TRIGGER_EXTERNAL)
		advance(device);
}

enum status sequence_display(struct device *device, const struct request *request,
			     struct buffer *reply)
{
	const struct sequence *sequence = &device->setup.sequence;
	const unsigned int index = number(request->data, 2);

	if (!is_ready(&device->setup))
		return NOT_INITIALIZED;
	if (index >= sequence->count)
		return INVALID_PARAMETER;
	device->position = index * (sequence_length(sequence) / sequence->count);
	if (device->readings.late_display) {
		device->chosen = true;
		sequence_fade(device);
	} else {
		device->setup.running = false;
		show_step(device, false);
	}
	return DONE;
}

enum status sequence_internal(struct device *device, const struct request *request,
			      struct buffer *reply)
{
	const size_t first = request->data[0], count = request->data[1];
	const uint8_t *pairs = request->data + 2;

	if (request->size != 2 + 2 * count)
		return BAD_LENGTH;
	if (first + count > INTERNAL_SLOTS)
		return INVALID_PARAMETER;
	for (size_t i = 0; i < count; i++)
		if (pairs[2 * i] > LAST_INTERNAL_PATTERN || pairs[2 * i + 1] > 1)
			return INVALID_PARAMETER;
	memcpy(device->setup.internal + first, pairs, 2 * count);
	return DONE;
}
