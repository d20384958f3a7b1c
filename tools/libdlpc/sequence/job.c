// SPDX-License-Identifier: MIT
/* A print job's settings: lines of "key = value", with times in seconds. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../base/number.h"
#include "../base/text.h"
#include "job.h"
#include "layers.h"

/* A slicer writes about 500 bytes, so a longer file is something else. */
#define MAX_CONFIG_BYTES (64U << 10)
#define BLANKS " \t"
#define MICROSECONDS 1e6

/**
 * struct key - One number in the file
 * @name: its key
 * @least: the least that makes sense
 * @most: the greatest
 */
struct key {
	const char *name;
	double least;
	double most;
};

static const struct key normal_time = { .name = "expTime", .least = 1 / 1e6, .most = 3600 };
static const struct key first_time = { .name = "expTimeFirst", .least = 1 / 1e6, .most = 3600 };
static const struct key fade_layers = { .name = "numFade", .most = DLPC_SEQUENCE_MAX_ENTRIES };
static const struct key fast_layers = { .name = "numFast", .most = DLPC_SEQUENCE_MAX_ENTRIES };
static const struct key slow_layers = { .name = "numSlow", .most = DLPC_SEQUENCE_MAX_ENTRIES };

int dlpc_job_read(struct dlpc_origin *origin, struct dlpc_source *source)
{
	uint8_t *data;
	int ret;

	if (source->size > MAX_CONFIG_BYTES || origin->config)
		return 0;
	data = malloc(source->size + 1);
	if (!data)
		return dlpc_fail(-ENOMEM, "out of memory");
	ret = dlpc_source_read_at(source, 0, data, source->size);
	if (!ret)
		ret = dlpc_text_decode(data, source->size, &origin->config);
	free(data);
	return ret < 0 ? ret : 0;
}

/* Return: what follows the "=" if the line has this key, else NULL. */
static const char *match_line(const char *line, const char *name)
{
	line += strspn(line, BLANKS);
	if (strncasecmp(line, name, strlen(name)) != 0)
		return NULL;
	line += strlen(name);
	line += strspn(line, BLANKS);
	return *line == '=' ? line + 1 + strspn(line + 1, BLANKS) : NULL;
}

static int parse_value(const char *text, const struct key *key, double *value)
{
	size_t length = strcspn(text, "\n#;");

	while (length && strchr(BLANKS, text[length - 1]))
		length--;
	if (!dlpc_parse_decimal(text, length, value) || *value < key->least || *value > key->most)
		return dlpc_fail(-EBADMSG, "%s is '%.*s', not a number from %g to %.0f", key->name,
				 (int)length, text, key->least, key->most);
	return 0;
}

/* Return: 1, 0 if the key is absent and @value is as it was, or -EBADMSG. */
static int look_up(const char *config, const struct key *key, double *value)
{
	const char *line = config;
	int found = 0;

	while (*line) {
		const char *text = match_line(line, key->name);

		if (text && found++)
			return dlpc_fail(-EBADMSG, "%s is given twice", key->name);
		if (text && parse_value(text, key, value))
			return -EBADMSG;
		line += strcspn(line, "\n");
		line += strspn(line, "\n");
	}
	return found;
}

void dlpc_job_count_layers(const struct dlpc_sequence *sequence, const struct dlpc_origin *origin)
{
	const struct dlpc_tally job = { .count = 1, .first = origin->path };
	const unsigned int held = sequence->count - origin->first;
	double fast, slow = 0;
	char text[128];

	if (!origin->config || look_up(origin->config, &fast_layers, &fast) <= 0 ||
	    look_up(origin->config, &slow_layers, &slow) < 0 || fast + slow == held)
		return;
	snprintf(text, sizeof(text), "its " DLPC_JOB_CONFIG " counts %.0f layers, but it holds %u",
		 fast + slow, held);
	dlpc_sequence_notify(sequence, DLPC_NOTICE_COUNT, &job, text);
}

/* On Prusa's printers the first of numFade layers has the first time, and the last the normal. */
static int read_times(const char *config, struct dlpc_layer_times *times)
{
	double normal, first, fade = 0, share;
	int ret;

	ret = look_up(config, &normal_time, &normal);
	if (ret < 0)
		return ret;
	if (!ret)
		return dlpc_fail(-ENODATA, "it gives no exposure time (%s)", normal_time.name);
	first = normal;
	ret = look_up(config, &first_time, &first);
	if (ret < 0)
		return ret;
	ret = look_up(config, &fade_layers, &fade);
	if (ret < 0)
		return ret;

	times->first_layers = fade > 2 ? (unsigned int)fade - 1 : 1;
	times->normal_us = llround(normal * MICROSECONDS);
	times->first_us = llround(first * MICROSECONDS);
	share = fmin((double)times->layer / times->first_layers, 1);
	times->layer_us = llround((first * (1 - share) + normal * share) * MICROSECONDS);
	return 0;
}

int dlpc_sequence_layer_times(const struct dlpc_sequence *sequence, unsigned int index,
			      struct dlpc_layer_times *times)
{
	const struct dlpc_origin *origin;
	int err;

	if (index >= sequence->count)
		return dlpc_fail(-EINVAL, "there is no image %u among %u", index, sequence->count);
	origin = sequence->entries[index].origin;
	if (!origin || !origin->config)
		return dlpc_fail(-ENODATA, "%s comes with no exposure time",
				 sequence->entries[index].name);
	*times = (struct dlpc_layer_times){ .layer = index - origin->first };
	err = read_times(origin->config, times);
	return err ? dlpc_fail(err, "%s: " DLPC_JOB_CONFIG ": %s", origin->path, dlpc_error()) : 0;
}

struct dlpc_layer_rests dlpc_sequence_layer_rests(const struct dlpc_sequence *sequence,
						  unsigned int index)
{
	/* Prusa's jobs state none. */
	return (struct dlpc_layer_rests){ 0 };
}

int dlpc_sequence_check_exposable(const struct dlpc_sequence *sequence)
{
	return 0;
}
