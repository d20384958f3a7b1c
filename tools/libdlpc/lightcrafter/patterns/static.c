// SPDX-License-Identifier: MIT
/* A static image. */
#include "../../image/picture.h"
#include "../../sequence/entries.h"
#include "../sharing/light.h"
#include "ops.h"
#include "patterns.h"

/* The fewest bits that lose nothing; a grey image is made grey in format too. */
static unsigned int least_depth(struct dlpc_image *image)
{
	bool seen[DLPC_LEVELS] = { false };
	unsigned int depth = 1;

	if (dlpc_image_has_color(image))
		return DLPC_DEPTH_RGB;
	dlpc_image_to_gray(image);
	for (size_t i = 0; i < dlpc_image_bytes(image); i++)
		seen[image->pixels[i]] = true;
	for (unsigned int gray = 0; gray < DLPC_LEVELS;) {
		if (seen[gray] && gray != dlpc_level_to_gray(gray >> (8 - depth), depth)) {
			depth++;
			gray = 0;
		} else {
			gray++;
		}
	}
	return depth;
}

static int send_image(struct dlpc_device *dev, const struct dlpc_image *image, unsigned int depth,
		      enum dlpc_purpose purpose)
{
	int err;

	err = dlpc_store_progress(dev, purpose, 0, 1);
	if (err)
		return err;
	/* A stop is refused only outside sequence mode, where nothing runs. */
	err = dlpc_lc_start(dev, false);
	if (err && !dlpc_lc_was_refused(dev))
		return err;
	err = dlpc_lc_enter(dev, LC_MODE_STATIC);
	if (err)
		return err;
	/* Above 4 bits a pixel takes a byte anyway, and a whole one does not need the palette. */
	return dlpc_lc_send_bmp(dev, (struct lc_command){ .code = LC_STATIC_IMAGE }, image,
				depth > 4 && depth < 8 ? 8 : depth);
}

/* Black and white pass the curve unchanged, and a colour picture is meant for the eye. */
static void warn_of_degamma(struct dlpc_device *dev, unsigned int depth)
{
	struct lc_module *module = dev->priv;

	if (depth == 1 || depth == DLPC_DEPTH_RGB || module->told_degamma)
		return;
	module->told_degamma = true;
	dlpc_warn(dev,
		  "a static image passes the module's degamma, so its greys are not linear; those of %s and %s are",
		  dlpc_term("dlpc_load_sequence()"), dlpc_term("dlpc_lightcrafter_display()"));
}

static void warn_of_darkness(struct dlpc_device *dev)
{
	struct lc_currents currents;
	int off;

	if (!dev->warning)
		return;
	off = dlpc_lc_read_currents(dev, &currents);
	if (off > 0)
		dlpc_warn(dev, "the light is off, so nothing is seen; %s brings it back",
			  dlpc_term("dlpc_light_on()"));
	else if (!off && !dlpc_lc_has_current(&currents))
		dlpc_warn(dev, "no LED has a current, so nothing is seen");
}

/* A job has one depth for all its layers, so black and white ones get the same light. */
static bool is_gray_layer(unsigned int depth, enum dlpc_purpose purpose)
{
	return purpose != DLPC_TO_SEE && depth > 1 && depth <= 8;
}

int dlpc_lc_show(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored,
		 enum dlpc_purpose purpose)
{
	struct dlpc_canvas canvas = LC_CANVAS;
	struct dlpc_image *image;
	int linear, err;

	if (how->flags || how->slot)
		return dlpc_lacks(dev, "do that with a static image; load it as a pattern");
	canvas.depth = how->depth ? how->depth : DLPC_DEPTH_RGB;
	linear = is_gray_layer(canvas.depth, purpose) ? dlpc_lc_can_hold_layer(dev) : 0;
	if (linear) {
		err = linear < 0 ? linear : dlpc_lc_hold_layer(dev, images, canvas.depth, purpose);
		stored->depth = canvas.depth;
		stored->images = !err;
		return dlpc_lc_failed(dev, err, "show the image");
	}
	err = dlpc_sequence_check_for(images, &canvas, &dev->cancel);
	if (err)
		return err;
	err = dlpc_sequence_get(images, 0, &canvas, &image);
	if (err)
		return err;

	stored->depth = least_depth(image);
	err = dlpc_take_turn(dev);
	if (!err) {
		err = send_image(dev, image, stored->depth, purpose);
		dlpc_end_turn(dev);
	}
	dlpc_image_free(image);
	if (err)
		return dlpc_lc_failed(dev, err, "show the image");
	stored->images = 1;
	warn_of_degamma(dev, stored->depth);
	if (purpose == DLPC_TO_SEE)
		warn_of_darkness(dev);
	return dlpc_store_progress(dev, purpose, 1, 1);
}
