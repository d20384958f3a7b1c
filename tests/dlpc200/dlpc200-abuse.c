// SPDX-License-Identifier: MIT
/*
 * Users without rights, and random ioctl arguments and sysfs strings.
 * runs: board
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dlpc200.h"
#include "job.h"

#define NOBODY 65534
#define FIRST_RAWIO 8

static const unsigned long requests[] = {
	DLPC_IOC_RESET,		  DLPC_IOC_LOAD,
	DLPC_IOC_ORDER,		  DLPC_IOC_CONTROL,
	DLPC_IOC_WRITE_REGISTERS, DLPC_IOC_WRITE_MAILBOX,
	DLPC_IOC_LOAD_FROM_FLASH, DLPC_IOC_LOAD_SOLUTION,
	DLPC_IOC_ERASE_FLASH,	  DLPC_IOC_WRITE_FLASH,
	DLPC_IOC_WRITE_FIRMWARE,  DLPC_IOC_WRITE_EDID,
};

/* Any request: its result, then at most ten words */
struct request {
	struct dlpc_result result;
	uint32_t words[10];
};

static struct chip chip;
static glob_t files;

static int try_everything(void *unused)
{
	char text[4096];
	int fd;

	if (setgid(NOBODY) || setuid(NOBODY) || open(chip.at.node, O_RDONLY) >= 0)
		return -EIO;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		if (open(files.gl_pathv[i], O_WRONLY) >= 0)
			return -EIO;
		fd = open(files.gl_pathv[i], O_RDONLY);
		if (fd >= 0 && read(fd, text, sizeof(text)) < 0 && errno != EISDIR &&
		    errno != ENODATA)
			tap_diag("%s: %m", files.gl_pathv[i]);
		close(fd);
	}
	return board_read(chip.at.sysfs, "model", text, sizeof(text)) > 0 ? 0 : -EIO;
}

static int without_rawio(void *unused)
{
	if (setuid(NOBODY))
		return -EIO;
	for (size_t i = FIRST_RAWIO; i < ARRAY_SIZE(requests); i++)
		if (chip_ioctl(&chip, requests[i], &(struct request){}) != -EPERM ||
		    !strstr(chip.result.message, "CAP_SYS_RAWIO"))
			return -EIO;
	return chip_do(&chip, DLPC_ACTION_STEP);
}

static void find_files(const char *pattern)
{
	char path[128];

	snprintf(path, sizeof(path), "%s/%s", chip.at.sysfs, pattern);
	if (glob(path, files.gl_pathc ? GLOB_APPEND : 0, NULL, &files))
		tap_bail("there is no %s", path);
}

static void test_rights(void)
{
	const long long bytes = sim_number(&chip, "bytes");
	struct chip reader = chip;
	unsigned int allowed = 0;

	find_files("device/leds/*/*brightness");
	find_files("device/pwm/*/*export");
	tap_ok(ALL(!job_wait(job_start(try_everything, NULL)), sim_number(&chip, "bytes") == bytes),
	       "a user without rights cannot make the driver talk to the chip");

	reader.fd = open(chip.at.node, O_RDONLY);
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		allowed += chip_ioctl(&reader, requests[i], &(struct request){}) != -EBADF;
	tap_ok(ALL(!allowed, !ioctl(reader.fd, DLPC_IOC_INFO, &(struct dlpc_info){})),
	       "a file open for reading gives only the info");
	close(reader.fd);
	tap_eq(job_wait(job_start(without_rawio, NULL)), 0,
	       "flash and EDID need CAP_SYS_RAWIO, and a step does not");
}

static bool all_zero(const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (((const uint8_t *)bytes)[i])
			return false;
	return true;
}

static uint32_t random_word(void)
{
	static const uint32_t edges[] = { 1,	 1,	    2,		8,	    128,
					  256,	 768,	    959,	960,	    1024,
					  PLANE, 0x8000000, 0x7fffffff, 0x80000000, 0xffffffff };
	const uint32_t dice = tap_random();

	return dice & 1 ? 0 : dice & 14 ? edges[(dice >> 8) % ARRAY_SIZE(edges)] : tap_random();
}

static void test_random_ioctls(void)
{
	static uint32_t data[PLANE / 4];
	unsigned int leaks = 0, mute = 0, taken = 0;
	struct dlpc_info info;
	bool ok;

	memset(&info, 0xff, sizeof(info));
	ok = ALL(!ioctl(chip.fd, DLPC_IOC_INFO, &info),
		 all_zero(info.reserved, sizeof(info.reserved)));
	tap_ok(ok, "the info's padding is zero");

	for (unsigned int i = 0; i < tap_rounds(1500, 100000); i++) {
		const unsigned long cmd =
			requests[i % 200 ? 1 + i % (ARRAY_SIZE(requests) - 1) : 0];
		const char *message = chip.result.message;
		struct request request;
		int ret;

		memset(&request.result, 0xff, sizeof(request.result));
		for (int word = 0; word < 10; word++) {
			request.words[word] = random_word();
			data[tap_random() % 8] = random_word() & 0x3ff;
		}
		if (_IOC_SIZE(cmd) > sizeof(struct dlpc_control) && tap_random() % 4)
			memcpy(request.words, &(uint64_t){ (uintptr_t)data }, 8);
		/* Its wait, for a table of unknown length, is half a minute. */
		if (cmd == DLPC_IOC_CONTROL && request.words[0] == DLPC_ACTION_PLAY_ONCE)
			continue;

		ret = chip_ioctl(&chip, cmd, &request);
		taken += !ret;
		mute += ret && !*message;
		leaks += chip.result.reserved ||
			 !all_zero(message + strlen(message), DLPC_MESSAGE_SIZE - strlen(message));
	}
	tap_ok(ALL(taken > 50, !mute), "random ioctls are carried out, or refused with a cause");
	tap_eq(leaks, 0, "and nothing but the message comes back in its field");
}

static bool is_refusal(const char *path, int err)
{
	/* The dice may switch the light on while no LED is chosen. */
	if (err == ENODATA)
		return !strcmp(strrchr(path, '/'), "/light");
	/* Or they may choose an LED for the next light while this one is on. */
	if (err == EBUSY)
		return !strcmp(strrchr(path, '/'), "/next_enable");
	/* Or set the latch. */
	if (err == EPERM)
		return board_number(chip.at.sysfs, "inhibited") == 1;
	return err == EINVAL || err == ERANGE;
}

static void test_random_strings(size_t count)
{
	static const char *const parts[] = { "0",
					     "1",
					     "9",
					     "0x",
					     "f",
					     ".",
					     "-",
					     "+",
					     " ",
					     ",",
					     "\n",
					     "on",
					     "dvi",
					     "%n",
					     "\xff",
					     "4294967296",
					     "99999999999999999999" };
	unsigned int taken = 0, odd = 0;

	for (unsigned int i = 0; i < tap_rounds(1000, 100000); i++) {
		const char *path = files.gl_pathv[tap_random() % count];
		char text[4200] = "";
		struct stat status;
		size_t len = 0;
		int fd;

		if (stat(path, &status) || !S_ISREG(status.st_mode) || !(status.st_mode & 0200) ||
		    strstr(path, "uevent") || strstr(path, "play_once"))
			continue;
		for (unsigned int n = tap_random() % 16 ? 1 + tap_random() % 3 : 200; n; n--)
			len += sprintf(text + len, "%s", parts[tap_random() % ARRAY_SIZE(parts)]);
		if (tap_random() % 16 == 0)
			text[tap_random() % len] = '\0';

		fd = open(path, O_WRONLY);
		if (write(fd, text, len) > 0) {
			taken++;
		} else if (!is_refusal(path, errno)) {
			tap_diag("%s: %m, for \"%.20s\"", path, text);
			odd++;
		}
		close(fd);
	}
	tap_ok(ALL(taken > 10, !odd), "random strings are taken, or refused as invalid");
}

int main(void)
{
	size_t own_files;

	chip_open(&chip, "dlpc200-packet");
	sim_set(&chip, "erase_us", 0);
	sim_set(&chip, "boot_ms", 1);
	find_files("*");
	find_files("[lft][eia]*/*");
	find_files("s[ey]*/*");
	own_files = files.gl_pathc;
	test_rights();
	test_random_ioctls();
	test_random_strings(own_files);
	tap_ok(ALL(!chip_do(&chip, DLPC_ACTION_STOP), !sim_number(&chip, "firmware_pages_missing")),
	       "the chip is none the worse");
	return tap_done();
}
