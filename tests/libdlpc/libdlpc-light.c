// SPDX-License-Identifier: MIT
/*
 * libdlpc's lease and exposures, under signals and threads.
 * runs: board
 * kernels: stock
 */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include <dlpc.h>

#include "dlpc200.h"
#include "job.h"

#define LONG_US 1000000000

static struct dlpc_device *device;
static struct chip chip;
static volatile sig_atomic_t signals;

static struct dlpc_device *open_device(void)
{
	struct dlpc_device *opened;

	if (dlpc_open(chip.label, &opened))
		tap_bail("%s", dlpc_error());
	return opened;
}

static bool becomes(long long light)
{
	for (int i = 0; i < 2000; i++) {
		if (sim_number(&chip, "light") == light)
			return true;
		usleep(10000);
	}
	return false;
}

static int crash_while_lit(void *argument)
{
	struct dlpc_device *own = open_device();

	if (dlpc_light_lease(own, 0) || dlpc_light_on(own))
		return -EIO;
	abort();
}

static void test_lease(void)
{
	struct dlpc_device *other = open_device();

	dlpc_light_on(other);
	dlpc_close(other);
	tap_eq(sim_number(&chip, "light"), 1, "closing a handle with no lease leaves the light");

	other = open_device();
	tap_eq(dlpc_light_lease(other, 0), 0, "a lease is taken");
	dlpc_close(other);
	tap_ok(becomes(0), "and closing its handle goes dark");

	other = open_device();
	dlpc_light_lease(other, 0);
	tap_eq(sim_number(&chip, "light"), 0, "a lease switches nothing on");
	dlpc_light_on(other);
	tap_ok(ALL(!dlpc_light_release(other), !sim_number(&chip, "light")),
	       "its release goes dark");
	dlpc_light_on(other);
	dlpc_close(other);
	tap_eq(board_number(chip.at.sysfs, "light"), 1, "and ends it");

	dlpc_light_off(device);
	tap_eq(job_wait(job_start(crash_while_lit, NULL)), 1000 + SIGABRT, "a holder crashes");
	tap_ok(becomes(0), "and it goes dark");
}

static void test_deadline(void)
{
	dlpc_light_on(device);
	dlpc_light_lease(device, LONG_US);
	tap_eq(dlpc_light_lease(device, 20000), 0, "a lease is renewed in time");
	tap_ok(becomes(0), "it goes dark at the new deadline");
	tap_eq(dlpc_light_on(device), -ETIME, "the late holder cannot switch it on");
	tap_eq(dlpc_light_lease(device, 0), 1, "renewing tells of the lapse");
	tap_eq(dlpc_light_on(device), 0, "and mends it");
	tap_eq(dlpc_light_lease(device, DLPC_LIGHT_MAX_US + 1), -ERANGE, "a time-out has a limit");

	dlpc_cancel(device);
	tap_ok(ALL(!dlpc_light_release(device), !sim_number(&chip, "light")),
	       "a pending cancel does not keep it lit");
	tap_ok(ALL(dlpc_cancel_clear(device), !dlpc_cancel_clear(device)), "and can be taken back");
}

static void count_signal(int number)
{
	signals++;
}

static void *send_hangup(void *argument)
{
	becomes(1);
	kill(getpid(), SIGHUP);
	return NULL;
}

static void *cancel(void *argument)
{
	becomes(1);
	dlpc_cancel(device);
	return NULL;
}

static int expose_beside(void *(*run)(void *argument), uint64_t time_us, uint64_t *lit_us)
{
	pthread_t thread;
	int err;

	if (pthread_create(&thread, NULL, run, NULL))
		tap_bail("cannot start a thread");
	err = dlpc_expose(device, time_us, lit_us);
	pthread_join(thread, NULL);
	return err;
}

static void test_exposure(void)
{
	const struct sigaction action = { .sa_handler = count_signal };
	const long long count = sim_number(&chip, "light_count");
	uint64_t lit_us;

	sigaction(SIGHUP, &action, NULL);
	tap_eq(expose_beside(send_hangup, 500000, &lit_us), 0, "a signal alone ends no exposure");
	tap_ok(ALL(signals == 1, sim_number(&chip, "light_last_us") > 490000), "it had its time");

	tap_eq(expose_beside(cancel, LONG_US, &lit_us), -ECANCELED, "another thread cancels one");
	tap_eq(sim_number(&chip, "light"), 0, "it is dark by then");
	tap_ok(ALL(lit_us, llabs((long long)lit_us - sim_number(&chip, "light_last_us")) < 100000),
	       "and the time so far is told");

	dlpc_cancel(device);
	tap_eq(dlpc_expose(device, LONG_US, NULL), -ECANCELED, "a cancel that came first holds");
	tap_eq(dlpc_expose(device, 0, NULL), -ERANGE, "no time is refused");
	tap_eq(dlpc_expose(device, 1, NULL), -ERANGE, "and so is one that cannot be kept");
	tap_eq(sim_number(&chip, "light_count") - count, 2, "none of which gave light");
}

static int stop_job(const struct dlpc_exposed *exposed, void *seen)
{
	*(struct dlpc_exposed *)seen = *exposed;
	return 7;
}

static void test_job(void)
{
	struct dlpc_exposed seen = {};
	struct dlpc_job job = { .exposed = stop_job, .data = &seen };
	struct dlpc_job_result result;
	struct dlpc_sequence *images;
	struct dlpc_image *image;

	if (dlpc_sequence_new(&images) ||
	    dlpc_image_new(DLPC200_WIDTH, DLPC200_HEIGHT, DLPC_PIXEL_GRAY, &image))
		tap_bail("%s", dlpc_error());
	tap_eq(dlpc_expose_sequence(device, NULL, &job, NULL), -ENODATA, "a job needs a time");
	job.time_us = 90000;
	tap_eq(dlpc_expose_sequence(device, images, &job, NULL), -EINVAL, "and an image");
	job.reserved[7] = 1;
	tap_eq(dlpc_expose_sequence(device, NULL, &job, NULL), -EINVAL, "and zeros in reserve");
	job.reserved[7] = 0;

	dlpc_sequence_add_image(images, image);
	dlpc_sequence_add_image(images, image);
	tap_eq(dlpc_expose_sequence(device, images, &job, &result), 7, "the callback ends a job");
	tap_ok(ALL(result.exposed == 1, result.count == 2, !result.partial_us), "after one of two");
	tap_ok(ALL(seen.index == 0, seen.count == 2, seen.time_us == 90000, seen.lit_us > 72000),
	       "of which it was told");
	dlpc_image_free(image);
	dlpc_sequence_free(images);
}

int main(void)
{
	chip_open(&chip, "dlpc200-packet");
	device = open_device();
	if (dlpc_set(device, "led_blue/enable", "1", 0))
		tap_bail("%s", dlpc_error());
	test_lease();
	test_deadline();
	test_exposure();
	test_job();
	dlpc_close(device);
	return tap_done();
}
