// SPDX-License-Identifier: MIT
/*
 * A DLPC4422 with eight users at once, users without rights, and random arguments.
 * runs: board
 * kernels: debug
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/capability.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "dlpc4422.h"
#include "job.h"

#define NOBODY 65534
#define VENDOR 0xd1

static struct dlp dlp;
static glob_t files;

/* Pairs of these share a command or a selector. The last two users send raw commands. */
static const char *const shared[] = {
	"led_red/level_raw",	   "led_blue/level_raw",    "port1/color_space_table",
	"port2/color_space_table", "display/offset_pixels", "display/offset_lines",
};

#define USERS (ARRAY_SIZE(shared) + 2)

static int contend(void *argument)
{
	const uintptr_t user = (uintptr_t)argument;
	char value[16], reply[sizeof(value)];

	for (unsigned int i = 0; i < tap_rounds(8, 500); i++) {
		snprintf(value, sizeof(value), "%u", (unsigned int)(user + i) % 16);
		if (user >= ARRAY_SIZE(shared)) {
			if (dlp_raw(&dlp, VENDOR, value, 3, reply, 3) || strcmp(value, reply))
				return -EIO;
		} else if (dlp_set(&dlp, shared[user], value) ||
			   !dlp_is(&dlp, shared[user], value)) {
			return -EIO;
		}
	}
	return 0;
}

static void test_contention(void)
{
	unsigned int failed = 0;
	pid_t jobs[USERS];

	for (uintptr_t user = 0; user < USERS; user++)
		jobs[user] = job_start(contend, (void *)user);
	for (size_t user = 0; user < USERS; user++)
		failed += !!job_wait(jobs[user]);
	tap_eq(failed, 0, "%s: eight processes each get their own answers", dlp.label);
}

static void find_files(const char *pattern)
{
	char path[128];

	snprintf(path, sizeof(path), "%s/%s", dlp.at.sysfs, pattern);
	if (glob(path, files.gl_pathc ? GLOB_APPEND : 0, NULL, &files))
		tap_bail("there is no %s", path);
}

static int try_everything(void *unused)
{
	char text[4096];

	if (setgid(NOBODY) || setuid(NOBODY) || open(dlp.at.node, O_RDONLY) >= 0)
		return -EIO;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		if (open(files.gl_pathv[i], O_WRONLY) >= 0)
			return -EIO;
		board_read("", files.gl_pathv[i], text, sizeof(text));
	}
	return dlp_is(&dlp, "link/timeouts", "0") ? 0 : -EIO;
}

static int read_temperature_often(void *hwmon)
{
	if (setgid(NOBODY) || setuid(NOBODY))
		return -EIO;
	for (int i = 0; i < 200; i++)
		if (strcmp(dlp_text(hwmon, "temp1_input"), "41000"))
			return -EIO;
	return 0;
}

static int without_rawio(void *unused)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct rights[2];
	char debugfs[256];

	dlp_debugfs(&dlp, debugfs);
	syscall(SYS_capget, &header, rights);
	rights[0].effective &= ~CAP_TO_MASK(CAP_SYS_RAWIO);
	if (syscall(SYS_capset, &header, rights) ||
	    dlp_raw(&dlp, 0x17, "\0\0", 2, NULL, 0) != -EPERM ||
	    !strstr(dlp.result.message, "CAP_SYS_RAWIO") ||
	    strcmp(dlp_text(debugfs, "memory"), "EPERM") ||
	    board_write(debugfs, "memory_to_terminal", "1") != -EPERM)
		return -EIO;
	return dlp_reset(&dlp, 0);
}

static void test_rights(void)
{
	const long long exchanges = dlp_sim_number(&dlp, "exchanges");
	const int writable = dlp.fd;
	char hwmon[256];
	time_t start;
	bool ok;

	find_files("device/leds/*/*brightness");
	find_files("device/pwm/*/*export");
	find_files("device/hwmon/*/pwm*");
	ok = ALL(!job_wait(job_start(try_everything, NULL)),
		 dlp_sim_number(&dlp, "exchanges") == exchanges);
	tap_ok(ok, "a user without rights cannot make the driver talk to the chip");

	/* Twice a second, two exchanges each time */
	dlp_class(&dlp, "hwmon/hwmon*", hwmon);
	start = time(NULL);
	ok = ALL(!job_wait(job_start(read_temperature_often, hwmon)),
		 dlp_sim_number(&dlp, "exchanges") - exchanges <= 4 * (time(NULL) - start + 2));
	tap_ok(ok, "but for the temperature, which is cached");

	dlp.fd = open(dlp.at.node, O_RDONLY);
	tap_ok(ALL(dlp_raw(&dlp, 0x17, "\0\0", 2, NULL, 0) == -EBADF, dlp_reset(&dlp, 0) == -EBADF),
	       "a file open for reading changes nothing");
	close(dlp.fd);
	dlp.fd = writable;
	tap_eq(job_wait(job_start(without_rawio, NULL)), 0,
	       "raw commands and memory dumps need CAP_SYS_RAWIO, and a reset does not");
}

static bool all_are(uint8_t value, const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (((const uint8_t *)bytes)[i] != value)
			return false;
	return true;
}

static uint32_t random_size(void)
{
	static const uint32_t edges[] = {
		0, 0, 1, 2, 64, DLPC_RAW_MAX_SIZE, DLPC_RAW_MAX_SIZE + 1, 0x80000000, 0xffffffff
	};

	return edges[tap_random() % ARRAY_SIZE(edges)];
}

static uint64_t random_pointer(const void *good)
{
	static const uint64_t bad[] = { 0, 1, 0xffff800080000000, UINT64_MAX };

	return tap_random() % 8 ? (uintptr_t)good : bad[tap_random() % ARRAY_SIZE(bad)];
}

/* Opcodes that stall or restart the chip are left out. The others breach the protocol at will. */
static void test_random_ioctls(void)
{
	unsigned int leaks = 0, mute = 0, taken = 0;
	uint8_t out[DLPC_RAW_MAX_SIZE], in[2 * DLPC_RAW_MAX_SIZE];

	for (unsigned int i = 0; i < tap_rounds(300, 30000); i++) {
		struct dlpc_raw raw = {
			.write_data = random_pointer(out),
			.read_data = random_pointer(in),
			.write_size = random_size(),
			.read_size = random_size(),
			.opcode = tap_random() % 4 ? tap_random() % 300 : VENDOR,
			.flags = tap_random() % 16 ? 0 : tap_random(),
		};
		const char *message = raw.result.message;
		size_t filled;
		int ret;

		if (raw.opcode == 0x06 || raw.opcode == 0x30 || raw.opcode == 0x90)
			continue;
		tap_random_bytes(out, sizeof(out));
		memset(in, 0x5a, sizeof(in));
		memset(&raw.result, 0xff, sizeof(raw.result));

		ret = ioctl(dlp.fd, DLPC_IOC_RAW, &raw);
		filled = ret || !raw.read_size ? 0 : raw.result.done;
		taken += !ret;
		mute += ret && !*message;
		leaks += raw.result.reserved || filled > raw.read_size ||
			 !all_are(0x5a, in + filled, sizeof(in) - filled) ||
			 !all_are(0, message + strlen(message),
				  DLPC_MESSAGE_SIZE - strlen(message));
	}
	dlp_knob(&dlp, "breaches", 0);
	tap_ok(ALL(taken > 10, !mute), "%s: random raw commands are sent, or refused with a cause",
	       dlp.label);
	tap_eq(leaks, 0, "%s: nothing comes back but the reply and the message", dlp.label);
}

/* A value that got past the driver's checks but not the chip's would be a breach. */
static void test_random_strings(size_t count)
{
	static const char *const parts[] = {
		"0",  "1",  "9",   "20", "255",	 "1023",       "65535",
		"0x", "x",  ".",   "-",	 " ",	 " 7 ",	       ",",
		"\n", "on", "odd", "%n", "\xff", "4294967296", "99999999999999999999"
	};
	unsigned int taken = 0, odd = 0;

	for (unsigned int i = 0; i < tap_rounds(400, 50000); i++) {
		const char *path = files.gl_pathv[tap_random() % count];
		char text[4096] = "";
		struct stat status;
		int ret;

		if (stat(path, &status) || !S_ISREG(status.st_mode) || !(status.st_mode & 0200) ||
		    strstr(path, "uevent") || strstr(path, "/power/") ||
		    strstr(path, "programming"))
			continue;
		for (unsigned int n = tap_random() % 16 ? 1 + tap_random() % 3 : 200; n; n--)
			strcat(text, parts[tap_random() % ARRAY_SIZE(parts)]);

		ret = board_write("", path, "%s", text);
		taken += !ret;
		/* The chip takes a border only while it shows a pattern. */
		/* The dice may have set the latch. */
		if (ret == -EPERM && board_number(dlp.at.sysfs, "inhibited") == 1)
			continue;
		odd += ret && ret != -EINVAL && ret != -ERANGE && !strstr(path, "border");
	}
	tap_ok(ALL(taken > 10, !odd, !board_number(dlp.at.sim, "breaches")),
	       "random strings are taken, or refused as invalid");
}

static void test_info(void)
{
	struct dlpc_info info;
	bool ok;

	memset(&info, 0xff, sizeof(info));
	ok = ALL(!ioctl(dlp.fd, DLPC_IOC_INFO, &info), info.model == DLPC_MODEL_DLPC4422,
		 !info.planes, all_are(0, info.reserved, sizeof(info.reserved)));
	tap_ok(ok, "the info names the model, and its padding is zero");
	tap_errno(ioctl(dlp.fd, DLPC_IOC_LOAD, &(struct dlpc_load){}), ENOTTY,
		  "the DLPC200's ioctls are not offered");
}

int main(void)
{
	size_t own_files;

	dlp_open(&dlp, "dlpc4422-guide");
	find_files("*");
	find_files("[bcfilpu]*/*");
	find_files("[dst][eiop][!vb]*/*");
	own_files = files.gl_pathc;

	test_info();
	test_rights();
	test_contention();
	test_random_strings(own_files);
	dlp_set(&dlp, "reset_check_ms", "0");
	dlp_set(&dlp, "fault_check_ms", "0");
	test_random_ioctls();
	tap_ok(ALL(!dlp_reset(&dlp, 0), dlp_is(&dlp, "contrast", "100")),
	       "the chip is none the worse");
	close(dlp.fd);

	dlp_plug(&dlp);
	dlp_open(&dlp, DLP_USB_LABEL);
	test_contention();
	test_random_ioctls();
	dlp_unplug(&dlp);
	return tap_done();
}
