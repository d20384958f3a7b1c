// SPDX-License-Identifier: MIT
/* The readers of print jobs. The input is files, each a line with its name and then its text. */
#include <sys/stat.h>
#include <unistd.h>

#include "../../tools/libdlpc/base/util.h"
#include "../../tools/libdlpc/sequence/layers.h"
#include "text.h"

#define BETWEEN_FILES '\f'

static const char *const lists[] = {
	"config.ini",  "config.json", "plate.json", "profile.json", "override.json",
	"slicer.json", "slice.conf",  "run.gcode",  "part.gcode",   "print_settings.json",
};

static void put_file(const char *name, const void *data, size_t size)
{
	char path[64];
	FILE *file;

	snprintf(path, sizeof(path), INPUT "/%s", name);
	unlink(path);
	if (!data)
		return;
	file = fopen(path, "wb");
	if (!file || fwrite(data, 1, size, file) != size || fclose(file))
		abort();
}

static void put_pictures(void)
{
	static const char *const names[] = {
		"1.png",
		"2.png",
		"3.png",
		"part0000.png",
		"part0001.png",
		"part0002.png",
		"slice/00000000.png",
		"slice/00000001.png",
		"mask.png",
	};
	static const char picture[] = "P3 2 1 255 1 2 3 4 5 6\n";

	if (mkdir(INPUT, 0777) || mkdir(INPUT "/slice", 0777))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		put_file(names[i], picture, strlen(picture));
}

static void put_lists(const uint8_t *data, size_t size)
{
	const uint8_t *const end = data + size;

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		put_file(lists[i], NULL, 0);
	while (data < end) {
		const uint8_t *next = memchr(data, BETWEEN_FILES, end - data);
		const size_t length = (next ? next : end) - data;

		for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
			const size_t name = strlen(lists[i]);

			if (length > name && !memcmp(data, lists[i], name))
				put_file(lists[i], data + name + 1, length - name - 1);
		}
		data = next ? next + 1 : end;
	}
}

/* A layer has a time above 0, or a message that says why not. */
static void check_layers(const struct dlpc_sequence *sequence)
{
	for (unsigned int i = 0; i < dlpc_sequence_count(sequence); i++) {
		struct dlpc_layer_times times;
		const int err = dlpc_sequence_layer_times(sequence, i, &times);
		const struct dlpc_canvas canvas = { .width = 6, .height = 1, .depth = 8 };
		struct dlpc_image *image = NULL;

		if (!err && (!times.layer_us || !times.first_layers))
			abort();
		check_result(err);
		dlpc_sequence_layer_rests(sequence, i);
		check_result(dlpc_sequence_get(sequence, i, &canvas, &image));
		dlpc_image_free(image);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct dlpc_sequence *sequence;

	put_pictures();
	put_lists(data, size);
	if (dlpc_sequence_new(&sequence))
		abort();
	check_result(dlpc_sequence_add_path(sequence, INPUT));
	check_layers(sequence);
	dlpc_sequence_free(sequence);
	return 0;
}
