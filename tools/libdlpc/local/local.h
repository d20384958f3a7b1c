/* SPDX-License-Identifier: MIT */
/* The back end for the kernel's drivers: sysfs and /dev/dlpcN. */
#ifndef LIBDLPC_LOCAL_H
#define LIBDLPC_LOCAL_H

#include "../base/backend.h"

#define DLPC_CLASS_PATH "/sys/class/dlpc"

/**
 * struct dlpc_local - The &dlpc_device.priv of a local device
 * @dir: its folder in sysfs
 * @fd: its character device, or a negative errno: sysfs may still be usable
 * @model: the attribute of that name
 *
 * Both are opened together, so that a handle never reaches another chip that
 * has taken over the number.
 */
struct dlpc_local {
	int dir;
	int fd;
	char model[32];
};

/**
 * struct dlpc_attribute - One setting found in sysfs
 * @name: its path in the device's folder
 * @flags: DLPC_SETTING_READ and DLPC_SETTING_WRITE
 */
struct dlpc_attribute {
	char name[DLPC_NAME_SIZE];
	unsigned int flags;
};

extern const struct dlpc_ops dlpc_dlpc200_ops;
extern const struct dlpc_ops dlpc_dlpc4422_ops;

/**
 * dlpc_local_open() - Open a device of the kernel's drivers
 * @dev: the handle to fill in; after a failure it holds nothing to release
 * @name: as for dlpc_open(), or NULL for the only device
 *
 * Return: as dlpc_open().
 */
int dlpc_local_open(struct dlpc_device *dev, const char *name);

/**
 * dlpc_read_line() - Read a sysfs file, and set no message
 * @dir: the folder
 * @name: the file
 * @value: receives its text without the last newline; "" after a failure
 * @size: room at @value
 *
 * Return: 0 or a negative errno.
 */
int dlpc_read_line(int dir, const char *name, char *value, size_t size);

/**
 * dlpc_write_line() - Write a sysfs file, and set no message
 * @dir: the folder
 * @name: the file
 * @value: the text
 *
 * Return: 0 or a negative errno.
 */
int dlpc_write_line(int dir, const char *name, const char *value);

/**
 * dlpc_local_attributes() - List a device's settings
 * @dev: the handle
 * @list: receives them in the order of their names, for free()
 *
 * Return: how many, or a negative errno.
 */
int dlpc_local_attributes(struct dlpc_device *dev, struct dlpc_attribute **list);

/**
 * dlpc_local_explain() - Set the message for a failure that a driver reported
 * @dev: the handle
 * @err: the negative errno
 * @what: what failed, as in "cannot step"
 * @why: the driver's words, or ""
 *
 * Return: @err.
 */
int dlpc_local_explain(const struct dlpc_device *dev, int err, const char *what, const char *why);

/**
 * dlpc_suggest_reset() - Name the reset line in the message, if that may revive the link
 * @dev: the handle
 * @err: the negative errno that dlpc_local_explain() has put into words
 *
 * Return: @err.
 */
int dlpc_suggest_reset(const struct dlpc_device *dev, int err);

/**
 * dlpc_local_fd() - Get the character device, or say why it is not open
 * @dev: the handle
 * @what: as for dlpc_local_explain()
 *
 * Return: the descriptor, which stays the handle's, or a negative errno.
 */
int dlpc_local_fd(const struct dlpc_device *dev, const char *what);

/**
 * dlpc_try_ioctl() - Make an ioctl once, with signals held, and set no message
 * @fd: the device
 * @request: DLPC_IOC_*
 * @result: the argument's first member
 *
 * Return: 0 or a negative errno.
 */
int dlpc_try_ioctl(int fd, unsigned long request, struct dlpc_result *result);

/**
 * dlpc_ioctl_in_thread() - Make an ioctl on a thread that gets no signals, and set no message
 * @dev: a handle for which dlpc_local_fd() succeeds
 * @request: DLPC_IOC_*
 * @result: the argument's first member
 * @attend: runs meanwhile on the caller's thread, until dlpc_wait_event() finds the event
 *
 * Return: 0 or a negative errno.
 */
int dlpc_ioctl_in_thread(struct dlpc_device *dev, unsigned long request, struct dlpc_result *result,
			 void (*attend)(struct dlpc_device *dev, int ended));

/**
 * dlpc_local_ioctl() - Make an ioctl whose argument starts with its result
 * @dev: the handle
 * @request: DLPC_IOC_*
 * @result: the argument's first member
 * @what: as for dlpc_local_explain()
 *
 * A call that a signal interrupted before anything was done is made again.
 *
 * Return: 0, -ECANCELED, -EINTR if the caller is to go on from @result->done,
 * or another negative errno.
 */
int dlpc_local_ioctl(struct dlpc_device *dev, unsigned long request, struct dlpc_result *result,
		     const char *what);

/**
 * dlpc_local_await_boot() - Finish a wait for the boot that a signal cut short
 * @dev: the handle
 *
 * Return: 0, -ECANCELED or another negative errno.
 */
int dlpc_local_await_boot(struct dlpc_device *dev);

/**
 * dlpc_need_model() - Refuse a call that only one kind of controller has
 * @dev: any handle
 * @model: the kind
 * @what: as for dlpc_lacks()
 *
 * Return: 0 or -EOPNOTSUPP.
 */
int dlpc_need_model(const struct dlpc_device *dev, const char *model, const char *what);

/**
 * dlpc_fetch_planes() - As dlpc_sequence_get(), in the form that a DLPC200 stores
 * @sequence: the sequence
 * @index: which image
 * @canvas: a DLPC200's, with the depth decided
 * @planes: receives an image whose pixels are the planes' bytes, lowest bit first
 *
 * Return: as dlpc_sequence_get().
 */
int dlpc_fetch_planes(const struct dlpc_sequence *sequence, unsigned int index,
		      const struct dlpc_canvas *canvas, struct dlpc_image **planes);

/**
 * dlpc_store_planes() - Send one image to a DLPC200, leaving the order alone
 * @dev: the handle
 * @planes: as dlpc_fetch_planes() gives them
 * @depth: 1 or 8
 * @slot: the image's number
 * @flags: DLPC_LOAD_*
 *
 * Return: how many planes were skipped, or a negative errno.
 */
int dlpc_store_planes(struct dlpc_device *dev, const uint8_t *planes, unsigned int depth,
		      unsigned int slot, unsigned int flags);

/**
 * dlpc_write_list() - Write registers, or copy patterns from the flash
 * @dev: a DLPC200
 * @request: DLPC_IOC_WRITE_REGISTERS or DLPC_IOC_LOAD_FROM_FLASH
 * @items: an array of what that takes
 * @count: how many
 * @done: receives how many were done, after a failure too
 *
 * Return: 0 or a negative errno.
 */
int dlpc_write_list(struct dlpc_device *dev, unsigned long request, const void *items,
		    unsigned int count, unsigned int *done);

/**
 * dlpc_check_edid() - Check an EDID's size, header and checksum
 * @path: names it in the message
 * @edid: its bytes
 * @size: how many
 *
 * Return: 0 or -EBADMSG.
 */
int dlpc_check_edid(const char *path, const uint8_t *edid, size_t size);

/**
 * dlpc_send_edid() - Write part of the EDID, with no check or question
 * @dev: a DLPC200
 * @data: the part
 * @offset: where it goes
 * @size: its bytes
 *
 * Return: 0 or a negative errno.
 */
int dlpc_send_edid(struct dlpc_device *dev, const uint8_t *data, unsigned int offset,
		   unsigned int size);

/* The members of struct dlpc_ops. */
int dlpc_local_info(struct dlpc_device *dev, dlpc_value_fn *item, void *data);
int dlpc_local_status(struct dlpc_device *dev, dlpc_status_fn *item, void *data);
int dlpc_local_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data);
int dlpc_local_is_dormant(struct dlpc_device *dev, const char *name);
int dlpc_local_get(struct dlpc_device *dev, const char *name, char *value);
int dlpc_local_set(struct dlpc_device *dev, const char *name, const char *value,
		   unsigned int flags);
int dlpc_local_light(struct dlpc_device *dev, bool on);
int dlpc_local_lease(struct dlpc_device *dev, uint64_t timeout_us);
int dlpc_local_release(struct dlpc_device *dev);
int dlpc_local_expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us);
int dlpc_local_check_exposure(struct dlpc_device *dev, uint64_t time_us);
int dlpc_local_take_turn(struct dlpc_device *dev);
void dlpc_local_end_turn(struct dlpc_device *dev);
int dlpc_dlpc200_canvas(struct dlpc_device *dev, struct dlpc_canvas *canvas);
int dlpc_dlpc200_store(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		       const struct dlpc_store *how, struct dlpc_stored *stored,
		       enum dlpc_purpose purpose);
int dlpc_dlpc200_order(struct dlpc_device *dev, const unsigned int *images, unsigned int count,
		       unsigned int depth);

/**
 * dlpc_local_hear_exposures() - Have the handle's own file collect the ends of exposures
 * @dev: the handle
 * @count: how many are to come
 *
 * Return: 0 or a negative errno.
 */
int dlpc_local_hear_exposures(struct dlpc_device *dev, unsigned int count);

/**
 * dlpc_local_own_event() - Take the next of those that is the handle's, and set no message
 * @dev: the handle, which gets an exposure's start
 * @event: receives it
 * @deadline_us: as for dlpc_wait()
 * @cancel: likewise
 *
 * Return: 0 or a negative errno.
 */
int dlpc_local_own_event(struct dlpc_device *dev, struct dlpc_event *event, int64_t deadline_us,
			 const struct dlpc_cancel *cancel);

int dlpc_local_listen(struct dlpc_device *dev);
int dlpc_local_schedule(struct dlpc_device *dev, struct dlpc_timetable *table);
int dlpc_local_check_schedule(struct dlpc_device *dev, const struct dlpc_timetable *table);

#endif
