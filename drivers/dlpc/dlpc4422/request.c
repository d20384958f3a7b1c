// SPDX-License-Identifier: GPL-2.0-only
/* Restoring a chip after a reset or a suspend: before a request, or in a check. */
#include "dlpc4422.h"

#define CACHE_MS 500

static bool dlpc4422_may_restore_mode(const struct dlpc4422 *chip)
{
	struct dlpc_device *dlpc = chip->link.dlpc;

	/* A PWM that is switched off for the next suspend must not bring the light back. */
	if (chip->resume_mode == DLPC4422_UNSET || READ_ONCE(dlpc->asleep))
		return false;
	if (dlpc4422_mode_is_dark(chip->resume_mode) || !dlpc4422_uses_curtain(chip))
		return true;
	return !dlpc_wants_dark(&dlpc->light);
}

/**
 * dlpc4422_catch_up() - Send what the chip has lost in a reset or a suspend
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno, in which case the next call tries again.
 */
int dlpc4422_catch_up(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields mode = {};
	int ret;

	if (chip->needs_restore) {
		ret = dlpc4422_tolerate_refusal(chip, dlpc4422_keep_dark(chip, res), res);
		if (ret)
			return ret;
		ret = dlpc4422_send_calibration(chip, res);
		if (ret)
			return ret;
		chip->needs_restore = false;
	}

	if (dlpc4422_may_restore_mode(chip)) {
		mode.n[0] = chip->resume_mode;
		ret = dlpc4422_set(chip, DLPC4422_MODE, 0, &mode, res);
		ret = dlpc4422_tolerate_refusal(chip, ret, res);
		if (ret)
			return ret;
		chip->resume_mode = DLPC4422_UNSET;
	}
	return 0;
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
	dlpc4422_follow_settings(chip);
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
		cache->error = dlpc4422_get_noticing(chip, opcode, key, &cache->fields, &res);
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
