// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <unistd.h>

#include "board.h"

#define KLOG_READ_ALL 3
#define KLOG_CLEAR 5

#define MOST_DEVICES 64
#define BIND_SECONDS 120

static int open_in(const char *folder, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	fd = open(path, flags | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static FILE *open_stream(const char *folder, const char *name)
{
	int fd = open_in(folder, name, O_RDONLY);
	FILE *stream = fd < 0 ? NULL : fdopen(fd, "r");

	if (!stream)
		tap_bail("%s/%s: %s", folder, name, strerror(errno));
	return stream;
}

void board_find(struct board_device *device, const char *label)
{
	char text[64];

	snprintf(device->sim, sizeof(device->sim), BOARD_SIMULATORS "/%s", label);
	for (int tries = 0; tries < BIND_SECONDS * 10; tries++) {
		for (int i = 0; i < MOST_DEVICES; i++) {
			snprintf(device->node, sizeof(device->node), "/dev/dlpc%d", i);
			snprintf(device->sysfs, sizeof(device->sysfs), "/sys/class/dlpc/dlpc%d", i);
			if (board_read(device->sysfs, "label", text, sizeof(text)) > 0 &&
			    !strcmp(text, label))
				return;
		}
		usleep(100000);
	}
	tap_bail("no device has the label %s", label);
}

ssize_t board_read(const char *folder, const char *name, char *text, size_t size)
{
	int fd = open_in(folder, name, O_RDONLY);
	ssize_t got = 1;
	size_t length = 0;

	text[0] = '\0';
	if (fd < 0)
		return fd;
	while (got > 0 && length < size - 1) {
		got = read(fd, text + length, size - 1 - length);
		if (got < 0)
			got = -errno;
		else
			length += got;
	}
	close(fd);
	if (length && text[length - 1] == '\n')
		length--;
	text[length] = '\0';
	return got < 0 ? got : (ssize_t)length;
}

long long board_number(const char *folder, const char *name)
{
	char text[32], *end;
	ssize_t length = board_read(folder, name, text, sizeof(text));
	long long number = strtoll(text, &end, 0);

	if (length <= 0 || *end)
		tap_bail("%s/%s: %s", folder, name, length < 0 ? strerror(-length) : "no number");
	return number;
}

int board_write(const char *folder, const char *name, const char *format, ...)
{
	char text[4096];
	va_list args;
	int fd, ret;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	fd = open_in(folder, name, O_WRONLY);
	if (fd < 0)
		return fd;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

const char *board_state(const struct board_device *device, const char *name)
{
	static _Thread_local char line[8192];
	FILE *stream = open_stream(device->sim, "state");
	size_t length = strlen(name);

	while (fgets(line, sizeof(line), stream)) {
		line[strcspn(line, "\n")] = '\0';
		if (!strncmp(line, name, length) && (line[length] == ' ' || !line[length])) {
			fclose(stream);
			return line + length + strspn(line + length, " ");
		}
	}
	tap_bail("%s/state has no %s", device->sim, name);
}

uint8_t *board_mirrors(const struct board_device *device, unsigned int *width, unsigned int *height)
{
	FILE *stream = open_stream(device->sim, "mirrors");
	uint8_t *pixels;

	if (fscanf(stream, "P5 %u %u 255", width, height) != 2 || fgetc(stream) != '\n')
		tap_bail("%s/mirrors is no 8-bit PGM", device->sim);
	pixels = calloc(*height, *width);
	if (!pixels || fread(pixels, *width, *height, stream) != *height)
		tap_bail("%s/mirrors could not be read whole", device->sim);
	fclose(stream);
	return pixels;
}

unsigned int board_logged(const char *words)
{
	static char log[1 << 20];
	const int len = klogctl(KLOG_READ_ALL, log, sizeof(log) - 1);
	unsigned int count = 0;

	log[len > 0 ? len : 0] = '\0';
	for (const char *at = log; (at = strstr(at, words)); at++)
		count++;
	return count;
}

void board_clear_log(void)
{
	if (klogctl(KLOG_CLEAR, NULL, 0))
		tap_bail("the kernel's log: %s", strerror(errno));
}
