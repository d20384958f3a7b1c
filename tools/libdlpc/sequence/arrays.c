// SPDX-License-Identifier: MIT
/* Adding pixels that are in memory to a sequence. */
#include <errno.h>

#include "../base/error.h"
#include "entries.h"

int dlpc_sequence_add_array(struct dlpc_sequence *sequence, const struct dlpc_array *array)
{
	const unsigned int first = sequence->count;
	int err = dlpc_array_check(array);

	if (err)
		return err;
	for (unsigned int i = 0; i < array->count; i++) {
		struct dlpc_entry *entry;

		err = dlpc_sequence_append(sequence, &entry, "image %u", first + i);
		if (err) {
			dlpc_sequence_truncate(sequence, first);
			return err;
		}
		entry->kind = DLPC_ENTRY_ARRAY;
		entry->array = *array;
		entry->array.data = (const char *)array->data + (ptrdiff_t)i * array->frame_stride;
	}
	return 0;
}

int dlpc_sequence_add_image(struct dlpc_sequence *sequence, const struct dlpc_image *image)
{
	const unsigned int index = sequence->count;
	struct dlpc_entry *entry;
	struct dlpc_image *copy;
	int err;

	err = dlpc_image_copy(image, &copy);
	if (err)
		return err;
	err = dlpc_sequence_append(sequence, &entry, "image %u", index);
	if (err) {
		dlpc_image_free(copy);
		return err;
	}
	entry->kind = DLPC_ENTRY_COPY;
	entry->image = copy;
	entry->array = (struct dlpc_array){
		.data = copy->pixels,
		.type = DLPC_SAMPLE_UNSIGNED,
		.sample_bytes = 1,
		.format = copy->format,
		.height = copy->height,
		.width = copy->width,
		.row_stride = (ptrdiff_t)copy->width * copy->format,
		.column_stride = copy->format,
		.channel_stride = 1,
	};
	return 0;
}
