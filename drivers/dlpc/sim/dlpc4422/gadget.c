// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated DLPC4422 as a USB device on dummy_hcd, for the real usbhid. No
 * program carries its reports, so it answers while the system suspends.
 */
#include <linux/delay.h>
#include <linux/hid.h>
#include <linux/kfifo.h>
#include <linux/slab.h>
#include <linux/usb/gadget.h>

#include "descriptors.h"
#include "dlpc4422.h"

#define INBOX_REPORTS 16

/* Bits of "queued" */
#define IN_QUEUED 0
#define OUT_QUEUED 1

struct sim4422_packet {
	unsigned int len;
	u8 bytes[SIM4422_REPORT];
};

/**
 * struct sim4422_gadget - The device side of the port
 * @sim: the chip
 * @label: its serial number
 * @plug_lock: protects @plugged and @has_out, which change only while it is unplugged
 * @plugged: @driver is registered
 * @has_out: it has an interrupt OUT endpoint; without one, the host uses SET_REPORT
 * @driver: what the device controller calls
 * @replug: leaves the bus while the chip boots, as a real one does
 * @lock: protects @configured and @deaf_until, and keeps the endpoints enabled for its holder
 * @configured: the host has enabled the endpoints
 * @deaf_until: it takes no report until then
 * @queued: which of @in_request and @out_request the controller has
 * @in: the interrupt endpoints
 * @out: see @in
 * @control_request: for endpoint 0
 * @in_request: for @in
 * @out_request: for @out
 * @inbox: reports on their way from the controller's interrupt to @pump
 * @pump: moves reports to and from the chip, whose lock is a mutex
 */
struct sim4422_gadget {
	struct sim4422 *sim;
	const char *label;
	struct mutex plug_lock; /* see above */
	bool plugged;
	bool has_out;
	struct usb_gadget_driver driver;
	struct work_struct replug;

	spinlock_t lock; /* see above */
	bool configured;
	ktime_t deaf_until;
	unsigned long queued;
	struct usb_ep *in;
	struct usb_ep *out;
	struct usb_request *control_request;
	struct usb_request *in_request;
	struct usb_request *out_request;
	DECLARE_KFIFO(inbox, struct sim4422_packet, INBOX_REPORTS);
	struct delayed_work pump;
};

static void sim4422_gadget_wake(struct sim4422_gadget *port)
{
	mod_delayed_work(system_wq, &port->pump, 0);
}

static void sim4422_report_came(struct usb_ep *ep, struct usb_request *request)
{
	struct sim4422_gadget *port = request->context;
	struct sim4422_packet packet = { .len = request->actual };

	if (!request->status) {
		memcpy(packet.bytes, request->buf, sizeof(packet.bytes));
		kfifo_put(&port->inbox, packet);
	}
	if (ep == port->out)
		clear_bit(OUT_QUEUED, &port->queued);
	sim4422_gadget_wake(port);
}

static void sim4422_report_went(struct usb_ep *ep, struct usb_request *request)
{
	struct sim4422_gadget *port = request->context;

	clear_bit(IN_QUEUED, &port->queued);
	sim4422_gadget_wake(port);
}

static void sim4422_control_done(struct usb_ep *ep, struct usb_request *request)
{
}

static void sim4422_gadget_queue(struct sim4422_gadget *port, struct usb_ep *ep,
				 struct usb_request *request, unsigned int bit)
{
	set_bit(bit, &port->queued);
	if (usb_ep_queue(ep, request, GFP_ATOMIC))
		clear_bit(bit, &port->queued);
}

static void sim4422_gadget_pump(struct work_struct *work)
{
	struct sim4422_gadget *port = container_of(work, struct sim4422_gadget, pump.work);
	struct sim4422 *sim = port->sim;
	struct sim4422_packet packet;
	bool deaf, held;
	u32 lag_ms = 0;

	mutex_lock(&sim->chip.lock);
	while (kfifo_get(&port->inbox, &packet)) {
		if (packet.len == SIM4422_REPORT)
			sim4422_usb_take(sim, packet.bytes);
		else
			sim_breach(&sim->chip, "a USB report has %u bytes", packet.len);
		lag_ms += xchg(&sim->knobs.report_lag_ms, 0);
	}

	spin_lock_irq(&port->lock);
	if (lag_ms)
		port->deaf_until = ktime_add_ms(ktime_get(), lag_ms);
	deaf = ktime_before(ktime_get(), port->deaf_until);
	held = sim4422_holds_reports(sim);

	if (port->configured) {
		if (port->has_out && !deaf && !test_bit(OUT_QUEUED, &port->queued))
			sim4422_gadget_queue(port, port->out, port->out_request, OUT_QUEUED);
		if (!held && !test_bit(IN_QUEUED, &port->queued) &&
		    sim4422_fetch_report(sim, port->in_request->buf))
			sim4422_gadget_queue(port, port->in, port->in_request, IN_QUEUED);
		if (deaf || held)
			schedule_delayed_work(&port->pump, 1);
	}
	spin_unlock_irq(&port->lock);
	mutex_unlock(&sim->chip.lock);
}

/* Called with @port->lock held. */
static int sim4422_gadget_configure(struct sim4422_gadget *port, bool on)
{
	int ret;

	port->configured = false;
	usb_ep_disable(port->in);
	usb_ep_disable(port->out);
	if (!on)
		return 0;

	port->in->desc = &sim4422_in_endpoint;
	ret = usb_ep_enable(port->in);
	if (ret)
		return ret;
	if (port->has_out) {
		port->out->desc = &sim4422_out_endpoint;
		ret = usb_ep_enable(port->out);
		if (ret)
			return ret;
	}
	port->configured = true;
	sim4422_gadget_wake(port);
	return 0;
}

/* Returns the length of the data stage, -EAGAIN to leave it unanswered, or an errno to stall. */
static int sim4422_gadget_answer(struct sim4422_gadget *port, const struct usb_ctrlrequest *setup)
{
	const bool is_class = (setup->bRequestType & USB_TYPE_MASK) == USB_TYPE_CLASS;
	const u16 value = le16_to_cpu(setup->wValue);
	struct usb_request *request = port->control_request;

	request->complete = sim4422_control_done;
	if (!is_class && setup->bRequest == USB_REQ_GET_DESCRIPTOR)
		return sim4422_descriptor(value, port->has_out, port->label, request->buf);
	if (!is_class && setup->bRequest == USB_REQ_SET_CONFIGURATION)
		return sim4422_gadget_configure(port, value);
	if (is_class && setup->bRequest == HID_REQ_SET_IDLE)
		return 0;

	/* The value is the kind of report, counted from 1, and its number. */
	if (!is_class || setup->bRequest != HID_REQ_SET_REPORT || port->has_out ||
	    value != (HID_OUTPUT_REPORT + 1) << 8)
		return -EOPNOTSUPP;
	if (ktime_before(ktime_get(), port->deaf_until))
		return -EAGAIN;
	request->complete = sim4422_report_came;
	return SIM4422_DESCRIPTOR_SIZE;
}

static int sim4422_gadget_setup(struct usb_gadget *gadget, const struct usb_ctrlrequest *setup)
{
	struct sim4422_gadget *port = get_gadget_data(gadget);
	unsigned long flags;
	int len;

	spin_lock_irqsave(&port->lock, flags);
	len = sim4422_gadget_answer(port, setup);
	spin_unlock_irqrestore(&port->lock, flags);
	if (len < 0)
		return len == -EAGAIN ? 0 : len;

	port->control_request->length = min_t(int, len, le16_to_cpu(setup->wLength));
	return usb_ep_queue(gadget->ep0, port->control_request, GFP_ATOMIC);
}

static void sim4422_gadget_disconnect(struct usb_gadget *gadget)
{
	struct sim4422_gadget *port = get_gadget_data(gadget);
	unsigned long flags;

	spin_lock_irqsave(&port->lock, flags);
	sim4422_gadget_configure(port, false);
	spin_unlock_irqrestore(&port->lock, flags);
}

static struct usb_request *sim4422_request_alloc(struct sim4422_gadget *port, struct usb_ep *ep,
						 unsigned int size)
{
	struct usb_request *request = usb_ep_alloc_request(ep, GFP_KERNEL);

	if (!request)
		return NULL;
	request->context = port;
	request->length = size;
	request->buf = kzalloc(size, GFP_KERNEL);
	if (request->buf)
		return request;
	usb_ep_free_request(ep, request);
	return NULL;
}

static void sim4422_request_free(struct usb_ep *ep, struct usb_request *request)
{
	if (!request)
		return;
	kfree(request->buf);
	usb_ep_free_request(ep, request);
}

static void sim4422_gadget_unbind(struct usb_gadget *gadget)
{
	struct sim4422_gadget *port = get_gadget_data(gadget);

	sim4422_gadget_disconnect(gadget);
	usb_ep_dequeue(gadget->ep0, port->control_request);
	cancel_delayed_work_sync(&port->pump);
	sim4422_request_free(gadget->ep0, port->control_request);
	sim4422_request_free(port->in, port->in_request);
	sim4422_request_free(port->out, port->out_request);
}

static int sim4422_gadget_bind(struct usb_gadget *gadget, struct usb_gadget_driver *driver)
{
	struct sim4422_gadget *port = container_of(driver, struct sim4422_gadget, driver);

	port->in = gadget_find_ep_by_name(gadget, "ep-bin");
	port->out = gadget_find_ep_by_name(gadget, "ep-aout");
	if (!port->in || !port->out)
		return -ENODEV;

	set_gadget_data(gadget, port);
	port->control_request = sim4422_request_alloc(port, gadget->ep0, SIM4422_DESCRIPTOR_SIZE);
	port->in_request = sim4422_request_alloc(port, port->in, SIM4422_REPORT);
	port->out_request = sim4422_request_alloc(port, port->out, SIM4422_REPORT);
	if (!port->control_request || !port->in_request || !port->out_request) {
		sim4422_gadget_unbind(gadget);
		return -ENOMEM;
	}
	port->in_request->complete = sim4422_report_went;
	port->out_request->complete = sim4422_report_came;
	return 0;
}

/* It takes the first of dummy_hcd's controllers, and never a real one. */
static const struct usb_gadget_driver sim4422_gadget_driver = {
	.function = "DLPC4422",
	.max_speed = USB_SPEED_FULL,
	.bind = sim4422_gadget_bind,
	.unbind = sim4422_gadget_unbind,
	.setup = sim4422_gadget_setup,
	.disconnect = sim4422_gadget_disconnect,
	.reset = sim4422_gadget_disconnect,
	.driver.name = "dlpc-sim",
	.udc_name = "dummy_udc.0",
	.match_existing_only = true,
};

/* These two are called with @port->plug_lock held. */
static void sim4422_gadget_leave(struct sim4422_gadget *port)
{
	if (port->plugged)
		usb_gadget_unregister_driver(&port->driver);
	port->plugged = false;
}

static int sim4422_gadget_join(struct sim4422_gadget *port)
{
	int ret;

	port->driver = sim4422_gadget_driver;
	ret = usb_gadget_register_driver(&port->driver);
	port->plugged = !ret;
	return ret;
}

static void sim4422_gadget_replug(struct work_struct *work)
{
	struct sim4422_gadget *port = container_of(work, struct sim4422_gadget, replug);

	mutex_lock(&port->plug_lock);
	if (port->plugged) {
		sim4422_gadget_leave(port);
		while (ktime_before(ktime_get(), atomic64_read(&port->sim->busy_until)))
			msleep(20);
		WARN_ON(sim4422_gadget_join(port));
	}
	mutex_unlock(&port->plug_lock);
}

/* 0 unplugs it. Otherwise that is the number of its interrupt endpoints. */
static int sim4422_gadget_plug(void *data, u64 endpoints)
{
	struct sim4422_gadget *port = data;
	int ret = 0;

	if (endpoints > 2)
		return -EINVAL;

	mutex_lock(&port->plug_lock);
	sim4422_gadget_leave(port);
	port->has_out = endpoints == 2;
	if (endpoints)
		ret = sim4422_gadget_join(port);
	mutex_unlock(&port->plug_lock);
	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(sim4422_gadget_fops, NULL, sim4422_gadget_plug, "%llu\n");

static void sim4422_gadget_remove(void *data)
{
	struct sim4422_gadget *port = data;
	struct sim4422 *sim = port->sim;

	debugfs_lookup_and_remove("gadget", sim->chip.dir);
	mutex_lock(&sim->chip.lock);
	sim->replug = NULL;
	mutex_unlock(&sim->chip.lock);
	cancel_work_sync(&port->replug);
	sim4422_gadget_plug(port, 0);
}

/* Gives the chip its file "gadget". */
int devm_sim4422_add_gadget(struct device *dev, struct sim4422 *sim, const char *label)
{
	struct sim4422_gadget *port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);

	if (!port)
		return -ENOMEM;
	port->sim = sim;
	port->label = label;
	mutex_init(&port->plug_lock);
	spin_lock_init(&port->lock);
	INIT_KFIFO(port->inbox);
	INIT_DELAYED_WORK(&port->pump, sim4422_gadget_pump);
	INIT_WORK(&port->replug, sim4422_gadget_replug);
	sim->replug = &port->replug;

	debugfs_create_file_unsafe("gadget", 0200, sim->chip.dir, port, &sim4422_gadget_fops);
	return devm_add_action_or_reset(dev, sim4422_gadget_remove, port);
}
