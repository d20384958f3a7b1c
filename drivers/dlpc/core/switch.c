// SPDX-License-Identifier: GPL-2.0-only
/* The user's switch: the attribute "light", and what DLPC_IOC_LIGHT does. */
#include "internal.h"

/* Once it is dark, the caller waits no longer than this for the chip to follow. */
#define FOLLOW_MS 250

int dlpc_light_check(const struct dlpc_device *dlpc, struct dlpc_result *res)
{
	if (READ_ONCE(dlpc->leaving))
		return dlpc_fail(res, -ENODEV, "the device was unbound");
	if (!dlpc->light.has_line && !dlpc->light.ops)
		return dlpc_fail(res, -EOPNOTSUPP, "the device has no means to switch its light");
	return 0;
}

static bool dlpc_light_answered(struct dlpc_light *light, u32 asked)
{
	return dlpc_reached(READ_ONCE(light->answered), asked) || !READ_ONCE(light->keeper);
}

/* Gives the keeper a moment for request @asked, whatever signals there are. */
void dlpc_light_follow(struct dlpc_device *dlpc, u32 asked)
{
	struct dlpc_light *light = &dlpc->light;

	wait_event_timeout(light->wait, dlpc_light_answered(light, asked),
			   msecs_to_jiffies(FOLLOW_MS));
}

/* Turns the cause in @res into a warning that the light may be on. Returns @err. */
int dlpc_light_fail(int err, struct dlpc_result *res)
{
	char cause[DLPC_MESSAGE_SIZE];

	strscpy(cause, res->message, sizeof(cause));
	res->flags |= DLPC_RESULT_UNKNOWN;
	return dlpc_fail(res, err, "the light may be on, and the driver keeps trying: %s", cause);
}

int dlpc_light_off(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	u32 asked;
	int ret;

	ret = dlpc_light_check(dlpc, res);
	if (ret)
		return ret;

	asked = dlpc_light_cut(dlpc);
	dlpc_light_follow(dlpc, asked);
	if (dlpc_light_is_dark(dlpc))
		return 0;
	if (wait_event_interruptible(light->wait, dlpc_light_answered(light, asked)))
		return dlpc_fail(res, -ERESTARTSYS,
				 "interrupted by a signal; it will still go dark");
	if (dlpc_light_is_dark(dlpc))
		return 0;

	spin_lock_irq(&light->lock);
	if (!dlpc_reached(light->answered, asked)) {
		ret = dlpc_fail(res, -ENODEV, "the device was unbound");
	} else if (!dlpc_reached(light->settled, asked)) {
		*res = light->failure;
		ret = dlpc_light_fail(light->error, res);
	}
	spin_unlock_irq(&light->lock);
	return ret;
}

/*
 * Going dark overtakes whoever waits for the chip. So a request for light that
 * began when the count was @asked must give up if that has moved on.
 */
int dlpc_light_may_start(struct dlpc_device *dlpc, u32 asked, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;

	if (READ_ONCE(light->asked) != asked)
		return dlpc_fail(res, -ECANCELED, "the light was switched off meanwhile");
	if (READ_ONCE(light->timed))
		return dlpc_fail(res, -EBUSY, "an exposure is under way");
	if (READ_ONCE(light->halted))
		return dlpc_fail(res, -EBUSY, "the system is suspending");
	return 0;
}

static int dlpc_light_on_locked(struct dlpc_device *dlpc, u32 asked, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_light_may_start(dlpc, asked, res);
	if (ret)
		return ret;
	ret = dlpc_light_settle(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_light_shine(dlpc, res);
	if (ret)
		return ret;
	return dlpc_light_raise(dlpc, res);
}

int dlpc_light_on(struct dlpc_device *dlpc, u32 asked, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_light_check(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_lock(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_light_on_locked(dlpc, asked, res);
	dlpc_unlock(dlpc);
	return ret;
}

/* Returns 1 if there may be light, 0, or a negative errno. */
static int dlpc_light_read(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	if (light->has_line || !light->ops->sense || dlpc_light_owed(dlpc))
		return !dlpc_light_is_dark(dlpc);

	/* The chip may have changed by itself, but what is known need not wait for it. */
	if (READ_ONCE(light->chip) == DLPC_LIGHT_UNKNOWN) {
		ret = dlpc_lock(dlpc, res);
		if (ret)
			return ret;
	} else if (!dlpc_trylock(dlpc)) {
		return !dlpc_light_is_dark(dlpc);
	}
	ret = light->ops->sense(dlpc, res);
	dlpc_unlock(dlpc);
	return ret;
}

static int dlpc_light_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_light_check(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_light_read(dlpc, res);
	if (ret < 0)
		return ret;
	value->n[0] = ret;
	return 0;
}

static int dlpc_light_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, const struct dlpc_value *value,
			  struct dlpc_result *res)
{
	if (value->n[0])
		return dlpc_light_on(dlpc, READ_ONCE(dlpc->light.asked), res);
	return dlpc_light_off(dlpc, res);
}

const struct dlpc_attr_ops dlpc_light_attr_ops = { .get = dlpc_light_get, .set = dlpc_light_set };
