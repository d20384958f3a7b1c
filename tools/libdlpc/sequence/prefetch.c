// SPDX-License-Identifier: MIT
/* Walking a sequence with the next images decoded in the background. */
#include "ahead.h"

int dlpc_sequence_walk(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
		       dlpc_fetch_fn *fetch, dlpc_sequence_fn *use, void *data)
{
	const struct dlpc_work work = {
		.sequence = sequence,
		.canvas = canvas,
		.fetch = fetch,
		.overlap = true,
	};
	struct dlpc_ahead *ahead;
	int ret = dlpc_ahead_start(&work, &ahead);

	if (ret)
		return ret;
	for (unsigned int i = 0; !ret && i < sequence->count; i++) {
		struct dlpc_image *image = NULL;

		ret = dlpc_ahead_take(ahead, &image);
		if (!ret)
			ret = use(i, image, data);
		dlpc_image_free(image);
	}
	dlpc_ahead_stop(ahead);
	return ret;
}

int dlpc_sequence_for_each(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
			   dlpc_sequence_fn *use, void *data)
{
	return dlpc_sequence_walk(sequence, canvas, dlpc_sequence_get, use, data);
}
