// SPDX-License-Identifier: GPL-2.0-only
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"
#include "store.h"

#define STORE_PAGE 4096

static u8 blank(const struct sim_store *store)
{
	return store->flash ? 0xff : 0;
}

static u32 within_page(u32 offset, u32 len)
{
	return min(len, STORE_PAGE - offset % STORE_PAGE);
}

/* In all of these, the caller has checked that the range is within the store. */
void sim_store_read(const struct sim_store *store, u32 offset, u8 *data, u32 len)
{
	u32 part;

	for (; len; offset += part, data += part, len -= part) {
		const u8 *page = store->pages[offset / STORE_PAGE];

		part = within_page(offset, len);
		if (page)
			memcpy(data, page + offset % STORE_PAGE, part);
		else
			memset(data, blank(store), part);
	}
}

void sim_store_write(struct sim_store *store, u32 offset, const u8 *data, u32 len)
{
	u32 part, i;

	for (; len; offset += part, data += part, len -= part) {
		u8 **page = &store->pages[offset / STORE_PAGE];
		u8 *to;

		/* A chip cannot run out of memory, even where allocations are made to fail. */
		if (!*page) {
			*page = kmalloc(STORE_PAGE, GFP_KERNEL | __GFP_NOFAIL);
			memset(*page, blank(store), STORE_PAGE);
		}
		part = within_page(offset, len);
		to = *page + offset % STORE_PAGE;
		if (store->flash && memchr_inv(to, 0xff, part))
			for (i = 0; i < part; i++)
				to[i] &= data[i];
		else
			memcpy(to, data, part);
	}
}

/* The range is made of whole sectors, which are multiples of STORE_PAGE. */
void sim_store_erase(struct sim_store *store, u32 offset, u32 len)
{
	u32 i;

	for (i = offset / STORE_PAGE; i < DIV_ROUND_UP(offset + len, STORE_PAGE); i++) {
		kfree(store->pages[i]);
		store->pages[i] = NULL;
	}
}

static ssize_t store_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	const struct sim_store *store = file->private_data;
	ssize_t len;
	u8 *data;

	if (*pos >= store->size || !count)
		return 0;
	len = min_t(size_t, min_t(size_t, count, 16 * STORE_PAGE), store->size - *pos);
	data = kvmalloc(len, GFP_KERNEL);
	if (!data)
		return -ENOMEM;

	mutex_lock(&store->chip->lock);
	sim_store_read(store, *pos, data, len);
	mutex_unlock(&store->chip->lock);

	if (copy_to_user(buf, data, len))
		len = -EFAULT;
	else
		*pos += len;
	kvfree(data);
	return len;
}

static const struct file_operations store_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = store_read,
	.llseek = default_llseek,
};

/* Makes the store a file in its chip's folder. */
void sim_store_show(struct sim_store *store, const char *name)
{
	debugfs_create_file_size(name, 0400, store->chip->dir, store, &store_fops, store->size);
}

static void sim_store_free(void *data)
{
	struct sim_store *store = data;

	sim_store_erase(store, 0, store->size);
	kvfree(store->pages);
}

int devm_sim_store_init(struct device *dev, struct sim_store *store, struct sim_chip *chip,
			u32 size, bool flash)
{
	*store = (struct sim_store){ .chip = chip, .size = size, .flash = flash };
	store->pages = kvcalloc(DIV_ROUND_UP(size, STORE_PAGE), sizeof(*store->pages), GFP_KERNEL);
	if (!store->pages)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, sim_store_free, store);
}
