// SPDX-License-Identifier: MIT
/* hwmon, PWM, LEDs, debugfs and the raw ioctl. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "commands.h"

void test_hwmon(void)
{
	char hwmon[256];
	bool ok;

	dlp_class(&dlp, "hwmon/hwmon*", hwmon);
	dlp_event(&dlp, "temperature 0xfb");
	expect_read(hwmon, "temp1_input", "-5000", "r 9c fb|");
	expect_read(hwmon, "temp1_label", "DMD", "");
	expect_read(hwmon, "pwm2", "ENOENT", "");

	/* Only a device tree declares fans. */
	if (dlp.usb) {
		expect_read(hwmon, "pwm1", "ENOENT", "");
		dlp_event(&dlp, "clear_log");
		ok = ALL(!dlp_raw(&dlp, 0xa0, "\2\0\x32", 4, NULL, 0),
			 wire_was("w", "w a0 02 00 32 00|", true));
		tap_ok(ok, "%s: a fan is set by a raw command", way);
		return;
	}

	expect_read(hwmon, "pwm1", "ENODATA", "");
	expect_read(hwmon, "pwm1_freq", "100000", "");
	expect_read(hwmon, "pwm3_freq", "24", "");
	expect_write(hwmon, "pwm1", "255", "255", "w a0 01 00 64 00|");
	expect_write(hwmon, "pwm1", "1", "76", "w a0 01 00 1e 00|");
	expect_write(hwmon, "pwm1", "128", "140", "w a0 01 00 37 00|");
	expect_write(hwmon, "pwm1", "140", "140", "w a0 01 00 37 00|");
	expect_write(hwmon, "pwm3", "0", "0", "w a0 03 01 00 00|");
	expect_refusal(hwmon, "pwm1", "256", EINVAL);
	expect_refusal(hwmon, "pwm1", "-1", EINVAL);
}

static void test_capture(const char *pwm)
{
	board_write(pwm, "export", "9");
	expect_read(pwm, "pwm9/capture", "ENODATA", "");
	expect_write(pwm, "pwm9/period", "2000", "2000", "w b1 01 0007a120 00|");
	expect_write(pwm, "pwm9/enable", "1", "1", "w b1 01 0007a120 01|");
	dlp_event(&dlp, "pwm_in.1 500000 1 258 742 26");
	expect_read(pwm, "pwm9/capture", "2000000 516000",
		    "r b1 000f4240 00 0000 0000 00 0007a120 01 0102 02e6 1a|");
	expect_refusal(pwm, "pwm9/period", "53", EINVAL);
	expect_write(pwm, "pwm9/period", "5000000", NULL, "w b1 01 0000011d 01|");
	board_write(pwm, "unexport", "9");
}

void test_pwm(void)
{
	char pwm[256];

	dlp_class(&dlp, "pwm/pwmchip*", pwm);
	expect_read(pwm, "npwm", "10", "");

	dlp_event(&dlp, "pwm_out.7 2000 25 1 1");
	expect_write(pwm, "export", "7", NULL, "");
	expect_read(pwm, "pwm7/period", "500000", "");
	expect_read(pwm, "pwm7/duty_cycle", "125000", "");
	expect_read(pwm, "pwm7/enable", "1", "");
	expect_read(pwm, "pwm7/capture", "EOPNOTSUPP", "");

	expect_write(pwm, "pwm7/period", "1000000", NULL, "w b0 07 000003e8 0c 01 01|");
	expect_write(pwm, "pwm7/duty_cycle", "1000000", NULL, "w b0 07 000003e8 63 01 01|");
	expect_write(pwm, "pwm7/duty_cycle", "0", NULL, "w b0 07 000003e8 01 01 00|");
	expect_refusal(pwm, "pwm7/period", "107", EINVAL);
	expect_refusal(pwm, "pwm7/polarity", "inversed", EINVAL);
	expect_write(pwm, "pwm7/period", "108", NULL, "w b0 07 008d48fc 01 01 00|");
	expect_write(pwm, "pwm7/period", "10000000000", NULL, "w b0 07 00000012 01 01 00|");
	expect_write(pwm, "pwm7/enable", "0", NULL, "w b0 07 00000012 01 00 00|");
	board_write(pwm, "unexport", "7");

	test_capture(pwm);
}

void test_leds(void)
{
	char led[256];
	bool ok;

	dlp_event(&dlp, "levels 1 2 3 4 5 6");
	dlp_class(&dlp, "leds/*:blue:projector", led);
	expect_read(led, "max_brightness", "1023", "");
	ok = ALL(!board_write(led, "brightness", "1023"),
		 dlp_state_becomes(&dlp, "levels", "1 2 1023 4 5 6"));
	tap_ok(ok, "%s: an LED sets its level and keeps the others", way);
}

void test_debugfs(void)
{
	char folder[256];

	dlp_debugfs(&dlp, folder);

	expect_write(folder, "test_point", "7", NULL, "");
	expect_write(folder, "hardware_test_signal", "12", "12", "w 0c 07 0c|w 0b 07|");
	expect_write(folder, "test_second_asic", "1", NULL, "");
	expect_read(folder, "hardware_test_signal", "0", "w 0b 87|r 0c 87 00|");
	expect_write(folder, "software_test_signal", "7", "7", "w 0d 87 07|w 0b 87|");
	expect_refusal(folder, "software_test_signal", "8", ERANGE);
	expect_write(folder, "test_point", "8", NULL, "");
	expect_refusal(folder, "software_test_signal", "1", ERANGE);

	expect_write(folder, "debug_mask", "0x00080001", "0x00080001", "w 0e 00080001|");
	expect_read(folder, "debug_string_allocated", "128", "r 0e 00080001 80 00|");
	expect_read(folder, "debug_string_used", "0", "r 0e 00080001 80 00|");
	expect_refusal(folder, "debug_string_used", "0", EACCES);
	expect_write(folder, "usb_debug_buffer", "258", NULL, "w 0f 01 0102|");
	expect_write(folder, "usb_debug_buffer", "0", NULL, "w 0f 00 0000|");

	expect_read(folder, "memory", "", "");
	expect_write(folder, "memory_address", "0x01020400", NULL, "");
	expect_write(folder, "memory_to_terminal", "3", NULL, "w e0 01020400 0003|");
	expect_write(folder, "memory_length", "18", NULL, "");
	expect_read(folder, "memory",
		    "01020400: 07 06 05 04 03 02 01 00 0f 0e 0d 0c 0b 0a 09 08\n01020410: 17 16",
		    "");
	tap_ok(wire_was("w", "w e1 01020400 10 00 00 00|w e1 01020410 02 00 00 00|", true),
	       "%s: a dump asks for each line", way);
	expect_write(folder, "memory_length", "4097", NULL, "");
	expect_read(folder, "memory", "ERANGE", "");
}

static void expect_raw(uint8_t opcode, uint32_t size, bool readable)
{
	uint8_t out[DLPC_RAW_MAX_SIZE], in[DLPC_RAW_MAX_SIZE];
	char wire[256];
	int length;
	bool good;

	tap_random_bytes(out, size);
	length = sprintf(wire, "w %02x", opcode);
	for (uint32_t i = 0; i < size && i < 64; i++)
		length += sprintf(wire + length, " %02x", out[i]);
	sprintf(wire + length, "%s|", size > 64 ? " ..." : "");

	dlp_event(&dlp, "clear_log");
	good = ALL(!dlp_raw(&dlp, opcode, out, size, NULL, 0), dlp.result.done == size,
		   wire_was("w", wire, true));
	if (good && readable)
		good = ALL(!dlp_raw(&dlp, opcode, NULL, 0, in, size), !memcmp(in, out, size));
	tap_ok(good, "%s: raw 0x%02x with %u bytes", way, opcode, size);
}

void test_raw(void)
{
	uint8_t bytes[DLPC_RAW_MAX_SIZE + 1] = {};
	bool ok;

	expect_raw(0x06, 2, false);
	expect_raw(0x07, 2, false);
	expect_raw(0x08, 2, false);
	expect_raw(0x12, 2, true);
	expect_raw(0x18, 51, true);
	for (uint32_t size = 58; size <= 61; size++)
		expect_raw(0xd1, size, true);
	expect_raw(0xd1, DLPC_RAW_MAX_SIZE, true);

	dlp_event(&dlp, "clear_log");
	ok = ALL(!dlp_raw(&dlp, 0x2e, "\1\2", 2, bytes, 6), dlp.result.done == 6,
		 !memcmp(bytes, "\x98\x08\x14\x44\x02", 6),
		 wire_was("rw", "w 2e 01 02|r 2e 98 08 14 44 02 00|", false));
	tap_ok(ok, "%s: a raw read follows its parameters", way);

	dlp_event(&dlp, "clear_log");
	tap_eq(dlp_raw(&dlp, 0x100, NULL, 0, NULL, 0), -ERANGE, "%s: raw opcode too high", way);
	tap_eq(dlp_raw(&dlp, 0xd1, bytes, sizeof(bytes), NULL, 0), -EMSGSIZE, "%s: too long", way);
	tap_eq(dlp_raw(&dlp, 0xd1, NULL, 1, NULL, 0), -EFAULT, "%s: no data", way);
	tap_eq(dlp_raw(&dlp, 0xd1, bytes, 1, (void *)"fixed", 1), -EFAULT, "%s: no room", way);
	tap_ok(ALL(wire_was("w", "", true), !strstr(dlp_log(&dlp, "r"), "r d1")),
	       "%s: none of those was sent", way);
}
