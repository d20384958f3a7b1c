// SPDX-License-Identifier: GPL-2.0-only
/* The module: its buses, and a board of its own where no device tree gives one. */
#include <linux/of.h>

#include "sim.h"

static struct platform_driver *const sim_drivers[] = { &sim_spi_driver, &sim_i2c_driver,
						       &sim_spi_pins_driver, &sim_bridge_driver };
/* Bare pins are of no use without a device tree that puts a bus driver on them. */
static struct platform_driver *const sim_defaults[] = { &sim_spi_driver, &sim_i2c_driver };
static struct platform_device *sim_devices[ARRAY_SIZE(sim_defaults)];

static bool sim_in_device_tree(void)
{
	struct device_node *node = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_drivers) && !node; i++)
		node = of_find_matching_node(NULL, sim_drivers[i]->driver.of_match_table);
	of_node_put(node);
	return node;
}

static void sim_remove(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_devices); i++)
		platform_device_unregister(sim_devices[i]);
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	debugfs_remove(sim_debugfs);
}

static int __init sim_init(void)
{
	unsigned int i;
	int ret;

	sim_debugfs = debugfs_create_dir("dlpc-sim", NULL);
	ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret) {
		debugfs_remove(sim_debugfs);
		return ret;
	}
	if (sim_in_device_tree())
		return 0;

	for (i = 0; i < ARRAY_SIZE(sim_defaults) && !ret; i++) {
		sim_devices[i] = platform_device_register_simple(sim_defaults[i]->driver.name,
								 PLATFORM_DEVID_NONE, NULL, 0);
		ret = PTR_ERR_OR_ZERO(sim_devices[i]);
	}
	if (ret)
		sim_remove();
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_remove();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated TI DLP micromirror controllers");
MODULE_LICENSE("GPL");
