// SPDX-License-Identifier: GPL-2.0-only
/* The pattern memory and the order table. */
#include <linux/slab.h>

#include "dlpc200.h"
#include "pixels.h"

static int dlpc200_check_depth(u32 depth, struct dlpc_result *res)
{
	if (depth == 1 || depth == 8)
		return 0;
	return dlpc_fail(res, -EINVAL, "the depth is %u, but a DLPC200 takes 1 or 8", depth);
}

static int dlpc200_check_load(const struct dlpc_load *load, struct dlpc_result *res)
{
	u32 slots;

	if (load->flags & ~DLPC_LOAD_CHANGED)
		return dlpc_fail_reserved(res);
	if (dlpc200_check_depth(load->depth, res))
		return -EINVAL;
	if (load->width != DLPC200_WIDTH || load->height != DLPC200_HEIGHT)
		return dlpc_fail(res, -EINVAL, "the image is %ux%u, but the mirrors are %ux%u",
				 load->width, load->height, DLPC200_WIDTH, DLPC200_HEIGHT);
	if (!load->count)
		return dlpc_fail(res, -EINVAL, "the count of images is 0");

	slots = DLPC200_SLOTS / load->depth;
	if (load->slot >= slots || load->count > slots - load->slot)
		return dlpc_fail(res, -ERANGE,
				 "%u images from slot %u do not fit: depth %u has slots 0 to %u",
				 load->count, load->slot, load->depth, slots - 1);
	if (load->size != load->count * load->depth * DLPC200_PLANE_SIZE)
		return dlpc_fail(res, -EINVAL,
				 "the size is %u bytes, but %u images of depth %u take %u",
				 load->size, load->count, load->depth,
				 load->count * load->depth * DLPC200_PLANE_SIZE);
	return dlpc_check_user(load->data, load->size, res);
}

/* The device's lock is taken for one plane at a time. */
static int dlpc200_store_plane(struct dlpc200 *chip, u32 slot, u8 *plane, struct dlpc_load *load)
{
	struct dlpc_result *res = &load->result;
	u64 digest;
	int ret;

	if (chip->msb_first)
		dlpc200_reverse_pixels(plane, DLPC200_PLANE_SIZE);
	digest = siphash(plane, DLPC200_PLANE_SIZE, &chip->digest_key);

	ret = dlpc_lock_long(chip->dlpc, res);
	if (ret)
		return ret;
	if (load->flags & DLPC_LOAD_CHANGED && test_bit(slot, chip->memory.planes_known) &&
	    chip->digests[slot] == digest) {
		load->skipped++;
	} else {
		ret = dlpc200_write_body(chip, DLPC200_IMAGE, &slot, plane, DLPC200_PLANE_SIZE,
					 res);
		chip->digests[slot] = digest;
		if (!ret)
			__set_bit(slot, chip->memory.planes_known);
		else if (ret != -ERESTARTSYS)
			dlpc200_forget_planes(chip);
	}
	dlpc_unlock(chip->dlpc);
	return ret;
}

/* Image n of depth 8 fills planes 8n to 8n + 7, its lowest bits first. */
static int dlpc200_store_image(struct dlpc200 *chip, u8 *plane, u8 *pixels, struct dlpc_load *load)
{
	const u32 size = load->depth * DLPC200_PLANE_SIZE, index = load->result.done;
	unsigned int bit;
	int ret;

	ret = dlpc_copy_in(pixels, load->data + (u64)index * size, size, &load->result);
	for (bit = 0; bit < load->depth && !ret; bit++) {
		if (pixels != plane)
			dlpc200_slice_plane(plane, pixels, DLPC200_PLANE_SIZE, bit);
		ret = dlpc200_store_plane(chip, (load->slot + index) * load->depth + bit, plane,
					  load);
	}
	return ret;
}

int dlpc200_ioctl_load(struct dlpc_device *dlpc, union dlpc_request *req)
{
	struct dlpc_result *res = &req->result;
	struct dlpc_load *load = &req->load;
	u8 *plane, *pixels;
	int ret;

	load->skipped = 0;
	ret = dlpc200_check_load(load, res);
	if (ret)
		return ret;

	plane = dlpc_alloc((load->depth == 1 ? 1 : 1 + 8) * DLPC200_PLANE_SIZE, res);
	if (!plane)
		return -ENOMEM;
	pixels = load->depth == 1 ? plane : plane + DLPC200_PLANE_SIZE;

	while (res->done < load->count && !ret) {
		ret = dlpc200_store_image(dlpc->priv, plane, pixels, load);
		res->done += !ret;
	}
	kvfree(plane);
	return ret;
}

/* Checks the entries, and puts them into the wire's byte order in place. */
static int dlpc200_pack_order(u16 *entries, const struct dlpc_order *order, struct dlpc_result *res)
{
	const u32 slots = DLPC200_SLOTS / order->depth;
	u32 i;

	for (i = 0; i < order->count; i++) {
		if (entries[i] >= slots)
			return dlpc_fail(res, -ERANGE,
					 "entry %u is slot %u, but depth %u has slots 0 to %u", i,
					 entries[i], order->depth, slots - 1);
		put_unaligned_le16(entries[i], &entries[i]);
	}
	return 0;
}

int dlpc200_ioctl_order(struct dlpc_device *dlpc, union dlpc_request *req)
{
	const struct dlpc_order *order = &req->order;
	const u32 head[] = { order->depth, order->count };
	const u32 size = order->count * sizeof(u16);
	struct dlpc_result *res = &req->result;
	struct dlpc200 *chip = dlpc->priv;
	u16 *entries;
	int ret;

	if (dlpc200_check_depth(order->depth, res))
		return -EINVAL;
	if (!order->count || order->count > DLPC200_SLOTS / order->depth)
		return dlpc_fail(res, -ERANGE,
				 "the order has %u entries, but depth %u takes 1 to %u",
				 order->count, order->depth, DLPC200_SLOTS / order->depth);

	entries = dlpc_dup_user(order->entries, size, res);
	if (IS_ERR(entries))
		return PTR_ERR(entries);

	ret = dlpc200_pack_order(entries, order, res);
	if (!ret)
		ret = dlpc_lock_long(dlpc, res);
	if (!ret) {
		ret = dlpc200_write_body(chip, DLPC200_ORDER, head, entries, size, res);
		res->done = ret ? 0 : order->count;
		if (ret != -ERESTARTSYS)
			WRITE_ONCE(chip->memory.order_count, res->done);
		dlpc_unlock(dlpc);
	}
	kvfree(entries);
	return ret;
}
