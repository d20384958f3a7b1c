// SPDX-License-Identifier: GPL-2.0-only
/* The USB port of the simulated DLPC4422: what a report does, and a file for uhid. */
#include <linux/delay.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "dlpc4422.h"

#define HEADER 4
#define DESTINATION 0x07
#define RESERVED 0x18
#define NACK 0x20
#define WANTS_REPLY 0x40
#define IS_READ 0x80

static void sim4422_usb_run(struct sim4422 *sim, const u8 *message, unsigned int len)
{
	const u8 flags = message[0], sequence = message[1];
	const u16 command = get_unaligned_le16(message + HEADER);
	int reply = 0;

	sim->excused = false;
	if (len < 2 || !sequence || flags & (DESTINATION | RESERVED | NACK) || command > U8_MAX)
		reply = sim4422_refuse(sim, "a USB message starts with %6ph", message) - 1;
	else if (flags & IS_READ)
		reply = sim4422_read(sim, command, sim->reply);
	else if (!sim4422_write(sim, command, message + HEADER + 2, len - 2))
		reply = -1;

	/* A command that restarted the chip has no one left to answer it. */
	if (flags & WANTS_REPLY && !ktime_before(ktime_get(), sim->booted))
		sim4422_queue_message(sim, flags | (reply < 0 ? NACK : 0), sequence, sim->reply,
				      max(reply, 0));
}

void sim4422_usb_take(struct sim4422 *sim, const u8 *report)
{
	struct sim4422_usb *usb = &sim->usb;
	unsigned int len;

	if (sim->in_reset || READ_ONCE(sim->knobs.absent) || ktime_before(ktime_get(), sim->booted))
		return;

	memcpy(usb->message + usb->received, report, SIM4422_REPORT);
	usb->received += SIM4422_REPORT;
	len = get_unaligned_le16(usb->message + 2);
	if (len <= SIM4422_MAX_DATA && usb->received < HEADER + len)
		return;

	usb->received = 0;
	if (len > SIM4422_MAX_DATA)
		sim_breach(&sim->chip, "a USB message has %u bytes", len);
	else
		sim4422_usb_run(sim, usb->message, len);
}

static ssize_t sim4422_usb_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	struct sim4422 *sim = file->private_data;
	u8 packet[1 + SIM4422_REPORT] = {};

	if (copy_from_user(packet, buf, min(count, sizeof(packet))))
		return -EFAULT;

	mutex_lock(&sim->chip.lock);
	if (count != sizeof(packet) || packet[0])
		sim_breach(&sim->chip, "a USB packet has %zu bytes and report ID %u", count,
			   packet[0]);
	else
		sim4422_usb_take(sim, packet + 1);
	mutex_unlock(&sim->chip.lock);
	return count;
}

/* Gives one report once the chip is no longer busy, or nothing if it has none. */
static ssize_t sim4422_usb_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct sim4422 *sim = file->private_data;
	u8 report[SIM4422_REPORT];
	bool some;

	if (count < sizeof(report))
		return -EINVAL;

	while (sim4422_holds_reports(sim)) {
		if (signal_pending(current))
			return -ERESTARTSYS;
		fsleep(USEC_PER_MSEC);
	}

	mutex_lock(&sim->chip.lock);
	some = sim4422_fetch_report(sim, report);
	mutex_unlock(&sim->chip.lock);

	if (!some)
		return 0;
	return copy_to_user(buf, report, sizeof(report)) ? -EFAULT : sizeof(report);
}

const struct file_operations sim4422_usb_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim4422_usb_read,
	.write = sim4422_usb_write,
};
