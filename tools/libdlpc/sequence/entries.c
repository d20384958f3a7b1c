// SPDX-License-Identifier: MIT
/* A sequence's list of entries and its settings. */
#include <errno.h>
#include <limits.h>
#include <search.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "entries.h"

#define MAX_BITS 16U
#define FIRST_ROOM 16U

int dlpc_sequence_new(struct dlpc_sequence **sequence)
{
	*sequence = calloc(1, sizeof(**sequence));
	return *sequence ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

static void forget_verdicts(struct dlpc_sequence *sequence)
{
	for (int jury = 0; jury < DLPC_JURY_NONE; jury++)
		sequence->verdicts[jury] = DLPC_VERDICT_OPEN;
}

static void drop_origin(struct dlpc_sequence *sequence)
{
	struct dlpc_origin *origin = sequence->origins;

	sequence->origins = origin->older;
	dlpc_image_free(origin->mask);
	dlpc_sliced_free(origin->job);
	dlpc_folder_close(origin->folder);
	free(origin->bytes);
	free(origin->path);
	free(origin);
}

void dlpc_sequence_truncate(struct dlpc_sequence *sequence, unsigned int count)
{
	for (unsigned int i = count; i < sequence->count; i++) {
		free(sequence->entries[i].name);
		free(sequence->entries[i].path);
		dlpc_image_free(sequence->entries[i].image);
	}
	sequence->count = count;
	while (sequence->origins && sequence->origins->first >= count)
		drop_origin(sequence);
	forget_verdicts(sequence);
}

static void release(struct dlpc_sequence *sequence)
{
	dlpc_sequence_truncate(sequence, 0);
	tdestroy(sequence->known, free);
	dlpc_correction_release(&sequence->correction);
	free(sequence->entries);
	free(sequence);
}

void dlpc_sequence_free(struct dlpc_sequence *sequence)
{
	if (!sequence)
		return;
	if (sequence->catalog)
		release(sequence->catalog);
	release(sequence);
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
	case DLPC_PROCESS_LITERAL:
		return set_switch(&sequence->literal, value);
	case DLPC_PROCESS_BITS:
		if (value > MAX_BITS)
			return dlpc_fail(-EINVAL, "a sample has 1 to %u bits, not %u", MAX_BITS,
					 value);
		sequence->bits = value;
		forget_verdicts(sequence);
		return 0;
	case DLPC_PROCESS_PLANES:
		if (value > DLPC_PLANES_COLOR)
			return dlpc_fail(-EINVAL, "%u is not a way to take planes", value);
		sequence->planes = value;
		return 0;
	case DLPC_PROCESS_SORT:
		if (value > DLPC_SORT_DECIMAL)
			return dlpc_fail(-EINVAL, "%u is not a way to sort", value);
		sequence->sort = value;
		return 0;
	}
	return dlpc_fail(-EINVAL, "%d is not a setting of a sequence", setting);
}

void dlpc_sequence_on_notice(struct dlpc_sequence *sequence, dlpc_image_notice_fn *notice,
			     void *data)
{
	sequence->notice = notice;
	sequence->notice_data = data;
}

void dlpc_sequence_on_stop(struct dlpc_sequence *sequence, dlpc_stop_fn *stop, void *data)
{
	sequence->stop = stop;
	sequence->stop_data = data;
}

int dlpc_sequence_check_stop(const struct dlpc_sequence *sequence, struct dlpc_cancel *cancel)
{
	if (sequence->stop && sequence->stop(sequence->stop_data))
		return dlpc_fail(-ECANCELED, "interrupted");
	return dlpc_check_cancel(cancel);
}

void dlpc_sequence_notify(const struct dlpc_sequence *sequence, enum dlpc_image_notice kind,
			  const struct dlpc_tally *tally, const char *text)
{
	char message[PATH_MAX + DLPC_SLICED_TEXT_SIZE];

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

	if (sequence->count == DLPC_SEQUENCE_MAX_ENTRIES)
		return dlpc_fail(-EFBIG, "a sequence is limited to %u images",
				 DLPC_SEQUENCE_MAX_ENTRIES);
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
	forget_verdicts(sequence);
	*entry = &sequence->entries[sequence->count++];
	**entry = (struct dlpc_entry){ .name = name };
	return 0;
}

int dlpc_sequence_add_origin(struct dlpc_sequence *sequence, const char *path,
			     struct dlpc_source *source, struct dlpc_origin **origin)
{
	struct dlpc_origin *made = malloc(sizeof(*made));
	char *copy = strdup(path);

	if (!made || !copy) {
		free(made);
		free(copy);
		return dlpc_fail(-ENOMEM, "out of memory");
	}
	*made = (struct dlpc_origin){
		.path = copy,
		.first = sequence->count,
		.older = sequence->origins,
	};
	if (source && source->copy) {
		made->bytes = source->copy;
		made->size = source->size;
		source->copy = NULL;
	}
	sequence->origins = made;
	*origin = made;
	return 0;
}

unsigned int dlpc_sequence_count(const struct dlpc_sequence *sequence)
{
	return sequence->count;
}

const char *dlpc_sequence_name(const struct dlpc_sequence *sequence, unsigned int index)
{
	return index < sequence->count ? sequence->entries[index].name : NULL;
}
