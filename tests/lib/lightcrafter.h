/* SPDX-License-Identifier: MIT */
/* One LightCrafter simulator at a time, for suites in C. */
#ifndef TESTS_LIGHTCRAFTER_H
#define TESTS_LIGHTCRAFTER_H

#include "tap.h"

/* Start it on a free port with these options, and return its address. */
__printf(1, 2) const char *lightcrafter_start(const char *options, ...);
/* Tell whether it gives light. It must have the option "--state state". */
bool lightcrafter_is_lit(void);
/* End it, and bail out unless it ends well. */
void lightcrafter_stop(void);

#endif
