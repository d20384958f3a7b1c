// SPDX-License-Identifier: MIT
/* UVJ: config.json has the times in seconds, for each layer or for the bottom and the rest. */
#include "json.h"

#define LIST "config.json"

/* What @exposure leaves out stays as it is. */
static int read_exposure(struct json_object *exposure, struct dlpc_sliced_layer *layer,
			 double *power)
{
	int err;

	err = dlpc_reader_seconds("LightOnTime", dlpc_json_text(exposure, "LightOnTime"),
				  &layer->time_us);
	if (err)
		return err;
	err = dlpc_reader_seconds("LightOffTime", dlpc_json_text(exposure, "LightOffTime"),
				  &layer->after_us);
	if (err)
		return err;
	return dlpc_reader_number("LightPWM", dlpc_json_text(exposure, "LightPWM"),
				  DLPC_READER_FULL_POWER, power);
}

static int read_times(struct dlpc_reader *reader, struct json_object *config)
{
	struct json_object *properties = dlpc_json_member(config, "Properties");
	struct json_object *bottom = dlpc_json_member(properties, "Bottom");
	struct json_object *normal = dlpc_json_member(properties, "Exposure");
	struct json_object *layers = dlpc_json_member(config, "Layers");
	struct dlpc_sliced_layer common = { 0 };
	double common_power = 0;
	unsigned int bottoms = 0;
	int err;

	err = dlpc_reader_count("Bottom.Count", dlpc_json_text(bottom, "Count"),
				DLPC_READER_MAX_LAYERS, &bottoms);
	for (unsigned int i = 0; !err && i < reader->job->count; i++) {
		struct dlpc_sliced_layer *layer = &reader->job->layers[i];
		double power;

		if (!i || i == bottoms) {
			common = (struct dlpc_sliced_layer){ 0 };
			common_power = DLPC_READER_FULL_POWER;
			err = read_exposure(i < bottoms ? bottom : normal, &common, &common_power);
			if (err)
				return err;
		}
		layer->time_us = common.time_us;
		layer->after_us = common.after_us;
		power = common_power;
		err = read_exposure(dlpc_json_member(dlpc_json_item(layers, i), "Exposure"), layer,
				    &power);
		if (err)
			return dlpc_fail(err, "layer %u: %s", i + 1, dlpc_error());
		dlpc_reader_check_power(reader, i, power / DLPC_READER_FULL_POWER);
	}
	return err;
}

static int read_job(struct dlpc_reader *reader, struct json_object *config)
{
	struct json_object *size = dlpc_json_member(dlpc_json_member(config, "Properties"), "Size");
	struct dlpc_sliced *job = reader->job;
	int err;

	job->list = LIST;
	err = dlpc_reader_count("Size.Layers", dlpc_json_text(size, "Layers"),
				DLPC_READER_MAX_COUNTED, &job->stated);
	if (!err && !job->stated)
		err = dlpc_fail(-EBADMSG, "it counts no layers (Properties.Size.Layers)");
	for (unsigned int i = 0; !err && i < job->stated; i++)
		err = dlpc_reader_add(reader, DLPC_SLICED_UVJ_FOLDER "%08u.png", i);
	if (err)
		return dlpc_reader_blame(err, LIST);
	err = dlpc_reader_blame(read_times(reader, config), LIST);
	if (err)
		dlpc_sliced_set_untimed(job, err);
	return 1;
}

int dlpc_read_uvj(struct dlpc_reader *reader)
{
	struct json_object *config;
	int ret = dlpc_json_read(reader, LIST, &config);

	/* Prusa's reader has a file of the same name, and reports one that cannot be read. */
	if (ret)
		return ret == -ENOMEM ? ret : 0;
	if (dlpc_json_member(dlpc_json_member(config, "Properties"), "Size"))
		ret = read_job(reader, config);
	dlpc_json_free(config);
	return ret;
}
