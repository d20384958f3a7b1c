/* SPDX-License-Identifier: MIT */
#ifndef TESTS_CORE_RANDOM_H
#define TESTS_CORE_RANDOM_H

#include "history.h"
#include "rig.h"

/* The device under test, and what has been done to it */
extern struct rig rig;
extern struct history *history;

/* Use the light at random, until killed. The argument points to a seed. */
int use_light(void *seed);
/* Strike once at random, and mend it again. */
void strike(void);

#endif
