// SPDX-License-Identifier: GPL-2.0-only
/* The class, and the life and the lock of a device. */
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "internal.h"

#define DLPC_MAX_DEVICES 256

static DEFINE_IDA(dlpc_ida);
static dev_t dlpc_devt;
static struct class dlpc_class = { .name = "dlpc" };

/**
 * dlpc_explain() - Say why a request failed
 * @res: the request's result
 * @fmt: printf format, without a newline; no argument may point into @res
 */
void dlpc_explain(struct dlpc_result *res, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vscnprintf(res->message, sizeof(res->message), fmt, args);
	va_end(args);
}
EXPORT_SYMBOL_GPL(dlpc_explain);

/**
 * dlpc_report() - End a request: if it failed, show its message in last_error
 * @dlpc: the device
 * @res: the request's result
 * @ret: its return value
 *
 * Return: @ret.
 */
int dlpc_report(struct dlpc_device *dlpc, const struct dlpc_result *res, int ret)
{
	if (ret < 0 && ret != -ERESTARTSYS) {
		spin_lock(&dlpc->error_lock);
		strscpy(dlpc->last_error, res->message, sizeof(dlpc->last_error));
		spin_unlock(&dlpc->error_lock);
	}
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_report);

static int dlpc_check_wanted(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	if (READ_ONCE(dlpc->leaving))
		return dlpc_fail(res, -ENODEV, "the device was unbound");
	if (signal_pending(current))
		return dlpc_fail(res, -ERESTARTSYS, "interrupted by a signal");
	return 0;
}

/**
 * dlpc_lock() - Take a turn at the chip
 * @dlpc: the device
 * @res: gets the cause of a failure
 *
 * Signals, unbinding and suspend take effect here. The hardware, and all that
 * devm holds, may be used only between a successful call and dlpc_unlock().
 *
 * A mutex lets a running task overtake a sleeping one, so a long job could
 * keep the lock from one command to the next. Whoever waits for the lock holds
 * the queue, which the job must pass first.
 *
 * Return: 0, -ERESTARTSYS, -ENODEV or -EBUSY.
 */
int dlpc_lock(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	int ret;

	ret = mutex_lock_interruptible(&dlpc->queue);
	if (!ret) {
		ret = mutex_lock_interruptible(&dlpc->lock);
		mutex_unlock(&dlpc->queue);
	}
	if (ret)
		return dlpc_fail(res, -ERESTARTSYS, "interrupted by a signal");

	ret = dlpc_check_wanted(dlpc, res);
	if (!ret && dlpc->suspended)
		ret = dlpc_fail(res, -EBUSY, "the system is suspending");
	if (ret)
		mutex_unlock(&dlpc->lock);
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_lock);

/**
 * dlpc_lock_always() - Take the lock for probe, power management or shutdown
 * @dlpc: the device, which the caller knows to be bound
 *
 * A work item gets no signal, so whoever sleeps in dlpc_wait() is woken.
 */
void dlpc_lock_always(struct dlpc_device *dlpc)
{
	atomic_inc(&dlpc->hurry);
	wake_up_all(&dlpc->sleepers);
	mutex_lock(&dlpc->queue);
	mutex_lock(&dlpc->lock);
	mutex_unlock(&dlpc->queue);
	atomic_dec(&dlpc->hurry);
}
EXPORT_SYMBOL_GPL(dlpc_lock_always);

/**
 * dlpc_unlock() - End a turn at the chip
 * @dlpc: the device
 */
void dlpc_unlock(struct dlpc_device *dlpc)
{
	mutex_unlock(&dlpc->lock);
}
EXPORT_SYMBOL_GPL(dlpc_unlock);

/**
 * dlpc_wait() - Sleep until an event or a point in time
 * @dlpc: the device, locked
 * @event: what dlpc_wake() will set, or NULL
 * @until: as ktime_get() counts
 * @res: gets the cause of a failure
 *
 * A signal, unbinding or suspend ends the wait, unless @dlpc->firm is set.
 *
 * Return: 0 once either has come, -ERESTARTSYS, -ENODEV or -EBUSY.
 */
int dlpc_wait(struct dlpc_device *dlpc, const bool *event, ktime_t until, struct dlpc_result *res)
{
	DEFINE_WAIT(wait);
	int ret = 0;

	if (!ktime_before(ktime_get(), until))
		return 0;

	do {
		prepare_to_wait(&dlpc->sleepers, &wait,
				dlpc->firm ? TASK_UNINTERRUPTIBLE : TASK_INTERRUPTIBLE);
		if (event && READ_ONCE(*event))
			break;
		if (dlpc->firm)
			continue;
		ret = dlpc_check_wanted(dlpc, res);
		if (!ret && atomic_read(&dlpc->hurry))
			ret = dlpc_fail(res, -EBUSY, "the system is suspending");
	} while (!ret && schedule_hrtimeout(&until, HRTIMER_MODE_ABS));
	finish_wait(&dlpc->sleepers, &wait);
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_wait);

/**
 * dlpc_wake() - End a dlpc_wait(), from any context
 * @dlpc: the device
 * @event: what it waits for
 */
void dlpc_wake(struct dlpc_device *dlpc, bool *event)
{
	WRITE_ONCE(*event, true);
	wake_up_all(&dlpc->sleepers);
}
EXPORT_SYMBOL_GPL(dlpc_wake);

static void dlpc_release(struct device *dev)
{
	struct dlpc_device *dlpc = container_of(dev, struct dlpc_device, dev);

	if (dev->devt)
		ida_free(&dlpc_ida, MINOR(dev->devt));
	dlpc_sysfs_free(dlpc);
	mutex_destroy(&dlpc->lock);
	mutex_destroy(&dlpc->queue);
	kvfree(dlpc->priv);
	kfree(dlpc);
}

static void dlpc_put(void *data)
{
	struct dlpc_device *dlpc = data;

	put_device(&dlpc->dev);
}

/**
 * devm_dlpc_alloc() - Make a device, which users cannot see yet
 * @parent: the device on the bus
 * @chip: its kind
 * @priv_size: the size of the driver's state, which starts zeroed
 *
 * Call it before taking any other resource, so that it is released last.
 *
 * Return: the device or an error pointer.
 */
struct dlpc_device *devm_dlpc_alloc(struct device *parent, const struct dlpc_chip *chip,
				    size_t priv_size)
{
	struct dlpc_device *dlpc;
	int ret;

	dlpc = kzalloc(sizeof(*dlpc), GFP_KERNEL);
	if (!dlpc)
		return ERR_PTR(-ENOMEM);

	dlpc->chip = chip;
	mutex_init(&dlpc->queue);
	mutex_init(&dlpc->lock);
	init_waitqueue_head(&dlpc->sleepers);
	spin_lock_init(&dlpc->error_lock);
	dlpc_monitor_init(dlpc);
	device_property_read_string(parent, "label", &dlpc->label);

	device_initialize(&dlpc->dev);
	dlpc->dev.class = &dlpc_class;
	dlpc->dev.parent = parent;
	dlpc->dev.release = dlpc_release;
	ret = devm_add_action_or_reset(parent, dlpc_put, dlpc);
	if (ret)
		return ERR_PTR(ret);

	dlpc->priv = kvzalloc(priv_size, GFP_KERNEL);
	if (!dlpc->priv)
		return ERR_PTR(-ENOMEM);

	ret = ida_alloc_max(&dlpc_ida, DLPC_MAX_DEVICES - 1, GFP_KERNEL);
	if (ret < 0)
		return ERR_PTR(ret);
	dlpc->dev.devt = MKDEV(MAJOR(dlpc_devt), ret);

	ret = dev_set_name(&dlpc->dev, "dlpc%d", ret) ?: dlpc_sysfs_build(dlpc);
	return ret ? ERR_PTR(ret) : dlpc;
}
EXPORT_SYMBOL_GPL(devm_dlpc_alloc);

/* Turns new requests away and waits for the running one. Returns locked. */
static void dlpc_leave(struct dlpc_device *dlpc)
{
	WRITE_ONCE(dlpc->leaving, true);
	dlpc_lock_always(dlpc);
}

static void dlpc_unregister(void *data)
{
	struct dlpc_device *dlpc = data;

	dlpc_leave(dlpc);
	if (dlpc->chip->unbind)
		dlpc->chip->unbind(dlpc);
	dlpc_unlock(dlpc);

	/* The check must not notify a file that is being removed. */
	dlpc_monitor_stop(dlpc);
	cdev_device_del(&dlpc->cdev, &dlpc->dev);
	/* A write to fault_check_ms may have queued it again meanwhile. */
	dlpc_monitor_stop(dlpc);
}

/**
 * devm_dlpc_register() - Show a device to users
 * @dlpc: the device
 *
 * Call it last in probe. Unbinding then begins by shutting the lock, so nothing
 * that other classes do as they unregister reaches the chip.
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc_register(struct dlpc_device *dlpc)
{
	int ret;

	cdev_init(&dlpc->cdev, &dlpc_fops);
	dlpc->cdev.owner = dlpc->chip->owner;
	ret = cdev_device_add(&dlpc->cdev, &dlpc->dev);
	if (ret) {
		dlpc_leave(dlpc);
		dlpc_unlock(dlpc);
		return ret;
	}
	return devm_add_action_or_reset(dlpc->dev.parent, dlpc_unregister, dlpc);
}
EXPORT_SYMBOL_GPL(devm_dlpc_register);

static int __init dlpc_init(void)
{
	int ret;

	ret = alloc_chrdev_region(&dlpc_devt, 0, DLPC_MAX_DEVICES, "dlpc");
	if (ret)
		return ret;

	ret = class_register(&dlpc_class);
	if (ret)
		unregister_chrdev_region(dlpc_devt, DLPC_MAX_DEVICES);
	return ret;
}
subsys_initcall(dlpc_init);

static void __exit dlpc_exit(void)
{
	class_unregister(&dlpc_class);
	unregister_chrdev_region(dlpc_devt, DLPC_MAX_DEVICES);
	ida_destroy(&dlpc_ida);
}
module_exit(dlpc_exit);

MODULE_DESCRIPTION("Core of the drivers for TI DLP micromirror controllers");
MODULE_LICENSE("GPL");
