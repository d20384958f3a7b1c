// SPDX-License-Identifier: GPL-2.0-only
/* /dev/dlpcN: checks rights, and carries requests and results across. */
#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "internal.h"

static int dlpc_ioctl_info(const struct dlpc_device *dlpc, struct dlpc_info __user *argp)
{
	const struct dlpc_info info = {
		.model = dlpc->chip->model,
		.width = READ_ONCE(dlpc->width),
		.height = READ_ONCE(dlpc->height),
		.planes = dlpc->chip->planes,
	};

	return copy_to_user(argp, &info, sizeof(info)) ? -EFAULT : 0;
}

static int dlpc_ioctl_reset(struct dlpc_device *dlpc, union dlpc_request *req)
{
	int ret;

	if (req->reset.flags & ~DLPC_RESET_LINE || req->reset.reserved)
		return dlpc_fail_reserved(&req->result);

	ret = dlpc_lock(dlpc, &req->result);
	if (ret)
		return ret;
	ret = dlpc->chip->reset(dlpc, req->reset.flags, &req->result);
	dlpc_unlock(dlpc);
	return ret;
}

static const struct dlpc_ioctl dlpc_common_ioctls[] = { { DLPC_IOC_RESET, dlpc_ioctl_reset }, {} };

static const struct dlpc_ioctl *dlpc_find_ioctl(const struct dlpc_ioctl *row, unsigned int cmd)
{
	for (; row->run; row++)
		if (row->cmd == cmd)
			return row;
	return NULL;
}

static int dlpc_run(struct file *file, const struct dlpc_ioctl *row, union dlpc_request *req)
{
	struct dlpc_device *dlpc = file->private_data;

	if (!(file->f_mode & FMODE_WRITE))
		return dlpc_fail(&req->result, -EBADF, "the device is not open for writing");
	if (row->rawio && !capable(CAP_SYS_RAWIO))
		return dlpc_fail(&req->result, -EPERM, "this needs CAP_SYS_RAWIO");

	return dlpc_report(dlpc, &req->result, row->run(dlpc, req));
}

static long dlpc_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct dlpc_device *dlpc = file->private_data;
	void __user *argp = (void __user *)arg;
	const size_t size = _IOC_SIZE(cmd);
	const struct dlpc_ioctl *row;
	union dlpc_request req;
	int ret;

	if (cmd == DLPC_IOC_INFO)
		return READ_ONCE(dlpc->leaving) ? -ENODEV : dlpc_ioctl_info(dlpc, argp);

	row = dlpc_find_ioctl(dlpc->chip->ioctls, cmd) ?: dlpc_find_ioctl(dlpc_common_ioctls, cmd);
	if (!row || WARN_ON_ONCE(size > sizeof(req)))
		return -ENOTTY;

	if (copy_from_user(&req, argp, size))
		return -EFAULT;
	memset(&req.result, 0, sizeof(req.result));
	/* Find out now, before anything is sent, if the result cannot be handed back. */
	if (copy_to_user(argp, &req, size))
		return -EFAULT;

	ret = dlpc_run(file, row, &req);
	if (ret == -ERESTARTSYS && req.result.done)
		ret = -EINTR;
	if (!ret && req.result.message[0])
		memset(req.result.message, 0, sizeof(req.result.message));

	return copy_to_user(argp, &req, size) ? -EFAULT : ret;
}

static int dlpc_open(struct inode *inode, struct file *file)
{
	/* The file holds the cdev, and the cdev holds the device. */
	file->private_data = container_of(inode->i_cdev, struct dlpc_device, cdev);
	return nonseekable_open(inode, file);
}

const struct file_operations dlpc_fops = {
	.owner = THIS_MODULE,
	.open = dlpc_open,
	.unlocked_ioctl = dlpc_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
