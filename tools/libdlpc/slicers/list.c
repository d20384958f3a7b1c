// SPDX-License-Identifier: MIT
/* A job's list of layers once it is read: its holes, its usual time, and looking things up. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "list.h"

/* PrusaSlicer counts from 00000. */
#define PRUSA_DIGITS 5
#define PRUSA_NUMBERS 100000

/* Pictures that are missing at the end only make the job shorter. */
static int find_missing_file(struct dlpc_reader *reader)
{
	struct dlpc_sliced *job = reader->job;

	while (job->held < job->count &&
	       dlpc_folder_has(reader->folder, job->layers[job->held].image))
		job->held++;
	for (unsigned int i = job->held + 1; i < job->count; i++) {
		if (dlpc_folder_has(reader->folder, job->layers[i].image)) {
			snprintf(job->hole, sizeof(job->hole), "layer %u is missing: %s lists %s",
				 job->held + 1, job->list, job->layers[job->held].image);
			return 0;
		}
	}
	if (!job->held)
		return dlpc_fail(-ENOENT, "%s: none of its pictures is there, such as %s",
				 job->list, job->layers[0].image);
	return 0;
}

static void report_skipped(struct dlpc_sliced *job, unsigned int layer, const char *digits,
			   uint64_t number)
{
	const char *image = job->layers[layer].image, *ending = strrchr(image, '.');

	snprintf(job->hole, sizeof(job->hole), "layer %u is missing: %.*s%0*" PRIu64 "%s",
		 layer + 1, (int)(digits - image), image,
		 *digits == '0' ? (int)(ending - digits) : 1, number, ending);
}

/* Where the list is made of the files, or has lost rows, the hole is in the numbers. */
static void find_skipped_number(struct dlpc_sliced *job)
{
	uint64_t number, expected = 0;

	for (unsigned int i = 0; i < job->count; i++) {
		const char *digits = dlpc_name_number(job->layers[i].image, &number);

		if (!digits)
			return;
		if (!i && job->fades && job->stated && strcspn(digits, ".") >= PRUSA_DIGITS)
			expected = number - number % PRUSA_NUMBERS;
		else if (!i)
			expected = number;
		if (number > expected) {
			report_skipped(job, i, digits, expected);
			return;
		}
		if (number == expected)
			expected++;
	}
}

static int by_time(const void *a, const void *b)
{
	const uint64_t one = (*(struct dlpc_sliced_layer *const *)a)->time_us;
	const uint64_t other = (*(struct dlpc_sliced_layer *const *)b)->time_us;

	return (one > other) - (one < other);
}

/* The normal time is the commonest after the bottom layers, which are as long as the first. */
static void sum_up_times(struct dlpc_sliced *job, struct dlpc_sliced_layer **sorted)
{
	unsigned int bottom = 1, run = 0, longest = 0;

	job->first_us = job->layers[0].time_us;
	job->normal_us = job->first_us;
	while (bottom < job->count && job->layers[bottom].time_us == job->first_us)
		bottom++;
	qsort((void *)(sorted + bottom), job->count - bottom, sizeof(struct dlpc_sliced_layer *),
	      by_time);
	for (unsigned int i = bottom; i < job->count; i++) {
		run = i > bottom && sorted[i]->time_us == sorted[i - 1]->time_us ? run + 1 : 1;
		if (run > longest) {
			longest = run;
			job->normal_us = sorted[i]->time_us;
		}
	}
	job->first_layers = 1;
	while (job->first_layers < job->count &&
	       job->layers[job->first_layers].time_us != job->normal_us)
		job->first_layers++;
}

static void check_times(struct dlpc_sliced *job)
{
	for (unsigned int i = 0; !job->untimed && i < job->count; i++)
		if (!job->layers[i].time_us)
			dlpc_sliced_set_untimed(job,
						dlpc_fail(-EBADMSG,
							  "%s: it gives layer %u no exposure time",
							  job->list, i + 1));
}

static int has_image(const void *image, const void *layer)
{
	return strcmp(image, (*(struct dlpc_sliced_layer *const *)layer)->image);
}

static int by_image(const void *a, const void *b)
{
	return has_image((*(struct dlpc_sliced_layer *const *)a)->image, b);
}

int dlpc_list_finish(struct dlpc_reader *reader)
{
	const size_t pointer = sizeof(struct dlpc_sliced_layer *);
	struct dlpc_sliced *job = reader->job;
	int err = find_missing_file(reader);

	if (err)
		return err;
	if (!*job->hole && (job->stated ? job->count < job->stated : job->fades))
		find_skipped_number(job);
	if (!job->stated && job->held < job->count)
		job->stated = job->count;

	job->by_image = (struct dlpc_sliced_layer **)calloc(job->count, pointer);
	if (!job->by_image)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (unsigned int i = 0; i < job->count; i++)
		job->by_image[i] = &job->layers[i];
	if (!job->fades) {
		check_times(job);
		sum_up_times(job, job->by_image);
	}
	qsort((void *)job->by_image, job->count, pointer, by_image);
	return 0;
}

const struct dlpc_sliced_layer *dlpc_sliced_find(const struct dlpc_sliced *job, const char *image)
{
	struct dlpc_sliced_layer *const *found;

	if (!job->count)
		return NULL;
	found = (struct dlpc_sliced_layer *const *)bsearch(image, (const void *)job->by_image,
							   job->count,
							   sizeof(struct dlpc_sliced_layer *),
							   has_image);
	return found ? *found : NULL;
}

uint64_t dlpc_sliced_time(const struct dlpc_sliced *job, unsigned int layer)
{
	double share;

	if (!job->fades)
		return job->layers[layer].time_us;
	share = fmin((double)layer / job->first_layers, 1);
	return llround((double)job->first_us * (1 - share) + (double)job->normal_us * share);
}
