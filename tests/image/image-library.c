// SPDX-License-Identifier: MIT
/* Images and sequences, through the calls that dlpctl does not make. */
#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include <dlpc.h>

#include "tap.h"

static const struct dlpc_canvas canvas = { .width = 2, .height = 1, .depth = 8 };
static const char two_pages[] = "P2 2 1 255 7 9\nP2 2 1 255 8 9";

static void must(int err)
{
	if (err)
		tap_bail("%s", dlpc_error());
}

static void test_images(void)
{
	struct dlpc_image *image, *back;

	tap_eq(dlpc_image_new(0, 1, DLPC_PIXEL_GRAY, &image), -EINVAL, "an image is not empty");
	tap_eq(dlpc_image_new(32769, 1, DLPC_PIXEL_GRAY, &image), -EFBIG, "nor too wide");
	tap_eq(dlpc_image_new(1, 1, 2, &image), -EINVAL, "nor of an unknown format");
	tap_eq(dlpc_image_decode(two_pages, strlen(two_pages), &image), -EINVAL, "nor two pages");
	tap_eq(dlpc_image_read(".", &image), -EINVAL, "nor a folder");
	tap_eq(dlpc_image_read("missing", &image), -ENOENT, "a missing file keeps its errno");

	must(dlpc_image_decode("P3 1 2 255 1 2 3 4 5 6", 22, &image));
	must(dlpc_image_write(image, "color.png"));
	must(dlpc_image_read("color.png", &back));
	tap_ok(ALL(dlpc_image_width(back) == 1, dlpc_image_height(back) == 2),
	       "an image goes from memory to a file and back");
	tap_eq(dlpc_image_format(back), DLPC_PIXEL_RGB, "in colour");
	tap_eq(memcmp(dlpc_image_pixels(back), "\1\2\3\4\5\6", 6), 0, "with its pixels");
	tap_eq(dlpc_image_write(image, "color.pgm"), -EINVAL, "colour does not go in a PGM");
	tap_eq(dlpc_image_write(image, "color"), -EINVAL, "a name needs an ending");
	dlpc_image_free(back);
	dlpc_image_free(image);
}

static void test_full_disk(void)
{
	struct rlimit limit, small;
	struct dlpc_image *image;
	glob_t found;
	int err;

	must(dlpc_image_new(500, 500, DLPC_PIXEL_GRAY, &image));
	tap_random_bytes(dlpc_image_pixels(image), (size_t)500 * 500);
	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &limit);
	small = (struct rlimit){ 100000, limit.rlim_max };
	setrlimit(RLIMIT_FSIZE, &small);
	err = dlpc_image_write(image, "color.png");
	setrlimit(RLIMIT_FSIZE, &limit);
	dlpc_image_free(image);

	tap_eq(err, -EFBIG, "a write that runs out of room fails");
	must(dlpc_image_read("color.png", &image));
	must(glob("color*", 0, NULL, &found));
	tap_ok(ALL(dlpc_image_width(image) == 1, found.gl_pathc == 1),
	       "and leaves only the old file");
	globfree(&found);
	dlpc_image_free(image);
}

static int note_first_pixel(unsigned int index, const struct dlpc_image *image, void *seen)
{
	((uint8_t *)seen)[index] = dlpc_image_pixels(image)[0];
	return 0;
}

static int stop_at_once(unsigned int index, const struct dlpc_image *image, void *data)
{
	return 42;
}

static void test_walk(struct dlpc_sequence *sequence)
{
	FILE *file = fopen("pages.pgm", "w");
	struct dlpc_image *image;
	char seen[4] = "";

	if (!file || fputs(two_pages, file) < 0 || fclose(file))
		tap_bail("cannot write pages.pgm");
	must(dlpc_image_new(2, 1, DLPC_PIXEL_GRAY, &image));
	dlpc_image_pixels(image)[0] = 1;
	must(dlpc_sequence_add_image(sequence, image));
	dlpc_image_free(image);
	must(dlpc_sequence_add_path(sequence, "pages.pgm"));

	tap_eq(dlpc_sequence_add_path(sequence, "missing"), -ENOENT, "a missing file is not added");
	tap_eq(dlpc_sequence_count(sequence), 3, "and the sequence stays as it was");
	tap_str(dlpc_sequence_name(sequence, 2), "pages.pgm[2]", "a page has a name");
	tap_ok(!dlpc_sequence_name(sequence, 3), "there is none past the end");
	tap_eq(dlpc_sequence_get(sequence, 3, &canvas, &image), -EINVAL, "nor an image");
	tap_eq(dlpc_sequence_get(sequence, 0, &(struct dlpc_canvas){ .width = 2, .height = 1 },
				 &image),
	       -EINVAL, "an image needs a depth");
	must(dlpc_sequence_for_each(sequence, &canvas, note_first_pixel, seen));
	tap_str(seen, "\xff\7\10", "a walk is in order, and a mask in memory is a mask");
	tap_eq(dlpc_sequence_for_each(sequence, &canvas, stop_at_once, NULL), 42,
	       "a walk can be stopped");

	unlink("pages.pgm");
	tap_eq(dlpc_sequence_for_each(sequence, &canvas, note_first_pixel, seen), -ENOENT,
	       "a file that vanishes fails the walk");
	tap_has(dlpc_error(), "pages.pgm[1]", "with the decoding thread's message");
}

static void test_settings(struct dlpc_sequence *sequence)
{
	static const unsigned int wrong[][2] = {
		{ DLPC_PROCESS_FIT, 4 },
		{ DLPC_PROCESS_ROTATE, 45 },
		{ DLPC_PROCESS_THRESHOLD, 256 },
		{ DLPC_PROCESS_INVERT, 2 },
		{ 99, 0 },
	};
	struct dlpc_canvas square = canvas;

	for (size_t i = 0; i < sizeof(wrong) / sizeof(*wrong); i++)
		tap_eq(dlpc_sequence_set(sequence, wrong[i][0], wrong[i][1]), -EINVAL,
		       "setting %u cannot be %u", wrong[i][0], wrong[i][1]);
	must(dlpc_sequence_set(sequence, DLPC_PROCESS_DITHER, 1));
	tap_eq(dlpc_sequence_set(sequence, DLPC_PROCESS_THRESHOLD, 9), -EINVAL,
	       "dithering excludes a threshold");
	must(dlpc_sequence_set(sequence, DLPC_PROCESS_DIAMOND, 1));
	dlpc_sequence_check(sequence, &square);
	tap_has(dlpc_error(), "square grid", "square mirrors are not resampled");
	tap_eq(dlpc_sequence_add_pattern(sequence, &(struct dlpc_pattern){ .kind = 99 }, &canvas),
	       -EINVAL, "a pattern has a known kind");
	tap_eq(dlpc_sequence_add_pattern(sequence,
					 &(struct dlpc_pattern){ .kind = DLPC_PATTERN_PHASE,
								 .steps = 2 },
					 &canvas),
	       -EINVAL, "and at least three phases");
}

int main(void)
{
	struct dlpc_canvas any = canvas;
	struct dlpc_sequence *sequence;

	test_images();
	test_full_disk();
	must(dlpc_sequence_new(&sequence));
	tap_eq(dlpc_sequence_check(sequence, &any), -EINVAL, "an empty sequence fails its check");
	test_walk(sequence);
	test_settings(sequence);
	dlpc_sequence_free(sequence);
	tap_ok(dlpc_natural_compare("a99999999999999999999", "a100000000000000000000") < 0,
	       "numbers of any length are in order");
	return tap_done();
}
