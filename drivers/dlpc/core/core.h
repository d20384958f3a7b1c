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
/* Never touches the chip or its lock, so everyone may read it. */
#define DLPC_OFFLINE BIT(2)
/* The background check reads it and wakes poll() when it changes. */
#define DLPC_POLLABLE BIT(3)
/* A write may keep the chip for long, so it takes dlpc_lock_long(). */
#define DLPC_SLOW BIT(4)
/* Its operations choose their own way to the lock. */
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
 * @run: does it, with the request copied in. It locks the device itself, and
 *	may be called after unbinding, when only its own state is still there.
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
 * @priv: the driver's state, which lives as long
 * @label: from the firmware, or NULL
 * @width: mirrors across, or 0; set by the driver with WRITE_ONCE()
 * @height: mirrors down, likewise
 * @own_folder: optional: attributes of this device alone; set before registering
 * @has_reset_line: there is reset-gpios; set before registering
 * @light: the light
 * @events: its listeners
 * @triggers: its lines to and from a camera
 * @position: the place in the order, or DLPC_NO_POSITION; set by dlpc_picture_changed()
 * @queue: held while waiting for @lock
 * @lock: guards the wire, the driver's state, and the fields from @lock_generation to @firm.
 *	A holder inherits the priority of the thread that wants to go dark.
 * @lock_generation: the light's generation from when the holder of @lock began to wait for it
 * @waited_us: adds up the time for which the chip was seen to keep the driver waiting
 * @occupied: set by the driver during a command that takes seconds or minutes
 * @quiet_until: set by the driver: until then the chip is to be left alone; or 0
 * @asleep: true from before any device suspends until all have woken
 * @suspended: set by the driver while the system sleeps; dlpc_lock() then fails
 * @firm: set by the driver while nothing may cut a dlpc_wait() short
 * @leaving: unbinding has begun, and dlpc_lock() fails from now on
 * @nr_aborting: how many wait for whom a dlpc_wait() must end
 * @nr_priority: how many wait for whom others must stand back
 * @wake_seq: counts up when one who stands back may have to no longer
 * @sleepers: woken then, and by dlpc_wake()
 * @error_lock: guards @last_error
 * @last_error: the message of the latest failed request
 * @files: the attributes
 * @nr_files: how many
 * @attrs: the lists of @groups, one after another
 * @groups: one for each folder
 * @monitor: the background check
 * @monitor_ms: its period, or 0
 * @health: the faults and resets that have been noticed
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

/* Leaves the chip alone for a while. Returns as dlpc_wait() does. */
static inline int dlpc_pause(struct dlpc_device *dlpc, unsigned int ms, struct dlpc_result *res)
{
	return dlpc_wait(dlpc, NULL, ktime_add_ms(ktime_get(), ms), res);
}

__printf(2, 3) void dlpc_explain(struct dlpc_result *res, const char *fmt, ...);
int dlpc_report(struct dlpc_device *dlpc, const struct dlpc_result *res, int ret);

/* Puts the cause into @res, and yields @err. */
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
 * @set: sets it; called locked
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
