// SPDX-License-Identifier: MIT
/* What is special to the DLPC200: its four LEDs, its pause, its long commands and its wire. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "light.h"

#define RATE_REGISTER 0xcd0
#define PASS_SENT "> 02 aa 00 00 02 00 33|< 03 aa 00 00 02 00 00|"
/* An LED's command, its dummy byte and its response */
#define COMMAND_BYTES 22

static int load(void *unused)
{
	static const uint8_t plane[PLANE];

	return chip_load(&chip, 1, 0, 1, plane, 0);
}

static int act(void *action)
{
	return chip_do(&chip, (intptr_t)action);
}

static int light_on(void *unused)
{
	return set_light(1);
}

static pid_t start_waiter(int (*run)(void *), intptr_t argument)
{
	const pid_t job = job_start(run, (void *)argument);

	await_sleep(job);
	return job;
}

/* The chip is then to be left alone for this long. */
static void play_once(unsigned int seconds)
{
	static const uint16_t entries[DLPC200_SLOTS];
	const struct dlpc_register rate = { RATE_REGISTER, 2 * 16 };

	if (chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, &rate, 1) ||
	    chip_order(&chip, 1, entries, seconds) || chip_do(&chip, DLPC_ACTION_PLAY_ONCE))
		tap_bail("no single pass: %s", chip.result.message);
}

/* A bit for each LED that the simulator has enabled */
static unsigned int enabled(void)
{
	unsigned int mask = 0;
	char name[16];

	for (int i = 0; i < 4; i++) {
		snprintf(name, sizeof(name), "led%d_enable", i);
		mask |= sim_number(&chip, name) << i;
	}
	return mask;
}

static void test_leds(void)
{
	bool ok;

	tap_ok(ALL(!set("led_green/enable", 1), !set("led_ir/enable", 1), shines(), reported()),
	       "an LED's enable lights it after 0 was written");
	sim_set(&chip, "fault/over_temperature", 8);
	sim_clear(&chip);
	tap_ok(ALL(!set_light(0), !enabled(), !set_light(1), enabled() == 0xa),
	       "1 brings back just the LEDs that were enabled");
	ok = ALL(!strstr(sim_log(&chip, 7), "00 0b"),
		 board_number(chip.at.sysfs, "led_ir/over_temperature"));
	tap_ok(ok, "and clears no trip");
	tap_ok(ALL(expose(MS) == -EBUSY,
		   strstr(chip.result.message, "ir LED has shut down for heat")),
	       "an LED that has tripped is not exposed with");
	sim_set(&chip, "fault/over_temperature", 0);

	set_light(1);
	set("parked", 1);
	tap_ok(ALL(expose(MS) == -EBUSY, strstr(chip.result.message, "parked"), !reported()),
	       "nor are parked mirrors");
	tap_ok(ALL(!set("parked", 0), !set_light(1), enabled() == 0xa), "1 undoes a park's dark");

	set("led_green/enable", 0);
	set("led_ir/enable", 0);
	ok = ALL(set_light(1) == -ENODATA, expose(MS) == -ENODATA,
		 strstr(chip.result.message, "led_COLOR/enable"), !shines());
	tap_ok(ok, "with no LED to light, the caller is told how to choose one");

	sim_set(&chip, "boot_leds", 4);
	tap_ok(ALL(!chip_reset(&chip, 0), shines(), reported(), !set_light(1)),
	       "light that a stored solution switched on is reported");
	tap_ok(ALL(!set_light(0), !shines(), !set_light(1), enabled() == 4),
	       "it goes out, and comes back");
	set_light(0);
	sim_set(&chip, "boot_ms", 0);
	board_write(chip.at.sim, "event", "reset");
	tap_ok(ALL(shines(), reported()),
	       "a chip that reset itself and lit up does not read as dark");
	tap_ok(becomes(false), "and is put out once that has shown");
	sim_set(&chip, "boot_leds", 0);
	use(chip.label);
}

static void test_bus_is_kept(void)
{
	const long long planes = sim_number(&chip, "planes");
	pid_t exposure = start_exposure(HOUR);
	const pid_t loader = start_waiter(load, 0);
	bool ok;

	ok = ALL(!chip_do(&chip, DLPC_ACTION_STEP), !board_number(chip.at.sysfs, "parked"),
		 shines(), sim_number(&chip, "planes") == planes);
	tap_ok(ok, "during an exposure steps and reads get through, and a load waits");
	ok = ALL(!set("parked", 1), !shines(), job_wait(exposure) == -ECANCELED, !job_wait(loader),
		 sim_number(&chip, "planes") == planes + 1);
	tap_ok(ok, "park ends it, and then the load runs");
	set("parked", 0);

	exposure = start_exposure(HOUR);
	tap_ok(ALL(!chip_reset(&chip, 0), job_wait(exposure) == -ECANCELED), "a reset ends it too");
	use(chip.label);
}

static int go_dark(void)
{
	return set_light(0);
}

static int park(void)
{
	return chip_do(&chip, DLPC_ACTION_PARK);
}

static void test_first_after_pause(int (*darken)(void), const char *command, const char *name)
{
	const uint64_t start = now_ns();
	pid_t stepper, lighter;
	bool in_time, ok;
	char wanted[96];
	int lit;

	set_light(1);
	sim_clear(&chip);
	play_once(2);
	stepper = start_waiter(act, DLPC_ACTION_STEP);
	lighter = darken == go_dark ? start_waiter(light_on, 0) : 0;
	in_time = now_ns() - start < 1500 * MS;
	ok = ALL(!darken(), !job_wait(stepper));
	lit = lighter ? job_wait(lighter) : -ECANCELED;

	snprintf(wanted, sizeof(wanted), "%s%s", PASS_SENT, command);
	if (!in_time)
		tap_skip(name, "the host is too slow to queue up within the pause");
	else if (!tap_ok(ALL(ok, lit == -ECANCELED, !shines(), strstr(sim_log(&chip, 7), wanted)),
			 "%s", name))
		tap_diag("%s", sim_log(&chip, 7));
	set("parked", 0);
}

static void test_pause(void)
{
	pid_t job;

	test_first_after_pause(go_dark, "> 02 aa 00 00 04 00 0c",
			       "after a single pass dark goes first, and voids an older 1");
	test_first_after_pause(park, "> 02 aa 00 00 02 00 05", "so does park");

	play_once(900);
	job = start_waiter(act, DLPC_ACTION_STEP);
	tap_ok(ALL(!set_light(0), !reported()), "dark that is known does not wait for the pause");
	tap_ok(ALL(!chip_reset(&chip, DLPC_RESET_LINE), !job_wait(job)),
	       "nor does the reset line, behind one who waits");
	use(chip.label);
}

static void test_noise(void)
{
	unsigned int wrong = 0;
	pid_t job;
	bool ok;

	for (unsigned int i = 0; i < 2 * COMMAND_BYTES; i++) {
		wrong += set("led_red/enable", 1) || !shines();
		sim_set(&chip, "fault/flip_mask", 1 << tap_random() % 8);
		sim_set(&chip, i % 2 ? "fault/mosi_flip_at" : "fault/miso_flip_at", i / 2 + 1);
		wrong += set_light(0) || shines();
	}
	tap_eq(wrong, 0, "a flipped bit in any byte of going dark is made up for");

	board_clear_log();
	job = start_exposure(HOUR);
	board_number(chip.at.sysfs, "parked");
	sim_set(&chip, "fault/miso_stuck", 2);
	ok = ALL(set_light(0) == -ENXIO, chip.result.flags & DLPC_RESULT_UNKNOWN,
		 strstr(chip.result.message, "the light may be on"), job_wait(job) == -ENXIO);
	tap_ok(ok, "with the wire cut, both the exposure and 0 tell their callers");
	tap_ok(ALL(shines(), reported(), logs("the light may be on, still trying")),
	       "it does not read as dark, and the log says so");
	sim_set(&chip, "fault/miso_stuck", 0);
	tap_ok(ALL(becomes(false), !board_number(chip.at.sysfs, "parked"), !reported()),
	       "it goes out by itself once the wire is back");
	use(chip.label);
}

/* Cuts the wire under the light, and returns whether 0 failed and the keeper said so. */
static bool fails_to_go_dark(void)
{
	board_clear_log();
	sim_set(&chip, "fault/miso_stuck", 2);
	return ALL(set_light(0) == -ENXIO, logs("the light may be on, still trying"));
}

static void test_second_failure(void)
{
	bool ok;

	ok = ALL(!set_light(1), fails_to_go_dark());
	/* By now the keeper pauses for long, so the next caller gets to the chip before it. */
	sleep(2);
	sim_set(&chip, "fault/miso_stuck", 0);
	tap_ok(ALL(ok, !set_light(1), logs("the light went out at last")),
	       "a caller that gets it dark before the next retry ends the retries");
	tap_ok(ALL(shines(), fails_to_go_dark()), "so the next failure is taken as a new one");
	sim_set(&chip, "fault/miso_stuck", 0);
	tap_ok(becomes(false), "and is made up for too");
	use(chip.label);
}

static void test_long_work(void)
{
	bool ok;

	set_light(1);
	sim_clear(&chip);
	ok = ALL(!chip_erase(&chip, 0, 1), !shines(),
		 !strncmp(sim_log(&chip, 7), "> 02 aa 00 00 04 00 0c", 22));
	tap_ok(ok, "an erase goes dark first");

	tap_ok(ALL(!set_light(1), !suspend_devices(), shines()),
	       "without a lease, resume brings the light back");
	set("parked", 1);
	set("led_blue/enable", 1);
	unbind();
	tap_ok(!enabled(), "unbinding puts out an LED beside mirrors that are parked already");
	rebind();
}

void test_dlpc200_commands(void)
{
	test_leds();
	test_bus_is_kept();
	test_pause();
	test_noise();
	test_second_failure();
	test_long_work();
}

static bool line_is_active(void)
{
	return sim_number(&chip, "light_line");
}

static void test_line_and_pause(void)
{
	const uint64_t start = now_ns();
	long long commands;
	bool early;
	pid_t job;

	set_light(1);
	play_once(2);
	commands = sim_number(&chip, "commands");
	job = start_waiter(act, DLPC_ACTION_PARK);
	early = ALL(becomes(false), !set_light(0), sim_number(&chip, "commands") == commands);
	if (now_ns() - start < 2000 * MS || early)
		tap_ok(early, "park and 0 make the line inactive without waiting for the pause");
	else
		tap_skip("the line does not wait for the pause", "the host is too slow to tell");
	job_wait(job);
	set("parked", 0);
}

void test_dlpc200_line(void)
{
	pid_t job;
	bool ok;

	tap_ok(ALL(!set("led_red/enable", 1), line_is_active(), !suspend_devices(), shines()),
	       "the line rises with an LED, also at resume");
	tap_ok(ALL(!set("led_red/enable", 0), !line_is_active()), "and falls with the last");
	tap_ok(ALL(!set("led_red/enable", 1), !chip_reset(&chip, 0), !line_is_active()),
	       "a reset makes it inactive");
	use(chip.label);
	test_line_and_pause();

	set_light(1);
	sim_set(&chip, "fault/miso_stuck", 2);
	tap_ok(ALL(!set_light(0), !shines(), !reported()), "the line needs no chip to go dark");
	sim_set(&chip, "fault/miso_stuck", 0);
	use(chip.label);

	job = start_exposure(HOUR);
	tap_ok(ALL(!chip_order(&chip, 1, (uint16_t[]){ 0 }, 1), shines()),
	       "long jobs need not wait for an exposure on the line");
	sim_set(&chip, "fault/light_line_broken", 1);
	kill(job, SIGKILL);
	job_wait(job);
	ok = ALL(set_light(0) == -EREMOTEIO, strstr(chip.result.message, "light-gpios"), reported(),
		 !enabled());
	tap_ok(ok, "a line that fails is reported, and the LEDs go out all the same");
	sim_set(&chip, "fault/light_line_broken", 0);
	for (int tries = 0; tries < 6000 && reported(); tries++)
		usleep(10000);
	tap_ok(!line_is_active(), "it is tried until it works");
}
