// SPDX-License-Identifier: MIT
/* The latch, and each of its causes. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dark.h"

#define MODE_OPCODE 0x01
#define SWITCH_OPCODE 0xd2
#define SWITCH_ON 7

static bool clearing_fails(const char *words)
{
	char message[DLPC_MESSAGE_SIZE];
	const int ret = rig_set(&rig, "inhibited", "0");

	board_read(rig.at.sysfs, "last_error", message, sizeof(message));
	return ret == -EBUSY && strstr(message, words) && rig_is(&rig, "inhibited", "1");
}

static bool clears(void)
{
	return !rig_set(&rig, "inhibited", "0") && rig_is(&rig, "inhibited", "0") &&
	       rig_is(&rig, "inhibited_by", "none");
}

/* What only a line can keep dark is refused without one, and allowed with one. */
static bool risk_is_judged(int ret)
{
	return ret == (rig.wiring->line ? 0 : -EPERM);
}

static void test_dlpc200_ways(void)
{
	static const struct dlpc_register word = { 0xcd0, 60 * 16 };
	struct dlpc_list list = { .items = (uintptr_t)&word, .count = 1 };
	char led[256];

	check(rig_set(&rig, "led_blue/enable", "1") == -EPERM, "an LED's enable is refused");
	check(rig_ioctl(&rig, DLPC_IOC_LOAD_SOLUTION, &(struct dlpc_solution){}) == -EPERM,
	      "so is a solution");
	check(risk_is_judged(rig_ioctl(&rig, DLPC_IOC_WRITE_REGISTERS, &list)),
	      "a batch file's registers need a line");
	check(ALL(!rig_set(&rig, "led_driver/enable", "1"),
		  !rig_set(&rig, "led_red/intensity", "9")),
	      "a trip can be cleared, and an intensity set");
	rig_led(&rig, led);
	board_write(led, "brightness", "50");
	board_write(led, "trigger", tap_debug_kernel() ? "timer" : "heartbeat");
}

static void test_dlpc4422_ways(void)
{
	const int wanted = rig.wiring->line || rig.wiring->engine_switch ? 0 : -EPERM;

	check(ALL(rig_set(&rig, "projection_mode", "solid_field") == wanted,
		  rig_set(&rig, "test_pattern/number", "2") == wanted,
		  rig_raw(&rig, MODE_OPCODE, 0) == wanted),
	      "a mode is refused where it would give light");
	check(!rig_set(&rig, "next_projection_mode", "normal"), "the next can be chosen");
	check(risk_is_judged(rig_raw(&rig, 0xd8, 1)), "an unknown raw command needs a line");
	if (rig.wiring->engine_switch)
		check(rig_raw(&rig, SWITCH_OPCODE, SWITCH_ON) == -EPERM,
		      "the switch is refused as a raw command too");
	if (rig.wiring->engine_switch && !rig.wiring->line)
		check(ALL(!rig_set(&rig, "vendor/uv_current", "300"),
			  rig_set(&rig, "vendor/action", "1") == -EPERM),
		      "a vendor's setting is taken, and an action is not");
}

static void test_by_user(enum rig_kind kind)
{
	struct pollfd file = { .events = POLLPRI };
	char path[128], text;
	long long count;

	use(kind);
	snprintf(path, sizeof(path), "%s/inhibited", rig.at.sysfs);
	file.fd = open(path, O_RDONLY);
	check(ALL(read(file.fd, &text, 1) == 1, text == '0', !poll(&file, 1, 0)),
	      "it starts clear");

	start_exposure(HOUR);
	check(ALL(!rig_set(&rig, "inhibited", "1"), !shines(),
		  rig_is(&rig, "inhibited_by", "user")),
	      "setting it goes dark");
	check(poll(&file, 1, 60000) == 1, "and wakes poll()");
	close(file.fd);
	rig_light(&rig, false);
	check(ALL(end_exposure() == -ECANCELED, strstr(rig.result.message, "inhibited")),
	      "the exposure is told");

	count = rig_sim(&rig, "light_count");
	check(ALL(rig_light(&rig, true) == -EPERM, rig_expose(&rig, 200 * RIG_MS) == -EPERM,
		  strstr(rig.result.message, "inhibited on request")),
	      "on and an exposure are refused");
	if (rig.wiring->dlpc200)
		test_dlpc200_ways();
	else
		test_dlpc4422_ways();
	check(risk_is_judged(rig_set(&rig, "reset", "1")), "a reset needs a line");
	check(ALL(!suspend_devices(), rig_is(&rig, "inhibited", "1")), "it outlives a suspend");
	check(ALL(clears(), stays_dark(300), rig_sim(&rig, "light_count") == count),
	      "none of that gave light, nor does clearing it");
	check(ALL(!rig_choose_light(&rig), shines()), "then it can be lit again");
}

static void test_lid(enum rig_kind kind)
{
	use(kind);
	start_exposure(HOUR);
	rig_knob(&rig, "lid_open", 1);
	rig_knob(&rig, "lid_open", 0);
	check(ALL(rig_becomes(&rig, "inhibited_by", "interlock"), goes_dark()),
	      "the briefest opening of the lid sets it");
	rig_light(&rig, false);
	check(ALL(end_exposure() == -ECANCELED, strstr(rig.result.message, "interlock")),
	      "and fails the exposure");

	rig_knob(&rig, "lid_open", 1);
	check(clearing_fails("interlock is open"), "it cannot be cleared while the lid is open");
	rig_knob(&rig, "lid_open", 0);
	rig_knob(&rig, "fault/interlock_unreadable", 1);
	check(clearing_fails("interlock is open"), "nor while the line cannot be read");
	rig_knob(&rig, "fault/interlock_unreadable", 0);
	check(ALL(clears(), !rig_light(&rig, true), shines()), "but once it is closed");

	/* An expander that sleeps with the host keeps no edge. */
	rig_knob(&rig, "fault/interlock_unreadable", 1);
	check(ALL(!suspend_devices(), rig_is(&rig, "inhibited_by", "interlock"), stays_dark(100)),
	      "it is read at resume, before any light comes back");
	rig_stop(&rig);
	rig_knob(&rig, "fault/interlock_unreadable", 0);
	if (!rig.wiring->description) {
		rig_find(&rig);
		check(ALL(rig_is(&rig, "inhibited_by", "interlock"), goes_dark()), "and at probe");
	}
}

static void test_dlpc200_faults(void)
{
	use(RIG_LEDS);
	rig_light(&rig, true);
	rig_knob(&rig, "fault/dmd_link", 1);
	check(ALL(!usleep(1300000), shines(), rig_is(&rig, "inhibit_on_fault", "0")),
	      "by default a fault leaves the light on");
	rig_set(&rig, "inhibit_on_fault", "1");
	check(ALL(rig_becomes(&rig, "inhibited_by", "fault"), goes_dark()),
	      "with inhibit_on_fault it sets the latch");
	check(clearing_fails("cannot reach the DMD"), "which holds while the fault does");
	rig_knob(&rig, "fault/dmd_link", 0);
	check(clears(), "and no longer");

	rig_knob(&rig, "boot_leds", 4);
	rig_event(&rig, "reset");
	check(ALL(rig_becomes(&rig, "inhibited_by", "reset"), goes_dark(), clears()),
	      "a reset that nobody asked for sets it too");
	rig_knob(&rig, "boot_leds", 0);
	check(ALL(!rig_set(&rig, "reset", "1"), !usleep(1300000), rig_is(&rig, "inhibited", "0")),
	      "and one that was asked for does not");
}

static void test_temperature(void)
{
	char pattern[128];
	const char *hwmon;
	glob_t found;

	use(RIG_LINE);
	snprintf(pattern, sizeof(pattern), "%s/device/hwmon/hwmon*", rig.at.sysfs);
	if (glob(pattern, 0, NULL, &found))
		tap_bail("there is no %s", pattern);
	hwmon = found.gl_pathv[0];

	rig_set(&rig, "inhibit_on_fault", "1");
	rig_event(&rig, "temperature 60");
	check(ALL(board_number(hwmon, "temp1_crit") == 70000, !rig_expose(&rig, 10 * RIG_MS),
		  !board_number(hwmon, "temp1_crit_alarm")),
	      "60 degrees are below the default limit");
	rig_light(&rig, true);
	board_write(hwmon, "temp1_crit", "59500");
	check(ALL(rig_becomes(&rig, "inhibited_by", "temperature"), !shines(),
		  board_number(hwmon, "temp1_crit_alarm")),
	      "a temperature above temp1_crit sets the latch");
	check(clearing_fails("temp1_crit"), "which holds until it has cooled");
	rig_event(&rig, "temperature 59");
	check(clears(), "and no longer");
	globfree(&found);
}

void test_latch(void)
{
	for (enum rig_kind kind = 0; kind < RIG_OPEN_DRAIN; kind++)
		test_by_user(kind);
	test_lid(RIG_LEDS);
	test_lid(RIG_LINE);
	test_dlpc200_faults();
	test_temperature();
}
