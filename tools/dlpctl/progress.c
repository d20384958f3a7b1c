// SPDX-License-Identifier: MIT
/* The progress bar, with the time that is left. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "session.h"

#define BAR_WIDTH 30
#define REDRAW_SECONDS 0.1

static const struct {
	const char *label;
	bool bytes;
} stages[] = {
	[DLPC_STAGE_LOAD] = { "Loading", false }, [DLPC_STAGE_VERIFY] = { "Verifying", false },
	[DLPC_STAGE_ERASE] = { "Erasing", true }, [DLPC_STAGE_WRITE] = { "Writing", true },
	[DLPC_STAGE_RUN] = { "Running", false },
};

static struct {
	enum dlpc_stage stage;
	uint64_t first_done;
	double began;
	double drawn;
	bool started;
	bool visible;
} bar;

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* A serial console reports no size. */
static int terminal_width(void)
{
	struct winsize size;

	if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) || !size.ws_col)
		return 80;
	return size.ws_col;
}

static void describe(char *text, size_t size, uint64_t done, uint64_t total)
{
	const unsigned int shift = stages[bar.stage].bytes ? 10 : 0;
	const uint64_t round_up = (1U << shift) - 1;
	double elapsed = now() - bar.began;
	unsigned int left;
	int used;

	used = snprintf(text, size, "%" PRIu64 "/%" PRIu64 "%s", done >> shift,
			(total + round_up) >> shift, shift ? " KiB" : "");
	if (done <= bar.first_done)
		return;
	left = (unsigned int)(elapsed * (double)(total - done) / (double)(done - bar.first_done)) +
	       1;
	snprintf(text + used, size - used, ", %u:%02u left", left / 60, left % 60);
}

void progress_draw(enum dlpc_stage stage, uint64_t done, uint64_t total)
{
	char cells[BAR_WIDTH + 1] = "", amount[80], line[160];

	if (stage >= ARRAY_SIZE(stages) || !isatty(STDERR_FILENO))
		return;
	if (done >= total) {
		bar.started = false;
		progress_clear();
		return;
	}
	if (!bar.started || stage != bar.stage) {
		bar.started = true;
		bar.stage = stage;
		bar.first_done = done;
		bar.began = now();
	} else if (bar.visible && now() - bar.drawn < REDRAW_SECONDS) {
		return;
	}

	memset(cells, '-', BAR_WIDTH);
	memset(cells, '#', done * BAR_WIDTH / total);
	describe(amount, sizeof(amount), done, total);
	snprintf(line, sizeof(line), "%s [%s] %s", stages[stage].label, cells, amount);
	fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
	bar.drawn = now();
	bar.visible = true;
}

void progress_clear(void)
{
	if (bar.visible)
		fputs("\r\033[K", stderr);
	bar.visible = false;
}
