// SPDX-License-Identifier: MIT
/* Adding pixels that are in memory to a sequence. */
#include <errno.h>

#include "../base/error.h"
#include "../base/util.h"
#include "entries.h"

static int check_array(const struct dlpc_array *array)
{
	if (!IS_ZERO(array->reserved))
		return dlpc_fail(-EINVAL, "the reserved members of an array must be zero");
	if (!dlpc_sample_is_known(array->type, array->sample_bytes))
		return dlpc_fail(-EINVAL, "there are no samples of type %d and %u bytes",
				 array->type, array->sample_bytes);
	if (array->swapped > 1)
		return dlpc_fail(-EINVAL, "swapped is 0 or 1, not %u", array->swapped);
	if (array->format != DLPC_PIXEL_GRAY && array->format != DLPC_PIXEL_RGB)
		return dlpc_fail(-EINVAL, "%d is not a pixel format", array->format);
	if (!array->count || !array->data)
		return dlpc_fail(-EINVAL, "the array has no images");
	return dlpc_image_check_size(array->width, array->height);
}

int dlpc_sequence_add_array(struct dlpc_sequence *sequence, const struct dlpc_array *array)
{
	const unsigned int first = sequence->count;
	int err = check_array(array);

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
