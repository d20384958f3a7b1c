// SPDX-License-Identifier: MIT
/* Each way to lose the picture, during each use of it. The controller is a LightCrafter. */
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "card.h"
#include "lightcrafter.h"

#define HOUR_US UINT64_C(3600000000)
/* What the library gives a controller to lock. */
#define LOCK_MS 500

struct loss {
	const struct model *model;
	void (*strike)(void);
	const char *why;
};

static const struct dlpc_video_setup small = { .width = 64, .height = 32 };
static struct dlpc_device *device;
static struct dlpc_video *video;

static void unplug(void)
{
	card.plugged = false;
}

static void break_link(void)
{
	card.link_bad = true;
}

static void change_console(void)
{
	card.shown = CONSOLE_FRAME;
	card.console_after_flip = true;
}

static void mend(void)
{
	card.plugged = true;
	card.console_after_flip = false;
}

static int64_t now_ms(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * INT64_C(1000) + time.tv_nsec / 1000000;
}

static void *strike_when_lit(void *data)
{
	const struct loss *loss = data;

	while (card_pixel() != 0x020202 || !lightcrafter_is_lit())
		usleep(5000);
	loss->strike();
	return NULL;
}

static void *strike_soon(void *data)
{
	const struct loss *loss = data;

	usleep(50000);
	loss->strike();
	return NULL;
}

static int strike_in_stream(const struct dlpc_video_frame *frame, void *data)
{
	const struct loss *loss = data;

	if (frame->number == 3)
		loss->strike();
	return 0;
}

/* Two layers, of the levels 1 and 2. */
static int expose(const struct dlpc_job *job, struct dlpc_job_result *result)
{
	struct dlpc_sequence *layers;
	struct dlpc_image *image;
	int err;

	must(dlpc_sequence_new(&layers));
	must(dlpc_image_new(608, 684, DLPC_PIXEL_GRAY, &image));
	for (int level = 1; level <= 2; level++) {
		memset(dlpc_image_pixels(image), level, 608 * 684);
		must(dlpc_sequence_add_image(layers, image));
	}
	err = dlpc_expose_sequence(device, layers, job, result);
	dlpc_image_free(image);
	dlpc_sequence_free(layers);
	return err;
}

static void test_exposure(const struct loss *loss)
{
	struct dlpc_job job = { .time_us = HOUR_US, .first_time_us = 10000, .first_count = 1 };
	struct dlpc_job_result result;
	pthread_t thread;
	int err;

	must(take(loss->model, &dvi, device, NULL, &video));
	job.video = video;
	pthread_create(&thread, NULL, strike_when_lit, (void *)loss);
	err = expose(&job, &result);
	tap_ok(ALL(err == -ENOLINK, strstr(dlpc_error(), "layer 2 lost its picture"),
		   strstr(dlpc_error(), loss->why), !lightcrafter_is_lit(), result.exposed == 1,
		   result.partial_us, result.partial_is_bound, !dlpc_cancel_clear(device)),
	       "%s: an exposure ends dark for '%s'", loss->model->name, loss->why);
	pthread_join(thread, NULL);
	dlpc_video_close(video);
}

static void test_hold_and_stream(const struct loss *loss)
{
	const struct dlpc_stream loop = {
		.flags = DLPC_STREAM_LOOP,
		.shown = strike_in_stream,
		.shown_data = (void *)loss,
	};
	pthread_t thread;

	must(take(loss->model, &dvi, NULL, &small, &video));
	must(show(video, 0x010203));
	pthread_create(&thread, NULL, strike_soon, (void *)loss);
	tap_ok(ALL(dlpc_video_hold(video) == -ENOLINK, strstr(dlpc_error(), loss->why)),
	       "so does a picture that is held");
	pthread_join(thread, NULL);
	mend();
	tap_ok(ALL(!show(video, 0x040506), card_pixel() == 0x040506, card.mode_sets == 2),
	       "the next one sets the mode again");
	if (loss->model != &vc4)
		tap_ok(ALL(stream(video, loop) == -ENOLINK, strstr(dlpc_error(), loss->why),
			   !dlpc_video_cancel_clear(video)),
		       "a stream ends too");
	dlpc_video_close(video);
}

static int count_probes(const struct dlpc_video_frame *frame, void *probes)
{
	if (!frame->number) {
		*(unsigned int *)probes = card.probes;
		usleep(300000);
		*(unsigned int *)probes = card.probes - *(unsigned int *)probes;
		unplug();
	}
	return 0;
}

static void test_probes(void)
{
	unsigned int probes;
	const struct dlpc_stream how = { .shown = count_probes, .shown_data = &probes };

	must(take(&vc4, &dvi, NULL, &small, &video));
	tap_ok(ALL(stream(video, how) == -ENOLINK, !probes),
	       "vc4 is probed after a stream, and not during it");
	dlpc_video_close(video);
	must(take(&i915, &dvi, NULL, &small, &video));
	tap_ok(ALL(!show(video, 1), card.probes == 1), "i915 is probed only as it is opened");

	unplug();
	tap_ok(ALL(show(video, 1) == -ENOLINK, strstr(dlpc_error(), "nothing is plugged in")),
	       "no picture is shown while the cable is out");
	card.display = &hdmi;
	mend();
	tap_ok(ALL(show(video, 1) == -ENOLINK, strstr(dlpc_error(), "another kind of display")),
	       "nor on a display that the mode was not chosen for");
	dlpc_video_close(video);
}

static int replug_between(const struct dlpc_exposed *exposed, void *back_ms)
{
	if (!exposed->index) {
		unplug();
		while (card.found_plugged)
			usleep(5000);
		mend();
		*(int64_t *)back_ms = now_ms();
	}
	return 0;
}

static void test_return(void)
{
	int64_t back_ms = 0;
	struct dlpc_job job = { .time_us = 10000, .exposed = replug_between, .data = &back_ms };
	struct dlpc_start start;
	int err;

	must(take(&amdgpu, &dvi, device, NULL, &video));
	job.video = video;
	err = expose(&job, NULL);
	dlpc_exposure_start(device, &start);
	tap_ok(ALL(!err, card.mode_sets == 2, (int64_t)start.time_ns / 1000000 >= back_ms + LOCK_MS,
		   strstr(warnings, "the picture was lost for a while")),
	       "a signal that was away between two layers gets the time to lock again");

	unplug();
	job.exposed = NULL;
	tap_ok(ALL(dlpc_expose_sequence(device, NULL, &job, NULL) == -ENOLINK,
		   strstr(dlpc_error(), "has no picture")),
	       "a picture that is gone is not lit");
	tap_ok(ALL(expose(&job, NULL) == -ENOLINK, strstr(dlpc_error(), "layer 1 has no picture")),
	       "and a layer that cannot be shown is named");
	dlpc_video_close(video);
}

/* As a program that becomes a daemon. */
static void test_fork(void)
{
	const struct loss loss = { .strike = unplug };
	pthread_t thread;
	int status;

	must(take(&i915, &dvi, NULL, &small, &video));
	if (!fork()) {
		status = show(video, 1);
		pthread_create(&thread, NULL, strike_soon, (void *)&loss);
		status = status || dlpc_video_hold(video) != -ENOLINK;
		dlpc_video_close(video);
		_exit(status);
	}
	tap_ok(ALL(wait(&status) > 0, !status), "a child of fork() can go on with the output");
	dlpc_video_close(video);
}

void test_losses(void)
{
	static const struct loss losses[] = {
		{ .model = &i915, .strike = unplug, .why = "nothing is plugged in" },
		{ .model = &i915_dp, .strike = break_link, .why = "link-status is Bad" },
		{ .model = &amdgpu, .strike = unplug, .why = "nothing is plugged in" },
		{ .model = &tilcdc, .strike = unplug, .why = "nothing is plugged in" },
		{ .model = &vc4, .strike = unplug, .why = "nothing is plugged in" },
		{ .model = &rockchip, .strike = change_console, .why = "the text console" },
	};

	test_fork();
	test_probes();
	must(dlpc_open(lightcrafter_start("--state state"), &device));
	for (size_t i = 0; i < ARRAY_SIZE(losses); i++) {
		test_exposure(&losses[i]);
		test_hold_and_stream(&losses[i]);
	}
	test_return();
	dlpc_close(device);
	lightcrafter_stop();
}
