// SPDX-License-Identifier: MIT
/*
 * NumPy's .npy files: "\x93NUMPY", two bytes of version, the length of a header,
 * which is a Python dictionary, and then the samples.
 */
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../base/bytes.h"
#include "../base/error.h"
#include "format.h"

#define NPY_VERSION 6
#define NPY_HEADER_LENGTH 8
/* That of a plain array is under 200 bytes. */
#define MAX_HEADER 4096
#define MAX_DIMENSIONS 3
#define MAX_CHANNELS DLPC_CHANNELS_RGB_ALPHA

/**
 * struct npy - What the header says
 * @array: the samples' type, and then their layout
 * @channels: samples in a pixel
 * @fortran: the first index changes fastest
 * @dimensions: how many the array has
 * @shape: the first of them
 * @offset: where the samples start
 * @size: how many bytes they take
 */
struct npy {
	struct dlpc_array array;
	unsigned int channels;
	bool fortran;
	unsigned int dimensions;
	uint64_t shape[MAX_DIMENSIONS];
	uint64_t offset;
	uint64_t size;
};

static int bad_key(const char *key)
{
	return dlpc_fail(-EBADMSG, "the NPY header is damaged: it has no valid '%s'", key);
}

static const char *skip_spaces(const char *text)
{
	return text + strspn(text, " \t\r\n");
}

static bool is_quote(char c)
{
	return c == '\'' || c == '"';
}

/* Return: where the key's value starts, or an empty string. */
static const char *find_value(const char *header, const char *key)
{
	const char *at = strstr(header, key);

	if (!at || !is_quote(at[strlen(key)]))
		return "";
	at = skip_spaces(at + strlen(key) + 1);
	return *at == ':' ? skip_spaces(at + 1) : "";
}

/* As in '<f4': the byte order, the kind and the size. */
static int parse_type(const char *text, struct dlpc_array *array)
{
	static const char kinds[] = {
		[DLPC_SAMPLE_UNSIGNED] = 'u',
		[DLPC_SAMPLE_SIGNED] = 'i',
		[DLPC_SAMPLE_FLOAT] = 'f',
		[DLPC_SAMPLE_BOOL] = 'b',
	};
	const char *kind;

	if (*text == '[')
		return dlpc_fail(-ENOTSUP, "the array holds records; save one of their fields");
	if (!is_quote(text[0]) || !text[1] || !strchr("<>|=", text[1]))
		return bad_key("descr");
	text++;
	if (text[1] == 'O')
		return dlpc_fail(-ENOTSUP,
				 "the array holds pickled objects, which are never read; save an array of numbers");
	kind = memchr(kinds, text[1], sizeof(kinds));
	if (kind && isdigit((unsigned char)text[2]) && is_quote(text[3])) {
		array->type = kind - kinds;
		array->sample_bytes = text[2] - '0';
		array->swapped = *text == (htole16(1) == 1 ? '>' : '<');
		if (dlpc_sample_is_known(array->type, array->sample_bytes))
			return 0;
	}
	return dlpc_fail(-ENOTSUP,
			 "the array's type is '%.*s'; use bool, integers, or floats of up to 64 bits",
			 (int)strspn(text, "<>|=[]0123456789abcefimnsuMSUV"), text);
}

static int parse_shape(const char *text, struct npy *npy)
{
	if (*text != '(')
		return bad_key("shape");
	for (text = skip_spaces(text + 1); *text != ')'; npy->dimensions++) {
		char *end;

		if (!isdigit((unsigned char)*text))
			return bad_key("shape");
		npy->shape[npy->dimensions % MAX_DIMENSIONS] = strtoull(text, &end, 10);
		/* Python 2 marks long integers. */
		text = skip_spaces(end + (*end == 'L'));
		if (*text == ',')
			text = skip_spaces(text + 1);
	}
	if (npy->dimensions < 2 || npy->dimensions > MAX_DIMENSIONS)
		return dlpc_fail(-ENOTSUP,
				 "the array has %u dimension%s; use (rows, columns) or (count, rows, columns)",
				 npy->dimensions, npy->dimensions == 1 ? "" : "s");
	return 0;
}

static int parse_header(const char *header, struct npy *npy)
{
	const char *order = find_value(header, "fortran_order");
	int err = parse_type(find_value(header, "descr"), &npy->array);

	if (err)
		return err;
	npy->fortran = !strncmp(order, "True", strlen("True"));
	if (!npy->fortran && strncmp(order, "False", strlen("False")) != 0)
		return bad_key("fortran_order");
	return parse_shape(find_value(header, "shape"), npy);
}

static int read_header(struct dlpc_source *source, struct npy *npy)
{
	uint8_t head[NPY_HEADER_LENGTH + 4];
	char header[MAX_HEADER + 1];
	size_t field, length;
	int err;

	err = dlpc_source_read_at(source, 0, head, sizeof(head));
	if (err)
		return err;
	if (head[NPY_VERSION] < 1 || head[NPY_VERSION] > 3)
		return dlpc_fail(-ENOTSUP, "the NPY file is of version %u; 1 to 3 are known",
				 head[NPY_VERSION]);
	field = head[NPY_VERSION] == 1 ? 2 : 4;
	length = dlpc_get_le(head + NPY_HEADER_LENGTH, field);
	if (length > MAX_HEADER)
		return dlpc_fail(-EFBIG, "the NPY header's %zu bytes are beyond the limit of %u",
				 length, MAX_HEADER);
	err = dlpc_source_read_at(source, NPY_HEADER_LENGTH + field, header, length);
	if (err)
		return err;
	header[length] = '\0';
	npy->offset = NPY_HEADER_LENGTH + field + length;
	return parse_header(header, npy);
}

/* A short last axis is that of a pixel's samples: nobody projects frames so narrow. */
static bool has_channels(const struct npy *npy)
{
	const uint64_t *shape = npy->shape;

	return npy->dimensions == 3 && shape[0] > MAX_CHANNELS && shape[1] > MAX_CHANNELS &&
	       (shape[2] == 1 || shape[2] == 3 || shape[2] == 4);
}

static int check_length(const struct dlpc_source *source, struct npy *npy)
{
	uint64_t end;

	npy->size = npy->array.sample_bytes;
	for (unsigned int i = 0; i < npy->dimensions; i++)
		if (__builtin_mul_overflow(npy->size, npy->shape[i], &npy->size) ||
		    npy->size > DLPC_IMAGE_MAX_BYTES || npy->size > PTRDIFF_MAX)
			return dlpc_fail(-EFBIG, "the array is beyond the limit for an image file");
	if (!npy->size)
		return dlpc_fail(-EINVAL, "the array is empty");
	end = npy->offset + npy->size;
	if (source->size > end)
		return dlpc_fail(-EBADMSG,
				 "the file has %" PRIu64
				 " bytes more than its array; stack several arrays into one",
				 source->size - end);
	return dlpc_source_check_room(source, npy->offset, npy->size);
}

static int read_layout(struct dlpc_source *source, struct npy *npy)
{
	struct dlpc_array *array = &npy->array;
	ptrdiff_t strides[MAX_DIMENSIONS] = { 0 }, stride;
	unsigned int rows;
	int err;

	err = read_header(source, npy);
	if (err)
		return err;
	rows = npy->dimensions == 3 && !has_channels(npy);
	err = dlpc_image_check_size(npy->shape[rows + 1], npy->shape[rows]);
	if (err)
		return err;
	err = check_length(source, npy);
	if (err)
		return err;

	stride = array->sample_bytes;
	for (unsigned int i = 0; i < npy->dimensions; i++) {
		const unsigned int axis = npy->fortran ? i : npy->dimensions - 1 - i;

		strides[axis] = stride;
		stride *= (ptrdiff_t)npy->shape[axis];
	}
	array->count = rows ? npy->shape[0] : 1;
	array->height = npy->shape[rows];
	array->width = npy->shape[rows + 1];
	array->frame_stride = strides[0];
	array->row_stride = strides[rows];
	array->column_stride = strides[rows + 1];
	array->channel_stride = strides[2];
	npy->channels = has_channels(npy) ? npy->shape[2] : 1;
	return 0;
}

static int npy_pages(struct dlpc_source *source, bool split, dlpc_page_fn *found, void *data)
{
	struct npy npy = { 0 };
	int err = read_layout(source, &npy);

	if (err)
		return err;
	/* Each frame is spread over the whole file, which would be read once for each. */
	if (npy.fortran && npy.array.count > 1)
		err = dlpc_source_hold(source);
	for (unsigned int i = 0; !err && i < npy.array.count; i++)
		err = dlpc_page_report((struct dlpc_page){ .frame = i }, split ? npy.channels : 0,
				       found, data);
	return err;
}

static int npy_decode(struct dlpc_source *source, const struct dlpc_page *page,
		      struct dlpc_raster *raster)
{
	struct npy npy = { 0 };
	struct dlpc_array *array = &npy.array;
	uint8_t *buffer = NULL;
	size_t first;
	int err;

	err = read_layout(source, &npy);
	if (err)
		return err;
	if (page->frame >= array->count || page->plane > npy.channels)
		return dlpc_fail(-EBADMSG, "the array has changed since it was first read");
	first = page->frame * array->frame_stride;
	if (source->bytes) {
		array->data = source->bytes + npy.offset + first;
	} else {
		const size_t size = npy.fortran ? npy.size - first : npy.size / array->count;

		buffer = malloc(size);
		if (!buffer)
			return dlpc_fail(-ENOMEM, "out of memory");
		array->data = buffer;
		err = dlpc_source_read_at(source, npy.offset + first, buffer, size);
	}

	if (page->plane) {
		array->data = (const uint8_t *)array->data +
			      (page->plane - 1) * array->channel_stride;
		npy.channels = 1;
	} else if (npy.channels > 1) {
		raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_PLANES);
	}
	if (!err)
		err = dlpc_raster_from_array(raster, array, npy.channels);
	free(buffer);
	return err;
}

const struct dlpc_format dlpc_format_npy = {
	.decode = npy_decode,
	.pages = npy_pages,
};
