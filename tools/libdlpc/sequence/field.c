// SPDX-License-Identifier: MIT
/* The pictures that even out a projector's light: a flat field, and a ready-made mask. */
#include "../base/error.h"
#include "entries.h"

/**
 * struct kind - One of the two
 * @name: what to call one that has no path
 * @reading: how its samples become levels
 * @set: hands it to the correction
 */
struct kind {
	const char *name;
	struct dlpc_reading reading;
	int (*set)(struct dlpc_correction *correction, struct dlpc_image *picture);
};

static const struct kind flat_field = {
	.name = "the flat field's array",
	.reading = { .literal = true, .wide = true, .relative = true },
	.set = dlpc_correction_set_field,
};

static const struct kind mask = {
	.name = "the mask's array",
	.reading = { .wide = true },
	.set = dlpc_correction_set_mask,
};

static int set_from_file(struct dlpc_sequence *sequence, const struct kind *kind, const char *path)
{
	struct dlpc_image *picture;
	int err;

	err = dlpc_image_read_as(path, &kind->reading, &picture);
	if (err)
		return err;
	err = kind->set(&sequence->correction, picture);
	dlpc_image_free(picture);
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

static int set_from_array(struct dlpc_sequence *sequence, const struct kind *kind,
			  const struct dlpc_array *array)
{
	struct dlpc_image *picture = NULL;
	int err = dlpc_array_check(array);

	if (!err && array->count != 1)
		err = dlpc_fail(-EINVAL, "it has %u frames where one is expected", array->count);
	if (!err)
		err = dlpc_array_to_image(array, &kind->reading, &picture);
	if (!err)
		err = kind->set(&sequence->correction, picture);
	dlpc_image_free(picture);
	return err ? dlpc_fail(err, "%s: %s", kind->name, dlpc_error()) : 0;
}

int dlpc_sequence_set_flat_field(struct dlpc_sequence *sequence, const char *path)
{
	return set_from_file(sequence, &flat_field, path);
}

int dlpc_sequence_set_flat_field_array(struct dlpc_sequence *sequence,
				       const struct dlpc_array *array)
{
	return set_from_array(sequence, &flat_field, array);
}

int dlpc_sequence_set_mask(struct dlpc_sequence *sequence, const char *path)
{
	return set_from_file(sequence, &mask, path);
}

int dlpc_sequence_set_mask_array(struct dlpc_sequence *sequence, const struct dlpc_array *array)
{
	return set_from_array(sequence, &mask, array);
}
