// SPDX-License-Identifier: MIT
/*
 * Registers, mailboxes, the user flash, solutions, the EDID and resets.
 * runs: board
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "dlpc200.h"

#define SECTOR 0x20000

static struct chip chip;

static void expect_text(const char *name, const char *wanted)
{
	char text[64] = "";

	board_read(chip.at.sysfs, name, text, sizeof(text));
	tap_str(text, wanted, "%s reads %s", name, wanted);
}

static bool forgot_settings(void)
{
	char text[8];

	return ALL(board_read(chip.at.sysfs, "degamma", text, sizeof(text)) == -ENODATA,
		   !board_write(chip.at.sysfs, "degamma", "0"));
}

static int solution(uint32_t offset, uint32_t flags)
{
	struct dlpc_solution request = { .offset = offset, .flags = flags };

	return chip_ioctl(&chip, DLPC_IOC_LOAD_SOLUTION, &request);
}

static int mailbox(uint32_t id, const void *words, uint32_t count)
{
	struct dlpc_mailbox request = { .words = (uintptr_t)words, .count = count, .mailbox = id };

	return chip_ioctl(&chip, DLPC_IOC_WRITE_MAILBOX, &request);
}

static void test_registers(void)
{
	static const struct dlpc_register sequence[] = {
		{ 0xcc4, 0 }, { 0xcc8, 300 }, { 0xccc, 1 }, { 0xcd0, 959 }, { 0xcd4, 0x1900 },
	};
	static const struct dlpc_register with_reset[] = { { 4, 1 }, { 0x480, 0x4a }, { 8, 2 } };
	struct dlpc_register many[100];
	bool ok;

	for (uint32_t i = 0; i < 100; i++)
		many[i] = (struct dlpc_register){ 0x2000 + i, 0x11223300 + i };
	sim_clear(&chip);
	ok = ALL(!chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, many, 100), chip.result.done == 100,
		 sim_holds(&chip, "registers", 4 * 0x2063, &many[99].value, 4));
	tap_ok(ok, "100 registers are written");
	tap_ok(sim_logged(&chip, 12, "> 02 00 54 00 f8 01 00 20 00 33 22 11",
			  "< 03 00 00 00 02 00 00 00 02", "> 02 00 10 00 60 00 54 20 54 33 22 11",
			  "< 03 00 00 00 02 00 00 00 02", NULL),
	       "84 to a packet");

	chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, sequence, 5);
	expect_text("sequence/mode", "structured_light");
	expect_text("sequence/patterns_per_frame", "300");
	expect_text("sequence/frame_rate_hz", "59.9375");
	expect_text("sequence/exposure_us", "4171");
	tap_eq(board_write(chip.at.sysfs, "test_generator/pattern", "grid"), -EINVAL,
	       "a test pattern needs a video sequence");

	board_write(chip.at.sysfs, "degamma", "0");
	ok = ALL(!chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, with_reset, 3), chip.result.done == 3,
		 sim_number(&chip, "resets") == 1, sim_holds(&chip, "registers", 32, "\2", 1),
		 forgot_settings());
	tap_ok(ok, "a reset among the registers is waited for");
}

static void test_mailbox(void)
{
	const uint8_t *words = random_block(4 * DLPC200_MAILBOX_MAX_WORDS);
	static const uint32_t small[16] = { 0xf8 };
	bool ok;

	sim_clear(&chip);
	mailbox(DLPC_MAILBOX_SEQ, small, 16);
	tap_has(sim_log(&chip, 9), "> 02 03 10 00 41 00 02 f8 00|", "a small table is one packet");
	sim_clear(&chip);
	mailbox(DLPC_MAILBOX_CMT, words, 252);
	tap_has(sim_log(&chip, 6), "> 02 03 7d 01 f5 01|> 02 03 7e 02 f8 01|> 02 03 01 04 04 00|",
		"a larger one has 125 words, then 126 a packet");
	ok = ALL(!mailbox(DLPC_MAILBOX_UMCTDM, words, DLPC200_MAILBOX_MAX_WORDS),
		 sim_number(&chip, "mailbox") == 8,
		 sim_holds(&chip, "mailbox", 0, words, 4 * DLPC200_MAILBOX_MAX_WORDS));
	tap_ok(ok, "the largest arrives whole");
}

static void test_flash(void)
{
	const uint32_t size = 2 * PLANE + 12345;
	const uint8_t *image = random_block(size);
	struct dlpc_flash_pattern patterns[51];
	bool ok;

	tap_ok(ALL(solution(0, 0) == -EIO, chip.result.status == 0x40, chip.result.reason == 7),
	       "a blank flash has no solution, and the caller gets the reason");

	sim_clear(&chip);
	tap_ok(ALL(!chip_erase(&chip, 0xf0000, 0x20000), chip.result.done == 0x20000), "an erase");
	tap_ok(sim_logged(&chip, 14, "> 02 07 10 00 08 00 00 00 0f 00 ff ff 0f 00",
			  "< 03 07 00 00 02 00 00 00 02",
			  "> 02 07 10 00 08 00 00 00 10 00 ff ff 10 00",
			  "< 03 07 00 00 02 00 00 00 02", NULL),
	       "ends at its last byte, and is split at each MiB");

	ok = ALL(!chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0, image, size), chip.result.done == size,
		 sim_holds(&chip, "flash", 0, image, size),
		 sim_holds(&chip, "flash", size, NULL, SECTOR));
	tap_ok(ok, "an image of odd length reads back exact");
	tap_ok(chip.crc, "the chip's CRC is handed on");

	sim_clear(&chip);
	chip_write(&chip, DLPC_IOC_WRITE_FLASH, DLPC200_FLASH_SIZE - PAGE, "\x3c", 1);
	tap_has(sim_log(&chip, 12), "> 02 06 00 00 04 01 00 ff ff 07 3c ff|",
		"one page is one padded packet");
	chip_write(&chip, DLPC_IOC_WRITE_FLASH, DLPC200_FLASH_SIZE - PAGE, "\x0f", 1);
	tap_ok(sim_holds(&chip, "flash", DLPC200_FLASH_SIZE - PAGE, "\x0c", 1),
	       "a write only clears bits");
	ok = ALL(!chip_erase(&chip, DLPC200_FLASH_SIZE - 1, 1),
		 sim_holds(&chip, "flash", DLPC200_FLASH_SIZE - SECTOR, NULL, SECTOR));
	tap_ok(ok, "and an erase sets them");

	for (uint32_t i = 0; i < 51; i++)
		patterns[i] = (struct dlpc_flash_pattern){ 909 + i, 0x101, i < 50 ? 4 : PLANE };
	sim_clear(&chip);
	ok = ALL(!chip_list(&chip, DLPC_IOC_LOAD_FROM_FLASH, patterns, 51), chip.result.done == 51,
		 sim_holds(&chip, "slots", 959 * PLANE, image + 0x101, PLANE));
	tap_ok(ok, "patterns come from the flash");
	tap_ok(sim_logged(&chip, 18, "> 02 aa 00 00 f6 01 30 00 8d 03 01 01 00 00 04 00 00 00",
			  "< 03 aa 00 00 02 00 00 00 02",
			  "> 02 aa 00 00 0c 00 30 00 bf 03 01 01 00 00 00 80 01 00",
			  "< 03 aa 00 00 02 00 00 00 02", NULL),
	       "50 to a packet");

	sim_set(&chip, "fault/flash_error_at", 130);
	ok = ALL(chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0, image, size) == -EIO,
		 chip.result.status == 0x2000, chip.result.done == 128 * PAGE);
	tap_ok(ok, "a page that fails is reported, with how much is known to be written");
	tap_has(chip.result.message, "the flash cannot be accessed", "in words");
}

static void test_solution(void)
{
	sim_clear(&chip);
	tap_ok(ALL(!solution(SECTOR, 0), sim_number(&chip, "solution") == SECTOR,
		   forgot_settings()),
	       "a solution is loaded");
	tap_has(sim_log(&chip, 14), "> 02 aa 00 00 07 00 31 00 00 00 02 00 00 3a", "by its offset");
	tap_ok(ALL(solution(8 * SECTOR, DLPC_SOLUTION_RESET) == -EINVAL, chip.result.reason == 6),
	       "a wrong offset is explained");
	tap_ok(ALL(!solution(0, DLPC_SOLUTION_RESET), sim_number(&chip, "resets") == 2),
	       "one may reset the chip");
	expect_text("flash_init", "ok");
}

static void test_edid(void)
{
	const uint8_t *edid = random_block(DLPC200_EDID_SIZE);
	bool ok;

	sim_clear(&chip);
	ok = ALL(!chip_write(&chip, DLPC_IOC_WRITE_EDID, 0, edid, 128),
		 !chip_write(&chip, DLPC_IOC_WRITE_EDID, 126, "ab", 2),
		 sim_holds(&chip, "edid", 0, edid, 126), sim_holds(&chip, "edid", 126, "ab", 2));
	tap_ok(ok, "the EDID is written, whole or in part");
	tap_has(sim_log(&chip, 9), "> 02 08 00 00 83 00 39 00 80|", "with a length of 3 + count");
	sim_set(&chip, "fault/edid_error", 1);
	ok = ALL(chip_write(&chip, DLPC_IOC_WRITE_EDID, 0, edid, 128) == -EIO,
		 strstr(chip.result.message, "EDID update failed"));
	tap_ok(ok, "its failure is reported");
}

static void test_reset(void)
{
	struct chip quirks;
	bool ok;

	sim_set(&chip, "boot_ms", 1500);
	ok = ALL(!chip_reset(&chip, DLPC_RESET_LINE), sim_number(&chip, "resets") == 3,
		 forgot_settings(), !board_number(chip.at.sysfs, "link/timeouts"));
	tap_ok(ok, "the reset line resets, and a long boot is no time-out");
	chip_open(&quirks, "dlpc200-quirks");
	tap_eq(chip_reset(&quirks, DLPC_RESET_LINE), -EOPNOTSUPP, "it needs reset-gpios");
}

static void expect_refusal(int got, int wanted, const char *message)
{
	if (!tap_ok(ALL(got == -wanted, strstr(chip.result.message, message), !*sim_log(&chip, 1)),
		    "refused before anything is sent: %s", message))
		tap_diag("got %d: %s", got, chip.result.message);
}

static void test_refusals(void)
{
	const unsigned long flash = DLPC_IOC_WRITE_FLASH, from = DLPC_IOC_LOAD_FROM_FLASH;
	struct dlpc_register registers[100] = { [99] = { 0x10000, 0 } };
	const struct dlpc_flash_pattern patterns[] = {
		{ 960, 0, 4 },
		{ 0, 0, PLANE + 1 },
		{ 0, DLPC200_FLASH_SIZE - 3, 4 },
	};

	sim_clear(&chip);
	expect_refusal(chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, registers, 100), ERANGE,
		       "item 99");
	expect_refusal(chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, registers, 0), EINVAL,
		       "list is empty");
	expect_refusal(chip_list(&chip, from, NULL, 1), EFAULT, "bad pointer");
	expect_refusal(chip_list(&chip, from, patterns, 1), ERANGE, "slot 960");
	expect_refusal(chip_list(&chip, from, patterns + 1, 1), ERANGE, "size is 98305");
	expect_refusal(chip_list(&chip, from, patterns + 2, 1), ERANGE, "past the end");
	expect_refusal(mailbox(3, registers, 1), EINVAL, "no mailbox 3");
	expect_refusal(mailbox(1, registers, 16385), ERANGE, "16385 words");
	expect_refusal(solution(DLPC200_FLASH_SIZE, 0), ERANGE, "past the end");
	expect_refusal(solution(0, 2), EINVAL, "unknown flag");
	expect_refusal(chip_erase(&chip, 0, 0), EINVAL, "size is 0");
	expect_refusal(chip_erase(&chip, 1, DLPC200_FLASH_SIZE), ERANGE, "do not fit");
	expect_refusal(chip_erase(&chip, 0x100, 0xffffff80), ERANGE, "do not fit");
	expect_refusal(chip_write(&chip, flash, 100, registers, 1), EINVAL,
		       "not a multiple of 256");
	expect_refusal(chip_write(&chip, flash, DLPC200_FLASH_SIZE, registers, 1), ERANGE,
		       "do not fit");
	expect_refusal(chip_write(&chip, flash, 0, NULL, 1), EFAULT, "bad pointer");
	expect_refusal(chip_write(&chip, DLPC_IOC_WRITE_EDID, 1, registers, 128), ERANGE,
		       "of the EDID");
	expect_refusal(chip_reset(&chip, 2), EINVAL, "unknown flag");
}

static void test_whole_flash(void)
{
	const size_t size = tap_rounds(4 << 20, DLPC200_FLASH_SIZE);
	const uint8_t *image = random_block(size);
	bool ok;

	ok = ALL(!chip_erase(&chip, 0, DLPC200_FLASH_SIZE),
		 !chip_write(&chip, DLPC_IOC_WRITE_FLASH, DLPC200_FLASH_SIZE - size, image, size),
		 sim_holds(&chip, "flash", DLPC200_FLASH_SIZE - size, image, size));
	tap_ok(ok, "the whole flash is erased, and its last %zu MiB written", size >> 20);
}

int main(void)
{
	chip_open(&chip, "dlpc200-packet");
	test_registers();
	test_mailbox();
	test_flash();
	test_solution();
	test_edid();
	test_reset();
	test_refusals();
	if (!tap_debug_kernel())
		test_whole_flash();
	tap_eq(sim_number(&chip, "firmware_pages_missing"), 0, "the firmware was not touched");
	return tap_done();
}
