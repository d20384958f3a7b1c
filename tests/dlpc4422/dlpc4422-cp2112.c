// SPDX-License-Identifier: MIT
/*
 * A described engine behind the kernel's own hid-cp2112. A thread on uhid is the bridge,
 * of the first revision, and reaches the simulated chip through i2c-dev.
 * runs: board
 * kernels: stock
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/i2c-dev.h>
#include <linux/uhid.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "dlpc4422.h"

#define DESCRIPTION "/sys/kernel/config/dlpc/" DLP_USB_LABEL
#define LIGHT (1 << 2)
#define LID (1 << 5)
#define TRIGGER_IN (1 << 6)
#define TRIGGER_OUT (1 << 7)
#define MAX_REPLY 61
#define AT_AN_EDGE "expose --stored --count 1 --time 500ms --trigger --tolerance 5s >/dev/null"

enum report {
	PIN_CONFIG = 0x02,
	GET_PINS = 0x03,
	SET_PINS = 0x04,
	VERSION = 0x05,
	BUS_CONFIG = 0x06,
	READ = 0x10,
	FETCH = 0x12,
	DATA = 0x13,
	WRITE = 0x14,
	ASK_STATUS = 0x15,
	STATUS = 0x16,
};

enum {
	COMPLETE = 2,
	NO_ACKNOWLEDGE = 3
};

/* clang-format off */
static const uint8_t descriptor[] = {
	0x06, 0x00, 0xff, 0x09, 0x01, 0xa1, 0x01, 0x75, 0x08, 0x95, 63,	/* a vendor's, 63 bytes */
	0x85, DATA, 0x09, 0x01, 0x81, 0x02, 0x85, STATUS, 0x09, 0x01, 0x81, 0x02, 0xc0,
};

/* clang-format on */

static struct {
	int uhid, bus;
	pthread_t thread;
	atomic_bool unplugged;
	atomic_uint pins;
	atomic_uint pulses;
	bool acknowledged;
	uint8_t reply[512];
	size_t fetched;
} bridge;

static struct dlp dlp;

/* It fails once the device is gone, as a cable would. */
static bool to_host(const struct uhid_event *event)
{
	return write(bridge.uhid, event, sizeof(*event)) > 0;
}

static void get_feature(const struct uhid_get_report_req *request)
{
	static const uint8_t
		sizes[] = { [PIN_CONFIG] = 5, [GET_PINS] = 2, [VERSION] = 3, [BUS_CONFIG] = 14 };
	struct uhid_event event = { .type = UHID_GET_REPORT_REPLY };
	struct uhid_get_report_reply_req *reply = &event.u.get_report_reply;

	reply->id = request->id;
	reply->size = request->rnum < sizeof(sizes) ? sizes[request->rnum] : 0;
	reply->err = reply->size ? 0 : EIO;
	reply->data[0] = request->rnum;
	reply->data[1] = request->rnum == GET_PINS ? bridge.pins : 0;
	reply->data[2] = request->rnum == VERSION;
	to_host(&event);
}

static void set_feature(const struct uhid_set_report_req *request)
{
	const struct uhid_event event = { .type = UHID_SET_REPORT_REPLY,
					  .u.set_report_reply.id = request->id };
	const uint8_t levels = request->data[1], mask = request->data[2];

	if (request->rnum == SET_PINS) {
		bridge.pulses += !!(mask & levels & ~bridge.pins & TRIGGER_OUT);
		bridge.pins &= ~mask | levels;
		bridge.pins |= mask & levels;
	}
	to_host(&event);
}

static void take_output(const uint8_t *in)
{
	struct uhid_event event = { .type = UHID_INPUT2, .u.input2.size = 64 };
	uint8_t *out = event.u.input2.data;

	switch (in[0]) {
	case WRITE:
		bridge.acknowledged = write(bridge.bus, in + 3, in[2]) >= 0;
		return;
	case READ:
		bridge.acknowledged = read(bridge.bus, bridge.reply, in[2] << 8 | in[3]) >= 0;
		bridge.fetched = 0;
		return;
	case ASK_STATUS:
		out[0] = STATUS;
		out[1] = bridge.acknowledged ? COMPLETE : NO_ACKNOWLEDGE;
		break;
	case FETCH:
		out[0] = DATA;
		out[2] = in[2] < MAX_REPLY ? in[2] : MAX_REPLY;
		memcpy(out + 3, bridge.reply + bridge.fetched, out[2]);
		bridge.fetched += out[2];
		break;
	default:
		return;
	}
	to_host(&event);
}

static void *serve(void *unused)
{
	struct pollfd ready = { .fd = bridge.uhid, .events = POLLIN };
	struct uhid_event event;

	while (!bridge.unplugged) {
		if (poll(&ready, 1, 20) <= 0 || read(bridge.uhid, &event, sizeof(event)) <= 0)
			continue;
		if (event.type == UHID_GET_REPORT)
			get_feature(&event.u.get_report);
		else if (event.type == UHID_SET_REPORT)
			set_feature(&event.u.set_report);
		else if (event.type == UHID_OUTPUT)
			take_output(event.u.output.data);
	}
	return NULL;
}

static void plug(void)
{
	struct uhid_event event = {
		.type = UHID_CREATE2,
		.u.create2 = { .rd_size = sizeof(descriptor),
			       .bus = BUS_USB,
			       .vendor = 0x10c4,
			       .product = 0xea90 },
	};

	memcpy(event.u.create2.rd_data, descriptor, sizeof(descriptor));
	bridge.pins = LID;
	bridge.unplugged = false;
	bridge.uhid = open("/dev/uhid", O_RDWR | O_CLOEXEC);
	if (!to_host(&event) || pthread_create(&bridge.thread, NULL, serve, NULL))
		tap_bail("cannot make the bridge: %m");
	if (!dlp_file_becomes(DESCRIPTION, "state", "bound"))
		tap_bail("the engine is not bound");
	dlp_open(&dlp, DLP_USB_LABEL);
}

static void unplug(void)
{
	close(dlp.fd);
	bridge.unplugged = true;
	pthread_join(bridge.thread, NULL);
	close(bridge.uhid);
}

static void open_bus(void)
{
	char node[64];
	glob_t found;

	if (glob("/sys/bus/platform/devices/i2c-sim-3/i2c-[0-9]*", 0, NULL, &found))
		tap_bail("the simulator has no such adapter");
	snprintf(node, sizeof(node), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	bridge.bus = open(node, O_RDWR | O_CLOEXEC);
	if (ioctl(bridge.bus, I2C_SLAVE, 0x1a))
		tap_bail("%s: %m", node);
}

static void run(const char *command)
{
	if (system(command))
		tap_bail("%s failed", command);
}

static void describe(void)
{
	FILE *file = fopen(DLP_USB_LABEL ".conf", "w");

	if (!file)
		tap_bail("cannot write the description: %m");
	fputs("i2c_adapter = CP2112 SMBus Bridge*\n", file);
	fputs("light-gpios = cp2112_gpio 2\ninterlock-gpios = cp2112_gpio 5\n", file);
	fputs("trigger-in-gpios = cp2112_gpio 6\ntrigger-out-gpios = cp2112_gpio 7\n", file);
	fclose(file);
	run("dlpc-engines apply *.conf >/dev/null");
}

/* The bridge's lines sleep, and their interrupts are nested in a thread that polls. */
static bool exposes_at_an_edge(void)
{
	FILE *dlpctl = popen("timeout 30 dlpctl -d " DLP_USB_LABEL " " AT_AN_EDGE, "w");
	unsigned int early, tries;

	if (!dlpctl)
		tap_bail("cannot start dlpctl: %m");
	sleep(2);
	early = bridge.pulses;
	/* An edge counts only once the schedule waits for it. */
	for (tries = 0; tries < 20 && !bridge.pulses; tries++) {
		bridge.pins |= TRIGGER_IN;
		usleep(500000);
		bridge.pins &= ~TRIGGER_IN;
		usleep(500000);
	}
	return ALL(!pclose(dlpctl), !early, bridge.pulses == 1,
		   !(bridge.pins & (TRIGGER_OUT | LIGHT)));
}

int main(void)
{
	static const uint8_t many[260];
	bool ok;

	open_bus();
	run("modprobe hid_cp2112");
	describe();
	plug();

	ok = ALL(dlp_is(&dlp, "resolution", "1920x1080"), dlp_is(&dlp, "link/read_style", "stop"));
	tap_ok(ok, "the dialect is found without a repeated start");
	dlp_knob(&dlp, "mode_ms", 300);
	ok = ALL(!dlp_set(&dlp, "projection_mode", "solid_field"), dlp_counter(&dlp, "naks") > 0,
		 !dlp_counter(&dlp, "bus_errors"));
	tap_ok(ok, "a busy chip is waited for");
	tap_eq(dlp_raw(&dlp, 0xd1, many, sizeof(many), NULL, 0), -EOPNOTSUPP,
	       "a write that would be cut short is refused");

	tap_ok(exposes_at_an_edge(), "an edge on one pin starts an exposure, which pulses another");
	tap_ok(ALL(!dlp_set(&dlp, "light", "1"), bridge.pins & LIGHT),
	       "its pin switches the light");
	/* The driver compares each poll with the one before, so one has to see the lid closed. */
	usleep(300000);
	bridge.pins &= ~LID;
	ok = ALL(dlp_file_becomes(dlp.at.sysfs, "inhibited_by", "interlock"),
		 !dlp_set(&dlp, "light", "0"), !(bridge.pins & LIGHT));
	tap_ok(ok, "another is the interlock");

	unplug();
	plug();
	tap_ok(dlp_is(&dlp, "inhibited_by", "interlock"), "it comes back with its latch");
	run("dlpc-engines remove " DLP_USB_LABEL);
	unplug();
	run("rmmod hid_cp2112");
	return tap_done();
}
