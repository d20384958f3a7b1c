# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC) += dlpc.o

dlpc-y := chrdev.o common.o device.o lock.o monitor.o result.o sysfs.o user.o value.o
dlpc-y += expose.o keeper.o lease.o light.o switch.o
dlpc-$(if $(CONFIG_LEDS_CLASS),y) += led.o
