/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the core share. */
#ifndef DLPC_INTERNAL_H
#define DLPC_INTERNAL_H

#include <linux/fs.h>

#include "core.h"

#define DLPC_NAME_SIZE 48

#define to_dlpc(d) container_of(d, struct dlpc_device, dev)
#define light_to_dlpc(l) container_of(l, struct dlpc_device, light)

/**
 * struct dlpc_file - An attribute of one device
 * @dev_attr: as sysfs knows it
 * @attr: its row
 * @folder: its folder
 * @seen: its value when the fault monitor last read it
 * @name: its name, which differs from the row's for NAME_available
 */
struct dlpc_file {
	struct device_attribute dev_attr;
	const struct dlpc_attr *attr;
	const struct dlpc_folder *folder;
	s64 seen;
	char name[DLPC_NAME_SIZE];
};

/**
 * struct dlpc_queue - An open file's events; protected by the events' lock
 * @ring: ring buffer of events, or NULL while the file does not listen
 * @node: entry in &dlpc_events.listeners, while @ring is set
 * @types: a bit for each type that it wants
 * @size: capacity of @ring, in events
 * @first: index of the oldest event
 * @count: number of events in @ring
 * @seqno: sequence number of the latest event
 */
struct dlpc_queue {
	struct dlpc_event *ring;
	struct list_head node;
	u32 types;
	u32 size;
	u32 first;
	u32 count;
	u32 seqno;
};

/**
 * struct dlpc_client - An open file of /dev/dlpcN
 * @dlpc: the device
 * @leased: it holds a lease; the light's lock protects this and the next two
 * @lapsed: the lease has passed its deadline
 * @deadline: node in &dlpc_light.deadlines, while the lease has a time-out running
 * @queue: its events
 * @scheduling: protects @schedule
 * @schedule: the schedule that this file has started and not yet ended, or NULL
 */
struct dlpc_client {
	struct dlpc_device *dlpc;
	bool leased;
	bool lapsed;
	struct timerqueue_node deadline;
	struct dlpc_queue queue;
	struct mutex scheduling; /* see above */
	struct dlpc_exposure *schedule;
};

/* The stages of one step: being prepared, waiting for its start time, lit, and finished. */
enum dlpc_exposure_stage {
	DLPC_EXPOSURE_STARTING,
	DLPC_EXPOSURE_WAITING,
	DLPC_EXPOSURE_LIT,
	DLPC_EXPOSURE_OVER,
};

/**
 * struct dlpc_exposure - A schedule under way, or a single exposure, which has one step
 * @client: the file that has started it
 * @steps: the list
 * @count: its length
 * @total: number of steps to run: @count times the number of rounds
 * @tolerance_ns: as in struct dlpc_schedule
 * @scheduled: it was started by DLPC_IOC_SCHEDULE, not by DLPC_IOC_EXPOSE
 * @shows_patterns: some step changes the pattern, so a change by any other task fails it
 * @res: receives the messages of the calls that the keeper makes for it
 * @faults: the faults that the chip reported before the first step; only others fail it
 * @check_ns: how long the check before the first step took, as an estimate for later ones
 * @shown_at: when the step's picture is surely on the mirrors
 * @due: when the step is to start
 * @beat: start time from which the next DLPC_STEP_PERIOD step counts its period
 * @waited_us: &dlpc_device.waited_us at the start of the step
 * @end: when the step's light is to be switched off
 * @wake_at: when the keeper's present sleep ends
 * @dark_error: errno of a failure to put the light out, which may then still be on; or 0
 * @lit_ns: how long the step was lit
 * @task: the only task whose requests for light the gate accepts: the caller while it
 *	prepares the first step, and then the keeper
 * @generation: &dlpc_light.generation when the exposure began, to detect a cut between steps
 * @done: number of steps that have completed without an error
 * @stage: how far the step has come
 * @armed_until: if not 0, the light's timer raises the line at @due, unless it runs later than this
 * @edges: number of edges on trigger-in-gpios that no step has consumed yet
 * @edge_at: when the first of them came
 * @opened_at: the earliest time at which the step may have had light, or 0
 * @lit_at: when the light was seen to come on, or 0
 * @dark_at: when it was seen to go out, or 0
 * @error: errno of the first failure, or 0
 * @why: message that goes with @error
 * @in_doubt: the light may have been off for some of the time, so @lit_ns is an upper bound
 *
 * The light's lock protects the fields from @task on.
 */
struct dlpc_exposure {
	struct dlpc_client *client;
	const struct dlpc_step *steps;
	u32 count;
	u32 total;
	u64 tolerance_ns;
	bool scheduled;
	bool shows_patterns;

	struct dlpc_result res;
	unsigned long faults;
	u64 check_ns;
	ktime_t shown_at;
	ktime_t due;
	ktime_t beat;
	u32 waited_us;
	ktime_t end;
	ktime_t wake_at;
	int dark_error;
	u64 lit_ns;

	struct task_struct *task;
	u32 generation;
	u32 done;
	enum dlpc_exposure_stage stage;
	ktime_t armed_until;
	unsigned int edges;
	ktime_t edge_at;
	ktime_t opened_at;
	ktime_t lit_at;
	ktime_t dark_at;
	int error;
	char why[DLPC_MESSAGE_SIZE];
	bool in_doubt;
};

static inline const struct dlpc_step *dlpc_step_now(const struct dlpc_exposure *exposure)
{
	return &exposure->steps[exposure->done % exposure->count];
}

static inline bool dlpc_step_sets_beat(const struct dlpc_step *step)
{
	return step->flags & (DLPC_STEP_EDGE | DLPC_STEP_PERIOD);
}

static inline bool dlpc_step_shows(const struct dlpc_step *step)
{
	return step->flags & (DLPC_STEP_FIRST | DLPC_STEP_NEXT);
}

#define DLPC_SWITCHED_OFF "the light was switched off"
#define DLPC_RESET_ITSELF "the chip was reset, and not by this driver"
#define DLPC_TOLD_TO_RESTART "the chip was told to restart"

extern const struct file_operations dlpc_fops;
extern const struct dlpc_folder dlpc_common_folder;
extern const struct dlpc_attr_ops dlpc_monitor_ops;

/* Each of the following files calls only those above it. */

/* events.c */
void dlpc_events_init(struct dlpc_device *dlpc);
void dlpc_event_send(struct dlpc_device *dlpc, struct dlpc_event *event,
		     const struct dlpc_client *owner);
int dlpc_ioctl_listen(struct dlpc_client *client, union dlpc_request *req);
ssize_t dlpc_events_read(struct file *file, char __user *buf, size_t count, loff_t *pos);
__poll_t dlpc_events_poll(struct file *file, struct poll_table_struct *wait);
void dlpc_events_close(struct dlpc_client *client);

/* health.c */
void dlpc_health_init(struct dlpc_device *dlpc);
void dlpc_health_start(struct dlpc_device *dlpc);
void dlpc_health_flush(struct dlpc_device *dlpc);
void dlpc_health_stop(struct dlpc_device *dlpc);

/* lock.c */
int dlpc_check_bound(const struct dlpc_device *dlpc, struct dlpc_result *res);
void dlpc_wake_deferred(struct dlpc_device *dlpc);
int __must_check dlpc_lock_now(struct dlpc_device *dlpc, struct dlpc_result *res);
bool __must_check dlpc_trylock(struct dlpc_device *dlpc);

/* trigger.c */
int devm_dlpc_triggers_get(struct dlpc_device *dlpc);

/* seen.c */
void dlpc_light_notify(struct dlpc_light *light, enum dlpc_notified file);
void dlpc_light_note(struct dlpc_light *light, enum dlpc_light_state *seen,
		     enum dlpc_light_state state, ktime_t when);
unsigned int dlpc_check_period(const struct dlpc_light *light);
void dlpc_check_plan(struct dlpc_light *light);

/* line.c */
int devm_dlpc_line_get(struct dlpc_device *dlpc);
void dlpc_line_want(struct dlpc_light *light, bool active);
int dlpc_line_sync(struct dlpc_device *dlpc, struct dlpc_result *res);
bool dlpc_line_holds(struct dlpc_device *dlpc);

/* light.c */
void dlpc_light_init(struct dlpc_device *dlpc);
void __dlpc_exposure_fail(struct dlpc_light *light, int err, const char *why, bool in_doubt);
void dlpc_exposure_enter(struct dlpc_light *light, enum dlpc_exposure_stage stage);
void __dlpc_light_invalidate(struct dlpc_light *light);
void __dlpc_light_want_dark(struct dlpc_light *light);
void __dlpc_light_cut(struct dlpc_light *light, int err, const char *why);
void __dlpc_latch_change(struct dlpc_light *light, enum dlpc_latch cause);
ktime_t __dlpc_light_expire(struct dlpc_light *light);
extern const struct dlpc_format dlpc_latch_causes;
const char *dlpc_latch_words(enum dlpc_latch cause);
void dlpc_latch_set(struct dlpc_device *dlpc, enum dlpc_latch cause);
void dlpc_light_sleep(struct dlpc_light *light, ktime_t (*until)(const struct dlpc_light *light));

/* dark.c */
void dlpc_dark_record(struct dlpc_device *dlpc, u32 generation, int ret,
		      const struct dlpc_result *res);
int dlpc_dark_attempt(struct dlpc_device *dlpc, struct dlpc_result *res);
void dlpc_dark_follow(struct dlpc_device *dlpc);
int dlpc_dark_fail(int err, struct dlpc_result *res);
bool dlpc_chip_is_occupied(struct dlpc_device *dlpc);
int dlpc_dark_await(struct dlpc_device *dlpc, struct dlpc_result *res);

/* gate.c */
int dlpc_latch_refuse(const struct dlpc_light *light, struct dlpc_result *res);
int __dlpc_light_refuse(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_make_way(struct dlpc_device *dlpc, struct dlpc_result *res);
void dlpc_line_arm(struct dlpc_device *dlpc, ktime_t until);
int dlpc_line_raise(struct dlpc_device *dlpc, struct dlpc_result *res);

/* check.c */
extern const struct dlpc_attr_ops dlpc_check_period_ops;
int devm_dlpc_check_start(struct dlpc_device *dlpc);
int dlpc_check(struct dlpc_device *dlpc, enum dlpc_occasion occasion, struct dlpc_findings *found,
	       struct dlpc_result *res);
void dlpc_check_unattended(struct dlpc_device *dlpc, enum dlpc_occasion occasion);
void dlpc_check_line(struct dlpc_device *dlpc);

/* switch.c */
extern const struct dlpc_attr_ops dlpc_light_attr_ops;
int dlpc_light_off(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_lock_for_light(struct dlpc_device *dlpc, const struct dlpc_client *client,
			struct dlpc_result *res);
int dlpc_light_shine(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_on(struct dlpc_device *dlpc, const struct dlpc_client *client,
		  struct dlpc_result *res);

/* latch.c */
extern const struct dlpc_attr_ops dlpc_latch_ops;
extern const struct dlpc_attr_ops dlpc_on_fault_ops;
int devm_dlpc_interlock_get(struct dlpc_device *dlpc);
void dlpc_interlock_read(struct dlpc_device *dlpc);

/* prepare.c */
int dlpc_step_prepare(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
		      struct dlpc_result *res);

/* await.c */
void dlpc_exposure_sleep(struct dlpc_light *light, ktime_t until);
void dlpc_step_approach(struct dlpc_device *dlpc, struct dlpc_exposure *exposure);
bool dlpc_step_await(struct dlpc_device *dlpc, struct dlpc_exposure *exposure);

/* timing.c */
void dlpc_step_light(struct dlpc_device *dlpc, struct dlpc_exposure *exposure);

/* steps.c */
bool dlpc_expose_run(struct dlpc_device *dlpc);

/* expose.c */
int dlpc_expose_check_time(struct dlpc_device *dlpc, u64 time_ns, struct dlpc_result *res);
int dlpc_expose_start(struct dlpc_client *client, struct dlpc_exposure *exposure,
		      struct dlpc_result *res);
void dlpc_expose_stop(struct dlpc_light *light, const struct dlpc_exposure *exposure, int err,
		      const char *why);
int dlpc_expose_report(const struct dlpc_exposure *exposure, struct dlpc_result *res);
int dlpc_ioctl_expose(struct dlpc_client *client, union dlpc_request *req);

/* schedule.c */
int dlpc_ioctl_schedule(struct dlpc_client *client, union dlpc_request *req);
int dlpc_ioctl_schedule_end(struct dlpc_client *client, union dlpc_request *req);
void dlpc_schedule_close(struct dlpc_client *client);

/* keeper.c */
int devm_dlpc_keeper_start(struct dlpc_device *dlpc);
void dlpc_keeper_halt(struct dlpc_device *dlpc, const char *why);
void dlpc_keeper_resume(struct dlpc_device *dlpc);

/* lease.c */
void dlpc_lease_init(struct dlpc_client *client);
void dlpc_lease_close(struct dlpc_client *client);
int dlpc_ioctl_lease(struct dlpc_client *client, union dlpc_request *req);
int dlpc_ioctl_light(struct dlpc_client *client, union dlpc_request *req);

/* sysfs.c */
int dlpc_sysfs_build(struct dlpc_device *dlpc, const struct dlpc_folder *common);
void dlpc_sysfs_free(struct dlpc_device *dlpc);
int dlpc_file_get(struct dlpc_device *dlpc, const struct dlpc_file *file, struct dlpc_value *value,
		  struct dlpc_result *res);
bool dlpc_file_is_pollable(const struct dlpc_file *file);

/* monitor.c */
void dlpc_monitor_init(struct dlpc_device *dlpc);
void dlpc_monitor_stop(struct dlpc_device *dlpc);

/* common.c */
int dlpc_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res);

#endif
