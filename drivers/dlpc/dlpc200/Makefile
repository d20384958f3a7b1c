# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC200) += dlpc200.o

dlpc200-y := attrs.o bus.o check.o command.o config.o control.o faults.o firmware.o flash.o
dlpc200-y += gate.o light.o link.o main.o memory.o packet.o patterns.o picture.o pixels.o
dlpc200-y += power.o search.o table.o upload.o
dlpc200-$(CONFIG_PWM) += pwm.o

# define_trace.h has to find trace.h
CFLAGS_command.o := -I$(src)
