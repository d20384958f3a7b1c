// SPDX-License-Identifier: GPL-2.0-only
/* The reports that the simulated DLPC4422 has for its USB host. */
#include "dlpc4422.h"

#define HEADER 4
#define TO_DEBUG 0x07

/* When the host does not fetch its reports, the oldest are lost. */
void sim4422_queue_message(struct sim4422 *sim, u8 flags, u8 sequence, const u8 *data,
			   unsigned int len)
{
	struct sim4422_usb *usb = &sim->usb;
	unsigned int used = HEADER, take;
	u8 *report;

	do {
		if (usb->tail - usb->head == SIM4422_QUEUE)
			usb->head++;
		report = usb->queue[usb->tail++ % SIM4422_QUEUE];
		memset(report, 0, SIM4422_REPORT);
		if (used) {
			report[0] = flags;
			report[1] = sequence;
			put_unaligned_le16(len, report + 2);
		}
		take = min(len, SIM4422_REPORT - used);
		memcpy(report + used, data, take);
		data += take;
		len -= take;
		used = 0;
	} while (len);
}

void sim4422_usb_debug(struct sim4422 *sim, const char *text)
{
	if (*sim4422_values(sim, 0x0f, 0))
		sim4422_queue_message(sim, TO_DEBUG, 0, text, strlen(text));
}

/* Whether it has reports, which it keeps back while it is busy. Needs no lock. */
bool sim4422_holds_reports(const struct sim4422 *sim)
{
	return READ_ONCE(sim->usb.head) != READ_ONCE(sim->usb.tail) &&
	       ktime_before(ktime_get(), atomic64_read(&sim->busy_until));
}

/* Returns false if there is none. */
bool sim4422_fetch_report(struct sim4422 *sim, u8 *report)
{
	struct sim4422_usb *usb = &sim->usb;

	if (usb->head == usb->tail)
		return false;
	memcpy(report, usb->queue[usb->head++ % SIM4422_QUEUE], SIM4422_REPORT);
	return true;
}
