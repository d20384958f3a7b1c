// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422 on USB, as a HID device that answers each request. */
#include <linux/hid.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "report.h"
#include "transport.h"

#define USB_VENDOR_TI 0x0451
#define USB_PRODUCT_DLPC4422 0x4421
/* A read that got no reply is sent again this often. */
#define RESEND_MS 1000

/**
 * struct dlpc4422_hid - The transport's state
 * @hdev: the chip
 * @report: what is sent, after a report ID of 0; an allocation of its own, so safe for DMA
 * @sequence: of the latest request; the device's lock guards it and @report
 * @lock: guards the rest, which incoming reports change
 * @incoming: the message that is arriving
 * @awaited: the sequence number of the reply that is wanted, or 0
 * @answered: it has come, as @reply
 * @reply: the reply
 */
struct dlpc4422_hid {
	struct hid_device *hdev;
	u8 *report;
	u8 sequence;
	spinlock_t lock; /* see above */
	struct dlpc4422_message incoming;
	u8 awaited;
	bool answered;
	struct dlpc4422_message reply;
};

static void dlpc4422_hid_deliver(struct dlpc4422_link *link, struct dlpc4422_hid *bus)
{
	const struct dlpc4422_message *message = &bus->incoming;
	const u8 destination = message->flags & DLPC4422_HID_DESTINATION;

	if (destination == DLPC4422_HID_TO_DEBUG) {
		dlpc4422_debug_message(link, message->data, message->len);
		return;
	}
	/* What comes while nothing is awaited is for a user of hidraw. */
	if (!bus->awaited)
		return;
	if (destination != DLPC4422_HID_TO_PROJECTOR || message->sequence != bus->awaited) {
		dlpc4422_count(link, DLPC4422_BAD_RESPONSES);
		return;
	}
	bus->reply = *message;
	bus->awaited = 0;
	dlpc_wake(link->dlpc, &bus->answered);
}

static int dlpc4422_hid_event(struct hid_device *hdev, struct hid_report *report, u8 *data,
			      int size)
{
	struct dlpc4422_link *link = hid_get_drvdata(hdev);
	struct dlpc4422_hid *bus = link->bus;
	unsigned long flags;
	int ret;

	spin_lock_irqsave(&bus->lock, flags);
	ret = dlpc4422_report_add(&bus->incoming, data, size);
	if (ret < 0)
		dlpc4422_count(link, DLPC4422_BAD_RESPONSES);
	else if (ret)
		dlpc4422_hid_deliver(link, bus);
	spin_unlock_irqrestore(&bus->lock, flags);
	return 0;
}

/* Signals wait until the last report is out, or the chip would take the next request for it. */
static int dlpc4422_hid_send(struct dlpc4422_link *link, const struct dlpc4422_request *request,
			     struct dlpc_result *res)
{
	struct dlpc4422_hid *bus = link->bus;
	unsigned int i;
	int ret;

	for (i = 0; dlpc4422_report_build(request, i, bus->report + 1); i++) {
		ret = hid_hw_output_report(bus->hdev, bus->report, 1 + DLPC4422_REPORT_SIZE);
		/* Without an interrupt OUT endpoint, reports go through the control one. */
		if (ret == -ENOSYS)
			ret = hid_hw_raw_request(bus->hdev, 0, bus->report,
						 1 + DLPC4422_REPORT_SIZE, HID_OUTPUT_REPORT,
						 HID_REQ_SET_REPORT);
		if (ret == -ENODEV || ret == -ESHUTDOWN)
			return dlpc_fail(res, -ENODEV, "the device was unplugged");
		if (ret < 0) {
			dlpc4422_count(link, DLPC4422_BUS_ERRORS);
			return dlpc_fail(res, -EREMOTEIO, "USB gave %pe", ERR_PTR(ret));
		}
	}
	return 0;
}

static void dlpc4422_hid_expect(struct dlpc4422_hid *bus, struct dlpc4422_request *request)
{
	bus->sequence = bus->sequence % U8_MAX + 1;
	request->sequence = bus->sequence;

	spin_lock_irq(&bus->lock);
	bus->awaited = request->flags & DLPC4422_HID_REPLY ? request->sequence : 0;
	bus->answered = false;
	spin_unlock_irq(&bus->lock);
}

/* Returns -ETIMEDOUT, unexplained, if the reply has not come by @until. */
static int dlpc4422_hid_await(struct dlpc4422_link *link, ktime_t until, struct dlpc_result *res)
{
	struct dlpc4422_hid *bus = link->bus;
	int ret;

	ret = dlpc_wait(link->dlpc, &bus->answered, until, res);

	spin_lock_irq(&bus->lock);
	if (bus->answered) {
		ret = 0;
	} else if (!ret) {
		/* If a report was lost, the next header would be taken for it. */
		bus->incoming.missing = 0;
		link->was_busy = true;
		ret = -ETIMEDOUT;
	}
	spin_unlock_irq(&bus->lock);
	return ret;
}

static int dlpc4422_hid_finish(struct dlpc4422_hid *bus, int ret, struct dlpc_result *res)
{
	spin_lock_irq(&bus->lock);
	bus->awaited = 0;
	spin_unlock_irq(&bus->lock);

	if (ret == -ETIMEDOUT)
		return dlpc_fail(res, ret,
				 "no reply; the chip is busy, or takes no commands on USB");
	if (!ret && bus->reply.flags & DLPC4422_HID_NACK)
		return dlpc_fail(res, -EIO,
				 "the chip refused it; its mode or its firmware may not allow it");
	return ret;
}

static int dlpc4422_hid_read(struct dlpc4422_link *link, u8 opcode, u8 *data, unsigned int len,
			     struct dlpc_result *res)
{
	struct dlpc4422_request request = {
		.flags = DLPC4422_HID_READ | DLPC4422_HID_REPLY,
		.opcode = opcode,
	};
	struct dlpc4422_hid *bus = link->bus;
	ktime_t until;
	int ret;

	/* It keeps its number when it is sent again, so a late reply will do too. */
	dlpc4422_hid_expect(bus, &request);
	for (;;) {
		ret = dlpc4422_hid_send(link, &request, res);
		until = min(ktime_add_ms(ktime_get(), RESEND_MS), link->deadline);
		ret = ret ?: dlpc4422_hid_await(link, until, res);
		if (ret != -ETIMEDOUT || until == link->deadline)
			break;
		dlpc4422_count(link, DLPC4422_RETRIES);
	}

	ret = dlpc4422_hid_finish(bus, ret, res);
	if (ret)
		return ret;
	len = min(len, bus->reply.len);
	memcpy(data, bus->reply.data, len);
	return len;
}

static int dlpc4422_hid_write(struct dlpc4422_link *link, u8 opcode, const u8 *data,
			      unsigned int len, unsigned int flags, struct dlpc_result *res)
{
	struct dlpc4422_request request = {
		.flags = flags & DLPC4422_RESTARTS ? 0 : DLPC4422_HID_REPLY,
		.opcode = opcode,
		.data = data,
		.len = len,
	};
	struct dlpc4422_hid *bus = link->bus;
	ktime_t until = link->deadline;
	int ret;

	dlpc4422_hid_expect(bus, &request);
	ret = dlpc4422_hid_send(link, &request, res);
	if (!request.flags)
		return ret == -EREMOTEIO ? -ECOMM : ret;

	if (flags & DLPC4422_SLOW)
		until = max(until, ktime_add_ms(ktime_get(), DLPC4422_SLOW_MS));
	ret = ret ?: dlpc4422_hid_await(link, until, res);
	if (ret)
		res->flags |= DLPC_RESULT_UNKNOWN;
	return dlpc4422_hid_finish(bus, ret, res);
}

/* A chip that has enumerated has booted. */
static const struct dlpc4422_transport dlpc4422_hid_transport = {
	.usb = true,
	.start_ms = 2 * RESEND_MS,
	.glance_ms = RESEND_MS,
	.write = dlpc4422_hid_write,
	.read = dlpc4422_hid_read,
};

static void dlpc4422_hid_stop(void *hdev)
{
	hid_hw_stop(hdev);
}

static void dlpc4422_hid_close(void *hdev)
{
	hid_hw_power(hdev, PM_HINT_NORMAL);
	hid_hw_close(hdev);
}

/* A port that was suspended for being idle could not carry the next command. */
static int devm_dlpc4422_hid_open(struct hid_device *hdev)
{
	int ret;

	ret = hid_hw_power(hdev, PM_HINT_FULLON);
	if (ret < 0)
		return ret;
	ret = hid_hw_open(hdev);
	if (ret) {
		hid_hw_power(hdev, PM_HINT_NORMAL);
		return ret;
	}
	return devm_add_action_or_reset(&hdev->dev, dlpc4422_hid_close, hdev);
}

static int devm_dlpc4422_hid_bind(struct hid_device *hdev)
{
	struct device *dev = &hdev->dev;
	struct dlpc4422_link *link;
	struct dlpc4422_hid *bus;
	int ret;

	link = devm_dlpc4422_alloc(dev, &dlpc4422_hid_transport);
	if (IS_ERR(link))
		return PTR_ERR(link);

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;
	bus->report = devm_kzalloc(dev, 1 + DLPC4422_REPORT_SIZE, GFP_KERNEL);
	if (!bus->report)
		return -ENOMEM;
	bus->hdev = hdev;
	spin_lock_init(&bus->lock);

	link->bus = bus;
	link->handshake = DLPC4422_BY_REPLY;
	link->dlpc->label = link->dlpc->label ?: hdev->uniq;

	/* hidraw stays, for vendors' tools and for a device that never answers. */
	ret = hid_parse(hdev) ?: hid_hw_start(hdev, HID_CONNECT_HIDRAW);
	ret = ret ?: devm_add_action_or_reset(dev, dlpc4422_hid_stop, hdev);
	ret = ret ?: devm_dlpc4422_hid_open(hdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot start the device\n");

	hid_device_io_start(hdev);
	ret = devm_dlpc4422_register(link);
	if (ret)
		hid_device_io_stop(hdev);
	return ret;
}

/* In a group of its own, all is released while the HID core still has the reports. */
static void dlpc4422_hid_remove(struct hid_device *hdev)
{
	devres_release_group(&hdev->dev, hdev);
}

static int dlpc4422_hid_probe(struct hid_device *hdev, const struct hid_device_id *id)
{
	int ret;

	if (!devres_open_group(&hdev->dev, hdev, GFP_KERNEL))
		return -ENOMEM;
	ret = devm_dlpc4422_hid_bind(hdev);
	if (ret)
		dlpc4422_hid_remove(hdev);
	return ret;
}

static const struct hid_device_id dlpc4422_hid_ids[] = {
	{ HID_USB_DEVICE(USB_VENDOR_TI, USB_PRODUCT_DLPC4422) },
	{},
};
MODULE_DEVICE_TABLE(hid, dlpc4422_hid_ids);

static struct hid_driver dlpc4422_hid_driver = {
	.name = "dlpc4422",
	.id_table = dlpc4422_hid_ids,
	.probe = dlpc4422_hid_probe,
	.remove = dlpc4422_hid_remove,
	.raw_event = dlpc4422_hid_event,
	/* The HID core's own suspend hook would run for an idle USB port too. */
	.driver = {
		.pm = pm_sleep_ptr(&dlpc4422_pm_ops),
		.shutdown = dlpc4422_shutdown,
	},
};
module_hid_driver(dlpc4422_hid_driver);

MODULE_DESCRIPTION("TI DLPC4422 micromirror controller on USB");
MODULE_LICENSE("GPL");
