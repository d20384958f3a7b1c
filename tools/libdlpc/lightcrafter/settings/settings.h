/* SPDX-License-Identifier: MIT */
/* A LightCrafter's settings, by name. */
#ifndef LIBDLPC_LIGHTCRAFTER_SETTINGS_SETTINGS_H
#define LIBDLPC_LIGHTCRAFTER_SETTINGS_SETTINGS_H

#include "../sharing/module.h"

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data);
int dlpc_lc_get(struct dlpc_device *dev, const char *name, char *value);
int dlpc_lc_set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags);

#endif
