// SPDX-License-Identifier: MIT
/* Images to a LightCrafter and back. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../formats/format.h"
#include "../sequence/entries.h"
#include "module.h"

/* A 32-bit BMP of all the mirrors, with room for any header. */
#define PATTERN_REPLY_MAX (DLPC_LIGHTCRAFTER_COLUMNS * DLPC_LIGHTCRAFTER_ROWS * 4 + 4096)

/**
 * struct load - A load in progress
 * @dev: the handle
 * @how: the caller's options
 * @stored: the caller's tally
 * @sequence: the settings that go with the patterns
 * @extended: they go by LC_PATTERN_EXTENDED
 * @x: the column at which they start
 * @y: the row
 */
struct load {
	struct dlpc_device *dev;
	const struct dlpc_store *how;
	struct dlpc_stored *stored;
	struct lc_sequence sequence;
	bool extended;
	unsigned int x, y;
};

static int send_bmp(struct dlpc_device *dev, struct lc_request request,
		    const struct dlpc_image *image, unsigned int depth)
{
	uint8_t *bmp;
	int err;

	err = dlpc_bmp_encode(image, depth, &bmp, &request.body_size);
	if (err)
		return err;
	request.body = bmp;
	err = dlpc_lc_run(dev, &request, NULL);
	free(bmp);
	return err;
}

static int send_pattern(unsigned int index, const struct dlpc_image *image, void *data)
{
	const struct load *load = data;
	uint8_t head[6];
	const struct lc_request request = {
		.code = load->extended ? LC_PATTERN_EXTENDED : LC_PATTERN,
		.head = head,
		.head_size = load->extended ? sizeof(head) : 1,
	};
	int err;

	dlpc_put_le(head, 2, index);
	dlpc_put_le(head + 2, 2, load->x);
	dlpc_put_le(head + 4, 2, load->y);
	err = send_bmp(load->dev, request, image, load->sequence.depth);
	if (err)
		return err;
	load->stored->images = index + 1;
	load->stored->slots = index + 1;
	return dlpc_progress(load->dev, DLPC_STAGE_LOAD, index + 1, load->sequence.count);
}

static int fetch_pattern(struct dlpc_device *dev, bool extended, unsigned int index,
			 unsigned int depth, struct dlpc_image **image)
{
	uint8_t head[2];
	const struct lc_request request = {
		.code = extended ? LC_PATTERN_EXTENDED : LC_PATTERN,
		.head = head,
		.head_size = extended ? sizeof(head) : 1,
	};
	struct lc_reply reply = { .limit = PATTERN_REPLY_MAX };
	int err;

	dlpc_put_le(head, sizeof(head), index);
	err = dlpc_lc_run(dev, &request, &reply);
	if (!err)
		err = dlpc_lc_parse_pattern(reply.data, reply.size, depth, image);
	free(reply.data);
	return err;
}

/* A pattern with a position may come back on its own, or within all the mirrors. */
static int compare(const struct load *load, const struct dlpc_image *sent,
		   const struct dlpc_image *held)
{
	const uint8_t *start = held->pixels;

	if (held->width == DLPC_LIGHTCRAFTER_COLUMNS && held->height == DLPC_LIGHTCRAFTER_ROWS)
		start += (size_t)load->y * held->width + load->x;
	else if (held->width != sent->width || held->height != sent->height)
		return dlpc_fail(-EIO, "it came back as %ux%u", held->width, held->height);
	for (size_t y = 0; y < sent->height; y++) {
		const uint8_t *a = sent->pixels + y * sent->width, *b = start + y * held->width;
		size_t x = 0;

		if (!memcmp(a, b, sent->width))
			continue;
		while (a[x] == b[x])
			x++;
		return dlpc_fail(-EIO, "it differs at column %zu, row %zu; load it again", x, y);
	}
	return 0;
}

static int verify_pattern(unsigned int index, const struct dlpc_image *image, void *data)
{
	const struct load *load = data;
	struct dlpc_image *held = NULL;
	int err;

	err = fetch_pattern(load->dev, load->extended, index, load->sequence.depth, &held);
	if (!err)
		err = compare(load, image, held);
	dlpc_image_free(held);
	if (err)
		return dlpc_fail(err, "pattern %u: %s", index, dlpc_error());
	return dlpc_progress(load->dev, DLPC_STAGE_VERIFY, index + 1, load->sequence.count);
}

static int make_canvas(struct load *load, const struct dlpc_sequence *images,
		       struct dlpc_canvas *canvas)
{
	const struct dlpc_store *how = load->how;

	dlpc_get_canvas(load->dev, canvas);
	canvas->depth = how->depth;
	if (how->slot)
		return dlpc_lacks(load->dev, "start its sequence at a slot other than 0");
	if (how->depth > 8)
		return dlpc_fail(-EINVAL,
				 "a pattern has 1 to 8 bits, not %u; show takes colour images",
				 how->depth);
	if (!(how->flags & DLPC_STORE_POSITION))
		return 0;
	if (how->x >= canvas->width || how->y >= canvas->height)
		return dlpc_fail(-ERANGE, "the position %u,%u is outside the %ux%u mirrors", how->x,
				 how->y, canvas->width, canvas->height);
	if (images->diamond && how->y % 2)
		return dlpc_fail(-EINVAL, "--diamond needs an even row to start at, such as %u",
				 how->y - 1);
	load->x = how->x;
	load->y = how->y;
	/* The images keep their own size, unless they are to be fitted to what is left. */
	canvas->width = images->fit == DLPC_FIT_EXACT ? 0 : canvas->width - how->x;
	canvas->height = images->fit == DLPC_FIT_EXACT ? 0 : canvas->height - how->y;
	return 0;
}

static int plan(struct load *load, unsigned int count, const struct dlpc_canvas *canvas)
{
	const unsigned int flags = load->how->flags, depth = canvas->depth;
	struct lc_sequence *sequence = &load->sequence;
	int err = 0;

	if (load->x + canvas->width > DLPC_LIGHTCRAFTER_COLUMNS ||
	    load->y + canvas->height > DLPC_LIGHTCRAFTER_ROWS)
		return dlpc_fail(-ERANGE, "%ux%u at %u,%u passes the edge; move it, or use --fit",
				 canvas->width, canvas->height, load->x, load->y);
	if ((flags & DLPC_STORE_INVERSES) && depth > 1)
		return dlpc_fail(-EINVAL,
				 "inverses can be added to 1-bit patterns only, not to %u-bit ones",
				 depth);
	if (flags & DLPC_STORE_POSITION)
		err = dlpc_lc_require(load->dev, LC_FIRMWARE_EXTENDED);
	if (!err)
		err = dlpc_lc_read_sequence(load->dev, sequence);
	if (err)
		return err;
	sequence->depth = depth;
	sequence->count = count;
	sequence->type = flags & DLPC_STORE_INVERSES ? LC_TYPE_INVERSES : LC_TYPE_NORMAL;
	load->extended = (flags & DLPC_STORE_POSITION) || dlpc_lc_is_extended(sequence);
	return 0;
}

int dlpc_lc_load(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored)
{
	struct load load = { .dev = dev, .how = how, .stored = stored };
	const unsigned int count = dlpc_sequence_count(images);
	struct dlpc_canvas canvas;
	int err;

	err = make_canvas(&load, images, &canvas);
	if (!err)
		err = dlpc_sequence_check(images, &canvas);
	if (err)
		return err;
	stored->depth = canvas.depth;
	err = plan(&load, count, &canvas);
	if (!err)
		err = dlpc_check_cancel(dev);
	if (!err)
		err = dlpc_lc_prepare(dev, &load.sequence);
	if (err)
		return dlpc_lc_failed(dev, err, "load");

	err = dlpc_progress(dev, DLPC_STAGE_LOAD, 0, count);
	if (!err)
		err = dlpc_sequence_walk(images, &canvas, dlpc_sequence_fetch, send_pattern, &load);
	if (err || !(how->flags & DLPC_STORE_VERIFY))
		return dlpc_lc_failed(dev, err, "finish loading, with %u of %u patterns stored",
				      stored->images, count);
	err = dlpc_progress(dev, DLPC_STAGE_VERIFY, 0, count);
	if (!err)
		err = dlpc_sequence_for_each(images, &canvas, verify_pattern, &load);
	return dlpc_lc_failed(dev, err, "verify");
}

/* The fewest bits that lose nothing; a grey image is made grey in format too. */
static unsigned int least_depth(struct dlpc_image *image)
{
	bool seen[DLPC_LEVELS] = { false };
	unsigned int depth = 1;

	if (dlpc_image_has_color(image))
		return DLPC_DEPTH_RGB;
	dlpc_image_to_gray(image);
	for (size_t i = 0; i < dlpc_image_bytes(image); i++)
		seen[image->pixels[i]] = true;
	for (unsigned int gray = 0; gray < DLPC_LEVELS;) {
		if (seen[gray] && gray != dlpc_level_to_gray(gray >> (8 - depth), depth)) {
			depth++;
			gray = 0;
		} else {
			gray++;
		}
	}
	return depth;
}

int dlpc_lc_show(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored)
{
	struct dlpc_canvas canvas;
	struct dlpc_image *image;
	int err;

	if (how->flags || how->slot)
		return dlpc_lacks(dev, "do that with a static image; load it as a pattern");
	dlpc_get_canvas(dev, &canvas);
	canvas.depth = how->depth ? how->depth : DLPC_DEPTH_RGB;
	err = dlpc_sequence_check(images, &canvas);
	if (!err)
		err = dlpc_sequence_get(images, 0, &canvas, &image);
	if (err)
		return err;

	stored->depth = least_depth(image);
	err = dlpc_progress(dev, DLPC_STAGE_LOAD, 0, 1);
	if (!err)
		err = dlpc_lc_start(dev, false);
	if (!err)
		err = dlpc_lc_enter(dev, LC_MODE_STATIC);
	/* Above 4 bits a pixel takes a byte anyway, and a whole one does not need the palette. */
	if (!err)
		err = send_bmp(dev, (struct lc_request){ .code = LC_STATIC_IMAGE }, image,
			       stored->depth > 4 && stored->depth < 8 ? 8 : stored->depth);
	dlpc_image_free(image);
	if (err)
		return dlpc_lc_failed(dev, err, "show the image");
	stored->images = 1;
	return dlpc_progress(dev, DLPC_STAGE_LOAD, 1, 1);
}

int dlpc_lightcrafter_read_pattern(struct dlpc_device *device, unsigned int index,
				   struct dlpc_image **image)
{
	struct lc_sequence sequence;
	int err;

	err = dlpc_lc_require(device, 0);
	if (!err)
		err = dlpc_lc_read_sequence(device, &sequence);
	if (!err)
		err = dlpc_lc_check_index(&sequence, index);
	if (!err && sequence.type == LC_TYPE_INTERNAL)
		err = dlpc_fail(-ENODATA, "the sequence is of internal patterns");
	if (!err)
		err = fetch_pattern(device, dlpc_lc_is_extended(&sequence), index, sequence.depth,
				    image);
	return dlpc_lc_failed(device, err, "read pattern %u back", index);
}

static int load_internal(struct dlpc_device *dev, const uint8_t *patterns, unsigned int count)
{
	uint8_t payload[2 + 2 * DLPC_INTERNAL_MAX_COUNT] = { 0, count };
	struct lc_sequence sequence;
	int err;

	if (count < 1 || count > DLPC_INTERNAL_MAX_COUNT)
		return dlpc_fail(-ERANGE, "a sequence has 1 to %u of them, not %u",
				 DLPC_INTERNAL_MAX_COUNT, count);
	for (size_t i = 0; i < count; i++) {
		const unsigned int number = patterns[i] & ~DLPC_INTERNAL_INVERSE;

		if (number >= DLPC_INTERNAL_PATTERNS)
			return dlpc_fail(-ERANGE, "they are numbered 0 to %u, not %u",
					 DLPC_INTERNAL_PATTERNS - 1, number);
		payload[2 + 2 * i] = number;
		payload[3 + 2 * i] = number != patterns[i];
	}
	err = dlpc_lc_require(dev, LC_FIRMWARE_CUSTOM);
	if (!err)
		err = dlpc_lc_read_sequence(dev, &sequence);
	if (err)
		return err;
	sequence.depth = 1;
	sequence.count = count;
	sequence.type = LC_TYPE_INTERNAL;
	err = dlpc_lc_prepare(dev, &sequence);
	return err ? err : dlpc_lc_write(dev, LC_INTERNAL_PATTERNS, payload, 2 + 2 * (size_t)count);
}

int dlpc_lightcrafter_load_internal(struct dlpc_device *device, const uint8_t *patterns,
				    unsigned int count)
{
	return dlpc_lc_failed(device, load_internal(device, patterns, count),
			      "use internal patterns");
}
