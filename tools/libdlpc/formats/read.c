// SPDX-License-Identifier: MIT
/* Handing a file to its decoder. */
#include <errno.h>
#include <stdlib.h>

#include "../base/error.h"
#include "format.h"

int dlpc_source_identify(struct dlpc_source *source, bool *picture)
{
	bool ignored;

	return dlpc_head_identify(&source->head, &source->format, picture ? picture : &ignored);
}

int dlpc_source_pages(struct dlpc_source *source, bool split, dlpc_page_fn *found, void *data)
{
	if (source->format->pages)
		return source->format->pages(source, split, found, data);
	return found(&(struct dlpc_page){ 0 }, data);
}

int dlpc_source_decode(struct dlpc_source *source, const struct dlpc_page *page,
		       const struct dlpc_reading *reading, struct dlpc_image **image)
{
	struct dlpc_raster raster = { .reading = *reading, .notices = page->notices };
	int err = source->format->decode(source, page, &raster);

	if (!err)
		return dlpc_raster_to_image(&raster, image);
	free(raster.samples);
	return err;
}

struct pages {
	unsigned int count;
	struct dlpc_page last;
};

static int count_page(const struct dlpc_page *page, void *data)
{
	struct pages *pages = data;

	pages->count++;
	pages->last = *page;
	return 0;
}

int dlpc_source_decode_only(struct dlpc_source *source, const struct dlpc_reading *reading,
			    struct dlpc_image **image)
{
	struct pages pages = { 0 };
	struct dlpc_image *made;
	int err;

	err = dlpc_source_identify(source, NULL);
	if (err)
		return err;
	err = dlpc_source_pages(source, false, count_page, &pages);
	if (err)
		return err;
	if (pages.count > 1)
		return dlpc_fail(-EINVAL, "it has %u pages where one image is expected",
				 pages.count);
	err = dlpc_source_decode(source, &pages.last, reading, &made);
	if (err)
		return err;
	err = dlpc_image_unpack(made);
	if (err)
		dlpc_image_free(made);
	else
		*image = made;
	return err;
}

int dlpc_image_read_as(const char *path, const struct dlpc_reading *reading,
		       struct dlpc_image **image)
{
	struct dlpc_source source;
	int err = dlpc_source_open(&source, path);

	if (!err) {
		err = dlpc_source_decode_only(&source, reading, image);
		dlpc_source_close(&source);
	}
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

int dlpc_image_read(const char *path, struct dlpc_image **image)
{
	return dlpc_image_read_as(path, &(struct dlpc_reading){ 0 }, image);
}

int dlpc_image_decode(const void *data, size_t size, struct dlpc_image **image)
{
	struct dlpc_source source;
	int err = dlpc_source_open_memory(&source, data, size);

	if (err)
		return err;
	err = dlpc_source_decode_only(&source, &(struct dlpc_reading){ 0 }, image);
	dlpc_source_close(&source);
	return err;
}
