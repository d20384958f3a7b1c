// SPDX-License-Identifier: GPL-2.0-only
/* What a chip is owed after a reset or a suspend: sent before a request, or in the background. */
#include "dlpc4422.h"

#define DEFAULT_CHECK_MS 2000
#define BOOT_POLL_MS 250
#define CACHE_MS 500

static bool dlpc4422_may_restore_mode(const struct dlpc4422 *chip)
{
	struct dlpc_device *dlpc = chip->link.dlpc;

	/* A PWM that is switched off for the next suspend must not bring the light back. */
	if (chip->resume_mode == DLPC4422_UNSET || READ_ONCE(dlpc->asleep))
		return false;
	return dlpc4422_mode_is_dark(chip->resume_mode) || !dlpc_light_owed(dlpc);
}

/**
 * dlpc4422_catch_up() - Send what the chip is owed after a reset or a suspend
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno, in which case it is still owed.
 */
int dlpc4422_catch_up(struct dlpc4422 *chip, struct dlpc_result *res)
{
	const struct dlpc4422_fields mode = { { chip->resume_mode } };
	int ret;

	if (chip->owed) {
		ret = dlpc4422_tolerate_refusal(chip, dlpc4422_keep_dark(chip, res), res);
		if (ret)
			return ret;
		ret = dlpc4422_send_calibration(chip, res);
		if (ret)
			return ret;
		chip->owed = false;
	}

	if (dlpc4422_may_restore_mode(chip)) {
		ret = dlpc4422_set(chip, DLPC4422_MODE, 0, &mode, res);
		ret = dlpc4422_tolerate_refusal(chip, ret, res);
		if (ret)
			return ret;
		chip->resume_mode = DLPC4422_UNSET;
		dlpc_light_report(chip->link.dlpc, DLPC_LIGHT_UNKNOWN);
	}
	return 0;
}

/**
 * dlpc4422_check_later() - Keep the background check going, unless the chip has nothing to lose
 * @chip: the chip, locked
 */
void dlpc4422_check_later(struct dlpc4422 *chip)
{
	const unsigned int period = READ_ONCE(chip->check_ms);

	if (period &&
	    (dlpc4422_remembers(chip) || chip->kept_dark || chip->resume_mode != DLPC4422_UNSET))
		queue_delayed_work(system_long_wq, &chip->check, msecs_to_jiffies(period));
}

/**
 * dlpc4422_check_soon() - Have the background check look at the chip now
 * @chip: the chip, which is still bound
 */
void dlpc4422_check_soon(struct dlpc4422 *chip)
{
	mod_delayed_work(system_long_wq, &chip->check, 0);
}

static void dlpc4422_check_work(struct work_struct *work)
{
	struct dlpc4422 *chip = container_of(work, struct dlpc4422, check.work);
	struct dlpc_result res = {};
	int ret;

	/* After a suspend, resuming queues it again. */
	if (dlpc_lock_long(chip->link.dlpc, &res))
		return;

	chip->link.glancing = true;
	ret = dlpc4422_look(chip, &res);
	if (!ret && chip->state == DLPC4422_RUNNING && !chip->owed)
		ret = dlpc4422_notice_reset(chip, &res);
	chip->link.glancing = false;
	if (!ret && chip->state == DLPC4422_RUNNING)
		ret = dlpc4422_catch_up(chip, &res);
	/* A loss of power may leave no other trace. */
	if (!ret && chip->state == DLPC4422_RUNNING)
		ret = dlpc4422_keep_dark(chip, &res);

	if (ret && ktime_before(ktime_get(), chip->busy_until))
		queue_delayed_work(system_long_wq, &chip->check, msecs_to_jiffies(BOOT_POLL_MS));
	else
		dlpc4422_check_later(chip);
	dlpc_unlock(chip->link.dlpc);
}

static void dlpc4422_check_stop(void *data)
{
	struct dlpc4422 *chip = data;

	cancel_delayed_work_sync(&chip->check);
}

/**
 * devm_dlpc4422_check_init() - Set the background check up, without starting it
 * @chip: the chip, whose transport is ready
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_check_init(struct dlpc4422 *chip)
{
	chip->resume_mode = DLPC4422_UNSET;
	chip->check_ms = DEFAULT_CHECK_MS;
	INIT_DELAYED_WORK(&chip->check, dlpc4422_check_work);
	return devm_add_action(chip->link.dlpc->dev.parent, dlpc4422_check_stop, chip);
}

/**
 * dlpc4422_begin() - Start a normal request
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * A read needs this too, as a boot loader's answer would pass for a value.
 *
 * Return: as dlpc4422_check_running().
 */
int dlpc4422_begin(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_check_running(chip, res);
	if (ret)
		return ret;
	return dlpc4422_catch_up(chip, res);
}

/**
 * dlpc4422_begin_remembering() - Start a request whose setting the driver will keep
 * @chip: the chip
 * @res: gets the cause of a failure
 *
 * A reset that went unnoticed must be dealt with first, or the new setting would hide it.
 *
 * Return: as dlpc4422_begin().
 */
int dlpc4422_begin_remembering(struct dlpc4422 *chip, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_notice_reset(chip, res);
	if (ret)
		return ret;
	return dlpc4422_catch_up(chip, res);
}

/**
 * dlpc4422_set_remembered() - Make a whole request that writes what the chip cannot report
 * @chip: the chip
 * @opcode: the command
 * @fields: its fields
 * @memory: where to remember it until the next reset
 * @value: what to remember
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_set_remembered(struct dlpc4422 *chip, u8 opcode, const struct dlpc4422_fields *fields,
			    enum dlpc4422_memory memory, int value, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_begin_remembering(chip, res);
	if (ret)
		return ret;

	ret = dlpc4422_set(chip, opcode, 0, fields, res);
	WRITE_ONCE(chip->memory[memory], ret ? DLPC4422_UNSET : value);
	dlpc4422_check_later(chip);
	return ret;
}

static void dlpc4422_refresh(struct dlpc4422 *chip, struct dlpc4422_cache *cache, u8 opcode, u8 key)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct dlpc_result res = {};

	/* Firm, or signals would be a way round the cache. */
	chip->link.glancing = true;
	dlpc->firm = true;
	cache->error = dlpc4422_check_running(chip, &res);
	if (!cache->error)
		cache->error = dlpc4422_get(chip, opcode, key, &cache->fields, &res);
	dlpc->firm = false;
	chip->link.glancing = false;
	cache->expires = ktime_add_ms(ktime_get(), CACHE_MS);
}

/**
 * dlpc4422_get_cached() - Make a whole request for a file that every user may read
 * @chip: the chip, not locked
 * @cache: the reading
 * @opcode: the command that gives it
 * @key: the port, where it has several
 * @fields: the result
 *
 * However often it is called, the chip is asked at most twice a second and is
 * never waited for. Failures are kept as long, and leave last_error alone.
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_get_cached(struct dlpc4422 *chip, struct dlpc4422_cache *cache, u8 opcode, u8 key,
			struct dlpc4422_fields *fields)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct dlpc_result res = {};
	int ret = 0;

	if (mutex_lock_interruptible(&cache->lock))
		return -ERESTARTSYS;

	if (ktime_after(ktime_get(), cache->expires)) {
		ret = dlpc_lock(dlpc, &res);
		if (!ret) {
			dlpc4422_refresh(chip, cache, opcode, key);
			dlpc_unlock(dlpc);
		}
	}

	*fields = cache->fields;
	if (!ret)
		ret = cache->error;
	mutex_unlock(&cache->lock);
	return ret;
}
