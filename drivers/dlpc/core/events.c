// SPDX-License-Identifier: GPL-2.0-only
/* Each open file's queue of events: filling it, and read() and poll(). */
#include <linux/fs.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../compat.h"
#include "internal.h"

#define DLPC_ALL_EVENTS GENMASK(DLPC_EVENT_GONE, DLPC_EVENT_LIGHT_ON)

/* With the events' lock held. A full queue drops its oldest. */
static void dlpc_queue_add(struct dlpc_queue *queue, const struct dlpc_event *event, bool own)
{
	struct dlpc_event *slot;

	if (queue->count == queue->size) {
		queue->first = (queue->first + 1) % queue->size;
		queue->count--;
	}
	slot = &queue->ring[(queue->first + queue->count++) % queue->size];
	*slot = *event;
	slot->seqno = ++queue->seqno;
	if (own)
		slot->flags |= DLPC_EVENT_OWN;
}

/*
 * Fills in the event's position and queues it for each listener, from any context. The copy
 * for @owner, which may be NULL, is marked DLPC_EVENT_OWN.
 */
void dlpc_event_send(struct dlpc_device *dlpc, struct dlpc_event *event,
		     const struct dlpc_client *owner)
{
	struct dlpc_events *events = &dlpc->events;
	struct dlpc_client *client;
	unsigned long flags;

	event->position = READ_ONCE(dlpc->position);
	spin_lock_irqsave(&events->lock, flags);
	if (!events->gone)
		list_for_each_entry(client, &events->listeners, queue.node)
			if (client->queue.types & BIT(event->type))
				dlpc_queue_add(&client->queue, event, client == owner);
	events->gone |= event->type == DLPC_EVENT_GONE;
	spin_unlock_irqrestore(&events->lock, flags);
	wake_up_all(&events->readers);
}

/**
 * dlpc_event_post() - Tell the device's listeners, from any context
 * @dlpc: the device
 * @type: what has happened
 * @when: as ktime_get() counts
 * @name: a word for the cause, or NULL
 */
void dlpc_event_post(struct dlpc_device *dlpc, enum dlpc_event_type type, ktime_t when,
		     const char *name)
{
	struct dlpc_event event = { .type = type, .time_ns = when };

	strscpy(event.name, name ?: "", sizeof(event.name));
	dlpc_event_send(dlpc, &event, NULL);
}
EXPORT_SYMBOL_GPL(dlpc_event_post);

static enum hrtimer_restart dlpc_event_pass_ended(struct hrtimer *timer)
{
	struct dlpc_device *dlpc = container_of(timer, struct dlpc_device, events.pass);
	struct dlpc_event event = {
		.type = DLPC_EVENT_PASS_END,
		.time_ns = hrtimer_get_expires(timer),
		.flags = DLPC_EVENT_UPPER_BOUND,
	};

	dlpc_event_send(dlpc, &event, NULL);
	return HRTIMER_NORESTART;
}

/**
 * dlpc_event_pass_began() - Post DLPC_EVENT_PASS_END by a timer, as no chip signals it
 * @dlpc: the device, locked, with @dlpc->quiet_until set
 */
void dlpc_event_pass_began(struct dlpc_device *dlpc)
{
	hrtimer_start(&dlpc->events.pass, dlpc->quiet_until, HRTIMER_MODE_ABS);
}
EXPORT_SYMBOL_GPL(dlpc_event_pass_began);

/* Takes over @ring, which is NULL to stop listening. Events that were not read are lost. */
static void dlpc_queue_replace(struct dlpc_client *client, struct dlpc_event *ring, u32 size,
			       u32 types)
{
	struct dlpc_events *events = &client->dlpc->events;
	struct dlpc_queue *queue = &client->queue;

	spin_lock_irq(&events->lock);
	if (queue->ring)
		list_del(&queue->node);
	if (ring)
		list_add(&queue->node, &events->listeners);
	swap(queue->ring, ring);
	queue->size = size;
	queue->types = types;
	queue->first = 0;
	queue->count = 0;
	spin_unlock_irq(&events->lock);

	wake_up_all(&events->readers);
	kvfree(ring);
}

int dlpc_ioctl_listen(struct dlpc_client *client, union dlpc_request *req)
{
	const u32 size = req->listen.size ?: DLPC_EVENTS_DEFAULT;
	const u32 types = req->listen.types & DLPC_ALL_EVENTS;
	struct dlpc_result *res = &req->result;
	struct dlpc_event *ring = NULL;
	int ret;

	if (size > DLPC_EVENTS_MAX)
		return dlpc_fail(res, -ERANGE, "a queue holds at most %u events", DLPC_EVENTS_MAX);
	ret = dlpc_check_bound(client->dlpc, res);
	if (ret)
		return ret;
	if (types) {
		ring = dlpc_alloc(size * sizeof(*ring), res);
		if (!ring)
			return -ENOMEM;
	}

	dlpc_queue_replace(client, ring, size, types);
	req->listen.types = types;
	res->done = 1;
	return 0;
}

void dlpc_events_close(struct dlpc_client *client)
{
	dlpc_queue_replace(client, NULL, 0, 0);
}

/*
 * Returns 0 if an event is queued, or else the errno of a non-blocking read(). If @event is
 * not NULL, the oldest event is moved into it.
 */
static int dlpc_queue_look(struct dlpc_client *client, struct dlpc_event *event)
{
	struct dlpc_events *events = &client->dlpc->events;
	struct dlpc_queue *queue = &client->queue;
	int ret = 0;

	spin_lock_irq(&events->lock);
	if (!queue->ring) {
		ret = -EINVAL;
	} else if (!queue->count) {
		ret = events->gone ? -ENODEV : -EAGAIN;
	} else if (event) {
		*event = queue->ring[queue->first];
		queue->first = (queue->first + 1) % queue->size;
		queue->count--;
	}
	spin_unlock_irq(&events->lock);
	return ret;
}

ssize_t dlpc_events_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct dlpc_client *client = file->private_data;
	struct dlpc_event event;
	size_t done = 0;
	int ret = -EINVAL;

	while (count - done >= sizeof(event)) {
		ret = dlpc_queue_look(client, &event);
		if (!ret) {
			if (copy_to_user(buf + done, &event, sizeof(event)))
				return done ?: -EFAULT;
			done += sizeof(event);
			continue;
		}
		if (ret != -EAGAIN || done || file->f_flags & O_NONBLOCK)
			break;
		ret = wait_event_interruptible(client->dlpc->events.readers,
					       dlpc_queue_look(client, NULL) != -EAGAIN);
		if (ret)
			break;
	}
	return done ?: ret;
}

__poll_t dlpc_events_poll(struct file *file, struct poll_table_struct *wait)
{
	struct dlpc_client *client = file->private_data;

	poll_wait(file, &client->dlpc->events.readers, wait);
	switch (dlpc_queue_look(client, NULL)) {
	case 0:
		return EPOLLIN | EPOLLRDNORM;
	case -EAGAIN:
		return 0;
	case -ENODEV:
		return EPOLLHUP | EPOLLERR;
	default:
		/* The file does not listen: answer as a file without a poll method does. */
		return DEFAULT_POLLMASK;
	}
}

void dlpc_events_init(struct dlpc_device *dlpc)
{
	struct dlpc_events *events = &dlpc->events;

	dlpc->position = DLPC_NO_POSITION;
	spin_lock_init(&events->lock);
	INIT_LIST_HEAD(&events->listeners);
	init_waitqueue_head(&events->readers);
	hrtimer_setup(&events->pass, dlpc_event_pass_ended, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
