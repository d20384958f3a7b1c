// SPDX-License-Identifier: GPL-2.0-only
/* The user's switch: the attribute "light", and what DLPC_IOC_LIGHT does. */
#include "internal.h"

int dlpc_light_off(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_check_bound(dlpc, res);
	if (ret)
		return ret;
	dlpc_light_cut(dlpc, DLPC_SWITCHED_OFF);
	return dlpc_dark_await(dlpc, res);
}

/*
 * Takes the device's lock for a request for light, or fails unlocked if light is not
 * allowed. @client is the open file that made the request, or NULL for sysfs.
 */
int dlpc_lock_for_light(struct dlpc_device *dlpc, const struct dlpc_client *client,
			struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	/* Test the latch first, so that this refusal does not wait for a busy chip. */
	ret = dlpc_latch_refuse(light, res);
	if (ret)
		return ret;
	ret = dlpc_lock(dlpc, res);
	if (ret)
		return ret;

	spin_lock_irq(&light->lock);
	__dlpc_light_expire(light);
	/* A lease that has run out has no deadline left, so nothing would end this light. */
	if (client && client->lapsed)
		ret = dlpc_fail(res, -ETIME, "the lease has run out; renew it first");
	else
		ret = __dlpc_light_refuse(dlpc, res);
	spin_unlock_irq(&light->lock);

	if (ret)
		dlpc_unlock(dlpc);
	return ret;
}

/*
 * Turns the chip's own switch on, with the device locked. A failure may have left some of
 * the light on, so it is followed by a cut.
 */
int dlpc_light_shine(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const int ret = dlpc->light.ops->shine(dlpc, res);

	if (ret && ret != -ENODATA) {
		spin_lock_irq(&dlpc->light.lock);
		__dlpc_light_cut(&dlpc->light, ret, res->message);
		spin_unlock_irq(&dlpc->light.lock);
	}
	return ret;
}

static int dlpc_light_on_locked(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_findings found;
	int ret;

	/* Look for a reset first. If a later check found it, that would put the new light out. */
	ret = dlpc_check(dlpc, DLPC_ON_REQUEST, &found, res);
	if (ret)
		return ret;
	ret = dlpc_light_make_way(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_light_shine(dlpc, res);
	if (ret)
		return ret;
	return dlpc_light_raise(dlpc, res);
}

int dlpc_light_on(struct dlpc_device *dlpc, const struct dlpc_client *client,
		  struct dlpc_result *res)
{
	int ret;

	ret = dlpc_lock_for_light(dlpc, client, res);
	if (ret)
		return ret;
	ret = dlpc_light_on_locked(dlpc, res);
	dlpc_unlock(dlpc);
	return ret;
}

/* Returns 1 if there may be light, 0 if it was just read as dark, or a negative errno. */
static int dlpc_light_read(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	const bool darkening = READ_ONCE(light->darkening) != DLPC_DARKENING_DONE;
	int ret;

	ret = dlpc_check_bound(dlpc, res);
	if (ret)
		return ret;
	if (light->has_line) {
		dlpc_check_line(dlpc);
		return dlpc_may_shine(light);
	}
	if (dlpc_chip_is_occupied(dlpc))
		return dlpc_may_shine(light);
	if (darkening && dlpc_may_shine(light))
		return 1;

	/*
	 * Answering "may be lit" is always safe. So if the chip was last seen lit, or an
	 * exposure is running, read it only if the lock is free.
	 */
	if (READ_ONCE(light->chip_seen) != DLPC_LIGHT_LIT && !READ_ONCE(light->exposure_ready))
		ret = dlpc_lock(dlpc, res);
	else if (!dlpc_trylock(dlpc))
		return 1;
	if (ret)
		return ret;
	ret = light->ops->sense(dlpc, res) ?: dlpc_may_shine(light);
	dlpc_unlock(dlpc);
	return ret;
}

static int dlpc_light_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	const int ret = dlpc_light_read(dlpc, res);

	value->n[0] = ret;
	return min(ret, 0);
}

static int dlpc_light_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, const struct dlpc_value *value,
			  struct dlpc_result *res)
{
	return value->n[0] ? dlpc_light_on(dlpc, NULL, res) : dlpc_light_off(dlpc, res);
}

const struct dlpc_attr_ops dlpc_light_attr_ops = { .get = dlpc_light_get, .set = dlpc_light_set };

/* fault/light: 1 if dark is wanted, but the light cannot be read back as dark. */
static int dlpc_light_doubt_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				unsigned int index, struct dlpc_value *value,
				struct dlpc_result *res)
{
	const int ret = dlpc_wants_dark(&dlpc->light) ? dlpc_light_read(dlpc, res) : 0;

	if (ret == -ERESTARTSYS || ret == -ENODEV)
		return ret;
	value->n[0] = ret && dlpc_wants_dark(&dlpc->light);
	/*
	 * If light was found, the keeper is putting it out, and reports the fault itself if
	 * that fails.
	 */
	if (ret <= 0)
		dlpc_notice_fault(dlpc, DLPC_FAULT_LIGHT, value->n[0]);
	return 0;
}

const struct dlpc_attr_ops dlpc_light_doubt_ops = { .get = dlpc_light_doubt_get };
EXPORT_SYMBOL_GPL(dlpc_light_doubt_ops);
