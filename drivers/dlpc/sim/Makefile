# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC_SIM) += dlpc-sim.o

dlpc-sim-y := chip.o gpio.o main.o spi.o store.o
dlpc-sim-y += dlpc200-debugfs.o dlpc200-display.o dlpc200-extended.o dlpc200-low-level.o
dlpc-sim-y += dlpc200-command.o dlpc200-wire.o
