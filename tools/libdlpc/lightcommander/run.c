// SPDX-License-Identifier: MIT
/* Sending a batch's steps to a DLPC200. */
#include <errno.h>
#include <stdlib.h>

#include "batch.h"

/* Ten packets of registers, which are 84 each. */
#define MAX_MERGED 840

/**
 * struct run - One run
 * @dev: the device
 * @batch: the steps
 * @next: the step in hand; after a failure, the one that failed
 * @result: the user's callback, or NULL
 * @data: its argument
 * @stopped: what the callback returned, if not 0
 * @pwm: the duty cycles that were asked for
 */
struct run {
	struct dlpc_device *dev;
	const struct dlpc_batch *batch;
	size_t next;
	dlpc_value_fn *result;
	void *data;
	int stopped;
	struct batch_pwm pwm;
};

/*
 * Neighbours of one kind share an ioctl, so that they share packets. A packet
 * fails as a whole, so a step that the run must outlive goes alone.
 */
static bool may_merge(const struct step *first, const struct step *other)
{
	return other == first || (other->kind == first->kind && !first->go_on && !other->go_on);
}

static int send_merged(struct run *run)
{
	const struct step *steps = run->batch->steps + run->next;
	const size_t left = run->batch->count - run->next;
	const bool registers = steps->kind == STEP_REGISTER;
	union {
		struct dlpc_register registers[MAX_MERGED];
		struct dlpc_flash_pattern patterns[MAX_MERGED];
	} items;
	unsigned int count, done;
	int err;

	for (count = 0; count < MAX_MERGED && count < left && may_merge(steps, &steps[count]);
	     count++) {
		const uint32_t *n = steps[count].n;

		if (registers)
			items.registers[count] = (struct dlpc_register){ .address = n[0],
									 .value = n[1] };
		else
			items.patterns[count] = (struct dlpc_flash_pattern){ .offset = n[0],
									     .size = n[1],
									     .slot = n[2] };
	}
	err = dlpc_write_list(run->dev,
			      registers ? DLPC_IOC_WRITE_REGISTERS : DLPC_IOC_LOAD_FROM_FLASH,
			      &items, count, &done);
	run->next += err && done < count ? done : count - 1;
	return err;
}

static int send_image(struct dlpc_device *dev, const struct step *step)
{
	const struct dlpc_canvas canvas = { .width = DLPC200_WIDTH,
					    .height = DLPC200_HEIGHT,
					    .depth = step->n[0] };
	struct dlpc_sequence *sequence = NULL;
	struct dlpc_image *image = NULL;
	int err = dlpc_sequence_new(&sequence);

	if (!err)
		err = dlpc_sequence_add_path(sequence, step->text);
	if (!err)
		err = dlpc_fetch_planes(sequence, 0, &canvas, &image);
	if (!err)
		err = dlpc_store_planes(dev, dlpc_image_pixels(image), step->n[0], step->n[1], 0);
	dlpc_image_free(image);
	dlpc_sequence_free(sequence);
	return err < 0 ? err : 0;
}

static int read_setting(struct run *run, const char *name)
{
	char value[DLPC_VALUE_SIZE];
	int err = dlpc_get(run->dev, name, value, sizeof(value));

	if (!err && run->result)
		run->stopped = run->result(name, value, run->data);
	return err;
}

static int send_step(struct run *run)
{
	const struct step *step = &run->batch->steps[run->next];
	struct dlpc_device *dev = run->dev;

	switch (step->kind) {
	case STEP_SET:
		return dlpc_set(dev, step->text, step->value, 0);
	case STEP_GET:
		return read_setting(run, step->text);
	case STEP_ACTION:
		return dev->ops->action(dev, step->n[0]);
	case STEP_REGISTER:
	case STEP_FLASH_PATTERN:
		return send_merged(run);
	case STEP_MAILBOX:
		return dlpc_write_mailbox(dev, step->n[0], step->data, step->n[1]);
	case STEP_ORDER:
		return dlpc_set_order(dev, step->data, step->n[1], step->n[0]);
	case STEP_IMAGE:
		return send_image(dev, step);
	case STEP_SOLUTION:
		return dlpc_solution_load_at(dev, step->n[0],
					     step->n[1] ? DLPC_SOLUTION_FULL_RESET : 0);
	case STEP_EDID:
		return dlpc_send_edid(dev, step->data, step->n[0], step->n[1]);
	case STEP_PWM_PERIOD:
		return dlpc_batch_pwm_period(dev, &run->pwm, step->n[0]);
	case STEP_PWM_DUTY:
		return dlpc_batch_pwm_duty(dev, &run->pwm, step->n[0], step->n[1]);
	case STEP_WARNING:
		break;
	}
	return 0;
}

/* All that the user should know or decide comes before the first byte. */
static int prepare(struct dlpc_device *dev, const struct dlpc_batch *batch)
{
	const struct step *edid = NULL, *pwm = NULL;
	int ret = dlpc_need_model(dev, "dlpc200", "run LightCommander's batch files");

	if (!ret)
		ret = dlpc_local_fd(dev, "cannot run the batch file");
	if (ret < 0)
		return ret;
	for (const struct step *step = batch->steps; step < batch->steps + batch->count; step++) {
		if (step->kind == STEP_WARNING)
			dlpc_warn(dev, "%s:%u: %s", step->file, step->line, step->text);
		if (step->kind == STEP_EDID && !edid)
			edid = step;
		if ((step->kind == STEP_PWM_PERIOD || step->kind == STEP_PWM_DUTY) && !pwm)
			pwm = step;
	}
	ret = pwm ? dlpc_batch_pwm_check(dev) : 0;
	if (ret)
		return dlpc_fail(ret, "%s:%u: %s; nothing was sent", pwm->file, pwm->line,
				 dlpc_error());
	if (!edid)
		return 0;
	return dlpc_confirm(dev, "%s:%u replaces the EDID of %s", edid->file, edid->line,
			    dev->name);
}

static int send_all(struct run *run)
{
	const struct dlpc_batch *batch = run->batch;
	struct dlpc_device *device = run->dev;
	unsigned int failures = 0;
	int err, last = 0;

	for (; run->next < batch->count && !run->stopped; run->next++) {
		const struct step *step;

		err = dlpc_progress(device, DLPC_STAGE_RUN, run->next, batch->count);
		if (!err)
			err = send_step(run);
		if (!err)
			continue;
		step = &batch->steps[run->next];
		if (!step->go_on || err == -ECANCELED || err == -ENODEV)
			return dlpc_fail(err, "%s:%u: %s; the run stopped there", step->file,
					 step->line, dlpc_error());
		dlpc_warn(device, "%s:%u: %s", step->file, step->line, dlpc_error());
		failures++;
		last = err;
	}
	dlpc_progress(device, DLPC_STAGE_RUN, batch->count, batch->count);
	if (failures && !run->stopped)
		return dlpc_fail(last, "the batch ran to its end, but %u of its steps failed",
				 failures);
	return run->stopped;
}

int dlpc_batch_run(struct dlpc_device *device, const struct dlpc_batch *batch,
		   dlpc_value_fn *result, void *data)
{
	struct run run = { .dev = device, .batch = batch, .result = result, .data = data };
	int err = prepare(device, batch);

	if (err)
		return err;
	err = dlpc_take_turn(device);
	if (err)
		return err;
	err = send_all(&run);
	dlpc_end_turn(device);
	return err;
}
