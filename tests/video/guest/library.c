// SPDX-License-Identifier: MIT
/* <dlpc/video.h> with frames from memory, on vkms. The suite video-timing runs it. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <dlpc/video.h>

#include "tap.h"

#define WIDTH 96
#define HEIGHT 32
#define PIXELS (WIDTH * HEIGHT)
#define PLANES 50
#define PERIOD_NS 16666667
#define MAX_CRCS 120

static const struct dlpc_video_setup setup = { .width = WIDTH, .height = HEIGHT };
static uint8_t planes[PLANES][PIXELS];
static struct dlpc_video *video;

static int64_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

/* As vkms sums a pixel: alpha, red, green and blue, each byte twice. */
static uint32_t add_pixel(uint32_t crc, uint32_t rgb)
{
	for (int i = 0; i < 8; i++) {
		crc ^= (rgb | 0xff000000) >> (24 - i / 2 * 8) & 0xff;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1) * 0xedb88320;
	}
	return crc;
}

/* In the order "bgr", a plane's number is its bit. */
static uint32_t crc_of_planes(unsigned int first)
{
	uint32_t crc = 0;

	for (int i = 0; i < PIXELS; i++) {
		uint32_t rgb = 0;

		for (unsigned int bit = 0; bit < 24 && first + bit < PLANES; bit++)
			rgb |= (uint32_t)(planes[first + bit][i] != 0) << bit;
		crc = add_pixel(crc, rgb);
	}
	return crc;
}

static int open_crcs(void)
{
	glob_t found;
	int fd = -1;

	if (!glob("/sys/kernel/debug/dri/*/crtc-0/crc/data", 0, NULL, &found))
		fd = open(found.gl_pathv[0], O_RDONLY | O_NONBLOCK);
	if (fd < 0)
		tap_bail("cannot read the CRCs: %m");
	globfree(&found);
	return fd;
}

/* Return: how many refreshes have had a CRC since open_crcs(). */
static int close_crcs(int fd, uint32_t crcs[MAX_CRCS])
{
	char line[64] = "";
	int count = 0;

	while (count < MAX_CRCS && read(fd, line, sizeof(line) - 1) > 0)
		crcs[count++] = strtoul(strchr(line, ' '), NULL, 16);
	close(fd);
	return count;
}

static int note_frame(const struct dlpc_video_frame *frame, void *last)
{
	*(struct dlpc_video_frame *)last = *frame;
	return 0;
}

static void test_memory(void)
{
	struct dlpc_video_frame last = {};
	const struct dlpc_stream how = {
		.depth = 1,
		.order = "bgr",
		.passes = 2,
		.shown = note_frame,
		.shown_data = &last,
	};
	const uint32_t once[] = { crc_of_planes(0), crc_of_planes(24), crc_of_planes(48) };
	const uint32_t wanted[] = { once[0], once[1], once[2], once[0], once[1], once[2] };
	const int fd = open_crcs();
	struct dlpc_streamed streamed;
	uint32_t crcs[MAX_CRCS];
	int err, count;
	bool ok;

	err = dlpc_video_stream_memory(video, DLPC_LAYOUT_GRAY, planes, sizeof(planes), &how,
				       &streamed);
	ok = ALL(last.number == 5, now() - last.time_ns >= PERIOD_NS,
		 now() - last.time_ns < 2 * PERIOD_NS);
	tap_ok(ok, "the callback gets each frame's time");
	usleep(50000);
	count = close_crcs(fd, crcs);
	ok = ALL(!err, streamed.frames == 6, streamed.images == 2 * PLANES, streamed.counted,
		 !streamed.missed);
	tap_ok(ok, "planes are played from memory");
	tap_ok(memmem(crcs, count * sizeof(*crcs), wanted, sizeof(wanted)),
	       "each of their frames fills one refresh");
}

static void test_show(void)
{
	uint32_t crcs[MAX_CRCS], wanted = 0;
	struct dlpc_image *image, *other;
	int fd, count, seen = 0;

	if (dlpc_image_new(WIDTH, HEIGHT, DLPC_PIXEL_GRAY, &image) ||
	    dlpc_image_new(WIDTH, HEIGHT + 1, DLPC_PIXEL_GRAY, &other))
		tap_bail("%s", dlpc_error());
	tap_random_bytes(dlpc_image_pixels(image), PIXELS);
	for (int i = 0; i < PIXELS; i++)
		wanted = add_pixel(wanted, dlpc_image_pixels(image)[i] * 0x010101);
	fd = open_crcs();
	tap_eq(dlpc_video_show(video, image), 0,
	       "a picture is shown, whatever gamma table was left");
	count = close_crcs(fd, crcs);
	while (count--)
		seen += crcs[count] == wanted;
	tap_ok(seen >= 3, "it has been sent three times when the call returns");
	tap_eq(dlpc_video_show(video, other), -EINVAL, "another size is refused");
	dlpc_image_free(image);
	dlpc_image_free(other);
}

static int dawdle(const struct dlpc_video_frame *frame, void *us)
{
	if (frame->number == 4)
		usleep(*(int *)us);
	return frame->number == 30 ? 7 : 0;
}

static int cancel(const struct dlpc_video_frame *frame, void *data)
{
	dlpc_video_cancel(video);
	return 0;
}

static int fail_to_make(void *pixels, size_t size, void *made)
{
	memset(pixels, 0, size);
	return ++*(int *)made < 12 ? 1 : -EDOM;
}

static int play(const struct dlpc_stream *how, struct dlpc_streamed *streamed)
{
	return dlpc_video_stream_memory(video, DLPC_LAYOUT_GRAY, planes, sizeof(planes), how,
					streamed);
}

static void test_ends(void)
{
	int us = 60000, made = 0;
	const struct dlpc_stream slow = { .shown = dawdle, .shown_data = &us };
	struct dlpc_streamed streamed;

	tap_ok(ALL(play(&slow, &streamed) == 7, !streamed.missed),
	       "a slow callback costs no refresh, and its result stops the stream");
	us = 500000;
	tap_ok(ALL(play(&slow, &streamed) == -ETIME, streamed.first_late == streamed.frames),
	       "one that outlasts the buffers is a miss");
	tap_eq(play(&(struct dlpc_stream){ .flags = DLPC_STREAM_LOOP, .shown = cancel }, NULL),
	       -ECANCELED, "a loop is cancelled");
	dlpc_video_cancel_clear(video);
	tap_eq(dlpc_video_stream_from(video, DLPC_LAYOUT_RGB, fail_to_make, &made, NULL, NULL),
	       -EDOM, "a source's failure is the call's");
	dlpc_video_cancel(video);
	tap_eq(dlpc_video_hold(video), 0, "a cancel ends a hold");
}

static void test_refusals(void)
{
	static const struct dlpc_stream wrong[] = {
		{ .depth = 4 },
		{ .flags = 0x80 },
		{ .buffers = 2 },
		{ .order = "rgg" },
		{ .reserved[7] = 1 },
		{ .flags = DLPC_STREAM_LOOP, .passes = 2 },
		{ .flags = DLPC_STREAM_PACKED },
	};
	struct dlpc_video *second;

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		tap_eq(play(&wrong[i], NULL), -EINVAL, "wrong wish %zu is refused", i);
	tap_eq(dlpc_video_stream_memory(video, DLPC_LAYOUT_RGB, planes, PIXELS, NULL, NULL),
	       -EINVAL, "so is a part of an image");
	tap_eq(dlpc_video_open("Virtual-1", NULL, &setup, &second), -EBUSY, "and a second handle");
	tap_eq(dlpc_video_open(NULL, NULL, &setup, &second), -EINVAL, "no output is guessed");
}

/* As a desktop's night light does. The card stays open, or its console would reset the table. */
static void leave_gamma_table(void)
{
	const int fd = open("/dev/dri/card0", O_RDWR);
	drmModeRes *resources = drmModeGetResources(fd);
	uint16_t ramp[256];

	for (int i = 0; i < 256; i++)
		ramp[i] = 65535 - i * i;
	if (!resources || drmModeCrtcSetGamma(fd, resources->crtcs[0], 256, ramp, ramp, ramp) ||
	    drmDropMaster(fd))
		tap_bail("cannot set a gamma table: %m");
	drmModeFreeResources(resources);
}

/* The child keeps the file open, so the kernel neither ends the master nor restores its console. */
static void test_close(void)
{
	const pid_t child = fork();
	drmModeRes *resources;
	drmModeCrtc *crtc;
	int fd;

	if (child < 0)
		tap_bail("cannot fork: %m");
	if (!child)
		_exit(pause());
	dlpc_video_close(video);
	fd = open("/dev/dri/card0", O_RDWR);
	resources = drmModeGetResources(fd);
	crtc = resources ? drmModeGetCrtc(fd, resources->crtcs[0]) : NULL;
	tap_ok(ALL(crtc, !crtc->mode_valid), "closing switches the CRTC off");
	tap_ok(drmIsMaster(fd), "and a child of fork() does not keep the card");
	drmModeFreeCrtc(crtc);
	drmModeFreeResources(resources);
	close(fd);
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
}

int main(void)
{
	tap_random_bytes(planes, sizeof(planes));
	for (int i = 0; i < PLANES; i++)
		for (int k = 0; k < PIXELS; k++)
			planes[i][k] &= 0x41;
	leave_gamma_table();
	if (dlpc_video_open("Virtual-1", NULL, &setup, &video))
		tap_bail("%s", dlpc_error());
	test_show();
	test_memory();
	test_ends();
	test_refusals();
	test_close();
	return tap_done();
}
