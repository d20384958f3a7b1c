/* SPDX-License-Identifier: MIT */
#ifndef DLPC4422_LIGHT_H
#define DLPC4422_LIGHT_H

#include "dlpc4422.h"

#define MS 1000000ULL
#define HOUR (3600000 * MS)

/* The chip under test, and the name of its means */
extern struct dlp dlp;
extern const char *means;

/* These return 0 or a negative errno. */
int switch_light(int fd, bool on);
int take_lease(int fd, uint64_t timeout_ns);
int expose(int fd, uint64_t time_ns, uint64_t *lit_ns);
/* What the simulator sees. They print what differs. */
bool is_dark(void);
bool is_lit(void);

void test_switching(uint64_t shortest_ns);
void test_curtain(void);
void test_engine_switch(void);
void test_deaths(void);
void test_faults(void);

#endif
