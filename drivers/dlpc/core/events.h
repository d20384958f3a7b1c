/* SPDX-License-Identifier: GPL-2.0-only */
/* Events for the readers of /dev/dlpcN, and the trigger lines. */
#ifndef DLPC_EVENTS_H
#define DLPC_EVENTS_H

#include <linux/dlpc.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

struct dlpc_device;

/**
 * struct dlpc_events - Who listens to a device
 * @lock: protects @listeners, their queues and @gone, also against interrupts
 * @listeners: the open files that have asked for events
 * @gone: the device was unbound
 * @readers: wait queue for read() and poll()
 * @pass: timer that posts DLPC_EVENT_PASS_END when a single pass is surely over
 */
struct dlpc_events {
	spinlock_t lock; /* see above */
	struct list_head listeners;
	bool gone;
	wait_queue_head_t readers;
	struct hrtimer pass;
};

/**
 * struct dlpc_triggers - The lines to and from a camera
 * @in: trigger-in-gpios, or NULL; constant
 * @out: trigger-out-gpios, or NULL; constant
 * @out_sleeps: driving that may sleep; constant
 * @edge_at: time of an edge, passed from the hard interrupt handler to its thread; or 0
 */
struct dlpc_triggers {
	struct gpio_desc *in;
	struct gpio_desc *out;
	bool out_sleeps;
	ktime_t edge_at;
};

void dlpc_event_post(struct dlpc_device *dlpc, enum dlpc_event_type type, ktime_t when,
		     const char *name);
void dlpc_event_pass_began(struct dlpc_device *dlpc);

#endif
