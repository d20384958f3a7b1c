// SPDX-License-Identifier: GPL-2.0-only
/* Fetching the data of an ioctl, with failures explained. */
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "core.h"

/* Returns NULL for an address that does not fit a 32-bit pointer, instead of truncating it. */
static const void __user *dlpc_user_ptr(u64 address)
{
	return address == (uintptr_t)address ? u64_to_user_ptr(address) : NULL;
}

static int dlpc_bad_pointer(u64 address, size_t size, struct dlpc_result *res)
{
	return dlpc_fail(res, -EFAULT, "bad pointer: cannot read %zu bytes at 0x%llx", size,
			 address);
}

/**
 * dlpc_check_user() - Check data that will be fetched piece by piece
 * @address: the caller's pointer
 * @size: its bytes
 * @res: gets the cause of a failure
 *
 * Return: 0 if all of it can be read now, or -EFAULT.
 */
int dlpc_check_user(u64 address, size_t size, struct dlpc_result *res)
{
	if (fault_in_readable(dlpc_user_ptr(address), size))
		return dlpc_bad_pointer(address, size, res);
	return 0;
}
EXPORT_SYMBOL_GPL(dlpc_check_user);

/**
 * dlpc_copy_in() - Copy from user space; call it unlocked, as a page fault can take any time
 * @to: where to
 * @address: the caller's pointer
 * @size: how many bytes
 * @res: gets the cause of a failure
 *
 * Return: 0 or -EFAULT.
 */
int dlpc_copy_in(void *to, u64 address, size_t size, struct dlpc_result *res)
{
	if (copy_from_user(to, dlpc_user_ptr(address), size))
		return dlpc_bad_pointer(address, size, res);
	return 0;
}
EXPORT_SYMBOL_GPL(dlpc_copy_in);

/**
 * dlpc_alloc() - Allocate a buffer that is charged to the caller's memory cgroup
 * @size: its bytes
 * @res: gets the cause of a failure
 *
 * Return: memory for kvfree(), or NULL.
 */
void *dlpc_alloc(size_t size, struct dlpc_result *res)
{
	void *buffer = kvmalloc(size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);

	if (!buffer)
		dlpc_explain(res, "out of memory for %zu bytes", size);
	return buffer;
}
EXPORT_SYMBOL_GPL(dlpc_alloc);

/**
 * dlpc_dup_user() - Fetch data into a new buffer
 * @address: the caller's pointer
 * @size: how many bytes
 * @res: gets the cause of a failure
 *
 * Return: memory for kvfree(), or an error pointer.
 */
void *dlpc_dup_user(u64 address, size_t size, struct dlpc_result *res)
{
	void *buffer = dlpc_alloc(size, res);

	if (!buffer)
		return ERR_PTR(-ENOMEM);
	if (dlpc_copy_in(buffer, address, size, res)) {
		kvfree(buffer);
		return ERR_PTR(-EFAULT);
	}
	return buffer;
}
EXPORT_SYMBOL_GPL(dlpc_dup_user);
