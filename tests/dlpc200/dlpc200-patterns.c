// SPDX-License-Identifier: MIT
/*
 * Images, the order table, and what the mirrors then show.
 * runs: board
 * timeout: 600
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "dlpc200.h"

static const uint16_t zero_entries[DLPC200_SLOTS];
static uint8_t *bits, *grey;

static bool mirrors_show(const struct chip *chip, const uint8_t *image, unsigned int depth)
{
	const bool across = sim_number(chip, "flip_horizontal");
	const bool down = sim_number(chip, "flip_vertical");
	unsigned int width, height, wrong = 0;
	uint8_t *mirrors = board_mirrors(&chip->at, &width, &height);

	for (unsigned int i = 0; i < PIXELS; i++) {
		const unsigned int x = across ? 1023 - i % 1024 : i % 1024;
		const unsigned int y = down ? 767 - i / 1024 : i / 1024;
		const uint8_t level = !image	 ? 0 :
				      depth == 8 ? image[i] :
						   -(image[i / 8] >> i % 8 & 1);

		wrong += mirrors[y * 1024 + x] != level;
	}
	free(mirrors);
	return ALL(width == 1024, height == 768, !wrong);
}

static void test_image(struct chip *chip, unsigned int depth, uint16_t slot, const uint8_t *image)
{
	const int ret = chip_load(chip, depth, slot, 1, image, 0);
	bool ok;

	ok = ALL(!ret, chip->result.done == 1, !chip_order(chip, depth, &slot, 1),
		 !chip_do(chip, DLPC_ACTION_FIRST), mirrors_show(chip, image, depth));
	tap_ok(ok, "%s: a random %u-bit image in slot %u arrives bit for bit", chip->label, depth,
	       slot);
}

static void test_wire(struct chip *chip)
{
	uint8_t *stripes = memset(malloc(PLANE), 0xaa, PLANE);
	uint16_t entries[DLPC200_SLOTS];
	const char *log;
	bool ok;

	sim_clear(chip);
	chip_load(chip, 1, 227, 1, stripes, 0);
	log = sim_log(chip, 10);
	tap_has(log, "> 02 04 00 01 f6 01 e3 00 aa aa|> 02 04 00 02 f8 01 aa aa aa aa|",
		"a plane starts with its slot and 500 bytes");
	tap_has(log, "> 02 04 00 04 1c 00 aa aa aa aa|< 03 06 00 00 08 00 00 00 00 00",
		"and ends with 28");
	tap_eq(sim_number(chip, "longest_transfer"), 503, "a payload is one transfer");

	for (unsigned int i = 0; i < DLPC200_SLOTS; i++)
		entries[i] = DLPC200_SLOTS - 1 - i;
	sim_clear(chip);
	tap_eq(chip_order(chip, 1, entries, DLPC200_SLOTS), 0, "960 entries are taken");
	tap_ok(sim_logged(chip, 13, "> 02 aa 00 01 f7 01 0d 00 01 c0 03 bf 03",
			  "> 02 aa 00 02 f7 01 0d 00 01 c0 03 c6 02",
			  "> 02 aa 00 02 f7 01 0d 00 01 c0 03 cd 01",
			  "> 02 aa 00 04 af 01 0d 00 01 c0 03 d4 00",
			  "< 03 06 00 00 08 00 00 00 00 00 04 00 00", NULL),
	       "in four packets");
	ok = ALL(!strncmp(board_state(&chip->at, "order"), "959 958 ", 8),
		 sim_number(chip, "order_count") == DLPC200_SLOTS);
	tap_ok(ok, "and stored");
	tap_ok(ALL(!chip_order(chip, 8, entries + 840, 120),
		   sim_number(chip, "order_count") == 120),
	       "120 entries are taken at 8 bits");

	sim_set(chip, "short_responses", 1);
	tap_ok(ALL(!chip_order(chip, 1, entries, 250), !chip_load(chip, 1, 0, 1, bits, 0)),
	       "a response need not count the packets");
	sim_set(chip, "short_responses", 0);
}

static void test_order(struct chip *chip)
{
	static const uint16_t order[] = { 12, 10, 10, 11 };
	bool right = true;
	bool ok;

	tap_ok(ALL(!chip_load(chip, 1, 10, 3, bits, 0), chip->result.done == 3),
	       "three images at once");
	chip_order(chip, 1, order, 4);
	for (unsigned int i = 0; i < 5; i++)
		right &= ALL(!board_write(chip->at.sysfs, i ? "step" : "first", "1"),
			     mirrors_show(chip, bits + (order[i % 4] - 10) * PLANE, 1));
	tap_ok(right, "the mirrors follow the order table, and start over");

	board_write(chip->at.sysfs, "flip_horizontal", "1");
	board_write(chip->at.sysfs, "flip_vertical", "1");
	tap_ok(ALL(sim_number(chip, "flip_vertical"), mirrors_show(chip, bits + 2 * PLANE, 1)),
	       "flipped");
	tap_ok(ALL(!chip_do(chip, DLPC_ACTION_PARK), mirrors_show(chip, NULL, 1)),
	       "parked is dark");
	tap_ok(ALL(!chip_do(chip, DLPC_ACTION_UNPARK), mirrors_show(chip, bits + 2 * PLANE, 1)),
	       "unparked is as before");
	tap_ok(ALL(!chip_do(chip, DLPC_ACTION_STOP), mirrors_show(chip, NULL, 1)),
	       "stopped is dark");

	board_write(chip->at.sysfs, "source", "software_trigger");
	ok = ALL(!chip_do(chip, DLPC_ACTION_PLAY), !chip_do(chip, DLPC_ACTION_VSYNC),
		 !chip_do(chip, DLPC_ACTION_VSYNC), sim_number(chip, "position") == 1);
	tap_ok(ok, "each vsync shows the next entry");

	/* The simulator counts a command that comes too soon as a breach. */
	board_write(chip->at.sysfs, "source", "internal_trigger");
	chip_order(chip, 1, zero_entries, 30);
	sim_clear(chip);
	ok = ALL(!chip_do(chip, DLPC_ACTION_PLAY_ONCE), !chip_do(chip, DLPC_ACTION_UNPARK),
		 !strcmp(board_state(&chip->at, "display"), "stopped"),
		 !board_number(chip->at.sim, "breaches"));
	tap_ok(ok, "the command after a single pass waits for it");
	tap_has(sim_log(chip, 9), "> 02 aa 00 00 02 00 33 00 35", "a single pass on the wire");
}

static void test_unknown_length(struct chip *chip)
{
	static const struct dlpc_register fast = { 0xcd0, 2000 * 16 };
	bool ok;

	chip_list(chip, DLPC_IOC_WRITE_REGISTERS, &fast, 1);
	chip_order(chip, 1, zero_entries, DLPC200_SLOTS);
	chip_bind(chip, false);
	chip_bind(chip, true);
	chip_open(chip, chip->label);
	ok = ALL(!chip_do(chip, DLPC_ACTION_PLAY_ONCE), !chip_do(chip, DLPC_ACTION_UNPARK),
		 !board_number(chip->at.sim, "breaches"));
	tap_ok(ok, "a table of unknown length is taken to be the longest");
}

/* Returns how many of three planes a repeated load sends. */
static long long reloaded(struct chip *chip)
{
	const long long before = sim_number(chip, "planes");

	if (chip_load(chip, 1, 20, 3, bits, DLPC_LOAD_CHANGED) ||
	    !sim_holds(chip, "slots", 20 * PLANE, bits, 3 * PLANE) ||
	    chip->skipped + sim_number(chip, "planes") - before != 3)
		return -1;
	return 3 - chip->skipped;
}

static void test_changed(struct chip *chip)
{
	static const struct dlpc_flash_pattern pattern = { 21, 0, PLANE };
	static const struct dlpc_register reg = { 0x500, 0 };

	tap_eq(reloaded(chip), 3, "planes that are not known are sent");
	tap_eq(reloaded(chip), 0, "known ones are skipped");
	bits[2 * PLANE - 1] ^= 0x80;
	tap_eq(reloaded(chip), 1, "one changed pixel sends its plane");
	tap_ok(ALL(!chip_load(chip, 1, 20, 3, bits, 0), !chip->skipped), "but only on request");

	chip_list(chip, DLPC_IOC_WRITE_REGISTERS, &reg, 1);
	tap_eq(reloaded(chip), 3, "a register write drops the knowledge");
	chip_list(chip, DLPC_IOC_LOAD_FROM_FLASH, &pattern, 1);
	tap_eq(reloaded(chip), 3, "so does loading from the flash");
	chip_write(chip, DLPC_IOC_WRITE_FLASH, 0, bits, 16);
	tap_eq(reloaded(chip), 3, "and writing it");
	chip_ioctl(chip, DLPC_IOC_LOAD_SOLUTION, &(struct dlpc_solution){});
	tap_eq(reloaded(chip), 3, "and a solution");
	chip_reset(chip, 0);
	tap_eq(reloaded(chip), 3, "and a reset");
	sim_set(chip, "fault/bus_error_at", 1);
	chip_do(chip, DLPC_ACTION_STOP);
	tap_eq(reloaded(chip), 3, "and a failed transfer");
}

static void expect_refusal(struct chip *chip, int got, int wanted, const char *message)
{
	tap_ok(ALL(got == -wanted, strstr(chip->result.message, message), !*sim_log(chip, 1)),
	       "refused before anything is sent: %s", message);
	if (got != -wanted)
		tap_diag("got %d: %s", got, chip->result.message);
}

static void test_refusals(struct chip *chip)
{
	const struct dlpc_load good = { {}, (uintptr_t)bits, PLANE, 1024, 768, 1, 0, 1, 0, 0 };
	uint8_t *cut = mmap(NULL, 2 * PLANE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	const uint16_t entries[DLPC200_SLOTS + 1] = { 0, 120, 960 };
	struct dlpc_load load = good;

	sim_clear(chip);
	load.width = 768;
	load.height = 1024;
	expect_refusal(chip, chip_ioctl(chip, DLPC_IOC_LOAD, &load), EINVAL,
		       "is 768x1024, but the mirrors are 1024x768");
	load = good;
	load.size--;
	expect_refusal(chip, chip_ioctl(chip, DLPC_IOC_LOAD, &load), EINVAL, "size is 98303 bytes");
	expect_refusal(chip, chip_load(chip, 4, 0, 1, grey, 0), EINVAL, "depth is 4");
	expect_refusal(chip, chip_load(chip, 1, 0, 0, bits, 0), EINVAL, "count of images is 0");
	expect_refusal(chip, chip_load(chip, 1, 0, 1, bits, 2), EINVAL, "unknown flag");
	expect_refusal(chip, chip_load(chip, 1, 960, 1, bits, 0), ERANGE,
		       "depth 1 has slots 0 to 959");
	expect_refusal(chip, chip_load(chip, 1, 959, 2, bits, 0), ERANGE, "2 images from slot 959");
	expect_refusal(chip, chip_load(chip, 8, 120, 1, grey, 0), ERANGE,
		       "depth 8 has slots 0 to 119");
	expect_refusal(chip, chip_load(chip, 1, 0, 1, NULL, 0), EFAULT, "bad pointer");
	mprotect(cut + 2 * PLANE - 4096, 4096, PROT_NONE);
	expect_refusal(chip, chip_load(chip, 1, 0, 2, cut, 0), EFAULT, "cannot read 196608 bytes");

	expect_refusal(chip, chip_order(chip, 2, entries, 1), EINVAL, "depth is 2");
	expect_refusal(chip, chip_order(chip, 1, entries, 0), ERANGE, "has 0 entries");
	expect_refusal(chip, chip_order(chip, 1, entries, 961), ERANGE, "depth 1 takes 1 to 960");
	expect_refusal(chip, chip_order(chip, 8, entries, 121), ERANGE, "depth 8 takes 1 to 120");
	expect_refusal(chip, chip_order(chip, 8, entries, 2), ERANGE, "entry 1 is slot 120");
	expect_refusal(chip, chip_order(chip, 1, entries, 3), ERANGE, "entry 2 is slot 960");
	expect_refusal(chip, chip_order(chip, 1, NULL, 3), EFAULT, "bad pointer");
	expect_refusal(chip, chip_do(chip, 9), EINVAL, "no action 9");
	tap_errno(ioctl(chip->fd, DLPC_IOC_CONTROL, cut), EFAULT, "the result must be writable");
	tap_errno(ioctl(chip->fd, DLPC_IOC_RAW, cut), ENOTTY, "another chip's ioctl is unknown");
}

static void test_small_host(struct chip *chip)
{
	bool ok;

	board_write("/sys/module/dlpc_sim/parameters", "max_transfer", "64");
	sim_clear(chip);
	ok = ALL(!chip_load(chip, 1, 5, 1, bits, 0),
		 sim_holds(chip, "slots", 5 * PLANE, bits, PLANE),
		 sim_number(chip, "longest_transfer") == 64);
	tap_ok(ok, "a host's longest transfer is respected");
	board_write("/sys/module/dlpc_sim/parameters", "max_transfer", "4096");
}

static void test_full_size(struct chip *packet, struct chip *byte)
{
	uint8_t *all = random_block((size_t)DLPC200_SLOTS * PLANE);
	uint8_t *reversed = calloc(1, PLANE);
	struct chip quirks;
	bool ok;

	ok = ALL(!chip_load(packet, 1, 0, DLPC200_SLOTS, all, 0),
		 sim_holds(packet, "slots", 0, all, (size_t)DLPC200_SLOTS * PLANE));
	tap_ok(ok, "all 960 slots are filled by one call");
	test_image(byte, 1, 959, bits + PLANE);
	test_image(byte, 8, 119, grey);

	for (unsigned int i = 0; i < PIXELS; i++)
		reversed[i / 8] |= (bits[i / 8] >> i % 8 & 1) << (7 - i % 8);
	chip_open(&quirks, "dlpc200-quirks");
	ok = ALL(!chip_load(&quirks, 1, 0, 1, bits, 0),
		 sim_holds(&quirks, "slots", 0, reversed, PLANE));
	tap_ok(ok, "ti,pixels-msb-first reverses each byte");
}

int main(void)
{
	struct chip packet, byte;
	struct dlpc_info info;
	bool ok;

	bits = random_block(3 * PLANE);
	grey = random_block(2 * PIXELS);
	chip_open(&packet, "dlpc200-packet");
	chip_open(&byte, "dlpc200-byte");
	ok = ALL(!ioctl(byte.fd, DLPC_IOC_INFO, &info), info.model == DLPC_MODEL_DLPC200,
		 info.width == 1024, info.height == 768, info.planes == 960);
	tap_ok(ok, "the device says what it is");

	test_image(&packet, 1, 0, bits);
	test_image(&packet, 1, 959, bits + PLANE);
	test_image(&packet, 8, 0, grey);
	test_image(&packet, 8, 119, grey + PIXELS);
	test_image(&byte, 1, 0, bits + 2 * PLANE);
	test_wire(&packet);
	test_order(&packet);
	test_unknown_length(&byte);
	test_changed(&packet);
	test_refusals(&packet);
	test_small_host(&packet);
	if (!tap_debug_kernel())
		test_full_size(&packet, &byte);
	return tap_done();
}
