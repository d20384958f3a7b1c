// SPDX-License-Identifier: GPL-2.0-only
/* /dev/dlpcN: checks permissions, and copies each ioctl's request in and its result out. */
#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>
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

static int dlpc_ioctl_reset(struct dlpc_client *client, union dlpc_request *req)
{
	if (req->reset.flags & ~DLPC_RESET_LINE || req->reset.reserved)
		return dlpc_fail_reserved(&req->result);
	return dlpc_reset(client->dlpc, req->reset.flags, &req->result);
}

/* Unlike a chip's ioctls, the core's see the open file. */
static const struct dlpc_core_ioctl {
	unsigned int cmd;
	int (*run)(struct dlpc_client *client, union dlpc_request *req);
	bool reads;
} dlpc_core_ioctls[] = {
	{ .cmd = DLPC_IOC_RESET, .run = dlpc_ioctl_reset },
	{ .cmd = DLPC_IOC_LIGHT, .run = dlpc_ioctl_light },
	{ .cmd = DLPC_IOC_LEASE, .run = dlpc_ioctl_lease },
	{ .cmd = DLPC_IOC_EXPOSE, .run = dlpc_ioctl_expose },
	{ .cmd = DLPC_IOC_LISTEN, .run = dlpc_ioctl_listen, .reads = true },
	{ .cmd = DLPC_IOC_SCHEDULE, .run = dlpc_ioctl_schedule },
	{ .cmd = DLPC_IOC_SCHEDULE_END, .run = dlpc_ioctl_schedule_end },
};

static const struct dlpc_core_ioctl *dlpc_find_core_ioctl(unsigned int cmd)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(dlpc_core_ioctls); i++)
		if (dlpc_core_ioctls[i].cmd == cmd)
			return &dlpc_core_ioctls[i];
	return NULL;
}

static const struct dlpc_ioctl *dlpc_find_ioctl(const struct dlpc_device *dlpc, unsigned int cmd)
{
	const struct dlpc_ioctl *row;

	for (row = dlpc->chip->ioctls; row->run; row++)
		if (row->cmd == cmd)
			return row;
	return NULL;
}

/* Runs an ioctl of the core (@core) or of the chip (@row). The other pointer is NULL. */
static int dlpc_run(struct file *file, const struct dlpc_core_ioctl *core,
		    const struct dlpc_ioctl *row, union dlpc_request *req)
{
	struct dlpc_client *client = file->private_data;
	int ret;

	if (core && core->reads) {
		if (!(file->f_mode & FMODE_READ))
			return dlpc_fail(&req->result, -EBADF,
					 "the device is not open for reading");
	} else if (!(file->f_mode & FMODE_WRITE)) {
		return dlpc_fail(&req->result, -EBADF, "the device is not open for writing");
	}
	if (row && row->rawio && !capable(CAP_SYS_RAWIO))
		return dlpc_fail(&req->result, -EPERM, "this needs CAP_SYS_RAWIO");

	ret = row ? row->run(client->dlpc, req) : core->run(client, req);
	return dlpc_report(client->dlpc, &req->result, ret);
}

static long dlpc_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	const struct dlpc_client *client = file->private_data;
	const struct dlpc_device *dlpc = client->dlpc;
	void __user *argp = (void __user *)arg;
	const size_t size = _IOC_SIZE(cmd);
	const struct dlpc_core_ioctl *core;
	const struct dlpc_ioctl *row;
	union dlpc_request req;
	int ret;

	if (cmd == DLPC_IOC_INFO)
		return READ_ONCE(dlpc->leaving) ? -ENODEV : dlpc_ioctl_info(dlpc, argp);

	row = dlpc_find_ioctl(dlpc, cmd);
	core = dlpc_find_core_ioctl(cmd);
	if ((!row && !core) || WARN_ON_ONCE(size > sizeof(req)))
		return -ENOTTY;

	if (copy_from_user(&req, argp, size))
		return -EFAULT;
	memset(&req.result, 0, sizeof(req.result));
	/* Find out now, before anything is sent, if the result cannot be handed back. */
	if (copy_to_user(argp, &req, size))
		return -EFAULT;

	ret = dlpc_run(file, core, row, &req);
	if (ret == -ERESTARTSYS && req.result.done)
		ret = -EINTR;
	if (!ret && req.result.message[0])
		memset(req.result.message, 0, sizeof(req.result.message));

	return copy_to_user(argp, &req, size) ? -EFAULT : ret;
}

static int dlpc_open(struct inode *inode, struct file *file)
{
	struct dlpc_client *client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);

	if (!client)
		return -ENOMEM;

	/* No reference is needed: the open file pins the cdev, which pins the device. */
	client->dlpc = container_of(inode->i_cdev, struct dlpc_device, cdev);
	dlpc_lease_init(client);
	mutex_init(&client->scheduling);
	file->private_data = client;
	return nonseekable_open(inode, file);
}

static int dlpc_close(struct inode *inode, struct file *file)
{
	struct dlpc_client *client = file->private_data;

	dlpc_schedule_close(client);
	dlpc_lease_close(client);
	dlpc_events_close(client);
	mutex_destroy(&client->scheduling);
	kfree(client);
	return 0;
}

const struct file_operations dlpc_fops = {
	.owner = THIS_MODULE,
	.open = dlpc_open,
	.release = dlpc_close,
	.read = dlpc_events_read,
	.poll = dlpc_events_poll,
	.unlocked_ioctl = dlpc_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
