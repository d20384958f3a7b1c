// SPDX-License-Identifier: MIT
/* A sequence's list of entries and its settings. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "../formats/format.h"
#include "entries.h"

#define MAX_ENTRIES (1U << 20)
#define FIRST_ROOM 16U

int dlpc_sequence_new(struct dlpc_sequence **sequence)
{
	*sequence = calloc(1, sizeof(**sequence));
	return *sequence ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

void dlpc_sequence_truncate(struct dlpc_sequence *sequence, unsigned int count)
{
	for (unsigned int i = count; i < sequence->count; i++) {
		free(sequence->entries[i].name);
		free(sequence->entries[i].path);
		dlpc_image_free(sequence->entries[i].image);
	}
	sequence->count = count;
}

void dlpc_sequence_free(struct dlpc_sequence *sequence)
{
	if (!sequence)
		return;
	dlpc_sequence_truncate(sequence, 0);
	free(sequence->entries);
	free(sequence);
}

static int set_switch(bool *setting, unsigned int value)
{
	if (value > 1)
		return dlpc_fail(-EINVAL, "%u is neither 0 nor 1", value);
	*setting = value;
	return 0;
}

int dlpc_sequence_set(struct dlpc_sequence *sequence, enum dlpc_processing setting,
		      unsigned int value)
{
	if (value && ((setting == DLPC_PROCESS_THRESHOLD && sequence->dither) ||
		      (setting == DLPC_PROCESS_DITHER && sequence->threshold)))
		return dlpc_fail(-EINVAL, "a threshold leaves nothing to dither; choose one");

	switch (setting) {
	case DLPC_PROCESS_FIT:
		if (value > DLPC_FIT_CROP)
			return dlpc_fail(-EINVAL, "%u is not a way to fit", value);
		sequence->fit = value;
		return 0;
	case DLPC_PROCESS_ROTATE:
		if (value % 90 || value >= 360)
			return dlpc_fail(-EINVAL,
					 "cannot rotate by %u degrees, only by 90, 180 or 270",
					 value);
		sequence->rotate = value;
		return 0;
	case DLPC_PROCESS_THRESHOLD:
		if (value > UINT8_MAX)
			return dlpc_fail(-EINVAL, "a threshold is 1 to 255, not %u", value);
		sequence->threshold = value;
		return 0;
	case DLPC_PROCESS_DITHER:
		return set_switch(&sequence->dither, value);
	case DLPC_PROCESS_INVERT:
		return set_switch(&sequence->invert, value);
	case DLPC_PROCESS_DIAMOND:
		return set_switch(&sequence->diamond, value);
	}
	return dlpc_fail(-EINVAL, "%d is not a setting of a sequence", setting);
}

void dlpc_sequence_on_notice(struct dlpc_sequence *sequence, dlpc_image_notice_fn *notice,
			     void *data)
{
	sequence->notice = notice;
	sequence->notice_data = data;
}

void dlpc_sequence_notify(const struct dlpc_sequence *sequence, enum dlpc_image_notice kind,
			  const struct dlpc_tally *tally, const char *text)
{
	char message[PATH_MAX + 256];

	if (!sequence->notice || !tally->count)
		return;
	if (tally->count == 1)
		snprintf(message, sizeof(message), "%s: %s", tally->first, text);
	else
		snprintf(message, sizeof(message), "%s and %u more: %s", tally->first,
			 tally->count - 1, text);
	sequence->notice(kind, message, sequence->notice_data);
}

int dlpc_sequence_append(struct dlpc_sequence *sequence, struct dlpc_entry **entry, const char *fmt,
			 ...)
{
	va_list args;
	char *name;
	int length;

	if (sequence->count == MAX_ENTRIES)
		return dlpc_fail(-EFBIG, "a sequence is limited to %u images", MAX_ENTRIES);
	if (sequence->count == sequence->room) {
		const unsigned int room = sequence->room ? 2 * sequence->room : FIRST_ROOM;
		struct dlpc_entry *grown = reallocarray(sequence->entries, room, sizeof(*grown));

		if (!grown)
			return dlpc_fail(-ENOMEM, "out of memory");
		sequence->entries = grown;
		sequence->room = room;
	}
	va_start(args, fmt);
	length = vasprintf(&name, fmt, args);
	va_end(args);
	if (length < 0)
		return dlpc_fail(-ENOMEM, "out of memory");
	*entry = &sequence->entries[sequence->count++];
	**entry = (struct dlpc_entry){ .name = name };
	return 0;
}

/* Pixels from memory follow the same rule for levels as those from a file. */
int dlpc_sequence_add_image(struct dlpc_sequence *sequence, const struct dlpc_image *image)
{
	const unsigned int index = sequence->count;
	struct dlpc_raster raster = { 0 };
	struct dlpc_entry *entry;
	int err;

	err = dlpc_sequence_append(sequence, &entry, "image %u", index);
	if (err)
		return err;
	entry->kind = DLPC_ENTRY_IMAGE;
	err = dlpc_raster_alloc(&raster, image->width, image->height,
				image->format == DLPC_PIXEL_RGB ? DLPC_CHANNELS_RGB :
								  DLPC_CHANNELS_GRAY,
				UINT8_MAX);
	if (!err) {
		memcpy(raster.samples, image->pixels, dlpc_image_bytes(image));
		err = dlpc_raster_to_image(&raster, &entry->image);
	}
	if (err)
		dlpc_sequence_truncate(sequence, index);
	return err;
}

unsigned int dlpc_sequence_count(const struct dlpc_sequence *sequence)
{
	return sequence->count;
}

const char *dlpc_sequence_name(const struct dlpc_sequence *sequence, unsigned int index)
{
	return index < sequence->count ? sequence->entries[index].name : NULL;
}

int dlpc_entry_load(const struct dlpc_entry *entry, struct dlpc_image **image)
{
	struct dlpc_source source;
	int err;

	if (entry->kind == DLPC_ENTRY_DRAWING)
		return dlpc_drawing_render(&entry->drawing, image);
	if (entry->kind == DLPC_ENTRY_IMAGE)
		return dlpc_image_copy(entry->image, image);

	err = dlpc_source_open(&source, entry->path);
	if (err)
		return err;
	err = dlpc_source_identify(&source, NULL);
	if (!err)
		err = dlpc_source_decode(&source, entry->offset, image);
	dlpc_source_close(&source);
	return err;
}
