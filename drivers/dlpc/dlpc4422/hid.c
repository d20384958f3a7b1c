// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422 on USB, as a HID device that answers each request. */
#include <linux/hid.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "engine.h"
#include "report.h"
#include "transport.h"

/* A read that got no reply is sent again this often. */
#define RESEND_MS 1000

/* An idle chip takes or answers a report within this: two polls of a slow endpoint. */
#define PROMPT_US 20000

/**
 * struct dlpc4422_hid - The transport's state
 * @hdev: the chip
 * @report: what is sent, after a report ID of 0; an allocation of its own, so safe for DMA
 * @sequence: of the latest request; the device's lock protects it and @report
 * @lock: protects the rest, which incoming reports change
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
	struct dlpc4422_hid *bus;
	unsigned long flags;
	int ret;

	if (!link)
		return 0;

	bus = link->bus;
	spin_lock_irqsave(&bus->lock, flags);
	ret = dlpc4422_report_add(&bus->incoming, data, size);
	if (ret < 0)
		dlpc4422_count(link, DLPC4422_BAD_RESPONSES);
	else if (ret)
		dlpc4422_hid_deliver(link, bus);
	spin_unlock_irqrestore(&bus->lock, flags);
	return 0;
}

/* USB hides a busy chip's NAKs, so only the time since @start tells of them. */
static void dlpc4422_hid_count_delay(struct dlpc4422_link *link, ktime_t start)
{
	const s64 delay_us = ktime_us_delta(ktime_get(), start);

	if (delay_us > PROMPT_US)
		dlpc_count_busy(link->dlpc, delay_us - PROMPT_US);
}

/*
 * A busy chip takes no report, and usbhid gives up on one after 5 s. On the interrupt
 * endpoint it has then not arrived. On the control one it may have, so there it is
 * sent again only if it is @repeatable. The wait does not count against the reply.
 */
static int dlpc4422_hid_put(struct dlpc4422_link *link, bool first, bool repeatable,
			    struct dlpc_result *res)
{
	const ktime_t start = ktime_get();
	const ktime_t until = max(link->deadline, ktime_add_ms(start, DLPC4422_SLOW_MS));
	struct dlpc4422_hid *bus = link->bus;
	bool control;
	int ret;

	for (;;) {
		ret = hid_hw_output_report(bus->hdev, bus->report, 1 + DLPC4422_REPORT_SIZE);
		control = ret == -ENOSYS;
		if (control)
			ret = hid_hw_raw_request(bus->hdev, 0, bus->report,
						 1 + DLPC4422_REPORT_SIZE, HID_OUTPUT_REPORT,
						 HID_REQ_SET_REPORT);
		if (ret != -ETIMEDOUT)
			break;

		link->was_busy = true;
		if (control && !repeatable)
			return dlpc_fail(res, -ECOMM, "the chip did not confirm a report on USB");
		if (link->glancing || ktime_after(ktime_get(), until))
			return dlpc_fail(res, -ETIMEDOUT, "the chip takes no report on USB");

		/* After the first, giving up would make the next request a part of this one. */
		if (first) {
			ret = dlpc_pause(link->dlpc, 1, res);
			if (ret)
				return ret;
		}
		dlpc4422_count(link, DLPC4422_RETRIES);
	}

	if (ret == -ENODEV || ret == -ESHUTDOWN)
		return dlpc_fail(res, -ENODEV, "the device was unplugged");
	if (ret < 0) {
		dlpc4422_count(link, DLPC4422_BUS_ERRORS);
		return dlpc_fail(res, -EREMOTEIO, "USB gave %pe", ERR_PTR(ret));
	}
	dlpc4422_hid_count_delay(link, start);
	link->deadline = ktime_add(link->deadline, ktime_sub(ktime_get(), start));
	return 0;
}

static int dlpc4422_hid_send(struct dlpc4422_link *link, const struct dlpc4422_request *request,
			     bool once, struct dlpc_result *res)
{
	struct dlpc4422_hid *bus = link->bus;
	const bool repeatable = !once && !dlpc4422_report_build(request, 1, bus->report + 1);
	unsigned int i;
	int ret;

	for (i = 0; dlpc4422_report_build(request, i, bus->report + 1); i++) {
		ret = dlpc4422_hid_put(link, !i, repeatable, res);
		if (ret)
			return ret;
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

static int dlpc4422_hid_await(struct dlpc4422_link *link, ktime_t until, struct dlpc_result *res)
{
	const ktime_t start = ktime_get();
	struct dlpc4422_hid *bus = link->bus;
	int ret;

	ret = dlpc_wait(link->dlpc, &bus->answered, until, res);

	spin_lock_irq(&bus->lock);
	if (bus->answered) {
		dlpc4422_hid_count_delay(link, start);
		ret = 0;
	} else if (!ret) {
		/* If a report was lost, the next header would be taken for it. */
		bus->incoming.missing = 0;
		link->was_busy = true;
		ret = dlpc_fail(res, -ETIMEDOUT,
				"no reply; the chip is busy, or takes no commands on USB");
	}
	spin_unlock_irq(&bus->lock);
	return ret;
}

static int dlpc4422_hid_finish(struct dlpc4422_hid *bus, int ret, struct dlpc_result *res)
{
	spin_lock_irq(&bus->lock);
	bus->awaited = 0;
	spin_unlock_irq(&bus->lock);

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

	ret = dlpc4422_await_ready(link, res);
	if (ret)
		return ret;

	/* It keeps its number when it is sent again, so a late reply will do too. */
	dlpc4422_hid_expect(bus, &request);
	for (;;) {
		ret = dlpc4422_hid_send(link, &request, false, res);
		if (ret)
			break;
		until = min(ktime_add_ms(ktime_get(), RESEND_MS), link->deadline);
		ret = dlpc4422_hid_await(link, until, res);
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
	ktime_t until;
	int ret;

	ret = dlpc4422_await_ready(link, res);
	if (ret)
		return ret;

	dlpc4422_hid_expect(bus, &request);
	ret = dlpc4422_hid_send(link, &request, flags & DLPC4422_ONCE, res);
	if (!request.flags)
		return ret == -EREMOTEIO ? -ECOMM : ret;

	until = link->deadline;
	if (flags & DLPC4422_SLOW)
		until = max(until, ktime_add_ms(ktime_get(), DLPC4422_SLOW_MS));
	if (!ret)
		ret = dlpc4422_hid_await(link, until, res);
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

static void dlpc4422_hid_stop_io(void *hdev)
{
	hid_device_io_stop(hdev);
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

/* hidraw stays, for vendors' tools and for a device that never answers. */
static int devm_dlpc4422_hid_start(struct hid_device *hdev)
{
	int ret;

	ret = hid_hw_start(hdev, HID_CONNECT_HIDRAW);
	if (ret)
		return ret;
	return devm_add_action_or_reset(&hdev->dev, dlpc4422_hid_stop, hdev);
}

/* The framing needs a whole report each way, with no number in front. */
static bool dlpc4422_hid_has_report(struct hid_device *hdev, enum hid_report_type type)
{
	const struct hid_report_enum *reports = &hdev->report_enum[type];
	const struct hid_report *report = reports->report_id_hash[0];

	return !reports->numbered && report && report->size == DLPC4422_REPORT_SIZE * BITS_PER_BYTE;
}

static int devm_dlpc4422_hid_bind(struct hid_device *hdev, const struct dlpc4422_engine *engine)
{
	struct device *dev = &hdev->dev;
	struct dlpc4422_link *link;
	struct dlpc4422_hid *bus;
	int ret;

	ret = hid_parse(hdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot read the report descriptor\n");

	if (!dlpc4422_hid_has_report(hdev, HID_INPUT_REPORT) ||
	    !dlpc4422_hid_has_report(hdev, HID_OUTPUT_REPORT)) {
		hid_warn(hdev,
			 "no unnumbered reports of %u bytes each way; offering hidraw alone\n",
			 DLPC4422_REPORT_SIZE);
		return devm_dlpc4422_hid_start(hdev);
	}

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
	link->engine = engine;
	link->handshake = DLPC4422_BY_REPLY;
	link->dlpc->label = link->dlpc->label ?: hdev->uniq;

	ret = devm_dlpc4422_hid_start(hdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot start the device\n");
	ret = devm_dlpc4422_hid_open(hdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot open the device\n");

	/* A HID device that is on no real port may still have a serial number. */
	ret = devm_dlpc4422_follow_port(link, hdev->phys[0] ? hdev->phys : hdev->uniq, hdev->id);
	if (ret)
		return ret;

	hid_device_io_start(hdev);
	ret = devm_add_action_or_reset(dev, dlpc4422_hid_stop_io, hdev);
	if (ret)
		return ret;
	return devm_dlpc4422_register(link);
}

/* In a group of its own, all is released while the HID core still has the reports. */
static void dlpc4422_hid_remove(struct hid_device *hdev)
{
	/* The HID core drops reports during this call, but going dark needs the replies. */
	if (hid_get_drvdata(hdev))
		hid_device_io_start(hdev);
	devres_release_group(&hdev->dev, hdev);
}

static int dlpc4422_hid_probe(struct hid_device *hdev, const struct hid_device_id *id)
{
	struct dlpc4422_engine *engine;
	int ret;

	if (!devres_open_group(&hdev->dev, hdev, GFP_KERNEL))
		return -ENOMEM;
	engine = devm_dlpc4422_engine_take(&hdev->dev, hdev->uniq);
	ret = PTR_ERR_OR_ZERO(engine);
	if (!ret)
		ret = dlpc4422_engine_probed(engine, devm_dlpc4422_hid_bind(hdev, engine));
	if (ret)
		devres_release_group(&hdev->dev, hdev);
	return ret;
}

static const struct hid_device_id dlpc4422_hid_ids[] = {
	{ HID_USB_DEVICE(DLPC4422_USB_VENDOR, DLPC4422_USB_PRODUCT) },
	{},
};
MODULE_DEVICE_TABLE(hid, dlpc4422_hid_ids);

static struct hid_driver dlpc4422_hid_driver = {
	.name = DLPC4422_DRIVER_NAME,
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
