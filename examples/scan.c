// SPDX-License-Identifier: MIT
/*
 * A Gray-code scan in step with a camera, on a DLPC200 or a LightCrafter. Each
 * pattern stays on the mirrors until the camera's command has ended. The command
 * finds the pattern's number in $FRAME.
 *
 *	cc scan.c -o scan $(pkg-config --cflags --libs dlpc)
 *	DLPC_DEVICE=dlpc0 ./scan 'fswebcam frame-$FRAME.jpg'
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <dlpc.h>

static void check(int result)
{
	if (result < 0)
		errx(1, "%s", dlpc_error());
}

/* Returns how many patterns there are. */
static unsigned int load_patterns(struct dlpc_device *device)
{
	const struct dlpc_pattern gray = { .kind = DLPC_PATTERN_GRAY, .axis = DLPC_AXIS_COLUMNS };
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;
	unsigned int count;

	check(dlpc_get_canvas(device, &canvas));
	check(dlpc_sequence_new(&sequence));
	check(dlpc_sequence_add_pattern(sequence, &gray, &canvas));
	check(dlpc_load_sequence(device, sequence, NULL, NULL));
	count = dlpc_sequence_count(sequence);
	dlpc_sequence_free(sequence);
	return count;
}

static bool take_picture(const char *command, unsigned int frame)
{
	char number[16];

	snprintf(number, sizeof(number), "%02u", frame);
	return !setenv("FRAME", number, 1) && !system(command);
}

int main(int argc, char **argv)
{
	struct dlpc_device *device;
	unsigned int count, frame;

	if (argc != 2)
		errx(2, "give the command that takes one picture");
	check(dlpc_open(NULL, &device));
	count = load_patterns(device);
	/* A DLPC200 may be showing video or a test pattern. */
	if (!strcmp(dlpc_device_model(device), "dlpc200"))
		check(dlpc_set(device, "source", "internal_trigger", 0));

	for (frame = 0; frame < count; frame++) {
		/* A failed step may have happened, so trying again could skip a pattern. */
		check(frame ? dlpc_step(device) : dlpc_first(device));
		if (!take_picture(argv[1], frame))
			break;
	}
	check(dlpc_stop(device));
	dlpc_close(device);
	if (frame < count)
		errx(1, "the camera failed at frame %u", frame);
	printf("took %u pictures\n", count);
	return 0;
}
