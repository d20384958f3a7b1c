// SPDX-License-Identifier: MIT
/* What graphics drivers read in a display's EDID before they decide how to encode pixels. */
#ifdef HAVE_LIBDRM
#include <string.h>

#include "card.h"

#define BLOCK_BYTES 128U

/* The first block, from version 1.4 on */
#define REVISION 19
#define FEATURES 24
#define FEATURE_YCBCR444 0x08U

/* A CTA-861 extension. Its data blocks each begin with a tag and a length. */
#define CTA_TAG 0x02U
#define CTA_DATA_END 2
#define CTA_FLAGS 3
#define CTA_DATA 4U
#define CTA_YCBCR444 0x20U
#define DATA_TAG(header) ((header) >> 5)
#define DATA_LENGTH(header) ((header) & 0x1fU)
#define DATA_VENDOR 3U
#define DATA_EXTENDED 7U
#define HDMI_LEAST_LENGTH 5U
#define EXTENDED_VIDEO_CAPABILITY 0U
#define CAPABILITY_RGB_RANGE 0x40U

static void read_data(const uint8_t *data, struct dlpc_sink *sink)
{
	static const uint8_t hdmi_oui[] = { 0x03, 0x0c, 0x00 };
	const unsigned int tag = DATA_TAG(data[0]), length = DATA_LENGTH(data[0]);

	if (tag == DATA_VENDOR && length >= HDMI_LEAST_LENGTH &&
	    !memcmp(data + 1, hdmi_oui, sizeof(hdmi_oui)))
		sink->hdmi = true;
	if (tag == DATA_EXTENDED && length >= 2 && data[1] == EXTENDED_VIDEO_CAPABILITY &&
	    data[2] & CAPABILITY_RGB_RANGE)
		sink->selects_range = true;
}

static void read_cta(const uint8_t *block, struct dlpc_sink *sink)
{
	const unsigned int end = block[CTA_DATA_END];
	unsigned int at = CTA_DATA;

	if (block[CTA_FLAGS] & CTA_YCBCR444)
		sink->ycbcr = true;
	while (end < BLOCK_BYTES && at < end && at + DATA_LENGTH(block[at]) < end) {
		read_data(block + at, sink);
		at += 1 + DATA_LENGTH(block[at]);
	}
}

static void read_edid(const uint8_t *edid, size_t size, struct dlpc_sink *sink)
{
	if (size < BLOCK_BYTES)
		return;
	sink->ycbcr = edid[REVISION] >= 4 && edid[FEATURES] & FEATURE_YCBCR444;
	for (size_t at = BLOCK_BYTES; at + BLOCK_BYTES <= size; at += BLOCK_BYTES)
		if (edid[at] == CTA_TAG)
			read_cta(edid + at, sink);
}

void dlpc_sink_read(int fd, uint32_t connector, struct dlpc_sink *sink)
{
	drmModePropertyBlobRes *edid;
	uint64_t blob;

	*sink = (struct dlpc_sink){};
	if (!dlpc_property_find(fd, connector, DRM_MODE_OBJECT_CONNECTOR, "EDID", &blob) || !blob)
		return;
	edid = drmModeGetPropertyBlob(fd, blob);
	if (edid)
		read_edid(edid->data, edid->length, sink);
	drmModeFreePropertyBlob(edid);
}
#endif
