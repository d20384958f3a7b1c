// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define POLL_US 5000
#define PATIENCE (20000 * RIG_MS)

static const struct wiring wirings[RIG_KINDS] = {
	[RIG_LEDS] = { .name = "LEDs", .label = "dlpc200-packet", .dlpc200 = true, .lid = true },
	[RIG_LEDS_AND_EXPANDER] = { .name = "LEDs and an expander",
				    .label = "dlpc200-quirks",
				    .dlpc200 = true,
				    .line = true },
	[RIG_CURTAIN] = { .name = "curtain", .label = "dlpc4422-engine" },
	[RIG_SWITCH] = { .name = "switch",
			 .label = "dlpc4422-spare",
			 .description = "vendor",
			 .engine_switch = true },
	[RIG_LINE] = { .name = "line",
		       .label = "dlpc4422-guide",
		       .line = true,
		       .fast_line = true,
		       .lid = true },
	[RIG_LINE_AND_SWITCH] = { .name = "line and switch",
				  .label = "dlpc4422-spare",
				  .description = "gated",
				  .line = true,
				  .fast_line = true,
				  .engine_switch = true,
				  .lid = true },
	[RIG_OPEN_DRAIN] = { .name = "open drain",
			     .label = "dlpc4422-spare",
			     .description = "open-drain",
			     .line = true },
	[RIG_USB] = { .name = "USB", .label = "dlpc4422-usb", .usb = true },
};

enum rig_kind rig_kinds(void)
{
	return tap_debug_kernel() ? RIG_USB : RIG_KINDS;
}

int64_t rig_now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000 * RIG_MS + time.tv_nsec;
}

static void run(const char *command)
{
	if (system(command))
		tap_bail("%s failed", command);
}

static void describe(const struct rig *rig, const char *node)
{
	if (board_write(rig->at.sim, "describe", "%s", node))
		tap_bail("the simulator has no description '%s'", node);
}

/* The chip boots while it has no driver, so that no reset is counted. */
static void rebind(struct rig *rig)
{
	char link[PATH_MAX], device[PATH_MAX], driver[PATH_MAX];

	rig_find(rig);
	snprintf(link, sizeof(link), "%s/device", rig->at.sysfs);
	if (!realpath(link, device))
		tap_bail("%s: %m", link);
	snprintf(link, sizeof(link), "%s/device/driver", rig->at.sysfs);
	if (!realpath(link, driver) ||
	    board_write(driver, "unbind", "%s", strrchr(device, '/') + 1))
		tap_bail("cannot unbind %s", rig->wiring->label);
	rig_event(rig, rig->wiring->dlpc200 ? "reset" : "power_cycle");
	if (board_write(driver, "bind", "%s", strrchr(device, '/') + 1))
		tap_bail("cannot bind %s", rig->wiring->label);
}

void rig_start(struct rig *rig, enum rig_kind kind)
{
	const struct wiring *wiring = &wirings[kind];

	*rig = (struct rig){ .wiring = wiring };
	snprintf(rig->at.sim, sizeof(rig->at.sim), "%s/%s", BOARD_SIMULATORS, wiring->label);
	if (wiring->usb) {
		run("rmmod dlpc4422_hid; modprobe -a dlpc4422_hid usbhid dummy_hcd");
		/* dummy_hcd pulls its cable as it suspends, and must not overtake its devices. */
		board_write("/sys/power", "pm_async", "0");
		rig_event(rig, "power_cycle");
		usleep(100000);
		rig_knob(rig, "gadget", 2);
	} else if (wiring->description) {
		rig_event(rig, "power_cycle");
		describe(rig, wiring->description);
	} else {
		rebind(rig);
	}

	rig_find(rig);
	if (rig_choose_light(rig) || rig_light(rig, false))
		tap_bail("%s: the light cannot be switched: %s", wiring->name, rig->result.message);
}

void rig_stop(struct rig *rig)
{
	if (rig->wiring->usb) {
		rig_knob(rig, "gadget", 0);
		run("rmmod dummy_hcd");
		board_write("/sys/power", "pm_async", "1");
	} else if (rig->wiring->description) {
		describe(rig, "none");
	} else {
		rebind(rig);
	}
}

void rig_find(struct rig *rig)
{
	const int64_t start = rig_now();

	/* The node comes a moment after the folder. */
	do {
		board_find(&rig->at, rig->wiring->label);
	} while (access(rig->at.node, F_OK) && rig_now() - start < PATIENCE && !usleep(POLL_US));
}

void rig_led(const struct rig *rig, char path[256])
{
	snprintf(path, 256, "/sys/class/leds%s:red:projector", strrchr(rig->at.sysfs, '/'));
}

int rig_set(const struct rig *rig, const char *name, const char *value)
{
	return board_write(rig->at.sysfs, name, "%s", value);
}

int rig_ioctl(struct rig *rig, unsigned long request, void *argument)
{
	const int fd = open(rig->at.node, O_RDWR | O_CLOEXEC);
	int ret;

	if (fd < 0)
		return -errno;
	ret = ioctl(fd, request, argument) ? -errno : 0;
	close(fd);
	memcpy(&rig->result, argument, sizeof(rig->result));
	return ret;
}

int rig_light(struct rig *rig, bool on)
{
	return rig_ioctl(rig, DLPC_IOC_LIGHT, &(struct dlpc_set_light){ .on = on });
}

int rig_expose(struct rig *rig, int64_t time_ns)
{
	struct dlpc_expose request = { .time_ns = time_ns };
	const int ret = rig_ioctl(rig, DLPC_IOC_EXPOSE, &request);

	rig->lit_ns = request.lit_ns;
	return ret;
}

int rig_raw(struct rig *rig, unsigned int opcode, uint8_t value)
{
	struct dlpc_raw raw = { .write_data = (uintptr_t)&value,
				.write_size = 1,
				.opcode = opcode };

	return rig_ioctl(rig, DLPC_IOC_RAW, &raw);
}

int rig_store_solution(struct rig *rig)
{
	static const uint8_t page[DLPC200_FLASH_PAGE_SIZE];
	struct dlpc_write write = { .data = (uintptr_t)page, .size = sizeof(page) };

	return rig_ioctl(rig, DLPC_IOC_WRITE_FLASH, &write);
}

int rig_choose_light(struct rig *rig)
{
	return rig->wiring->dlpc200 ? rig_set(rig, "led_red/enable", "1") : rig_light(rig, true);
}

long long rig_get(const struct rig *rig, const char *name)
{
	char text[32];
	const ssize_t length = board_read(rig->at.sysfs, name, text, sizeof(text));

	return length < 0 ? length : strtoll(text, NULL, 0);
}

static bool comes_to_be(const struct rig *rig, const char *name, const char *wanted,
			int64_t patience)
{
	const int64_t start = rig_now();
	char text[DLPC_MESSAGE_SIZE];

	while (board_read(rig->at.sysfs, name, text, sizeof(text)) < 0 || strcmp(text, wanted)) {
		if (rig_now() - start >= patience) {
			tap_diag("%s is '%s', not '%s'", name, text, wanted);
			return false;
		}
		usleep(POLL_US);
	}
	return true;
}

bool rig_is(const struct rig *rig, const char *name, const char *wanted)
{
	return comes_to_be(rig, name, wanted, 0);
}

bool rig_becomes(const struct rig *rig, const char *name, const char *wanted)
{
	return comes_to_be(rig, name, wanted, PATIENCE);
}

void rig_knob(const struct rig *rig, const char *name, unsigned int value)
{
	if (board_write(rig->at.sim, name, "%u", value))
		tap_bail("cannot write %s/%s", rig->at.sim, name);
}

void rig_event(const struct rig *rig, const char *event)
{
	if (board_write(rig->at.sim, "event", "%s", event))
		tap_bail("the simulator does not take '%s'", event);
}

void rig_stall(const struct rig *rig, bool stalled)
{
	rig_knob(rig, rig->wiring->dlpc200 ? "fault/ack_stuck" : "fault/absent", stalled);
}

long long rig_sim(const struct rig *rig, const char *name)
{
	return strtoll(board_state(&rig->at, name), NULL, 10);
}

bool rig_sim_becomes(const struct rig *rig, const char *name, long long wanted)
{
	const int64_t start = rig_now();

	while (rig_sim(rig, name) != wanted) {
		if (rig_now() - start >= PATIENCE) {
			tap_diag("the simulator's %s does not become %lld", name, wanted);
			return false;
		}
		usleep(POLL_US);
	}
	return true;
}

bool rig_waits_in_driver(pid_t process)
{
	char folder[32], place[64];

	snprintf(folder, sizeof(folder), "/proc/%d", process);
	return board_read(folder, "wchan", place, sizeof(place)) > 0 && !strncmp(place, "dlpc", 4);
}
