// SPDX-License-Identifier: MIT
/*
 * Every opcode of the DLPC4422 on the wire: the same tests on each transport, in each dialect.
 * runs: board
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"

/* The 74th is 0x15, without which the simulator answers no read on I2C. */
#define OPCODES 73

struct dlp dlp;
const char *way;

static bool little;
static bool seen[256];

static void spell_out(const char *wire, char *bytes)
{
	while (*wire) {
		const size_t digits = strspn(wire, "0123456789abcdef");

		if (!digits)
			*bytes++ = *wire++;
		for (size_t i = 0; i < digits; i += 2)
			bytes += sprintf(bytes, "%s%.2s", i ? " " : "",
					 wire + (little ? digits - 2 - i : i));
		wire += digits;
	}
	*bytes = '\0';
}

bool wire_was(const char *kinds, const char *wire, bool whole)
{
	const char *log = dlp_log(&dlp, kinds);
	char wanted[2048];

	spell_out(wire, wanted);
	/* The driver's background check may read before and after. */
	if (whole ? strcmp(log, wanted) : !strstr(log, wanted)) {
		tap_diag("the wire had %s", log);
		tap_diag("wanted       %s", wanted);
		return false;
	}
	for (const char *line = wanted; *line; line = strchr(line, '|') + 1)
		seen[strtoul(line + 1, NULL, 16) & 0xff] = true;
	return true;
}

static bool reads_as(const char *folder, const char *name, const char *shown)
{
	const char *text = dlp_text(folder, name);

	if (strcmp(text, shown))
		tap_diag("%s reads as '%s', not '%s'", name, text, shown);
	return !strcmp(text, shown);
}

void expect_write(const char *folder, const char *name, const char *value, const char *shown,
		  const char *wire)
{
	int ret;

	dlp_event(&dlp, "clear_log");
	ret = board_write(folder, name, "%s", value);
	if (ret)
		tap_diag("%s: %s", strerror(-ret), dlp_get(&dlp, "last_error"));
	tap_ok(ALL(!ret, wire_was("w", wire, true), (!shown || reads_as(folder, name, shown))),
	       "%s: %s takes %s", way, name, value);
}

void expect_read(const char *folder, const char *name, const char *shown, const char *wire)
{
	dlp_event(&dlp, "clear_log");
	tap_ok(ALL(reads_as(folder, name, shown), wire_was("rw", wire, false)), "%s: %s gives %s",
	       way, name, shown);
}

void expect_refusal(const char *folder, const char *name, const char *value, int error)
{
	int ret;

	dlp_event(&dlp, "clear_log");
	ret = board_write(folder, name, "%s", value);
	if (ret != -error)
		tap_diag("got %s", strerror(-ret));
	tap_ok(ALL(ret == -error, wire_was("w", "", true)), "%s: %s refuses %s unsent", way, name,
	       value);
}

static void test_restarts(void)
{
	const char *sysfs = dlp.at.sysfs;

	expect_write(sysfs, "programming_mode", "1", "1", "w 30 01|");
	expect_read(sysfs, "programming_mode", "1", "r 00 01|");
	expect_write(sysfs, "programming_mode", "1", "1", "");
	expect_refusal(sysfs, "input/offset", "1 2 3", EBUSY);
	expect_refusal(sysfs, "reset", "1", EBUSY);
	expect_write(sysfs, "programming_mode", "0", "0", "w 30 01|");
	expect_write(sysfs, "programming_mode", "0", "0", "");
	expect_write(sysfs, "reset", "1", NULL, "w 90 02|");
	expect_read(sysfs, "reset_count", "3", "r 91 03|");
}

static void test_dialect(bool status)
{
	bool ok;

	dlp_event(&dlp, "clear_log");
	dlp_rebind(&dlp);
	ok = ALL(dlp_file_becomes(dlp.at.sysfs, "resolution", "1920x1080"),
		 dlp_file_becomes(dlp.at.sysfs, "reset_count", "0"),
		 wire_was("w", status ? "w 01 07|" : "", true));
	tap_ok(ok, "%s: binding finds the size; only a supplied chip is left in standby", way);
	seen[0x81] = strstr(dlp_log(&dlp, "r"), little ? "r 81 80 07 38 04|" : "r 81 07 80 04 38|");

	tap_str(dlp_get(&dlp, "link/transport"), dlp.usb ? "usb" : "i2c", "%s: transport", way);
	tap_str(dlp_get(&dlp, "link/byte_order"), little ? "little_endian" : "big_endian",
		"%s: byte order", way);
	tap_str(dlp_get(&dlp, "link/status_bytes"), status ? "2" : "0", "%s: status bytes", way);
	tap_str(dlp_get(&dlp, "link/status_raw"), status ? "0x701" : "ENODATA", "%s: status", way);
	tap_str(dlp_get(&dlp, "link/read_style"),
		dlp.usb ? "ENODATA" : (status ? "repeated_start" : "stop"), "%s: read style", way);
}

static void test_all(const char *name, const char *label, bool low_first)
{
	unsigned int count = 0;

	way = name;
	little = low_first;
	memset(seen, 0, sizeof(seen));
	dlp_open(&dlp, label);

	test_dialect(!dlp.usb && !little);
	test_restarts();
	test_refusals();
	test_settings();
	test_readings();
	test_hwmon();
	test_pwm();
	test_leds();
	test_debugfs();
	test_raw();
	test_every_file();

	seen[0xd1] = false;
	for (unsigned int i = 0; i < ARRAY_SIZE(seen); i++)
		count += seen[i];
	tap_eq(count, OPCODES, "%s: the bytes of every opcode were checked", way);
	tap_eq(dlp_counter(&dlp, "timeouts") + dlp_counter(&dlp, "bus_errors"), 0,
	       "%s: the link had no trouble", way);
	close(dlp.fd);
}

static void test_on_usb(const char *name, bool low_first)
{
	snprintf(dlp.at.sim, sizeof(dlp.at.sim), "%s/%s", BOARD_SIMULATORS, DLP_USB_LABEL);
	dlp_knob(&dlp, "little_endian", low_first);
	dlp_event(&dlp, "power_cycle");
	dlp_plug(&dlp);
	/* The driver keeps a chip dark that has left the bus while it was in use. */
	dlp_open(&dlp, DLP_USB_LABEL);
	dlp_set(&dlp, "light", "1");
	close(dlp.fd);
	test_all(name, DLP_USB_LABEL, low_first);
	dlp_unplug(&dlp);
}

int main(void)
{
	test_all("I2C, guide", "dlpc4422-guide", false);
	if (!tap_debug_kernel() || tap_rounds(0, 1)) {
		test_all("I2C, engine", "dlpc4422-engine", true);
		test_on_usb("USB, guide", false);
		test_on_usb("USB, engine", true);
	}
	test_simulator();
	return tap_done();
}
