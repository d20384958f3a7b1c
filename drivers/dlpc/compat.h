/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels from 6.1 on. The code uses the newer form. */
#ifndef DLPC_COMPAT_H
#define DLPC_COMPAT_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#define DLPC_KERNEL_BEFORE(major, minor) (LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if DLPC_KERNEL_BEFORE(6, 12)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* The I2C probe lost its second argument. */
#if DLPC_KERNEL_BEFORE(6, 3)
#define DLPC_I2C_PROBE probe_new
#else
#define DLPC_I2C_PROBE probe
#endif

#if DLPC_KERNEL_BEFORE(6, 3)
#define spi_get_chipselect(spi, index) ((spi)->chip_select)
#endif

#if DLPC_KERNEL_BEFORE(6, 2)
#define dlpc_spi_alloc_host devm_spi_alloc_master
#else
#define dlpc_spi_alloc_host devm_spi_alloc_host
#endif

/* Without these, the SPI core checks a message each time that it is sent. */
#if DLPC_KERNEL_BEFORE(6, 9)
#define spi_optimize_message(spi, message) 0
#define spi_unoptimize_message(message) ((void)(message))
#endif

/* An SPI device with a software node is now named after that, not after its host. */
#define DLPC_SPI_NAMED_BY_NODE (!DLPC_KERNEL_BEFORE(6, 10))

/* Drivers used to embed their PWM chip and to own its operations. */
#if DLPC_KERNEL_BEFORE(6, 7)
#define DLPC_PWM_OWNER .owner = THIS_MODULE,
#else
#define DLPC_PWM_OWNER
#endif

#if DLPC_KERNEL_BEFORE(6, 9)
static inline struct pwm_chip *dlpc_pwmchip_alloc(struct device *parent, unsigned int npwm,
						  size_t size)
{
	struct pwm_chip *chip = devm_kzalloc(parent, sizeof(*chip) + size, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = parent;
	chip->npwm = npwm;
	return chip;
}

#define devm_pwmchip_alloc dlpc_pwmchip_alloc
#define pwmchip_get_drvdata(chip) ((void *)((chip) + 1))
#endif

#if DLPC_KERNEL_BEFORE(6, 4)
#define thermal_zone_device_priv(zone) ((zone)->devdata)
#endif

#if DLPC_KERNEL_BEFORE(6, 13)
#define hrtimer_setup dlpc_hrtimer_setup
static inline void dlpc_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *),
				      clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* No kernel has a call that tells a consumer this, so the line's chip is asked. */
static inline bool dlpc_gpiod_is_single_ended(struct gpio_desc *gpio)
{
	struct gpio_chip *chip = gpiod_to_chip(gpio);
	const unsigned int offset = desc_to_gpio(gpio) - chip->base;

	return gpiochip_line_is_open_drain(chip, offset) ||
	       gpiochip_line_is_open_source(chip, offset);
}

/* A search of the GPIO chips came to return their device, and then to take constant data. */
#if !IS_ENABLED(CONFIG_GPIOLIB)
#define dlpc_gpiochip_find(data, match) ((void)(data), (void)(match))
#elif DLPC_KERNEL_BEFORE(6, 7)
#define dlpc_gpiochip_find gpiochip_find
#else
#define dlpc_gpiochip_find gpio_device_find
#endif

#if DLPC_KERNEL_BEFORE(6, 9)
#define DLPC_GPIO_MATCH_DATA void
#else
#define DLPC_GPIO_MATCH_DATA const void
#endif

/* Setting a GPIO line gained a result. */
#if DLPC_KERNEL_BEFORE(6, 17)
#define DLPC_GPIO_SET_TYPE void
#else
#define DLPC_GPIO_SET_TYPE int
#endif

#endif
