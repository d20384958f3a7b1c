// SPDX-License-Identifier: MIT
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "light.h"

/* A damaged length leaves both ends waiting, so the first tries are given up early. */
#define FIRST_TRY_MS 250U
#define RETRY_PAUSE_MS 10

static const struct lc_currents none;

bool dlpc_lc_has_current(const struct lc_currents *currents)
{
	return memcmp(currents, &none, sizeof(none)) != 0;
}

static int read_module(struct dlpc_device *dev, struct lc_currents *currents)
{
	return dlpc_lc_read(dev, LC_LED_CURRENT, NULL, currents->bytes, sizeof(currents->bytes));
}

static int write_module(struct dlpc_device *dev, const struct lc_currents *currents)
{
	return dlpc_lc_write(dev, LC_LED_CURRENT, currents->bytes, sizeof(currents->bytes));
}

int dlpc_lc_read_currents(struct dlpc_device *dev, struct lc_currents *currents)
{
	const struct lc_module *module = dev->priv;
	const int err = read_module(dev, currents);
	struct lc_light_record light;

	if (err)
		return err;
	light = dlpc_lc_recall(&module->record, light);
	if (!light.off || dlpc_lc_has_current(currents))
		return 0;
	*currents = light.wanted;
	return 1;
}

int dlpc_lc_write_currents(struct dlpc_device *dev, const struct lc_currents *currents)
{
	struct lc_module *module = dev->priv;
	const int64_t began_us = dlpc_now_us();
	struct lc_light_record light;
	int err;

	err = write_module(dev, currents);
	if (err)
		return err;
	light = dlpc_lc_recall(&module->record, light);
	/* Another program may have put the light out since, and needs its record. */
	if (light.off_us < began_us || light.off_us > dlpc_now_us()) {
		light.off = false;
		dlpc_lc_remember(&module->record, light, light);
	}
	return 0;
}

void dlpc_lc_defer_currents(struct dlpc_device *dev, const struct lc_currents *currents)
{
	struct lc_module *module = dev->priv;
	struct lc_light_record light = dlpc_lc_recall(&module->record, light);

	light.wanted = *currents;
	dlpc_lc_remember(&module->record, light, light);
}

/* An error that says nothing of the module, since the command did not get through. */
static bool is_lost(const struct dlpc_device *dev, int err)
{
	return !dlpc_lc_was_refused(dev) || err == -EBADMSG || err == -EBUSY;
}

/* The currents are saved before they are zeroed, in case this process dies in between. */
static int note_currents(struct dlpc_device *dev, const struct lc_currents *lit)
{
	struct lc_module *module = dev->priv;
	struct lc_light_record light = { .off = true };

	if (lit) {
		light.wanted = *lit;
	} else {
		const int ret = dlpc_lc_read_currents(dev, &light.wanted);

		if (ret < 0 && is_lost(dev, ret))
			return ret;
		/* Go dark even if the currents cannot be saved for later. */
		if (ret < 0)
			light.wanted = none;
	}
	light.off_us = dlpc_now_us();
	dlpc_lc_remember(&module->record, light, light);
	return 0;
}

static int try_off(struct dlpc_device *dev, const struct lc_currents *lit)
{
	struct lc_module *module = dev->priv;
	struct lc_currents left;
	int err;

	err = note_currents(dev, lit);
	if (err)
		return err;
	err = write_module(dev, &none);
	if (err)
		return err;
	module->dark_us = module->link.sent_us;
	err = read_module(dev, &left);
	if (err)
		return err;
	if (dlpc_lc_has_current(&left))
		return dlpc_fail(-EIO, "the LightCrafter still reports a current");
	return 0;
}

int dlpc_lc_light_off(struct dlpc_device *dev, const struct lc_currents *lit)
{
	struct lc_module *module = dev->priv;
	const unsigned int timeout_ms = module->link.timeout_ms;
	const int64_t give_up = dlpc_after_ms(timeout_ms);
	unsigned int try_ms = FIRST_TRY_MS;
	int err;

	module->urgent = true;
	dlpc_lc_set_lock(&module->record, LC_LOCK_OFF, true);
	for (;;) {
		module->link.timeout_ms = MIN(try_ms, timeout_ms);
		err = try_off(dev, lit);
		if (!err || dlpc_now_us() >= give_up)
			break;
		if (err == -ETIMEDOUT && try_ms < timeout_ms)
			try_ms *= 2;
		dlpc_sleep(dlpc_after_ms(RETRY_PAUSE_MS), NULL);
	}
	module->link.timeout_ms = timeout_ms;
	module->urgent = false;
	dlpc_lc_hang_up_if_leased(dev);
	dlpc_lc_set_lock(&module->record, LC_LOCK_OFF, false);
	return err ? dlpc_advise(err, "the light may still be on") : 0;
}

int dlpc_lc_nothing_to_light(void)
{
	return dlpc_fail(-ENODATA, "no LED has a current to go back to; set one, as in %s",
			 dlpc_term("dlpc_set() of led_green/current_raw to 274"));
}

int dlpc_lc_light_on(struct dlpc_device *dev)
{
	struct lc_currents currents;
	const int ret = dlpc_lc_read_currents(dev, &currents);

	if (ret < 0)
		return ret;
	if (!dlpc_lc_has_current(&currents))
		return dlpc_lc_nothing_to_light();
	return ret ? dlpc_lc_write_currents(dev, &currents) : 0;
}

int dlpc_lc_in_the_dark(struct dlpc_device *dev, int (*work)(struct dlpc_device *dev, void *data),
			void *data)
{
	struct lc_module *module = dev->priv;
	struct lc_currents currents;
	int64_t off_us;
	int ret;

	ret = dlpc_lc_read_currents(dev, &currents);
	if (ret < 0)
		return ret;
	if (ret || !dlpc_lc_has_current(&currents))
		return work(dev, data);

	ret = dlpc_lc_light_off(dev, &currents);
	if (ret)
		return ret;
	off_us = dlpc_lc_recall(&module->record, light).off_us;
	ret = work(dev, data);
	if (ret)
		return dlpc_advise(ret, "the light is off, and %s brings it back",
				   dlpc_term("dlpc_light_on()"));
	/* Whoever has put the light out meanwhile wants it to stay out. */
	dlpc_lc_yield_to_off(module);
	if (dlpc_lc_recall(&module->record, light).off_us != off_us)
		return 0;
	return dlpc_lc_write_currents(dev, &currents);
}
