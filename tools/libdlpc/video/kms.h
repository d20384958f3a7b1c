/* SPDX-License-Identifier: MIT */
/* An output of the kernel's mode setting, as the rest of the backend sees it. */
#ifndef LIBDLPC_VIDEO_KMS_H
#define LIBDLPC_VIDEO_KMS_H

#include <dlpc/video.h>

#include "../base/wait.h"

#define DLPC_OUTPUT_NAME_SIZE 48

/**
 * struct dlpc_buffer - A frame that the card can send
 * @pixels: XRGB8888, which may be slow to read; NULL if there is no buffer
 * @stride: the bytes from one row to the next
 * @size: the bytes of the mapping
 * @handle: the card's name for the memory
 * @id: its name for the frame
 */
struct dlpc_buffer {
	void *pixels;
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
 *
 * Return: as dlpc_video_open().
 */
int dlpc_kms_open(struct dlpc_kms *kms, const char *name, const struct dlpc_video_setup *setup);

/**
 * dlpc_kms_close() - Release an output, which must be sending black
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
int dlpc_kms_flip(const struct dlpc_kms *kms, const struct dlpc_buffer *buffer,
		  struct dlpc_video_frame *when);

/**
 * dlpc_kms_check_cable() - See that the display is still there, without probing it
 * @kms: the output
 *
 * Return: 0, -ENOLINK, or another negative errno.
 */
int dlpc_kms_check_cable(const struct dlpc_kms *kms);

#endif
