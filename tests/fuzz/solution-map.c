// SPDX-License-Identifier: MIT
/* The reader of a flash image's XML map. */
#include <errno.h>

#include "text.h"

/* The first solution that is listed can be found by its name. */
static int check_solution(const struct dlpc_solution_entry *solution, void *data)
{
	uint32_t offset;
	int err = dlpc_solution_map_find(INPUT, solution->name, &offset);

	if (err != -ENOTUNIQ && (err || offset != solution->offset || offset >= DLPC_FLASH_SIZE))
		abort();
	return 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	write_input(data, size);
	return check_result(dlpc_solution_map_list(INPUT, check_solution, NULL));
}
