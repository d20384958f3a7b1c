// SPDX-License-Identifier: MIT
/*
 * All that a LightCrafter sends: as a stream of packets, and as each kind of
 * reply. The first byte chooses which.
 */
#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "../../tools/libdlpc/lightcrafter/wire/link.h"
#include "../../tools/libdlpc/lightcrafter/wire/reply.h"
#include "target.h"

#define STREAM_MAX 4096

enum input {
	STREAM,
	SOLUTIONS,
	PATTERN,
	FRAME,
	INPUTS
};

static void check_printable(const char *text)
{
	while (*text)
		if (!isprint((unsigned char)*text++))
			abort();
}

static int check_solution(const struct dlpc_solution_entry *solution, void *data)
{
	check_printable(solution->name);
	return 0;
}

static int receive_stream(const uint8_t *data, size_t size)
{
	static struct lc_link link = { .timeout_ms = 1000 };
	struct lc_reply reply = { .limit = 100 };
	int fds[2], ret;

	if (size > STREAM_MAX)
		return 0;
	if (socketpair(AF_UNIX, SOCK_STREAM, 0, fds) || write(fds[1], data, size) != (ssize_t)size)
		abort();
	close(fds[1]);
	link.fd = fds[0];
	ret = dlpc_lc_await(&link, LC_VERSION, &reply);
	if (reply.size > reply.limit)
		abort();
	dlpc_lc_disconnect(&link);
	free(reply.data);
	return ret;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct dlpc_image *image = NULL;
	unsigned int choice;
	int ret;

	if (!size--)
		return -1;
	choice = *data++;
	switch (choice % INPUTS) {
	case STREAM:
		ret = receive_stream(data, size);
		break;
	case SOLUTIONS:
		ret = dlpc_lc_parse_solutions(data, size, check_solution, NULL);
		break;
	case PATTERN:
		ret = dlpc_lc_parse_pattern(data, size, 1 + choice / INPUTS % 8, &image);
		break;
	default:
		ret = dlpc_lc_parse_frame(data, size, &image);
	}
	if (ret < 0)
		check_printable(dlpc_error());
	dlpc_image_free(image);
	return 0;
}
