// SPDX-License-Identifier: MIT
/*
 * Takes one measurement on the board, and prints it as a line of JSON.
 *
 *	measure plane|firmware|step LABEL [SPIDEV GPIOCHIP LINE byte|packet]
 *	measure erase|boot LABEL
 *	measure run COMMAND...
 */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <linux/dlpc.h>

#include "measure.h"

#define STEPS 1000
#define FIRMWARE_START 0x300000
#define ERASE_SIZE 0x100000
#define SAMPLE_MS 100

static struct board_device device;

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

/* Times the sending of random bytes, which must then be in a file of the simulator. */
static void time_transfer(void (*send)(const uint8_t *), size_t size, const char *file, off_t at)
{
	uint8_t *sent = malloc(size), *stored = malloc(size);
	char path[256];
	double start;
	FILE *stream;

	if (!sent || !stored)
		err(EXIT_FAILURE, "malloc");
	/* Other bytes each time, so that an earlier run cannot pass for this one. */
	tap_random_bytes(sent, size);
	start = now();
	memcpy(sent, &start, sizeof(start));
	send(sent);
	printf("{\"seconds\": %.9f}\n", now() - start);

	snprintf(path, sizeof(path), "%s/%s", device.sim, file);
	stream = fopen(path, "r");
	if (!stream || fseeko(stream, at, SEEK_SET) || fread(stored, size, 1, stream) != 1 ||
	    memcmp(sent, stored, size))
		errx(EXIT_FAILURE, "%s does not hold what was sent", path);
}

static int compare(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static void time_steps(void (*step)(void))
{
	long before = atol(board_state(&device, "steps"));
	double times[STEPS];

	for (int i = 0; i < STEPS; i++) {
		double start = now();

		step();
		times[i] = now() - start;
	}
	if (atol(board_state(&device, "steps")) != before + STEPS)
		errx(EXIT_FAILURE, "the chip did not count %d steps", STEPS);
	qsort(times, STEPS, sizeof(*times), compare);
	printf("{\"median\": %.9f, \"p99\": %.9f}\n", times[STEPS / 2], times[STEPS * 99 / 100]);
}

/* Returns the number after a name in a file of /proc. */
static double proc_number(const char *file, const char *name)
{
	char text[4096], *found;

	board_read("/proc", file, text, sizeof(text));
	found = strstr(text, name);
	if (!found)
		errx(EXIT_FAILURE, "/proc/%s has no '%s'", file, name);
	return atof(found + strlen(name));
}

/* All that is not idle counts, so that interrupts and kernel threads do. */
static void time_wait(bool erase)
{
	double idle = proc_number("uptime", " "), start = now();

	if (erase)
		driver_erase(ERASE_SIZE);
	else
		driver_reset();
	printf("{\"seconds\": %.9f, \"idle\": %.2f}\n", now() - start,
	       proc_number("uptime", " ") - idle);
}

static double kernel_kib(void)
{
	return proc_number("meminfo", "SUnreclaim:") + proc_number("meminfo", "VmallocUsed:");
}

static void time_command(char *const command[])
{
	double before = kernel_kib(), most = before, start = now();
	struct pollfd child = { .events = POLLIN };
	struct rusage usage;
	pid_t pid = fork();
	int status;

	if (!pid) {
		execvp(command[0], command);
		err(EXIT_FAILURE, "%s", command[0]);
	}
	child.fd = syscall(SYS_pidfd_open, pid, 0);
	if (child.fd < 0)
		err(EXIT_FAILURE, "%s", command[0]);
	while (!poll(&child, 1, SAMPLE_MS)) {
		double kib = kernel_kib();

		most = MAX(most, kib);
	}
	if (wait4(pid, &status, 0, &usage) != pid || status)
		errx(EXIT_FAILURE, "%s failed", command[0]);
	printf("{\"seconds\": %.9f, \"program_kib\": %ld, \"kernel_kib\": %.0f}\n", now() - start,
	       usage.ru_maxrss, most - before);
}

int main(int argc, char *argv[])
{
	const struct way *way;

	if (argc > 2 && !strcmp(argv[1], "run")) {
		time_command(argv + 2);
		return EXIT_SUCCESS;
	}

	if (argc == 3) {
		board_find(&device, argv[2]);
		way = driver_open(&device);
	} else if (argc == 7) {
		snprintf(device.sim, sizeof(device.sim), BOARD_SIMULATORS "/%s", argv[2]);
		way = spidev_open(argv[3], argv[4], atoi(argv[5]), !strcmp(argv[6], "packet"));
	} else {
		errx(EXIT_FAILURE, "wrong number of arguments");
	}

	if (!strcmp(argv[1], "plane"))
		time_transfer(way->plane, DLPC200_PLANE_SIZE, "slots", 0);
	else if (!strcmp(argv[1], "firmware"))
		time_transfer(way->firmware, DLPC200_FIRMWARE_SIZE, "serial_flash", FIRMWARE_START);
	else if (!strcmp(argv[1], "step"))
		time_steps(way->step);
	else if (!strcmp(argv[1], "erase") || !strcmp(argv[1], "boot"))
		time_wait(!strcmp(argv[1], "erase"));
	else
		errx(EXIT_FAILURE, "%s is no measurement", argv[1]);
	return EXIT_SUCCESS;
}
