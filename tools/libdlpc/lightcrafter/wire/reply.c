// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>

#include "../../base/backend.h"
#include "../../base/bytes.h"
#include "../../formats/bmp.h"
#include "../../formats/format.h"
#include "reply.h"

#define CODES_SHOWN 11U

enum solutions_field {
	SOLUTION_COUNT,
	SOLUTION_DEFAULT,
	SOLUTION_NAMES
};

static const struct {
	int error;
	const char *words;
} refusals[] = {
	[0x00] = { .error = EIO, .words = "an undocumented error" },
	[0x01] = { .error = EIO, .words = "the command failed for an unknown reason" },
	[0x02] = { .error = EOPNOTSUPP,
		   .words = "invalid command, perhaps too new for this firmware" },
	[0x03] = { .error = EINVAL, .words = "invalid parameter" },
	[0x04] = { .error = ENOSPC, .words = "out of memory" },
	[0x05] = { .error = EIO, .words = "hardware failure" },
	[0x06] = { .error = EBUSY, .words = "the hardware is busy" },
	[0x07] = { .error = ENODATA,
		   .words = "not initialised: a step that must come first is missing" },
	[0x08] = { .error = ENOENT, .words = "not found" },
	[0x09] = { .error = EBADMSG, .words = "checksum error" },
	[0x0a] = { .error = EMSGSIZE, .words = "the payload is too short or too long" },
	[0x0b] = { .error = EPROTO, .words = "wrong continuation flag" },
};

static size_t refusal_index(uint8_t code)
{
	return code < ARRAY_SIZE(refusals) ? code : 0;
}

int dlpc_lc_refusal(const uint8_t *codes, size_t count)
{
	if (!count)
		return dlpc_fail(-EIO, "the LightCrafter reports an error without a code");
	dlpc_set_error("the LightCrafter reports:");
	for (size_t i = 0; i < count && i < CODES_SHOWN; i++)
		dlpc_set_error("%s%s %s (error %u)", dlpc_error(), i ? ";" : "",
			       refusals[refusal_index(codes[i])].words, codes[i]);
	if (count > CODES_SHOWN)
		dlpc_set_error("%s; and %zu more", dlpc_error(), count - CODES_SHOWN);
	return -refusals[refusal_index(codes[0])].error;
}

void dlpc_lc_text(char text[LC_TEXT_SIZE], const uint8_t *field, size_t size)
{
	for (size_t i = 0; i < size && i < LC_NAME_SIZE && field[i]; i++) {
		if (field[i] < ' ' || field[i] > '~' || field[i] == '\\')
			text += sprintf(text, "\\x%02x", field[i]);
		else
			*text++ = (char)field[i];
	}
	*text = '\0';
}

int dlpc_lc_parse_solutions(const uint8_t *reply, size_t size, dlpc_solution_fn *found, void *data)
{
	int err = 0;

	if (size < SOLUTION_NAMES || (size - SOLUTION_NAMES) / LC_NAME_SIZE < reply[SOLUTION_COUNT])
		return dlpc_fail(-EPROTO, "the list of solutions is cut short, at %zu bytes", size);
	for (size_t i = 0; !err && i < reply[SOLUTION_COUNT]; i++) {
		char name[LC_TEXT_SIZE];
		const struct dlpc_solution_entry entry = {
			.name = name,
			.is_default = i == reply[SOLUTION_DEFAULT],
		};

		dlpc_lc_text(name, reply + SOLUTION_NAMES + i * LC_NAME_SIZE, LC_NAME_SIZE);
		err = found(&entry, data);
	}
	return err;
}

static bool fits_mirrors(const uint8_t *bmp, size_t size)
{
	uint32_t height;

	if (size < BMP_MASKS || dlpc_get_le(bmp + BMP_HEADER_SIZE, 4) < BMP_INFO)
		return false;
	height = dlpc_get_le(bmp + BMP_HEIGHT, 4);
	return dlpc_get_le(bmp + BMP_WIDTH, 4) <= DLPC_LIGHTCRAFTER_COLUMNS &&
	       (height <= DLPC_LIGHTCRAFTER_ROWS || -height <= DLPC_LIGHTCRAFTER_ROWS);
}

/* In a 24-bit pattern the lowest bits are those of blue. */
static int take_levels(const struct dlpc_raster *raster, unsigned int depth,
		       struct dlpc_image **image)
{
	const uint8_t *sample = raster->samples + (raster->channels > 1 ? 2 : 0);
	const size_t count = (size_t)raster->width * raster->height, step = raster->channels;
	uint8_t grays[DLPC_LEVELS], *pixels;
	int err;

	err = dlpc_image_new(raster->width, raster->height, DLPC_PIXEL_GRAY, image);
	if (err)
		return err;
	for (unsigned int i = 0; i < DLPC_LEVELS; i++)
		grays[i] = dlpc_level_to_gray(i & ((1U << depth) - 1), depth);
	pixels = (*image)->pixels;
	for (size_t i = 0; i < count; i++)
		pixels[i] = grays[sample[i * step]];
	return 0;
}

int dlpc_lc_parse_pattern(const uint8_t *reply, size_t size, unsigned int depth,
			  struct dlpc_image **image)
{
	struct dlpc_raster raster = { 0 };
	struct dlpc_source source;
	int err;

	if (!fits_mirrors(reply, size))
		return dlpc_fail(-EPROTO, "the answer is not a BMP that fits the mirrors");
	err = dlpc_source_open_memory(&source, reply, size);
	if (err)
		return err;
	err = dlpc_format_bmp.decode(&source, NULL, &raster);
	dlpc_source_close(&source);
	if (!err && raster.notices & DLPC_NOTICE_BIT(DLPC_NOTICE_CUT))
		err = dlpc_fail(-EBADMSG, "a run of the BMP passes the end of its row");
	if (!err)
		err = dlpc_raster_unpack(&raster);
	if (!err)
		err = take_levels(&raster, depth, image);
	free(raster.samples);
	return err;
}
