// SPDX-License-Identifier: GPL-2.0-only
/* The reads that tell of a fault. Each answer is passed on to the core, whoever asked. */
#include <linux/units.h>

#include "dlpc4422.h"

/* A temperature that wavers at its limit is one fault, until it has fallen this far below. */
#define HYSTERESIS_DEGREES 2

/* One damaged read must neither raise an alarm nor end one. @last is the reading before. */
static int dlpc4422_get_alarm(struct dlpc4422 *chip, u8 opcode, s64 limit, s64 *last,
			      struct dlpc4422_fields *fields, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_get(chip, opcode, 0, fields, res);
	if (ret)
		return ret;
	if (fields->n[0] != *last && max(fields->n[0], *last) > limit) {
		ret = dlpc4422_get_steady(chip, opcode, 0, fields, res);
		if (ret)
			return ret;
	}
	*last = fields->n[0];
	return 0;
}

static int dlpc4422_get_dmd_error(struct dlpc4422 *chip, struct dlpc4422_fields *error,
				  struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_get_alarm(chip, DLPC4422_DMD_ERROR, 0, &chip->last_dmd_error, error, res);
	if (ret)
		return ret;
	dlpc_notice_fault(chip->link.dlpc, DLPC_FAULT_DMD, error->n[0]);
	return 0;
}

static int dlpc4422_crit_degrees(const struct dlpc4422 *chip)
{
	return READ_ONCE(chip->crit_millicelsius) / (int)MILLIDEGREE_PER_DEGREE;
}

static int dlpc4422_get_temperature(struct dlpc4422 *chip, struct dlpc4422_fields *degrees,
				    struct dlpc_result *res)
{
	const int limit = dlpc4422_crit_degrees(chip);
	int ret;

	ret = dlpc4422_get_alarm(chip, DLPC4422_TEMPERATURE, limit, &chip->last_degrees, degrees,
				 res);
	if (ret)
		return ret;
	if (degrees->n[0] > limit)
		dlpc_notice_fault(chip->link.dlpc, DLPC_FAULT_TEMPERATURE, true);
	else if (degrees->n[0] <= limit - HYSTERESIS_DEGREES)
		dlpc_notice_fault(chip->link.dlpc, DLPC_FAULT_TEMPERATURE, false);
	return 0;
}

/**
 * dlpc4422_get_noticing() - As dlpc4422_get(), for a command that may tell of a fault
 * @chip: the chip, whose firmware runs
 * @opcode: the command
 * @key: the port, where it has several
 * @fields: the result
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc4422_get_noticing(struct dlpc4422 *chip, u8 opcode, u8 key, struct dlpc4422_fields *fields,
			  struct dlpc_result *res)
{
	if (opcode == DLPC4422_DMD_ERROR)
		return dlpc4422_get_dmd_error(chip, fields, res);
	if (opcode == DLPC4422_TEMPERATURE)
		return dlpc4422_get_temperature(chip, fields, res);
	return dlpc4422_get(chip, opcode, key, fields, res);
}

/**
 * dlpc4422_is_too_hot() - Read the DMD's temperature, and compare it with temp1_crit
 * @chip: the chip, whose firmware runs
 * @res: gets the cause of a failure
 *
 * Return: 1 if it is above, 0 if not, or a negative errno.
 */
int dlpc4422_is_too_hot(struct dlpc4422 *chip, struct dlpc_result *res)
{
	struct dlpc4422_fields degrees;
	int ret;

	ret = dlpc4422_get_temperature(chip, &degrees, res);
	if (ret)
		return ret;
	return degrees.n[0] > dlpc4422_crit_degrees(chip);
}
