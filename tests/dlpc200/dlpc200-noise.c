// SPDX-License-Identifier: MIT
/*
 * Flipped bits on MOSI and MISO: at each byte of an exchange, and at random.
 * runs: board
 * timeout: 600
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "dlpc200.h"

#define AREA 0x40000
#define PAGES 3
/* Both flashes have these addresses. A soak run goes round them many times. */
#define WRITES_AT 0x500000
#define WRITES_SIZE 0x100000

static struct chip chip;
static uint8_t *data;

/* Each returns whether what was reported is what happened. */
typedef bool exchange_fn(void);

static bool in_doubt(int ret)
{
	return ALL(ret == -ECOMM, chip.result.flags & DLPC_RESULT_UNKNOWN,
		   strstr(chip.result.message, "outcome unknown"));
}

static unsigned int failures;

static bool once(enum dlpc_action action, const char *counter)
{
	const long long before = sim_number(&chip, counter);
	const int ret = chip_do(&chip, action);
	const long long runs = sim_number(&chip, counter) - before;
	const bool truthful = !ret ? runs == 1 : in_doubt(ret) ? runs <= 1 : !runs;

	failures += !!ret;
	if (!truthful) {
		const char *log = sim_log(&chip, 16);

		tap_diag("it ran %lld times and gave %d: %s", runs, ret, chip.result.message);
		tap_diag("%s", log + (strlen(log) > 400 ? strlen(log) - 400 : 0));
	}
	return truthful;
}

static bool step(void)
{
	return once(DLPC_ACTION_STEP, "steps");
}

static bool vsync(void)
{
	return once(DLPC_ACTION_VSYNC, "vsyncs");
}

static bool read_version(void)
{
	char text[32];

	return ALL(board_read(chip.at.sysfs, "hardware_version", text, sizeof(text)) > 0,
		   !strcmp(text, "1.2.260"));
}

static bool set_intensity(void)
{
	const unsigned int percent = tap_random() % 100;

	return ALL(!board_write(chip.at.sysfs, "led_ir/intensity", "%u", percent),
		   sim_number(&chip, "led3_intensity") == percent << 8,
		   !sim_number(&chip, "led2_intensity"), !sim_number(&chip, "led1_intensity"));
}

static bool firmware_untouched(void)
{
	return !sim_number(&chip, "firmware_pages_missing");
}

/* A flipped bit in CMD3 would erase the firmware, and one in an address the neighbours. */
static bool erase(void)
{
	return ALL(!chip_erase(&chip, 0x400000, 0x20000), firmware_untouched(),
		   sim_holds(&chip, "flash", 0x3fff00, data, PAGE),
		   sim_holds(&chip, "flash", 0x420000, data, PAGE));
}

static uint32_t next_page;

static bool write_flash(void)
{
	const uint32_t at = WRITES_AT + next_page * PAGE;
	const bool exact = ALL(!chip_write(&chip, DLPC_IOC_WRITE_FLASH, at, data, PAGES * PAGE),
			       sim_holds(&chip, "flash", at, data, PAGES * PAGE),
			       sim_holds(&chip, "flash", at + PAGES * PAGE, NULL, 4 * PAGE));

	next_page += PAGES + 1;
	if ((next_page + PAGES + 4) * PAGE <= WRITES_SIZE)
		return exact;
	next_page = 0;
	return ALL(!chip_erase(&chip, WRITES_AT, WRITES_SIZE), exact);
}

static bool reset(void)
{
	const long long before = sim_number(&chip, "resets");
	const int ret = chip_reset(&chip, 0);
	const long long runs = sim_number(&chip, "resets") - before;

	return !ret ? runs == 1 : in_doubt(ret) && runs <= 1;
}

/* Long packets are hit at each byte near their ends, and now and then between. */
static bool worth_hitting(unsigned int at, bool paged)
{
	const unsigned int within = at <= 268 ? at : (at - 269) % 264 + 1;

	return !paged || tap_rounds(0, 1) || within <= 13 || within >= 261 || within == 100;
}

static void sweep(const char *name, exchange_fn *exchange, unsigned int bytes, unsigned int masks)
{
	static const char *const lines[] = { "fault/mosi_flip_at", "fault/miso_flip_at" };

	for (int line = 0; line < 2; line++) {
		unsigned int wrong = 0, runs = 0, struck = 0;

		for (unsigned int at = 1; at <= bytes; at++) {
			for (unsigned int bit = 0; bit < 8 && worth_hitting(at, bytes > 100);
			     bit++) {
				if (!(masks >> bit & 1))
					continue;
				sim_set(&chip, "fault/flip_mask", 1 << bit);
				sim_set(&chip, lines[line], at);
				runs++;
				if (!exchange() || !read_version()) {
					tap_diag("byte %u, bit %u: %s", at, bit,
						 chip.result.message);
					wrong++;
				}
				struck += !board_number(chip.at.sim, lines[line]);
			}
		}
		tap_ok(ALL(!wrong, struck == runs), "%s: %s with each of %u flips on %s",
		       chip.label, name, runs, line ? "MISO" : "MOSI");
	}
}

static void test_sweeps(void)
{
	bool ok;

	/* The high bits of a length mean tens of thousands of bytes to clock out. */
	const unsigned int all = tap_rounds(tap_debug_kernel() ? 0x02 : 0xff, 0xff);
	const unsigned int some = tap_rounds(tap_debug_kernel() ? 0x01 : 0x07, 0xff);
	const long long resets = sim_number(&chip, "resets");

	chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0x3fff00, data, PAGE);
	chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0x420000, data, PAGE);
	next_page = 0;
	sweep("a step runs once", step, 20, all);
	/* Bit 3 makes its length 0, so that the chip answers while the packet is being sent. */
	sweep("an erase keeps to its place", erase, 26, some | 0x08);
	if (!tap_debug_kernel()) {
		sweep("a vsync runs once", vsync, 20, some);
		sweep("a read is right", read_version, 24, all);
		sweep("a setting is right", set_intensity, 23, some);
		sweep("a flash write is exact", write_flash, 268 + 2 * 264 + 16, some);
	}
	ok = ALL(sim_holds(&chip, "serial_flash", WRITES_AT, NULL, WRITES_SIZE),
		 sim_holds(&chip, "flash", 0, NULL, AREA), sim_number(&chip, "resets") == resets);
	tap_ok(ok, "%s: nothing strayed, and the link came back without a reset", chip.label);
}

/* No host can keep to the protocol after a flip that its echo hid. Other breaches stay. */
static bool despite_hidden_flips(exchange_fn *exchange)
{
	const long long hidden = sim_number(&chip, "hidden_flips");
	const bool clean = !board_number(chip.at.sim, "breaches");
	const bool ok = exchange();

	if (clean && board_number(chip.at.sim, "breaches") &&
	    sim_number(&chip, "hidden_flips") != hidden)
		sim_set(&chip, "breaches", 0);
	return ok;
}

static void hide_flip(unsigned int at, unsigned int bit)
{
	sim_set(&chip, "fault/flip_mask", 1 << bit);
	sim_set(&chip, "fault/mosi_flip_at", at);
	sim_set(&chip, "fault/miso_flip_at", at + 1);
}

/* The echo is right, so the host cannot know that the packet ends elsewhere. */
static void test_hidden_length(void)
{
	unsigned int wrong = 0;

	for (unsigned int bit = 0; bit < 8; bit++) {
		hide_flip(5, bit);
		wrong += !despite_hidden_flips(step) || !read_version();
	}
	tap_eq(wrong, 0, "%s: a step runs once if its length and that one's echo flip alike",
	       chip.label);
}

static void set_noise(unsigned int one_in)
{
	sim_set(&chip, "fault/seed", tap_seed());
	sim_set(&chip, "fault/mosi_one_in", one_in);
	sim_set(&chip, "fault/miso_one_in", one_in);
}

static void test_heavy_noise(void)
{
	const unsigned int rounds = tap_rounds(2000, 20000);
	unsigned int wrong = 0;

	failures = 0;
	set_noise(150);
	for (unsigned int i = 0; i < rounds; i++)
		wrong += !despite_hidden_flips(step);
	tap_eq(wrong, 0, "%s: at one byte in 150, no step is misreported or runs twice",
	       chip.label);
	tap_ok(ALL(failures, failures <= rounds * 15 / 100), "%s: and at least 85%% succeed",
	       chip.label);
	tap_diag("%u of %u failed", failures, rounds);
	set_noise(0);
	tap_ok(read_version(), "%s: the link works once the noise has gone", chip.label);
}

static uint32_t noisy_at;
static int noisy_ret;

/* It may fail. What it reports as done must be exact, and nothing may land beyond its range. */
static bool write_noisily(void)
{
	const uint32_t at = noisy_at;

	noisy_at += 8 * PAGE;
	noisy_ret = chip_write(&chip, DLPC_IOC_WRITE_FLASH, at, data, 4 * PAGE);
	return ALL(sim_holds(&chip, "flash", at, data, chip.result.done),
		   sim_holds(&chip, "flash", at + 4 * PAGE, NULL, 4 * PAGE));
}

/* Returns whether a flip was hidden. */
static bool test_noisy_flash(void)
{
	const long long hidden = sim_number(&chip, "hidden_flips");
	unsigned int wrong = 0, good = 0;

	noisy_at = 0x700000;
	set_noise(1000);
	for (unsigned int i = 0; i < tap_rounds(40, 1000); i++) {
		wrong += !despite_hidden_flips(write_noisily);
		good += !noisy_ret;
	}
	set_noise(0);
	tap_ok(ALL(good, !wrong, sim_holds(&chip, "serial_flash", 0x700000, NULL, AREA)),
	       "%s: at one byte in 1000, flash writes are exact or reported", chip.label);
	tap_diag("%u succeeded", good);
	return sim_number(&chip, "hidden_flips") != hidden;
}

static void test_hidden_page(void)
{
	noisy_at = 0x680000;
	hide_flip(268 + 100, 0);
	tap_ok(ALL(despite_hidden_flips(write_noisily), in_doubt(noisy_ret)),
	       "a flash write fails if a flip in a page and its echo made the chip drop that page");
}

static void test_light_noise(unsigned int count)
{
	const long long before = board_number(chip.at.sysfs, "link/retries");
	const uint8_t *planes = random_block((size_t)count * PLANE);
	bool ok;

	set_noise(1000000);
	ok = ALL(!chip_load(&chip, 1, 0, count, planes, 0),
		 sim_holds(&chip, "slots", 0, planes, (size_t)count * PLANE),
		 board_number(chip.at.sysfs, "link/retries") > before);
	tap_ok(ok, "%s: at one byte in a million, all %u planes arrive", chip.label, count);
	set_noise(0);
}

static void test_counters(void)
{
	const long long echoes = board_number(chip.at.sysfs, "link/bad_echoes");
	const long long responses = board_number(chip.at.sysfs, "link/bad_responses");
	const long long recoveries = board_number(chip.at.sysfs, "link/recoveries");
	bool ok;

	sim_set(&chip, "fault/flip_mask", 1);
	sim_set(&chip, "fault/mosi_flip_at", 3);
	sim_clear(&chip);
	ok = ALL(!chip_erase(&chip, 0, 1),
		 board_number(chip.at.sysfs, "link/bad_echoes") == echoes + 1);
	tap_ok(ok, "a bad echo is counted");
	tap_has(sim_log(&chip, 15),
		"> 02 07 11 00 08 00 00 00 00 00 00 00 00 00 01|< 03 07 00 00 02 00 01 00 03|> 02 07 10",
		"and answered with a wrong checksum");

	sim_set(&chip, "fault/miso_flip_at", 20);
	tap_ok(in_doubt(chip_do(&chip, DLPC_ACTION_STEP)),
	       "a step with a damaged response is unknown");
	ok = ALL(read_version(), board_number(chip.at.sysfs, "link/bad_responses") == responses + 1,
		 board_number(chip.at.sysfs, "link/recoveries") == recoveries + 1);
	tap_ok(ok, "that is counted, and so is the recovery");
}

static void test_refused_page(void)
{
	static const uint8_t zeros[2 * PAGE + 1];

	sim_set(&chip, "fault/mosi_flip_at", 268 + 100);
	sim_clear(&chip);
	chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0x600000, zeros, 2 * PAGE + 1);
	tap_ok(sim_logged(&chip, 8, "> 02 06 00 01 04 01 00 00", "> 02 06 00 02 00 01 00 00",
			  "> 02 06 00 04 02 00 ff 00", "< 03 06 00 00 02 00 01 00",
			  "> 02 06 00 01 04 01 00 01", "> 02 06 00 04 00 01 00 ff",
			  "< 03 06 00 00 08 00 00 00", NULL),
	       "a flash write is closed at a refused page, and resumed there");

	sim_set(&chip, "fault/flip_mask", 2);
	sim_set(&chip, "fault/miso_flip_at", 100);
	sim_set(&chip, "fault/mosi_flip_at", 268 + 5);
	sim_clear(&chip);
	chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0x610000, zeros, 2 * PAGE + 1);
	tap_ok(ALL(strstr(sim_log(&chip, 8), "> 02 06 00 04 00 00"),
		   !board_number(chip.at.sim, "breaches")),
	       "the packet that closes it is refused too if its length is flipped to 0");
}

int main(void)
{
	static const char *const labels[] = { "dlpc200-byte", "dlpc200-packet" };
	bool misled = false;
	char pacing[16];

	data = random_block(4 * PAGE);
	for (int i = tap_debug_kernel(); i < 2; i++) {
		chip_open(&chip, labels[i]);
		sim_set(&chip, "erase_us", 0);
		test_counters();
		test_refused_page();
		test_sweeps();
		test_hidden_length();
		if (tap_debug_kernel())
			continue;
		test_heavy_noise();
		misled = test_noisy_flash();
		test_light_noise(i ? tap_rounds(60, 960) : tap_rounds(12, 96));
	}
	board_read(chip.at.sysfs, "link/pacing", pacing, sizeof(pacing));
	if (misled)
		tap_skip("noise is not mistaken for lost bytes", "a hidden flip looks like those");
	else
		tap_str(pacing, "packet", "noise is not mistaken for lost bytes");

	sim_set(&chip, "boot_ms", 1);
	sweep("a reset runs once", reset, 14, 0x01);
	test_hidden_page();
	return tap_done();
}
