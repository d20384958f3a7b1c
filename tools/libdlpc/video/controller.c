// SPDX-License-Identifier: MIT
/* Readying each controller for video. A setting that only alters pixels is the owner's. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "controller.h"
#include "warn.h"

/* A guess at how long a receiver takes to lock; only a DLPC4422 can be asked. */
#define LOCK_MS 500
#define LOCK_TRIES 3
/* As long as a DLPC4422 may take to change its mode. */
#define SEARCH_MS 10000
#define SEARCH_PAUSE_MS 100

/**
 * struct wish - A setting, and its value when pixels arrive as they were sent
 * @name: the setting's
 * @value: that value
 * @harm: what any other does, for a warning
 */
struct wish {
	const char *name;
	const char *value;
	const char *harm;
};

struct controller {
	const char *model;
	bool has_planes;
	int (*change)(struct dlpc_video *video, unsigned int depth);
	int (*inspect)(struct dlpc_video *video, unsigned int depth);
};

/* A value that the controller does not know is empty. */
static int get(struct dlpc_video *video, const char *name, char value[DLPC_VALUE_SIZE])
{
	const int err = video->dev->ops->get(video->dev, name, value);

	if (err)
		value[0] = '\0';
	return dlpc_is_unknown(err) ? 0 : err;
}

static int set(struct dlpc_video *video, const char *name, const char *value)
{
	return video->dev->ops->set(video->dev, name, value, 0);
}

static int grant(struct dlpc_video *video, const struct wish wishes[], size_t count)
{
	char value[DLPC_VALUE_SIZE];

	for (size_t i = 0; i < count; i++) {
		int err = get(video, wishes[i].name, value);

		if (!err && strcmp(value, wishes[i].value) != 0)
			err = set(video, wishes[i].name, wishes[i].value);
		if (err)
			return err;
	}
	return 0;
}

static int compare(struct dlpc_video *video, const struct wish wishes[], size_t count)
{
	char value[DLPC_VALUE_SIZE];

	for (const struct wish *wish = wishes; wish < wishes + count; wish++) {
		const int err = get(video, wish->name, value);

		if (err)
			return err;
		if (*value && strcmp(value, wish->value) != 0)
			dlpc_video_warn(&video->setup, "%s: %s is %.64s and not %s, so %s",
					video->dev->name, wish->name, value, wish->value,
					wish->harm);
	}
	return 0;
}

static unsigned int whole_hz(const struct dlpc_video *video)
{
	return (video->kms.mode.refresh_millihz + 500) / 1000;
}

static int change_dlpc200(struct dlpc_video *video, unsigned int depth)
{
	char source[DLPC_VALUE_SIZE];
	const int err = get(video, "source", source);

	/* The expansion port is a video input too, which only its user can know of. */
	if (err || !strcmp(source, "dvi") || !strcmp(source, "expansion"))
		return err;
	return set(video, "source", "dvi");
}

/* Only a batch file or a solution changes the sequence. */
static int inspect_dlpc200_planes(struct dlpc_video *video, unsigned int depth)
{
	char rate[DLPC_VALUE_SIZE];
	const struct wish wishes[] = {
		{ .name = "sequence/depth",
		  .value = dlpc_phrase("%u", depth),
		  .harm = "it cuts the frames up wrongly" },
		{ .name = "sequence/patterns_per_frame",
		  .value = dlpc_phrase("%u", DLPC_FRAME_BITS / depth),
		  .harm = "it does not show every plane" },
	};
	int err;

	err = compare(video, wishes, ARRAY_SIZE(wishes));
	if (err)
		return err;
	err = get(video, "sequence/frame_rate_hz", rate);
	if (*rate && labs(strtol(rate, NULL, 10) - (long)whole_hz(video)) > 1)
		dlpc_video_warn(&video->setup,
				"%s: its sequence is built for %.16s Hz, not %u; %s sets the rate",
				video->dev->name, rate, whole_hz(video),
				dlpc_term("dlpc_video_setup.refresh_hz"));
	return err;
}

static int inspect_dlpc200(struct dlpc_video *video, unsigned int depth)
{
	static const struct wish wishes[] = {
		{ .name = "degamma", .value = "0", .harm = "levels change" },
		{ .name = "parked", .value = "0", .harm = "the mirrors show nothing" },
		{ .name = "sequence/running", .value = "1", .harm = "the mirrors show nothing" },
	};
	char mode[DLPC_VALUE_SIZE];
	int err;

	err = compare(video, wishes, ARRAY_SIZE(wishes));
	if (err)
		return err;
	err = get(video, "sequence/mode", mode);
	if (err || !*mode)
		return err;
	if (depth == DLPC_DEPTH_RGB ? strstr(mode, "video") : strstr(mode, "_real_time"))
		return depth == DLPC_DEPTH_RGB ? 0 : inspect_dlpc200_planes(video, depth);
	dlpc_video_warn(&video->setup, "%s: its sequence is %.64s; run a batch file for %s",
			video->dev->name, mode,
			depth == DLPC_DEPTH_RGB ? "video, to see frames as pictures" :
						  "real-time structured light, to see the planes");
	return 0;
}

/* An LED that its owner has left out is never brought in: it may be ultraviolet. */
static int change_lightcrafter(struct dlpc_video *video, unsigned int depth)
{
	const struct dlpc_video_mode *mode = &video->kms.mode;
	char led[DLPC_VALUE_SIZE];
	const struct wish wishes[] = {
		{ .name = "video/resolution",
		  .value = dlpc_phrase("%ux%u", mode->width, mode->height) },
		{ .name = "video/crop",
		  .value = dlpc_phrase("0 0 %u %u", mode->width, mode->height) },
		{ .name = "video/frame_rate_hz", .value = dlpc_phrase("%u", whole_hz(video)) },
		{ .name = "video/led", .value = led },
		{ .name = "video/depth", .value = depth == 1 ? "1" : "8" },
		{ .name = "display_mode", .value = "video" },
	};
	const int err = get(video, "video/led", led);

	if (err)
		return err;
	if (depth != DLPC_DEPTH_RGB && !strcmp(led, "rgb"))
		snprintf(led, sizeof(led), "green");
	return grant(video, wishes, ARRAY_SIZE(wishes));
}

static int inspect_lightcrafter(struct dlpc_video *video, unsigned int depth)
{
	static const struct wish colors = {
		.name = "video/led",
		.value = "rgb",
		.harm = "the three colours are shown in turn by that LED",
	};

	if (depth != DLPC_DEPTH_RGB)
		return 0;
	return compare(video, &colors, 1);
}

static int await_dlpc4422(struct dlpc_video *video)
{
	const int64_t deadline = dlpc_after_ms(SEARCH_MS);
	char active[DLPC_VALUE_SIZE];

	do {
		int err = get(video, "input/active", active);

		if (err || strcmp(active, "0") != 0)
			return err;
		video->locked = false;
		err = dlpc_pause(dlpc_after_ms(SEARCH_PAUSE_MS), &video->cancel);
		if (err)
			return err;
	} while (dlpc_now_us() < deadline);
	return dlpc_fail(-ENOLINK,
			 "%s finds no signal (input/active is 0); is %s its input? If it is, add %s",
			 video->dev->name, video->kms.name, dlpc_term("DLPC_VIDEO_AS_IS"));
}

static int change_dlpc4422(struct dlpc_video *video, unsigned int depth)
{
	static const struct wish thawed = { .name = "freeze", .value = "0" };
	char mode[DLPC_VALUE_SIZE];
	int err;

	err = get(video, "projection_mode", mode);
	/* Unlike projection_mode, this lifts no curtain that stands in for the light's switch. */
	if (!err && strcmp(mode, "normal") != 0)
		err = set(video, "next_projection_mode", "normal");
	if (err)
		return err;
	err = grant(video, &thawed, 1);
	if (err)
		return err;
	return await_dlpc4422(video);
}

static int inspect_dlpc4422(struct dlpc_video *video, unsigned int depth)
{
	const struct dlpc_video_mode *mode = &video->kms.mode;
	const char *size = dlpc_phrase("%ux%u", mode->width, mode->height);
	const char *whole = dlpc_phrase("0 0 %u %u", mode->width, mode->height);
	char table[DLPC_VALUE_SIZE];
	const struct wish wishes[] = {
		{ .name = "input/resolution", .value = size, .harm = "it may show another source" },
		{ .name = "scaler_bypass", .value = "1", .harm = "the scaler may blur edges" },
		{ .name = "display/crop", .value = whole, .harm = "the picture is cut" },
		{ .name = "display/area",
		  .value = whole,
		  .harm = "the picture is scaled or moved" },
		{ .name = "display/offset_pixels", .value = "0", .harm = "the picture is moved" },
		{ .name = "display/offset_lines", .value = "0", .harm = "the picture is moved" },
		{ .name = "sharpness_horizontal_raw", .value = "16", .harm = "edges are filtered" },
		{ .name = "sharpness_vertical_raw", .value = "16", .harm = "edges are filtered" },
		{ .name = "contrast", .value = "100", .harm = "levels change" },
		{ .name = "brightness", .value = "0", .harm = "levels change" },
		{ .name = "input/offset", .value = "0 0 0", .harm = "levels change" },
		{ .name = "image_offset", .value = "0 0 0", .harm = "levels change" },
		{ .name = "gamma_shift_raw", .value = "0 0 0", .harm = "levels change" },
	};
	int err;

	err = compare(video, wishes, ARRAY_SIZE(wishes));
	if (err)
		return err;
	err = get(video, "gamma_table", table);
	if (*table)
		dlpc_video_warn(&video->setup, "%s: gamma_table is %.16s; %s", video->dev->name,
				table, "greys change unless the maker made that table linear");
	return err;
}

static const struct controller controllers[] = {
	{ .model = "dlpc200",
	  .has_planes = true,
	  .change = change_dlpc200,
	  .inspect = inspect_dlpc200 },
	{ .model = "lightcrafter",
	  .has_planes = true,
	  .change = change_lightcrafter,
	  .inspect = inspect_lightcrafter },
	{ .model = "dlpc4422", .change = change_dlpc4422, .inspect = inspect_dlpc4422 },
};

static const struct controller *find_controller(const struct dlpc_video *video)
{
	for (size_t i = 0; video->dev && i < ARRAY_SIZE(controllers); i++)
		if (!strcmp(video->dev->model, controllers[i].model))
			return &controllers[i];
	return NULL;
}

bool dlpc_controller_has_planes(const struct dlpc_video *video)
{
	const struct controller *controller = find_controller(video);

	return controller && controller->has_planes;
}

static int prepare(struct dlpc_video *video, const struct controller *controller,
		   unsigned int depth)
{
	int err;

	/* Each time, since a reset or another program may have changed the source. */
	if (!(video->setup.flags & DLPC_VIDEO_AS_IS)) {
		err = controller->change(video, depth);
		if (err)
			return err;
	}
	if (video->ready_depth == depth)
		return 0;
	err = controller->inspect(video, depth);
	if (err)
		return err;
	video->ready_depth = depth;
	video->locked = false;
	return 0;
}

static int recover(struct dlpc_video *video)
{
	const int ret = dlpc_watch_recover(&video->watch, &video->setup);

	if (ret)
		video->locked = false;
	return ret < 0 ? ret : 0;
}

int dlpc_controller_ready(struct dlpc_video *video, unsigned int depth)
{
	const struct controller *controller = find_controller(video);
	int err;

	if (controller && depth != DLPC_DEPTH_RGB && !controller->has_planes)
		return dlpc_lacks(video->dev, "cut a frame into planes; use a depth of 24");
	err = recover(video);
	if (err || !controller)
		return err;
	/* A receiver may drop its hot-plug line for a moment as it is readied. */
	for (int tries = 0; tries < LOCK_TRIES; tries++) {
		err = prepare(video, controller, depth);
		if (err || video->locked)
			return err;
		err = dlpc_pause(dlpc_after_ms(LOCK_MS), &video->cancel);
		if (err)
			return err;
		video->locked = true;
		err = recover(video);
		if (err || video->locked)
			return err;
	}
	return dlpc_fail(-ENOLINK, "%s keeps losing its picture; check the cable", video->kms.name);
}
