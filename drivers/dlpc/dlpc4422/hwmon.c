// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DMD's temperature, and the fans. The layout of the fan command is partly a
 * guess and a wrong one could stop a fan, so the device tree has to ask for each.
 */
#include <linux/hwmon.h>
#include <linux/property.h>
#include <linux/units.h>

#include "dlpc4422.h"

#define FAST_HZ 100000
#define SLOW_HZ 24
#define MIN_PERCENT 30
#define STEP_PERCENT 5

/**
 * struct dlpc4422_hwmon - The class device's state
 * @chip: the chip
 * @temperature: the latest reading
 * @fan_hz: each fan's switching frequency, or 0 if it is not declared
 */
struct dlpc4422_hwmon {
	struct dlpc4422 *chip;
	struct dlpc4422_cache temperature;
	u32 fan_hz[DLPC4422_FANS];
};

static umode_t dlpc4422_hwmon_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				      int channel)
{
	const struct dlpc4422_hwmon *hwmon = data;

	if (type == hwmon_temp)
		return attr == hwmon_temp_crit ? 0644 : 0444;
	if (!hwmon->fan_hz[channel])
		return 0;
	return attr == hwmon_pwm_input ? 0644 : 0444;
}

static int dlpc4422_read_temperature(struct dlpc4422_hwmon *hwmon, u32 attr, long *value)
{
	const int limit = READ_ONCE(hwmon->chip->crit_millicelsius);
	struct dlpc4422_fields degrees;
	int ret;

	if (attr == hwmon_temp_crit) {
		*value = limit;
		return 0;
	}
	ret = dlpc4422_get_cached(hwmon->chip, &hwmon->temperature, DLPC4422_TEMPERATURE, 0,
				  &degrees);
	if (ret)
		return ret;
	*value = degrees.n[0] * MILLIDEGREE_PER_DEGREE;
	if (attr == hwmon_temp_crit_alarm)
		*value = *value > limit;
	return 0;
}

static int dlpc4422_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			       int channel, long *value)
{
	struct dlpc4422_hwmon *hwmon = dev_get_drvdata(dev);
	int percent;

	if (type == hwmon_temp)
		return dlpc4422_read_temperature(hwmon, attr, value);
	if (attr == hwmon_pwm_freq) {
		*value = hwmon->fan_hz[channel];
		return 0;
	}

	percent = READ_ONCE(hwmon->chip->memory[DLPC4422_FAN_DUTY + channel]);
	if (percent == DLPC4422_UNSET)
		return -ENODATA;
	*value = percent * U8_MAX / 100;
	return 0;
}

static int dlpc4422_hwmon_label(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				int channel, const char **text)
{
	*text = "DMD";
	return 0;
}

/* Rounds up, so that a fan never cools less than was asked. */
static int dlpc4422_fan_percent(int pwm)
{
	return pwm ? max(roundup(DIV_ROUND_UP(pwm * 100, U8_MAX), STEP_PERCENT), MIN_PERCENT) : 0;
}

static int dlpc4422_hwmon_write(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				int channel, long value)
{
	const struct dlpc4422_hwmon *hwmon = dev_get_drvdata(dev);
	struct dlpc4422_fields fan = { { channel + 1, hwmon->fan_hz[channel] == SLOW_HZ } };
	struct dlpc_device *dlpc = hwmon->chip->link.dlpc;
	struct dlpc_result res = {};
	int ret;

	/* The chip gives whole degrees in a signed byte, and hwmon clamps a limit. */
	if (type == hwmon_temp) {
		WRITE_ONCE(hwmon->chip->crit_millicelsius,
			   clamp_val(value, 0, S8_MAX * MILLIDEGREE_PER_DEGREE));
		return 0;
	}
	if (value < 0 || value > U8_MAX)
		return dlpc_report(dlpc, &res, dlpc_fail(&res, -EINVAL, "a fan takes 0 to 255"));
	fan.n[2] = dlpc4422_fan_percent(value);

	ret = dlpc_lock(dlpc, &res);
	if (!ret) {
		ret = dlpc4422_set_remembered(hwmon->chip, DLPC4422_FAN, &fan,
					      DLPC4422_FAN_DUTY + channel, fan.n[2], &res);
		dlpc_unlock(dlpc);
	}
	return dlpc_report(dlpc, &res, ret);
}

static const struct hwmon_ops dlpc4422_hwmon_ops = {
	.is_visible = dlpc4422_hwmon_visible,
	.read = dlpc4422_hwmon_read,
	.read_string = dlpc4422_hwmon_label,
	.write = dlpc4422_hwmon_write,
};

#define FAN (HWMON_PWM_INPUT | HWMON_PWM_FREQ)

static const struct hwmon_channel_info *dlpc4422_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(temp, HWMON_T_INPUT | HWMON_T_LABEL | HWMON_T_CRIT | HWMON_T_CRIT_ALARM),
	HWMON_CHANNEL_INFO(pwm, FAN, FAN, FAN),
	NULL,
};

static const struct hwmon_chip_info dlpc4422_hwmon_info = {
	.ops = &dlpc4422_hwmon_ops,
	.info = dlpc4422_hwmon_channels,
};

static int dlpc4422_read_fans(struct dlpc4422_hwmon *hwmon, struct device *dev)
{
	u32 fans[DLPC4422_FANS], hz[DLPC4422_FANS] = { FAST_HZ, FAST_HZ, FAST_HZ };
	int count, i;

	if (!device_property_present(dev, "ti,fans"))
		return 0;
	count = device_property_count_u32(dev, "ti,fans");
	if (count < 1 || count > DLPC4422_FANS ||
	    device_property_read_u32_array(dev, "ti,fans", fans, count))
		return dev_err_probe(dev, -EINVAL, "ti,fans takes 1 to 3 numbers\n");
	if (device_property_present(dev, "ti,fan-frequencies-hz") &&
	    device_property_read_u32_array(dev, "ti,fan-frequencies-hz", hz, count))
		return dev_err_probe(dev, -EINVAL,
				     "ti,fan-frequencies-hz needs one for each fan\n");

	for (i = 0; i < count; i++) {
		if (fans[i] < 1 || fans[i] > DLPC4422_FANS ||
		    (hz[i] != FAST_HZ && hz[i] != SLOW_HZ))
			return dev_err_probe(dev, -EINVAL,
					     "the fans are 1 to 3, at 24 or 100000 Hz\n");
		hwmon->fan_hz[fans[i] - 1] = hz[i];
	}
	return 0;
}

/**
 * devm_dlpc4422_add_hwmon() - Offer the temperature and the declared fans
 * @chip: the chip
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_add_hwmon(struct dlpc4422 *chip)
{
	struct device *dev = chip->link.dlpc->dev.parent;
	struct dlpc4422_hwmon *hwmon;
	int ret;

	hwmon = devm_kzalloc(dev, sizeof(*hwmon), GFP_KERNEL);
	if (!hwmon)
		return -ENOMEM;
	hwmon->chip = chip;
	mutex_init(&hwmon->temperature.lock);

	ret = dlpc4422_read_fans(hwmon, dev);
	if (ret)
		return ret;
	dev = devm_hwmon_device_register_with_info(dev, "dlpc4422", hwmon, &dlpc4422_hwmon_info,
						   NULL);
	return PTR_ERR_OR_ZERO(dev);
}
