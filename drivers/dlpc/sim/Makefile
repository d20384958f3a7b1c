# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC_SIM) += dlpc-sim.o

dlpc-sim-y := chip.o gpio.o i2c.o main.o spi.o store.o
dlpc-sim-y += dlpc200-debugfs.o dlpc200-display.o dlpc200-extended.o dlpc200-low-level.o
dlpc-sim-y += dlpc200-command.o dlpc200-wire.o
dlpc-sim-y += dlpc4422-command.o dlpc4422-debugfs.o dlpc4422-display.o dlpc4422-registers.o
dlpc-sim-y += dlpc4422-usb.o dlpc4422-wire.o
