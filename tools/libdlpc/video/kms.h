/* SPDX-License-Identifier: MIT */
/* An output of the kernel's mode setting, as the rest of the backend sees it. */
#ifndef LIBDLPC_VIDEO_KMS_H
#define LIBDLPC_VIDEO_KMS_H

#include <dlpc/video.h>

#include "../base/wait.h"
#include "modeline.h"

#define DLPC_OUTPUT_NAME_SIZE 48

/**
 * struct dlpc_buffer - A frame that the card can send
 * @pixels: XRGB8888, which may be slow to read; NULL if there is no buffer
 * @mapping: the card's memory. It is @pixels, unless the card has red and blue the other way round.
 * @stride: the bytes from one row to the next
 * @size: the bytes of the mapping
 * @handle: the card's name for the memory
 * @id: its name for the frame
 */
struct dlpc_buffer {
	void *pixels;
	void *mapping;
	size_t stride;
	size_t size;
	uint32_t handle;
	uint32_t id;
};

/**
 * struct dlpc_kms - An output that has been taken
 * @name: the connector's
 * @mode: what it sends
 * @period_us: the length of a refresh, rounded up
 * @counted: the card counts vertical blanks
 * @fd: the card, of which this is the master
 * @card: the N of /dev/dri/cardN
 * @connector: the card's name for the output
 * @crtc: its name for the unit that sends the frames
 * @black: a frame that is never written
 * @shown: its name for the frame that was sent last
 * @spoils_planes: NULL, or what is certain to alter bit planes
 * @path: the rest, which only the files that use libdrm know
 */
struct dlpc_kms {
	char name[DLPC_OUTPUT_NAME_SIZE];
	struct dlpc_video_mode mode;
	int64_t period_us;
	bool counted;
	int fd;
	unsigned int card;
	uint32_t connector;
	uint32_t crtc;
	struct dlpc_buffer black;
	uint32_t shown;
	const char *spoils_planes;
	struct dlpc_path *path;
};

/* The deadline that lies so many refreshes after the output began to send a frame. */
static inline int64_t dlpc_kms_after(const struct dlpc_kms *kms,
				     const struct dlpc_video_frame *frame, unsigned int refreshes)
{
	return (int64_t)(frame->time_ns / NS_PER_US) + refreshes * kms->period_us;
}

/**
 * dlpc_kms_open() - Take an output, and send black
 * @kms: filled in; after a failure it holds nothing to release
 * @name: the connector's
 * @setup: the size, or 0x0 for the preferred one; the rate; and whom to warn
 * @given: the whole timing, in place of that size and rate; or NULL
 *
 * Return: as dlpc_video_open().
 */
int dlpc_kms_open(struct dlpc_kms *kms, const char *name, const struct dlpc_video_setup *setup,
		  const struct dlpc_modeline *given);

/**
 * dlpc_kms_restore() - Set the mode again after the picture was lost, and send black
 * @kms: the output
 * @setup: whom to warn
 *
 * Return: 0, -ENOLINK if the display is not back, or another negative errno.
 */
int dlpc_kms_restore(struct dlpc_kms *kms, const struct dlpc_video_setup *setup);

/**
 * dlpc_kms_close() - Switch an output off, and release it
 * @kms: the output
 */
void dlpc_kms_close(struct dlpc_kms *kms);

/**
 * dlpc_kms_new_buffer() - Make a black frame of the mode's size
 * @kms: the output
 * @buffer: filled in, for dlpc_kms_free_buffer()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_kms_new_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer);

/**
 * dlpc_kms_finish_buffer() - Give the card the pixels that have been written
 * @buffer: the frame
 */
void dlpc_kms_finish_buffer(const struct dlpc_buffer *buffer);

/**
 * dlpc_kms_free_buffer() - Release a frame; if it is being sent, the output goes off
 * @kms: the output
 * @buffer: the frame, or all zeros
 */
void dlpc_kms_free_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer);

/**
 * dlpc_kms_flip() - Send a frame from the next refresh on, and wait for that
 * @kms: the output
 * @buffer: the frame
 * @when: receives the time and the count of vertical blanks
 *
 * Return: 0 or a negative errno.
 */
int dlpc_kms_flip(struct dlpc_kms *kms, const struct dlpc_buffer *buffer,
		  struct dlpc_video_frame *when);

/**
 * dlpc_kms_check_cable() - See that the display is still there, and the link to it good
 * @kms: the output
 * @streaming: no flip may be held up
 *
 * Return: 0, -ENOLINK, or another negative errno.
 */
int dlpc_kms_check_cable(const struct dlpc_kms *kms, bool streaming);

/**
 * dlpc_kms_check_frame() - See that the output still sends the frame that it was given last
 * @kms: the output, on which no flip is under way
 *
 * Return: 0, -ENOLINK, or another negative errno.
 */
int dlpc_kms_check_frame(const struct dlpc_kms *kms);

#endif
