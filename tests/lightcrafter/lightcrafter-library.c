// SPDX-License-Identifier: MIT
/* The longest sequence in constant memory, cancelling, and calls that dlpctl cannot make. */
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <dlpc.h>

#include "lightcrafter.h"

#define COUNT 1000U

typedef size_t counter_fn(void);

static struct dlpc_device *device;
static size_t peak;
static unsigned int verified, cancel_at;

static size_t heap_in_use(void)
{
	counter_fn *from_asan = dlsym(RTLD_DEFAULT, "__sanitizer_get_current_allocated_bytes");

	if (from_asan)
		return from_asan();
	return mallinfo2().uordblks + mallinfo2().hblkhd;
}

static void on_progress(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	const size_t used = heap_in_use();

	if (used > peak)
		peak = used;
	if (stage == DLPC_STAGE_VERIFY)
		verified = done;
	if (cancel_at && done == cancel_at)
		dlpc_cancel(device);
}

/* Pattern N has its first N mirrors lit. */
static void make_files(void)
{
	struct dlpc_image *image;
	char path[32];

	if (mkdir("patterns", 0777) || dlpc_image_new(608, 684, DLPC_PIXEL_GRAY, &image))
		tap_bail("cannot start the patterns");
	for (unsigned int i = 0; i < COUNT; i++) {
		memset(dlpc_image_pixels(image), 0xff, i);
		snprintf(path, sizeof(path), "patterns/%u.bmp", i);
		if (dlpc_image_write(image, path))
			tap_bail("%s", dlpc_error());
	}
	dlpc_image_free(image);
}

static void test_long_sequence(void)
{
	const struct dlpc_store how = { .flags = DLPC_STORE_VERIFY };
	const size_t image_size = 608UL * 684;
	const size_t most_images = 2 * sysconf(_SC_NPROCESSORS_ONLN) + 4;
	struct dlpc_sequence *sequence;
	struct dlpc_image *image;
	struct dlpc_stored stored;
	size_t before;

	make_files();
	before = heap_in_use();
	if (dlpc_sequence_new(&sequence) || dlpc_sequence_add_path(sequence, "patterns"))
		tap_bail("%s", dlpc_error());
	dlpc_on_progress(device, on_progress, NULL);
	tap_eq(dlpc_load_sequence(device, sequence, &how, &stored), 0, "1000 patterns load");
	tap_ok(ALL(stored.images == COUNT, verified == COUNT), "and all are verified");
	tap_diag("the heap grew by %zu bytes", peak - before);
	/* The files alone are 52 MB. */
	tap_ok(ALL(peak - before > image_size, peak - before < most_images * image_size),
	       "in the memory of two images for each core, and four more");

	if (dlpc_lightcrafter_read_pattern(device, 777, &image))
		tap_bail("%s", dlpc_error());
	tap_eq(strlen((const char *)dlpc_image_pixels(image)), 777, "each is in its own slot");
	dlpc_image_free(image);
	dlpc_sequence_free(sequence);
}

static bool cancel_in_check(void *checked)
{
	if (++*(unsigned int *)checked == 2)
		dlpc_cancel(device);
	return false;
}

static void test_wording(void)
{
	static const struct dlpc_wording table[] = {
		{ .term = "DLPC_SET_FORCE", .words = "the red button" },
		{},
	};

	dlpc_set(device, "led_red/current_raw", "900", 0);
	tap_has(dlpc_error(), "add DLPC_SET_FORCE if", "advice names the C interface");
	dlpc_set_wording(table);
	dlpc_set(device, "led_red/current_raw", "900", 0);
	tap_has(dlpc_error(), "add the red button if", "or the program's words for it");
	dlpc_set_wording(NULL);
}

static int count_to_three(const char *section, const struct dlpc_status *item, void *count)
{
	return ++*(unsigned int *)count == 3 ? -EDOM : 0;
}

static void test_selftest(void)
{
	unsigned int count = 0;

	tap_eq(dlpc_selftest(device, count_to_three, &count), -EDOM,
	       "a callback stops a self-test");
	tap_eq(count, 3, "and is called no more");
	dlpc_cancel(device);
	tap_eq(dlpc_selftest(device, count_to_three, &count), -ECANCELED, "so does a cancel");
}

static void test_cancel(void)
{
	const struct dlpc_pattern gray = { .kind = DLPC_PATTERN_GRAY };
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;
	struct dlpc_stored stored;
	unsigned int checked = 0;
	char running[8];

	if (dlpc_sequence_new(&sequence) || dlpc_get_canvas(device, &canvas) ||
	    dlpc_sequence_add_pattern(sequence, &gray, &canvas))
		tap_bail("%s", dlpc_error());
	cancel_at = 3;
	tap_eq(dlpc_load_sequence(device, sequence, NULL, &stored), -ECANCELED,
	       "a load is cancelled");
	tap_eq(stored.images, 3, "after the pattern in hand");
	dlpc_sequence_on_stop(sequence, cancel_in_check, &checked);
	tap_eq(dlpc_load_sequence(device, sequence, NULL, NULL), -ECANCELED, "so is its check");
	tap_eq(checked, 2, "at the image in hand");
	tap_has(dlpc_error(), "no image was stored", "and it says so");
	dlpc_sequence_free(sequence);

	dlpc_cancel(device);
	tap_eq(dlpc_play_once(device), -ECANCELED, "a single pass is cancelled");
	dlpc_get(device, "sequence/running", running, sizeof(running));
	tap_str(running, "0", "and stopped");
}

int main(void)
{
	const uint8_t patterns[DLPC_INTERNAL_MAX_COUNT + 1] = { 16 };

	if (dlpc_open(lightcrafter_start("--firmware 4.0"), &device))
		tap_bail("%s", dlpc_error());
	test_long_sequence();
	test_cancel();
	test_wording();
	test_selftest();
	tap_eq(dlpc_lightcrafter_load_internal(device, patterns, 1), -ERANGE,
	       "there is no internal pattern 16");
	tap_eq(dlpc_lightcrafter_load_internal(device, patterns, sizeof(patterns)), -ERANGE,
	       "nor room for 33");
	tap_eq(dlpc_lightcrafter_load_custom(device, "timing", 256, 1), -ERANGE,
	       "nor a vector 256");
	tap_eq(dlpc_lightcrafter_capture(device, 3, NULL), -EINVAL, "nor a capture mode 3");
	tap_eq(dlpc_solution_save(device, ""), -EINVAL, "nor a solution with no name");
	dlpc_close(device);
	lightcrafter_stop();
	return tap_done();
}
