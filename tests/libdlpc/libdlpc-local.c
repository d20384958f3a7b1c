// SPDX-License-Identifier: MIT
/*
 * libdlpc on the drivers: exact pixels, signals and cancelling, and what it refuses.
 * runs: board
 * kernels: stock
 */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>

#include <dlpc.h>

#include "dlpc200.h"
#include "dlpc4422.h"

#define MAX_SIGNALS 1500
#define PROJECTION_MODE 0x01
#define DMD_SIZE 0x81

static struct dlpc_device *device;
static struct chip chip;
static timer_t timer;
static volatile sig_atomic_t signals;
static uint64_t cancel_at = UINT64_MAX;

static void add_random(struct dlpc_sequence *sequence, unsigned int depth, uint8_t *copy)
{
	struct dlpc_image *image;
	uint8_t *pixels;

	if (dlpc_image_new(DLPC200_WIDTH, DLPC200_HEIGHT, DLPC_PIXEL_GRAY, &image))
		tap_bail("%s", dlpc_error());
	pixels = dlpc_image_pixels(image);
	tap_random_bytes(pixels, PIXELS);
	for (size_t i = 0; depth == 1 && i < PIXELS; i++)
		pixels[i] = pixels[i] & 1 ? 255 : 0;
	memcpy(copy, pixels, PIXELS);
	if (dlpc_sequence_add_image(sequence, image))
		tap_bail("%s", dlpc_error());
	dlpc_image_free(image);
}

static struct dlpc_sequence *random_sequence(unsigned int count, unsigned int depth, uint8_t *last)
{
	struct dlpc_sequence *sequence;

	if (dlpc_sequence_new(&sequence))
		tap_bail("%s", dlpc_error());
	while (count--)
		add_random(sequence, depth, last);
	return sequence;
}

static bool mirrors_are(const uint8_t *pixels)
{
	unsigned int width, height;
	uint8_t *mirrors = board_mirrors(&chip.at, &width, &height);
	bool same = !memcmp(mirrors, pixels, PIXELS);

	free(mirrors);
	return same;
}

static void test_exact(unsigned int depth, unsigned int slot)
{
	static uint8_t pixels[PIXELS];
	struct dlpc_sequence *sequence = random_sequence(1, depth, pixels);
	const struct dlpc_store how = { .slot = slot };
	struct dlpc_stored stored;
	const int err = dlpc_show(device, sequence, &how, &stored);

	tap_ok(ALL(!err, stored.depth == depth, mirrors_are(pixels)),
	       "a random %u-bit image arrives bit for bit in slot %u", depth, slot);
	dlpc_sequence_free(sequence);
}

/* The signals stop in the end, so that a call that they starve fails its test and does not hang. */
static void count_signal(int number)
{
	if (++signals == MAX_SIGNALS)
		timer_settime(timer, 0, &(struct itimerspec){}, NULL);
}

static void start_signals(int number, int flags, long milliseconds)
{
	const struct timespec period = { .tv_nsec = milliseconds * 1000000 };
	const struct sigaction action = { .sa_handler = count_signal, .sa_flags = flags };
	struct sigevent event = { .sigev_notify = SIGEV_SIGNAL, .sigev_signo = number };

	signals = 0;
	if (sigaction(number, &action, NULL) || timer_create(CLOCK_MONOTONIC, &event, &timer) ||
	    timer_settime(timer, 0, &(struct itimerspec){ period, period }, NULL))
		tap_bail("cannot start a timer: %m");
}

static void stop_signals(void)
{
	timer_delete(timer);
	tap_ok(ALL(signals > 0, signals < MAX_SIGNALS), "the calls ended while signals still came");
}

static const char *write_file(const char *name, const void *data, size_t size)
{
	FILE *file = fopen(name, "w");

	if (!file || fwrite(data, size, 1, file) != 1 || fclose(file))
		tap_bail("cannot write %s", name);
	return name;
}

static void test_load_under_signals(const char *name, int number, int flags, long milliseconds)
{
	static uint8_t pixels[PIXELS];
	struct dlpc_sequence *sequence = random_sequence(1, 8, pixels);
	const long long planes = sim_number(&chip, "planes");
	int err;

	start_signals(number, flags, milliseconds);
	err = dlpc_show(device, sequence, NULL, NULL);
	stop_signals();
	tap_ok(ALL(!err, mirrors_are(pixels)), "an 8-bit image arrives under %s", name);
	tap_eq(sim_number(&chip, "planes") - planes, 8, "and each plane is sent once");
	dlpc_sequence_free(sequence);
}

/* Each result is taken before the timer stops, and looked at after. */
static void test_interrupted_waits(void)
{
	static const char text[] = "WriteReg 0x10 1\nWriteReg 0x480 0x4a\nWriteReg 0xcd0 480\n";
	const uint8_t *data = random_block(300000);
	const long long resets = sim_number(&chip, "resets");
	const char *path = write_file("data", data, 300000);
	struct dlpc_batch *batch;
	int results[5];

	if (dlpc_batch_read(write_file("b.bf", text, strlen(text)), &batch))
		tap_bail("%s", dlpc_error());
	sim_set(&chip, "erase_us", 30000);
	start_signals(SIGHUP, 0, 20);
	results[0] = dlpc_reset_device(device, 0);
	results[1] = dlpc_write_register(device, 0x480, 0x4a);
	results[2] = dlpc_flash_write(device, path, 0, 0, NULL);
	results[3] = dlpc_solution_load_at(device, 0x20000, DLPC_SOLUTION_FULL_RESET);
	results[4] = dlpc_batch_run(device, batch, NULL, NULL);
	stop_signals();
	sim_set(&chip, "erase_us", 1000);

	tap_eq(results[0], 0, "SIGHUP does not fail a reset");
	tap_eq(results[1], 0, "nor one by register");
	tap_eq(results[2], 300000, "nor a flash write");
	tap_ok(sim_holds(&chip, "flash", 0, data, 300000), "which is exact");
	tap_eq(results[3], 0, "nor a solution");
	tap_eq(results[4], 0, "nor a batch");
	tap_eq(board_number(chip.at.sysfs, "sequence/frame_rate_hz"), 30,
	       "which goes on to its end");
	tap_eq(sim_number(&chip, "resets") - resets, 4, "and each reset is made once");
	dlpc_batch_free(batch);
}

static void test_setting_under_signals(const char *name, int number, long milliseconds)
{
	const long long resets = sim_number(&chip, "resets");
	int err;

	start_signals(number, 0, milliseconds);
	err = dlpc_set(device, "reset", " On\n", 0);
	stop_signals();
	tap_ok(ALL(!err, sim_number(&chip, "resets") == resets + 1),
	       "a reset by name is made once under %s", name);
}

static int note_before_parked(const char *name, const char *value, unsigned int flags, void *before)
{
	if (!strcmp(name, "parked"))
		return 1;
	snprintf(before, 128, "%s", name);
	return 0;
}

/* Reading "parked" takes under eight transfers with packet pacing; the park switch is next. */
static int fail_after_parked(const char *name, const char *value, unsigned int flags, void *before)
{
	if (!strcmp(name, before))
		sim_set(&chip, "fault/bus_error_at", 8);
	return 0;
}

static void test_unread_condition(void)
{
	char before[128];

	dlpc_get_all(device, note_before_parked, before);
	tap_eq(dlpc_get_all(device, fail_after_parked, before), -EREMOTEIO,
	       "a setting is not left unsaved because another could not be read");
	tap_has(dlpc_error(), "parked_by_switch", "and that one is named");
}

/* The driver reads a write back, and waits for that while the chip is busy. */
static void test_slow_writes_under_signals(void)
{
	const uint8_t curtain = 4;
	struct dlpc_device *engine;
	long long writes;
	uint8_t mode = 0;
	struct dlp dlp = {};
	int results[2];

	dlp_open(&dlp, "dlpc4422-guide");
	if (dlpc_open(dlp.label, &engine))
		tap_bail("%s", dlpc_error());
	dlp_knob(&dlp, "mode_ms", 50);
	writes = dlp_sim_number(&dlp, "writes");
	start_signals(SIGALRM, SA_RESTART, 2);
	results[0] = dlpc_set(engine, "projection_mode", "blank", 0);
	results[1] = dlpc_raw_command(engine, PROJECTION_MODE, &curtain, 1, &mode, 1);
	stop_signals();
	tap_eq(results[0], 0, "a timer does not fail a DLPC4422's slow write");
	tap_ok(ALL(results[1] == 1, mode == curtain), "nor a raw write and read");
	tap_eq(dlp_sim_number(&dlp, "writes") - writes, 2, "and each is sent once");
	dlpc_close(engine);
}

static int find_transport(const char *name, const char *value, void *data)
{
	return !strcmp(name, "link/transport") && !strcmp(value, "usb");
}

static void test_usb(void)
{
	struct dlpc_device *engine;
	struct dlp dlp = {};
	uint8_t reply[8];
	char *text;
	int ret;

	dlp_plug(&dlp);
	dlp_open(&dlp, DLP_USB_LABEL);
	if (dlpc_open(dlp.label, &engine) || dlpc_set(engine, "contrast", "150", 0) ||
	    dlpc_save_settings(engine, &text))
		tap_bail("%s", dlpc_error());
	tap_eq(dlpc_get_info(engine, find_transport, NULL), 1, "a DLPC4422 on USB says so");
	tap_eq(dlpc_get_status(engine, NULL, NULL), 0, "it has no fault");
	tap_eq(dlpc_raw_command(engine, DMD_SIZE, NULL, 0, reply, sizeof(reply)), 4,
	       "a raw reply has its own length");
	ret = dlpc_reset_device(engine, 0);
	tap_ok(ALL(!ret, dlp_sim_number(&dlp, "contrast") == 100), "a reset loses its settings");
	ret = dlpc_restore_settings(engine, write_file("saved", text, strlen(text)), 0);
	tap_ok(ALL(ret > 100, dlp_sim_number(&dlp, "contrast") == 150),
	       "and a restore brings them back");
	dlp_unplug(&dlp);
	tap_eq(dlpc_get_status(engine, NULL, NULL), -ENODEV, "unplugged, it is gone");
	dlpc_close(engine);
	free(text);
}

static void cancel_on_progress(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	if (stage == *(enum dlpc_stage *)data && done >= cancel_at)
		dlpc_cancel(device);
}

static void test_cancel(void)
{
	static uint8_t pixels[PIXELS];
	struct dlpc_sequence *sequence = random_sequence(4, 1, pixels);
	const long long planes = sim_number(&chip, "planes");
	const char *path = write_file("data", random_block(300000), 300000);
	enum dlpc_stage stage = DLPC_STAGE_LOAD;
	struct dlpc_stored stored;

	dlpc_on_progress(device, cancel_on_progress, &stage);
	cancel_at = 2;
	tap_eq(dlpc_load_sequence(device, sequence, NULL, &stored), -ECANCELED,
	       "a load is cancelled");
	tap_has(dlpc_error(), "2 of 4 images were stored", "it says how many were stored");
	tap_ok(ALL(stored.images == 2, sim_number(&chip, "planes") == planes + 2),
	       "and that is true");
	tap_eq(sim_number(&chip, "order_count"), 1, "the order is as it was");

	stage = DLPC_STAGE_WRITE;
	tap_eq(dlpc_flash_write(device, path, 0, 0, NULL), -ECANCELED,
	       "a flash write is cancelled");
	tap_has(dlpc_error(), "65536 of 300000 bytes were written", "it says how far it got");
	stage = DLPC_STAGE_ERASE;
	tap_eq(dlpc_flash_erase(device, 0, DLPC_FLASH_SIZE), -ECANCELED, "so is an erase");
	dlpc_on_progress(device, NULL, NULL);
	tap_eq(dlpc_load_sequence(device, sequence, NULL, NULL), 0, "the next job runs");
	dlpc_sequence_free(sequence);
}

static void test_raw(void)
{
	const uint32_t words[] = { 0x11223344, 0x55667788 };
	const uint8_t *data = random_block(512);
	int err;

	err = dlpc_write_register(device, 0x44, words[0]);
	tap_ok(ALL(!err, sim_holds(&chip, "registers", 4 * 0x44, words, 4)),
	       "a register is written");
	err = dlpc_write_mailbox(device, 6, words, 2);
	tap_ok(ALL(!err, sim_holds(&chip, "mailbox", 0, words, 8)), "a table is written");
	dlpc_flash_write(device, write_file("data", data, 512), 0, 0, NULL);
	err = dlpc_load_from_flash(device, 0, 12, 500);
	tap_ok(ALL(!err, sim_holds(&chip, "slots", 0, data + 12, 500)),
	       "a pattern comes from flash");
	tap_eq(dlpc_write_mailbox(device, 3, words, 2), -EINVAL,
	       "the driver's refusal comes through");
	tap_eq(dlpc_raw_command(device, 0, NULL, 0, NULL, 0), -EOPNOTSUPP,
	       "a DLPC4422's call is refused");
}

static void test_refusals(void)
{
	static uint8_t pixels[PIXELS];
	struct dlpc_sequence *sequence = random_sequence(0, 1, pixels);
	struct dlpc_store how = { .reserved[3] = 1 };
	char value[5];

	tap_eq(dlpc_load_sequence(device, sequence, NULL, NULL), -EINVAL, "no image is refused");
	add_random(sequence, 1, pixels);
	tap_eq(dlpc_load_sequence(device, sequence, &how, NULL), -EINVAL, "so is a reserved field");
	how = (struct dlpc_store){ .flags = 0x100 };
	tap_eq(dlpc_load_sequence(device, sequence, &how, NULL), -EINVAL, "and an unknown flag");
	tap_eq(dlpc_reset_device(device, 2), -EINVAL, "of a reset too");
	tap_eq(dlpc_flash_erase(device, 0, 0), -EINVAL, "an empty erase is refused");
	tap_eq(dlpc_set(device, "parked", "", 0), -EINVAL, "and an empty value");
	tap_eq(dlpc_get(device, "firmware_version", value, sizeof(value)), -EOVERFLOW,
	       "a value is never cut short");
	tap_eq(dlpc_get_status(device, NULL, NULL), 0, "faults can be counted alone");

	/* The device that comes back has the same number. */
	chip_bind(&chip, false);
	chip_bind(&chip, true);
	board_find(&chip.at, chip.label);
	tap_eq(dlpc_step(device), -ENODEV, "a handle does not outlive an unbind");
	tap_eq(dlpc_set(device, "parked", "0", 0), -ENODEV, "nor do its settings");
	tap_eq(dlpc_get_status(device, NULL, NULL), -ENODEV, "nor does its status");
	tap_has(dlpc_error(), "the device is gone", "and it says so");
	dlpc_sequence_free(sequence);
}

int main(void)
{
	chip_open(&chip, "dlpc200-packet");
	if (dlpc_open(chip.label, &device))
		tap_bail("%s", dlpc_error());
	test_exact(1, 0);
	tap_eq(flock(chip.fd, LOCK_EX), 0, "a script may hold flock() on the node during the rest");
	test_exact(1, 959);
	test_exact(8, 0);
	test_exact(8, 119);
	test_cancel();
	test_load_under_signals("a fast timer", SIGALRM, 0, 2);
	test_load_under_signals("one with SA_RESTART", SIGUSR1, SA_RESTART, 2);
	test_load_under_signals("SIGHUP, which interrupts", SIGHUP, 0, 20);
	test_interrupted_waits();
	test_setting_under_signals("a fast timer", SIGALRM, 2);
	test_setting_under_signals("SIGHUP", SIGHUP, 20);
	test_unread_condition();
	test_slow_writes_under_signals();
	test_usb();
	test_raw();
	test_refusals();
	dlpc_close(device);
	return tap_done();
}
