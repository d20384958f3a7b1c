/* SPDX-License-Identifier: GPL-2.0-only */
/* How the simulated DLPC4422 describes itself on USB. */
#ifndef DLPC_SIM_DLPC4422_DESCRIPTORS_H
#define DLPC_SIM_DLPC4422_DESCRIPTORS_H

#include <linux/usb/ch9.h>

/* Room for the longest */
#define SIM4422_DESCRIPTOR_SIZE 256

extern const struct usb_endpoint_descriptor sim4422_in_endpoint;
extern const struct usb_endpoint_descriptor sim4422_out_endpoint;

int sim4422_descriptor(u16 value, bool has_out, const char *serial, u8 *buf);

#endif
