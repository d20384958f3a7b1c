// SPDX-License-Identifier: MIT
/*
 * The light, by each means of switching it, and every way for its owner to die.
 * runs: board
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "light.h"

#define POLL_US 2000
#define PATIENCE (60000 * MS)

struct chip chip;
uint64_t lit_ns;
static char driver[PATH_MAX];

uint64_t now_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000 * MS + time.tv_nsec;
}

bool logs(const char *words)
{
	const uint64_t start = now_ns();

	while (!board_logged(words) && now_ns() - start < PATIENCE)
		usleep(10 * POLL_US);
	return board_logged(words);
}

int set(const char *name, int value)
{
	return board_write(chip.at.sysfs, name, "%d", value);
}

int set_light(uint32_t on)
{
	return chip_ioctl(&chip, DLPC_IOC_LIGHT, &(struct dlpc_set_light){ .on = on });
}

int expose(uint64_t time_ns)
{
	struct dlpc_expose request = { .time_ns = time_ns };
	const int ret = chip_ioctl(&chip, DLPC_IOC_EXPOSE, &request);

	lit_ns = request.lit_ns;
	return ret;
}

int lease(uint64_t timeout_ns, uint32_t flags)
{
	struct dlpc_lease request = { .timeout_ns = timeout_ns, .flags = flags };

	return chip_ioctl(&chip, DLPC_IOC_LEASE, &request);
}

bool shines(void)
{
	return sim_number(&chip, "light");
}

long long reported(void)
{
	return board_number(chip.at.sysfs, "light");
}

bool becomes(bool lit)
{
	const uint64_t start = now_ns();

	while (shines() != lit && now_ns() - start < PATIENCE)
		usleep(POLL_US);
	return shines() == lit;
}

static int expose_for(void *time_ns)
{
	return expose(*(uint64_t *)time_ns);
}

pid_t start_exposure(uint64_t time_ns)
{
	const long long count = sim_number(&chip, "light_count");
	const pid_t job = job_start(expose_for, &time_ns);

	sim_await(&chip, "light_count", count + 1);
	return job;
}

void await_sleep(pid_t job)
{
	char folder[32], text[256] = "";

	snprintf(folder, sizeof(folder), "/proc/%d", job);
	while (!strstr(text, ") S ") && !strstr(text, ") Z ")) {
		usleep(POLL_US);
		if (board_read(folder, "stat", text, sizeof(text)) < 0)
			tap_bail("process %d is gone", job);
	}
}

void use(const char *label)
{
	char path[128];

	if (chip.label)
		close(chip.fd);
	chip_open(&chip, label);
	snprintf(path, sizeof(path), "%s/device/driver", chip.at.sysfs);
	if (!realpath(path, driver))
		tap_bail("%s: %m", path);

	/* Tests compare the wire with what they sent. core-dark has those of the check. */
	set("reset_check_ms", 0);
	if (strstr(label, "dlpc200") && (set("parked", 0) || set("led_red/enable", 1)))
		tap_bail("%s cannot be lit", label);
	if (set_light(0))
		tap_bail("%s cannot go dark: %s", label, chip.result.message);
}

void unbind(void)
{
	if (board_write(driver, "unbind", "%s", chip.spi))
		tap_bail("cannot take the driver from %s", chip.label);
}

void rebind(void)
{
	if (board_write(driver, "bind", "%s", chip.spi))
		tap_bail("cannot bind %s", chip.label);
	use(chip.label);
}

int main(void)
{
	/* By commands, and by a line on an expander */
	static const char *const labels[] = { "dlpc200-packet", "dlpc200-quirks" };

	for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
		tap_diag("%s", labels[i]);
		use(labels[i]);
		test_switch();
		test_exposures();
		test_leases();
	}
	use("dlpc200-packet");
	test_arguments();
	test_dlpc200_commands();
	use("dlpc200-quirks");
	test_dlpc200_line();
	return tap_done();
}
