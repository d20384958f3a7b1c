/* SPDX-License-Identifier: MIT */
#ifndef CORE_EVENTS_H
#define CORE_EVENTS_H

#include "job.h"
#include "rig.h"

/* A shared host can hold the whole board up for a long time. */
#define PATIENT (5000 * RIG_MS)

/* The device under test, and a file of it that has asked for all events */
extern struct rig rig;
extern int fd;
/* The latest event that await() found */
extern struct dlpc_event event;

#define check(condition, words) tap_ok(condition, "%s: %s", rig.wiring->name, words)

/* Start afresh on that wiring. A DLPC200 gets an order of three, and shows a step late. */
void use(enum rig_kind kind);
/* Open the device, and ask for events. */
int open_listener(int flags, uint32_t types, uint32_t size);
/* An ioctl on fd, with its result in rig.result. Returns 0 or a negative errno. */
int call(unsigned long request, void *argument);
/* Read events until one of that type, for a generous time. */
bool await(enum dlpc_event_type type);
/* Read those that are there, and count those of a type. */
unsigned int drain(enum dlpc_event_type type);

void test_reading(void);
void test_kinds(void);
void test_schedules(void);

#endif
