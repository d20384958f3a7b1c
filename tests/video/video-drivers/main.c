// SPDX-License-Identifier: MIT
/* <dlpc/video.h> on the drivers of real boards, as their source describes them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "card.h"

#define WARNINGS_SIZE 4096

char warnings[WARNINGS_SIZE];

static void note_warning(const char *message, void *data)
{
	const size_t used = strlen(warnings);

	snprintf(warnings + used, WARNINGS_SIZE - used, "%s\n", message);
}

void must(int result)
{
	if (result < 0)
		tap_bail("%s", dlpc_error());
}

int take(const struct model *model, const struct display *display, struct dlpc_device *device,
	 const struct dlpc_video_setup *setup, struct dlpc_video **video)
{
	struct dlpc_video_setup own = setup ? *setup : (struct dlpc_video_setup){};

	own.warning = note_warning;
	warnings[0] = '\0';
	return dlpc_video_open(card_install(model, display), device, &own, video);
}

int show(struct dlpc_video *video, uint32_t color)
{
	struct dlpc_canvas canvas;
	struct dlpc_image *image;
	int err;

	dlpc_video_get_canvas(video, &canvas);
	must(dlpc_image_new(canvas.width, canvas.height, DLPC_PIXEL_RGB, &image));
	for (size_t i = 0; i < (size_t)canvas.width * canvas.height * 3; i++)
		dlpc_image_pixels(image)[i] = color >> (16 - i % 3 * 8);
	err = dlpc_video_show(video, image);
	dlpc_image_free(image);
	return err;
}

int stream(struct dlpc_video *video, struct dlpc_stream how)
{
	struct dlpc_canvas canvas;
	uint8_t *pixels;
	size_t size;
	int err;

	dlpc_video_get_canvas(video, &canvas);
	size = (size_t)canvas.width * canvas.height;
	pixels = memset(malloc(size), 1, size);
	how.flags |= DLPC_STREAM_KEEP_GOING;
	err = dlpc_video_stream_memory(video, DLPC_LAYOUT_GRAY, pixels, size, &how, NULL);
	free(pixels);
	return err;
}

int main(void)
{
	test_choices();
	test_losses();
	return tap_done();
}
