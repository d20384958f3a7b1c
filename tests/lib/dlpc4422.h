/* SPDX-License-Identifier: MIT */
/* A DLPC4422 on the board, on I2C or on USB, and the simulator behind it. */
#ifndef TESTS_DLPC4422_H
#define TESTS_DLPC4422_H

#include <linux/dlpc.h>
#include <pthread.h>
#include <stdatomic.h>

#include "board.h"

#define DLP_USB_LABEL "dlpc4422-usb"
#define DLP_SPARE_LABEL "dlpc4422-spare"
#define DLP_I2C_DRIVER "/sys/bus/i2c/drivers/dlpc4422"
#define DLP_HID_DRIVER "/sys/bus/hid/drivers/dlpc4422"

/* What the USB cable does to the next message from the chip. */
enum dlp_mischief {
	DLP_FAITHFUL,
	DLP_LOSE_FIRST_REPORT,
	DLP_LOSE_SECOND_REPORT,
	DLP_STALE_REPLY_FIRST,
	DLP_NONSENSE_FIRST,
	DLP_DEBUG_TEXT_FIRST,
	DLP_SHORTEN,
	DLP_NACK,
};

struct dlp {
	struct board_device at;
	const char *label;
	char name[64]; /* on its bus */
	bool usb;
	int fd;
	struct dlpc_result result; /* of the latest ioctl */

	uint8_t report_size; /* that the descriptor gives, if not 64 */
	bool numbered; /* it gives the reports a number */
	int uhid;
	int port;
	pthread_t cable;
	atomic_bool unplugged;
	atomic_int mischief;
	atomic_uint reports; /* sent by the host */
};

/* Open it for writing, and let the driver make contact. */
void dlp_open(struct dlp *dlp, const char *label);
/* The same without contact, for a chip that will not answer. */
void dlp_find(struct dlp *dlp, const char *label);
/* Reach the simulator of the light engine that has no driver yet. */
void dlp_spare(struct dlp *dlp);
/* Bind it as this node of board-4422.dtsi describes it, and open it; or with NULL unbind it. */
void dlp_describe(struct dlp *dlp, const char *node);
/* Join the simulated chip "dlpc4422-usb" to uhid; dlp_open() or dlp_find() comes next. */
void dlp_plug(struct dlp *dlp);
void dlp_unplug(struct dlp *dlp);
/* Bind or unbind its driver. Returns 0 or a negative errno. */
int dlp_bind(const struct dlp *dlp, bool bind);
/* Unbind, bind and find it again. */
void dlp_rebind(struct dlp *dlp);
/* The path of its device in another class, from a pattern such as "hwmon/hwmon?*". */
void dlp_class(const struct dlp *dlp, const char *pattern, char path[256]);
/* The path of the driver's folder for it in debugfs. */
void dlp_debugfs(const struct dlp *dlp, char path[256]);

/* A file's text, or the name of the errno; valid until this thread's next call. */
const char *dlp_text(const char *folder, const char *name);
const char *dlp_get(const struct dlp *dlp, const char *name);
/* Whether an attribute, or a line of the simulator's state, is this. They print what differs. */
bool dlp_is(const struct dlp *dlp, const char *name, const char *wanted);
bool dlp_holds(const struct dlp *dlp, const char *name, const char *wanted);
/* These return 0 or a negative errno. */
int dlp_set(const struct dlp *dlp, const char *name, const char *value);
int dlp_raw(struct dlp *dlp, unsigned int opcode, const void *out, uint32_t out_size, void *in,
	    uint32_t in_size);
int dlp_reset(struct dlp *dlp, uint32_t flags);
/* A counter under link/. */
long long dlp_counter(const struct dlp *dlp, const char *name);

/* Set a file of the simulator, such as "fault/absent". */
void dlp_knob(const struct dlp *dlp, const char *name, unsigned int value);
/* Write a line to the simulator's file "event". */
void dlp_event(const struct dlp *dlp, const char *line);
long long dlp_sim_number(const struct dlp *dlp, const char *name);
/* The lines of the simulator's log of these kinds, "r" or "w", each ending in "|". */
const char *dlp_log(const struct dlp *dlp, const char *kinds);
/* Whether the simulator's state, or a file, comes to hold this within a generous time. */
bool dlp_state_becomes(const struct dlp *dlp, const char *name, const char *wanted);
bool dlp_file_becomes(const char *folder, const char *name, const char *wanted);

/* How many lines of the kernel's log have this in them, since the latest call. */
unsigned int dlp_kernel_lines(const char *part);

#endif
