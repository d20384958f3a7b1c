// SPDX-License-Identifier: MIT
/*
 * Stuck lines, missing chips and failing hosts: a clear errno, and no lasting harm.
 * runs: board
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dlpc200.h"

static struct chip chip;
static uint8_t *plane;

static int load(void)
{
	return chip_load(&chip, 1, 7, 1, plane, 0);
}

static int step(void)
{
	return chip_do(&chip, DLPC_ACTION_STEP);
}

static void fails(int got, int wanted, const char *words, const char *name)
{
	if (!tap_ok(ALL(got == -wanted, strstr(chip.result.message, words)), "%s", name))
		tap_diag("got %d: %s", got, chip.result.message);
}

static void recovers(const char *fault)
{
	const long long steps = sim_number(&chip, "steps");
	bool ok;

	sim_set(&chip, fault, 0);
	plane[tap_random() % PLANE]++;
	ok = ALL(!step(), sim_number(&chip, "steps") == steps + 1, !load(),
		 sim_holds(&chip, "slots", 7 * PLANE, plane, PLANE));
	if (!tap_ok(ok, "it works again after %s", fault))
		tap_diag("%s", chip.result.message);
}

static void test_ack(void)
{
	char text[8];
	bool ok;

	board_write(chip.at.sysfs, "degamma", "0");
	sim_set(&chip, "fault/ack_stuck", 1);
	fails(step(), ETIMEDOUT, "stayed busy", "ACK stuck high times out");
	ok = ALL(!chip.result.flags, board_logged("step: the chip stayed busy"),
		 board_number(chip.at.sysfs, "link/timeouts") == 1);
	tap_ok(ok, "which is logged and counted, and the step is known not to have run");
	tap_eq(board_read(chip.at.sysfs, "degamma", text, sizeof(text)), -ENODATA,
	       "the chip may have reset, so its settings are forgotten");
	recovers("fault/ack_stuck");

	sim_set(&chip, "fault/ack_stuck_at", 9);
	fails(step(), ETIMEDOUT, "outcome unknown", "ACK stuck after the checksum");
	recovers("fault/ack_stuck");

	/* Zeros would end this packet with the right checksum: 4 + 1 + 0xfb. */
	sim_set(&chip, "fault/ack_stuck_at", 8);
	board_write("/sys/module/dlpc_sim/parameters", "max_transfer", "1");
	fails(chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0xfb00, plane, PAGE), ETIMEDOUT,
	      "stayed busy", "ACK stuck in the middle of a packet");
	board_write("/sys/module/dlpc_sim/parameters", "max_transfer", "4096");
	fails(step(), ETIMEDOUT, "no contact", "and still stuck");
	recovers("fault/ack_stuck");
	tap_ok(sim_holds(&chip, "flash", 0, NULL, 0x20000), "the half-sent page was not written");

	sim_set(&chip, "packet_us", 3000);
	sim_set(&chip, "fault/no_interrupt", 1);
	tap_eq(step(), 0, "a missed interrupt only delays");
	sim_set(&chip, "packet_us", 20);
	recovers("fault/no_interrupt");
}

/* The chip is busy for a second, but ACK does not show it. */
static void test_hidden_work(const char *fault, unsigned int value)
{
	const long long steps = sim_number(&chip, "steps");
	int ret;
	bool ok;

	sim_set(&chip, "packet_us", 1000000);
	sim_set(&chip, fault, value);
	fails(step(), ECOMM, "outcome unknown", fault);
	sim_set(&chip, "packet_us", 20);
	ret = load();
	ok = ALL(sim_number(&chip, "steps") == steps + 1,
		 (ret ? ret == -ENXIO || ret == -EBADMSG :
			sim_holds(&chip, "slots", 7 * PLANE, plane, PLANE)));
	tap_ok(ok, "the step ran once, and the next load tells the truth");
	sim_set(&chip, fault, 0);
	sleep(1);
	recovers(fault);
}

static void test_no_chip(void)
{
	for (unsigned int level = 1; level <= 2; level++) {
		sim_set(&chip, "fault/miso_stuck", level);
		fails(step(), ENXIO, "no chip echoes",
		      level == 1 ? "MISO all ones" : "MISO all zeros");
		fails(load(), ENXIO, "no chip echoes", "and again");
		recovers("fault/miso_stuck");
	}
}

static void test_bus_errors(void)
{
	unsigned int wrong = 0, lines;

	/* Header, data, checksum, dummy byte and response: once clocked, and once not */
	for (unsigned int i = 0; i < 10; i++) {
		const long long before = sim_number(&chip, "steps");
		bool may_have_run;

		sim_set(&chip, "fault/bus_error_late", i < 5);
		sim_set(&chip, "fault/bus_error_at", i % 5 + 1);
		wrong += step() != -EREMOTEIO;
		may_have_run = chip.result.flags & DLPC_RESULT_UNKNOWN;
		wrong += !!chip_do(&chip, DLPC_ACTION_UNPARK);
		wrong += sim_number(&chip, "steps") - before > may_have_run;
	}
	tap_eq(wrong, 0, "an SPI error in each transfer of a step");
	tap_eq(board_number(chip.at.sysfs, "link/bus_errors"), 10, "is counted");
	sim_set(&chip, "fault/bus_error_at", 402);
	fails(load(), EREMOTEIO, "SPI host", "an SPI error in a plane");
	recovers("fault/bus_error_at");

	lines = board_logged("the SPI host or the ACK line failed");
	for (int i = 0; i < 200; i++) {
		sim_set(&chip, "fault/bus_error_at", 1);
		step();
	}
	tap_ok(board_logged("the SPI host or the ACK line failed") - lines < 100,
	       "the log is rate-limited");
	recovers("fault/bus_error_at");
}

static void test_own_reset(void)
{
	sim_set(&chip, "boot_ms", 2500);
	sim_set(&chip, "fault/reset_at", 5000);
	fails(load(), ETIMEDOUT, "stayed busy", "a chip that resets in mid-plane fails the load");
	sleep(3);
	recovers("fault/reset_at");
	sim_set(&chip, "boot_ms", 200);
}

/* Something happens to the chip while no driver is bound. */
static void rebind(const char *event, const char *argument)
{
	close(chip.fd);
	chip_bind(&chip, false);
	if (board_write(chip.at.sim, "event", "%s %s", event, argument))
		tap_bail("the simulator refused %s %s", event, argument);
	chip_bind(&chip, true);
	chip_open(&chip, chip.label);
}

static void test_restarted_host(const char *bytes, const char *name)
{
	rebind("receive", bytes);
	tap_ok(ALL(!step(), sim_holds(&chip, "flash", 0, NULL, 0x20000)), "a host restarted %s",
	       name);
}

static void test_slow_boot(void)
{
	sim_set(&chip, "boot_ms", 2500);
	rebind("reset", "");
	tap_eq(board_number(chip.at.sysfs, "link/timeouts"), 0,
	       "the first command waits for a boot");
}

static void test_lost_bytes(void)
{
	const unsigned int warnings = board_logged("remove ti,ack-per-packet");
	char pacing[16];

	rebind("clear", "");
	sim_set(&chip, "byte_us", 1);
	plane[0]++;
	tap_ok(ALL(!load(), sim_holds(&chip, "slots", 7 * PLANE, plane, PLANE)),
	       "a chip that cannot take a packet at once still gets its plane");
	board_read(chip.at.sysfs, "link/pacing", pacing, sizeof(pacing));
	tap_ok(ALL(!strcmp(pacing, "byte"),
		   board_logged("remove ti,ack-per-packet") == warnings + 1),
	       "by byte pacing, with a warning");
	tap_ok(board_number(chip.at.sim, "breaches"), "the simulator saw the lost bytes");
	sim_set(&chip, "breaches", 0);
}

int main(void)
{
	plane = random_block(PLANE);
	chip_open(&chip, "dlpc200-packet");
	test_ack();
	test_no_chip();
	test_bus_errors();
	test_own_reset();
	test_restarted_host("02 aa", "in a header");
	test_restarted_host("02 06 00 00 04 01 00 01 00 00 12 34", "in a flash page");
	test_restarted_host("02 04 00 01 06 00 00 00 01 02 03 04 10 00", "between packets");
	test_restarted_host("04 aa 00 00 02 00 25 00 27 00 00 00", "in a response");
	if (!tap_debug_kernel())
		test_restarted_host("02 aa 00 00 02 80", "after a damaged length");
	test_slow_boot();
	test_hidden_work("fault/ack_stuck", 2);
	test_hidden_work("fault/ack_late_us", 990000);
	if (!tap_debug_kernel())
		test_lost_bytes();
	return tap_done();
}
