// SPDX-License-Identifier: MIT
/* Single patterns to a LightCrafter and back, and its internal ones. */
#include <errno.h>
#include <stdlib.h>

#include "../../formats/format.h"
#include "patterns.h"

/* A 32-bit BMP of all the mirrors, with room for any header. */
#define PATTERN_REPLY_MAX (DLPC_LIGHTCRAFTER_COLUMNS * DLPC_LIGHTCRAFTER_ROWS * 4 + 4096)

int dlpc_lc_send_bmp(struct dlpc_device *dev, struct lc_command command,
		     const struct dlpc_image *image, unsigned int depth)
{
	uint8_t *bmp;
	int err;

	err = dlpc_bmp_encode(image, depth, &bmp, &command.body_size);
	if (err)
		return err;
	command.body = bmp;
	err = dlpc_lc_run(dev, &command, NULL);
	free(bmp);
	return err;
}

int dlpc_lc_fetch_pattern(struct dlpc_device *dev, bool extended, unsigned int index,
			  unsigned int depth, struct dlpc_image **image)
{
	uint8_t head[2];
	const struct lc_command command = {
		.code = extended ? LC_PATTERN_EXTENDED : LC_PATTERN,
		.head = head,
		.head_size = extended ? sizeof(head) : 1,
	};
	struct lc_reply reply = { .limit = PATTERN_REPLY_MAX };
	int err;

	dlpc_put_le(head, sizeof(head), index);
	err = dlpc_lc_run(dev, &command, &reply);
	if (!err)
		err = dlpc_lc_parse_pattern(reply.data, reply.size, depth, image);
	free(reply.data);
	return err;
}

static int read_pattern(struct dlpc_device *dev, unsigned int index, struct dlpc_image **image)
{
	struct lc_sequence sequence;
	int err;

	err = dlpc_lc_require(dev, 0);
	if (err)
		return err;
	err = dlpc_lc_read_sequence(dev, &sequence);
	if (err)
		return err;
	err = dlpc_lc_check_index(&sequence, index);
	if (err)
		return err;
	if (sequence.type == LC_TYPE_INTERNAL)
		return dlpc_fail(-ENODATA, "the sequence is of internal patterns");
	return dlpc_lc_fetch_pattern(dev, dlpc_lc_is_extended(&sequence), index, sequence.depth,
				     image);
}

int dlpc_lightcrafter_read_pattern(struct dlpc_device *device, unsigned int index,
				   struct dlpc_image **image)
{
	return dlpc_lc_failed(device, read_pattern(device, index, image), "read pattern %u back",
			      index);
}

static int send_internal(struct dlpc_device *dev, const uint8_t *payload, unsigned int count)
{
	struct lc_sequence now, wanted;
	int err;

	err = dlpc_lc_require(dev, LC_FIRMWARE_CUSTOM);
	if (err)
		return err;
	err = dlpc_lc_read_sequence(dev, &now);
	if (err)
		return err;
	wanted = now;
	wanted.depth = 1;
	wanted.count = count;
	wanted.type = LC_TYPE_INTERNAL;
	err = dlpc_lc_retime(dev, &wanted, NULL);
	if (err)
		return err;
	err = dlpc_lc_prepare_new(dev, &now, &wanted, 0);
	if (err)
		return err;
	return dlpc_lc_write(dev, LC_INTERNAL_PATTERNS, payload, 2 + 2 * (size_t)count);
}

static int load_internal(struct dlpc_device *dev, const uint8_t *patterns, unsigned int count)
{
	uint8_t payload[2 + 2 * DLPC_INTERNAL_MAX_COUNT] = { 0, count };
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
	err = dlpc_lc_require(dev, 0);
	if (err)
		return err;
	err = dlpc_take_turn(dev);
	if (err)
		return err;
	err = send_internal(dev, payload, count);
	dlpc_end_turn(dev);
	return err;
}

int dlpc_lightcrafter_load_internal(struct dlpc_device *device, const uint8_t *patterns,
				    unsigned int count)
{
	return dlpc_lc_failed(device, load_internal(device, patterns, count),
			      "use internal patterns");
}
