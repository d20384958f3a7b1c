// SPDX-License-Identifier: MIT
/* Events: asking a back end for them, and their words. */
#include "base/backend.h"

int dlpc_listen(struct dlpc_device *device)
{
	if (!device->ops->listen)
		return dlpc_lacks(device, "report events");
	return device->ops->listen(device);
}

const char *dlpc_event_word(unsigned int type)
{
	static const char *const words[] = {
		[DLPC_EVENT_LIGHT_ON] = "light_on",
		[DLPC_EVENT_LIGHT_OFF] = "light_off",
		[DLPC_EVENT_STEP] = "step",
		[DLPC_EVENT_EXPOSED] = "exposed",
		[DLPC_EVENT_SCHEDULE_END] = "schedule_end",
		[DLPC_EVENT_PASS_END] = "pass_end",
		[DLPC_EVENT_TRIGGER] = "trigger",
		[DLPC_EVENT_LATCH] = "latch",
		[DLPC_EVENT_FAULT] = "fault",
		[DLPC_EVENT_RESET] = "reset",
		[DLPC_EVENT_GONE] = "gone",
	};

	return type && type < ARRAY_SIZE(words) ? words[type] : "unknown";
}
