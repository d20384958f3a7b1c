// SPDX-License-Identifier: MIT
/* Loading a sequence, or replacing some of its patterns. */
#include <errno.h>
#include <string.h>

#include "../../sequence/entries.h"
#include "ops.h"
#include "patterns.h"

/**
 * struct load - A load in progress
 * @dev: the handle
 * @images: what is to be stored
 * @count: how many those are
 * @how: the caller's options
 * @stored: the caller's tally
 * @canvas: what the images are brought to
 * @sequence: the settings that go with the patterns
 * @padding: the dark patterns that follow the images
 * @extended: they go by LC_PATTERN_EXTENDED
 * @x: the column at which they start
 * @y: the row
 */
struct load {
	struct dlpc_device *dev;
	const struct dlpc_sequence *images;
	unsigned int count;
	const struct dlpc_store *how;
	struct dlpc_stored *stored;
	struct dlpc_canvas canvas;
	struct lc_sequence sequence;
	unsigned int padding;
	bool extended;
	unsigned int x, y;
};

static int send_pattern(const struct load *load, unsigned int index, const struct dlpc_image *image)
{
	uint8_t head[6];
	const struct lc_command command = {
		.code = load->extended ? LC_PATTERN_EXTENDED : LC_PATTERN,
		.head = head,
		.head_size = load->extended ? sizeof(head) : 1,
	};

	dlpc_put_le(head, 2, load->how->slot + index);
	dlpc_put_le(head + 2, 2, load->x);
	dlpc_put_le(head + 4, 2, load->y);
	return dlpc_lc_send_bmp(load->dev, command, image, load->sequence.depth);
}

static int send_image(unsigned int index, const struct dlpc_image *image, void *data)
{
	const struct load *load = data;
	const int err = send_pattern(load, index, image);

	if (err)
		return err;
	load->stored->images = index + 1;
	load->stored->slots = index + 1;
	return dlpc_progress(load->dev, DLPC_STAGE_LOAD, index + 1, load->count + load->padding);
}

static int send_padding(const struct load *load)
{
	const unsigned int total = load->count + load->padding;
	struct dlpc_image *dark;
	int err;

	if (!load->padding)
		return 0;
	err = dlpc_image_new(load->canvas.width, load->canvas.height, DLPC_PIXEL_GRAY, &dark);
	if (err)
		return err;
	for (unsigned int i = load->count; !err && i < total; i++) {
		err = send_pattern(load, i, dark);
		if (err)
			break;
		load->stored->padding++;
		err = dlpc_progress(load->dev, DLPC_STAGE_LOAD, i + 1, total);
	}
	dlpc_image_free(dark);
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

static int verify_image(unsigned int index, const struct dlpc_image *image, void *data)
{
	const struct load *load = data;
	const unsigned int slot = load->how->slot + index;
	struct dlpc_image *held = NULL;
	int err;

	err = dlpc_lc_fetch_pattern(load->dev, load->extended, slot, load->sequence.depth, &held);
	if (!err)
		err = compare(load, image, held);
	dlpc_image_free(held);
	if (err)
		return dlpc_fail(err, "pattern %u: %s", slot, dlpc_error());
	return dlpc_progress(load->dev, DLPC_STAGE_VERIFY, index + 1, load->count);
}

static int send_all(struct load *load)
{
	int err;

	err = dlpc_progress(load->dev, DLPC_STAGE_LOAD, 0, load->count + load->padding);
	if (err)
		return err;
	err = dlpc_sequence_walk(load->images, &load->canvas, dlpc_sequence_fetch, send_image,
				 load);
	return err ? err : send_padding(load);
}

static int transfer(struct load *load)
{
	int err = send_all(load);

	if (err || !(load->how->flags & DLPC_STORE_VERIFY))
		return dlpc_lc_failed(load->dev, err,
				      "finish loading, with %u of %u patterns stored",
				      load->stored->images, load->count);
	err = dlpc_progress(load->dev, DLPC_STAGE_VERIFY, 0, load->count);
	if (!err)
		err = dlpc_sequence_for_each(load->images, &load->canvas, verify_image, load);
	return dlpc_lc_failed(load->dev, err, "verify");
}

static int place(struct load *load)
{
	const struct dlpc_store *how = load->how;
	struct dlpc_canvas *canvas = &load->canvas;
	const bool exact = load->images->fit == DLPC_FIT_EXACT;

	if (!(how->flags & DLPC_STORE_POSITION))
		return 0;
	if (how->x >= canvas->width || how->y >= canvas->height)
		return dlpc_fail(-ERANGE, "the position %u,%u is outside the %ux%u mirrors", how->x,
				 how->y, canvas->width, canvas->height);
	if (load->images->diamond && how->y % 2)
		return dlpc_fail(-EINVAL, "%s needs an even row to start at, such as %u",
				 dlpc_term("DLPC_PROCESS_DIAMOND"), how->y - 1);
	load->x = how->x;
	load->y = how->y;
	/* The images keep their own size, unless they are to be fitted to what is left. */
	canvas->width = exact ? 0 : canvas->width - how->x;
	canvas->height = exact ? 0 : canvas->height - how->y;
	return 0;
}

static int check_images(struct load *load, unsigned int depth)
{
	struct dlpc_canvas *canvas = &load->canvas;
	int err;

	if (depth > 8)
		return dlpc_fail(-EINVAL,
				 "a pattern has 1 to 8 bits, not %u; show takes colour images",
				 depth);
	canvas->depth = depth;
	err = place(load);
	if (err)
		return err;
	err = dlpc_sequence_check_for(load->images, canvas, &load->dev->cancel);
	if (err)
		return err;
	load->stored->depth = canvas->depth;
	if (load->x + canvas->width > DLPC_LIGHTCRAFTER_COLUMNS ||
	    load->y + canvas->height > DLPC_LIGHTCRAFTER_ROWS)
		return dlpc_fail(-ERANGE, "%ux%u at %u,%u passes the edge; move it, or use %s",
				 canvas->width, canvas->height, load->x, load->y,
				 dlpc_term("DLPC_PROCESS_FIT"));
	return 0;
}

static int choose_command(struct load *load)
{
	const bool placed = load->how->flags & DLPC_STORE_POSITION;

	load->extended = placed || dlpc_lc_is_extended(&load->sequence);
	return dlpc_lc_require(load->dev, placed ? LC_FIRMWARE_EXTENDED : 0);
}

static int choose_count(struct load *load)
{
	const int firmware = dlpc_lc_firmware(load->dev);
	struct lc_sequence *sequence = &load->sequence;
	unsigned int padded;
	int err;

	if (firmware < 0)
		return firmware;
	sequence->count = load->count;
	padded = dlpc_lc_padded_count(sequence, firmware);
	if (padded > load->count && load->how->flags & DLPC_STORE_PAD &&
	    sequence->type != LC_TYPE_INVERSES) {
		load->padding = padded - load->count;
		sequence->count = padded;
	}
	err = dlpc_lc_check_count(sequence, firmware);
	if (!err || padded == load->count)
		return err;
	if (sequence->type == LC_TYPE_INVERSES)
		return dlpc_advise(err,
				   "the inverse of padding would be all light, so give the inverses as images");
	return dlpc_advise(err, "%s adds dark ones", dlpc_term("DLPC_STORE_PAD"));
}

static int set_up(struct load *load)
{
	const struct dlpc_store *how = load->how;
	struct lc_sequence now;
	int err;

	if ((how->flags & DLPC_STORE_INVERSES) && load->canvas.depth > 1)
		return dlpc_fail(-EINVAL,
				 "inverses can be added to 1-bit patterns only, not to %u-bit ones",
				 load->canvas.depth);
	err = dlpc_lc_read_sequence(load->dev, &now);
	if (err)
		return err;
	load->sequence = now;
	load->sequence.depth = load->canvas.depth;
	load->sequence.type = how->flags & DLPC_STORE_INVERSES ? LC_TYPE_INVERSES : LC_TYPE_NORMAL;
	err = choose_count(load);
	if (err)
		return err;
	err = choose_command(load);
	if (err)
		return err;
	err = dlpc_lc_retime(load->dev, &load->sequence, &how->timing);
	if (err)
		return err;
	err = dlpc_check_cancel(&load->dev->cancel);
	if (err)
		return err;
	return dlpc_lc_prepare_new(load->dev, &now, &load->sequence, load->padding);
}

/* Spares the user the decoding, if they are too many at the least depth that they can have. */
static int check_most(const struct load *load)
{
	const struct lc_sequence least = {
		.depth = load->how->depth ? load->how->depth : 1,
		.count = load->count,
	};
	int firmware;

	if (least.depth > 8 || !dlpc_lc_is_extended(&least))
		return 0;
	firmware = dlpc_lc_firmware(load->dev);
	return firmware < 0 ? firmware : dlpc_lc_check_count(&least, firmware);
}

static int load_all(struct load *load)
{
	int err;

	if (load->how->slot)
		return dlpc_lacks(load->dev,
				  dlpc_phrase("%s; %s replaces stored patterns",
					      "start its sequence at a slot other than 0",
					      dlpc_term("DLPC_STORE_ONLY")));
	err = check_most(load);
	if (err)
		return dlpc_lc_failed(load->dev, err, "load");
	err = check_images(load, load->how->depth);
	if (err)
		return err;
	err = set_up(load);
	if (err)
		return dlpc_lc_failed(load->dev, err, "load");
	return transfer(load);
}

static int find_place(struct load *load)
{
	const struct dlpc_store *how = load->how;
	const struct lc_sequence *sequence = &load->sequence;
	int err;

	if (how->flags & (DLPC_STORE_INVERSES | DLPC_STORE_TIMING))
		return dlpc_fail(-EINVAL, "storing only leaves inverses and timing as they are");
	err = dlpc_lc_read_sequence(load->dev, &load->sequence);
	if (err)
		return err;
	if (sequence->assumed || sequence->type == LC_TYPE_INTERNAL)
		return dlpc_fail(-ENODATA, "none are stored; load a whole sequence first");
	if (how->depth && how->depth != sequence->depth)
		return dlpc_fail(-EINVAL, "the stored ones have a depth of %u, not %u",
				 sequence->depth, how->depth);
	if ((uint64_t)how->slot + load->count > sequence->count)
		return dlpc_lc_check_index(sequence, sequence->count);
	return choose_command(load);
}

static int make_way(struct load *load, struct lc_activity *activity)
{
	const unsigned int after = load->sequence.count - load->how->slot - load->count;
	struct lc_pattern_record patterns;
	int ret;

	ret = dlpc_lc_pause(load->dev, &load->sequence, activity);
	if (ret)
		return ret;
	/* Padding that gets an image is padding no longer. */
	patterns = dlpc_lc_recall_patterns(load->dev, &load->sequence);
	if (patterns.padding > after) {
		patterns.padding = after;
		dlpc_lc_remember_patterns(load->dev, patterns);
	}
	ret = dlpc_lc_read_mode(load->dev);
	if (ret < 0)
		return ret;
	if (ret == LC_MODE_SEQUENCE)
		return 0;
	return dlpc_lc_rearm(load->dev, &load->sequence, &load->sequence);
}

static int replace(struct load *load)
{
	struct lc_activity activity;
	int err;

	err = find_place(load);
	if (err)
		return dlpc_lc_failed(load->dev, err, "put the patterns in place");
	err = check_images(load, load->sequence.depth);
	if (err)
		return err;
	err = make_way(load, &activity);
	if (err)
		return dlpc_lc_failed(load->dev, err, "put the patterns in place");
	err = transfer(load);
	if (err)
		return err;
	err = dlpc_lc_resume(load->dev, &load->sequence, &activity);
	return dlpc_lc_failed(load->dev, err, "go on with the sequence");
}

int dlpc_lc_store(struct dlpc_device *dev, const struct dlpc_sequence *images,
		  const struct dlpc_store *how, struct dlpc_stored *stored,
		  enum dlpc_purpose purpose)
{
	struct load load = {
		.dev = dev,
		.images = images,
		.count = dlpc_sequence_count(images),
		.how = how,
		.stored = stored,
		.canvas = LC_CANVAS,
	};
	int err;

	if (purpose != DLPC_TO_LOAD)
		return dlpc_lc_show(dev, images, how, stored, purpose);
	err = dlpc_take_turn(dev);
	if (err)
		return dlpc_lc_failed(dev, err, "load");
	err = how->flags & DLPC_STORE_ONLY ? replace(&load) : load_all(&load);
	dlpc_end_turn(dev);
	return err;
}
