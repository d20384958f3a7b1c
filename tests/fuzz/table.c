// SPDX-License-Identifier: MIT
/* The tables of --gamma and --lut. */
#include "text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct dlpc_sequence *sequence;

	write_input(data, size);
	if (dlpc_sequence_new(&sequence))
		abort();
	check_result(dlpc_sequence_set_gamma_table(sequence, INPUT));
	check_result(dlpc_sequence_set_lut(sequence, INPUT));
	dlpc_sequence_free(sequence);
	return 0;
}
