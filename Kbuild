# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig: build whatever the kernel has a bus for.
export CONFIG_DLPC := m
export CONFIG_DLPC200 := $(if $(CONFIG_SPI_MASTER),m)
export CONFIG_DLPC4422 := m
export CONFIG_DLPC4422_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_DLPC4422_HID := $(if $(CONFIG_HID),m)
export CONFIG_DLPC4422_CONFIGFS := $(if $(CONFIG_CONFIGFS_FS),m)
export CONFIG_DLPC_SIM := $(and $(CONFIG_SPI_MASTER),$(CONFIG_I2C),$(CONFIG_GPIOLIB_IRQCHIP),$(CONFIG_DEBUG_FS),m)

subdir-ccflags-y := -I$(src)/include -I$(src)/include/uapi

obj-m += drivers/dlpc/
obj-$(if $(CONFIG_KUNIT),m) += tests/kunit/
