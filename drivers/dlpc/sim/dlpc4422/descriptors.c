// SPDX-License-Identifier: GPL-2.0-only
/* How the simulated DLPC4422 describes itself on USB. */
#include <linux/hid.h>
#include <linux/usb/gadget.h>

#include "../../compat.h"
#include "descriptors.h"

#define SERIAL_STRING 1
#define ENGLISH 0x0409

static const struct usb_device_descriptor device_descriptor = {
	.bLength = USB_DT_DEVICE_SIZE,
	.bDescriptorType = USB_DT_DEVICE,
	.bcdUSB = cpu_to_le16(0x0110),
	.bMaxPacketSize0 = 64,
	.idVendor = cpu_to_le16(0x0451),
	.idProduct = cpu_to_le16(0x4421),
	.iSerialNumber = SERIAL_STRING,
	.bNumConfigurations = 1,
};

/* clang-format off */
static const u8 report_descriptor[] = {
	0x06, 0x00, 0xff, 0x09, 0x01, 0xa1, 0x01,		/* a vendor's collection */
	0x15, 0x00, 0x26, 0xff, 0x00, 0x75, 0x08, 0x95, 0x40,	/* of 64 bytes */
	0x09, 0x01, 0x81, 0x02, 0x09, 0x01, 0x91, 0x02, 0xc0,	/* in and out */
};

static const u8 class_descriptor[] = {
	9, HID_DT_HID, 0x11, 0x01, 0, 1, HID_DT_REPORT, sizeof(report_descriptor), 0,
};

#define ENDPOINT(address) { \
	.bLength = USB_DT_ENDPOINT_SIZE, .bDescriptorType = USB_DT_ENDPOINT, \
	.bEndpointAddress = address, .bmAttributes = USB_ENDPOINT_XFER_INT, \
	.wMaxPacketSize = cpu_to_le16(64), .bInterval = 1 }

const struct usb_endpoint_descriptor sim4422_in_endpoint = ENDPOINT(USB_DIR_IN | 1);
const struct usb_endpoint_descriptor sim4422_out_endpoint = ENDPOINT(USB_DIR_OUT | 2);

/* clang-format on */

static int append(u8 *buf, int len, const void *descriptor, size_t size)
{
	memcpy(buf + len, descriptor, size);
	return len + size;
}

static int sim4422_describe_config(bool has_out, u8 *buf)
{
	const struct usb_interface_descriptor interface = {
		.bLength = USB_DT_INTERFACE_SIZE,
		.bDescriptorType = USB_DT_INTERFACE,
		.bNumEndpoints = 1 + has_out,
		.bInterfaceClass = USB_CLASS_HID,
	};
	struct usb_config_descriptor config = {
		.bLength = USB_DT_CONFIG_SIZE,
		.bDescriptorType = USB_DT_CONFIG,
		.bNumInterfaces = 1,
		.bConfigurationValue = 1,
		.bmAttributes = USB_CONFIG_ATT_ONE | USB_CONFIG_ATT_SELFPOWER,
	};
	int len = USB_DT_CONFIG_SIZE;

	len = append(buf, len, &interface, USB_DT_INTERFACE_SIZE);
	len = append(buf, len, class_descriptor, sizeof(class_descriptor));
	len = append(buf, len, &sim4422_in_endpoint, USB_DT_ENDPOINT_SIZE);
	if (has_out)
		len = append(buf, len, &sim4422_out_endpoint, USB_DT_ENDPOINT_SIZE);
	config.wTotalLength = cpu_to_le16(len);
	append(buf, 0, &config, USB_DT_CONFIG_SIZE);
	return len;
}

/* String 0 is the list of languages. */
static int sim4422_describe_string(const char *serial, u8 index, u8 *buf)
{
	const size_t count = index ? strnlen(serial, USB_MAX_STRING_LEN) : 1;
	size_t i;

	for (i = 0; i < count; i++)
		put_unaligned_le16(index ? serial[i] : ENGLISH, &buf[2 + 2 * i]);
	buf[0] = 2 + 2 * count;
	buf[1] = USB_DT_STRING;
	return buf[0];
}

/* Answers GET_DESCRIPTOR for this @value. Returns the length, or -EOPNOTSUPP. */
int sim4422_descriptor(u16 value, bool has_out, const char *serial, u8 *buf)
{
	switch (value >> 8) {
	case USB_DT_DEVICE:
		return append(buf, 0, &device_descriptor, USB_DT_DEVICE_SIZE);
	case USB_DT_CONFIG:
		return sim4422_describe_config(has_out, buf);
	case USB_DT_STRING:
		return sim4422_describe_string(serial, value & 0xff, buf);
	case HID_DT_REPORT:
		return append(buf, 0, report_descriptor, sizeof(report_descriptor));
	default:
		return -EOPNOTSUPP;
	}
}
