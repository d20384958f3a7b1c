// SPDX-License-Identifier: GPL-2.0-only
/*
 * The four PWM ports.
 *
 * Limitations:
 * - All ports share one period. It can change only while the others are off.
 * - A period that is rounded down keeps its share of duty, or gets less.
 * - The polarity is normal, and a port that is off is low.
 * - The guide does not say whether a change waits for the end of a period.
 */
#include <linux/math64.h>

#include "dlpc200.h"

#define PORTS 4
#define TICK_NS 40
#define MAX_TICKS 2047

static struct dlpc200 *to_dlpc200(struct pwm_chip *pwm_chip)
{
	struct dlpc200 **chip = pwmchip_get_drvdata(pwm_chip);

	return *chip;
}

static u32 to_ticks(u64 ns)
{
	return (u32)min_t(u64, ns, MAX_TICKS * TICK_NS) / TICK_NS;
}

static int dlpc200_pwm_set_period(struct dlpc200 *chip, unsigned int port, u32 period,
				  struct dlpc_result *res)
{
	u32 now[DLPC200_MAX_FIELDS], duty[DLPC200_MAX_FIELDS];
	const u32 off = 0;
	unsigned int other;
	int ret;

	ret = dlpc200_read(chip, DLPC200_PWM_PERIOD, 0, now, res);
	if (ret || now[0] == period)
		return ret;

	/* A stored solution may be driving a port too. */
	for (other = 0; other < PORTS; other++) {
		if (other == port)
			continue;
		ret = dlpc200_read(chip, DLPC200_PWM_DUTY, other, duty, res);
		if (ret)
			return ret;
		if (duty[0] || test_bit(other, &chip->memory.pwm_enabled))
			return dlpc_fail(res, -EBUSY,
					 "the PWM ports share one period, and port %u uses %u ns",
					 other, now[0] * TICK_NS);
	}

	/* The old duty in a shorter period would overdrive an LED for a moment. */
	if (period < now[0]) {
		ret = dlpc200_write(chip, DLPC200_PWM_DUTY, port, &off, res);
		if (ret)
			return ret;
	}
	return dlpc200_write(chip, DLPC200_PWM_PERIOD, 0, &period, res);
}

static int dlpc200_pwm_set(struct dlpc200 *chip, unsigned int port, const struct pwm_state *state,
			   struct dlpc_result *res)
{
	const u32 period = to_ticks(state->period);
	u32 duty = 0;
	int ret;

	if (state->polarity != PWM_POLARITY_NORMAL)
		return dlpc_fail(res, -EINVAL, "the PWM ports cannot be inverted");
	if (state->enabled && !period)
		return dlpc_fail(res, -EINVAL, "the shortest PWM period is %d ns", TICK_NS);

	if (state->enabled) {
		ret = dlpc200_pwm_set_period(chip, port, period, res);
		if (ret)
			return ret;
		duty = mul_u64_u64_div_u64(state->duty_cycle, period, state->period);
	}
	ret = dlpc200_write(chip, DLPC200_PWM_DUTY, port, &duty, res);
	if (!ret)
		__assign_bit(port, &chip->memory.pwm_enabled, state->enabled);
	return ret;
}

static int dlpc200_pwm_apply(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
			     const struct pwm_state *state)
{
	struct dlpc200 *chip = to_dlpc200(pwm_chip);
	const bool suspending = READ_ONCE(chip->dlpc->asleep) && !state->enabled;
	struct dlpc_result res = {};
	int ret;

	ret = dlpc_lock(chip->dlpc, &res);
	if (!ret) {
		if (suspending)
			chip->boot_until = 0;
		ret = dlpc200_pwm_set(chip, pwm->hwpwm, state, &res);
		dlpc_unlock(chip->dlpc);
	}

	/* The class switches exported ports off at suspend, and a failure would abort that. */
	if (ret && suspending) {
		dev_warn(chip->dlpc->dev.parent, "PWM port %u may still be on: %s\n", pwm->hwpwm,
			 res.message);
		return 0;
	}
	return dlpc_report(chip->dlpc, &res, ret);
}

static int dlpc200_pwm_get_state(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
				 struct pwm_state *state)
{
	u32 period[DLPC200_MAX_FIELDS], duty[DLPC200_MAX_FIELDS];
	struct dlpc200 *chip = to_dlpc200(pwm_chip);
	struct dlpc_result res = {};
	int ret;

	ret = dlpc_lock(chip->dlpc, &res);
	if (ret)
		return ret;
	ret = dlpc200_read(chip, DLPC200_PWM_PERIOD, 0, period, &res);
	if (!ret)
		ret = dlpc200_read(chip, DLPC200_PWM_DUTY, pwm->hwpwm, duty, &res);
	if (!ret) {
		state->period = period[0] * TICK_NS;
		state->duty_cycle = min(duty[0], period[0]) * TICK_NS;
		state->polarity = PWM_POLARITY_NORMAL;
		state->enabled = state->duty_cycle ||
				 test_bit(pwm->hwpwm, &chip->memory.pwm_enabled);
	}
	dlpc_unlock(chip->dlpc);
	return dlpc_report(chip->dlpc, &res, ret);
}

static const struct pwm_ops dlpc200_pwm_ops = { .apply = dlpc200_pwm_apply,
						.get_state = dlpc200_pwm_get_state,
						DLPC_PWM_OWNER };

/**
 * devm_dlpc200_add_pwm() - Offer the ports as a PWM chip
 * @chip: the chip
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc200_add_pwm(struct dlpc200 *chip)
{
	struct device *dev = chip->dlpc->dev.parent;
	struct pwm_chip *pwm_chip;
	struct dlpc200 **data;

	pwm_chip = devm_pwmchip_alloc(dev, PORTS, sizeof(*data));
	if (IS_ERR(pwm_chip))
		return PTR_ERR(pwm_chip);

	data = pwmchip_get_drvdata(pwm_chip);
	*data = chip;
	pwm_chip->ops = &dlpc200_pwm_ops;
	return devm_pwmchip_add(dev, pwm_chip);
}
