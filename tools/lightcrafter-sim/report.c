// SPDX-License-Identifier: MIT
#include <err.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <dlpc/image.h>

#include "report.h"

#define LOGGED_BYTES 40U

void report_command(struct report *report, const struct request *request, enum status status)
{
	if (!report->log)
		return;
	fprintf(report->log, "%s %04x %zu ", request->read ? "read" : "write", request->code,
		request->size);
	for (size_t i = 0; i < request->size && i < LOGGED_BYTES; i++)
		fprintf(report->log, "%02x", request->data[i]);
	fprintf(report->log, "%s %d\n", request->size ? "" : "-", status);
	fflush(report->log);
}

static void save(const uint8_t *rgb, const char *path)
{
	enum dlpc_pixel_format format = DLPC_PIXEL_GRAY;
	const char *ending = strrchr(path, '.');
	const bool gray_only = ending && !strcasecmp(ending, ".pgm");
	struct dlpc_image *image;
	uint8_t *pixels;

	for (size_t i = 0; !gray_only && i < MIRRORS * 3; i += 3)
		if (rgb[i] != rgb[i + 1] || rgb[i] != rgb[i + 2])
			format = DLPC_PIXEL_RGB;
	if (dlpc_image_new(COLUMNS, ROWS, format, &image))
		errx(EXIT_FAILURE, "%s", dlpc_error());
	pixels = dlpc_image_pixels(image);
	if (format == DLPC_PIXEL_RGB)
		memcpy(pixels, rgb, MIRRORS * 3);
	else
		for (size_t i = 0; i < MIRRORS; i++)
			pixels[i] = luma(rgb + i * 3);
	if (dlpc_image_write(image, path))
		errx(EXIT_FAILURE, "%s", dlpc_error());
	dlpc_image_free(image);
}

static void record(struct report *report, const uint8_t *rgb)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%04u.png", report->record, report->frames++);
	save(rgb, path);
}

/* A sequence on its own timer is recorded once through, and then stands. */
static void update_pictures(struct report *report, const struct device *device)
{
	const struct sequence *sequence = &device->setup.sequence;
	const bool pass = report->record && device->starts != report->starts &&
			  sequence->trigger == TRIGGER_AUTO;
	uint8_t *rgb = allocate(MIRRORS * 3);

	for (unsigned int i = 0; pass && i < sequence_length(sequence); i++) {
		mirrors_draw(device, i, rgb);
		record(report, rgb);
	}
	report->starts = device->starts;

	mirrors_draw(device, device->position, rgb);
	if (!report->shown || memcmp(report->shown, rgb, MIRRORS * 3) != 0) {
		if (report->mirrors)
			save(rgb, report->mirrors);
		if (report->record && !pass)
			record(report, rgb);
	}
	free(report->shown);
	report->shown = rgb;
}

static void update_light(struct report *report, const struct device *device)
{
	const uint64_t now = light_now_us();

	if (light_shines(device) == !!report->lit_since_us)
		return;
	if (!report->lit_since_us) {
		report->lit_since_us = now;
		report->spells++;
		return;
	}
	report->last_lit_us = now - report->lit_since_us;
	if (report->light) {
		fprintf(report->light, "%" PRIu64 " %" PRIu64 "\n", report->lit_since_us,
			report->last_lit_us);
		fflush(report->light);
	}
	report->lit_since_us = 0;
}

static void put(FILE *file, const char *name, uint64_t value)
{
	fprintf(file, "%s %" PRIu64 "\n", name, value);
}

static void update_state(const struct report *report, const struct device *device)
{
	const struct setup *setup = &device->setup;
	const struct sequence *sequence = &setup->sequence;
	char draft[PATH_MAX];
	FILE *file;

	snprintf(draft, sizeof(draft), "%s.new", report->state);
	file = fopen(draft, "w");
	if (!file)
		err(EXIT_FAILURE, "cannot write %s", draft);
	put(file, "mode", setup->mode[0]);
	put(file, "running", setup->running);
	put(file, "position", device->position);
	put(file, "triggered", device->triggered);
	put(file, "showing", device->showing);
	put(file, "depth", sequence->depth);
	put(file, "count", sequence->count);
	put(file, "pattern_type", sequence->type);
	put(file, "trigger", sequence->trigger);
	put(file, "period_us", sequence->period);
	put(file, "exposure_us", sequence->exposure);
	put(file, "led", sequence->led);
	put(file, "lit", !!report->lit_since_us);
	put(file, "lit_count", report->spells);
	put(file, "last_lit_us", report->last_lit_us);
	put(file, "custom_bytes", setup->custom_size);
	put(file, "custom_vectors", setup->custom_vectors[1]);
	put(file, "solutions", device->solution_count);
	put(file, "installs", device->installs);
	put(file, "capture_mode", device->capture_mode);
	put(file, "breaches", report->breaches);
	fprintf(file, "ip_address %u.%u.%u.%u\n", device->address[0], device->address[1],
		device->address[2], device->address[3]);
	if (fclose(file) || rename(draft, report->state))
		err(EXIT_FAILURE, "cannot write %s", report->state);
}

void report_update(struct report *report, const struct device *device, bool redraw)
{
	update_light(report, device);
	if (redraw && (report->mirrors || report->record))
		update_pictures(report, device);
	if (report->state)
		update_state(report, device);
}
