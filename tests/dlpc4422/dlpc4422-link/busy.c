// SPDX-License-Identifier: MIT
/* Waiting for a chip that is busy, slow or booting. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "job.h"
#include "link.h"

/* Returns the NAKs that it took, or -1. */
static long long change_mode_slowly(struct dlp *dlp)
{
	const long long naks = dlp_counter(dlp, "naks");
	bool ok;

	dlp_set(dlp, "projection_mode", "normal");
	dlp_knob(dlp, "mode_ms", 300);
	ok = ALL(!dlp_set(dlp, "projection_mode", "blank"), dlp_holds(dlp, "projection_mode", "5"));
	dlp_knob(dlp, "mode_ms", 10);
	return ok ? dlp_counter(dlp, "naks") - naks : -1;
}

static long long ready_interrupts(void)
{
	const char *line = strstr(dlp_text("/proc", "interrupts"), guide.name);
	long long count = 0;
	char *end;

	if (!line)
		return -1;
	while (*line != ':')
		line--;
	for (line++;; line = end) {
		count += strtoll(line, &end, 10);
		if (end == line)
			return count;
	}
}

void test_handshakes(void)
{
	const long long interrupts = ready_interrupts();
	bool ok;

	tap_str(dlp_get(&guide, "link/handshake"), "ready_interrupt", "a ready line interrupts");
	tap_eq(change_mode_slowly(&guide), 0, "a chip is not addressed until it is ready");
	tap_ok(ready_interrupts() > interrupts, "the interrupts arrive");
	tap_str(dlp_get(&quirks, "link/handshake"), "ready_polled", "or it is polled");
	tap_eq(change_mode_slowly(&quirks), 0, "to the same effect");
	tap_str(dlp_get(&engine, "link/handshake"), "nak", "without one, a NAK means busy");
	tap_ok(change_mode_slowly(&engine) > 0, "as EREMOTEIO");

	dlp_knob(&guide, "fault/ready_stuck", 1);
	dlp_knob(&quirks, "fault/ready_stuck", 1);
	tap_ok(change_mode_slowly(&guide) > 0, "as ENXIO, with the ready line stuck high");
	tap_ok(change_mode_slowly(&quirks) > 0, "and as EIO");
	dlp_knob(&guide, "fault/ready_stuck", 0);
	dlp_knob(&quirks, "fault/ready_stuck", 0);

	dlp_knob(&guide, "fault/no_interrupt", 1);
	tap_eq(change_mode_slowly(&guide), 0, "a missed interrupt only delays a command");
	dlp_knob(&guide, "fault/no_interrupt", 0);

	dlp_knob(&engine, "fault/mode_lag_ms", 300);
	ok = ALL(!dlp_set(&engine, "projection_mode", "splash"),
		 dlp_is(&engine, "projection_mode", "splash"));
	tap_ok(ok, "a chip may report its old mode while it changes");
	dlp_knob(&engine, "fault/mode_lag_ms", 0);
}

static int ask_contrast(void *dlp)
{
	return dlp_is(dlp, "contrast", "100") ? 0 : -EIO;
}

/* Nothing answers there, but the transfer has to get the bus. */
static bool neighbor_gets_the_bus(const struct dlp *dlp)
{
	struct i2c_msg message = { .addr = 0x50 };
	struct i2c_rdwr_ioctl_data transfer = { &message, 1 };
	char path[32];
	bool ok;
	int fd;

	snprintf(path, sizeof(path), "/dev/i2c-%ld", strtol(dlp->name, NULL, 10));
	fd = open(path, O_RDWR);
	ok = ALL(ioctl(fd, I2C_RDWR, &transfer) < 0, errno == ENXIO);
	close(fd);
	return ok;
}

static void bind_while_booting(struct dlp *dlp)
{
	dlp_knob(dlp, "boot_ms", 14000);
	dlp_event(dlp, "power_cycle");
	dlp_knob(dlp, "boot_ms", 50);
	dlp_rebind(dlp);
}

static void test_ignored_change(const char *name, const char *value, const char *message)
{
	dlp_knob(&guide, "fault/ignore_writes", 1);
	tap_eq(dlp_set(&guide, name, value), -EIO, "an ignored write to %s is an error", name);
	tap_has(dlp_get(&guide, "last_error"), message, "that says so");
}

/* The waits overlap, to save time. */
void test_long_waits(void)
{
	char pwm[256];
	pid_t job;
	bool ok;

	if (system("modprobe i2c_dev"))
		tap_bail("there is no i2c-dev");
	bind_while_booting(&quirks);
	bind_while_booting(&engine);
	dlp_class(&quirks, "pwm/pwmchip*", pwm);
	ok = ALL(!board_write(pwm, "export", "0"), dlp_is(&quirks, "link/state", "unknown"));
	tap_ok(ok, "a boot does not hold up the PWM core");
	job = job_start(ask_contrast, &engine);

	ok = ALL(!dlp_set(&guide, "contrast", "9"), neighbor_gets_the_bus(&engine),
		 dlp_is(&engine, "link/state", "unknown"));
	tap_ok(ok, "a boot of 14 s holds up neither probe, the bus, nor another chip");
	test_ignored_change("projection_mode", "curtain", "ignored the write");
	if (tap_rounds(0, 1))
		test_ignored_change("programming_mode", "1", "did not enter programming mode");

	tap_eq(job_wait(job), 0, "the first request waits for it");
	tap_ok(dlp_state_becomes(&quirks, "wheel_index", "247"), "the calibration follows unasked");
	tap_eq(dlp_counter(&engine, "timeouts") + dlp_counter(&quirks, "timeouts"), 0,
	       "a boot is no time-out");
}
