// SPDX-License-Identifier: MIT
/*
 * Exposes beside busy processes, and prints the worst figures as a line of JSON. The times of the
 * light are the simulator's.
 *
 *	exposure LABEL MILLISECONDS BUSY-PROCESSES ROUNDS plain|load|kill|lease|dead-wire
 *
 * With "fifo" for BUSY-PROCESSES there is one, with the real-time priority 40.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "dlpc200.h"
#include "job.h"
#include "rig.h"

#define MOST_JOBS 16
#define LOWEST_PRIORITY 19
#define FIFO_PRIORITY 40
#define FIFO_LOOP_MS 850
#define FIFO_GAP_MS 100
#define DEAD_WIRE_SECONDS 5

static struct chip chip;
static struct dlpc_expose request;

struct flash {
	long long start_ns;
	long long length_ns;
};

static int spin(void *unused)
{
	for (;;)
		;
	return 0;
}

/* The caller can start only in a gap, so each deadline falls into the loop that follows it. */
static int spin_in_real_time(void *unused)
{
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ FIFO_PRIORITY }))
		err(EXIT_FAILURE, "sched_setscheduler");
	for (;;) {
		const int64_t end = rig_now() + FIFO_LOOP_MS * RIG_MS;

		/* Reading the clock is slow for QEMU while it counts instructions. */
		while (rig_now() < end)
			for (volatile int i = 0; i < 100000; i++)
				;
		usleep(FIFO_GAP_MS * 1000);
	}
	return 0;
}

static int load(void)
{
	static const uint8_t plane[PLANE];

	return chip_load(&chip, 1, 0, 1, plane, 0);
}

static int expose(void *unused)
{
	return chip_ioctl(&chip, DLPC_IOC_EXPOSE, &request);
}

static struct flash latest_flash(void)
{
	static char log[65536];
	char *line;
	struct flash flash;

	board_read(chip.at.sim, "light_log", log, sizeof(log));
	line = strrchr(log, '\n');
	if (sscanf(line ? line : log, "%lld %lld", &flash.start_ns, &flash.length_ns) != 2)
		errx(EXIT_FAILURE, "there was no light");
	return flash;
}

/* Returns the time from the signal to the dark. */
static long long kill_caller(void)
{
	const long long count = sim_number(&chip, "light_count");
	const pid_t job = job_start(expose, NULL);
	struct flash flash;
	long long sent;

	sim_await(&chip, "light_count", count + 1);
	sent = rig_now();
	kill(job, SIGKILL);
	if (job_wait(job) != 1000 + SIGKILL)
		errx(EXIT_FAILURE, "the exposure ended before the signal");
	flash = latest_flash();
	return flash.start_ns + flash.length_ns - sent;
}

static int set_light(bool on)
{
	return chip_ioctl(&chip, DLPC_IOC_LIGHT, &(struct dlpc_set_light){ .on = on });
}

/* Returns the time from the deadline to the dark. */
static long long let_lease_lapse(void)
{
	struct dlpc_lease lease = { .timeout_ns = request.time_ns };
	struct flash flash;
	long long asked;

	if (chip_ioctl(&chip, DLPC_IOC_LEASE, &(struct dlpc_lease){}) || set_light(true))
		errx(EXIT_FAILURE, "%s", chip.result.message);
	/* A fresh share of the CPU, so that the call is not held up after the clock was read */
	usleep(1000);
	asked = rig_now();
	if (chip_ioctl(&chip, DLPC_IOC_LEASE, &lease))
		errx(EXIT_FAILURE, "%s", chip.result.message);
	usleep(request.time_ns / 1000 + FIFO_GAP_MS * 1000);
	flash = latest_flash();
	return flash.start_ns + flash.length_ns - (asked + request.time_ns);
}

/* The CPU time of the driver's thread, in ns */
static long long keeper_time(void)
{
	char name[32], text[64];
	long long time = -1;
	glob_t found;

	snprintf(name, sizeof(name), "%s-light", strrchr(chip.at.sysfs, '/') + 1);
	glob("/proc/[0-9]*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (board_read(found.gl_pathv[i], "comm", text, sizeof(text)) > 0 &&
		    !strcmp(text, name) &&
		    board_read(found.gl_pathv[i], "schedstat", text, sizeof(text)) > 0)
			time = atoll(text);
	globfree(&found);
	if (time < 0)
		errx(EXIT_FAILURE, "there is no thread %s", name);
	return time;
}

/* Prints the share of a core that trying to go dark takes, from the first try on. */
static int measure_dead_wire(void)
{
	long long start, before;

	if (set_light(true))
		errx(EXIT_FAILURE, "%s", chip.result.message);
	sim_set(&chip, "fault/miso_one_in", 1);
	before = keeper_time();
	start = rig_now();
	if (!set_light(false))
		errx(EXIT_FAILURE, "it went dark over a dead wire");
	sleep(DEAD_WIRE_SECONDS);
	printf("{\"share\": %.6f}\n", (double)(keeper_time() - before) / (rig_now() - start));
	sim_set(&chip, "fault/miso_one_in", 0);
	return EXIT_SUCCESS;
}

int main(int argc, char *argv[])
{
	long long error = 0, misreported = 0;
	pid_t jobs[MOST_JOBS];
	int count = 0;
	bool killing;

	if (argc != 6 || atoi(argv[3]) >= MOST_JOBS)
		errx(EXIT_FAILURE, "wrong arguments");
	killing = !strcmp(argv[5], "kill");
	/* It may be a DLPC4422, which chip_open() would not take. */
	board_find(&chip.at, argv[1]);
	chip.label = argv[1];
	chip.fd = open(chip.at.node, O_RDWR);
	if (chip.fd < 0)
		err(EXIT_FAILURE, "%s", chip.at.node);
	request.time_ns = atoi(argv[2]) * 1000000ULL;
	if (set_light(false))
		errx(EXIT_FAILURE, "%s", chip.result.message);
	if (!strcmp(argv[5], "dead-wire"))
		return measure_dead_wire();

	if (!strcmp(argv[3], "fifo"))
		jobs[count++] = job_start(spin_in_real_time, NULL);
	while (count < atoi(argv[3]))
		jobs[count++] = job_start(spin, NULL);
	if (!strcmp(argv[5], "load"))
		jobs[count++] = job_repeat(load);
	if (!killing && nice(LOWEST_PRIORITY) < 0)
		err(EXIT_FAILURE, "nice");

	for (int round = 0; round < atoi(argv[4]); round++) {
		const long long before = sim_number(&chip, "light_count");
		long long shone;

		if (killing || !strcmp(argv[5], "lease")) {
			const long long late = killing ? kill_caller() : let_lease_lapse();

			error = MAX(error, late);
		} else if (expose(NULL)) {
			errx(EXIT_FAILURE, "%s", chip.result.message);
		} else {
			shone = latest_flash().length_ns;
			error = MAX(error, llabs(shone - (long long)request.time_ns));
			misreported = MAX(misreported, llabs(shone - (long long)request.lit_ns));
		}
		if (sim_number(&chip, "light") || sim_number(&chip, "light_count") != before + 1)
			errx(EXIT_FAILURE, "the light did not shine just once");
	}

	while (count--) {
		kill(jobs[count], SIGKILL);
		if (job_wait(jobs[count]) != 1000 + SIGKILL)
			errx(EXIT_FAILURE, "a process beside the exposures ended early");
	}
	printf("{\"error\": %.9f, \"misreported\": %.9f}\n", error / 1e9, misreported / 1e9);
	return EXIT_SUCCESS;
}
