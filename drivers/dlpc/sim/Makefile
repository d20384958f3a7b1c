# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC_SIM) += dlpc-sim.o

dlpc-sim-y := chip.o gpio.o i2c.o light.o main.o spi.o store.o

dlpc-sim-y += $(addprefix dlpc200/,command.o debugfs.o display.o extended.o low-level.o wire.o)

dlpc-sim-y += $(addprefix dlpc4422/,command.o debugfs.o display.o registers.o usb.o wire.o)
