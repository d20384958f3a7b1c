// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <strings.h>
#include <unistd.h>

#include "session.h"
#include "video-raw.h"

/* The most that a user may ask for. The usual 64 KiB is 36 turns for each frame. */
#define PIPE_BYTES (1 << 20)
/* For a signal that comes just before the wait. */
#define GLANCE_MS 100

bool raw_layout(const char *arg, enum dlpc_layout *layout)
{
	static const char *const names[] = {
		[DLPC_LAYOUT_RGB] = "rgb24",
		[DLPC_LAYOUT_GRAY] = "gray",
		[DLPC_LAYOUT_BITS] = "monob",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(arg, names[i])) {
			*layout = i;
			return true;
		}
	}
	cli_usage("--raw takes rgb24, gray or monob, not '%s'", arg);
	return false;
}

int raw_read(void *pixels, size_t size, void *data)
{
	struct pollfd in = { .fd = STDIN_FILENO, .events = POLLIN };
	struct raw_input *input = data;
	size_t done = 0;

	if (!input->images)
		fcntl(STDIN_FILENO, F_SETPIPE_SZ, PIPE_BYTES);
	while (done < size && !cli_interrupted()) {
		ssize_t got;

		if (poll(&in, 1, GLANCE_MS) <= 0)
			continue;
		got = read(STDIN_FILENO, (char *)pixels + done, size - done);
		if (!got)
			break;
		if (got > 0) {
			done += got;
		} else if (errno != EINTR && errno != EAGAIN) {
			snprintf(input->problem, sizeof(input->problem),
				 "cannot read standard input: %m");
			return -EIO;
		}
	}
	if (cli_interrupted())
		return -ECANCELED;
	if (done && done < size) {
		snprintf(input->problem, sizeof(input->problem),
			 "standard input ends in image %" PRIu64 ", after %zu of its %zu bytes; %s",
			 input->images, done, size, "check the size and the --raw format");
		return -EBADMSG;
	}
	input->images += done > 0;
	return done > 0;
}
