/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The light. The core holds its state, the line, the latch, leases and
 * exposures. A chip's driver passes every write that could give light through
 * dlpc_light_gate(), and reports what it reads back.
 *
 * Where there is a line, the line alone decides whether it is dark.
 * Documentation/development/architecture.md has the state as a table.
 */
#ifndef DLPC_LIGHT_H
#define DLPC_LIGHT_H

#include <linux/dlpc.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/timerqueue.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct dlpc_attr_ops;
struct dlpc_device;
struct dlpc_exposure;

/* What was last asked for */
enum dlpc_want {
	DLPC_WANT_NOTHING,
	DLPC_WANT_DARK,
	DLPC_WANT_LIGHT,
};

/* What was last seen of the line or the chip. All but DLPC_LIGHT_DARK may shine. */
enum dlpc_light_state {
	DLPC_LIGHT_UNKNOWN,
	DLPC_LIGHT_DARK,
	DLPC_LIGHT_LIT,
};

/* How far the latest request for dark has come */
enum dlpc_darkening {
	DLPC_DARKENING_DONE,
	DLPC_DARKENING_ASKED,
	DLPC_DARKENING_FAILED,
};

/* What has set the latch */
enum dlpc_latch {
	DLPC_LATCH_NONE,
	DLPC_LATCH_USER,
	DLPC_LATCH_INTERLOCK,
	DLPC_LATCH_FAULT,
	DLPC_LATCH_TEMPERATURE,
	DLPC_LATCH_RESET,
};

/**
 * enum dlpc_effect - What a write can do to the light
 * @DLPC_LIGHTS: it is a request for light
 * @DLPC_MAY_LIGHT: it is meant for something else, but nothing rules light out
 * @DLPC_RESTARTS: the chip boots, perhaps with its light on
 */
enum dlpc_effect {
	DLPC_LIGHTS,
	DLPC_MAY_LIGHT,
	DLPC_RESTARTS,
};

/**
 * enum dlpc_occasion - Why the chip is being checked
 * @DLPC_IN_BACKGROUND: it is time to; a busy chip is not waited for
 * @DLPC_ON_REQUEST: a caller is about to light it, or to clear the latch
 * @DLPC_DURING_EXPOSURE: as in the background, while an exposure has it lit
 * @DLPC_AFTER_EXPOSURE: the light has just gone out
 */
enum dlpc_occasion {
	DLPC_IN_BACKGROUND,
	DLPC_ON_REQUEST,
	DLPC_DURING_EXPOSURE,
	DLPC_AFTER_EXPOSURE,
};

static inline bool dlpc_is_unattended(enum dlpc_occasion occasion)
{
	return occasion == DLPC_IN_BACKGROUND || occasion == DLPC_DURING_EXPOSURE;
}

/**
 * struct dlpc_findings - What a check of the chip found
 * @faults: a bit for each enum dlpc_fault that it reports
 * @too_hot: its temperature is above the limit
 * @obstacle: why an exposure would give no picture now, or NULL; valid while locked
 */
struct dlpc_findings {
	unsigned long faults;
	bool too_hot;
	const char *obstacle;
};

/**
 * struct dlpc_light_ops - How a chip switches its light by command
 * @dark: put it out, note what was lit, and report DLPC_LIGHT_DARK once that has
 *	been read back. After a failure it is called again, from a real-time thread.
 * @shine: bring back what was lit; -ENODATA says that there is nothing to light
 * @sense: read whether it is lit, report that, and return 0 or a negative errno
 * @check: look for a reset and fill in @found. -EAGAIN says that the chip is
 *	busy with what it was told to do.
 * @prepare: refuse a step that cannot work, or else show its pattern. If the
 *	picture may not be on the mirrors yet, set @shown_at to when it surely is.
 * @spare: @dark is needed only when the line fails
 * @shortest_us: a shorter exposure is refused, unless a line times it
 * @margin_ms: the longest that a turn of dlpc_lock() usually takes. The chip is
 *	kept free for this long before an exposure ends.
 *
 * They are called with the device locked. An exposure calls @dark its time after
 * it called @shine, so the two should take equally long to have their effect.
 */
struct dlpc_light_ops {
	int (*dark)(struct dlpc_device *dlpc, struct dlpc_result *res);
	int (*shine)(struct dlpc_device *dlpc, struct dlpc_result *res);
	int (*sense)(struct dlpc_device *dlpc, struct dlpc_result *res);
	int (*check)(struct dlpc_device *dlpc, enum dlpc_occasion occasion,
		     struct dlpc_findings *found, struct dlpc_result *res);
	int (*prepare)(struct dlpc_device *dlpc, const struct dlpc_step *step, ktime_t *shown_at,
		       struct dlpc_result *res);
	bool spare;
	unsigned int shortest_us;
	unsigned int margin_ms;
};

/**
 * struct dlpc_line - light-gpios; the light's lock guards what changes
 * @gpio: the line, while the device is bound
 * @slow: it is on an expander; constant
 * @sleeps: driving it may sleep; constant
 * @driving: held while such a line is driven
 * @wanted: it is to be active
 * @error: why it did not follow the latest write, or 0
 * @panic: makes it inactive when the kernel panics
 */
struct dlpc_line {
	struct gpio_desc *gpio;
	bool slow;
	bool sleeps;
	struct mutex driving; /* see above */
	bool wanted;
	int error;
	struct notifier_block panic;
};

/**
 * struct dlpc_checks - The periodic check of the chip; guarded by the light's lock
 * @work: makes it
 * @enabled: the device is registered
 * @due: when @work runs next, or KTIME_MAX
 * @asked: the driver has asked for the next one
 * @period_ms: the attribute reset_check_ms
 * @kept_up: the driver has asked for one every @period_ms
 */
struct dlpc_checks {
	struct delayed_work work;
	bool enabled;
	ktime_t due;
	bool asked;
	unsigned int period_ms;
	bool kept_up;
};

/* The attributes that wake poll() at once */
enum dlpc_notified {
	DLPC_FILE_LIGHT,
	DLPC_FILE_INHIBITED,
	DLPC_FILE_INHIBITED_BY,
	DLPC_NOTIFIED_FILES,
};

/**
 * struct dlpc_light - The light of one device; a driver uses only @ops and @has_line
 * @ops: set by the driver before devm_dlpc_register()
 * @has_line: there is light-gpios; constant
 * @interlock: interlock-gpios, or NULL; constant
 * @lock: guards all that follows, also against interrupts
 * @want: what was last asked for
 * @line_seen: what was last seen of the line
 * @chip_seen: what was last seen of the chip's own switch
 * @darkening: how far the latest request for dark has come
 * @latch: what has set the latch
 * @generation: changes at each request for dark, which voids older requests for light
 * @announced: what the latest event of the light has said
 * @error: why @darkening failed
 * @failure: the same in words
 * @retry_at: when the keeper tries again after that
 * @latchings: counts each cause for the latch, also while it is set
 * @inhibit_on_fault: the attribute
 * @halted: the system is going to sleep or down, or the device is being unbound
 * @line: the line
 * @checks: the periodic check
 * @leases: how many files hold a lease
 * @deadlines: of those that have one
 * @exposure: the exposure under way
 * @exposure_ready: the keeper has it
 * @timer: runs at the next deadline, in case the keeper cannot
 * @keeper: the thread that times exposures and goes dark, while the device is bound
 * @led_work: voids what the LED class has under way, while the LEDs are registered
 * @led_generation: the value of @generation when that work last began
 * @files: for poll()
 * @wait: woken at each change that somebody may be waiting for
 */
struct dlpc_light {
	const struct dlpc_light_ops *ops;
	bool has_line;
	struct gpio_desc *interlock;

	spinlock_t lock; /* see above */
	enum dlpc_want want;
	enum dlpc_light_state line_seen;
	enum dlpc_light_state chip_seen;
	enum dlpc_darkening darkening;
	enum dlpc_latch latch;
	u32 generation;

	enum dlpc_light_state announced;
	int error;
	struct dlpc_result failure;
	ktime_t retry_at;
	u32 latchings;
	bool inhibit_on_fault;
	bool halted;
	struct dlpc_line line;
	struct dlpc_checks checks;
	unsigned int leases;
	struct timerqueue_head deadlines;
	struct dlpc_exposure *exposure;
	bool exposure_ready;
	struct hrtimer timer;
	struct task_struct *keeper;
	struct work_struct *led_work;
	u32 led_generation;
	struct kernfs_node *files[DLPC_NOTIFIED_FILES];
	wait_queue_head_t wait;
};

/**
 * struct dlpc_light_memory - What outlives a device that leaves the bus to restart
 * @want: as in struct dlpc_light
 * @latch: likewise
 * @inhibit_on_fault: likewise
 */
struct dlpc_light_memory {
	enum dlpc_want want;
	enum dlpc_latch latch;
	bool inhibit_on_fault;
};

/* The row of fault/light, for the driver's table */
extern const struct dlpc_attr_ops dlpc_light_doubt_ops;
#define DLPC_LIGHT_DOUBT_ATTR                                                  \
	{                                                                      \
		.name = "light", .flags = DLPC_RO | DLPC_SELF_LOCKING | DLPC_POLLABLE, \
		.format = &dlpc_switch, .ops = &dlpc_light_doubt_ops           \
	}

/* The way to light */
int __must_check dlpc_light_gate(struct dlpc_device *dlpc, enum dlpc_effect effect,
				 struct dlpc_result *res);
int __must_check dlpc_light_raise(struct dlpc_device *dlpc, struct dlpc_result *res);

/* The ways to dark */
void dlpc_light_cut(struct dlpc_device *dlpc, const char *why);
void dlpc_light_drop(struct dlpc_device *dlpc, const char *why);
int dlpc_light_out(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_settle(struct dlpc_device *dlpc, struct dlpc_result *res);

/* What the driver has seen */
void dlpc_light_report_at(struct dlpc_device *dlpc, enum dlpc_light_state state, ktime_t when);
void dlpc_light_spoil(struct dlpc_device *dlpc, int err, const char *why);
void dlpc_light_lost(struct dlpc_device *dlpc, int err, const char *why);
void dlpc_light_restarted(struct dlpc_device *dlpc);
void dlpc_light_reset_noticed(struct dlpc_device *dlpc);
void dlpc_picture_changed(struct dlpc_device *dlpc, int position);

static inline void dlpc_light_report(struct dlpc_device *dlpc, enum dlpc_light_state state)
{
	dlpc_light_report_at(dlpc, state, ktime_get());
}

void dlpc_check_within(struct dlpc_device *dlpc, unsigned int ms);
void dlpc_check_keep_up(struct dlpc_device *dlpc, bool kept_up);

void dlpc_light_save(struct dlpc_device *dlpc, struct dlpc_light_memory *memory);
void dlpc_light_restore(struct dlpc_device *dlpc, const struct dlpc_light_memory *memory);

/* A driver must then bring no light back by itself. */
static inline bool dlpc_wants_dark(const struct dlpc_light *light)
{
	return READ_ONCE(light->want) == DLPC_WANT_DARK;
}

static inline bool dlpc_wants_light(const struct dlpc_light *light)
{
	return READ_ONCE(light->want) == DLPC_WANT_LIGHT;
}

static inline bool dlpc_may_shine(const struct dlpc_light *light)
{
	if (light->has_line)
		return READ_ONCE(light->line_seen) != DLPC_LIGHT_DARK;
	return READ_ONCE(light->chip_seen) != DLPC_LIGHT_DARK;
}

/* The line is to be inactive and was not seen so. */
static inline bool dlpc_line_is_stuck(const struct dlpc_light *light)
{
	return READ_ONCE(light->line.error) && !READ_ONCE(light->line.wanted);
}

static inline bool dlpc_chip_seen_dark(const struct dlpc_light *light)
{
	return READ_ONCE(light->chip_seen) == DLPC_LIGHT_DARK;
}

static inline bool dlpc_inhibits_on_fault(const struct dlpc_light *light)
{
	return READ_ONCE(light->inhibit_on_fault);
}

#endif
