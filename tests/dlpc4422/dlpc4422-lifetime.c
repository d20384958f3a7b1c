// SPDX-License-Identifier: MIT
/*
 * The DLPC4422's driver is taken away, put to sleep and starved of memory while it works.
 * runs: board
 * kernels: debug
 * timeout: 900
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "dlpc4422.h"
#include "job.h"
#include "starve.h"

static struct dlp dlp;
static char hwmon[256], pwm[256], led[256], debugfs[256];

static int setting(void)
{
	return dlp_set(&dlp, "uart1/parity", "odd");
}

static int raw(void)
{
	static uint8_t bytes[DLPC_RAW_MAX_SIZE];

	return dlp_raw(&dlp, 0xd1, bytes, sizeof(bytes), bytes, sizeof(bytes));
}

static int reset(void)
{
	return dlp_reset(&dlp, 0);
}

static int fan(void)
{
	return board_write(hwmon, "pwm1", "200");
}

static int dump(void)
{
	char text[64];
	int ret;

	ret = board_write(debugfs, "memory_length", "256");
	if (ret)
		return ret;
	ret = board_read(debugfs, "memory", text, sizeof(text));
	return ret < 0 ? ret : 0;
}

static const struct transfer {
	const char *name;
	int (*run)(void);
} transfers[] = {
	{ "sysfs writes", setting }, { "raw commands", raw },  { "resets", reset },
	{ "fan writes", fan },	     { "memory dumps", dump },
};

static void find(const char *label)
{
	dlp_open(&dlp, label);
	dlp_class(&dlp, "hwmon/hwmon*", hwmon);
	dlp_class(&dlp, "pwm/pwmchip*", pwm);
	dlp_class(&dlp, "leds/*:red:*", led);
	dlp_debugfs(&dlp, debugfs);
}

static void bind_again(void)
{
	close(dlp.fd);
	dlp_bind(&dlp, true);
	find(dlp.label);
}

static void await_traffic(void)
{
	const long long before = dlp_sim_number(&dlp, "exchanges");

	for (int i = 0; dlp_sim_number(&dlp, "exchanges") < before + 3; i++) {
		if (i == 3000)
			tap_bail("the chip hears nothing");
		usleep(10000);
	}
}

static pid_t start(const struct transfer *transfer)
{
	const pid_t job = job_repeat(transfer->run);

	await_traffic();
	return job;
}

static bool sound(void)
{
	static unsigned int contrast;
	char text[16];

	snprintf(text, sizeof(text), "%u", ++contrast);
	return ALL(!dlp_set(&dlp, "contrast", text), dlp_holds(&dlp, "contrast", text),
		   !board_number(dlp.at.sim, "breaches"), !dlp_counter(&dlp, "recoveries"));
}

/* A file that has gone gives ENOENT, and in debugfs EIO if it was open. */
static bool ends_for_want_of_a_device(pid_t job, const struct transfer *transfer)
{
	const int ret = job_wait(job);

	return ret == -ENODEV || ret == -ENOENT || (ret == -EIO && transfer->run == dump);
}

static void test_transfer(const struct transfer *transfer)
{
	pid_t job = start(transfer);
	bool ok = true;

	/* The cable of the chip on USB is a thread, which would sleep with the system. */
	if (!dlp.usb) {
		ok = !suspend_devices();
		await_traffic();
	}
	kill(job, SIGKILL);
	tap_ok(ALL(job_wait(job) == 1000 + SIGKILL, ok, sound()), "%s: %sSIGKILL during %s",
	       dlp.label, dlp.usb ? "" : "suspend and ", transfer->name);

	job = start(transfer);
	dlp_bind(&dlp, false);
	ok = ends_for_want_of_a_device(job, transfer);
	bind_again();
	tap_ok(ALL(ok, sound()), "%s: unbinding during %s", dlp.label, transfer->name);
}

static void test_rmmod(const char *transport)
{
	const pid_t job = start(&transfers[1]);
	char command[64];

	tap_errno(syscall(SYS_delete_module, transport, O_NONBLOCK), 0,
		  "%s can be unloaded in mid-command", transport);
	tap_eq(job_wait(job), -ENODEV, "which ends the command");
	tap_errno(syscall(SYS_delete_module, "dlpc4422", O_NONBLOCK), EWOULDBLOCK,
		  "the rest of the driver stays");

	close(dlp.fd);
	snprintf(command, sizeof(command), "modprobe %s", transport);
	if (system(command))
		tap_bail("%s failed", command);
	find(dlp.label);
	tap_ok(sound(), "it works when loaded again");
}

/* The boot would outlast the suite. */
static void test_long_wait(void)
{
	const long long resets = dlp_sim_number(&dlp, "resets");
	pid_t job;
	int ret;

	dlp_knob(&dlp, "boot_ms", 3600000);
	job = job_repeat(reset);
	while (dlp_sim_number(&dlp, "resets") == resets)
		usleep(10000);
	dlp_bind(&dlp, false);
	ret = job_wait(job);
	dlp_knob(&dlp, "boot_ms", 50);
	dlp_event(&dlp, "power_cycle");
	bind_again();
	tap_eq(ret, -ENODEV, "unbinding does not wait for a boot");
}

static int open_in(const char *folder, const char *name)
{
	char path[320];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	return open(path, O_WRONLY);
}

static void test_survivors(void)
{
	const bool ready =
		ALL(!board_write(pwm, "export", "0"), !board_write(pwm, "pwm0/enable", "1"),
		    !dlp_set(&dlp, "color_wheel1/speed_hz", "60"),
		    !dlp_set(&dlp, "reset_check_ms", "10"), !dlp_set(&dlp, "fault_check_ms", "10"),
		    !board_write(led, "brightness", "77"),
		    dlp_state_becomes(&dlp, "levels", "77 300 300 0 0 0"));
	const int files[] = { open_in(pwm, "pwm0/enable"), open_in(led, "brightness"),
			      open_in(hwmon, "pwm1"), open_in(dlp.at.sysfs, "contrast"),
			      open_in(debugfs, "debug_mask") };

	dlp_event(&dlp, "clear_log");
	await_traffic();
	tap_ok(ALL(ready, !dlp_bind(&dlp, false), !strcmp(dlp_log(&dlp, "w"), "w 01 07|")),
	       "unbinding with everything in use sends standby, and leaves LEDs and PWM alone");

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		tap_errno(write(files[i], "1", 1), i == ARRAY_SIZE(files) - 1 ? EIO : ENODEV,
			  "open attribute %zu outlives the device", i);
		close(files[i]);
	}
	tap_ok(ALL(raw() == -ENODEV, reset() == -ENODEV), "so does the open node");
	bind_again();
}

static int bind_driver(void)
{
	return dlp_bind(&dlp, true);
}

static int unbind_driver(void)
{
	return dlp_bind(&dlp, false);
}

static void test_binding(unsigned int stride, unsigned int cycles)
{
	unsigned int failed = 0;

	unbind_driver();
	tap_ok(starve_probe(bind_driver, unbind_driver, stride),
	       "%s: the allocations of probe fail in turn", dlp.label);
	for (unsigned int i = 0; i < cycles; i++)
		failed += dlp_bind(&dlp, true) || dlp_bind(&dlp, false);
	bind_again();
	tap_ok(ALL(!failed, sound()), "%s: it works after that and %u cycles of binding", dlp.label,
	       cycles);
}

int main(void)
{
	find("dlpc4422-guide");
	for (size_t i = 0; i < ARRAY_SIZE(transfers); i++)
		test_transfer(&transfers[i]);
	test_long_wait();
	test_survivors();
	tap_ok(starve_ioctl(raw, &dlp.result), "the allocations of a raw command fail in turn");
	test_binding(120, 100);
	test_rmmod("dlpc4422_i2c");
	close(dlp.fd);

	dlp_plug(&dlp);
	find(DLP_USB_LABEL);
	test_transfer(&transfers[0]);
	test_transfer(&transfers[1]);
	/* The later allocations are the same as on I2C. */
	test_binding(1000, tap_rounds(3, 100));
	test_rmmod("dlpc4422_hid");
	dlp_unplug(&dlp);
	return tap_done();
}
