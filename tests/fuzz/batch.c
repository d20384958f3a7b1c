// SPDX-License-Identifier: MIT
/* The parser of batch files. */
#include "text.h"

/* A batch names files, and must find none outside the scratch folder. */
static bool could_leave(const uint8_t *data, size_t size)
{
	static const uint8_t passed_over[] = { 0, 0xbb, 0xbf, 0xef, 0xfe, 0xff };
	uint8_t last = 0;

	for (size_t i = 0; i < size; i++) {
		if (data[i] == '/' || (data[i] == '.' && last == '.'))
			return true;
		if (!memchr(passed_over, data[i], sizeof(passed_over)))
			last = data[i];
	}
	return memmem(data, size, "<?xml", strlen("<?xml"));
}

static int check_step(const struct dlpc_batch_step *step, void *data)
{
	if (!step->line || !*step->file || !*step->text)
		abort();
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct dlpc_batch *batch;
	int err;

	if (could_leave(data, size))
		return -1;
	write_input(data, size);
	err = dlpc_batch_read(INPUT, &batch);
	if (!err && dlpc_batch_for_each(batch, check_step, NULL))
		abort();
	dlpc_batch_free(batch);
	return check_result(err);
}
