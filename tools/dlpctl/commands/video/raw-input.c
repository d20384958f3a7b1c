// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "../../cli/session.h"
#include "raw-input.h"

/* The most that a user may ask for. The usual 64 KiB is 36 reads for each frame. */
#define PIPE_BYTES (1 << 20)

int raw_read(void *pixels, size_t size, void *data)
{
	struct raw_input *input = data;
	size_t done = 0;

	if (!input->images)
		fcntl(STDIN_FILENO, F_SETPIPE_SZ, PIPE_BYTES);
	while (done < size && !cli_interrupted()) {
		ssize_t got;

		if (cli_wait(STDIN_FILENO, DLPC_NEVER))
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
