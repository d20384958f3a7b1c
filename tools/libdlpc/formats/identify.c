// SPDX-License-Identifier: MIT
/* Recognising a file by its first bytes. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "../base/error.h"
#include "../base/util.h"
#include "format.h"

#define MAGIC(at, text) .offset = (at), .bytes = (text), .size = sizeof(text) - 1
#define READ(text, codec) { MAGIC(0, text), .format = &dlpc_format_##codec }
#define READ_IF(text, codec, test) \
	{ MAGIC(0, text), .format = &dlpc_format_##codec, .confirm = (test) }
#define PICTURE(at, text, what) { MAGIC(at, text), .name = (what), .picture = true }
#define OTHER(text, what) { MAGIC(0, text), .name = (what) }
#define TO_ZIP "export the job as a ZIP file of PNG layers, or convert it to one with UVtools"
#define PRINTER(at, text, what) { MAGIC(at, text), .name = (what), .advice = TO_ZIP }
#define WIDE_TEXT(mark) { MAGIC(0, mark), .name = "UTF-16 text", .advice = "save a PNM as ASCII" }

/* Any BMP has a zero among its first bytes, and no text has. */
static bool is_binary(const uint8_t *rest, size_t size)
{
	return memchr(rest, 0, size);
}

/* A PNM goes on with a width and a height, as far as can be seen before a comment. */
static bool has_two_numbers(const uint8_t *rest, size_t size)
{
	unsigned int numbers = 0;

	for (size_t i = 0; i < size && rest[i] != '#' && numbers < 2; i++) {
		if (!isdigit(rest[i]) && !isspace(rest[i]))
			return false;
		numbers += i && isdigit(rest[i - 1]) && isspace(rest[i]);
	}
	return true;
}

/**
 * struct signature - How a kind of file starts
 * @offset: where @bytes are
 * @bytes: what is there
 * @size: how many
 * @confirm: if text might start so too, looks at the bytes that follow
 * @format: how to read it, or NULL
 * @name: what to call one that is not read
 * @advice: what to do instead
 * @picture: it is one, though it is not read
 */
struct signature {
	size_t offset;
	const char *bytes;
	size_t size;
	bool (*confirm)(const uint8_t *rest, size_t size);
	const struct dlpc_format *format;
	const char *name;
	const char *advice;
	bool picture;
};

static const struct signature signatures[] = {
	READ("\x89PNG", png),
	READ_IF("BM", bmp, is_binary),
	READ("II*\0", tiff),
	READ("MM\0*", tiff),
	READ("II+\0", tiff),
	READ("MM\0+", tiff),
	READ("DBI\0", dbi),
	READ("\xff\xd8\xff", jpeg),
	READ("\x93NUMPY", npy),
	READ_IF("P1", pnm, has_two_numbers),
	READ_IF("P2", pnm, has_two_numbers),
	READ_IF("P3", pnm, has_two_numbers),
	READ_IF("P4", pnm, has_two_numbers),
	READ_IF("P5", pnm, has_two_numbers),
	READ_IF("P6", pnm, has_two_numbers),
	READ_IF("\xef\xbb\xbfP1", pnm, has_two_numbers),
	READ_IF("\xef\xbb\xbfP2", pnm, has_two_numbers),
	READ_IF("\xef\xbb\xbfP3", pnm, has_two_numbers),
	PICTURE(4, "jP  ", "a JPEG 2000 image"),
	PICTURE(0, "\xff\x4f\xff\x51", "a JPEG 2000 image"),
	PICTURE(4, "JXL ", "a JPEG XL image"),
	PICTURE(0, "\xff\x0a", "a JPEG XL image"),
	PICTURE(0, "GIF8", "a GIF image"),
	PICTURE(8, "WEBP", "a WebP image"),
	PICTURE(4, "ftypavi", "an AVIF image"),
	PICTURE(4, "ftyphei", "a HEIF image"),
	PICTURE(4, "ftypmif", "a HEIF image"),
	PICTURE(0, "P7\n", "a PAM image"),
	PICTURE(0, "PF\n", "a floating-point PFM image"),
	PICTURE(0, "Pf\n", "a floating-point PFM image"),
	PICTURE(0, "v/1\x01", "an OpenEXR image"),
	PICTURE(0, "qoif", "a QOI image"),
	PICTURE(0, "SIMPLE  =", "a FITS image"),
	PRINTER(0, "\x19\x00\xfd\x12", "CHITUBOX's own format (.cbddlp or .photon)"),
	PRINTER(0, "\x86\x00\xfd\x12", "CHITUBOX's own format (.ctb)"),
	PRINTER(0, "\x06\x01\xfd\x12", "CHITUBOX's own format (.ctb)"),
	PRINTER(0, "\x07\x01\xfd\x12", "CHITUBOX's own encrypted format (.ctb)"),
	PRINTER(0, "\xae\x83\xda\x9f", "CHITUBOX's own format for Phrozen (.phz)"),
	PRINTER(0, "ANYCUBIC\0", "Anycubic's own format for print jobs"),
	PRINTER(4, "\x07\0\0\0DLP", "Elegoo's own format (.goo)"),
	PRINTER(4, "CXSW3D", "Creality's own format (.cxdlp)"),
	OTHER("8BPS", "a Photoshop document"),
	OTHER("gimp xcf", "a GIMP document"),
	OTHER("%PDF", "a PDF document"),
	OTHER("%!PS", "a PostScript document"),
	OTHER("<svg", "an SVG drawing"),
	OTHER("<?xml", "an SVG drawing or other XML"),
	OTHER("<!DOCTYPE", "a web page"),
	OTHER("<html", "a web page"),
	OTHER("MATLAB", "a MATLAB data file"),
	OTHER("\x1f\x8b", "a gzip archive"),
	WIDE_TEXT("\xff\xfe"),
	WIDE_TEXT("\xfe\xff"),
	OTHER("version https://git-lfs", "a Git LFS pointer"),
};

static bool matches(const struct signature *s, const struct dlpc_head *head)
{
	const size_t end = s->offset + s->size;

	if (end > head->size || memcmp(head->bytes + s->offset, s->bytes, s->size) != 0)
		return false;
	return !s->confirm || s->confirm(head->bytes + end, head->size - end);
}

bool dlpc_head_is_archive(const struct dlpc_head *head)
{
	static const struct signature member = { MAGIC(0, "PK\x03\x04") };
	static const struct signature empty = { MAGIC(0, "PK\x05\x06") };

	return matches(&member, head) || matches(&empty, head);
}

int dlpc_head_identify(const struct dlpc_head *head, const struct dlpc_format **format,
		       bool *picture)
{
	*picture = false;
	if (!head->size)
		return dlpc_fail(-EBADMSG, "the file is empty");
	if (dlpc_head_is_archive(head))
		return dlpc_fail(-ENOTSUP, "this is a ZIP archive where an image is expected");
	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++) {
		const struct signature *s = &signatures[i];

		if (!matches(s, head))
			continue;
		*format = s->format;
		*picture = s->format || s->picture;
		if (s->format)
			return 0;
		return dlpc_fail(-ENOTSUP, "this is %s, which cannot be read; %s", s->name,
				 s->advice ? s->advice : "use PNG, BMP, TIFF, PNM, DBI or NPY");
	}
	return dlpc_fail(-ENOTSUP,
			 "this is not a PNG, BMP, TIFF, PNM or DBI image, nor a JPEG, NPY or ZIP file");
}
