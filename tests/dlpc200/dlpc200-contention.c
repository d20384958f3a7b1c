// SPDX-License-Identifier: MIT
/*
 * Several users at once. Promptness is counted in planes sent, not in time.
 * runs: board
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "dlpc200.h"
#include "job.h"

static struct chip chip;
static uint8_t *planes;
static struct dlpc_result *shared;

/* Each owns a setting, and makes a mistake of its own. Returns -EIO for another's answer. */
static int own_answers(void *argument)
{
	static const char *const names[] = {
		"led_red/intensity", "led_green/intensity", "led_blue/intensity",
		"led_ir/intensity",  "sync1/delay_us",	    "sync2/delay_us",
		"sync3/delay_us",    "sync1/width_us",
	};
	const unsigned int id = (uintptr_t)argument;
	char wanted[32];

	for (unsigned int i = 0; i < tap_rounds(tap_debug_kernel() ? 8 : 100, 1000); i++) {
		const unsigned int value = 10 * id + i % 10;

		if (board_write(chip.at.sysfs, names[id], "%u", value) ||
		    board_number(chip.at.sysfs, names[id]) != value)
			return -EIO;
		if (chip_do(&chip, DLPC_ACTION_STEP) || *chip.result.message)
			return -EIO;
		snprintf(wanted, sizeof(wanted), "no action %u", 100 + id);
		if (!chip_do(&chip, 100 + id) || !strstr(chip.result.message, wanted))
			return -EIO;
	}
	return 0;
}

/* A failure and the question for its reason share one hold of the lock. */
static int own_reason(void *unused)
{
	for (unsigned int i = 0; i < 10; i++)
		if (!chip_ioctl(&chip, DLPC_IOC_LOAD_SOLUTION, &(struct dlpc_solution){}) ||
		    chip.result.reason != 7)
			return -EIO;
	return 0;
}

static unsigned int eight(int (*run)(void *))
{
	unsigned int failed = 0;
	pid_t jobs[8];

	for (uintptr_t id = 0; id < 8; id++)
		jobs[id] = job_start(run, (void *)id);
	for (int id = 0; id < 8; id++)
		failed += !!job_wait(jobs[id]);
	return failed;
}

static void ignore(int signal)
{
}

static int load_all(void *unused)
{
	int ret;

	sigaction(SIGINT, &(struct sigaction){ .sa_handler = ignore, .sa_flags = SA_RESTART },
		  NULL);
	ret = chip_load(&chip, 1, 0, DLPC200_SLOTS, planes, 0);
	*shared = chip.result;
	return ret;
}

static long long planes_sent(void)
{
	return sim_number(&chip, "planes");
}

static void test_long_load(void)
{
	const pid_t job = job_start(load_all, NULL);
	long long before, worst = 0;
	struct chip neighbour;

	/* So that nothing but the driver comes between a count and the call after it */
	sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ .sched_priority = 1 });
	for (int i = 0; i < 5; i++) {
		sim_await(&chip, "planes", planes_sent() + 1);
		before = planes_sent();
		if (chip_do(&chip, DLPC_ACTION_PARK))
			worst = DLPC200_SLOTS;
		if (planes_sent() - before > worst)
			worst = planes_sent() - before;
	}
	tap_ok(worst <= 2, "during a load of 960 planes, park gets through within two");

	chip_open(&neighbour, "dlpc200-byte");
	before = planes_sent();
	tap_ok(ALL(!chip_do(&neighbour, DLPC_ACTION_STEP), planes_sent() - before <= 2),
	       "so does another device on the bus");

	before = planes_sent();
	kill(job, SIGINT);
	tap_ok(ALL(job_wait(job) == -EINTR, planes_sent() - before <= 2), "and so does a signal");
	tap_eq(shared->done, planes_sent(), "the call says how many were stored");
	sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){});
}

static int erase(void *unused)
{
	return chip_erase(&chip, 0, 1);
}

static int step(void *unused)
{
	return chip_do(&chip, DLPC_ACTION_STEP);
}

static void test_long_erase(void)
{
	const long long steps = sim_number(&chip, "steps");
	const long long commands = sim_number(&chip, "commands");
	struct chip neighbour;
	pid_t eraser, stepper;
	bool ok;

	chip_open(&neighbour, "dlpc200-byte");
	sim_set(&chip, "erase_us", 5000000);
	eraser = job_start(erase, NULL);
	sim_await(&chip, "commands", commands + 1);
	stepper = job_start(step, NULL);
	usleep(300000);
	kill(stepper, SIGTERM);
	ok = ALL(job_wait(stepper) == 1000 + SIGTERM, sim_number(&chip, "steps") == steps,
		 !chip_do(&neighbour, DLPC_ACTION_STEP), !waitpid(eraser, NULL, WNOHANG));
	tap_ok(ok, "during an erase, those who wait can be interrupted, and the bus is free");
	tap_eq(job_wait(eraser), 0, "and the erase ends well");
}

static bool wakes(int fd, int timeout_ms, char value)
{
	struct pollfd wait = { .fd = fd, .events = POLLPRI };
	char text[4];

	return ALL(poll(&wait, 1, timeout_ms) == 1, pread(fd, text, sizeof(text), 0) == 2,
		   text[0] == value);
}

static void test_poll(void)
{
	char path[128];
	long long bytes;
	int fd;
	bool ok;

	snprintf(path, sizeof(path), "%s/led_blue/over_temperature", chip.at.sysfs);
	fd = open(path, O_RDONLY);
	tap_eq(read(fd, path, sizeof(path)), 2, "a fault is read");
	bytes = sim_number(&chip, "bytes");
	sim_set(&chip, "fault/over_temperature", 4);
	ok = ALL(!wakes(fd, 300, '1'), sim_number(&chip, "bytes") == bytes,
		 !board_number(chip.at.sysfs, "fault_check_ms"));
	tap_ok(ok, "by default nothing checks it");
	board_write(chip.at.sysfs, "fault_check_ms", "20");
	tap_ok(wakes(fd, 60000, '1'), "with the fault monitor, poll() wakes");
	tap_ok(!wakes(fd, 300, '1'), "once");
	board_write(chip.at.sysfs, "led_driver/enable", "1");
	tap_ok(wakes(fd, 60000, '0'), "and again when the fault clears");
	board_write(chip.at.sysfs, "fault_check_ms", "0");

	/* Within the hour there is one check, whose first question is refused. */
	usleep(100000);
	sim_set(&chip, "fault/over_temperature", 4);
	sim_set(&chip, "fault/fail_reason", 3);
	board_write(chip.at.sysfs, "fault_check_ms", "3600000");
	tap_ok(wakes(fd, 60000, '1'), "a refused question does not hide the faults after it");
	board_write(chip.at.sysfs, "fault_check_ms", "0");
}

int main(void)
{
	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		      0);
	planes = calloc(DLPC200_SLOTS, PLANE);
	chip_open(&chip, "dlpc200-packet");
	tap_eq(eight(own_answers), 0, "eight processes each get their own answers");
	tap_eq(eight(own_reason), 0, "and their own fail reasons");
	sim_set(&chip, "packet_us", 500);
	test_long_load();
	sim_set(&chip, "packet_us", 20);
	test_long_erase();
	test_poll();
	return tap_done();
}
