// SPDX-License-Identifier: MIT
/* Prusa's .sl1 and .sl1s: config.json, or the same keys in config.ini. Times are in seconds. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "../base/util.h"
#include "json.h"

#define JSON "config.json"
#define INI "config.ini"
#define MASK "mask.png"

/**
 * struct config - A job's settings
 * @json: as config.json has them, or NULL
 * @ini: else the lines of config.ini
 */
struct config {
	struct json_object *json;
	char *ini;
};

/* @text receives NULL if the key is absent. Return: 0 or -EBADMSG. */
static int look_up(const struct config *config, const char *key, const char **text)
{
	*text = dlpc_json_text(config->json, key);
	for (const char *line = config->ini; line && *line; line += strspn(line, "\n")) {
		const char *value = dlpc_reader_value(line, key, "=");

		if (value && *text)
			return dlpc_fail(-EBADMSG, "%s is given twice", key);
		if (value)
			*text = value;
		line += strcspn(line, "\n");
	}
	return 0;
}

static bool has(const struct config *config, const char *key)
{
	const char *text;

	return look_up(config, key, &text) || text;
}

static bool is_prusas(const struct config *config)
{
	return has(config, "jobDir") || has(config, "expTime") || has(config, "numFast");
}

static int read_count(const struct config *config, const char *key, unsigned int *count)
{
	const char *text;
	int err = look_up(config, key, &text);

	return err ? err : dlpc_reader_count(key, text, DLPC_READER_MAX_LAYERS, count);
}

static int read_time(const struct config *config, const char *key, uint64_t *time_us)
{
	const char *text;
	int err = look_up(config, key, &text);

	if (!err)
		err = dlpc_reader_seconds(key, text, time_us);
	if (!err && text && !*time_us)
		return dlpc_fail(-EBADMSG, "%s is '0', which exposes nothing", key);
	return err;
}

/* On Prusa's printers the first of numFade layers has the first time, and the last the normal. */
static int read_times(const struct config *config, struct dlpc_sliced *job)
{
	unsigned int fade = 0;
	int err;

	job->fades = true;
	err = read_time(config, "expTime", &job->normal_us);
	if (err)
		return err;
	if (!job->normal_us)
		return dlpc_fail(-ENODATA, "it gives no exposure time (expTime)");
	job->first_us = job->normal_us;
	err = read_time(config, "expTimeFirst", &job->first_us);
	if (err)
		return err;
	err = read_count(config, "numFade", &fade);
	job->first_layers = fade > 2 ? fade - 1 : 1;
	return err;
}

static int read_stated(const struct config *config, struct dlpc_sliced *job)
{
	unsigned int fast = 0, slow = 0;
	int err = read_count(config, "numFast", &fast);

	if (!err)
		err = read_count(config, "numSlow", &slow);
	if (!err && has(config, "numFast"))
		job->stated = fast + slow;
	return err;
}

static int check_regions(const struct config *config)
{
	unsigned int regions = 0;
	int err = read_count(config, "calibrateRegions", &regions);

	if (err || !regions)
		return err;
	return dlpc_fail(-ENOTSUP,
			 "it asks for %u calibration regions (calibrateRegions), and no copies with different times are laid out",
			 regions);
}

static int by_number(const void *a, const void *b)
{
	const char *first = ((const struct dlpc_sliced_layer *)a)->image;
	const char *second = ((const struct dlpc_sliced_layer *)b)->image;
	uint64_t one = 0, other = 0;

	dlpc_name_number(first, &one);
	dlpc_name_number(second, &other);
	return one == other ? strcmp(first, second) : (one > other) - (one < other);
}

/* @rest follows the job's name, and is "00012.png" as PrusaSlicer writes it. */
static bool is_layer(const char *rest)
{
	uint64_t number;
	const char *digits = dlpc_name_number(rest, &number);

	return digits && digits == strpbrk(rest, DIGITS) && dlpc_name_ends_in(rest, ".png") &&
	       !dlpc_name_is_preview(rest);
}

static int list_layers(struct dlpc_reader *reader, const struct config *config)
{
	struct dlpc_sliced *job = reader->job;
	const char *stem;
	size_t length;
	int err = look_up(config, "jobDir", &stem);

	if (err || !stem)
		return 0;
	length = strcspn(stem, "\n");
	while (length && strchr(DLPC_READER_BLANKS, stem[length - 1]))
		length--;
	for (size_t i = 0; !err && i < reader->folder->count; i++) {
		const char *name = dlpc_reader_name(reader, i);

		if (name && !strncmp(name, stem, length) && is_layer(name + length))
			err = dlpc_reader_add(reader, "%s", name);
	}
	if (job->count)
		qsort(job->layers, job->count, sizeof(*job->layers), by_number);
	return err;
}

static int read_job(struct dlpc_reader *reader, const struct config *config)
{
	struct dlpc_sliced *job = reader->job;
	int err;

	job->list = config->json ? JSON : INI;
	job->mask = dlpc_reader_find(reader, MASK);
	err = dlpc_reader_blame(check_regions(config), job->list);
	if (err)
		dlpc_reader_doubt(reader, err);
	err = dlpc_reader_blame(read_stated(config, job), job->list);
	if (err)
		dlpc_reader_doubt(reader, err);
	err = dlpc_reader_blame(read_times(config, job), job->list);
	if (err)
		dlpc_sliced_set_untimed(job, err);
	err = list_layers(reader, config);
	return err ? err : 1;
}

/* The printer, too, falls back on config.ini where config.json cannot be read. */
static int read_config(struct dlpc_reader *reader, struct config *config)
{
	int err = dlpc_json_read(reader, JSON, &config->json);

	if (err == -ENOMEM || (err && !dlpc_reader_find(reader, INI)))
		return err;
	if (err) {
		dlpc_set_error("%s; " INI " is used", dlpc_error());
		dlpc_reader_remark(reader);
	}
	if (is_prusas(config))
		return 0;
	dlpc_json_free(config->json);
	config->json = NULL;
	return dlpc_reader_text(reader, INI, &config->ini);
}

int dlpc_read_prusa(struct dlpc_reader *reader)
{
	struct config config = { 0 };
	int ret = read_config(reader, &config);

	if (!ret && is_prusas(&config))
		ret = read_job(reader, &config);
	dlpc_json_free(config.json);
	free(config.ini);
	return ret;
}
