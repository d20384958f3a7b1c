/* SPDX-License-Identifier: MIT */
/* The board's devices, for suites in C. What cannot fail in a sound run bails out. */
#ifndef TESTS_BOARD_H
#define TESTS_BOARD_H

#include <sys/types.h>

#include "tap.h"

#define BOARD_SIMULATORS "/sys/kernel/debug/dlpc-sim"

struct board_device {
	char node[64]; /* /dev/dlpcN */
	char sysfs[64]; /* /sys/class/dlpc/dlpcN */
	char sim[128]; /* the simulator's folder in debugfs */
};

/* Find a device by its label, waiting for it to be bound. */
void board_find(struct board_device *device, const char *label);

/* Read a file, less its last newline. Returns the length, or a negative errno. */
ssize_t board_read(const char *folder, const char *name, char *text, size_t size);
/* Read a file that holds a number. */
long long board_number(const char *folder, const char *name);
/* Write to a file in one call. Returns 0, or a negative errno. */
__printf(3, 4) int board_write(const char *folder, const char *name, const char *format, ...);

/* A value from the simulator's state; valid until this thread's next call. */
const char *board_state(const struct board_device *device, const char *name);
/* What the mirrors show, a byte a pixel, row by row. The caller frees it. */
uint8_t *board_mirrors(const struct board_device *device, unsigned int *width,
		       unsigned int *height);

/* How often these words stand in the kernel's log, since it was last cleared. */
unsigned int board_logged(const char *words);
void board_clear_log(void);

#endif
