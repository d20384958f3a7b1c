// SPDX-License-Identifier: GPL-2.0-only
/* The class, and the life of a device. */
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "internal.h"

#define DLPC_MAX_DEVICES 256

static DEFINE_IDA(dlpc_ida);
static dev_t dlpc_devt;

/*
 * prepare() runs before any device suspends, and complete() after all have resumed. So the
 * line goes inactive without waiting for other devices, and while its GPIO chip still
 * works.
 */
static int dlpc_pm_prepare(struct device *dev)
{
	WRITE_ONCE(to_dlpc(dev)->asleep, true);
	dlpc_keeper_halt(to_dlpc(dev), "the system went to sleep");
	return 0;
}

static void dlpc_pm_complete(struct device *dev)
{
	WRITE_ONCE(to_dlpc(dev)->asleep, false);
	dlpc_keeper_resume(to_dlpc(dev));
}

static int dlpc_shutdown(struct device *dev)
{
	dlpc_keeper_halt(to_dlpc(dev), "the system was shut down");
	return 0;
}

static const struct dev_pm_ops dlpc_pm = {
	.prepare = dlpc_pm_prepare,
	.complete = dlpc_pm_complete,
};

static struct class dlpc_class = {
	.name = "dlpc",
	.pm = pm_sleep_ptr(&dlpc_pm),
	.shutdown_pre = dlpc_shutdown,
};

static void dlpc_release(struct device *dev)
{
	struct dlpc_device *dlpc = to_dlpc(dev);
	unsigned int i;

	hrtimer_cancel(&dlpc->light.timer);
	hrtimer_cancel(&dlpc->events.pass);
	if (dev->devt)
		ida_free(&dlpc_ida, MINOR(dev->devt));
	dlpc_sysfs_free(dlpc);
	for (i = 0; i < DLPC_NOTIFIED_FILES; i++)
		sysfs_put(dlpc->light.files[i]);
	mutex_destroy(&dlpc->light.line.driving);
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
 * Call it before taking any other resource, so that it is released last. It requests the
 * optional light, interlock and trigger GPIOs, and makes light-gpios inactive.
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
	rt_mutex_init(&dlpc->lock);
	init_waitqueue_head(&dlpc->sleepers);
	spin_lock_init(&dlpc->error_lock);
	dlpc_monitor_init(dlpc);
	dlpc_events_init(dlpc);
	dlpc_health_init(dlpc);
	dlpc_light_init(dlpc);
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

	ret = dev_set_name(&dlpc->dev, "dlpc%d", ret);
	if (ret)
		return ERR_PTR(ret);

	ret = devm_dlpc_line_get(dlpc);
	if (ret)
		return ERR_PTR(ret);
	ret = devm_dlpc_interlock_get(dlpc);
	if (ret)
		return ERR_PTR(ret);
	ret = devm_dlpc_triggers_get(dlpc);
	return ret ? ERR_PTR(ret) : dlpc;
}
EXPORT_SYMBOL_GPL(devm_dlpc_alloc);

/* Makes dlpc_lock() fail from now on, and waits for the present holder. Returns locked. */
static void dlpc_leave(struct dlpc_device *dlpc)
{
	dlpc_keeper_halt(dlpc, "the device was unbound");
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
	dlpc_event_post(dlpc, DLPC_EVENT_GONE, ktime_get(), NULL);

	dlpc_health_stop(dlpc);
	/* The fault monitor must not notify a file that is being removed. */
	dlpc_monitor_stop(dlpc);
	cdev_device_del(&dlpc->cdev, &dlpc->dev);
	/* A write to fault_check_ms may have queued it again meanwhile. */
	dlpc_monitor_stop(dlpc);
}

static int dlpc_add(struct dlpc_device *dlpc)
{
	static const char *const notified[DLPC_NOTIFIED_FILES] = {
		[DLPC_FILE_LIGHT] = "light",
		[DLPC_FILE_INHIBITED] = "inhibited",
		[DLPC_FILE_INHIBITED_BY] = "inhibited_by",
	};
	struct kernfs_node *file;
	unsigned int i;
	int ret;

	ret = dlpc_sysfs_build(dlpc, &dlpc_common_folder);
	if (ret)
		return ret;
	ret = devm_dlpc_keeper_start(dlpc);
	if (ret)
		return ret;
	ret = devm_dlpc_check_start(dlpc);
	if (ret)
		return ret;

	cdev_init(&dlpc->cdev, &dlpc_fops);
	dlpc->cdev.owner = dlpc->chip->owner;
	ret = cdev_device_add(&dlpc->cdev, &dlpc->dev);
	if (ret)
		return ret;

	for (i = 0; i < DLPC_NOTIFIED_FILES; i++) {
		file = sysfs_get_dirent(dlpc->dev.kobj.sd, notified[i]);
		spin_lock_irq(&dlpc->light.lock);
		dlpc->light.files[i] = file;
		spin_unlock_irq(&dlpc->light.lock);
	}
	dlpc_health_start(dlpc);
	return 0;
}

/**
 * devm_dlpc_register() - Show a device to users
 * @dlpc: the device
 *
 * Call it last in probe, so that it is undone first. Unbinding then begins by making
 * dlpc_lock() fail, and nothing that other classes do as they unregister reaches the chip.
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc_register(struct dlpc_device *dlpc)
{
	int ret;

	ret = dlpc_add(dlpc);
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
