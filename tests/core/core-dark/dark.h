/* SPDX-License-Identifier: MIT */
#ifndef TESTS_CORE_DARK_H
#define TESTS_CORE_DARK_H

#include "job.h"
#include "rig.h"

/* An exposure this long ends only if something ends it. */
#define HOUR (3600000 * RIG_MS)

/* The device under test */
extern struct rig rig;

/* Put the previous device away, and take this one. */
void use(enum rig_kind kind);
/* One test, whose name begins with that of the wiring */
#define check(condition, words) tap_ok(condition, "%s: %s", rig.wiring->name, words)

bool shines(void);
bool goes_dark(void);
/* Whether there is no light for this long. Each call to it starts afresh. */
bool stays_dark(unsigned int ms);
/* Run a function in a process of its own, and return once that waits in the driver. */
pid_t start_waiter(int (*run)(void *unused));

/* Start an exposure in a process of its own, and return once there is light. */
void start_exposure(int64_t time_ns);
/* Wait for it. Returns its result; rig.result and rig.lit_ns have the rest. */
int end_exposure(void);
/* Whether it fails with this errno and these words, and its time is marked as an upper bound */
bool exposure_fails(int err, const char *words);

void test_off(void);
void test_exposures(void);
void test_resets(void);
void test_latch(void);

#endif
