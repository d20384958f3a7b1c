/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The light. The core owns light-gpios, leases and exposures, and goes dark at
 * unbinding, suspend and shutdown as far as the line can. A chip's driver says
 * how its chip switches the light, and parks it on those three occasions.
 *
 * Where there is a line, it gates all light: it alone decides whether it is
 * dark, and it times exposures.
 */
#ifndef DLPC_LIGHT_H
#define DLPC_LIGHT_H

#include <linux/dlpc.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

struct dlpc_device;
struct dlpc_timed;

enum dlpc_light_state {
	DLPC_LIGHT_UNKNOWN,
	DLPC_LIGHT_DARK,
	DLPC_LIGHT_LIT,
};

/**
 * struct dlpc_light_ops - How a chip switches its light by command
 * @dark: put it out, and note what was lit. After a failure it is called again
 *	and again, from a real-time thread.
 * @shine: bring back what was lit; -ENODATA says that there is nothing to light
 * @prepare: optional: wait for a boot, and refuse an exposure that cannot work
 * @sense: optional: ask the chip, and return 1 if it may shine, 0, or a negative errno
 * @shortest_us: a shorter exposure is refused, unless a line times it
 * @guard_ms: the longest that a turn of dlpc_lock() usually takes. The chip is
 *	kept free for this long before an exposure ends.
 *
 * They are called with the device locked. An exposure calls @dark its time after
 * it called @shine, so the two should take equally long to have their effect.
 */
struct dlpc_light_ops {
	int (*dark)(struct dlpc_device *dlpc, struct dlpc_result *res);
	int (*shine)(struct dlpc_device *dlpc, struct dlpc_result *res);
	int (*prepare)(struct dlpc_device *dlpc, u64 time_ns, struct dlpc_result *res);
	int (*sense)(struct dlpc_device *dlpc, struct dlpc_result *res);
	unsigned int shortest_us;
	unsigned int guard_ms;
};

/**
 * struct dlpc_light - The light of one device; a driver uses only @ops and @has_line
 * @ops: set by the driver before devm_dlpc_register(), or NULL for the line alone
 * @has_line: there is light-gpios; constant
 * @line_sleeps: it is on an expander; constant
 * @line_lock: held while such a line is driven
 * @lock: guards all that follows, also against timers
 * @line: the line, while the device is bound
 * @line_wanted: it is to be active
 * @line_on: it may be active
 * @line_later: it is to be active once the system has woken
 * @chip: what the driver has reported
 * @since: when light last began to be possible
 * @lit_ns: how long it was possible before that
 * @asked: counts the requests to go dark
 * @answered: the latest of them that was tried
 * @settled: the latest that was met
 * @error: how the latest try ended
 * @failure: and why
 * @leases: how many files hold a lease
 * @timed: the exposure under way
 * @timer: ends it, on a line
 * @halted: the system is going to sleep or down, or the device is being unbound
 * @keeper: the thread that times exposures and goes dark, while the device is bound
 * @file: the attribute, for poll()
 * @wait: woken when @asked, @answered, @timed or @keeper changes
 */
struct dlpc_light {
	const struct dlpc_light_ops *ops;
	bool has_line;
	bool line_sleeps;
	struct mutex line_lock; /* see above */

	spinlock_t lock; /* see above */
	struct gpio_desc *line;
	bool line_wanted;
	bool line_on;
	bool line_later;
	enum dlpc_light_state chip;
	ktime_t since;
	u64 lit_ns;
	u32 asked;
	u32 answered;
	u32 settled;
	int error;
	struct dlpc_result failure;
	unsigned int leases;
	struct dlpc_timed *timed;
	struct hrtimer timer;
	bool halted;
	struct task_struct *keeper;
	struct kernfs_node *file;
	wait_queue_head_t wait;
};

void dlpc_light_report(struct dlpc_device *dlpc, enum dlpc_light_state state);
bool dlpc_light_owed(struct dlpc_device *dlpc);
int dlpc_light_settle(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_out(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_raise(struct dlpc_device *dlpc, struct dlpc_result *res);
void dlpc_light_drop(struct dlpc_device *dlpc);

#endif
