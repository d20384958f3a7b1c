// SPDX-License-Identifier: MIT
/* NanoDLP: plate.json counts the layers, and the profile has their times in seconds. */
#include <string.h>

#include "../base/util.h"
#include "json.h"

#define PLATE "plate.json"
#define PROFILE "profile.json"
#define OVERRIDE "override.json"
#define SLICER "slicer.json"

/**
 * struct files - What describes a job; each is NULL if it is absent or cannot be read
 * @plate: the model as it was sliced
 * @profile: the resin's settings
 * @override: those of them that were changed for this job
 * @slicer: the panel
 */
struct files {
	struct json_object *plate;
	struct json_object *profile;
	struct json_object *override;
	struct json_object *slicer;
};

/* The names of a kind of layer's keys. */
struct keys {
	const char *time;
	const char *before;
	const char *after;
};

static const struct keys support_keys = {
	.time = "SupportCureTime",
	.before = "SupportWaitBeforePrint",
	.after = "SupportWaitAfterPrint",
};

static const struct keys normal_keys = {
	.time = "CureTime",
	.before = "WaitBeforePrint",
	.after = "WaitAfterPrint",
};

static struct json_object *profile_with(const struct files *files, const char *key)
{
	return dlpc_json_member(files->override, key) ? files->override : files->profile;
}

static const char *setting(const struct files *files, const char *key)
{
	return dlpc_json_text(profile_with(files, key), key);
}

static int blame_profile(int err, const struct files *files, const char *key)
{
	return dlpc_reader_blame(err, dlpc_json_member(files->override, key) ? OVERRIDE : PROFILE);
}

static int read_seconds(const struct files *files, const char *key, uint64_t *time_us)
{
	return blame_profile(dlpc_reader_seconds(key, setting(files, key), time_us), files, key);
}

static int read_count(const struct files *files, const char *key, unsigned int *count)
{
	return blame_profile(dlpc_reader_count(key, setting(files, key), DLPC_READER_MAX_LAYERS,
					       count),
			     files, key);
}

/* Gives the layers from @first up to @end their times. */
static int read_kind(const struct files *files, const struct keys *keys, struct dlpc_sliced *job,
		     unsigned int first, unsigned int end)
{
	struct dlpc_sliced_layer model = { 0 };
	int err;

	if (first >= end)
		return 0;
	err = read_seconds(files, keys->time, &model.time_us);
	if (!err)
		err = read_seconds(files, keys->before, &model.before_us);
	if (!err)
		err = read_seconds(files, keys->after, &model.after_us);
	if (err)
		return err;
	for (unsigned int i = first; i < end && i < job->count; i++) {
		model.image = job->layers[i].image;
		job->layers[i] = model;
	}
	if (!model.time_us)
		return blame_profile(dlpc_fail(-EBADMSG, "it gives no %s", keys->time), files,
				     keys->time);
	return 0;
}

static int read_times(const struct files *files, struct dlpc_sliced *job)
{
	unsigned int supports = 0;
	int err = read_count(files, "SupportLayerNumber", &supports);

	if (!err)
		err = read_kind(files, &support_keys, job, 0, supports);
	return err ? err : read_kind(files, &normal_keys, job, supports, job->count);
}

/* An empty list and an empty text are how NanoDLP leaves a feature out. */
static bool is_used(const char *text)
{
	return text && text[strspn(text, " \t\r\n[]")];
}

static int check_features(const struct files *files)
{
	static const char *const lists[] = { "CureTimes", "MultiCure" };
	unsigned int transition = 0;
	int err;

	if (is_used(setting(files, "DynamicCureTime")))
		return dlpc_fail(-ENOTSUP,
				 "its times come from a script (DynamicCureTime), which is not run");
	err = read_count(files, "TransitionalLayer", &transition);
	if (err)
		return err;
	if (transition)
		return dlpc_fail(-ENOTSUP,
				 "it has a transition (TransitionalLayer), whose times are not known");
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		if (is_used(dlpc_json_text(files->plate, lists[i])))
			return dlpc_fail(-ENOTSUP, PLATE " has %s, whose meaning is not known",
					 lists[i]);
	return 0;
}

static void check_power(struct dlpc_reader *reader, const struct files *files)
{
	struct json_object *custom = dlpc_json_member(profile_with(files, "CustomValues"),
						      "CustomValues");
	double share = 1;

	if (!dlpc_reader_number("UvPwmValue", dlpc_json_text(custom, "UvPwmValue"), 1, &share))
		dlpc_reader_check_power(reader, 0, share);
}

static int read_panel(const struct files *files, struct dlpc_sliced *job)
{
	int err = dlpc_reader_count("PWidth", dlpc_json_text(files->slicer, "PWidth"),
				    DLPC_IMAGE_MAX_SIDE, &job->width);

	if (!err)
		err = dlpc_reader_count("PHeight", dlpc_json_text(files->slicer, "PHeight"),
					DLPC_IMAGE_MAX_SIDE, &job->height);
	return dlpc_reader_blame(err, SLICER);
}

/* Some jobs have a LayersCount of 0. */
static unsigned int highest_number(const struct dlpc_reader *reader)
{
	uint64_t highest = 0, number;

	for (size_t i = 0; i < reader->folder->count; i++) {
		const char *name = dlpc_reader_name(reader, i);

		if (name && dlpc_name_ends_in(name, ".png") &&
		    dlpc_name_number(name, &number) == name && number > highest &&
		    number <= DLPC_READER_MAX_COUNTED)
			highest = number;
	}
	return highest;
}

static int list_layers(struct dlpc_reader *reader, const struct files *files)
{
	struct dlpc_sliced *job = reader->job;
	unsigned int count;
	int err;

	err = dlpc_reader_count("LayersCount", dlpc_json_text(files->plate, "LayersCount"),
				DLPC_READER_MAX_COUNTED, &job->stated);
	if (err)
		dlpc_reader_doubt(reader, dlpc_reader_blame(err, PLATE));
	count = job->stated ? job->stated : highest_number(reader);
	if (!count)
		return dlpc_fail(-EBADMSG, PLATE ": it counts no layers (LayersCount)");
	for (unsigned int i = 1; i <= count; i++) {
		err = dlpc_reader_add(reader, "%u.png", i);
		if (err)
			return err;
	}
	return 0;
}

/* The other files still tell their part when one cannot be read. */
static struct json_object *read_file(struct dlpc_reader *reader, const char *name)
{
	struct json_object *root;
	const int err = dlpc_json_read(reader, name, &root);

	if (err)
		dlpc_reader_doubt(reader, err);
	return root;
}

static int read_job(struct dlpc_reader *reader, const struct files *files)
{
	int err = read_panel(files, reader->job);

	if (err)
		dlpc_reader_doubt(reader, err);
	err = list_layers(reader, files);
	if (err)
		return err;
	err = check_features(files);
	if (err)
		dlpc_reader_doubt(reader, err);
	check_power(reader, files);
	err = read_times(files, reader->job);
	if (err)
		dlpc_sliced_set_untimed(reader->job, err);
	return 1;
}

int dlpc_read_nanodlp(struct dlpc_reader *reader)
{
	struct files files;
	int ret;

	if (!dlpc_reader_find(reader, PLATE) ||
	    (!dlpc_reader_find(reader, PROFILE) && !dlpc_reader_find(reader, SLICER)))
		return 0;
	reader->job->list = PLATE;
	files.plate = read_file(reader, PLATE);
	files.profile = read_file(reader, PROFILE);
	files.override = read_file(reader, OVERRIDE);
	files.slicer = read_file(reader, SLICER);
	ret = read_job(reader, &files);
	dlpc_json_free(files.plate);
	dlpc_json_free(files.profile);
	dlpc_json_free(files.override);
	dlpc_json_free(files.slicer);
	return ret;
}
