// SPDX-License-Identifier: MIT
/* The samples that a decoder fills in. */
#include <errno.h>
#include <stdlib.h>

#include "../base/error.h"
#include "../base/util.h"
#include "raster.h"

int dlpc_raster_alloc(struct dlpc_raster *raster, unsigned int width, unsigned int height,
		      enum dlpc_channels channels, unsigned int maxval)
{
	int err = dlpc_image_check_size(width, height);

	if (err)
		return err;
	raster->width = width;
	raster->height = height;
	raster->channels = channels;
	raster->maxval = maxval;
	if (raster->packed)
		raster->samples = calloc(dlpc_packed_stride(width), height);
	else
		raster->samples = calloc(dlpc_raster_count(raster),
					 dlpc_raster_is_wide(raster) ? 2 : 1);
	if (!raster->samples)
		return dlpc_fail(-ENOMEM, "out of memory for a %ux%u image", width, height);
	return 0;
}

int dlpc_spread_bits(uint8_t **rows, unsigned int width, unsigned int height)
{
	uint8_t *samples = malloc((size_t)width * height);

	if (!samples)
		return dlpc_fail(-ENOMEM, "out of memory for a %ux%u image", width, height);
	for (size_t y = 0; y < height; y++)
		dlpc_unpack(samples + y * width, *rows + y * dlpc_packed_stride(width), width, 1);
	free(*rows);
	*rows = samples;
	return 0;
}

int dlpc_raster_unpack(struct dlpc_raster *raster)
{
	int err = raster->packed ?
			  dlpc_spread_bits(&raster->samples, raster->width, raster->height) :
			  0;

	if (!err)
		raster->packed = false;
	return err;
}

void dlpc_raster_orient(struct dlpc_raster *raster, unsigned int orientation)
{
	static const struct {
		bool flip_x, flip_y, transpose;
	} steps[] = {
		[2] = { .flip_x = true },
		[3] = { .flip_x = true, .flip_y = true },
		[4] = { .flip_y = true },
		[5] = { .transpose = true },
		[6] = { .flip_y = true, .transpose = true },
		[7] = { .flip_x = true, .flip_y = true, .transpose = true },
		[8] = { .flip_x = true, .transpose = true },
	};

	if (orientation >= ARRAY_SIZE(steps))
		return;
	raster->flip_x = steps[orientation].flip_x;
	raster->flip_y = steps[orientation].flip_y;
	raster->transpose = steps[orientation].transpose;
}

void dlpc_raster_mix_inks(struct dlpc_raster *raster, bool inverted)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int most = raster->maxval;
	size_t to = 0;

	for (size_t i = 0; i < count; i += raster->channels) {
		const unsigned int key = dlpc_raster_get(raster, i + DLPC_CHANNELS_RGB);
		const unsigned int paper = inverted ? key : most - key;

		for (size_t c = 0; c < DLPC_CHANNELS_RGB; c++) {
			const unsigned int ink = dlpc_raster_get(raster, i + c);

			dlpc_raster_put(raster, to++,
					((inverted ? ink : most - ink) * paper + most / 2) / most);
		}
	}
	raster->channels = DLPC_CHANNELS_RGB;
	raster->scaled = true;
}
