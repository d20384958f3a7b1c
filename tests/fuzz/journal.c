// SPDX-License-Identifier: MIT
/* The reader of journals, and the choice of where to go on in a plan of three rows. */
#include "text.h"

#define ROWS 3

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct dlpc_run run = { .journal = INPUT };
	struct dlpc_sequence *images;
	struct dlpc_image *image;
	struct dlpc_plan *plan;

	if (dlpc_image_new(1, 1, DLPC_PIXEL_GRAY, &image) || dlpc_sequence_new(&images) ||
	    dlpc_plan_new(images, &plan))
		abort();
	for (unsigned int i = 0; i < ROWS; i++) {
		const struct dlpc_plan_row row = { .layer = 1 + i / 2, .time_us = 1000 };

		if (dlpc_sequence_add_image(images, image) || dlpc_plan_add_row(plan, &row))
			abort();
	}
	write_input(data, size);
	for (; run.flags <= DLPC_RUN_RESUME; run.flags += DLPC_RUN_RESUME) {
		const int first = dlpc_plan_check(plan, &run, &(struct dlpc_canvas){});

		if (first > (run.flags ? ROWS : 0))
			abort();
		check_result(first);
	}
	dlpc_plan_free(plan);
	dlpc_sequence_free(images);
	dlpc_image_free(image);
	return 0;
}
