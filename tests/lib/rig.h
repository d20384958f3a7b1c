/* SPDX-License-Identifier: MIT */
/* The board's devices by how their light is wired, for tests that hold on each wiring. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include <linux/dlpc.h>

#include "board.h"

#define RIG_MS 1000000LL

enum rig_kind {
	RIG_LEDS,
	RIG_LEDS_AND_EXPANDER,
	RIG_CURTAIN,
	RIG_SWITCH,
	RIG_LINE,
	RIG_LINE_AND_SWITCH,
	RIG_OPEN_DRAIN,
	/* Only Debian's kernels have dummy_hcd, so this one comes last. */
	RIG_USB,
	RIG_KINDS,
};

struct wiring {
	const char *name;
	const char *label;
	const char *description; /* a node for the simulator's file "describe" */
	bool dlpc200;
	bool line;
	bool fast_line; /* an interrupt can drive it */
	bool engine_switch;
	bool lid;
	bool usb;
};

struct rig {
	const struct wiring *wiring;
	struct board_device at;
	struct dlpc_result result; /* of the latest ioctl */
	uint64_t lit_ns; /* of the latest exposure */
};

/* How many of the kinds this kernel can have */
enum rig_kind rig_kinds(void);
/* Bind it afresh to a chip that has just booted. It is then dark, and "on" lights it. */
void rig_start(struct rig *rig, enum rig_kind kind);
void rig_stop(struct rig *rig);
/* Find it again, as a chip on USB is a new device after each restart. */
void rig_find(struct rig *rig);
/* The path of an LED in its class */
void rig_led(const struct rig *rig, char path[256]);

/* These return 0 or a negative errno. */
int rig_set(const struct rig *rig, const char *name, const char *value);
int rig_ioctl(struct rig *rig, unsigned long request, void *argument);
int rig_light(struct rig *rig, bool on);
int rig_expose(struct rig *rig, int64_t time_ns);
int rig_raw(struct rig *rig, unsigned int opcode, uint8_t value);
/* Give a DLPC200's flash something that passes for a solution at offset 0. */
int rig_store_solution(struct rig *rig);
/* Choose the red LED of a DLPC200, which lights it; on a DLPC4422, switch the light on. */
int rig_choose_light(struct rig *rig);

/* A number from an attribute, or a negative errno */
long long rig_get(const struct rig *rig, const char *name);
/* Whether an attribute is this, or comes to be within a generous time. They print what differs. */
bool rig_is(const struct rig *rig, const char *name, const char *wanted);
bool rig_becomes(const struct rig *rig, const char *name, const char *wanted);

/* Write to a file of the simulator. */
void rig_knob(const struct rig *rig, const char *name, unsigned int value);
void rig_event(const struct rig *rig, const char *event);
/* Make the chip stop answering, or answer again. */
void rig_stall(const struct rig *rig, bool stalled);
/* A number from the simulator's state; and whether it comes to be this within a generous time */
long long rig_sim(const struct rig *rig, const char *name);
bool rig_sim_becomes(const struct rig *rig, const char *name, long long wanted);

int64_t rig_now(void);
/* Whether a process is asleep inside the drivers */
bool rig_waits_in_driver(pid_t process);

#endif
