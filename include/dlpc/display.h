/* SPDX-License-Identifier: MIT */
/* Storing patterns in a controller, and putting them on the mirrors. */
#ifndef DLPC_DISPLAY_H
#define DLPC_DISPLAY_H

#include <dlpc/device.h>
#include <dlpc/sequence.h>

#ifdef __cplusplus
extern "C" {
#endif

/* DLPC200: store images that repeat once, which renumbers the slots. */
#define DLPC_STORE_COMPACT 0x01U
/* DLPC200: skip the planes that the driver knows the chip to hold. */
#define DLPC_STORE_CHANGED 0x02U
/* LightCrafter: read the patterns back and compare them. */
#define DLPC_STORE_VERIFY 0x04U
/* LightCrafter: show each pattern's inverse after it. */
#define DLPC_STORE_INVERSES 0x08U
/* LightCrafter: place the patterns at x and y. */
#define DLPC_STORE_POSITION 0x10U
/* Add dark patterns up to the next count that the controller takes. A DLPC200 needs none. */
#define DLPC_STORE_PAD 0x20U
/* Replace the images from the slot on, and leave the order and all others as they are. */
#define DLPC_STORE_ONLY 0x40U
/* LightCrafter: give the sequence the timing of struct dlpc_store. */
#define DLPC_STORE_TIMING 0x80U

/**
 * enum dlpc_trigger - What makes a LightCrafter show its next pattern
 * @DLPC_TRIGGER_KEEP: whatever does so now
 * @DLPC_TRIGGER_COMMAND: dlpc_step()
 * @DLPC_TRIGGER_AUTO: its own timer
 * @DLPC_TRIGGER_EXTERNAL_POSITIVE: a rising edge on the trigger input
 * @DLPC_TRIGGER_EXTERNAL_NEGATIVE: a falling edge
 * @DLPC_TRIGGER_CAMERA_POSITIVE: a rising edge from the camera port
 * @DLPC_TRIGGER_CAMERA_NEGATIVE: a falling edge
 * @DLPC_TRIGGER_EXTERNAL_EXPOSURE: a pulse on the trigger input, which also times
 *				    the exposure; for 1-bit patterns only
 */
enum dlpc_trigger {
	DLPC_TRIGGER_KEEP,
	DLPC_TRIGGER_COMMAND,
	DLPC_TRIGGER_AUTO,
	DLPC_TRIGGER_EXTERNAL_POSITIVE,
	DLPC_TRIGGER_EXTERNAL_NEGATIVE,
	DLPC_TRIGGER_CAMERA_POSITIVE,
	DLPC_TRIGGER_CAMERA_NEGATIVE,
	DLPC_TRIGGER_EXTERNAL_EXPOSURE,
};

/**
 * enum dlpc_color - The LED that lights a LightCrafter's patterns
 * @DLPC_COLOR_KEEP: the one that does so now
 * @DLPC_COLOR_RED: the red one
 * @DLPC_COLOR_GREEN: the green one
 * @DLPC_COLOR_BLUE: the blue one
 */
enum dlpc_color {
	DLPC_COLOR_KEEP,
	DLPC_COLOR_RED,
	DLPC_COLOR_GREEN,
	DLPC_COLOR_BLUE,
};

/**
 * struct dlpc_timing - How patterns are shown; a member that is 0 is left as it is
 * @exposure_us: how long each is lit
 * @period_us: from one to the next, where no trigger decides that
 * @trigger: what brings the next
 * @led: what lights them
 *
 * If one time is given, the other follows it where the two were equal, and where
 * the exposure would not fit in the timer's period.
 */
struct dlpc_timing {
	unsigned int exposure_us;
	unsigned int period_us;
	enum dlpc_trigger trigger;
	enum dlpc_color led;
};

/**
 * struct dlpc_store - How to store images; all zeros is the default
 * @depth: bits a pixel. DLPC_DEPTH_AUTO takes that of a DLPC200's
 *	   structured-light sequence; without one, 1 for black-and-white images
 *	   and 8 for others.
 * @slot: the number of the first image
 * @flags: DLPC_STORE_*
 * @x: with DLPC_STORE_POSITION, the patterns' first column
 * @y: with DLPC_STORE_POSITION, their first row
 * @timing: with DLPC_STORE_TIMING, what is to change; else it must be zero
 * @reserved: must be zero
 */
struct dlpc_store {
	unsigned int depth;
	unsigned int slot;
	unsigned int flags;
	unsigned int x;
	unsigned int y;
	struct dlpc_timing timing;
	unsigned int reserved[7];
};

/**
 * struct dlpc_stored - What was stored; filled in after a failure too
 * @images: how many of the sequence's images the controller holds
 * @slots: how many slots they take; fewer than @images if compacted
 * @depth: the bits a pixel that were used
 * @skipped_planes: planes that did not have to be sent
 * @padding: dark patterns that DLPC_STORE_PAD added after @slots
 * @reserved: set to zero
 */
struct dlpc_stored {
	unsigned int images;
	unsigned int slots;
	unsigned int depth;
	unsigned int skipped_planes;
	unsigned int padding;
	unsigned int reserved[11];
};

/**
 * dlpc_get_canvas() - Find what images must fit
 * @device: the handle
 * @canvas: receives the mirrors' size and lattice, and the depth that the
 *	    controller's sequence calls for or DLPC_DEPTH_AUTO
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_get_canvas(struct dlpc_device *device, struct dlpc_canvas *canvas);

/**
 * dlpc_load_sequence() - Store images, and set the display order to them
 * @device: the handle
 * @sequence: the images, which are all checked before the first is sent
 * @how: NULL for the defaults
 * @stored: receives what was done, or NULL
 *
 * Two loads on one controller take turns: the second waits, until dlpc_cancel().
 *
 * Return: 0, -ECANCELED, as dlpc_sequence_check(), or another negative errno.
 */
DLPC_API int dlpc_load_sequence(struct dlpc_device *device, const struct dlpc_sequence *sequence,
				const struct dlpc_store *how, struct dlpc_stored *stored);

/**
 * dlpc_show() - Store one image and display it
 * @device: the handle
 * @sequence: holds just that image
 * @how: NULL for the defaults
 * @stored: receives what was done, or NULL
 *
 * Return: as dlpc_load_sequence().
 */
DLPC_API int dlpc_show(struct dlpc_device *device, const struct dlpc_sequence *sequence,
		       const struct dlpc_store *how, struct dlpc_stored *stored);

/**
 * dlpc_set_order() - Set the order in which stored images are shown
 * @device: the handle
 * @images: their numbers, which may repeat
 * @count: how many
 * @depth: their bits a pixel. DLPC_DEPTH_AUTO takes that of the controller's
 *	   sequence, or else 1.
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_set_order(struct dlpc_device *device, const unsigned int *images,
			    unsigned int count, unsigned int depth);

/**
 * dlpc_set_timing() - Stop the stored sequence, and change how it will be shown
 * @device: the handle of a LightCrafter; a DLPC200 gets its timing from a batch file
 * @timing: what is to change
 *
 * Return: 0, -ERANGE with the nearest valid time in the message, -EOPNOTSUPP, or
 * another negative errno.
 */
DLPC_API int dlpc_set_timing(struct dlpc_device *device, const struct dlpc_timing *timing);

/**
 * dlpc_first() - Show the first image of the order
 * @device: the handle
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_first(struct dlpc_device *device);

/**
 * dlpc_step() - Show the next image of the order
 * @device: the handle
 *
 * Return: 0, -ECOMM if it may or may not have happened, or a negative errno.
 */
DLPC_API int dlpc_step(struct dlpc_device *device);

/**
 * dlpc_play() - Show the order over and over
 * @device: the handle
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_play(struct dlpc_device *device);

/**
 * dlpc_play_once() - Show each image of the order once
 * @device: the handle
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_play_once(struct dlpc_device *device);

/**
 * dlpc_stop() - Stop showing patterns
 * @device: the handle
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_stop(struct dlpc_device *device);

/**
 * dlpc_park() - Park the mirrors, which switches the LEDs off
 * @device: the handle
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_park(struct dlpc_device *device);

/**
 * dlpc_unpark() - Release the mirrors; the LEDs stay off
 * @device: the handle
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_unpark(struct dlpc_device *device);

/**
 * dlpc_vsync() - Trigger one frame from software
 * @device: the handle
 *
 * Return: 0, -ECOMM if it may or may not have happened, or a negative errno.
 */
DLPC_API int dlpc_vsync(struct dlpc_device *device);

#ifdef __cplusplus
}
#endif

#endif
