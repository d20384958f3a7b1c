// SPDX-License-Identifier: GPL-2.0-only
/* Announcing each fault and reset once, however often and by whatever route it is seen. */
#include <linux/bitops.h>
#include <linux/kobject.h>

#include "internal.h"

#define VARIABLE_SIZE 64

static const struct {
	const char *name;
	const char *words;
} dlpc_faults[] = {
	[DLPC_FAULT_LIGHT] = { .name = "fault/light",
			       .words = "it is to be dark, and cannot be read as dark" },
	[DLPC_FAULT_LED_HEAT] = { .name = "led_driver/over_temperature",
				  .words = "an LED has shut down for heat" },
	[DLPC_FAULT_LED_STROBES] = { .name = "led_driver/strobe_timeout",
				     .words = "an LED has shut down for missing strobes" },
	[DLPC_FAULT_LED_DRIVER] = { .name = "fault/led_driver",
				    .words = "the LED driver reports a fault" },
	[DLPC_FAULT_LED_LINK] = { .name = "fault/led_link",
				  .words = "the chip cannot reach the LED driver" },
	[DLPC_FAULT_DAD] = { .name = "fault/dad", .words = "the mirror driver reports a fault" },
	[DLPC_FAULT_DAD_LINK] = { .name = "fault/dad_link",
				  .words = "the chip cannot reach the mirror driver" },
	[DLPC_FAULT_DMD_LINK] = { .name = "fault/dmd_link",
				  .words = "the chip cannot reach the DMD" },
	[DLPC_FAULT_SELF_TEST] = { .name = "fault/self_test",
				   .words = "the pattern memory failed its self-test" },
	[DLPC_FAULT_EEPROM] = { .name = "fault/eeprom",
				.words = "the EDID memory reports a fault" },
	[DLPC_FAULT_UART] = { .name = "fault/uart", .words = "the serial port reports a fault" },
	[DLPC_FAULT_DMD] = { .name = "fault/dmd", .words = "the DMD reports an error" },
	[DLPC_FAULT_TEMPERATURE] = { .name = "fault/temperature",
				     .words = "the DMD is above temp1_crit" },
};

static const char *const dlpc_reset_causes[] = {
	[DLPC_RESET_UNEXPECTED] = "unexpected",
	[DLPC_RESET_REQUESTED] = "requested",
	[DLPC_RESET_IN_SUSPEND] = "suspend",
};

const char *dlpc_fault_words(enum dlpc_fault fault)
{
	return dlpc_faults[fault].words;
}

static void dlpc_send_uevent(struct dlpc_device *dlpc, const char *event, const char *key,
			     const char *value)
{
	char kind[VARIABLE_SIZE], detail[VARIABLE_SIZE];
	char *variables[3] = { kind, detail, NULL };

	snprintf(kind, sizeof(kind), "DLPC_EVENT=%s", event);
	snprintf(detail, sizeof(detail), "%s=%s", key, value);
	kobject_uevent_env(&dlpc->dev.kobj, KOBJ_CHANGE, variables);
}

static void dlpc_announce_fault(struct dlpc_device *dlpc, enum dlpc_fault fault)
{
	dev_warn(dlpc->dev.parent, "%s: %s\n", dlpc_faults[fault].name, dlpc_faults[fault].words);
	dlpc_send_uevent(dlpc, "fault", "DLPC_FAULT", dlpc_faults[fault].name);
}

static void dlpc_announce_reset(struct dlpc_device *dlpc, enum dlpc_reset_cause cause)
{
	if (cause == DLPC_RESET_UNEXPECTED)
		dev_warn(dlpc->dev.parent, DLPC_RESET_ITSELF "\n");
	else if (cause == DLPC_RESET_IN_SUSPEND)
		dev_info(dlpc->dev.parent, "the chip lost its settings while the system slept\n");
	dlpc_send_uevent(dlpc, "reset", "DLPC_RESET", dlpc_reset_causes[cause]);
}

static void dlpc_health_work(struct work_struct *work)
{
	struct dlpc_device *dlpc = container_of(work, struct dlpc_device, health.work);
	struct dlpc_health *health = &dlpc->health;
	unsigned long faults, resets;
	unsigned int i;

	spin_lock_irq(&health->lock);
	faults = health->new_faults;
	resets = health->new_resets;
	health->new_faults = 0;
	health->new_resets = 0;
	spin_unlock_irq(&health->lock);

	for_each_set_bit(i, &resets, ARRAY_SIZE(dlpc_reset_causes))
		dlpc_announce_reset(dlpc, i);
	for_each_set_bit(i, &faults, ARRAY_SIZE(dlpc_faults))
		dlpc_announce_fault(dlpc, i);
}

/* With health->lock held. */
static void dlpc_health_queue(struct dlpc_health *health)
{
	if (health->enabled)
		schedule_work(&health->work);
}

/**
 * dlpc_notice_fault() - Record whether a fault is present, each time that it is read
 * @dlpc: the device
 * @fault: the fault
 * @present: whether it is there
 *
 * It is announced when it appears, and again only after it was seen to be gone.
 *
 * Context: any.
 */
void dlpc_notice_fault(struct dlpc_device *dlpc, enum dlpc_fault fault, bool present)
{
	struct dlpc_health *health = &dlpc->health;
	unsigned long flags;
	bool appeared;

	spin_lock_irqsave(&health->lock, flags);
	appeared = present && !test_bit(fault, &health->faults);
	__assign_bit(fault, &health->faults, present);
	if (appeared) {
		dlpc_event_post(dlpc, DLPC_EVENT_FAULT, ktime_get(), dlpc_faults[fault].name);
		__set_bit(fault, &health->new_faults);
		dlpc_health_queue(health);
	}
	spin_unlock_irqrestore(&health->lock, flags);
}
EXPORT_SYMBOL_GPL(dlpc_notice_fault);

/**
 * dlpc_notice_reset() - Announce that the chip has been reset
 * @dlpc: the device
 * @cause: why
 *
 * Context: any.
 */
void dlpc_notice_reset(struct dlpc_device *dlpc, enum dlpc_reset_cause cause)
{
	struct dlpc_health *health = &dlpc->health;
	unsigned long flags;

	dlpc_event_post(dlpc, DLPC_EVENT_RESET, ktime_get(), dlpc_reset_causes[cause]);
	spin_lock_irqsave(&health->lock, flags);
	__set_bit(cause, &health->new_resets);
	dlpc_health_queue(health);
	spin_unlock_irqrestore(&health->lock, flags);
}
EXPORT_SYMBOL_GPL(dlpc_notice_reset);

/* Waits until all that was noticed by now has been announced. */
void dlpc_health_flush(struct dlpc_device *dlpc)
{
	flush_work(&dlpc->health.work);
}

/* Enables announcements, including those of faults and resets that were found during probe. */
void dlpc_health_start(struct dlpc_device *dlpc)
{
	struct dlpc_health *health = &dlpc->health;

	spin_lock_irq(&health->lock);
	health->enabled = true;
	dlpc_health_queue(health);
	spin_unlock_irq(&health->lock);
}

void dlpc_health_stop(struct dlpc_device *dlpc)
{
	spin_lock_irq(&dlpc->health.lock);
	dlpc->health.enabled = false;
	spin_unlock_irq(&dlpc->health.lock);
	dlpc_health_flush(dlpc);
}

void dlpc_health_init(struct dlpc_device *dlpc)
{
	spin_lock_init(&dlpc->health.lock);
	INIT_WORK(&dlpc->health.work, dlpc_health_work);
}
