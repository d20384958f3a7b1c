// SPDX-License-Identifier: MIT
/* The switch and the latch, as requests to the keeper. */
#include <errno.h>

#include "light.h"

static int ask(struct dlpc_device *dev, enum lc_request_kind kind)
{
	return dlpc_lc_request(dev->priv, (struct lc_request){ .kind = kind }, NULL);
}

int dlpc_lc_read_currents(struct dlpc_device *dev, struct lc_currents *currents)
{
	const struct lc_module *module = dev->priv;
	const struct lc_report *report = &module->report;
	const int err = ask(dev, LC_REQUEST_LOOK);
	bool off;

	if (err)
		return err;
	off = report->record.light != LC_SWITCH_ON && !dlpc_lc_has_current(&report->seen);
	*currents = off ? report->record.saved : report->seen;
	return off;
}

int dlpc_lc_set_current(struct dlpc_device *dev, unsigned int led, unsigned int current)
{
	const struct lc_request change = { .kind = LC_REQUEST_CURRENT,
					   .led = led,
					   .current = current };
	struct lc_module *module = dev->priv;
	const int err = dlpc_lc_request(module, change, NULL);

	return err ? err : module->report.record.light != LC_SWITCH_ON;
}

/* The last resort when no keeper can be reached: zero the currents over a direct connection. */
static int go_dark_alone(struct dlpc_device *dev)
{
	static const struct lc_currents none;
	const struct lc_command command = {
		.code = LC_LED_CURRENT,
		.head = none.bytes,
		.head_size = sizeof(none.bytes),
	};
	struct lc_module *module = dev->priv;
	struct lc_link *link = &module->link;
	struct lc_currents left;
	int err;

	link->relay = NULL;
	err = dlpc_lc_exchange(link, &command, NULL);
	if (!err)
		err = dlpc_lc_exchange_fixed(link, LC_LED_CURRENT, left.bytes, sizeof(left.bytes));
	dlpc_lc_disconnect(link);
	link->relay = dlpc_lc_relay_packet;
	if (!err && dlpc_lc_has_current(&left))
		return dlpc_fail(-EIO, "the LightCrafter still reports a current");
	return err;
}

/* If the keeper is lost during the request, it is sent once more, to a new keeper. */
static int request_dark(struct dlpc_device *dev, enum lc_request_kind kind)
{
	int err = dlpc_lc_contact(dev->priv);

	if (err)
		return err;
	err = ask(dev, kind);
	return err == -ECHILD ? ask(dev, kind) : err;
}

int dlpc_lc_light_off(struct dlpc_device *dev)
{
	int err = request_dark(dev, LC_REQUEST_OFF);

	if (err == -ECHILD) {
		char why[DLPC_PHRASE_SIZE];

		snprintf(why, sizeof(why), "%s", dlpc_error());
		err = go_dark_alone(dev);
		if (!err)
			dlpc_warn(dev, "%s: %s; the light is out, but its currents may be lost",
				  dev->name, why);
	}
	return err ? dlpc_advise(err, "the light may still be on") : 0;
}

int dlpc_lc_advise_current(int err)
{
	if (err != -ENODATA)
		return err;
	return dlpc_advise(err, "set one, as in %s",
			   dlpc_term("dlpc_set() of led_green/current_raw to 274"));
}

int dlpc_lc_light(struct dlpc_device *dev, bool on)
{
	if (!on)
		return dlpc_lc_failed(dev, dlpc_lc_light_off(dev), "put the light out");
	return dlpc_lc_failed(dev, dlpc_lc_advise_current(ask(dev, LC_REQUEST_ON)),
			      "switch the light on");
}

int dlpc_lc_inhibit(struct dlpc_device *dev, bool inhibited)
{
	const struct lc_module *module = dev->priv;
	int err;

	if (!inhibited)
		return dlpc_lc_failed(dev, ask(dev, LC_REQUEST_ALLOW), "clear the latch");
	err = request_dark(dev, LC_REQUEST_INHIBIT);
	if (err == -ECHILD) {
		char why[DLPC_PHRASE_SIZE];

		snprintf(why, sizeof(why), "%s", dlpc_error());
		err = dlpc_fail(err, "%s; the light %s", why,
				go_dark_alone(dev) ? "may still be on" : "is out");
		return dlpc_lc_failed(dev, err, "set the latch");
	}
	if (err) {
		err = dlpc_advise(err, "the light may still be on");
		return dlpc_lc_failed(dev, err, "put the light out");
	}
	if (module->report.flags & LC_REPORT_UNSAVED)
		dlpc_warn(dev, "the latch cannot be filed, so it ends if process %d is killed",
			  module->contact.keeper);
	return 0;
}

int dlpc_lc_in_the_dark(struct dlpc_device *dev, int (*work)(struct dlpc_device *dev, void *data),
			void *data)
{
	struct lc_module *module = dev->priv;
	struct lc_request on = { .kind = LC_REQUEST_ON };
	struct lc_currents currents;
	int ret;

	ret = dlpc_lc_read_currents(dev, &currents);
	if (ret < 0)
		return ret;
	if (module->report.record.light != LC_SWITCH_ON || !dlpc_lc_has_current(&currents))
		return work(dev, data);

	/*
	 * The "off" below advances the generation by one, so this request is valid only if
	 * nobody else cuts the light meanwhile. If somebody does, it stays dark.
	 */
	on.generation = module->report.generation + 1;
	ret = dlpc_lc_light_off(dev);
	if (ret)
		return ret;
	ret = work(dev, data);
	if (ret)
		return dlpc_advise(ret, "the light is off, and %s brings it back",
				   dlpc_term("dlpc_light_on()"));
	ret = dlpc_lc_request(module, on, NULL);
	return ret && module->report.err && module->report.generation != on.generation ? 0 : ret;
}
