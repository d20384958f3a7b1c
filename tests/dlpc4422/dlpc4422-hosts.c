// SPDX-License-Identifier: MIT
/*
 * The DLPC4422 behind the kernel's own bus drivers: i2c-gpio, and usbhid on dummy_hcd.
 * runs: board
 * kernels: stock
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dlpc4422.h"
#include "job.h"

#define I2C_GPIO "/sys/bus/platform/drivers/i2c-gpio"
#define VENDOR 0xd1
/* usbhid gives up on a report after 5 s. */
#define PAST_USBHID_MS 6000

static struct dlp dlp;

static void run(const char *command)
{
	if (system(command))
		tap_bail("%s failed", command);
}

static void test_basics(const char *way, const char *driver)
{
	uint8_t out[DLPC_RAW_MAX_SIZE], in[DLPC_RAW_MAX_SIZE];
	char link[256], target[PATH_MAX];
	bool ok;

	snprintf(link, sizeof(link), "%s/device/%s/driver", dlp.at.sysfs, dlp.usb ? ".." : "../..");
	tap_str(realpath(link, target) ? strrchr(target, '/') + 1 : "none", driver,
		"%s: that is the bus driver", way);

	ok = ALL(dlp_is(&dlp, "resolution", "1920x1080"),
		 !dlp_set(&dlp, "solid_field/color", "1 258 1023"),
		 dlp_holds(&dlp, "solid_field", "1 258 1023"),
		 !dlp_set(&dlp, "uart1/parity", "odd"), dlp_is(&dlp, "uart1/parity", "odd"));
	tap_ok(ok, "%s: the dialect is found, and settings work", way);

	tap_random_bytes(out, sizeof(out));
	ok = ALL(!dlp_raw(&dlp, VENDOR, out, sizeof(out), in, sizeof(in)),
		 !memcmp(in, out, sizeof(in)));
	tap_ok(ok, "%s: the longest write and read arrive bit for bit", way);

	dlp_knob(&dlp, "mode_ms", 200);
	ok = ALL(!dlp_set(&dlp, "projection_mode", "solid_field"),
		 dlp_holds(&dlp, "projection_mode", "2"));
	dlp_knob(&dlp, "mode_ms", 10);
	tap_ok(ok, "%s: a busy chip is waited for", way);
	tap_eq(dlp_counter(&dlp, "timeouts") + dlp_counter(&dlp, "bus_errors"), 0,
	       "%s: the link had no trouble", way);
}

static void test_bit_banged(void)
{
	long long naks;
	bool ok;

	if (access(I2C_GPIO, F_OK))
		run("modprobe i2c_gpio");
	/* A driver that is built in was unbound after the suite before. */
	if (access(I2C_GPIO "/i2c-gpio", F_OK) && board_write(I2C_GPIO, "bind", "i2c-gpio"))
		tap_bail("i2c-gpio cannot be bound");
	dlp_spare(&dlp);
	dlp_describe(&dlp, "bit-banged");
	test_basics("i2c-gpio", "i2c-gpio");
	naks = dlp_counter(&dlp, "naks");
	tap_ok(naks > 0, "i2c-gpio: a busy chip's NAKs were seen");

	dlp_knob(&dlp, "stretch_us", 500);
	tap_ok(ALL(!dlp_set(&dlp, "contrast", "77"), dlp_holds(&dlp, "contrast", "77")),
	       "i2c-gpio: the chip may stretch the clock");
	dlp_knob(&dlp, "stretch_us", 0);

	/* A NAK amid a write is this adapter's EIO. */
	ok = true;
	for (unsigned int nth = 1; nth <= 4; nth++) {
		dlp_knob(&dlp, "fault/error_at", nth);
		ok &= ALL(!dlp_set(&dlp, "contrast", nth % 2 ? "5" : "6"),
			  dlp_holds(&dlp, "contrast", nth % 2 ? "5" : "6"),
			  !board_number(dlp.at.sim, "fault/error_at"));
	}
	tap_ok(ok, "i2c-gpio: a transfer that breaks part-way is made again");

	dlp_knob(&dlp, "status_bytes", 2);
	dlp_knob(&dlp, "little_endian", 0);
	dlp_knob(&dlp, "needs_stop", 0);
	dlp_knob(&dlp, "needs_restart", 1);
	dlp_describe(&dlp, "bit-banged");
	ok = ALL(dlp_is(&dlp, "link/read_style", "repeated_start"), !dlp_reset(&dlp, 0),
		 dlp_is(&dlp, "contrast", "100"), dlp_is(&dlp, "link/status_raw", "0x701"));
	tap_ok(ok, "i2c-gpio: the guide's dialect works, with a real repeated start");

	dlp_describe(&dlp, NULL);
}

static void test_busy_port(const char *way, unsigned int lag_ms)
{
	const long long retries = dlp_counter(&dlp, "retries");
	bool ok;

	dlp_knob(&dlp, "fault/report_lag_ms", lag_ms);
	dlp_event(&dlp, "clear_log");
	ok = ALL(!dlp_set(&dlp, "contrast", "33"), !strcmp(dlp_log(&dlp, "w"), "w 17 00 21|"),
		 dlp_counter(&dlp, "retries") > retries, !dlp_counter(&dlp, "bus_errors"));
	tap_ok(ok, "%s: a report that times out is sent again, and arrives once", way);
}

/* dummy_hcd pulls its cable as it suspends, so it must not overtake the devices behind it. */
static void test_sleep(const char *way)
{
	bool ok;

	board_write("/sys/power", "pm_async", "0");
	dlp_event(&dlp, "clear_log");
	dlp_kernel_lines("");
	ok = ALL(!suspend_devices(), !dlp_kernel_lines("no standby"),
		 !strncmp(dlp_log(&dlp, "w"), "w 01 07|", 8));
	tap_ok(ok, "%s: the chip goes to standby at suspend", way);
	board_write("/sys/power", "pm_async", "1");
	tap_ok(dlp_state_becomes(&dlp, "projection_mode", "2"), "%s: and back after it", way);
}

static void test_usbhid(const char *way, unsigned int endpoints, unsigned int lag_ms)
{
	bool ok;

	snprintf(dlp.at.sim, sizeof(dlp.at.sim), "%s/%s", BOARD_SIMULATORS, DLP_USB_LABEL);
	dlp_event(&dlp, "power_cycle");
	dlp_knob(&dlp, "gadget", endpoints);
	dlp_open(&dlp, DLP_USB_LABEL);
	tap_eq(board_number(dlp.at.sysfs, "device/../bNumEndpoints"), endpoints,
	       "%s: the interface has those endpoints", way);
	test_basics(way, "usbhid");
	test_busy_port(way, lag_ms);
	test_sleep(way);

	dlp_knob(&dlp, "gadget", 0);
	ok = ALL(dlp_file_becomes(dlp.at.sysfs, "model", "ENOENT"),
		 dlp_raw(&dlp, VENDOR, "x", 1, NULL, 0) == -ENODEV);
	tap_ok(ok, "%s: unplugging removes the device", way);
	close(dlp.fd);
}

int main(void)
{
	test_bit_banged();

	run("modprobe -a usbhid dummy_hcd");
	test_usbhid("interrupt OUT", 2, PAST_USBHID_MS);
	/* A control transfer that the chip does not take up at once runs into the time-out. */
	test_usbhid("SET_REPORT", 1, PAST_USBHID_MS / 2);
	run("rmmod dummy_hcd");
	return tap_done();
}
