// SPDX-License-Identifier: MIT
/* "off" succeeds only once the light is out, and nothing older brings it back. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "dark.h"

#define RATE_REGISTER 0xcd0

static int on(void *unused)
{
	return rig_light(&rig, true);
}

static int light_green(void *unused)
{
	return rig_set(&rig, "led_green/enable", "1");
}

static bool off_fails(int err)
{
	const int ret = rig_light(&rig, false);

	if (ret == -err && rig.result.flags & DLPC_RESULT_UNKNOWN)
		return true;
	tap_diag("off gave %d: %s", ret, rig.result.message);
	return false;
}

static void test_slow_engine(void)
{
	pid_t job;

	use(RIG_CURTAIN);
	rig_knob(&rig, "mode_ms", 2000);
	job = job_start(on, NULL);
	rig_sim_becomes(&rig, "light", 1);
	rig_knob(&rig, "mode_ms", 10);
	check(ALL(!rig_light(&rig, false), !shines(), rig_is(&rig, "light", "0")),
	      "off waits for an on that the engine is still busy with");
	job_wait(job);
	check(stays_dark(100), "and that on does not light it afterwards");
}

static void test_unseen_reset(void)
{
	use(RIG_LEDS);
	rig_set(&rig, "reset_check_ms", "0");
	rig_knob(&rig, "boot_leds", 4);
	rig_event(&rig, "reset");
	rig_stall(&rig, true);
	check(ALL(off_fails(ETIMEDOUT), shines(), rig_is(&rig, "light", "1")),
	      "off does not go by an earlier dark");
	check(rig_is(&rig, "fault/light", "1"), "fault/light tells of the doubt");
	rig_stall(&rig, false);
	check(ALL(goes_dark(), rig_becomes(&rig, "fault/light", "0")), "until it has gone dark");
	rig_knob(&rig, "boot_leds", 0);

	rig_choose_light(&rig);
	rig_knob(&rig, "fault/stuck_leds", 1);
	check(ALL(off_fails(EIO), strstr(rig.result.message, "red LED"), shines()),
	      "an LED that takes the command and stays lit is found");
	rig_knob(&rig, "fault/stuck_leds", 0);
	check(goes_dark(), "and is tried again");
}

static void test_line(enum rig_kind kind)
{
	use(kind);
	rig_light(&rig, true);
	rig_knob(&rig, "fault/light_line_lost_at", 1);
	check(ALL(!rig_light(&rig, false), !rig_sim(&rig, "light_line")),
	      "a write that the expander loses is made again");

	rig_light(&rig, true);
	rig_knob(&rig, "fault/light_line_broken", 1);
	check(ALL(off_fails(EREMOTEIO), strstr(rig.result.message, "light-gpios")),
	      "a line that stays active is reported");
	check(ALL(!shines(), rig_is(&rig, "light", "1"), rig_is(&rig, "fault/light", "1")),
	      "the chip's own means put the light out, and it is still in doubt");
	check(ALL(rig_light(&rig, true) == -EREMOTEIO, !shines()), "nothing lights meanwhile");
	rig_knob(&rig, "fault/light_line_broken", 0);
	check(ALL(rig_becomes(&rig, "light", "0"), !rig_light(&rig, true), shines()),
	      "once the line works, on brings the light back");

	rig_light(&rig, false);
	rig_knob(&rig, "fault/light_line_broken", 1);
	check(ALL(rig_expose(&rig, 10 * RIG_MS) == -EREMOTEIO, rig_light(&rig, true) == -EREMOTEIO),
	      "a line that stays inactive fails an exposure");
	rig_knob(&rig, "fault/light_line_broken", 0);

	rig_knob(&rig, "fault/light_line_unreadable", 1);
	check(off_fails(EREMOTEIO), "a line that cannot be read is not taken for inactive");
	rig_knob(&rig, "fault/light_line_unreadable", 0);
}

static bool attach_trigger(const char *led)
{
	const char *trigger = tap_debug_kernel() ? "timer" : "heartbeat";
	const long long count = rig_sim(&rig, "light_count");

	if (board_write(led, "trigger", "%s", trigger))
		return false;
	for (int i = 0; rig.wiring->dlpc200 && rig_sim(&rig, "light_count") == count; i++)
		if (i == 2000 || usleep(10000))
			return false;
	return true;
}

static bool has_no_trigger(const char *led)
{
	char text[4096];

	for (int i = 0; i < 2000; i++, usleep(10000))
		if (board_read(led, "trigger", text, sizeof(text)) > 0 && strstr(text, "[none]"))
			return true;
	return false;
}

static void test_trigger(enum rig_kind kind)
{
	char led[256];

	use(kind);
	rig_led(&rig, led);
	check(ALL(attach_trigger(led), !rig_light(&rig, false), stays_dark(1500),
		  has_no_trigger(led)),
	      "off detaches an LED's trigger");
	check(ALL(attach_trigger(led), !rig_ioctl(&rig, DLPC_IOC_LEASE, &(struct dlpc_lease){}),
		  has_no_trigger(led), goes_dark()),
	      "so does the end of a lease");
}

static void test_resume(void)
{
	use(RIG_LEDS_AND_EXPANDER);
	rig_light(&rig, true);
	check(ALL(rig_ioctl(&rig, DLPC_IOC_RESET,
			    &(struct dlpc_reset){ .flags = DLPC_RESET_LINE }) == -EOPNOTSUPP,
		  !shines(), !suspend_devices(), stays_dark(100)),
	      "what a refused reset has put out does not come back at resume");
}

static void test_solution(void)
{
	struct dlpc_solution solution = { .flags = DLPC_SOLUTION_RESET };
	long long count;

	use(RIG_LEDS_AND_EXPANDER);
	rig_store_solution(&rig);
	rig_light(&rig, true);
	rig_knob(&rig, "boot_leds", 4);
	check(ALL(!rig_ioctl(&rig, DLPC_IOC_LOAD_SOLUTION, &solution), !shines(),
		  !rig_sim(&rig, "light_line")),
	      "a solution's reset boots with the line inactive");
	rig_knob(&rig, "boot_leds", 0);

	use(RIG_LEDS);
	rig_knob(&rig, "boot_leds", 4);
	count = rig_sim(&rig, "light_count");
	check(ALL(!rig_set(&rig, "reset", "1"), rig_sim(&rig, "light_count") == count + 1,
		  !shines()),
	      "after off, light that a boot brings is out when the reset returns");
	rig_knob(&rig, "boot_leds", 0);
}

/* A single pass of one pattern at 1 Hz keeps everyone waiting for two seconds. */
static void test_overtaken(enum rig_kind kind)
{
	static const struct dlpc_register rate = { RATE_REGISTER, 16 };
	static const uint16_t entry;
	struct dlpc_list registers = { .items = (uintptr_t)&rate, .count = 1 };
	struct dlpc_order order = { .entries = (uintptr_t)&entry, .count = 1, .depth = 1 };
	long long count;
	pid_t job;

	use(kind);
	if (rig_ioctl(&rig, DLPC_IOC_WRITE_REGISTERS, &registers) ||
	    rig_ioctl(&rig, DLPC_IOC_ORDER, &order) || rig_set(&rig, "play_once", "1"))
		tap_bail("no single pass: %s", rig.result.message);
	count = rig_sim(&rig, "light_count");
	job = start_waiter(light_green);
	check(ALL(!rig_light(&rig, false), job_wait(job) == -ECANCELED,
		  rig_sim(&rig, "light_count") == count),
	      "an LED's enable that off has overtaken does not light");
}

/* How much of a core that takes is measured in the benchmark. */
static void test_dead_wire(void)
{
	long long bytes;

	use(RIG_LEDS);
	rig_light(&rig, true);
	rig_knob(&rig, "fault/miso_one_in", 1);
	bytes = rig_sim(&rig, "bytes");
	check(ALL(rig_light(&rig, false), rig_sim(&rig, "bytes") - bytes < UINT16_MAX),
	      "a wire that gives only junk is not clocked at length");
	rig_knob(&rig, "fault/miso_one_in", 0);
	check(ALL(!rig_light(&rig, false), !shines()), "and it goes dark once the wire is back");
}

void test_off(void)
{
	test_slow_engine();
	test_unseen_reset();
	test_line(RIG_LINE);
	test_line(RIG_LINE_AND_SWITCH);
	test_line(RIG_OPEN_DRAIN);
	test_line(RIG_LEDS_AND_EXPANDER);
	test_trigger(RIG_LEDS);
	test_trigger(RIG_LEDS_AND_EXPANDER);
	test_trigger(RIG_CURTAIN);
	test_resume();
	test_solution();
	test_overtaken(RIG_LEDS);
	test_overtaken(RIG_LEDS_AND_EXPANDER);
	test_dead_wire();
}
