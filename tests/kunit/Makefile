# SPDX-License-Identifier: GPL-2.0-only
obj-m += $(patsubst %.c,%.o,$(filter-out %.mod.c,$(notdir $(wildcard $(src)/*.c))))
