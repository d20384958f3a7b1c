// SPDX-License-Identifier: GPL-2.0-only
/* The reads that tell of a fault. Each answer is passed on to the core, whoever asked. */
#include "dlpc200.h"

const enum dlpc200_id dlpc200_fault_reads[] = {
	[DLPC_FAULT_LED_HEAT] = DLPC200_ANY_LED_HOT,
	[DLPC_FAULT_LED_STROBES] = DLPC200_ANY_STROBE_TIMEOUT,
	[DLPC_FAULT_LED_DRIVER] = DLPC200_LED_DRIVER_FAULT,
	[DLPC_FAULT_LED_LINK] = DLPC200_LED_LINK,
	[DLPC_FAULT_DAD] = DLPC200_DAD_FAULT,
	[DLPC_FAULT_DAD_LINK] = DLPC200_DAD_LINK,
	[DLPC_FAULT_DMD_LINK] = DLPC200_DMD_LINK,
	[DLPC_FAULT_SELF_TEST] = DLPC200_SELF_TEST_FAILED,
	[DLPC_FAULT_EEPROM] = DLPC200_EEPROM_FAULT,
	[DLPC_FAULT_UART] = DLPC200_UART_FAULT,
};

/* One LED that has tripped shows the fault. It is gone with the last that was seen so. */
static void dlpc200_note_trip(struct dlpc200 *chip, enum dlpc_fault fault, unsigned long *leds,
			      unsigned int led, bool tripped)
{
	if (tripped == test_bit(led, leds))
		return;
	__assign_bit(led, leds, tripped);
	dlpc_notice_fault(chip->dlpc, fault, *leds);
}

/**
 * dlpc200_note_answer() - Tell the core what a read has shown of a fault, if anything
 * @chip: the chip, locked
 * @id: the read
 * @selector: its LED, if it has one
 * @value: the answer's first field
 */
void dlpc200_note_answer(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, u32 value)
{
	const unsigned long faults = DLPC200_FAULTS;
	unsigned int fault;

	if (id == DLPC200_LED_HOT)
		dlpc200_note_trip(chip, DLPC_FAULT_LED_HEAT, &chip->hot_leds, selector, value);
	else if (id == DLPC200_STROBE_TIMEOUT)
		dlpc200_note_trip(chip, DLPC_FAULT_LED_STROBES, &chip->starved_leds, selector,
				  value);
	else if (id == DLPC200_ANY_LED_HOT && !value)
		chip->hot_leds = 0;
	else if (id == DLPC200_ANY_STROBE_TIMEOUT && !value)
		chip->starved_leds = 0;

	for_each_set_bit(fault, &faults, ARRAY_SIZE(dlpc200_fault_reads))
		if (dlpc200_fault_reads[fault] == id)
			dlpc_notice_fault(chip->dlpc, fault, value);
}
