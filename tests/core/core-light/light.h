/* SPDX-License-Identifier: MIT */
#ifndef TESTS_CORE_LIGHT_H
#define TESTS_CORE_LIGHT_H

#include "dlpc200.h"
#include "job.h"

#define MS 1000000ULL
/* An exposure or a lease this long ends only if something ends it. */
#define HOUR (3600000 * MS)

/* The device under test, and how long its latest exposure in this process was lit */
extern struct chip chip;
extern uint64_t lit_ns;

/* Open a device. On a DLPC200 the red LED is then the light, which is off. */
void use(const char *label);
/* Unbind its driver; bind it again and use it. */
void unbind(void);
void rebind(void);

/* These return 0 or a negative errno. */
int set_light(uint32_t on);
int expose(uint64_t time_ns);
int lease(uint64_t timeout_ns, uint32_t flags);
int set(const char *name, int value);

/* What the simulator says, and what the attribute does */
bool shines(void);
long long reported(void);
/* Wait for the simulator's light to be so. Returns false after a minute. */
bool becomes(bool lit);

/* Start an exposure in a process of its own, and return once there was light. */
pid_t start_exposure(uint64_t time_ns);
/* Wait until a process sleeps. */
void await_sleep(pid_t job);
uint64_t now_ns(void);
/* Waits for these words in the kernel's log, which the keeper writes after a caller was told. */
bool logs(const char *words);

void test_switch(void);
void test_exposures(void);
void test_leases(void);
void test_arguments(void);
void test_dlpc200_commands(void);
void test_dlpc200_line(void);

#endif
