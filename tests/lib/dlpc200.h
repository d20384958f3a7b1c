/* SPDX-License-Identifier: MIT */
/* A DLPC200 on the board: its ioctls, and the simulator behind it. */
#ifndef TESTS_DLPC200_H
#define TESTS_DLPC200_H

#include <linux/dlpc.h>

#include "board.h"

#define PIXELS (DLPC200_WIDTH * DLPC200_HEIGHT)
#define PLANE DLPC200_PLANE_SIZE
#define PAGE DLPC200_FLASH_PAGE_SIZE
#define FIRMWARE_ADDRESS 0x300000

struct chip {
	struct board_device at;
	const char *label;
	char spi[64]; /* its name on the bus */
	int fd;
	struct dlpc_result result; /* of the latest ioctl */
	uint32_t skipped; /* by the latest load */
	uint32_t crc; /* of the latest write */
};

/* Open it for writing, and let the driver make contact. */
void chip_open(struct chip *chip, const char *label);
/* Bind or unbind its driver. Returns 0 or a negative errno. */
int chip_bind(const struct chip *chip, bool bind);

/* These return 0 or a negative errno. */
int chip_ioctl(struct chip *chip, unsigned long request, void *argument);
int chip_load(struct chip *chip, uint32_t depth, uint32_t slot, uint32_t count, const void *data,
	      uint32_t flags);
int chip_order(struct chip *chip, uint32_t depth, const uint16_t *entries, uint32_t count);
int chip_do(struct chip *chip, enum dlpc_action action);
int chip_reset(struct chip *chip, uint32_t flags);
int chip_erase(struct chip *chip, uint32_t offset, uint32_t size);
int chip_list(struct chip *chip, unsigned long request, const void *items, uint32_t count);
int chip_write(struct chip *chip, unsigned long request, uint32_t offset, const void *data,
	       uint32_t size);

/* Set a file of the simulator, such as "fault/ack_stuck". */
void sim_set(const struct chip *chip, const char *name, unsigned int value);
/* A number from the simulator's state. */
long long sim_number(const struct chip *chip, const char *name);
/* Wait until such a number is at least this. */
void sim_await(const struct chip *chip, const char *name, long long least);
/* Empty the simulator's log. */
void sim_clear(const struct chip *chip);
/* The log with each line cut to its first bytes, and "|" for each newline. */
const char *sim_log(const struct chip *chip, unsigned int bytes);
/* Whether that is just these lines, up to a NULL. If not, it is printed. */
bool sim_logged(const struct chip *chip, unsigned int bytes, ...);
/* Whether one of the simulator's memories holds this data; with NULL, whether it is erased. */
bool sim_holds(const struct chip *chip, const char *memory, uint32_t offset, const void *data,
	       size_t size);

/* Memory from tap_random(), which is never freed. */
uint8_t *random_block(size_t size);

#endif
