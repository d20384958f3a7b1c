// SPDX-License-Identifier: MIT
/* watch --events */
#include <errno.h>
#include <linux/dlpc.h>
#include <unistd.h>

#include "../../cli/session.h"
#include "events.h"

#define NS_PER_S 1000000000ULL

static void add_flag(struct json_object *item, const char *key, bool set)
{
	if (set)
		json_object_object_add(item, key, json_object_new_boolean(true));
}

/* What only some events have */
static void add_details(struct json_object *item, const struct dlpc_event *event)
{
	if (*event->name)
		cli_json_string(item, "name", event->name);
	if (event->position != DLPC_NO_POSITION)
		cli_json_number(item, "position", event->position);
	if (event->step || event->type == DLPC_EVENT_SCHEDULE_END)
		cli_json_number(item, "step", event->step);
	if (event->type == DLPC_EVENT_EXPOSED) {
		cli_json_number(item, "start_ns", (int64_t)event->start_ns);
		cli_json_number(item, "uncertainty_ns", (int64_t)event->uncertainty_ns);
		cli_json_number(item, "lit_ns", (int64_t)event->lit_ns);
	}
	if (event->error)
		cli_json_string(item, "failure", strerror(-event->error));
	add_flag(item, "upper_bound", event->flags & DLPC_EVENT_UPPER_BOUND);
	add_flag(item, "may_shine", event->flags & DLPC_EVENT_MAY_SHINE);
}

static void print_json(const struct dlpc_event *event)
{
	struct json_object *item = json_object_new_object();

	cli_json_string(item, "type", dlpc_event_word(event->type));
	cli_json_number(item, "seqno", event->seqno);
	cli_json_number(item, "time_ns", (int64_t)event->time_ns);
	add_details(item, event);
	cli_json(item);
}

static void print_text(const struct dlpc_event *event)
{
	struct json_object *details = json_object_new_object();

	printf("%llu.%06llu  %s", event->time_ns / NS_PER_S, event->time_ns % NS_PER_S / NS_PER_US,
	       dlpc_event_word(event->type));
	add_details(details, event);
	json_object_object_foreach(details, key, value)
		printf("  %s=%s", key, json_object_get_string(value));
	putchar('\n');
	json_object_put(details);
}

static enum exit_status print_events(const struct dlpc_device *device, int fd, unsigned int count)
{
	struct dlpc_event event = {};

	while (count-- && !ferror(stdout) && cli_wait(fd, DLPC_NEVER) != -ECANCELED) {
		const uint32_t next = event.seqno + 1;

		if (read(fd, &event, sizeof(event)) < 0)
			return cli_error("%s: cannot read its events: %s", dlpc_device_name(device),
					 strerror(errno));
		if (event.seqno != next)
			cli_note("%u events were lost, since they were not read in time",
				 event.seqno - next);
		if (cli.json)
			print_json(&event);
		else
			print_text(&event);
		fflush(stdout);
		if (event.type == DLPC_EVENT_GONE)
			return cli_error("%s is gone", dlpc_device_name(device));
	}
	return EXIT_DONE;
}

enum exit_status watch_events(struct dlpc_device *device, unsigned int count)
{
	const int fd = dlpc_listen(device);
	enum exit_status status;

	if (fd < 0)
		return cli_result(fd);
	cli_catch_signals();
	cli_note("watching %s; Ctrl-C stops", dlpc_device_name(device));
	status = print_events(device, fd, count);
	close(fd);
	return status;
}
