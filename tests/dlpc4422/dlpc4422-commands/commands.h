/* SPDX-License-Identifier: MIT */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "dlpc4422.h"

/* The chip under test, and what begins the name of each test. */
extern struct dlp dlp;
extern const char *way;

/*
 * Exchanges are written as the simulator logs them, but for fields of several
 * bytes, which are one word and go out in the dialect's order.
 */

/* Writing a file puts just these writes on the wire, and it then reads as @shown, if not NULL. */
void expect_write(const char *folder, const char *name, const char *value, const char *shown,
		  const char *wire);
/* Reading a file gives @shown, and ends with these exchanges. */
void expect_read(const char *folder, const char *name, const char *shown, const char *wire);
/* A value is refused with this errno, and nothing is written. */
void expect_refusal(const char *folder, const char *name, const char *value, int error);
/* Since the log was cleared, the exchanges of these kinds were, or ended with, @wire. */
bool wire_was(const char *kinds, const char *wire, bool whole);

void test_settings(void);
void test_readings(void);
void test_refusals(void);
void test_every_file(void);
void test_hwmon(void);
void test_pwm(void);
void test_leds(void);
void test_debugfs(void);
void test_raw(void);
void test_simulator(void);

#endif
