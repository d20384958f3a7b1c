/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The light. The core holds its state, the line, the latch, leases and
 * exposures. A chip's driver passes every write that could give light through
 * dlpc_light_gate(), and reports what it reads back.
 *
 * "The line" is light-gpios. On a board that has one, its state alone decides whether the
 * device counts as dark. Documentation/development/architecture.md has the state as a
 * table, and Documentation/reference/glossary.md defines gate, cut, generation and keeper.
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

/* The state that was last requested. NOTHING leaves the light as the chip booted with it. */
enum dlpc_want {
	DLPC_WANT_NOTHING,
	DLPC_WANT_DARK,
	DLPC_WANT_LIGHT,
};

/* The last known state of the line or of the chip's own switch. UNKNOWN counts as lit. */
enum dlpc_light_state {
	DLPC_LIGHT_UNKNOWN,
	DLPC_LIGHT_DARK,
	DLPC_LIGHT_LIT,
};

/* Progress of the latest request for dark: finished, not yet tried, or tried and failed */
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
 * @DLPC_MAY_LIGHT: it has another purpose, but could switch the light on as a side effect
 * @DLPC_RESTARTS: the chip boots, perhaps with its light on
 */
enum dlpc_effect {
	DLPC_LIGHTS,
	DLPC_MAY_LIGHT,
	DLPC_RESTARTS,
};

/**
 * enum dlpc_occasion - Why the chip is being checked
 * @DLPC_IN_BACKGROUND: the background check is due; it does not wait for a busy chip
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
 * @obstacle: why an exposure would give no picture now, or NULL. The string is valid until
 *	the device is unlocked.
 */
struct dlpc_findings {
	unsigned long faults;
	bool too_hot;
	const char *obstacle;
};

/**
 * struct dlpc_light_ops - How a chip switches its light by command
 * @dark: switch the light off, remember what was lit for @shine, and report DLPC_LIGHT_DARK
 *	once that has been read back. After a failure the keeper calls it again.
 * @shine: switch on what was lit before; return -ENODATA if there is nothing to light
 * @sense: read whether it is lit, report that, and return 0 or a negative errno
 * @check: look for a reset and fill in @found; return -EAGAIN if the chip is still busy
 *	with an earlier command
 * @prepare: refuse a step that cannot work, or else show its pattern. If the
 *	picture may not be on the mirrors yet, set @shown_at to when it surely is.
 * @spare: the line is enough to go dark, so @dark is only a fallback for when it fails
 * @shortest_us: a shorter exposure is refused, unless a line times it
 * @margin_ms: the longest time for which a caller of dlpc_lock() usually holds the lock.
 *	The keeper takes the lock this long before it has to switch the light.
 *
 * They are called with the device locked. Without a line, an exposure is timed from the
 * call of @shine to the call of @dark, so the two should take equally long to have their
 * effect.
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
 * struct dlpc_line - State of light-gpios; the light's lock protects the fields that change
 * @gpio: the line, while the device is bound
 * @slow: it is on a GPIO expander, so each access crosses a bus; constant
 * @sleeps: driving it may sleep; constant
 * @driving: mutex that serializes access to a line that @sleeps
 * @wanted: the requested level: true for active
 * @error: errno if the line did not read back as it was last set, or 0
 * @panic: notifier that makes the line inactive when the kernel panics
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
 * struct dlpc_checks - State of the background check; protected by the light's lock
 * @work: work item that checks the line and the chip for resets and faults
 * @enabled: @work may be queued; true while the device is registered
 * @due: when @work runs next, or KTIME_MAX
 * @asked: dlpc_check_within() was called, so the next run checks whatever the light's state
 * @period_ms: the attribute reset_check_ms
 * @kept_up: the driver wants a check every @period_ms, whatever the light's state
 */
struct dlpc_checks {
	struct delayed_work work;
	bool enabled;
	ktime_t due;
	bool asked;
	unsigned int period_ms;
	bool kept_up;
};

/* The attributes that wake poll() as they change, without waiting for the fault monitor */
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
 * @lock: protects all that follows, also against interrupts
 * @want: the state that was last requested
 * @line_seen: last known state of the line
 * @chip_seen: last known state of the chip's own switch
 * @darkening: progress of the latest request for dark
 * @latch: the cause that set the latch, or DLPC_LATCH_NONE
 * @generation: counter that __dlpc_light_invalidate() increments, as at each cut. The gate
 *	refuses a request for light that began under an earlier value.
 * @announced: the state in the latest LIGHT_ON or LIGHT_OFF event
 * @error: errno of the latest attempt to go dark
 * @failure: message that goes with @error
 * @retry_pause_ms: the keeper's pause between attempts; 0 if none has failed since a success
 * @retry_at: when that pause ends; only the keeper uses it
 * @latchings: number of calls of dlpc_latch_set(), including those while the latch was set.
 *	It shows whether a new cause arose while the latch was being cleared.
 * @inhibit_on_fault: the attribute of that name: faults and unexpected resets set the latch
 * @halted: the system is going to sleep or down, or the device is being unbound
 * @line: state of light-gpios
 * @checks: state of the background check
 * @leases: how many files hold a lease
 * @deadlines: the leases that have a time-out running, sorted by expiry
 * @exposure: the exposure under way, or NULL
 * @exposure_ready: @exposure has been prepared and handed to the keeper
 * @timer: hrtimer for the next deadline, so that it is met even if the keeper gets no CPU
 * @keeper: the thread that times exposures and goes dark, while the device is bound
 * @led_work: work item that detaches LED triggers and flushes queued brightness writes
 *	after @generation has changed; NULL unless LEDs are registered
 * @led_generation: the value of @generation that @led_work has last caught up with
 * @files: sysfs nodes of the attributes in &enum dlpc_notified, to wake poll()
 * @wait: wait queue for the keeper, and for callers who wait for dark or an exposure's end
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
	unsigned int retry_pause_ms;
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
 * struct dlpc_light_memory - State to keep while a restarting chip is off the bus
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

/* For a driver that is about to give light */
int __must_check dlpc_light_gate(struct dlpc_device *dlpc, enum dlpc_effect effect,
				 struct dlpc_result *res);
int __must_check dlpc_light_raise(struct dlpc_device *dlpc, struct dlpc_result *res);

/* For a driver that needs the light out */
void dlpc_light_cut(struct dlpc_device *dlpc, const char *why);
void dlpc_light_drop(struct dlpc_device *dlpc, const char *why);
int dlpc_light_out(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_settle(struct dlpc_device *dlpc, struct dlpc_result *res);

/* For a driver to report what it has found out about the chip */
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

/* While this is true, a driver must not restore the light by itself, as it might on resume. */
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

/* The line was set inactive, but did not read back as inactive. */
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
