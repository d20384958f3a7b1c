// SPDX-License-Identifier: MIT
/* How libtiff reads a file, and how it complains. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "../base/error.h"
#include "tiff-file.h"

/* One strip of the largest image, at four 16-bit samples a pixel. */
#define BLOCK_MAX_BYTES ((tmsize_t)DLPC_IMAGE_MAX_PIXELS * 8)
#define BIGTIFF_VERSION '+'

/*
 * When told to go to a directory, libtiff first counts them all, so a stack's
 * time would grow with the square of its pages. It is shown a header instead in
 * which the wanted directory is the first.
 */
static void redirect_header(const struct dlpc_tiff *tiff, uint8_t *bytes, uint64_t at, size_t size)
{
	const uint8_t *head = tiff->source->head.bytes;
	const bool big_endian = head[0] == 'M';
	/* The field starts at the offset that is also its size. */
	const size_t field = head[big_endian ? 3 : 2] == BIGTIFF_VERSION ? 8 : 4;

	for (size_t i = 0; i < field; i++)
		if (field + i >= at && field + i < at + size)
			bytes[field + i - at] = tiff->directory >>
						8 * (big_endian ? field - 1 - i : i);
}

static tmsize_t io_read(thandle_t data, void *to, tmsize_t size)
{
	const struct dlpc_tiff *tiff = data;
	const off_t at = ftello(tiff->source->file);
	const size_t got = fread(to, 1, size, tiff->source->file);

	if (tiff->directory && !tiff->decoding)
		redirect_header(tiff, to, at, got);
	return (tmsize_t)got;
}

static toff_t io_seek(thandle_t data, toff_t offset, int whence)
{
	const struct dlpc_tiff *tiff = data;
	FILE *file = tiff->source->file;

	if (whence == SEEK_SET)
		offset += tiff->shift;
	return fseeko(file, (off_t)offset, whence) ? (toff_t)-1 : ftello(file) - tiff->shift;
}

static int io_close(thandle_t data)
{
	return 0;
}

static toff_t io_size(thandle_t data)
{
	const struct dlpc_tiff *tiff = data;

	return tiff->source->size;
}

__attribute__((format(printf, 4, 0))) static int on_error(TIFF *handle, void *data,
							  const char *module, const char *fmt,
							  va_list args)
{
	struct dlpc_tiff *tiff = data;

	if (!tiff->fault[0])
		vsnprintf(tiff->fault, sizeof(tiff->fault), fmt, args);
	return 1;
}

__attribute__((format(printf, 4, 0))) static int on_warning(TIFF *handle, void *data,
							    const char *module, const char *fmt,
							    va_list args)
{
	const struct dlpc_tiff *tiff = data;

	if (tiff->decoding && !strstr(fmt, "-style"))
		on_error(handle, data, module, fmt, args);
	return 1;
}

int dlpc_tiff_fault(const struct dlpc_tiff *tiff)
{
	return dlpc_fail(-EBADMSG, "the TIFF image is damaged or cut short: %s",
			 tiff->fault[0] ? tiff->fault : "data is missing");
}

int dlpc_tiff_open(struct dlpc_tiff *tiff, struct dlpc_source *source, uint64_t directory)
{
	TIFFOpenOptions *options;
	int err;

	*tiff = (struct dlpc_tiff){ .source = source, .directory = directory };
	err = dlpc_source_seek(source, 0, 0);
	if (err)
		return err;
	options = TIFFOpenOptionsAlloc();
	if (!options)
		return dlpc_fail(-ENOMEM, "out of memory");
	TIFFOpenOptionsSetMaxSingleMemAlloc(options, BLOCK_MAX_BYTES);
	TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, tiff);
	TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, tiff);
	/* The file is opened to read, so the write function is never called. */
	tiff->handle = TIFFClientOpenExt("file", "rm", tiff, io_read, io_read, io_seek, io_close,
					 io_size, NULL, NULL, options);
	TIFFOpenOptionsFree(options);
	return tiff->handle ? 0 : dlpc_tiff_fault(tiff);
}
