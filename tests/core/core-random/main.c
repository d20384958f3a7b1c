// SPDX-License-Identifier: MIT
/*
 * Several processes use every way of lighting at random, among faults, resets, suspends and
 * kills, on each wiring. The promises of light.md are checked against the simulator's record.
 * The seed decides what each does; how they interleave differs from run to run.
 * runs: board
 * timeout: 900
 */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "job.h"
#include "random.h"

#define USERS 3
/* So many steps more are made if a promise has had no occasion yet. */
#define SPARE_STEPS 200

struct rig rig;
struct history *history;

static pid_t start_user(void)
{
	unsigned int seed = tap_random();

	return job_start(use_light, &seed);
}

static void kill_user(pid_t user)
{
	kill(user, SIGKILL);
	if (job_wait(user) != 1000 + SIGKILL)
		tap_bail("a user ended by itself");
	history_bury(history, user);
}

/* The simulator keeps only the latest, so they are fetched at each step. */
static void fetch_spells(void)
{
	static char log[65536];
	char *rest = log, *line;
	long long start, length;

	if (board_read(rig.at.sim, "light_log", log, sizeof(log)) < 0)
		tap_bail("cannot read the record of the light");
	while ((line = strsep(&rest, "\n")))
		if (sscanf(line, "%lld %lld", &start, &length) == 2)
			history_add_spell(history, start, start + length);
}

static void run_steps(unsigned int steps)
{
	pid_t users[USERS];

	for (unsigned int i = 0; i < USERS; i++)
		users[i] = start_user();

	for (unsigned int step = 0; step < steps + SPARE_STEPS; step++) {
		const unsigned int victim = tap_random() % (4 * USERS);

		if (step >= steps && history_tries_all(history))
			break;
		usleep(tap_random() % 1000000);
		if (victim < USERS) {
			kill_user(users[victim]);
			users[victim] = start_user();
		} else if (step < steps) {
			strike();
		}
		fetch_spells();
	}

	for (unsigned int i = 0; i < USERS; i++)
		kill_user(users[i]);
	fetch_spells();
}

static void test_wiring(enum rig_kind kind)
{
	struct verdict verdict;

	rig_start(&rig, kind);
	if (rig.wiring->dlpc200 && rig_store_solution(&rig))
		tap_bail("cannot store a solution: %s", rig.result.message);
	history = history_new();
	run_steps(tap_rounds(tap_debug_kernel() ? 4 : 8, 150));

	verdict = history_judge(history);
	for (enum promise i = 0; i < PROMISES; i++) {
		tap_ok(ALL(verdict.checked[i], !verdict.broken[i]), "%s: %s", rig.wiring->name,
		       history_promise(i));
		tap_diag("broken %u times of %u", verdict.broken[i], verdict.checked[i]);
	}
	history_free(history);
	rig_knob(&rig, "fault/light_line_lost_at", 0);
	rig_stop(&rig);
}

int main(void)
{
	for (enum rig_kind kind = 0; kind < rig_kinds(); kind++)
		test_wiring(kind);
	return tap_done();
}
