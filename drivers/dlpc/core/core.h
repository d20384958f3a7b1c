/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core offers to the driver of a chip. */
#ifndef DLPC_CORE_H
#define DLPC_CORE_H

#include <linux/bits.h>
#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/dlpc.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/rtmutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "events.h"
#include "health.h"
#include "light.h"
#include "value.h"

struct dlpc_attr;
struct dlpc_device;
struct dlpc_file;

/**
 * struct dlpc_attr_ops - How a family of attributes reaches its values
 * @get: read the value; @index is the folder's
 * @set: write a value, which is within the attribute's format
 * @show: instead of @get, for free text: fill a page as a sysfs show() does
 *
 * They are called with the device locked, unless the attribute is DLPC_OFFLINE
 * or DLPC_SELF_LOCKING.
 */
struct dlpc_attr_ops {
	int (*get)(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		   struct dlpc_value *value, struct dlpc_result *res);
	int (*set)(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		   const struct dlpc_value *value, struct dlpc_result *res);
	int (*show)(struct dlpc_device *dlpc, const struct dlpc_attr *attr, char *buf,
		    struct dlpc_result *res);
};

#define DLPC_RO BIT(0)
#define DLPC_WO BIT(1)
#define DLPC_RW (DLPC_RO | DLPC_WO)
/* It needs neither the chip nor the device's lock, so every user may read it. */
#define DLPC_OFFLINE BIT(2)
/* The fault monitor reads it periodically, and wakes poll() when it changes. */
#define DLPC_POLLABLE BIT(3)
/* A write may hold the device's lock for a long time, so it takes dlpc_lock_long(). */
#define DLPC_SLOW BIT(4)
/* Its operations are called unlocked, and take the device's lock themselves if they need it. */
#define DLPC_SELF_LOCKING BIT(5)

/**
 * struct dlpc_attr - One row of a table of attributes
 * @name: the file's name; a choice also gets NAME_available
 * @flags: DLPC_RO and the like
 * @format: the values that it takes
 * @ops: how to reach them
 * @command: for @ops: the command behind the attribute
 * @field: for @ops: which part of that command
 */
struct dlpc_attr {
	const char *name;
	unsigned int flags;
	const struct dlpc_format *format;
	const struct dlpc_attr_ops *ops;
	u16 command;
	u16 field;
};

/**
 * struct dlpc_folder - A table of attributes, and where it appears
 * @name: the folder, or NULL for the device's own
 * @attrs: the table, ending in an empty row; several folders may share it
 * @index: tells such folders apart, as the number of an LED does
 */
struct dlpc_folder {
	const char *name;
	const struct dlpc_attr *attrs;
	unsigned int index;
};

/* The argument of any ioctl that changes the chip. Each starts with its result. */
union dlpc_request {
	struct dlpc_result result;
	struct dlpc_load load;
	struct dlpc_order order;
	struct dlpc_control control;
	struct dlpc_reset reset;
	struct dlpc_set_light light;
	struct dlpc_lease lease;
	struct dlpc_expose expose;
	struct dlpc_listen listen;
	struct dlpc_schedule schedule;
	struct dlpc_schedule_end schedule_end;
	struct dlpc_list list;
	struct dlpc_mailbox mailbox;
	struct dlpc_solution solution;
	struct dlpc_link_search link_search;
	struct dlpc_erase erase;
	struct dlpc_write write;
	struct dlpc_raw raw;
};

/**
 * struct dlpc_ioctl - One row of a table of ioctls
 * @cmd: the number
 * @run: handler, called unlocked with the request copied in. An open file can call it after
 *	unbinding, so it must take the device's lock before it uses the hardware.
 * @rawio: it needs CAP_SYS_RAWIO
 */
struct dlpc_ioctl {
	unsigned int cmd;
	int (*run)(struct dlpc_device *dlpc, union dlpc_request *req);
	bool rawio;
};

/**
 * struct dlpc_chip - A kind of controller
 * @owner: its module, which an open file keeps loaded
 * @name: what the model attribute shows
 * @model: what DLPC_IOC_INFO reports
 * @planes: how many 1-bit patterns it stores
 * @folders: its attributes, ending in an empty row
 * @ioctls: its ioctls, ending in an empty row
 * @reset: reset it and wait for the boot; called locked, with DLPC_RESET_* flags
 * @unbind: optional: the last use of the hardware; called locked
 */
struct dlpc_chip {
	struct module *owner;
	const char *name;
	enum dlpc_model model;
	unsigned int planes;
	const struct dlpc_folder *folders;
	const struct dlpc_ioctl *ioctls;
	int (*reset)(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res);
	void (*unbind)(struct dlpc_device *dlpc);
};

/**
 * struct dlpc_device - One controller, which lives until its last file is closed
 * @dev: the class device
 * @cdev: /dev/dlpcN
 * @chip: its kind
 * @priv: the chip driver's state, which is freed with this structure
 * @label: the "label" property of the firmware node, or NULL
 * @width: mirrors across, or 0; set by the driver with WRITE_ONCE()
 * @height: mirrors down, likewise
 * @own_folder: optional: attributes of this device alone; set before registering
 * @has_reset_line: there is reset-gpios; set before registering
 * @light: state of the light
 * @events: the open files that listen for events
 * @triggers: its lines to and from a camera
 * @position: index of the shown pattern in the display order, or DLPC_NO_POSITION; set by
 *	dlpc_picture_changed()
 * @queue: mutex that ordinary callers hold while they wait for @lock, so that a task which
 *	has just released @lock cannot take it again ahead of them
 * @lock: the device's lock. It protects the bus, the driver's state, and the fields from
 *	@lock_generation to @firm. It is an rt_mutex so that its holder inherits the
 *	keeper's priority while the keeper waits to put the light out.
 * @lock_generation: &dlpc_light.generation as it was when the holder of @lock began to wait
 *	for it. If the two differ, the gate refuses the holder's request for light.
 * @waited_us: running total of the time spent waiting for the chip. It tells whether a busy
 *	chip is the cause of a mistimed exposure.
 * @occupied: set by the driver during a command that takes seconds or minutes
 * @quiet_until: set by the driver: the time before which the chip must get no command, or 0
 * @asleep: true from before any device suspends until all have woken
 * @suspended: set by the driver while the system sleeps; dlpc_lock() then fails
 * @firm: set by the driver to make dlpc_wait() uninterruptible
 * @leaving: unbinding has begun, and dlpc_lock() fails from now on
 * @nr_aborting: number of tasks that need @lock at once, for power management, unbinding or
 *	the reset line. While it is not 0, the holder's dlpc_wait() fails with -EBUSY.
 * @nr_priority: number of tasks waiting in dlpc_lock_first() or dlpc_lock_now(). While it
 *	is not 0, ordinary callers are deferred.
 * @wake_seq: counter that dlpc_wake_deferred() increments, so that a deferred caller cannot
 *	miss a wake-up between releasing @lock and going to sleep
 * @sleepers: wait queue for deferred callers and for dlpc_wait()
 * @error_lock: protects @last_error
 * @last_error: the message of the latest failed request
 * @files: array of the device's sysfs files
 * @nr_files: length of @files
 * @attrs: storage for the NULL-terminated attribute lists of all @groups
 * @groups: one attribute group for each folder
 * @monitor: work item of the fault monitor, which reads the DLPC_POLLABLE attributes
 * @monitor_ms: period of @monitor, from the attribute fault_check_ms; 0 stops it
 * @health: the faults that are present, and the faults and resets still to be announced
 */
struct dlpc_device {
	struct device dev;
	struct cdev cdev;
	const struct dlpc_chip *chip;
	void *priv;
	const char *label;
	u32 width;
	u32 height;
	const struct dlpc_folder *own_folder;
	bool has_reset_line;
	struct dlpc_light light;
	struct dlpc_events events;
	struct dlpc_triggers triggers;
	int position;

	struct mutex queue; /* see above */
	struct rt_mutex lock;
	u32 lock_generation;
	u32 waited_us;
	bool occupied;
	ktime_t quiet_until;
	bool asleep;
	bool suspended;
	bool firm;
	bool leaving;
	atomic_t nr_aborting;
	atomic_t nr_priority;
	atomic_t wake_seq;
	wait_queue_head_t sleepers;

	spinlock_t error_lock; /* see above */
	char last_error[DLPC_MESSAGE_SIZE];

	struct dlpc_file *files;
	unsigned int nr_files;
	struct attribute **attrs;
	struct attribute_group *groups;

	struct delayed_work monitor;
	unsigned int monitor_ms;
	struct dlpc_health health;
};

struct dlpc_device *devm_dlpc_alloc(struct device *parent, const struct dlpc_chip *chip,
				    size_t priv_size);
int devm_dlpc_register(struct dlpc_device *dlpc);

int __must_check dlpc_lock(struct dlpc_device *dlpc, struct dlpc_result *res);
int __must_check dlpc_lock_long(struct dlpc_device *dlpc, struct dlpc_result *res);
int __must_check dlpc_lock_first(struct dlpc_device *dlpc, struct dlpc_result *res);
void dlpc_lock_always(struct dlpc_device *dlpc);
void dlpc_unlock(struct dlpc_device *dlpc);
int __must_check dlpc_wait(struct dlpc_device *dlpc, const bool *event, ktime_t until,
			   struct dlpc_result *res);
void dlpc_wake(struct dlpc_device *dlpc, bool *event);

/* With the device's lock held. Adds to the time for which the chip was seen to be busy. */
static inline void dlpc_count_busy(struct dlpc_device *dlpc, u32 us)
{
	WRITE_ONCE(dlpc->waited_us, dlpc->waited_us + us);
}

/* Sleeps for @ms with the device's lock held. Returns as dlpc_wait() does. */
static inline int dlpc_pause(struct dlpc_device *dlpc, unsigned int ms, struct dlpc_result *res)
{
	return dlpc_wait(dlpc, NULL, ktime_add_ms(ktime_get(), ms), res);
}

__printf(2, 3) void dlpc_explain(struct dlpc_result *res, const char *fmt, ...);
int dlpc_report(struct dlpc_device *dlpc, const struct dlpc_result *res, int ret);

/* Formats the message into @res and evaluates to @err, for "return dlpc_fail(...)". */
#define dlpc_fail(res, err, ...) (dlpc_explain(res, __VA_ARGS__), (err))
#define dlpc_fail_reserved(res) dlpc_fail(res, -EINVAL, "an unknown flag or reserved field is set")

int dlpc_check_user(u64 address, size_t size, struct dlpc_result *res);
int dlpc_copy_in(void *to, u64 address, size_t size, struct dlpc_result *res);
void *dlpc_alloc(size_t size, struct dlpc_result *res);
void *dlpc_dup_user(u64 address, size_t size, struct dlpc_result *res);

/**
 * struct dlpc_led - A light source, for the LED class
 * @color: the middle of its name, as in dlpc0:red:projector
 * @index: handed to @set
 * @max_brightness: the top of its scale
 * @set: set the brightness; called with the device locked
 */
struct dlpc_led {
	const char *color;
	unsigned int index;
	unsigned int max_brightness;
	int (*set)(struct dlpc_device *dlpc, unsigned int index, unsigned int brightness,
		   struct dlpc_result *res);
};

#if IS_ENABLED(CONFIG_LEDS_CLASS)
int devm_dlpc_add_leds(struct dlpc_device *dlpc, const struct dlpc_led *leds, unsigned int count);
#else
static inline int devm_dlpc_add_leds(struct dlpc_device *dlpc, const struct dlpc_led *leds,
				     unsigned int count)
{
	return 0;
}
#endif

#endif
