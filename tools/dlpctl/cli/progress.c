// SPDX-License-Identifier: MIT
/* The progress bar, with the time that is left. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "session.h"

#define BAR_WIDTH 30
#define REDRAW_MS 100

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
	int64_t began_us;
	int64_t redraw_us;
	bool started;
	bool visible;
} bar;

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
	const double elapsed = (double)(dlpc_now_us() - bar.began_us) / US_PER_S;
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
		bar.began_us = dlpc_now_us();
	} else if (bar.visible && dlpc_now_us() < bar.redraw_us) {
		return;
	}

	memset(cells, '-', BAR_WIDTH);
	memset(cells, '#', done * BAR_WIDTH / total);
	describe(amount, sizeof(amount), done, total);
	snprintf(line, sizeof(line), "%s [%s] %s", stages[stage].label, cells, amount);
	fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
	bar.redraw_us = dlpc_after_ms(REDRAW_MS);
	bar.visible = true;
}

void progress_clear(void)
{
	if (bar.visible)
		fputs("\r\033[K", stderr);
	bar.visible = false;
}
