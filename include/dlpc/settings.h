/* SPDX-License-Identifier: MIT */
/* Settings by name. Names and values are those of sysfs, as text. */
#ifndef DLPC_SETTINGS_H
#define DLPC_SETTINGS_H

#include <stddef.h>

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Room for any value and its terminator. */
#define DLPC_VALUE_SIZE 4096

/* What a setting allows. A saved one is part of a settings file. */
#define DLPC_SETTING_READ 0x1U
#define DLPC_SETTING_WRITE 0x2U
#define DLPC_SETTING_SAVED 0x4U

/* Take a value that can harm the hardware, such as a high LED current. */
#define DLPC_SET_FORCE 0x1U
/* Restore a file without light. dlpc_light_on() then brings what the file had lit. */
#define DLPC_RESTORE_DARK 0x2U

/**
 * enum dlpc_setting_type - How to read a setting's value
 * @DLPC_SETTING_TYPE_PLAIN: numbers with spaces between them, if it is nothing else
 * @DLPC_SETTING_TYPE_TEXT: text even where it looks like a number, as a version of 2.10 does
 * @DLPC_SETTING_TYPE_CHOICES: the words or numbers that a choice takes, with spaces between them
 */
enum dlpc_setting_type {
	DLPC_SETTING_TYPE_PLAIN,
	DLPC_SETTING_TYPE_TEXT,
	DLPC_SETTING_TYPE_CHOICES,
};

typedef int dlpc_setting_fn(const char *name, unsigned int flags, void *data);
typedef int dlpc_setting_value_fn(const char *name, const char *value, unsigned int flags,
				  void *data);

/**
 * dlpc_list_settings() - Walk the settings, without reading them
 * @device: the handle
 * @setting: called with DLPC_SETTING_* flags, in an order in which the saved
 *	     ones can be written back; it may use @device
 * @data: passed to @setting
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_list_settings(struct dlpc_device *device, dlpc_setting_fn *setting, void *data);

/**
 * dlpc_setting_type() - Tell how to read a value
 * @name: as for dlpc_get(), or that of an item of the info or the status
 *
 * Return: its type, which is the same on every controller.
 */
DLPC_API enum dlpc_setting_type dlpc_setting_type(const char *name);

/**
 * dlpc_get() - Read a setting
 * @device: the handle
 * @name: as in "led_red/intensity", in any letter case. "NAME_available" lists
 *	  the words that a choice takes.
 * @value: receives the text, without a newline
 * @size: room at @value
 *
 * Return: 0, -ENOENT for an unknown name, -ENODATA if the value is not known,
 * -EOVERFLOW if it does not fit, or another negative errno.
 */
DLPC_API int dlpc_get(struct dlpc_device *device, const char *name, char *value, size_t size);

/**
 * dlpc_set() - Change a setting
 * @device: the handle
 * @name: as for dlpc_get()
 * @value: the text
 * @flags: 0 or DLPC_SET_FORCE
 *
 * Return: 0 once the controller has accepted it, -ENOENT for an unknown name,
 * -EINVAL or -ERANGE for a bad value, or another negative errno.
 */
DLPC_API int dlpc_set(struct dlpc_device *device, const char *name, const char *value,
		      unsigned int flags);

/**
 * dlpc_get_all() - Read every setting
 * @device: the handle
 * @item: called as for dlpc_list_settings(), with the value too. That is
 *	  NULL if it is not known or cannot be read. A setting that is not in
 *	  effect, like the number of a test pattern that is not shown, lacks
 *	  DLPC_SETTING_SAVED here.
 * @data: passed to @item
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_get_all(struct dlpc_device *device, dlpc_setting_value_fn *item, void *data);

/**
 * dlpc_save_settings() - Produce the text of a settings file
 * @device: the handle
 * @text: receives it, for free(). Settings that are not saved are comments.
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_save_settings(struct dlpc_device *device, char **text);

/**
 * dlpc_restore_settings() - Apply a settings file, line by line
 * @device: the handle
 * @path: lines of "NAME = VALUE"; "-" is standard input
 * @flags: DLPC_SET_FORCE, DLPC_RESTORE_DARK, both or 0
 *
 * Without DLPC_RESTORE_DARK a file that was saved while lit gives light, with a warning.
 *
 * The form, the names and the choices are checked before the first is set. A
 * value that the controller then refuses stops the call at its line. A file
 * that sets nothing is refused.
 *
 * Return: how many lines were applied, or a negative errno.
 */
DLPC_API int dlpc_restore_settings(struct dlpc_device *device, const char *path,
				   unsigned int flags);

#ifdef __cplusplus
}
#endif

#endif
