// SPDX-License-Identifier: MIT
/*
 * The driver is taken away, put to sleep and starved of memory while it works.
 * runs: board
 * kernels: debug
 * timeout: 900
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "dlpc200.h"
#include "job.h"
#include "starve.h"

static struct chip chip;
static const uint16_t zero_entries[DLPC200_SLOTS];
static uint8_t *data;

static int load(void)
{
	return chip_load(&chip, 1, 0, 1, data, 0);
}

static int order(void)
{
	return chip_order(&chip, 1, zero_entries, DLPC200_SLOTS);
}

static int step(void)
{
	return chip_do(&chip, DLPC_ACTION_STEP);
}

static int attribute(void)
{
	return board_write(chip.at.sysfs, "led_red/intensity", "5");
}

static int registers(void)
{
	static const struct dlpc_register writes[200];

	return chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, writes, 200);
}

static int mailbox(void)
{
	struct dlpc_mailbox box = { .words = (uintptr_t)data, .count = 2000, .mailbox = 2 };

	return chip_ioctl(&chip, DLPC_IOC_WRITE_MAILBOX, &box);
}

static int erase(void)
{
	return chip_erase(&chip, 0, 4 << 20);
}

static int flash(void)
{
	return chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0, data, 40000);
}

static int edid(void)
{
	return chip_write(&chip, DLPC_IOC_WRITE_EDID, 0, data, 128);
}

static int reset(void)
{
	return chip_reset(&chip, 0);
}

static int blank_firmware(void)
{
	static const uint8_t blank[DLPC200_FIRMWARE_SIZE];
	const int ret = chip_write(&chip, DLPC_IOC_WRITE_FIRMWARE, 0, blank, sizeof(blank));

	return ret == -EINVAL ? 0 : ret;
}

static const struct transfer {
	const char *name;
	int (*run)(void);
} transfers[] = {
	{ "planes", load },	    { "order tables", order },
	{ "steps", step },	    { "sysfs writes", attribute },
	{ "registers", registers }, { "mailboxes", mailbox },
	{ "erases", erase },	    { "flash writes", flash },
	{ "EDID writes", edid },    { "resets", reset },
};

static void rebind(void)
{
	close(chip.fd);
	chip_bind(&chip, true);
	chip_open(&chip, chip.label);
}

static void await_traffic(void)
{
	sim_await(&chip, "bytes", sim_number(&chip, "bytes") + 12);
}

/* A command that was cut short would show as a breach, or as a recovery. */
static bool sound(void)
{
	const long long steps = sim_number(&chip, "steps");

	return ALL(!step(), sim_number(&chip, "steps") == steps + 1,
		   !board_number(chip.at.sim, "breaches"),
		   !board_number(chip.at.sysfs, "link/recoveries"));
}

static void test_transfer(const struct transfer *transfer)
{
	pid_t job = job_repeat(transfer->run);
	bool refused;
	int ret;

	await_traffic();
	refused = ALL(syscall(SYS_delete_module, "dlpc200", O_NONBLOCK), errno == EWOULDBLOCK);
	ret = suspend_devices();
	await_traffic();
	kill(job, SIGKILL);
	tap_ok(ALL(refused, !ret, job_wait(job) == 1000 + SIGKILL, sound()),
	       "rmmod, suspend and SIGKILL during %s", transfer->name);

	job = job_repeat(transfer->run);
	await_traffic();
	chip_bind(&chip, false);
	if (step() != -ENODEV)
		tap_bail("an open file still reaches the chip after unbinding");
	ret = job_wait(job);
	refused = ret == -ENODEV || (ret == -ENOENT && transfer->run == attribute);
	refused &= sim_number(&chip, "parked") || transfer->run == reset;
	rebind();
	tap_ok(ALL(refused, !chip_do(&chip, DLPC_ACTION_UNPARK), sound()), "unbinding during %s",
	       transfer->name);
}

static int open_below(const char *pattern)
{
	char path[160];
	glob_t found;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", chip.at.sysfs, pattern);
	if (glob(path, 0, NULL, &found))
		tap_bail("there is no %s", path);
	fd = open(found.gl_pathv[0], O_WRONLY);
	globfree(&found);
	return fd;
}

static void test_survivors(void)
{
	int files[4];

	files[0] = open_below("device/pwm/*/export");
	tap_eq(write(files[0], "0", 1), 1, "a PWM port is exported");
	files[1] = open_below("device/pwm/*/pwm0/enable");
	files[2] = open_below("device/leds/*:red:*/brightness");
	files[3] = open_below("step");
	board_write(chip.at.sysfs, "fault_check_ms", "10");
	await_traffic();

	chip_bind(&chip, false);
	for (int i = 0; i < 4; i++) {
		tap_errno(write(files[i], "1", 1), ENODEV, "open attribute %d outlives the device",
			  i);
		close(files[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(transfers); i++)
		if (transfers[i].run != attribute)
			tap_eq(transfers[i].run(), -ENODEV, "so does the open node: %s",
			       transfers[i].name);
	tap_errno(ioctl(chip.fd, DLPC_IOC_INFO, &(struct dlpc_info){}), ENODEV, "and its info");
	rebind();
}

static int bind_driver(void)
{
	return chip_bind(&chip, true);
}

static int unbind_driver(void)
{
	return chip_bind(&chip, false);
}

static void test_allocations(void)
{
	static const struct transfer allocating[] = {
		{ "a load", load },
		{ "an order", order },
		{ "a mailbox write", mailbox },
		{ "a flash write", flash },
		{ "a firmware update", blank_firmware },
	};

	for (size_t i = 0; i < ARRAY_SIZE(allocating); i++)
		tap_ok(starve_ioctl(allocating[i].run, &chip.result),
		       "the allocations of %s fail in turn", allocating[i].name);
	unbind_driver();
	tap_ok(starve_probe(bind_driver, unbind_driver, 11), "so do those of probe");
	rebind();
	tap_ok(sound(), "and it works afterwards");
}

static void test_cycles(void)
{
	unsigned int failed = 0;

	for (int i = 0; i < 100; i++)
		failed += chip_bind(&chip, false) || chip_bind(&chip, true);
	rebind();
	tap_ok(ALL(!failed, sound()), "100 cycles of binding");
}

/* The check is a work item, which no signal reaches. */
static void test_waiting_check(void)
{
	const long long resets = sim_number(&chip, "resets");
	long long timeouts;
	pid_t job;

	sim_set(&chip, "boot_ms", 80000);
	job = job_repeat(reset);
	sim_await(&chip, "resets", resets + 1);
	kill(job, SIGKILL);
	job_wait(job);
	board_write(chip.at.sysfs, "fault_check_ms", "10");
	usleep(300000);
	timeouts = board_number(chip.at.sysfs, "link/timeouts");
	tap_ok(ALL(!suspend_devices(), board_number(chip.at.sysfs, "link/timeouts") > timeouts),
	       "suspend does not wait for a boot behind the background check");

	board_write(chip.at.sysfs, "fault_check_ms", "0");
	sim_set(&chip, "boot_ms", 200);
	board_write(chip.at.sim, "event", "reset");
}

int main(void)
{
	data = random_block(PLANE);
	chip_open(&chip, "dlpc200-packet");
	for (size_t i = 0; i < ARRAY_SIZE(transfers); i++)
		test_transfer(&transfers[i]);
	test_survivors();
	test_allocations();
	test_cycles();
	test_waiting_check();
	return tap_done();
}
