// SPDX-License-Identifier: MIT
/*
 * The firmware update, and all that must not come between its erase and its end.
 * runs: board
 * timeout: 900
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "dlpc200.h"
#include "job.h"

#define SIZE DLPC200_FIRMWARE_SIZE

static struct chip chip;
static uint8_t *image;
static char upload[96];
static long long powered;

static int update(void *data)
{
	return chip_write(&chip, DLPC_IOC_WRITE_FIRMWARE, 0, data, SIZE);
}

static const char *text_of(const char *folder, const char *name)
{
	static char text[256];

	if (board_read(folder, name, text, sizeof(text)) < 0)
		return "(unreadable)";
	return text;
}

static bool state_is(const char *state)
{
	return !strcmp(text_of(chip.at.sysfs, "firmware_update/state"), state);
}

static bool installed(const uint8_t *data)
{
	return ALL(sim_holds(&chip, "serial_flash", FIRMWARE_ADDRESS, data, SIZE),
		   sim_holds(&chip, "serial_flash", 0, NULL, FIRMWARE_ADDRESS));
}

static void reopen(void)
{
	close(chip.fd);
	chip_bind(&chip, true);
	chip_open(&chip, chip.label);
	snprintf(upload, sizeof(upload), "/sys/class/firmware/%s", strrchr(chip.at.node, '/') + 1);
}

static void start_upload(const uint8_t *data, size_t size)
{
	char path[128];
	ssize_t len;
	int fd;

	snprintf(path, sizeof(path), "%s/data", upload);
	board_write(upload, "loading", "1");
	fd = open(path, O_WRONLY);
	for (; size; data += len, size -= len) {
		len = write(fd, data, size);
		if (len <= 0)
			tap_bail("%s: %m", path);
	}
	close(fd);
	board_write(upload, "loading", "0");
}

static const char *finish_upload(void)
{
	while (strcmp(text_of(upload, "status"), "idle"))
		usleep(20000);
	return text_of(upload, "error");
}

static void expect_refusal(int got, const char *message)
{
	tap_ok(ALL(got < 0, strstr(chip.result.message, message), !*sim_log(&chip, 1)),
	       "refused before the erase: %s", message);
}

static long long supply_users(void)
{
	char folder[64];

	for (int i = 0; i < 8; i++) {
		snprintf(folder, sizeof(folder), "/sys/class/regulator/regulator.%d", i);
		if (!strcmp(text_of(folder, "name"), "dlpc200-vcc"))
			return board_number(folder, "num_users");
	}
	tap_bail("the board has no dlpc200-vcc");
}

/* An update goes dark first, which is tried again after a fault. */
static long long transfers_to_go_dark(void)
{
	const int never = 1000000;

	board_write(chip.at.sysfs, "light", "0");
	sim_set(&chip, "fault/bus_error_at", never);
	board_write(chip.at.sysfs, "light", "0");
	return never - board_number(chip.at.sim, "fault/bus_error_at");
}

static void test_refusals(void)
{
	const unsigned long request = DLPC_IOC_WRITE_FIRMWARE;

	sim_clear(&chip);
	expect_refusal(chip_write(&chip, request, 0, image, SIZE - 1), "has 5242879 bytes");
	expect_refusal(chip_write(&chip, request, 0, image, 8 << 20), "8 MB image for an external");
	expect_refusal(chip_write(&chip, request, 256, image, SIZE), "from offset 0");
	expect_refusal(update(calloc(1, SIZE)), "blank");
	expect_refusal(update(NULL), "bad pointer");

	sim_set(&chip, "fault/bus_error_at", transfers_to_go_dark() + 1);
	tap_ok(ALL(update(image) == -EREMOTEIO, state_is("idle")),
	       "an erase that never went out leaves the firmware whole");
}

static void test_failure(void)
{
	static const struct dlpc_register reset = { 0x480, 0x4a }, other = { 0x480, 0x4b };
	struct dlpc_solution solution = { .flags = DLPC_SOLUTION_RESET };

	powered = supply_users();
	chip_do(&chip, DLPC_ACTION_STOP);
	sim_clear(&chip);
	sim_set(&chip, "fault/bus_error_at", 300);
	tap_ok(ALL(update(image) == -EREMOTEIO, state_is("incomplete")), "an update fails midway");
	tap_has(chip.result.message, "do not power off, run it again", "and says what to do");
	tap_has(sim_log(&chip, 15), "> 02 07 11 00 08 00 00 00 30 00 ff ff 7f 00 b5|",
		"the erase on the wire");
	tap_has(sim_log(&chip, 10), "|> 02 06 01 01 04 01 00 00 30 00|> 02 06 01 02 00 01 ",
		"the write on the wire");

	tap_eq(chip_reset(&chip, 0), -EBUSY, "a reset is refused");
	tap_eq(chip_reset(&chip, DLPC_RESET_LINE), -EBUSY, "by the line too");
	tap_eq(board_write(chip.at.sysfs, "reset", "1"), -EBUSY, "through sysfs too");
	tap_eq(chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, &reset, 1), -EBUSY,
	       "as a register write");
	tap_eq(chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, &other, 1), -EBUSY, "as is any register");
	tap_eq(chip_ioctl(&chip, DLPC_IOC_LOAD_SOLUTION, &solution), -EBUSY, "and a solution");
	if (tap_debug_kernel())
		tap_eq(suspend_devices(), -EBUSY, "and suspend");

	close(chip.fd);
	chip.fd = -1;
	chip_bind(&chip, false);
	tap_errno(syscall(SYS_delete_module, "dlpc200", O_NONBLOCK), EWOULDBLOCK, "and rmmod");
	tap_eq(supply_users(), powered, "unbinding leaves the supply on");
	reopen();
	tap_ok(ALL(state_is("incomplete"), chip_reset(&chip, 0) == -EBUSY),
	       "binding again remembers");
}

static void await_writing(void)
{
	for (int tries = 0; !state_is("writing"); tries++, usleep(5000))
		if (tries > 20000)
			tap_bail("the write never began");
}

static void test_interruptions(void)
{
	const long long commands = sim_number(&chip, "commands");
	const pid_t job = job_start(update, image);

	await_writing();
	kill(job, SIGKILL);
	chip_bind(&chip, false);
	tap_ok(ALL(job_wait(job) == 1000 + SIGKILL, installed(image)),
	       "running it again mends it, in spite of SIGKILL and unbinding");
	tap_eq(sim_number(&chip, "commands") - commands, 3,
	       "with one erase and one write, and then the question whether it is parked");
	tap_eq(supply_users(), powered - 1, "now the supply goes off");
	reopen();
	tap_ok(ALL(state_is("idle"), !chip_reset(&chip, 0)), "and the chip boots");
}

/* Follows the upload to its end. Returns whether it was seen part of the way, and never to rise. */
static bool counts_down(void)
{
	long long before = SIZE;
	bool midway = false;

	while (strcmp(text_of(upload, "status"), "idle")) {
		const long long left = board_number(upload, "remaining_size");

		if (left > before)
			return false;
		midway |= left > 0 && left < SIZE;
		before = left;
		usleep(20000);
	}
	return midway;
}

static void test_upload_progress(void)
{
	if (access("/sys/class/firmware", F_OK)) {
		tap_skip("the upload's progress", "this kernel has no upload class");
		return;
	}
	/* The 20,480 pages then take two seconds at least. */
	sim_set(&chip, "page_us", 100);
	sim_set(&chip, "fault/flash_error_at", 20000);
	start_upload(image, SIZE);
	tap_ok(counts_down(), "remaining_size counts down");
	tap_str(finish_upload(), "transferring:read-write-error", "an upload's page fails");
	tap_ok(board_number(upload, "remaining_size") > 0, "and some of it remains");
	tap_eq(board_number(chip.at.sysfs, "firmware_update/written_bytes"), 0,
	       "written_bytes has only what the chip confirmed");
	sim_set(&chip, "page_us", 0);
}

static void test_upload(void)
{
	/* Debian's 6.1 has no CONFIG_FW_UPLOAD. */
	if (access("/sys/class/firmware", F_OK)) {
		tap_skip("the upload class", "this kernel has none");
		return;
	}
	start_upload(image, 1000);
	tap_str(finish_upload(), "preparing:invalid-file-size", "the upload class checks too");
	tap_has(text_of(chip.at.sysfs, "last_error"), "has 1000 bytes", "and explains");

	board_write(chip.at.sysfs, "led_red/enable", "1");
	start_upload(image + 1, SIZE);
	await_writing();
	tap_ok(ALL(!sim_number(&chip, "light"), sim_number(&chip, "light_count") == 1),
	       "an update goes dark first");
	tap_ok(ALL(!board_write(chip.at.sysfs, "light", "0"),
		   !board_number(chip.at.sysfs, "light")),
	       "and 0 is taken meanwhile");
	board_write(upload, "cancel", "1");
	if (tap_debug_kernel())
		tap_ok(ALL(!suspend_devices(), state_is("idle")), "a suspend waits for the update");
	tap_ok(ALL(!*finish_upload(), installed(image + 1)),
	       "the upload class writes it, uncancelled");
	tap_eq(board_number(chip.at.sysfs, "firmware_update/written_bytes"), SIZE,
	       "all is counted");
	tap_eq(board_number(upload, "remaining_size"), 0, "and nothing remains");
	tap_has(text_of(chip.at.sysfs, "firmware_update/crc_raw"), "0x", "the CRC is shown");
}

static void test_noise(void)
{
	bool ok;

	sim_set(&chip, "fault/flash_error_at", 20000);
	tap_ok(ALL(update(image) == -EIO, state_is("incomplete")), "a page that fails is noticed");

	sim_set(&chip, "fault/seed", tap_seed());
	sim_set(&chip, "fault/mosi_one_in", 1000000);
	sim_set(&chip, "fault/miso_one_in", 1000000);
	for (unsigned int i = 0; i < tap_rounds(1, 20); i++) {
		ok = ALL(!update(image + 2 + i), chip.result.done == SIZE, installed(image + 2 + i),
			 sim_holds(&chip, "flash", FIRMWARE_ADDRESS, NULL, SIZE));
		tap_ok(ok, "with one byte in a million damaged each way, it reads back exact");
	}
	tap_ok(board_number(chip.at.sysfs, "link/retries") > 3, "by resuming");
}

int main(void)
{
	image = random_block(8 << 20);
	chip_open(&chip, "dlpc200-packet");
	reopen();
	sim_set(&chip, "packet_us", 0);
	test_refusals();
	test_failure();
	test_interruptions();
	test_upload();
	if (!tap_debug_kernel()) {
		test_upload_progress();
		test_noise();
	}
	return tap_done();
}
