// SPDX-License-Identifier: MIT
/*
 * dlpctl on a terminal: the progress bar, Ctrl-C, and questions.
 * runs: board
 * kernels: stock
 */
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "dlpc200.h"

static struct chip chip;
static char screen[65536];
static size_t shown;
static int terminal;
static pid_t child;

static void start(const char *arguments)
{
	char command[256];

	snprintf(command, sizeof(command), "exec dlpctl -d %s %s", chip.label, arguments);
	memset(screen, 0, sizeof(screen));
	shown = 0;
	child = forkpty(&terminal, NULL, NULL, NULL);
	if (child < 0)
		tap_bail("forkpty: %m");
	if (!child) {
		signal(SIGINT, SIG_DFL);
		execlp("sh", "sh", "-c", command, NULL);
		_exit(127);
	}
}

/* Reads until this text appears; with NULL, until dlpctl ends. */
static void await(const char *text)
{
	while (!text || !strstr(screen, text)) {
		ssize_t got = read(terminal, screen + shown, sizeof(screen) - 1 - shown);

		if (got <= 0)
			return;
		shown += got;
	}
}

static void type(const char *keys)
{
	if (write(terminal, keys, strlen(keys)) < 0)
		tap_bail("cannot send keys: %m; the screen has: %s", screen);
}

static int finish(void)
{
	int status;

	await(NULL);
	waitpid(child, &status, 0);
	close(terminal);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* At 8 bits, so that stopping between whole images would be too late. */
static void test_interrupt(void)
{
	long long planes;

	sim_set(&chip, "packet_us", 500);
	start("generate phase --steps 3 --load");
	await(" left");
	tap_has(screen, "\rLoading [##########--------------------] 1/3, ",
		"a bar shows the time left");
	sim_await(&chip, "planes", 9);
	/* Sent from here, the signal is pending before the planes are counted. */
	kill(child, SIGINT);
	planes = sim_number(&chip, "planes");
	tap_eq(finish(), 1, "Ctrl-C fails a load");
	tap_ok(sim_number(&chip, "planes") - planes <= 2, "within two planes");
	tap_has(screen,
		sim_number(&chip, "planes") < 16 ? "\r\033[Kdlpctl: interrupted; 1 of 3" :
						   "\r\033[Kdlpctl: interrupted; 2 of 3",
		"which clears the bar, and says how many images were stored");
	sim_set(&chip, "packet_us", 20);

	start("-q generate solid --depth 1 --load");
	tap_ok(ALL(!finish(), !shown), "--quiet shows nothing");
}

static void test_questions(void)
{
	const uint8_t *data = random_block(DLPC200_FIRMWARE_SIZE);
	static const uint16_t order[DLPC200_SLOTS];
	FILE *file = fopen("firmware", "w");
	char state[16];

	if (!file || !fwrite(data, DLPC200_FIRMWARE_SIZE, 1, file) || fclose(file))
		tap_bail("cannot write the firmware's file");
	chip_write(&chip, DLPC_IOC_WRITE_FLASH, 0, data, PAGE);

	start("flash erase --size 0x20000");
	await("[y/N] ");
	type("\n");
	tap_eq(finish(), 1, "an empty answer fails an erase");
	tap_ok(sim_holds(&chip, "flash", 0, data, PAGE), "and nothing is lost");

	start("flash erase --size 0x20000");
	await("[y/N] ");
	type("Yes\n");
	tap_ok(ALL(!finish(), sim_holds(&chip, "flash", 0, NULL, PAGE)), "yes erases");

	/* The pause after this pass is 32 s, until the reset line ends it. */
	chip_order(&chip, 1, order, DLPC200_SLOTS);
	chip_do(&chip, DLPC_ACTION_PLAY_ONCE);
	start("firmware --yes firmware");
	await("Erasing [");
	type("\003");
	tap_eq(finish(), 1, "Ctrl-C stops a firmware update that still waits for the chip");
	tap_has(screen, "the firmware was not changed", "which says so");
	board_read(chip.at.sysfs, "firmware_update/state", state, sizeof(state));
	tap_str(state, "idle", "and that is true");
	chip_reset(&chip, DLPC_RESET_LINE);

	sim_set(&chip, "page_us", 50);
	start("firmware firmware");
	await("[y/N] ");
	type("y\n");
	await("Writing [#");
	type("\003");
	tap_eq(finish(), 0, "Ctrl-C does not stop a firmware update");
	tap_has(screen, "/5120 KiB, ", "which shows its progress");
	tap_ok(sim_holds(&chip, "serial_flash", FIRMWARE_ADDRESS, data, DLPC200_FIRMWARE_SIZE),
	       "and is exact");
}

int main(void)
{
	chip_open(&chip, "dlpc200-packet");
	test_interrupt();
	test_questions();
	return tap_done();
}
