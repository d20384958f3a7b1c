# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DLPC)	+= core/
obj-$(CONFIG_DLPC200)	+= dlpc200/
obj-$(CONFIG_DLPC4422)	+= dlpc4422/
obj-$(CONFIG_DLPC_SIM)	+= sim/
