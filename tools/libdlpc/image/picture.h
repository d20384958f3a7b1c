/* SPDX-License-Identifier: MIT */
/* The inside of an image, and the operations on whole images. */
#ifndef LIBDLPC_IMAGE_PICTURE_H
#define LIBDLPC_IMAGE_PICTURE_H

#include <stdbool.h>

#include <dlpc/image.h>

#define DLPC_LEVELS 256
/* Only a loop of a fixed count is vectorised at -O2. */
#define DLPC_VECTOR_BLOCK 256
#define DLPC_NOTICE_BIT(kind) (1U << (kind))
/* Grey of 16 bits, on its way to a correction. Only a function that says so takes it. */
/* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): users never get to see it. */
#define DLPC_PIXEL_WIDE ((enum dlpc_pixel_format)sizeof(uint16_t))

/* Rounds a level, which is above -0.5. lround() would cost a call for each pixel. */
static inline int dlpc_nearest(double level)
{
	return (int)(level + 0.5); /* NOLINT(bugprone-incorrect-roundings) */
}

/**
 * enum dlpc_trait - What decoding found out that concerns a whole sequence
 * @DLPC_TRAIT_LEVELS: it could have been a mask, but has values above 1
 * @DLPC_TRAIT_DEEP: its 16-bit samples use more than 12 bits
 * @DLPC_TRAIT_FRAMES: its colours are as likely to be frames
 * @DLPC_TRAIT_GRAYS: a check has found that it will not be black and white
 * @DLPC_TRAIT_COLORS: a check has found that it is not grey
 */
enum dlpc_trait {
	DLPC_TRAIT_LEVELS = 1 << 0,
	DLPC_TRAIT_DEEP = 1 << 1,
	DLPC_TRAIT_FRAMES = 1 << 2,
	DLPC_TRAIT_GRAYS = 1 << 3,
	DLPC_TRAIT_COLORS = 1 << 4,
};

/**
 * struct dlpc_image - A picture at 8 bits a sample
 * @width: in pixels
 * @height: in pixels
 * @format: also the bytes in a pixel
 * @notices: a DLPC_NOTICE_BIT() for each thing that decoding lost or assumed
 * @traits: each &enum dlpc_trait that it has
 * @pixels: rows from the top, with no padding
 * @packed: it is black and white, and @pixels has a bit for each, the leftmost in
 *          the top bit of a row's first byte. That spares most patterns being
 *          blown up eightfold on their way from a file to a device. Only a function
 *          that says so takes or gives such an image.
 */
struct dlpc_image {
	unsigned int width;
	unsigned int height;
	enum dlpc_pixel_format format;
	unsigned int notices;
	unsigned int traits;
	uint8_t *pixels;
	bool packed;
};

static inline size_t dlpc_packed_stride(size_t width)
{
	return (width + 7) / 8;
}

static inline uint16_t *dlpc_wide_pixels(const struct dlpc_image *image)
{
	return (uint16_t *)image->pixels;
}

/* The image may be packed or wide. */
static inline size_t dlpc_image_bytes(const struct dlpc_image *image)
{
	if (image->packed)
		return dlpc_packed_stride(image->width) * image->height;
	return (size_t)image->width * image->height * image->format;
}

/* The grey value that stands for @level at @depth bits. */
static inline uint8_t dlpc_level_to_gray(unsigned int level, unsigned int depth)
{
	const unsigned int top = (1U << depth) - 1;

	return (level * 255 + top / 2) / top;
}

/**
 * dlpc_image_check_size() - Hold a size against the limits
 * @width: in pixels
 * @height: in pixels
 *
 * Return: 0, -EINVAL if it is empty, or -EFBIG.
 */
int dlpc_image_check_size(uint64_t width, uint64_t height);

/**
 * dlpc_image_alloc() - As dlpc_image_new(), for any format
 * @width: in pixels
 * @height: in pixels
 * @format: may be DLPC_PIXEL_WIDE
 * @image: receives the image
 *
 * Return: as dlpc_image_new().
 */
int dlpc_image_alloc(unsigned int width, unsigned int height, enum dlpc_pixel_format format,
		     struct dlpc_image **image);

/**
 * dlpc_image_copy() - Duplicate an image
 * @image: the original, which may be packed
 * @copy: receives the copy
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_image_copy(const struct dlpc_image *image, struct dlpc_image **copy);

/**
 * dlpc_image_unpack() - Give each pixel of an image that may be packed a byte
 * @image: changed in place
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_image_unpack(struct dlpc_image *image);

/**
 * dlpc_image_replace() - Free an image and put another in its place
 * @image: the place
 * @next: the new image
 */
void dlpc_image_replace(struct dlpc_image **image, struct dlpc_image *next);

/**
 * dlpc_image_is_binary() - Tell whether every sample is 0 or 255
 * @image: the image; a wide one never is
 *
 * Return: true if so.
 */
bool dlpc_image_is_binary(const struct dlpc_image *image);

/**
 * dlpc_image_narrow_if_binary() - Make a wide image grey if it is black and white
 * @image: changed in place; every wide image passes through here when it is made
 */
void dlpc_image_narrow_if_binary(struct dlpc_image *image);

/**
 * dlpc_image_has_color() - Tell whether any pixel is not grey
 * @image: the image
 *
 * Return: true if so.
 */
bool dlpc_image_has_color(const struct dlpc_image *image);

/**
 * dlpc_image_to_gray() - Reduce an image to its grey values, in place
 * @image: the image, which may be wide; its notices record any colour that was lost
 */
void dlpc_image_to_gray(struct dlpc_image *image);

/**
 * dlpc_image_to_rgb() - Give a grey image three samples a pixel
 * @image: replaced if it is grey
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_image_to_rgb(struct dlpc_image **image);

/**
 * dlpc_image_map() - Pass every sample through a table
 * @image: changed in place
 * @table: the new value for each old one
 */
void dlpc_image_map(struct dlpc_image *image, const uint8_t table[DLPC_LEVELS]);

/**
 * dlpc_image_dither() - Reduce a grey image by Floyd-Steinberg error diffusion
 * @image: changed in place; pure black and white stay as they are
 * @depth: 1 to 8 bits
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_image_dither(struct dlpc_image *image, unsigned int depth);

/**
 * dlpc_image_spread_colors() - Make a grey pixel of each colour of each pixel
 * @image: replaced; a grey one counts as three equal colours
 * @width: the new width, at most three times the old
 * @blue_first: the leftmost of the three is the blue one, not the red
 *
 * Return: 0, or as dlpc_image_new().
 */
int dlpc_image_spread_colors(struct dlpc_image **image, unsigned int width, bool blue_first);

/* The image of each function from here on may be wide. */

/**
 * dlpc_image_multiply() - Dim each pixel by that of a mask
 * @image: changed in place
 * @mask: grey, and of the same size
 */
void dlpc_image_multiply(struct dlpc_image *image, const struct dlpc_image *mask);

/**
 * dlpc_image_orient() - Mirror, then transpose an image
 * @image: replaced
 * @flip_x: swap left and right
 * @flip_y: swap top and bottom
 * @transpose: afterwards, swap rows and columns
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_image_orient(struct dlpc_image **image, bool flip_x, bool flip_y, bool transpose);

/**
 * dlpc_image_scale() - Resize an image, averaging the area under each pixel
 * @image: replaced
 * @width: the new width
 * @height: the new height
 *
 * Return: 0, or as dlpc_image_new().
 */
int dlpc_image_scale(struct dlpc_image **image, unsigned int width, unsigned int height);

/**
 * dlpc_image_center() - Put an image in the middle of a black one
 * @image: replaced; what overhangs is cut off
 * @width: the new width
 * @height: the new height
 *
 * Return: 0, or as dlpc_image_new().
 */
int dlpc_image_center(struct dlpc_image **image, unsigned int width, unsigned int height);

/**
 * dlpc_image_sample_diamond() - Keep the pixels that lie on a diamond lattice
 * @image: changed in place to half its width, which must be even
 */
void dlpc_image_sample_diamond(struct dlpc_image *image);

#endif
