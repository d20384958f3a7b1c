# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC) += dlpc.o

dlpc-y := chrdev.o common.o device.o health.o lock.o monitor.o result.o sysfs.o user.o value.o
dlpc-y += check.o dark.o expose.o gate.o keeper.o latch.o lease.o light.o line.o seen.o
dlpc-y += switch.o timing.o
dlpc-y += await.o events.o prepare.o schedule.o steps.o trigger.o
dlpc-$(if $(CONFIG_LEDS_CLASS),y) += led.o
