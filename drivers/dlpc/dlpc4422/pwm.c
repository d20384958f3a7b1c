// SPDX-License-Identifier: GPL-2.0-only
/*
 * The eight PWM outputs, as channels 0 to 7, and the two capture inputs, as 8 and 9.
 *
 * Limitations:
 * - The frequency is whole hertz, and the duty cycle whole percent from 1 to 99.
 *   Below 1% the output signal is switched off, and 100% gives 99%.
 * - The polarity is normal.
 * - The guide gives neither the level of an output that is off, nor whether a
 *   change waits for the end of a period.
 * - An input counts only while it is enabled, and its period is that of its samples.
 */
#include <linux/math64.h>

#include "dlpc4422.h"

#define OUTPUTS 8
#define INPUTS 2
#define OUTPUT_MIN_HZ 18
#define OUTPUT_MAX_HZ 9330000
#define INPUT_MIN_HZ 285
#define INPUT_MAX_HZ 18750000
#define MAX_PERCENT 99

enum {
	OUT_HZ,
	OUT_PERCENT,
	OUT_PORT_ON,
	OUT_SIGNAL_ON
};

enum {
	IN_HZ,
	IN_ON,
	IN_HIGH,
	IN_LOW
};

struct dlpc4422_pwm {
	struct dlpc4422 *chip;
	struct dlpc4422_cache inputs[INPUTS];
};

/* The frequency is rounded up, so that the period is never longer than was asked. */
static int dlpc4422_pwm_hz(const struct pwm_state *state, u32 min_hz, u32 max_hz, s64 *hz,
			   struct dlpc_result *res)
{
	const u32 period = clamp_t(u64, state->period, 1, NSEC_PER_SEC);
	const u32 wanted = DIV_ROUND_UP((u32)NSEC_PER_SEC, period);

	if (state->polarity != PWM_POLARITY_NORMAL)
		return dlpc_fail(res, -EINVAL, "the PWM ports cannot be inverted");
	if (state->enabled && wanted > max_hz)
		return dlpc_fail(res, -EINVAL, "the shortest period of this PWM port is %u ns",
				 DIV_ROUND_UP((u32)NSEC_PER_SEC, max_hz));
	*hz = clamp(wanted, min_hz, max_hz);
	return 0;
}

static int dlpc4422_pwm_set_output(struct dlpc4422 *chip, unsigned int port,
				   const struct pwm_state *state, struct dlpc_result *res)
{
	const u64 duty_ns = min_t(u64, state->duty_cycle, NSEC_PER_SEC);
	struct dlpc4422_fields out = {};
	u64 percent;
	int ret;

	ret = dlpc4422_pwm_hz(state, OUTPUT_MIN_HZ, OUTPUT_MAX_HZ, &out.n[OUT_HZ], res);
	if (ret)
		return ret;

	percent = div_u64(duty_ns * out.n[OUT_HZ], NSEC_PER_SEC / 100);
	out.n[OUT_PERCENT] = clamp_t(u64, percent, 1, MAX_PERCENT);
	out.n[OUT_PORT_ON] = state->enabled;
	out.n[OUT_SIGNAL_ON] = state->enabled && percent;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	return dlpc4422_set(chip, DLPC4422_PWM_OUT, port, &out, res);
}

static int dlpc4422_pwm_set_input(struct dlpc4422 *chip, unsigned int port,
				  const struct pwm_state *state, struct dlpc_result *res)
{
	struct dlpc4422_fields in = { { [IN_ON] = state->enabled } };
	int ret;

	ret = dlpc4422_pwm_hz(state, INPUT_MIN_HZ, INPUT_MAX_HZ, &in.n[IN_HZ], res);
	if (ret)
		return ret;
	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	return dlpc4422_set(chip, DLPC4422_PWM_IN, port, &in, res);
}

static int dlpc4422_pwm_set(struct dlpc4422_pwm *ports, const struct pwm_device *pwm,
			    const struct pwm_state *state)
{
	struct dlpc_device *dlpc = ports->chip->link.dlpc;
	struct dlpc_result res = {};
	int ret;

	ret = dlpc_lock(dlpc, &res);
	if (ret)
		return dlpc_report(dlpc, &res, ret);
	if (pwm->hwpwm < OUTPUTS)
		ret = dlpc4422_pwm_set_output(ports->chip, pwm->hwpwm, state, &res);
	else
		ret = dlpc4422_pwm_set_input(ports->chip, pwm->hwpwm - OUTPUTS, state, &res);
	dlpc_unlock(dlpc);

	if (pwm->hwpwm >= OUTPUTS) {
		struct dlpc4422_cache *cache = &ports->inputs[pwm->hwpwm - OUTPUTS];

		mutex_lock(&cache->lock);
		cache->expires = 0;
		mutex_unlock(&cache->lock);
	}
	return dlpc_report(dlpc, &res, ret);
}

static int dlpc4422_pwm_apply(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
			      const struct pwm_state *state)
{
	struct dlpc4422_pwm *ports = pwmchip_get_drvdata(pwm_chip);
	const struct dlpc4422 *chip = ports->chip;
	const int ret = dlpc4422_pwm_set(ports, pwm, state);

	/* The class disables its exports at suspend, and a failure would keep the system awake. */
	if (ret && !state->enabled && READ_ONCE(chip->link.dlpc->asleep)) {
		dev_warn(chip->link.dlpc->dev.parent, "PWM %u may run on during the suspend: %pe\n",
			 pwm->hwpwm, ERR_PTR(ret));
		return 0;
	}
	return ret;
}

static int dlpc4422_pwm_get_state(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
				  struct pwm_state *state)
{
	const struct dlpc4422_pwm *ports = pwmchip_get_drvdata(pwm_chip);
	const bool output = pwm->hwpwm < OUTPUTS;
	struct dlpc4422 *chip = ports->chip;
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct dlpc4422_fields port;
	struct dlpc_result res = {};
	u32 hz;
	int ret;

	ret = dlpc_lock(dlpc, &res);
	if (!ret) {
		/* The PWM core holds a lock that all its chips share, so do not wait for a boot. */
		chip->link.glancing = true;
		ret = dlpc4422_check_running(chip, &res);
		if (!ret)
			ret = dlpc4422_get(chip, output ? DLPC4422_PWM_OUT : DLPC4422_PWM_IN,
					   pwm->hwpwm % OUTPUTS, &port, &res);
		chip->link.glancing = false;
		dlpc_unlock(dlpc);
	}
	if (ret)
		return dlpc_report(dlpc, &res, ret);

	/* A port that was never set up may report no frequency. */
	hz = max_t(u32, port.n[output ? OUT_HZ : IN_HZ], output ? OUTPUT_MIN_HZ : INPUT_MIN_HZ);
	state->period = DIV_ROUND_UP_ULL(NSEC_PER_SEC, hz);
	state->polarity = PWM_POLARITY_NORMAL;
	state->enabled = port.n[output ? OUT_PORT_ON : IN_ON];
	state->duty_cycle = 0;
	if (output && port.n[OUT_SIGNAL_ON])
		state->duty_cycle = DIV_ROUND_UP_ULL(min_t(u64, port.n[OUT_PERCENT], 100) *
							     (NSEC_PER_SEC / 100),
						     hz);
	return 0;
}

static unsigned int dlpc4422_samples_to_ns(u64 samples, u32 hz)
{
	return min_t(u64, DIV_ROUND_CLOSEST_ULL(samples * NSEC_PER_SEC, hz), UINT_MAX);
}

/* The counter runs all the time, so there is nothing to wait for. */
static int dlpc4422_pwm_capture(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
				struct pwm_capture *result, unsigned long timeout)
{
	struct dlpc4422_pwm *ports = pwmchip_get_drvdata(pwm_chip);
	const unsigned int port = pwm->hwpwm - OUTPUTS;
	struct dlpc4422_fields in;
	int ret;

	if (pwm->hwpwm < OUTPUTS)
		return -EOPNOTSUPP;
	ret = dlpc4422_get_cached(ports->chip, &ports->inputs[port], DLPC4422_PWM_IN, port, &in);
	if (ret)
		return ret;
	if (!in.n[IN_ON] || !in.n[IN_HZ])
		return -ENODATA;

	result->period = dlpc4422_samples_to_ns(in.n[IN_HIGH] + in.n[IN_LOW], in.n[IN_HZ]);
	result->duty_cycle = dlpc4422_samples_to_ns(in.n[IN_HIGH], in.n[IN_HZ]);
	return 0;
}

static const struct pwm_ops dlpc4422_pwm_ops = { .apply = dlpc4422_pwm_apply,
						 .get_state = dlpc4422_pwm_get_state,
						 .capture = dlpc4422_pwm_capture,
						 DLPC_PWM_OWNER };

/**
 * devm_dlpc4422_add_pwm() - Offer the ports as a PWM chip
 * @chip: the chip
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_add_pwm(struct dlpc4422 *chip)
{
	struct device *dev = chip->link.dlpc->dev.parent;
	struct dlpc4422_pwm *ports;
	struct pwm_chip *pwm_chip;
	unsigned int i;

	pwm_chip = devm_pwmchip_alloc(dev, OUTPUTS + INPUTS, sizeof(*ports));
	if (IS_ERR(pwm_chip))
		return PTR_ERR(pwm_chip);

	ports = pwmchip_get_drvdata(pwm_chip);
	ports->chip = chip;
	for (i = 0; i < INPUTS; i++)
		mutex_init(&ports->inputs[i].lock);
	pwm_chip->ops = &dlpc4422_pwm_ops;
	return devm_pwmchip_add(dev, pwm_chip);
}
