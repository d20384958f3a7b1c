// SPDX-License-Identifier: MIT
/* A batch's steps in words, for a dry run. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "batch.h"

static void describe(FILE *out, const struct step *step)
{
	const uint32_t *n = step->n;

	switch (step->kind) {
	case STEP_WARNING:
	case STEP_ACTION:
		fputs(step->text, out);
		break;
	case STEP_SET:
		fprintf(out, "set %s to %s", step->text, step->value);
		break;
	case STEP_GET:
		fprintf(out, "get %s", step->text);
		break;
	case STEP_REGISTER:
		fprintf(out, "write 0x%08x to register 0x%04x", n[1], n[0]);
		break;
	case STEP_MAILBOX:
		fprintf(out, "write %u words to %s", n[1], step->text);
		break;
	case STEP_ORDER:
		fprintf(out, "set the %u-bit order to", n[0]);
		for (uint32_t i = 0; i < n[1]; i++)
			fprintf(out, " %u", ((const unsigned int *)step->data)[i]);
		break;
	case STEP_IMAGE:
		fprintf(out, "store %s as %u-bit image %u", step->text, n[0], n[1]);
		break;
	case STEP_FLASH_PATTERN:
		fprintf(out, "copy %u bytes from the flash at 0x%x to plane %u", n[1], n[0], n[2]);
		break;
	case STEP_SOLUTION:
		fprintf(out, "load the solution at 0x%x%s", n[0], n[1] ? ", with a reset" : "");
		break;
	case STEP_EDID:
		fprintf(out, "write bytes %u to %u of the EDID from %s", n[0], n[0] + n[1] - 1,
			step->text);
		break;
	case STEP_PWM_PERIOD:
		fprintf(out, "set the PWM period to %u ns", n[0] * BATCH_PWM_TICK_NS);
		break;
	case STEP_PWM_DUTY:
		if (n[0] == BATCH_PWM_ALL_PORTS)
			fputs("set the duty cycle of all PWM ports", out);
		else
			fprintf(out, "set the duty cycle of PWM port %u", n[0]);
		fprintf(out, " to %u ns", n[1] * BATCH_PWM_TICK_NS);
		break;
	}
}

int dlpc_batch_for_each(const struct dlpc_batch *batch, dlpc_batch_fn *step, void *data)
{
	int err = 0;

	for (size_t i = 0; !err && i < batch->count; i++) {
		const struct step *own = &batch->steps[i];
		struct dlpc_batch_step shown = {
			.file = own->file,
			.line = own->line,
			.flags = own->kind == STEP_WARNING ? DLPC_BATCH_WARNING : 0,
		};
		char *text = NULL;
		size_t size;
		FILE *out = open_memstream(&text, &size);

		if (out)
			describe(out, own);
		err = !out || fclose(out) ? dlpc_fail(-ENOMEM, "out of memory") : 0;
		shown.text = text;
		if (!err)
			err = step(&shown, data);
		free(text);
	}
	return err;
}
