/* SPDX-License-Identifier: GPL-2.0-only */
/* The device's health: which faults are present, and announcing them and resets. */
#ifndef DLPC_HEALTH_H
#define DLPC_HEALTH_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

struct dlpc_device;

/* The faults of all chips. Each has an attribute, whose path is its name in a uevent. */
enum dlpc_fault {
	DLPC_FAULT_LIGHT,
	DLPC_FAULT_LED_HEAT,
	DLPC_FAULT_LED_STROBES,
	DLPC_FAULT_LED_DRIVER,
	DLPC_FAULT_LED_LINK,
	DLPC_FAULT_DAD,
	DLPC_FAULT_DAD_LINK,
	DLPC_FAULT_DMD_LINK,
	DLPC_FAULT_SELF_TEST,
	DLPC_FAULT_EEPROM,
	DLPC_FAULT_UART,
	DLPC_FAULT_DMD,
	DLPC_FAULT_TEMPERATURE,
};

/**
 * enum dlpc_reset_cause - Why the chip has lost its settings
 * @DLPC_RESET_UNEXPECTED: nobody asked for it
 * @DLPC_RESET_REQUESTED: by the attribute "reset" or DLPC_IOC_RESET
 * @DLPC_RESET_IN_SUSPEND: it happened while the system slept
 */
enum dlpc_reset_cause {
	DLPC_RESET_UNEXPECTED,
	DLPC_RESET_REQUESTED,
	DLPC_RESET_IN_SUSPEND,
};

/**
 * struct dlpc_health - The faults and resets of one device
 * @work: writes the log lines and sends the uevents. That is left to a work item because a
 *	serial console or a uevent could delay going dark.
 * @lock: protects all that follows, also against interrupts
 * @enabled: the device is registered, so it can have uevents
 * @faults: a bit for each enum dlpc_fault that was present when it was last read
 * @new_faults: the faults that @work has yet to announce
 * @new_resets: likewise, a bit for each enum dlpc_reset_cause
 */
struct dlpc_health {
	struct work_struct work;
	spinlock_t lock; /* see above */
	bool enabled;
	unsigned long faults;
	unsigned long new_faults;
	unsigned long new_resets;
};

const char *dlpc_fault_words(enum dlpc_fault fault);
void dlpc_notice_fault(struct dlpc_device *dlpc, enum dlpc_fault fault, bool present);
void dlpc_notice_reset(struct dlpc_device *dlpc, enum dlpc_reset_cause cause);

#endif
