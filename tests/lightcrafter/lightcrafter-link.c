// SPDX-License-Identifier: MIT
/* A connection that is cut, stalled or damaged at each byte of an exchange in turn. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <dlpc.h>

#include "lightcrafter.h"

#define EMPTY_PACKET 7
#define FULL_PACKET (EMPTY_PACKET + 65535)

typedef int exchange_fn(struct dlpc_device *device);

static int write_mode(struct dlpc_device *device)
{
	return dlpc_set(device, "display_mode", "test_pattern", 0);
}

/* With --packet 2 its answer comes in three packets. Yields 1 for a wrong value. */
static int read_current(struct dlpc_device *device)
{
	char value[16];
	const int err = dlpc_get(device, "led_blue/current_raw", value, sizeof(value));

	return err ? err : strcmp(value, "274") != 0;
}

static int install(struct dlpc_device *device)
{
	return dlpc_lightcrafter_install(device, "package");
}

/* Two full packets, and one byte in a third. */
static void make_package(void)
{
	static uint8_t package[2 * 65535 + 1] = "IPKG";
	const uint32_t length = sizeof(package) - 84;
	FILE *file = fopen("package", "wb");

	package[36] = 1;
	strcpy((char *)package + 40, "EDID");
	for (int i = 0; i < 4; i++)
		package[76 + i] = length >> 8 * i;
	if (!file || !fwrite(package, sizeof(package), 1, file) || fclose(file))
		tap_bail("cannot write the package");
}

static struct dlpc_device *connect_to(const char *address)
{
	struct dlpc_device *device;

	if (dlpc_open(address, &device))
		tap_bail("%s", dlpc_error());
	return device;
}

/*
 * The fault moves on with each connection, and one handle makes them
 * all. Returns how many exchanges did not fail with @error and these @words.
 */
static int sweep(struct dlpc_device *device, exchange_fn *exchange, int count, int error,
		 const char *words)
{
	int wrong = 0;

	for (int i = 0; i < count; i++) {
		const int err = exchange(device);

		if (err >= 0 || (error && err != error) || !strstr(dlpc_error(), words)) {
			tap_diag("fault %d gave %d: %s", i, err, dlpc_error());
			wrong++;
		}
	}
	return wrong;
}

/* A cut at byte 0 races with the first command, so it has a test of its own. */
static void test_cuts(const char *name, exchange_fn *exchange, int from, int to, int step, bool end)
{
	struct dlpc_device *device;

	device = connect_to(lightcrafter_start("--packet 2 --cut %d --sweep %d", from, step));
	tap_eq(sweep(device, exchange, (to - from) / step, -ECONNRESET, "connection was closed"), 0,
	       "%s fails if cut at any of the bytes %d to %d, in steps of %d", name, from, to - 1,
	       step);
	if (end)
		tap_eq(exchange(device), 0, "and it succeeds once all %d bytes get through", to);
	dlpc_close(device);
	lightcrafter_stop();
}

static void test_fault(const char *options, exchange_fn *exchange, int count, int error,
		       const char *words, const char *name)
{
	struct dlpc_device *device = connect_to(lightcrafter_start("%s", options));

	tap_eq(sweep(device, exchange, count, error, words), 0, "%s", name);
	dlpc_close(device);
	lightcrafter_stop();
}

/* Noise may fail a command, or even turn it into "busy", but never changes a value. */
static void test_noise(void)
{
	struct dlpc_device *device;
	int good = 0, failed = 0, rounds = tap_rounds(100, 2000);

	device = connect_to(lightcrafter_start("--noise 150 --seed %u", tap_seed()));
	for (int i = 0; i < rounds; i++) {
		const int result = read_current(device);

		good += result == 0;
		failed += result < 0;
	}
	tap_diag("%d of %d reads succeeded", good, rounds);
	/* Two flips can cancel out in the checksum. */
	tap_ok(ALL(good, failed, rounds - good - failed <= rounds / 100),
	       "under noise a read gives the right value or an error");
	dlpc_close(device);
	lightcrafter_stop();
}

int main(void)
{
	const int third = 2 * (FULL_PACKET + EMPTY_PACKET), total = third + 2 * EMPTY_PACKET + 1;

	make_package();
	test_cuts("a write", write_mode, 1, 2 * EMPTY_PACKET + 1, 1, true);
	test_cuts("a read of three packets", read_current, 1, 4 * EMPTY_PACKET + 6, 1, true);
	test_cuts("a write of three packets", install, 1, 20, 1, false);
	test_cuts("it", install, FULL_PACKET - 10, FULL_PACKET + 20, 1, false);
	test_cuts("it", install, third - 20, total, 1, true);
	test_cuts("it", install, 20, third, (int)tap_rounds(997, 1), false);
	test_fault("--cut 0", write_mode, 1, -ECONNRESET, "connection was closed",
		   "a connection that is closed at once fails");
	test_fault("--cut 8 --sweep 1", write_mode, EMPTY_PACKET, -ECONNRESET,
		   "may or may not have run", "a write whose answer is lost says so");

	setenv("DLPC_LIGHTCRAFTER_TIMEOUT_MS", "40", 1);
	test_fault("--stall 0 --sweep 1", write_mode, 2 * EMPTY_PACKET + 1, -ETIMEDOUT, "timed out",
		   "a stall at any byte times out");
	test_fault("--packet 2 --corrupt 0 --sweep 1", read_current, 3 * EMPTY_PACKET + 6, 0,
		   "cannot read", "a flipped bit in any byte of an answer is caught");
	test_noise();
	return tap_done();
}
