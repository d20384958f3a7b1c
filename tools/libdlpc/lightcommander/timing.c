// SPDX-License-Identifier: MIT
/*
 * The sequence that a batch sets up, and whether its parts agree.
 *
 * TI documents none of this. It was read from a few files that LightCommander
 * wrote, which is enough for a warning and never for a refusal.
 */
#include <math.h>

#include "batch.h"

#define RESET_REGISTER 0x480
#define RESET_VALUE 0x4a
#define PERIOD_REGISTER 0x4c4
#define DEPTH_REGISTER 0xccc
#define RATE_REGISTER 0xcd0
#define SHARE_REGISTER 0xcd4

#define TICKS_PER_SECOND 1e8
#define RATE_PER_HZ 16.0
#define WHOLE_FRAME (100 * 256)
/* The rate is rounded to a step of its register. The compiler may round the period too. */
#define RATE_TOLERANCE 0.005

/* The last word of each of a SEQ_LUT's two programs. */
#define PROGRAM_END 1

static bool is_set(const struct written *written)
{
	return written->place.file;
}

void dlpc_batch_forget_timing(struct parser *parser)
{
	parser->timing = (struct timing){};
}

void dlpc_batch_note_register(struct parser *parser, uint32_t address, uint32_t value)
{
	const struct written written = { .value = value, .place = dlpc_batch_here(parser) };
	struct timing *timing = &parser->timing;

	switch (address) {
	case PERIOD_REGISTER:
		timing->period = written;
		break;
	case DEPTH_REGISTER:
		timing->depth = written;
		break;
	case RATE_REGISTER:
		timing->rate = written;
		break;
	case SHARE_REGISTER:
		timing->share = written;
		break;
	case RESET_REGISTER:
		if (value == RESET_VALUE)
			dlpc_batch_forget_timing(parser);
		return;
	default:
		return;
	}
	timing->unchecked = true;
}

/* Word 0 is the offset in bytes of a second program, which follows the first. */
int dlpc_batch_check_table(struct parser *parser, const struct step *table)
{
	const struct place place = { .file = table->file, .line = table->line };
	const uint32_t *words = table->data, count = table->n[1];
	const uint32_t second = words[0] / sizeof(*words);

	parser->timing.table = place;
	if (!second || words[0] % sizeof(*words))
		return dlpc_batch_warn(parser, place,
				       "SEQ_LUT seems mangled: its first word, 0x%x, is not the offset of a second program; export it from LightCommander again",
				       words[0]);
	if (second >= count)
		return dlpc_batch_warn(parser, place,
				       "SEQ_LUT seems cut short: it has %u words, but its second program starts after %u; export it from LightCommander again",
				       count, second);
	if (words[second - 1] == PROGRAM_END && words[count - 1] != PROGRAM_END)
		return dlpc_batch_warn(parser, place,
				       "SEQ_LUT seems cut short: its second program has no end; export it from LightCommander again");
	if (words[second - 1] != PROGRAM_END && words[count - 1] == PROGRAM_END)
		return dlpc_batch_warn(parser, place,
				       "SEQ_LUT seems mangled: its first program does not end where the second starts, after %u words; export it from LightCommander again",
				       second);
	return 0;
}

static int check_rate(struct parser *parser)
{
	const struct written *rate = &parser->timing.rate, *period = &parser->timing.period;
	double said, runs;

	if (is_set(period) && !period->value)
		return dlpc_batch_warn(parser, period->place,
				       "the frame period, register 0x%x, is 0", PERIOD_REGISTER);
	if (is_set(rate) && !rate->value)
		return dlpc_batch_warn(parser, rate->place, "the frame rate, register 0x%x, is 0",
				       RATE_REGISTER);
	if (!is_set(rate) || !is_set(period))
		return 0;
	said = rate->value / RATE_PER_HZ;
	runs = TICKS_PER_SECOND / period->value;
	if (fabs(said - runs) <= 1 / RATE_PER_HZ + RATE_TOLERANCE * runs)
		return 0;
	return dlpc_batch_warn(parser, rate->place,
			       "the timing registers disagree: the frame rate in 0x%x is %g Hz, but the frame period in 0x%x gives %g Hz",
			       RATE_REGISTER, said, PERIOD_REGISTER, runs);
}

int dlpc_batch_check_timing(struct parser *parser)
{
	struct timing *timing = &parser->timing;
	int err;

	if (!timing->unchecked)
		return 0;
	timing->unchecked = false;
	err = check_rate(parser);
	if (err || timing->share.value <= WHOLE_FRAME)
		return err;
	return dlpc_batch_warn(parser, timing->share.place,
			       "the exposure, register 0x%x, is %g%% of the frame", SHARE_REGISTER,
			       100.0 * timing->share.value / WHOLE_FRAME);
}

/* Any depth above 1 takes eight planes an image. */
static bool is_gray(const struct written *depth)
{
	return depth->value > 1;
}

static int check_order(struct parser *parser)
{
	const struct written *order = &parser->timing.order_depth, *depth = &parser->timing.depth;

	if (!is_set(order) || !is_set(depth) || is_gray(order) == is_gray(depth))
		return 0;
	return dlpc_batch_warn(parser, order->place,
			       "the order has depth %u, but register 0x%x gives the sequence depth %u",
			       order->value, DEPTH_REGISTER, depth->value);
}

/* The table is compiled for one timing, and the chip would go on with the table that it has. */
static int check_has_table(struct parser *parser)
{
	const struct timing *timing = &parser->timing;
	const struct written *const registers[] = { &timing->period, &timing->rate,
						    &timing->share };

	if (timing->table.file)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(registers); i++)
		if (is_set(registers[i]))
			return dlpc_batch_warn(parser, registers[i]->place,
					       "the timing registers are set without a SEQ_LUT, so the chip may report a timing that its mirrors do not keep; export the whole sequence from LightCommander");
	return 0;
}

static void sum_up(const struct timing *timing, struct dlpc_batch_timing *sum)
{
	double frame_seconds = timing->period.value / TICKS_PER_SECOND;

	sum->frame_rate_hz = timing->rate.value / RATE_PER_HZ;
	if (!timing->rate.value && timing->period.value)
		sum->frame_rate_hz = 1 / frame_seconds;
	if (!timing->period.value && timing->rate.value)
		frame_seconds = 1 / sum->frame_rate_hz;
	sum->exposure_us = 1e6 * frame_seconds * timing->share.value / WHOLE_FRAME;
	sum->depth = timing->depth.value;
}

int dlpc_batch_check_end(struct parser *parser)
{
	const struct timing *timing = &parser->timing;
	int err;

	sum_up(timing, &parser->batch->timing);
	err = dlpc_batch_check_timing(parser);
	if (err)
		return err;
	err = check_has_table(parser);
	if (err)
		return err;
	err = check_order(parser);
	if (err || !timing->table.file || !timing->disabled)
		return err;
	return dlpc_batch_warn(parser, dlpc_batch_here(parser),
			       "the file seems cut short: it writes a SEQ_LUT, but ends without _EnablePwmSeq");
}

void dlpc_batch_get_timing(const struct dlpc_batch *batch, struct dlpc_batch_timing *timing)
{
	*timing = batch->timing;
}
