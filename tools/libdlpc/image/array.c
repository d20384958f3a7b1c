// SPDX-License-Identifier: MIT
/* From the caller's array to an image. */
#include <stdlib.h>

#include "../base/error.h"
#include "../base/util.h"
#include "raster.h"

int dlpc_array_check(const struct dlpc_array *array)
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

int dlpc_array_to_image(const struct dlpc_array *array, const struct dlpc_reading *reading,
			struct dlpc_image **image)
{
	const bool rgb = array->format == DLPC_PIXEL_RGB;
	struct dlpc_raster raster = { .reading = *reading };
	int err;

	err = dlpc_raster_from_array(&raster, array, rgb ? DLPC_CHANNELS_RGB : DLPC_CHANNELS_GRAY);
	if (!err)
		return dlpc_raster_to_image(&raster, image);
	free(raster.samples);
	return err;
}
