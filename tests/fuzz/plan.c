// SPDX-License-Identifier: MIT
/* The reader of plans. What it takes must be written so that it reads back the same. */
#include "text.h"

#define PICTURE "P5 1 1 255 x"

/* Return: as dlpc_plan_read(); after a success @text is the plan's. */
static int read_plan(char **text)
{
	struct dlpc_sequence *images;
	struct dlpc_plan *plan;
	int err;

	if (dlpc_sequence_new(&images) || dlpc_plan_new(images, &plan))
		abort();
	err = dlpc_plan_read(plan, INPUT);
	if (err ? dlpc_plan_count(plan) > 0 : dlpc_plan_text(plan, 0, text) != 0)
		abort();
	dlpc_plan_free(plan);
	dlpc_sequence_free(images);
	return err;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *first, *second;
	int err;

	/* A name that leaves the scratch folder could be that of a device or a pipe. */
	if (memchr(data, '/', size) || memmem(data, size, "2f", 2) || memmem(data, size, "2F", 2))
		return -1;
	write_input((const uint8_t *)PICTURE, strlen(PICTURE));
	if (rename(INPUT, "a"))
		abort();
	write_input(data, size);
	err = read_plan(&first);
	if (err)
		return check_result(err);
	write_input((const uint8_t *)first, strlen(first));
	if (read_plan(&second) || strcmp(first, second) != 0)
		abort();
	free(first);
	free(second);
	return 0;
}
