// SPDX-License-Identifier: MIT
/*
 * Exposes beside busy processes, and prints the worst figures as a line of JSON. The times of the
 * light are the simulator's.
 *
 *	exposure LABEL MILLISECONDS BUSY-PROCESSES ROUNDS plain|load|kill
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "dlpc200.h"
#include "job.h"

#define MOST_JOBS 16
#define LOWEST_PRIORITY 19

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
	char log[4096], *line;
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
	struct timespec sent;
	struct flash flash;

	sim_await(&chip, "light_count", count + 1);
	clock_gettime(CLOCK_MONOTONIC, &sent);
	kill(job, SIGKILL);
	if (job_wait(job) != 1000 + SIGKILL)
		errx(EXIT_FAILURE, "the exposure ended before the signal");
	flash = latest_flash();
	return flash.start_ns + flash.length_ns - (sent.tv_sec * 1000000000LL + sent.tv_nsec);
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
	if (chip_ioctl(&chip, DLPC_IOC_LIGHT, &(struct dlpc_set_light){}))
		errx(EXIT_FAILURE, "%s", chip.result.message);

	while (count < atoi(argv[3]))
		jobs[count++] = job_start(spin, NULL);
	if (!strcmp(argv[5], "load"))
		jobs[count++] = job_repeat(load);
	if (!killing && nice(LOWEST_PRIORITY) < 0)
		err(EXIT_FAILURE, "nice");

	for (int round = 0; round < atoi(argv[4]); round++) {
		const long long before = sim_number(&chip, "light_count");
		long long shone;

		if (killing) {
			const long long late = kill_caller();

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
