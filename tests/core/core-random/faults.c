// SPDX-License-Identifier: MIT
/* What happens to the chip, its wires and the host meanwhile. */
#include <unistd.h>

#include "job.h"
#include "random.h"

#define POLL_US 10000

static void linger(void)
{
	usleep(tap_random() % 300000);
}

/* A fault that came and went between two checks could not have been seen by any driver. */
static void outlast_exposures(void)
{
	const unsigned int count = history->acts_begun;

	for (unsigned int i = 0; i < count; i++)
		while (history->acts[i].kind == ACT_EXPOSE && !history->acts[i].end)
			usleep(POLL_US);
}

static void hold(const char *knob)
{
	rig_knob(&rig, knob, 1);
	linger();
	outlast_exposures();
	rig_knob(&rig, knob, 0);
}

static void reset(void)
{
	if (rig.wiring->dlpc200)
		rig_knob(&rig, "boot_leds", tap_random() % 2 ? 4 : 0);
	rig_event(&rig, rig.wiring->dlpc200 || tap_random() % 2 ? "reset" : "power_cycle");
}

static void stall(void)
{
	rig_stall(&rig, true);
	usleep(tap_random() % 1500000);
	rig_stall(&rig, false);
}

static void suspend(void)
{
	suspend_devices();
}

static void trip(void)
{
	rig_knob(&rig, "fault/over_temperature", 0xf);
	linger();
	outlast_exposures();
	rig_set(&rig, "led_driver/enable", "1");
}

static void throw_switch(void)
{
	hold("fault/park_switch");
}

static void slow_engine(void)
{
	rig_knob(&rig, "mode_ms", 300);
	linger();
	rig_knob(&rig, "mode_ms", 10);
}

static void lose_write(void)
{
	rig_knob(&rig, "fault/light_line_lost_at", 1 + tap_random() % 2);
}

static void break_line(void)
{
	hold("fault/light_line_broken");
}

/* Where no interrupt can drive the light, an "off" tells when it has gone out. */
static void open_lid(void)
{
	struct act *act = history_begin(history, ACT_INHIBIT, "lid");

	rig_knob(&rig, "lid_open", 1);
	history_end(act, rig.wiring->fast_line ? 0 : rig_light(&rig, false));
	if (tap_random() % 2)
		linger();
	rig_knob(&rig, "lid_open", 0);
}

#define FAULT(function, ...) { .name = #function, .strike = function, __VA_ARGS__ }

void strike(void)
{
	const struct wiring *wiring = rig.wiring;
	const struct {
		const char *name;
		void (*strike)(void);
		bool applies;
		enum act_kind kind;
	} faults[] = {
		FAULT(reset, .applies = true, .kind = wiring->line ? ACT_OTHER : ACT_BOOT),
		FAULT(stall, .applies = true),
		FAULT(suspend, .applies = true, .kind = ACT_SUSPEND),
		FAULT(trip, .applies = wiring->dlpc200),
		FAULT(throw_switch, .applies = wiring->dlpc200),
		FAULT(slow_engine, .applies = !wiring->dlpc200),
		FAULT(lose_write, .applies = wiring->line),
		FAULT(break_line, .applies = wiring->line),
		FAULT(open_lid, .applies = wiring->lid),
	};
	struct act *act;
	unsigned int i;

	do {
		i = tap_random() % ARRAY_SIZE(faults);
	} while (!faults[i].applies);

	act = history_begin(history, faults[i].kind, faults[i].name);
	faults[i].strike();
	history_end(act, 0);
}
