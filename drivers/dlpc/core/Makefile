# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC) += dlpc.o

dlpc-y := chrdev.o common.o device.o monitor.o sysfs.o user.o value.o
dlpc-$(if $(CONFIG_LEDS_CLASS),y) += led.o
