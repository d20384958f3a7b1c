/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLPC_SIM_STORE_H
#define DLPC_SIM_STORE_H

#include <linux/types.h>

struct dentry;
struct sim_chip;

/**
 * struct sim_store - A memory that takes up room only where it was written
 * @chip: whose lock protects it
 * @size: its bytes
 * @flash: it starts as all ones and a write only clears bits; else it starts as zeros
 * @pages: NULL where it is blank
 */
struct sim_store {
	struct sim_chip *chip;
	u32 size;
	bool flash;
	u8 **pages;
};

int devm_sim_store_init(struct device *dev, struct sim_store *store, struct sim_chip *chip,
			u32 size, bool flash);
void sim_store_show(struct sim_store *store, const char *name);
void sim_store_read(const struct sim_store *store, u32 offset, u8 *data, u32 len);
void sim_store_write(struct sim_store *store, u32 offset, const u8 *data, u32 len);
void sim_store_erase(struct sim_store *store, u32 offset, u32 len);

#endif
