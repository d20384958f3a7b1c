// SPDX-License-Identifier: GPL-2.0-only
/* The DMD's temperature as the sensor of a thermal zone in the device tree. */
#include <linux/property.h>
#include <linux/thermal.h>
#include <linux/units.h>

#include "../compat.h"
#include "dlpc4422.h"

/**
 * struct dlpc4422_sensor - The zone's sensor
 * @chip: the chip
 * @temperature: the latest reading; every user may read the zone's
 */
struct dlpc4422_sensor {
	struct dlpc4422 *chip;
	struct dlpc4422_cache temperature;
};

/*
 * The chip may be switched off for hours while the host runs. Any errno but
 * -EAGAIN would have the zone disabled for good by then, and hwmon's own sensor
 * passes on the true one.
 */
static int dlpc4422_sensor_get(struct thermal_zone_device *zone, int *millicelsius)
{
	struct dlpc4422_sensor *sensor = thermal_zone_device_priv(zone);
	struct dlpc4422_fields degrees;

	if (dlpc4422_get_cached(sensor->chip, &sensor->temperature, DLPC4422_TEMPERATURE, 0,
				&degrees))
		return -EAGAIN;
	*millicelsius = degrees.n[0] * MILLIDEGREE_PER_DEGREE;
	return 0;
}

static const struct thermal_zone_device_ops dlpc4422_sensor_ops = {
	.get_temp = dlpc4422_sensor_get,
};

/**
 * devm_dlpc4422_add_thermal() - Serve the thermal zone that names this chip, if there is one
 * @chip: the chip
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_add_thermal(struct dlpc4422 *chip)
{
	struct device *dev = chip->link.dlpc->dev.parent;
	struct thermal_zone_device *zone;
	struct dlpc4422_sensor *sensor;

	if (!device_property_present(dev, "#thermal-sensor-cells"))
		return 0;

	sensor = devm_kzalloc(dev, sizeof(*sensor), GFP_KERNEL);
	if (!sensor)
		return -ENOMEM;
	sensor->chip = chip;
	mutex_init(&sensor->temperature.lock);

	zone = devm_thermal_of_zone_register(dev, 0, sensor, &dlpc4422_sensor_ops);
	return zone == ERR_PTR(-ENODEV) ? 0 : PTR_ERR_OR_ZERO(zone);
}
