/* SPDX-License-Identifier: MIT */
/*
 * A simulated LightCrafter. It is written from the command guide alone, and
 * uses libdlpc only to save pictures, so that a misreading of the protocol in
 * either one shows up against the other.
 */
#ifndef LIGHTCRAFTER_SIM_H
#define LIGHTCRAFTER_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define COLUMNS 608U
#define ROWS 684U
#define MIRRORS ((size_t)COLUMNS * ROWS)
#define PATTERN_SLOTS 1000U
#define PLANE_SLOTS (8 * PATTERN_SLOTS)
#define INTERNAL_SLOTS 32U
#define SOLUTION_SLOTS 254U
#define NO_SOLUTION 255U
#define NAME_SIZE 32U
#define PAYLOAD_MAX 65535U
#define LED_DEFAULT 3U

#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))

/* What a command results in; all but the first go out in an error packet. */
enum status {
	DONE,
	FAILED,
	INVALID_COMMAND,
	INVALID_PARAMETER,
	OUT_OF_MEMORY,
	DEVICE_FAILURE,
	HARDWARE_BUSY,
	NOT_INITIALIZED,
	NOT_FOUND,
	BAD_CHECKSUM,
	BAD_LENGTH,
	BAD_CONTINUATION,
};

enum display_mode {
	MODE_STATIC,
	MODE_TEST_PATTERN,
	MODE_VIDEO,
	MODE_RESERVED,
	MODE_SEQUENCE,
};

enum pattern_type {
	TYPE_NORMAL,
	TYPE_INVERTED,
	TYPE_INTERNAL
};

enum trigger {
	TRIGGER_COMMAND = 0,
	TRIGGER_AUTO = 1,
	TRIGGER_EXTERNAL = 2,
	TRIGGER_EXTERNAL_EXPOSURE = 6,
};

enum camera_format {
	CAMERA_RGB888,
	CAMERA_GRAY8,
	CAMERA_GRAY10,
	CAMERA_UYVY,
	CAMERA_RGB565,
	CAMERA_BAYER,
};

enum version {
	VERSION_DM365,
	VERSION_FPGA,
	VERSION_MSP430,
	VERSIONS
};

struct buffer {
	uint8_t *data;
	size_t size;
	size_t room;
};

/* A BMP that the host sent, shared by the display and by saved solutions. */
struct bitmap {
	unsigned int users;
	unsigned int column, row;
	unsigned int width, height, bits;
	size_t stride;
	uint8_t palette[256][4];
	uint8_t rows[];
};

struct sequence {
	unsigned int depth, count;
	enum pattern_type type;
	enum trigger trigger;
	uint32_t delay, period, exposure;
	uint8_t led;
	bool repeat;
};

/* Everything that a solution saves. Plain settings stay as they were sent. */
struct setup {
	uint8_t mode[1];
	uint8_t test_pattern[1];
	uint8_t led_currents[6];
	uint8_t orientation[3];
	uint8_t video_input[12];
	uint8_t video_mode[3];
	uint8_t trigger_output[11];
	uint8_t custom_vectors[2];
	uint8_t color[4];
	bool color_set;
	struct bitmap *still;
	struct sequence sequence;
	struct bitmap *planes[PLANE_SLOTS];
	uint8_t plane_bits[PLANE_SLOTS];
	uint8_t internal[INTERNAL_SLOTS][2];
	size_t custom_size;
	bool running;
};

struct solution {
	char name[NAME_SIZE];
	struct setup setup;
};

/**
 * struct readings - Where the guide leaves open what a module does, the harsher way
 * @strict_stop: a stop outside sequence mode fails
 * @long_settings: 0400 fails without an 18th byte
 * @dark_start: under the command trigger, the first advance shows pattern 0
 * @late_display: 0405 only chooses the pattern, and the next start shows it
 * @brief_patterns: a pattern that a trigger brought goes dark after its exposure
 * @fragile_custom: writing the mode or the settings disables a custom sequence
 * @degamma: a static image passes an S-shaped curve
 */
struct readings {
	bool strict_stop;
	bool long_settings;
	bool dark_start;
	bool late_display;
	bool brief_patterns;
	bool fragile_custom;
	bool degamma;
};

/**
 * struct device - The simulated module
 * @setup: its present settings and pictures
 * @readings: how it behaves where that is uncertain
 * @position: the step that the sequence has reached
 * @triggered: the sequence has shown its first step
 * @showing: @position is on the mirrors
 * @chosen: 0405 has set @position for the next start
 * @fades_us: when the exposure of the step ends, on the monotonic clock, or 0
 * @starts: how often the sequence has been started
 * @firmware: the DM365's major version, which decides the commands it has
 * @versions: as reported
 * @solutions: those saved
 * @solution_count: how many
 * @default_solution: the index of the one loaded at power-up, or NO_SOLUTION
 * @registers: the DLPC300's
 * @address: the IP address last set, which has no effect
 * @installs: packages accepted
 * @capture_mode: of the latest capture
 * @camera_format: what the camera delivers
 * @camera_header: bytes before the camera's pixels
 * @bad_memory: every pattern reads back with one pixel wrong
 */
struct device {
	struct setup setup;
	struct readings readings;
	unsigned int position;
	bool triggered;
	bool showing;
	bool chosen;
	uint64_t fades_us;
	unsigned int starts;
	unsigned int firmware;
	char versions[VERSIONS][NAME_SIZE];
	struct solution *solutions[SOLUTION_SLOTS];
	unsigned int solution_count;
	unsigned int default_solution;
	uint32_t registers[256];
	uint8_t address[4];
	unsigned int installs;
	unsigned int capture_mode;
	enum camera_format camera_format;
	unsigned int camera_header;
	bool bad_memory;
};

/* A whole command, however many packets brought it. */
struct request {
	uint16_t code;
	bool read;
	const uint8_t *data;
	size_t size;
};

typedef enum status handler_fn(struct device *device, const struct request *request,
			       struct buffer *reply);

static inline uint32_t number(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	for (size_t i = 0; i < size; i++)
		value |= (uint32_t)bytes[i] << 8 * i;
	return value;
}

static inline unsigned int luma(const uint8_t *rgb)
{
	return (299 * rgb[0] + 587 * rgb[1] + 114 * rgb[2] + 500) / 1000;
}

/* buffer.c. Running out of memory ends the program. */
void *allocate(size_t size);
uint8_t *buffer_grow(struct buffer *buffer, size_t size);
void buffer_add(struct buffer *buffer, const void *data, size_t size);
void buffer_add_number(struct buffer *buffer, uint32_t value, size_t size);

/* bitmap.c */
struct bitmap *bitmap_new(unsigned int width, unsigned int height, unsigned int bits);
struct bitmap *bitmap_parse(const uint8_t *data, size_t size);
struct bitmap *bitmap_share(struct bitmap *bitmap);
void bitmap_replace(struct bitmap **place, struct bitmap *bitmap);
uint32_t bitmap_value(const struct bitmap *bitmap, unsigned int x, unsigned int y);
void bitmap_write(const struct bitmap *bitmap, unsigned int depth, struct buffer *out);

/* memory.c: patterns are counted at the sequence's present depth. */
unsigned int memory_planes_of(unsigned int depth);
void memory_store(struct setup *setup, unsigned int index, struct bitmap *bitmap);
bool memory_holds(const struct setup *setup, unsigned int index);
struct bitmap *memory_fetch(const struct setup *setup, unsigned int index);

/* light.c */
uint64_t light_now_us(void);
bool light_shines(const struct device *device);

/* commands.c */
enum status device_execute(struct device *device, const struct request *request,
			   struct buffer *reply);

/* sequence.c */
handler_fn sequence_settings, sequence_pattern, sequence_start, sequence_advance, sequence_display,
	sequence_internal;
unsigned int sequence_length(const struct sequence *sequence);
void sequence_run(struct device *device, bool running);
void sequence_disturb(struct device *device);
void sequence_trigger(struct device *device);
void sequence_fade(struct device *device);

/* storage.c */
handler_fn solution_save_or_list, solution_manage, package_install;
void device_power_up(struct device *device);
void device_release(struct device *device);

/* camera.c */
handler_fn camera_capture;

/* mirrors.c: fills MIRRORS x 3 bytes of RGB, as if the sequence were at @step. */
void mirrors_draw(const struct device *device, unsigned int step, uint8_t *rgb);

#endif
