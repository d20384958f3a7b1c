// SPDX-License-Identifier: MIT
/* Schedules: what they light and when, and each way in which they end. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "events.h"

#define FIRST DLPC_STEP_FIRST
#define NEXT DLPC_STEP_NEXT
#define EDGE DLPC_STEP_EDGE
#define PERIOD DLPC_STEP_PERIOD
#define STEP(wait_ms, time_ms, how) \
	{ .wait_ns = (wait_ms) * RIG_MS, .time_ns = (time_ms) * RIG_MS, .flags = how }
#define START(steps, rounds) start(steps, ARRAY_SIZE(steps), rounds, PATIENT)
#define MAX_SPELLS 8

static struct spell {
	long long start, length, picture;
} spells[MAX_SPELLS];
static long long count_before;

static int start(const struct dlpc_step *steps, uint32_t count, uint32_t rounds,
		 int64_t tolerance_ns)
{
	struct dlpc_schedule request = {
		.steps = (uintptr_t)steps,
		.count = count,
		.rounds = rounds,
		.tolerance_ns = tolerance_ns,
	};

	drain(0);
	count_before = rig_sim(&rig, "light_count");
	return call(DLPC_IOC_SCHEDULE, &request);
}

static long long lit_since_start(void)
{
	return rig_sim(&rig, "light_count") - count_before;
}

/* Ends the file's schedule, which must have had that outcome after so many whole steps. */
static bool ends(int err, unsigned int whole, const char *words)
{
	const int ret = call(DLPC_IOC_SCHEDULE_END, &(struct dlpc_schedule_end){});

	if (ret == -err && rig.result.done == whole && strstr(rig.result.message, words))
		return rig_sim_becomes(&rig, "light", 0);
	tap_diag("it gave %d after %u steps: %s", ret, rig.result.done, rig.result.message);
	return false;
}

static bool ends_by_itself(int err, unsigned int whole, const char *words)
{
	return ALL(await(DLPC_EVENT_SCHEDULE_END), event.error == -err, event.step == whole,
		   event.flags & DLPC_EVENT_OWN, ends(err, whole, words));
}

static char *cut_last_line(char *text)
{
	char *end = strrchr(text, '\n');

	if (!end)
		return text;
	*end = '\0';
	return end + 1;
}

static void read_spells(unsigned int count)
{
	static char lights[65536], pictures[16384];

	board_read(rig.at.sim, "light_log", lights, sizeof(lights));
	board_read(rig.at.sim, "picture_log", pictures, sizeof(pictures));
	while (count--) {
		char *rest;

		spells[count].start = strtoll(cut_last_line(lights), &rest, 10);
		spells[count].length = strtoll(rest, NULL, 10);
		spells[count].picture = strtoll(cut_last_line(pictures), NULL, 10);
	}
}

static void test_clock(void)
{
	const unsigned int shows = rig.wiring->dlpc200 ? NEXT : 0;
	const struct dlpc_step steps[] = {
		STEP(1500, 200, PERIOD | (shows ? FIRST : 0)),
		STEP(0, 400, shows),
	};
	struct dlpc_event told[4];
	bool agree = true;

	check(!START(steps, 2), "a schedule starts");
	for (unsigned int i = 0; i < ARRAY_SIZE(told); i++) {
		agree &= await(DLPC_EVENT_EXPOSED);
		told[i] = event;
	}
	check(ALL(agree, ends_by_itself(0, 4, ""), lit_since_start() == 4),
	      "it runs its rounds, and ends dark");

	read_spells(4);
	for (unsigned int i = 0; i < ARRAY_SIZE(told); i++) {
		const long long latest = (long long)told[i].start_ns;
		const int position = shows ? (int)i % 2 : DLPC_NO_POSITION;

		agree &= ALL(told[i].step == i + 1, told[i].flags == DLPC_EVENT_OWN,
			     spells[i].start <= latest,
			     spells[i].start >= latest - (long long)told[i].uncertainty_ns,
			     told[i].position == position, !shows || spells[i].picture == position,
			     llabs(spells[i].length - (long long)steps[i % 2].time_ns) <
				     500 * RIG_MS);
	}
	check(agree, "each step lit its own pattern, from a start within what it was told to be");
	check(spells[2].start - spells[0].start > 1000 * RIG_MS, "a period is waited for");
}

static void test_edges(void)
{
	const unsigned int shows = rig.wiring->dlpc200 ? NEXT : 0;
	const struct dlpc_step steps[] = {
		STEP(0, 50, EDGE | (shows ? FIRST : 0)),
		STEP(300, 200, shows),
	};
	const struct dlpc_step slow[] = { STEP(0, 3000, EDGE) };
	const long long pulses = rig_sim(&rig, "trigger_out_count");
	bool follows = !START(steps, 2);

	for (unsigned int round = 0; round < 2; round++) {
		usleep(300000);
		follows &= lit_since_start() == 2 * round;
		rig_knob(&rig, "trigger_in", 1);
		follows &= ALL(await(DLPC_EVENT_EXPOSED), await(DLPC_EVENT_EXPOSED));
	}
	check(ALL(follows, ends_by_itself(0, 4, "")), "each edge starts a round, and nothing else");
	read_spells(2);
	check(spells[1].start > spells[0].start + 300 * RIG_MS, "a rest is kept");
	check(ALL(rig_sim(&rig, "trigger_out_count") == pulses + 4, !rig_sim(&rig, "trigger_out"),
		  rig_sim(&rig, "trigger_out_rose_ns") >= spells[1].start,
		  rig_sim(&rig, "trigger_out_rose_ns") <= spells[1].start + spells[1].length),
	      "the camera gets a pulse as each light begins");

	start(slow, 1, 2, 1000 * RIG_MS);
	rig_knob(&rig, "trigger_in", 1);
	if (await(DLPC_EVENT_LIGHT_ON))
		rig_knob(&rig, "trigger_in", 1);
	check(ALL(ends_by_itself(ETIME, 1, "step 2: it would have started"),
		  strstr(rig.result.message, "no light"), lit_since_start() == 1),
	      "an edge that comes too soon fails the step, which gets no light");

	START(slow, 3);
	for (unsigned int i = 0; i < 3; i++) {
		rig_knob(&rig, "trigger_in", 1);
		await(i ? DLPC_EVENT_TRIGGER : DLPC_EVENT_LIGHT_ON);
	}
	check(ends_by_itself(ETIME, 1, "the next edge came"), "no edge is passed over in silence");
}

static const struct dlpc_step forever[] = { STEP(0, 3600000, 0) };
static const struct dlpc_step waiting[] = { STEP(0, 150, 0), STEP(3600000, 150, PERIOD) };

static void start_lit(void)
{
	if (START(forever, 1) || !await(DLPC_EVENT_LIGHT_ON))
		tap_bail("no schedule: %s", rig.result.message);
}

static void start_waiting(void)
{
	if (START(waiting, 1) || !await(DLPC_EVENT_EXPOSED))
		tap_bail("no schedule: %s", rig.result.message);
}

static int run_and_hang(void *unused)
{
	close(fd);
	fd = open_listener(O_RDWR | O_NONBLOCK, ~0U, 0);
	start_lit();
	return pause();
}

static void test_endings(void)
{
	pid_t owner;

	start_lit();
	check(ALL(START(forever, 1) == -EBUSY, rig_expose(&rig, 200 * RIG_MS) == -EBUSY),
	      "while one runs, other light is refused");
	check(ALL(ends(ECANCELED, 0, "step 1: the schedule was cancelled"), ends(ESRCH, 0, "")),
	      "a cancel ends it dark");

	start_waiting();
	check(ALL(!rig_light(&rig, false), ends_by_itself(ECANCELED, 1, "step 2: the light was")),
	      "off ends one that waits");
	start_waiting();
	rig_set(&rig, "inhibited", "1");
	check(ALL(ends_by_itself(ECANCELED, 1, "inhibited"), START(forever, 1) == -EPERM),
	      "so does the latch, which refuses the next");
	rig_set(&rig, "inhibited", "0");

	owner = job_start(run_and_hang, NULL);
	await(DLPC_EVENT_LIGHT_ON);
	kill(owner, SIGKILL);
	job_wait(owner);
	check(ALL(await(DLPC_EVENT_SCHEDULE_END), !(event.flags & DLPC_EVENT_OWN),
		  rig_sim_becomes(&rig, "light", 0)),
	      "it ends dark when its owner is killed");
}

static void test_mishaps(void)
{
	int old;

	start_waiting();
	suspend_devices();
	check(ALL(ends_by_itself(ECANCELED, 1, "sleep"), lit_since_start() == 1),
	      "a suspend ends it for good");

	if (rig.wiring->dlpc200)
		rig_set(&rig, "led_red/intensity", "33");
	start_waiting();
	rig_event(&rig, "reset");
	check(ALL(await(DLPC_EVENT_SCHEDULE_END), event.error, ends(-event.error, 1, "step 2")),
	      "a reset during a wait fails it");

	use(rig.wiring->dlpc200 ? RIG_LEDS : RIG_LINE);
	start_lit();
	old = dup(fd);
	use(rig.wiring->dlpc200 ? RIG_LEDS : RIG_LINE);
	close(fd);
	fd = old;
	check(ends_by_itself(ECANCELED, 0, "unbound"), "so does unbinding");
}

static void test_patterns(void)
{
	static const struct dlpc_step held[] = { STEP(0, 50, FIRST), STEP(3600000, 50, NEXT) };
	static const struct dlpc_step hasty[] = { STEP(0, 50, FIRST), STEP(1, 50, NEXT) };
	static const struct dlpc_step tripped[] = { STEP(0, 50, FIRST), STEP(0, 3600000, NEXT) };

	use(RIG_LEDS);
	START(held, 1);
	await(DLPC_EVENT_EXPOSED);
	await(DLPC_EVENT_STEP);
	rig_set(&rig, "step", "1");
	check(ends_by_itself(ECANCELED, 1, "changed the pattern"), "another's step fails it");

	start(hasty, 2, 1, 0);
	check(ALL(ends_by_itself(ETIME, 1, "step 2"), strstr(rig.result.message, "two frames"),
		  lit_since_start() == 1),
	      "a step whose pattern cannot show in time gets no light");

	START(tripped, 1);
	await(DLPC_EVENT_EXPOSED);
	await(DLPC_EVENT_LIGHT_ON);
	rig_knob(&rig, "fault/over_temperature", 1);
	check(ALL(await(DLPC_EVENT_EXPOSED), event.error == -EIO,
		  event.flags & DLPC_EVENT_UPPER_BOUND, ends_by_itself(EIO, 1, "heat")),
	      "a trip fails the step, whose time is then a bound");
	rig_knob(&rig, "fault/over_temperature", 0);

	rig_set(&rig, "first", "1");
	usleep(100000);
	rig_set(&rig, "step", "1");
	rig_expose(&rig, 20 * RIG_MS);
	read_spells(1);
	check(spells[0].picture == 1, "a single exposure waits for a late pattern too");
}

static bool refuses(struct dlpc_step step, int err, const char *words)
{
	const struct dlpc_step steps[] = { STEP(0, 200, 0), step };

	return ALL(START(steps, 1) == -err, strstr(rig.result.message, "step 2: "),
		   strstr(rig.result.message, words), !lit_since_start());
}

static void test_refusals(void)
{
	static const struct dlpc_step tight[] = { STEP(300, 200, PERIOD), STEP(0, 200, 0) };
	struct dlpc_schedule request = { .steps = (uintptr_t)forever, .count = 1, .rounds = 1 };

	use(RIG_CURTAIN);
	check(ALL(refuses((struct dlpc_step)STEP(0, 200, NEXT), EOPNOTSUPP, "stores no patterns"),
		  refuses((struct dlpc_step)STEP(0, 200, EDGE), EOPNOTSUPP, "trigger-in-gpios"),
		  refuses((struct dlpc_step)STEP(0, 1, 0), ERANGE, "too short"),
		  refuses((struct dlpc_step)STEP(200, 200, PERIOD), ERANGE, "a period of"),
		  refuses((struct dlpc_step)STEP(86400001LL, 200, 0), ERANGE, "24 hours"),
		  refuses((struct dlpc_step)STEP(0, 200, FIRST | NEXT), EINVAL, "both"),
		  refuses((struct dlpc_step)STEP(0, 200, 0x10), EINVAL, "unknown flag")),
	      "a wrong step is named before there is any light");
	check(ALL(START(tight, 2) == -ERANGE, strstr(rig.result.message, "step 3: ")),
	      "also where a round leads to the next");
	check(ALL(start(forever, 0, 1, 0) == -ERANGE,
		  start(forever, DLPC_SCHEDULE_MAX_STEPS + 1, 1, 0) == -ERANGE,
		  start(forever, 1, 0, 0) == -ERANGE, start(tight, 2, 1U << 31, 0) == -ERANGE,
		  start(NULL, 1, 1, 0) == -EFAULT),
	      "the list has limits");
	request.flags = DLPC_SCHEDULE_CHECK;
	check(ALL(!call(DLPC_IOC_SCHEDULE, &request), ends(ESRCH, 0, ""), !lit_since_start()),
	      "a check starts nothing");
}

void test_schedules(void)
{
	for (enum rig_kind kind = 0; kind < rig_kinds(); kind++) {
		use(kind);
		test_clock();
		test_endings();
		if (kind == RIG_LEDS || kind == RIG_LINE) {
			test_edges();
			test_mishaps();
		}
	}
	test_patterns();
	test_refusals();
}
