# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC4422) += dlpc4422.o
obj-$(CONFIG_DLPC4422_I2C) += dlpc4422-i2c.o
obj-$(CONFIG_DLPC4422_HID) += dlpc4422-hid.o
obj-$(CONFIG_DLPC4422_CONFIGFS) += dlpc4422-configfs.o

dlpc4422-y := attrs.o calibration.o check.o command.o gate.o light.o link.o main.o port.o
dlpc4422-y += power.o raw.o remembered.o request.o restart.o setting.o shutter.o
dlpc4422-y += engine.o faults.o ready.o state.o table.o vendor.o
dlpc4422-$(CONFIG_DEBUG_FS) += debugfs.o
dlpc4422-$(if $(CONFIG_HWMON),y) += hwmon.o
dlpc4422-$(CONFIG_PWM) += pwm.o
dlpc4422-$(CONFIG_THERMAL_OF) += thermal.o

dlpc4422-i2c-y := i2c.o
dlpc4422-hid-y := hid.o report.o

dlpc4422-configfs-y := $(addprefix configfs/,entry.o live.o main.o nodes.o)
dlpc4422-configfs-$(if $(CONFIG_I2C),y) += configfs/i2c.o
dlpc4422-configfs-$(if $(CONFIG_HID),y) += configfs/usb.o

# define_trace.h has to find trace.h
CFLAGS_link.o := -I$(src)
