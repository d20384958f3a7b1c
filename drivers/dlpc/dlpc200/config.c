// SPDX-License-Identifier: GPL-2.0-only
/* What batch files and stored solutions do: registers, mailboxes, loading from flash. */
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "dlpc200.h"

union dlpc200_item {
	struct dlpc_register reg;
	struct dlpc_flash_pattern pattern;
};

/**
 * struct dlpc200_list_kind - A list of any length that goes out a packet at a time
 * @item_size: an item's bytes in user space
 * @wire_size: and on the wire
 * @per_packet: how many fit a packet
 * @pack: checks item number @index and encodes it
 * @send: sends at least one of @count packed items, and counts them in @res; locked
 */
struct dlpc200_list_kind {
	size_t item_size;
	size_t wire_size;
	u32 per_packet;
	int (*pack)(const union dlpc200_item *item, u32 index, u8 *wire, struct dlpc_result *res);
	int (*send)(struct dlpc200 *chip, const u8 *wire, u32 count, struct dlpc_result *res);
};

/* Packs a packet's worth of items from @first on, and returns their number. */
static int dlpc200_pack_list(const struct dlpc200_list_kind *kind, struct dlpc_list *list,
			     u32 first, u8 *wire)
{
	const u32 count = min(list->count - first, kind->per_packet);
	union dlpc200_item item;
	u32 i;
	int ret;

	for (i = 0; i < count; i++) {
		ret = dlpc_copy_in(&item, list->items + (u64)(first + i) * kind->item_size,
				   kind->item_size, &list->result);
		if (!ret)
			ret = kind->pack(&item, first + i, wire + i * kind->wire_size,
					 &list->result);
		if (ret)
			return ret;
	}
	return count;
}

static int dlpc200_run_list(struct dlpc_device *dlpc, const struct dlpc200_list_kind *kind,
			    struct dlpc_list *list)
{
	struct dlpc_result *res = &list->result;
	u8 wire[DLPC200_MAX_DATA];
	int count, ret = 0;
	u32 first;

	if (list->reserved)
		return dlpc_fail_reserved(res);
	if (!list->count)
		return dlpc_fail(res, -EINVAL, "the list is empty");

	/* Nothing is sent unless every item is right. */
	for (first = 0; first < list->count; first += count) {
		count = dlpc200_pack_list(kind, list, first, wire);
		if (count < 0)
			return count;
		if (signal_pending(current))
			return dlpc_fail(res, -ERESTARTSYS, "interrupted by a signal");
		cond_resched();
	}

	while (res->done < list->count && !ret) {
		count = dlpc200_pack_list(kind, list, res->done, wire);
		if (count < 0)
			return count;
		ret = dlpc_lock_long(dlpc, res);
		if (ret)
			return ret;
		dlpc200_forget_planes(dlpc->priv);
		ret = kind->send(dlpc->priv, wire, count, res);
		dlpc_unlock(dlpc);
	}
	return ret;
}

static int dlpc200_pack_register(const union dlpc200_item *item, u32 index, u8 *wire,
				 struct dlpc_result *res)
{
	if (item->reg.address > U16_MAX)
		return dlpc_fail(res, -ERANGE, "item %u: register address 0x%x is above 0xffff",
				 index, item->reg.address);
	put_unaligned_le16(item->reg.address, wire);
	put_unaligned_le32(item->reg.value, wire + 2);
	return 0;
}

static bool dlpc200_is_reset(const u8 *wire)
{
	return get_unaligned_le16(wire) == DLPC200_RESET_ADDRESS &&
	       get_unaligned_le32(wire + 2) == DLPC200_RESET_VALUE;
}

/* A reset among the writes goes out alone, and the rest wait for the boot. */
static int dlpc200_send_registers(struct dlpc200 *chip, const u8 *wire, u32 count,
				  struct dlpc_result *res)
{
	u32 plain = 0;
	int ret;

	while (plain < count && !dlpc200_is_reset(wire + plain * DLPC200_REGISTER_SIZE))
		plain++;
	if (!plain)
		return dlpc200_reset(chip->dlpc, 0, res);

	/* Other writes might reset the chip too, or hang it until it is reset. */
	ret = dlpc200_check_firmware_whole(chip, res);
	if (ret)
		return ret;
	ret = dlpc200_write_body(chip, DLPC200_REGISTERS, NULL, wire, plain * DLPC200_REGISTER_SIZE,
				 res);
	res->done += ret ? 0 : plain;
	return ret;
}

int dlpc200_ioctl_registers(struct dlpc_device *dlpc, union dlpc_request *req)
{
	static const struct dlpc200_list_kind registers = {
		.item_size = sizeof(struct dlpc_register),
		.wire_size = DLPC200_REGISTER_SIZE,
		.per_packet = DLPC200_REGISTERS_PER_PACKET,
		.pack = dlpc200_pack_register,
		.send = dlpc200_send_registers,
	};

	return dlpc200_run_list(dlpc, &registers, &req->list);
}

static int dlpc200_pack_pattern(const union dlpc200_item *item, u32 index, u8 *wire,
				struct dlpc_result *res)
{
	const struct dlpc_flash_pattern *pattern = &item->pattern;

	if (pattern->slot >= DLPC200_SLOTS)
		return dlpc_fail(res, -ERANGE, "item %u: slot %u is above %u", index, pattern->slot,
				 DLPC200_SLOTS - 1);
	if (!pattern->size || pattern->size > DLPC200_PLANE_SIZE)
		return dlpc_fail(res, -ERANGE,
				 "item %u: the size is %u, but a plane has 1 to %u bytes", index,
				 pattern->size, DLPC200_PLANE_SIZE);
	if (pattern->offset > DLPC200_FLASH_SIZE - pattern->size)
		return dlpc_fail(res, -ERANGE,
				 "item %u: offset 0x%x runs past the end of the flash", index,
				 pattern->offset);

	put_unaligned_le16(pattern->slot, wire);
	put_unaligned_le32(pattern->offset, wire + 2);
	put_unaligned_le32(pattern->size, wire + 6);
	return 0;
}

static int dlpc200_send_patterns(struct dlpc200 *chip, const u8 *wire, u32 count,
				 struct dlpc_result *res)
{
	const int ret = dlpc200_write_body(chip, DLPC200_PATTERNS_FROM_FLASH, NULL, wire,
					   count * DLPC200_FLASH_PATTERN_SIZE, res);

	res->done += ret ? 0 : count;
	return ret;
}

int dlpc200_ioctl_from_flash(struct dlpc_device *dlpc, union dlpc_request *req)
{
	static const struct dlpc200_list_kind patterns = {
		.item_size = sizeof(struct dlpc_flash_pattern),
		.wire_size = DLPC200_FLASH_PATTERN_SIZE,
		.per_packet = DLPC200_FLASH_PATTERNS_PER_PACKET,
		.pack = dlpc200_pack_pattern,
		.send = dlpc200_send_patterns,
	};

	return dlpc200_run_list(dlpc, &patterns, &req->list);
}

int dlpc200_ioctl_mailbox(struct dlpc_device *dlpc, union dlpc_request *req)
{
	const struct dlpc_mailbox *box = &req->mailbox;
	const u32 size = box->count * sizeof(u32);
	struct dlpc_result *res = &req->result;
	u32 *words;
	int ret;

	if (box->mailbox != DLPC_MAILBOX_RWC && box->mailbox != DLPC_MAILBOX_SEQ &&
	    box->mailbox != DLPC_MAILBOX_CMT && box->mailbox != DLPC_MAILBOX_UMCTDM)
		return dlpc_fail(res, -EINVAL, "there is no mailbox %u, only 1, 2, 6 and 8",
				 box->mailbox);
	if (!box->count || box->count > DLPC200_MAILBOX_MAX_WORDS)
		return dlpc_fail(res, -ERANGE,
				 "the table has %u words, but a mailbox takes 1 to %u", box->count,
				 DLPC200_MAILBOX_MAX_WORDS);

	words = dlpc_dup_user(box->words, size, res);
	if (IS_ERR(words))
		return PTR_ERR(words);
	cpu_to_le32_array(words, box->count);

	ret = dlpc_lock_long(dlpc, res);
	if (!ret) {
		ret = dlpc200_write_body(dlpc->priv, DLPC200_MAILBOX, &box->mailbox, words, size,
					 res);
		dlpc_unlock(dlpc);
	}
	kvfree(words);
	res->done = ret ? 0 : box->count;
	return ret;
}

static int dlpc200_load_solution(struct dlpc200 *chip, u32 offset, bool reset,
				 struct dlpc_result *res)
{
	const u32 values[] = { offset, reset };
	int ret;

	/* A solution is a stored batch file, and may hold a reset of its own. */
	ret = dlpc200_check_firmware_whole(chip, res);
	if (ret)
		return ret;
	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;

	/* Even one that the chip fails may have changed anything. */
	ret = dlpc200_write(chip, DLPC200_LOAD_SOLUTION, 0, values, res);
	if (!ret || res->status || res->flags & DLPC_RESULT_UNKNOWN)
		dlpc200_forget(chip);
	if (reset)
		return dlpc200_await_reset(chip, ret, res);
	res->done = !ret;
	return ret;
}

int dlpc200_ioctl_solution(struct dlpc_device *dlpc, union dlpc_request *req)
{
	const struct dlpc_solution *solution = &req->solution;
	struct dlpc_result *res = &req->result;
	int ret;

	if (solution->flags & ~DLPC_SOLUTION_RESET)
		return dlpc_fail_reserved(res);
	if (solution->offset >= DLPC200_FLASH_SIZE)
		return dlpc_fail(res, -ERANGE, "offset 0x%x is past the end of the flash",
				 solution->offset);

	ret = dlpc_lock_long(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc200_load_solution(dlpc->priv, solution->offset, solution->flags, res);
	dlpc_unlock(dlpc);
	return ret;
}
