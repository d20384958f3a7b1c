# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC_SIM) += dlpc-sim.o

dlpc-sim-y := bridge.o camera.o chip.o gpio.o i2c.o light.o main.o spi.o spi-pins.o store.o

dlpc-sim-y += $(addprefix dlpc200/,command.o debugfs.o display.o extended.o low-level.o wire.o)

dlpc-sim-y += $(addprefix dlpc4422/,command.o debugfs.o declared.o display.o pins.o power.o)
dlpc-sim-y += $(addprefix dlpc4422/,registers.o reports.o usb.o wire.o)
ifneq ($(filter y $(CONFIG_DLPC_SIM),$(CONFIG_USB_GADGET)),)
dlpc-sim-y += dlpc4422/descriptors.o dlpc4422/gadget.o
endif
