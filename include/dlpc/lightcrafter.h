/* SPDX-License-Identifier: MIT */
/*
 * What only a LightCrafter can do. Loading, playing, settings and solutions go
 * through the calls that all controllers share. On another controller, or with
 * firmware that is too old, these calls fail with -EOPNOTSUPP.
 */
#ifndef DLPC_LIGHTCRAFTER_H
#define DLPC_LIGHTCRAFTER_H

#include <dlpc/device.h>
#include <dlpc/image.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DLPC_LIGHTCRAFTER_COLUMNS 608U
#define DLPC_LIGHTCRAFTER_ROWS 684U

#define DLPC_INTERNAL_PATTERNS 16U
#define DLPC_INTERNAL_MAX_COUNT 32U
/* Added to the number of an internal pattern, to show its inverse. */
#define DLPC_INTERNAL_INVERSE 0x80U

/**
 * enum dlpc_capture - What the camera is to do
 * @DLPC_CAPTURE_STOP: end a continuous capture; there is no image
 * @DLPC_CAPTURE_SINGLE: take one frame
 * @DLPC_CAPTURE_CONTINUOUS: take a frame, and keep the camera running
 */
enum dlpc_capture {
	DLPC_CAPTURE_STOP,
	DLPC_CAPTURE_SINGLE,
	DLPC_CAPTURE_CONTINUOUS,
};

/**
 * dlpc_lightcrafter_display() - Keep one stored pattern on the mirrors
 * @device: the handle
 * @index: counted from 0
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_lightcrafter_display(struct dlpc_device *device, unsigned int index);

/**
 * dlpc_lightcrafter_read_pattern() - Read a stored pattern back
 * @device: the handle
 * @index: counted from 0
 * @image: receives it, with its levels spread over 0 to 255
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_lightcrafter_read_pattern(struct dlpc_device *device, unsigned int index,
					    struct dlpc_image **image);

/**
 * dlpc_lightcrafter_load_internal() - Make a sequence of the built-in patterns
 * @device: the handle
 * @patterns: numbers below DLPC_INTERNAL_PATTERNS, with or without
 *	      DLPC_INTERNAL_INVERSE
 * @count: at most DLPC_INTERNAL_MAX_COUNT
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_lightcrafter_load_internal(struct dlpc_device *device, const uint8_t *patterns,
					     unsigned int count);

/**
 * dlpc_lightcrafter_load_custom() - Load and enable a compiled timing sequence
 * @device: the handle
 * @path: the file from TI's sequence compiler
 * @start: its start vector
 * @count: its number of vectors
 *
 * This stops the sequence and hands it the choice of LEDs. Setting
 * "sequence/custom_vectors" to "0 0" disables it again.
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_lightcrafter_load_custom(struct dlpc_device *device, const char *path,
					   unsigned int start, unsigned int count);

/**
 * dlpc_lightcrafter_capture() - Take a picture with the camera
 * @device: the handle
 * @mode: what the camera is to do
 * @image: receives the frame as 8-bit grey or RGB; unused by DLPC_CAPTURE_STOP
 *
 * dlpc_cancel() fails the next frame of a continuous capture, which must still be stopped.
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_lightcrafter_capture(struct dlpc_device *device, enum dlpc_capture mode,
				       struct dlpc_image **image);

/**
 * dlpc_lightcrafter_check_package() - Check the structure of an install package
 * @path: the file
 * @part: called for a sound package with "package" and then each part's name,
 *	  and their versions; or NULL
 * @data: passed to @part
 *
 * The parts' checksums are not checked, since their algorithm is not published.
 *
 * Return: 0, -EBADMSG, or another negative errno.
 */
DLPC_API int dlpc_lightcrafter_check_package(const char *path, dlpc_value_fn *part, void *data);

/**
 * dlpc_lightcrafter_install() - Check an install package, and send it unchanged
 * @device: the handle
 * @path: the file
 *
 * It asks as dlpc_on_confirm() says. Once the first byte has gone, dlpc_cancel()
 * does not stop it.
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_lightcrafter_install(struct dlpc_device *device, const char *path);

#ifdef __cplusplus
}
#endif

#endif
