// SPDX-License-Identifier: MIT
/* steps DEVICE COUNT: print the seconds that each of so many steps takes from C. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <dlpc.h>

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char *argv[])
{
	struct dlpc_device *device;

	if (argc != 3)
		errx(EXIT_FAILURE, "give a device and a number of steps");
	if (dlpc_open(argv[1], &device))
		errx(EXIT_FAILURE, "%s", dlpc_error());
	for (long left = strtol(argv[2], NULL, 10); left > 0; left--) {
		const double start = now();

		if (dlpc_step(device))
			errx(EXIT_FAILURE, "%s", dlpc_error());
		printf("%.9f\n", now() - start);
	}
	dlpc_close(device);
	return EXIT_SUCCESS;
}
