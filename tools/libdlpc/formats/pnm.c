// SPDX-License-Identifier: MIT
/* The PBM, PGM and PPM decoder, for text and raw files, and several in a row. */
#include <endian.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "format.h"

#define UTF8_BOM_FIRST 0xef

/* @size is the length of raw pixels, and the least that text ones can have. */
struct pnm {
	bool text;
	bool bitmap;
	enum dlpc_channels channels;
	uint32_t width;
	uint32_t height;
	uint32_t maxval;
	uint64_t offset;
	uint64_t size;
};

static bool is_space(int c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

/* A comment reads as the line end that closes it. */
static int next_char(FILE *file)
{
	int c = getc_unlocked(file);

	if (c == '#')
		while (c != '\n' && c != '\r' && c != EOF)
			c = getc_unlocked(file);
	return c;
}

static int next_visible(FILE *file)
{
	int c = next_char(file);

	while (is_space(c))
		c = next_char(file);
	return c;
}

static int bad_char(FILE *file, int c, const char *what)
{
	if (c == EOF)
		return dlpc_fail(-EBADMSG, "the file is cut short: the PNM image lacks %s", what);
	return dlpc_fail(-EBADMSG, "byte %jd is '%c' where the PNM image needs %s",
			 (intmax_t)ftello(file), c >= ' ' && c <= '~' ? c : '?', what);
}

/* Return: the character that ended the number, or a negative errno. */
static int read_number(FILE *file, const char *what, uint32_t *value)
{
	int c = next_visible(file);

	if (c < '0' || c > '9')
		return bad_char(file, c, what);
	for (*value = 0; c >= '0' && c <= '9'; c = next_char(file)) {
		if (*value >= UINT32_MAX / 10)
			return dlpc_fail(-EFBIG, "the PNM image has %s beyond any limit", what);
		*value = *value * 10 + (c - '0');
	}
	if (c == EOF)
		return '\n';
	return is_space(c) ? c : bad_char(file, c, what);
}

static int read_magic(FILE *file, struct pnm *pnm)
{
	int c = getc_unlocked(file);

	for (int i = c == UTF8_BOM_FIRST ? 3 : 0; i > 0; i--)
		c = getc_unlocked(file);
	if (c == 'P')
		c = getc_unlocked(file);
	else
		c = 0;
	if (c < '1' || c > '6')
		return dlpc_fail(-EBADMSG, "the file is longer than its PNM header says");
	pnm->text = c <= '3';
	pnm->bitmap = c == '1' || c == '4';
	pnm->channels = c == '3' || c == '6' ? DLPC_CHANNELS_RGB : DLPC_CHANNELS_GRAY;
	return 0;
}

static uint64_t pixel_bytes(const struct pnm *pnm)
{
	const uint64_t row = (uint64_t)pnm->width * pnm->channels;

	if (pnm->text)
		return row * pnm->height;
	if (pnm->bitmap)
		return (row + 7) / 8 * pnm->height;
	return row * pnm->height * (pnm->maxval > UINT8_MAX ? 2 : 1);
}

/* Leaves the file at the first pixel. */
static int read_header(struct dlpc_source *source, uint64_t offset, struct pnm *pnm)
{
	FILE *file = source->file;
	int end, err;

	*pnm = (struct pnm){ .maxval = 1 };
	err = dlpc_source_seek(source, offset, 0);
	if (!err)
		err = read_magic(file, pnm);
	if (err)
		return err;
	end = read_number(file, "a width", &pnm->width);
	if (end >= 0)
		end = read_number(file, "a height", &pnm->height);
	if (end >= 0 && !pnm->bitmap)
		end = read_number(file, "a maximum value", &pnm->maxval);
	if (end < 0)
		return end;
	if (pnm->maxval < 1 || pnm->maxval > UINT16_MAX)
		return dlpc_fail(-EBADMSG, "the PNM image's maximum value is %u, not 1 to 65535",
				 pnm->maxval);
	err = dlpc_image_check_size(pnm->width, pnm->height);
	if (err)
		return err;

	pnm->offset = ftello(file);
	pnm->size = pixel_bytes(pnm);
	/* After CR, an LF is the first pixel only if the length requires it. */
	if (end == '\r' && getc_unlocked(file) == '\n' && pnm->offset + pnm->size < source->size)
		pnm->offset++;
	return dlpc_source_seek(source, pnm->offset, pnm->size);
}

static int too_bright(unsigned int value, const struct pnm *pnm)
{
	return dlpc_fail(-EBADMSG, "a sample is %u, above the PNM image's maximum of %u", value,
			 pnm->maxval);
}

/* With no @raster, the samples are only passed over. */
static int read_text(FILE *file, const struct pnm *pnm, struct dlpc_raster *raster)
{
	for (size_t i = 0; i < pnm->size; i++) {
		uint32_t value = 0;
		int c;

		if (pnm->bitmap) {
			c = next_visible(file);
			if (c != '0' && c != '1')
				return bad_char(file, c, "a 0 or 1");
			value = c - '0';
		} else {
			c = read_number(file, "a whole number", &value);
			if (c < 0)
				return c;
		}
		if (value > pnm->maxval)
			return too_bright(value, pnm);
		if (raster)
			dlpc_raster_put(raster, i, value);
	}
	return 0;
}

static int read_raw(struct dlpc_source *source, const struct pnm *pnm, struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);
	uint16_t *words = (uint16_t *)raster->samples;
	int err = dlpc_source_read(source, raster->samples, pnm->size);

	if (err || raster->packed || pnm->maxval == UINT8_MAX)
		return err;
	for (size_t i = 0; i < count; i++) {
		if (dlpc_raster_is_wide(raster))
			words[i] = be16toh(words[i]);
		if (dlpc_raster_get(raster, i) > pnm->maxval)
			return too_bright(dlpc_raster_get(raster, i), pnm);
	}
	return 0;
}

static int pnm_decode(struct dlpc_source *source, const struct dlpc_page *page,
		      struct dlpc_raster *raster)
{
	struct pnm pnm;
	int err;

	err = read_header(source, page->offset, &pnm);
	if (err)
		return err;
	raster->packed = pnm.bitmap && !pnm.text;
	err = dlpc_raster_alloc(raster, pnm.width, pnm.height, pnm.channels, pnm.maxval);
	if (err)
		return err;
	raster->white_is_zero = pnm.bitmap;
	if (pnm.text)
		return read_text(source->file, &pnm, raster);
	return read_raw(source, &pnm, raster);
}

/* Finds where the next image starts, or the end of the file. */
static int skip_image(struct dlpc_source *source, uint64_t *offset)
{
	struct pnm pnm;
	int err, c;

	err = read_header(source, *offset, &pnm);
	if (err)
		return err;
	if (pnm.text)
		err = read_text(source->file, &pnm, NULL);
	else
		err = dlpc_source_seek(source, pnm.offset + pnm.size, 0);
	if (err)
		return err;
	do
		c = pnm.text ? next_char(source->file) : getc_unlocked(source->file);
	while (is_space(c));
	*offset = c == EOF ? source->size : (uint64_t)ftello(source->file) - 1;
	return 0;
}

static int pnm_pages(struct dlpc_source *source, bool split, dlpc_page_fn *found, void *data)
{
	uint64_t offset = 0;
	int err = 0;

	while (!err && offset < source->size) {
		const struct dlpc_page page = { .offset = offset };

		err = skip_image(source, &offset);
		if (!err)
			err = found(&page, data);
	}
	return err;
}

const struct dlpc_format dlpc_format_pnm = {
	.decode = pnm_decode,
	.pages = pnm_pages,
};
