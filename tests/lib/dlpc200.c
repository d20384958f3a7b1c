// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "dlpc200.h"

void chip_open(struct chip *chip, const char *label)
{
	char text[128];
	ssize_t len;

	*chip = (struct chip){ .label = label };
	board_find(&chip->at, label);
	chip->fd = open(chip->at.node, O_RDWR);
	if (chip->fd < 0)
		tap_bail("%s: %m", chip->at.node);

	snprintf(text, sizeof(text), "%s/device", chip->at.sysfs);
	len = readlink(text, chip->spi, sizeof(chip->spi) - 1);
	if (len < 0)
		tap_bail("%s: %m", text);
	memmove(chip->spi, strrchr(chip->spi, '/') + 1, strlen(strrchr(chip->spi, '/')));

	len = board_read(chip->at.sysfs, "firmware_version", text, sizeof(text));
	if (len < 0)
		tap_bail("%s does not answer: %s", label, strerror(-len));
}

int chip_bind(const struct chip *chip, bool bind)
{
	return board_write("/sys/bus/spi/drivers/dlpc200", bind ? "bind" : "unbind", "%s",
			   chip->spi);
}

int chip_ioctl(struct chip *chip, unsigned long request, void *argument)
{
	const int ret = ioctl(chip->fd, request, argument) ? -errno : 0;

	memcpy(&chip->result, argument, sizeof(chip->result));
	return ret;
}

int chip_load(struct chip *chip, uint32_t depth, uint32_t slot, uint32_t count, const void *data,
	      uint32_t flags)
{
	struct dlpc_load load = {
		.data = (uintptr_t)data,
		.size = count * depth * PLANE,
		.width = DLPC200_WIDTH,
		.height = DLPC200_HEIGHT,
		.depth = depth,
		.slot = slot,
		.count = count,
		.flags = flags,
	};
	const int ret = chip_ioctl(chip, DLPC_IOC_LOAD, &load);

	chip->skipped = load.skipped;
	return ret;
}

int chip_order(struct chip *chip, uint32_t depth, const uint16_t *entries, uint32_t count)
{
	struct dlpc_order order = { .entries = (uintptr_t)entries, .count = count, .depth = depth };

	return chip_ioctl(chip, DLPC_IOC_ORDER, &order);
}

int chip_do(struct chip *chip, enum dlpc_action action)
{
	return chip_ioctl(chip, DLPC_IOC_CONTROL, &(struct dlpc_control){ .action = action });
}

int chip_reset(struct chip *chip, uint32_t flags)
{
	return chip_ioctl(chip, DLPC_IOC_RESET, &(struct dlpc_reset){ .flags = flags });
}

int chip_erase(struct chip *chip, uint32_t offset, uint32_t size)
{
	struct dlpc_erase erase = { .offset = offset, .size = size };

	return chip_ioctl(chip, DLPC_IOC_ERASE_FLASH, &erase);
}

int chip_list(struct chip *chip, unsigned long request, const void *items, uint32_t count)
{
	struct dlpc_list list = { .items = (uintptr_t)items, .count = count };

	return chip_ioctl(chip, request, &list);
}

int chip_write(struct chip *chip, unsigned long request, uint32_t offset, const void *data,
	       uint32_t size)
{
	struct dlpc_write write = { .data = (uintptr_t)data, .offset = offset, .size = size };
	const int ret = chip_ioctl(chip, request, &write);

	chip->crc = write.crc;
	return ret;
}

void sim_set(const struct chip *chip, const char *name, unsigned int value)
{
	if (board_write(chip->at.sim, name, "%u", value))
		tap_bail("cannot set %s", name);
}

long long sim_number(const struct chip *chip, const char *name)
{
	return atoll(board_state(&chip->at, name));
}

void sim_await(const struct chip *chip, const char *name, long long least)
{
	for (unsigned int tries = 0; sim_number(chip, name) < least; tries++) {
		if (tries > 20000)
			tap_bail("%s never reached %lld", name, least);
		usleep(5000);
	}
}

void sim_clear(const struct chip *chip)
{
	if (board_write(chip->at.sim, "event", "clear"))
		tap_bail("cannot clear the log");
}

const char *sim_log(const struct chip *chip, unsigned int bytes)
{
	static char text[512 * 1024];
	unsigned int column = 0;
	char *to = text;

	if (board_read(chip->at.sim, "log", text, sizeof(text)) < 0)
		tap_bail("cannot read the log");
	for (const char *from = text; *from; from++) {
		column = *from == '\n' ? 0 : column + 1;
		if (column <= 1 + 3 * bytes)
			*to++ = column ? *from : '|';
	}
	*to = '\0';
	return text;
}

bool sim_logged(const struct chip *chip, unsigned int bytes, ...)
{
	const char *log = sim_log(chip, bytes), *line;
	char wanted[1024] = "";
	size_t len = 0;
	va_list lines;

	va_start(lines, bytes);
	while ((line = va_arg(lines, const char *)))
		len += snprintf(wanted + len, sizeof(wanted) - len, "%s%s", len ? "|" : "", line);
	va_end(lines);
	if (strcmp(log, wanted))
		tap_diag("the log is %s", log);
	return !strcmp(log, wanted);
}

bool sim_holds(const struct chip *chip, const char *memory, uint32_t offset, const void *data,
	       size_t size)
{
	uint8_t got[65536], erased[sizeof(got)];
	bool same = true;
	char path[192];
	ssize_t len;
	int fd;

	memset(erased, 0xff, sizeof(erased));
	snprintf(path, sizeof(path), "%s/%s", chip->at.sim, memory);
	fd = open(path, O_RDONLY);
	for (size_t at = 0; at < size && same; at += len) {
		len = pread(fd, got, size - at < sizeof(got) ? size - at : sizeof(got),
			    offset + at);
		if (len <= 0)
			tap_bail("cannot read %s at %zu", path, offset + at);
		same = !memcmp(got, data ? (const uint8_t *)data + at : erased, len);
	}
	close(fd);
	return same;
}

uint8_t *random_block(size_t size)
{
	uint8_t *block = malloc(size);

	if (!block)
		tap_bail("out of memory");
	tap_random_bytes(block, size);
	return block;
}
