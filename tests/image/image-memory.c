// SPDX-License-Identifier: MIT
/* Arrays, masks, a job's times and stopping, through the library alone. */
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <dlpc.h>

#include "tap.h"

#define LAYERS 6
#define THREADS 4

static struct dlpc_sequence *sequence;

static void must(int err)
{
	if (err)
		tap_bail("%s", dlpc_error());
}

static void start_again(void)
{
	dlpc_sequence_free(sequence);
	must(dlpc_sequence_new(&sequence));
}

/* Return: all the samples of a 2x1 image as one number, or a negative errno. */
static long long pixels(unsigned int index, unsigned int depth)
{
	const struct dlpc_canvas canvas = { .width = 2, .height = 1, .depth = depth };
	struct dlpc_image *image;
	long long all = 0;
	int err = dlpc_sequence_get(sequence, index, &canvas, &image);

	if (err)
		return err;
	for (unsigned int i = 0; i < 2 * dlpc_image_format(image); i++)
		all = all << 8 | dlpc_image_pixels(image)[i];
	dlpc_image_free(image);
	return all;
}

static struct dlpc_array pair(const void *data, enum dlpc_sample_type type, unsigned int bytes)
{
	return (struct dlpc_array){
		.data = data,
		.type = type,
		.sample_bytes = bytes,
		.format = DLPC_PIXEL_GRAY,
		.count = 1,
		.height = 1,
		.width = 2,
		.column_stride = bytes,
	};
}

static long long alone(struct dlpc_array array)
{
	int err;

	start_again();
	err = dlpc_sequence_add_array(sequence, &array);
	if (err)
		return err;
	return pixels(array.count - 1, array.format == DLPC_PIXEL_RGB ? DLPC_DEPTH_RGB : 8);
}

static void test_samples(void)
{
	tap_eq(alone(pair("\0\1", DLPC_SAMPLE_UNSIGNED, 1)), 0x0001, "an array is never a mask");
	tap_eq(alone(pair("\0\2", DLPC_SAMPLE_BOOL, 1)), 0x00ff, "any bool but 0 is white");
	tap_eq(alone(pair((int64_t[]){ 7, 255 }, DLPC_SAMPLE_SIGNED, 8)), 0x07ff,
	       "large integers are levels");
	tap_eq(alone(pair((float[]){ 0.2F, 1 }, DLPC_SAMPLE_FLOAT, 4)), 0x33ff, "floats go to 1");
	tap_eq(alone(pair((double[]){ 0, NAN }, DLPC_SAMPLE_FLOAT, 8)), -ERANGE, "NaN is refused");
	tap_has(dlpc_error(), "image 0: the sample in row 0, column 1 is NaN", "and named");
	tap_eq(alone(pair((uint16_t[]){ 0x0120, 0x0ff0 }, DLPC_SAMPLE_UNSIGNED, 2)), 0x010f,
	       "16 bits keep their top 8");
}

static void test_layouts(void)
{
	static const char bytes[] = "\1\2\3\4\5\6\7\10";
	const struct dlpc_array plain = pair(bytes, DLPC_SAMPLE_UNSIGNED, 1);
	struct dlpc_array array = pair(bytes + 1, DLPC_SAMPLE_UNSIGNED, 2);

	array.swapped = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
	tap_eq(alone(array), 0x0204, "samples may be swapped and unaligned");
	array = pair(bytes + 7, DLPC_SAMPLE_UNSIGNED, 1);
	array.count = 3;
	array.frame_stride = -1;
	array.column_stride = -4;
	tap_eq(alone(array), 0x0602, "strides may be negative");
	tap_eq(dlpc_sequence_count(sequence), 3, "and each frame is an image");
	array = plain;
	array.format = DLPC_PIXEL_RGB;
	array.channel_stride = 2;
	tap_eq(alone(array), 0x010305020406, "colours may be in planes");
	array = plain;
	array.width = 1;
	array.height = 2;
	tap_eq(alone(array), -EINVAL, "a transposed array is refused");
	tap_has(dlpc_error(), "shape (1, 2), not (2, 1)", "with both shapes");

	array = plain;
	array.reserved[3] = 1;
	tap_eq(alone(array), -EINVAL, "reserved members must be zero");
	array = plain;
	array.count = 1U << 21;
	tap_eq(alone(array), -EFBIG, "too many frames are refused");
	tap_eq(dlpc_sequence_count(sequence), 0, "and none is added");
	tap_eq(alone(pair(bytes, DLPC_SAMPLE_FLOAT, 1)), -EINVAL, "no float has one byte");
	tap_eq(alone(pair(NULL, DLPC_SAMPLE_BOOL, 1)), -EINVAL, "an array needs samples");
}

static void add_level(uint8_t level)
{
	struct dlpc_image *image;

	must(dlpc_image_new(2, 1, DLPC_PIXEL_GRAY, &image));
	dlpc_image_pixels(image)[1] = level;
	must(dlpc_sequence_add_image(sequence, image));
	dlpc_image_free(image);
}

static void test_masks(void)
{
	start_again();
	add_level(1);
	tap_eq(pixels(0, 8), 255, "an image of 0 and 1 is a mask");
	must(dlpc_sequence_set(sequence, DLPC_PROCESS_LITERAL, 1));
	tap_eq(pixels(0, 8), 1, "unless levels are literal");
	must(dlpc_sequence_set(sequence, DLPC_PROCESS_LITERAL, 0));
	add_level(2);
	tap_eq(pixels(0, 8), 1, "or an image with more is added, with no check between");
}

static void put_file(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");

	if (!file || fputs(text, file) < 0 || fclose(file))
		tap_bail("cannot write %s", path);
}

/* Return: the milliseconds of each layer, after an image that is not of the job. */
static const char *times_for(const char *config)
{
	static char text[128];
	size_t used = 0;

	put_file("job/config.ini", config);
	start_again();
	add_level(9);
	must(dlpc_sequence_add_path(sequence, "job"));
	for (unsigned int i = 1; i <= LAYERS; i++) {
		struct dlpc_layer_times times;

		if (dlpc_sequence_layer_times(sequence, i, &times))
			return dlpc_error();
		used += snprintf(text + used, sizeof(text) - used, "%g ", times.layer_us / 1e3);
	}
	return text;
}

static void test_times(void)
{
	struct dlpc_layer_times times;
	bool ok;

	tap_str(times_for("expTimeFirst = 20\nexpTime = 2\nnumFade = 4\n"),
		"20000 14000 8000 2000 2000 2000 ", "times fade over numFade layers");
	must(dlpc_sequence_layer_times(sequence, 2, &times));
	ok = ALL(times.normal_us == 2000000, times.first_us == 20000000, times.first_layers == 3,
		 times.layer == 1);
	tap_ok(ok, "the job's own times come with them");
	tap_eq(dlpc_sequence_layer_times(sequence, 0, &times), -ENODATA, "other images have none");
	tap_eq(dlpc_sequence_layer_times(sequence, 7, &times), -EINVAL,
	       "nor is there one past all");
	tap_str(times_for("\357\273\277expTime=2,5 \r\nexpTime2 = 9\r\nexpTimeFirst = 20"),
		"20000 2500 2500 2500 2500 2500 ", "with no numFade only the first is long");
	tap_str(times_for("expTime = 0.001"), "1 1 1 1 1 1 ", "and with no expTimeFirst none is");
	tap_has(times_for("expTime = 2 min"), "expTime is '2 min'", "a bad time is named");
	tap_has(times_for("expTime = 2\nexpTimeFirst = 0"), "expTimeFirst is '0'", "and so is 0");
	tap_has(times_for("expTime = 2\nexpTime = 3"), "twice", "two times are refused");
	tap_eq(dlpc_sequence_layer_times(sequence, 1, &times), -EBADMSG, "as damage");
	times_for("jobDir = cube");
	tap_eq(dlpc_sequence_layer_times(sequence, 1, &times), -ENODATA, "a job may give no time");
}

static void *read_layers(void *wrong)
{
	for (unsigned int i = 0; i < 20 * LAYERS; i++)
		*(unsigned int *)wrong += pixels(i % LAYERS, 8) != 10 + i % LAYERS;
	return NULL;
}

static void test_archive(void)
{
	unsigned int wrong[THREADS] = { 0 }, all = 0;
	struct dlpc_layer_times times;
	pthread_t threads[THREADS];

	put_file("job/config.ini", "expTime = 2.5\n");
	/* NOLINTNEXTLINE(cert-env33-c) */
	if (system("python3 -m zipfile -c job.sl1 job"))
		tap_bail("cannot pack the job");
	start_again();
	must(dlpc_sequence_add_path(sequence, "job.sl1"));
	must(dlpc_sequence_layer_times(sequence, 1, &times));
	tap_eq(times.layer_us, 2500000, "a ZIP file has times too");
	tap_str(dlpc_sequence_name(sequence, 1), "job.sl1/job/1.pgm", "and its members have names");
	for (size_t i = 0; i < THREADS; i++)
		must(pthread_create(&threads[i], NULL, read_layers, &wrong[i]));
	for (size_t i = 0; i < THREADS; i++) {
		pthread_join(threads[i], NULL);
		all += wrong[i];
	}
	tap_eq(all, 0, "several threads can read it at once");
}

static bool count_down(void *left)
{
	return --*(int *)left < 0;
}

static void test_stop(void)
{
	int left = 2;

	dlpc_sequence_on_stop(sequence, count_down, &left);
	tap_eq(dlpc_sequence_check(sequence, &(struct dlpc_canvas){ 0 }), -ECANCELED,
	       "a check can be stopped");
	left = 2;
	tap_eq(dlpc_sequence_add_path(sequence, "job"), -ECANCELED, "and so can adding a folder");
	tap_eq(dlpc_sequence_count(sequence), LAYERS, "which then adds nothing");
}

int main(void)
{
	must(mkdir("job", 0777));
	for (unsigned int i = 0; i < LAYERS; i++) {
		char path[32], text[32];

		snprintf(path, sizeof(path), "job/%u.pgm", i);
		snprintf(text, sizeof(text), "P2 2 1 255 0 %u", 10 + i);
		put_file(path, text);
	}
	test_samples();
	test_layouts();
	test_masks();
	test_times();
	test_archive();
	test_stop();
	tap_eq(dlpc_sequence_set_gamma(sequence, NAN), -EINVAL, "a gamma is a number");
	tap_eq(dlpc_sequence_set(sequence, DLPC_PROCESS_BITS, 17), -EINVAL, "bits go up to 16");
	dlpc_sequence_free(sequence);
	return tap_done();
}
