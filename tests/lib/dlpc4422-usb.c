// SPDX-License-Identifier: MIT
/* A USB cable: a thread that carries reports between uhid and the simulated chip's port. */
#include <errno.h>
#include <fcntl.h>
#include <linux/uhid.h>
#include <poll.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dlpc4422.h"

#define REPORT 64
#define POLL_MS 20
/* Places in the descriptor */
#define MINIMUM_AT 7
#define COUNT_AT 15

/* clang-format off */
static const uint8_t descriptor[] = {
	0x06, 0x00, 0xff, 0x09, 0x01, 0xa1, 0x01,		/* a vendor's collection */
	0x15, 0x00, 0x26, 0xff, 0x00, 0x75, 0x08, 0x95, REPORT,	/* of 64 bytes */
	0x09, 0x01, 0x81, 0x02, 0x09, 0x01, 0x91, 0x02, 0xc0,	/* in and out */
};

/* clang-format on */

/* It fails once the device is gone, as a cable would. */
static bool to_host(const struct dlp *dlp, const uint8_t *report)
{
	struct uhid_event event = { .type = UHID_INPUT2, .u.input2.size = REPORT };

	memcpy(event.u.input2.data, report, REPORT);
	return write(dlp->uhid, &event, offsetof(struct uhid_event, u.input2.data) + REPORT) > 0;
}

/* Returns whether the report itself gets through. */
static bool meddle(const struct dlp *dlp, int mischief, unsigned int index, uint8_t *report)
{
	static const uint8_t text[REPORT] = { 7,   0,	9,   0,	  'h', 'o', 't',
					      033, '[', 'm', 'D', 'M', 'D' };
	uint8_t extra[REPORT];

	if (index)
		return mischief != DLP_LOSE_SECOND_REPORT || index != 1;

	memset(extra, 0x55, sizeof(extra));
	switch (mischief) {
	case DLP_STALE_REPLY_FIRST:
		memcpy(extra, report, 4);
		extra[1]--;
		/* fall through */
	case DLP_NONSENSE_FIRST:
		to_host(dlp, extra);
		break;
	case DLP_DEBUG_TEXT_FIRST:
		to_host(dlp, text);
		break;
	case DLP_SHORTEN:
		report[2]--;
		break;
	case DLP_NACK:
		report[0] |= 0x20;
		report[2] = 0;
		break;
	}
	return mischief != DLP_LOSE_FIRST_REPORT;
}

static void carry(struct dlp *dlp, const struct uhid_output_req *output)
{
	int mischief = DLP_FAITHFUL;
	uint8_t report[REPORT];

	if (write(dlp->port, output->data, output->size) < 0)
		return;
	dlp->reports++;
	for (unsigned int i = 0; read(dlp->port, report, sizeof(report)) == REPORT; i++) {
		if (!i)
			mischief = atomic_exchange(&dlp->mischief, DLP_FAITHFUL);
		if (meddle(dlp, mischief, i, report))
			to_host(dlp, report);
	}
}

static void *cable(void *data)
{
	struct dlp *dlp = data;
	struct pollfd ready = { .fd = dlp->uhid, .events = POLLIN };
	struct uhid_event event;
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	while (!dlp->unplugged)
		if (poll(&ready, 1, POLL_MS) > 0 && read(dlp->uhid, &event, sizeof(event)) > 0 &&
		    event.type == UHID_OUTPUT)
			carry(dlp, &event.u.output);
	return NULL;
}

void dlp_plug(struct dlp *dlp)
{
	struct uhid_event event = {
		.type = UHID_CREATE2,
		.u.create2 = {
			.name = "DLPC4422",
			.uniq = DLP_USB_LABEL,
			.rd_size = sizeof(descriptor),
			.bus = BUS_USB,
			.vendor = 0x0451,
			.product = 0x4421,
		},
	};

	memcpy(event.u.create2.rd_data, descriptor, sizeof(descriptor));
	if (dlp->report_size)
		event.u.create2.rd_data[COUNT_AT] = dlp->report_size;
	if (dlp->numbered)
		memcpy(&event.u.create2.rd_data[MINIMUM_AT], "\x85\x01", 2);
	dlp->unplugged = false;
	dlp->mischief = DLP_FAITHFUL;
	dlp->port = open(BOARD_SIMULATORS "/" DLP_USB_LABEL "/usb", O_RDWR | O_CLOEXEC);
	dlp->uhid = open("/dev/uhid", O_RDWR | O_CLOEXEC);
	if (dlp->port < 0 || dlp->uhid < 0 || write(dlp->uhid, &event, sizeof(event)) < 0 ||
	    pthread_create(&dlp->cable, NULL, cable, dlp))
		tap_bail("cannot plug the chip in: %s", strerror(errno));
}

void dlp_unplug(struct dlp *dlp)
{
	const struct uhid_event event = { .type = UHID_DESTROY };

	if (write(dlp->uhid, &event, sizeof(event)) < 0)
		tap_bail("cannot unplug the chip: %s", strerror(errno));
	dlp->unplugged = true;
	pthread_join(dlp->cable, NULL);
	close(dlp->uhid);
	close(dlp->port);
}
