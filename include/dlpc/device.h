/* SPDX-License-Identifier: MIT */
/*
 * Finding and opening a controller, and asking what it is and how it does.
 *
 * One thread at a time may use a handle, but for dlpc_cancel(). A call that the
 * controller lacks fails with -EOPNOTSUPP. Strings that a callback is given
 * last until it returns; any result from it but 0 stops the walk and becomes
 * the result of the call.
 */
#ifndef DLPC_DEVICE_H
#define DLPC_DEVICE_H

#include <stdbool.h>
#include <stdint.h>

#include <dlpc/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Pulse the reset line instead of sending a command. */
#define DLPC_RESET_BY_LINE 0x1U

/**
 * enum dlpc_health - What a status item means for the user
 * @DLPC_HEALTH_OK: nothing to do
 * @DLPC_HEALTH_WARNING: worth knowing, yet the controller works
 * @DLPC_HEALTH_FAULT: something is broken
 */
enum dlpc_health {
	DLPC_HEALTH_OK,
	DLPC_HEALTH_WARNING,
	DLPC_HEALTH_FAULT,
};

/**
 * struct dlpc_status - One item of a controller's state
 * @name: as for dlpc_get(), if it is a setting
 * @value: NULL if it could not be read
 * @health: what the value means
 * @advice: the meaning and what to try, in words; NULL if all is well
 */
struct dlpc_status {
	const char *name;
	const char *value;
	enum dlpc_health health;
	const char *advice;
};

/**
 * enum dlpc_stage - What a long job is doing
 * @DLPC_STAGE_LOAD: storing images, counted in images
 * @DLPC_STAGE_VERIFY: reading them back, counted in images
 * @DLPC_STAGE_ERASE: erasing flash, counted in bytes
 * @DLPC_STAGE_WRITE: sending a file, counted in bytes
 * @DLPC_STAGE_RUN: running a batch file, counted in steps
 * @DLPC_STAGE_EXPOSE: exposing images, counted in images
 */
enum dlpc_stage {
	DLPC_STAGE_LOAD,
	DLPC_STAGE_VERIFY,
	DLPC_STAGE_ERASE,
	DLPC_STAGE_WRITE,
	DLPC_STAGE_RUN,
	DLPC_STAGE_EXPOSE,
};

typedef int dlpc_device_fn(const char *name, const char *model, const char *label, void *data);
typedef int dlpc_value_fn(const char *name, const char *value, void *data);
typedef int dlpc_status_fn(const struct dlpc_status *status, void *data);
typedef void dlpc_progress_fn(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data);
typedef void dlpc_warning_fn(const char *message, void *data);
typedef bool dlpc_confirm_fn(const char *message, void *data);

struct dlpc_device;

/**
 * dlpc_version() - Get the version of the library in use
 *
 * Return: three numbers, as in "1.0.0".
 */
DLPC_API const char *dlpc_version(void);

/**
 * dlpc_list_devices() - Walk the local devices, without opening them
 * @found: called in the order of their numbers; a missing label is ""
 * @data: passed to @found
 *
 * Return: 0, also if there are none, or a negative errno.
 */
DLPC_API int dlpc_list_devices(dlpc_device_fn *found, void *data);

/**
 * dlpc_open() - Open a controller, without changing anything on it
 * @name: "dlpc0", "/dev/dlpc0" or a link to it, a label, or
 *	  "lightcrafter://HOST[:PORT]". NULL stands for $DLPC_DEVICE, and
 *	  failing that for the only local device.
 * @device: receives the handle, for dlpc_close()
 *
 * Return: 0, -ENODEV if there is no such device, -ENOTUNIQ if there are
 * several, or another negative errno.
 */
DLPC_API int dlpc_open(const char *name, struct dlpc_device **device);

/**
 * dlpc_close() - Release a handle; without a lease the controller goes on as it is
 * @device: the handle, or NULL
 */
DLPC_API void dlpc_close(struct dlpc_device *device);

/**
 * dlpc_device_name() - Get a device's name
 * @device: the handle
 *
 * Return: "dlpcN" or the address, which lasts as long as the handle.
 */
DLPC_API const char *dlpc_device_name(const struct dlpc_device *device);

/**
 * dlpc_device_model() - Tell the kind of controller
 * @device: the handle
 *
 * Return: "dlpc200", "dlpc4422" or "lightcrafter".
 */
DLPC_API const char *dlpc_device_model(const struct dlpc_device *device);

/**
 * dlpc_on_progress() - Ask to be told how far long jobs have got
 * @device: the handle
 * @progress: called on the job's thread, first with nothing done; or NULL
 * @data: passed to @progress
 */
DLPC_API void dlpc_on_progress(struct dlpc_device *device, dlpc_progress_fn *progress, void *data);

/**
 * dlpc_on_warning() - Ask to be told when a call may not do what was meant
 * @device: the handle
 * @warning: called with one line; or NULL
 * @data: passed to @warning
 */
DLPC_API void dlpc_on_warning(struct dlpc_device *device, dlpc_warning_fn *warning, void *data);

/**
 * dlpc_on_confirm() - Ask to be consulted before stored data is destroyed
 * @device: the handle
 * @confirm: called once all checks have passed, with a line that says what will
 *	     be lost. False fails the call with -ECANCELED. NULL allows all.
 * @data: passed to @confirm
 */
DLPC_API void dlpc_on_confirm(struct dlpc_device *device, dlpc_confirm_fn *confirm, void *data);

/**
 * dlpc_cancel() - Make the running long job, or the next, fail with -ECANCELED
 * @device: the handle
 *
 * It may be called from any thread, and from a signal handler. The job stops
 * after the image, plane or other piece in hand; a firmware update that has
 * begun runs to its end. A signal alone stops nothing.
 *
 * A wait in a driver, as for a boot, is cut short only from the waiting thread's
 * handler of SIGINT, SIGTERM, SIGHUP or SIGQUIT, set without SA_RESTART. That
 * thread takes other signals between requests to the driver.
 */
DLPC_API void dlpc_cancel(struct dlpc_device *device);

/**
 * dlpc_cancel_clear() - Take back a dlpc_cancel() that no job has failed for
 * @device: the handle
 *
 * Return: true if there was one.
 */
DLPC_API bool dlpc_cancel_clear(struct dlpc_device *device);

/**
 * dlpc_get_info() - Walk what a controller is: model, size, versions
 * @device: the handle
 * @item: called for each; the value is NULL if it is not known
 * @data: passed to @item
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_get_info(struct dlpc_device *device, dlpc_value_fn *item, void *data);

/**
 * dlpc_get_status() - Walk a controller's state and faults
 * @device: the handle
 * @item: called for each, or NULL; it returns 0 or a negative number
 * @data: passed to @item
 *
 * A local chip that does not answer counts as a fault, not as a failed call.
 *
 * Return: the number of faults, or a negative errno.
 */
DLPC_API int dlpc_get_status(struct dlpc_device *device, dlpc_status_fn *item, void *data);

/**
 * dlpc_reset_device() - Reset a controller and wait until it has booted
 * @device: the handle
 * @flags: 0 or DLPC_RESET_BY_LINE
 *
 * The controller loses its patterns and settings.
 *
 * Return: 0, -EBUSY while its firmware is incomplete, or a negative errno.
 */
DLPC_API int dlpc_reset_device(struct dlpc_device *device, unsigned int flags);

#ifdef __cplusplus
}
#endif

#endif
