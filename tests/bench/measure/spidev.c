// SPDX-License-Identifier: MIT
/*
 * The baseline: the same work from user space, as quickly as that can be done.
 * Like the driver, it looks at ACK before each transfer, and compares the echo
 * before the payload and again before the checksum. Unlike the driver, it spins
 * on ACK and never recovers from a fault, both of which favour it.
 */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include <linux/dlpc.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>

#include "measure.h"

#define HEADER 6
#define MAX_DATA 504
#define MAX_PACKET (HEADER + MAX_DATA + 2)
#define MAX_ZEROS 16

enum group {
	IMAGE = 0x04,
	FLASH_WRITE = 0x06,
	FLASH_ERASE = 0x07,
	EXTENDED = 0xaa,
};

enum place {
	ONLY = 0,
	FIRST = 1,
	MIDDLE = 2,
	LAST = 4,
};

static int spi, ack;
static size_t longest_transfer;

static void exchange(const uint8_t *out, uint8_t *in, size_t size)
{
	for (size_t done = 0; done < size; done += longest_transfer) {
		struct gpio_v2_line_values busy = { .mask = 1 };
		struct spi_ioc_transfer transfer = {
			.tx_buf = (uintptr_t)(out + done),
			.rx_buf = (uintptr_t)(in + done),
			.len = MIN(size - done, longest_transfer),
		};

		do {
			if (ioctl(ack, GPIO_V2_LINE_GET_VALUES_IOCTL, &busy))
				err(EXIT_FAILURE, "ACK");
		} while (busy.bits);
		if (ioctl(spi, SPI_IOC_MESSAGE(1), &transfer) < 0)
			err(EXIT_FAILURE, "spidev");
	}
}

/* Sends the bytes from @from up to @to. The echo is one byte behind. */
static void send_checked(const uint8_t *packet, size_t from, size_t to)
{
	uint8_t echo[MAX_PACKET];
	size_t first = MAX(from, 1);

	exchange(packet + from, echo + from, to - from);
	if (memcmp(echo + first, packet + first - 1, to - first))
		errx(EXIT_FAILURE, "bad echo");
}

/* Sends the packet whose data is in place. */
static void send_packet(uint8_t *packet, enum group group, uint8_t cmd3, enum place place,
			size_t size)
{
	const uint8_t header[HEADER] = { 0x02, group, cmd3, place, size & 0xff, size >> 8 };
	const size_t end = HEADER + size;
	uint8_t sum = 0;

	memcpy(packet, header, HEADER);
	for (size_t i = 4; i < end; i++)
		sum += packet[i];
	packet[end] = sum;
	packet[end + 1] = 0;

	send_checked(packet, 0, HEADER + 1);
	send_checked(packet, HEADER + 1, end);
	send_checked(packet, end, end + 2);
}

static void read_response(void)
{
	static const uint8_t zeros[MAX_PACKET];
	uint8_t response[MAX_PACKET] = {}, sum = 0;
	size_t end;

	for (int i = 0; i < MAX_ZEROS && !response[0]; i++)
		exchange(zeros, response, 1);
	exchange(zeros, response + 1, HEADER - 1);
	end = HEADER + response[4];
	exchange(zeros, response + HEADER, response[4] + 1);
	for (size_t i = 4; i < end; i++)
		sum += response[i];
	if (response[0] != 0x03 || response[end] != sum || response[HEADER] || response[HEADER + 1])
		errx(EXIT_FAILURE, "the chip did not take the command");
}

static void plane(const uint8_t *pixels)
{
	/* The first packet has the slot, 0, and as many whole words as then fit. */
	const size_t slot = 2, first = MAX_DATA - 4;
	uint8_t packet[MAX_PACKET] = {};

	memcpy(packet + HEADER + slot, pixels, first);
	send_packet(packet, IMAGE, 0, FIRST, slot + first);
	for (size_t done = first; done < DLPC200_PLANE_SIZE; done += MAX_DATA) {
		const size_t left = DLPC200_PLANE_SIZE - done, size = MIN(left, MAX_DATA);

		memcpy(packet + HEADER, pixels + done, size);
		send_packet(packet, IMAGE, 0, size == left ? LAST : MIDDLE, size);
	}
	read_response();
}

static void firmware(const uint8_t *image)
{
	/* From 0x300000 to 0x7fffff */
	static const uint8_t range[] = { 0, 0, 0x30, 0, 0xff, 0xff, 0x7f, 0 };
	const size_t page = DLPC200_FLASH_PAGE_SIZE, address = 4;
	uint8_t packet[MAX_PACKET];

	memcpy(packet + HEADER, range, sizeof(range));
	send_packet(packet, FLASH_ERASE, 0x11, ONLY, sizeof(range));
	read_response();

	memcpy(packet + HEADER + address, image, page);
	send_packet(packet, FLASH_WRITE, 1, FIRST, address + page);
	for (size_t done = page; done < DLPC200_FIRMWARE_SIZE; done += page) {
		memcpy(packet + HEADER, image + done, page);
		send_packet(packet, FLASH_WRITE, 1,
			    done + page == DLPC200_FIRMWARE_SIZE ? LAST : MIDDLE, page);
	}
	read_response();
}

static void step(void)
{
	uint8_t packet[HEADER + 4] = { [HEADER] = 0x01 };

	send_packet(packet, EXTENDED, 0, ONLY, 2);
	read_response();
}

const struct way *spidev_open(const char *spidev, const char *gpiochip, unsigned int line,
			      bool per_packet)
{
	static const struct way way = { plane, firmware, step };
	struct gpio_v2_line_request request = {
		.offsets = { line },
		.num_lines = 1,
		.config.flags = GPIO_V2_LINE_FLAG_INPUT,
	};
	int chip = open(gpiochip, O_RDWR);

	if (chip < 0 || ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		err(EXIT_FAILURE, "%s", gpiochip);
	ack = request.fd;
	spi = open(spidev, O_RDWR);
	if (spi < 0)
		err(EXIT_FAILURE, "%s", spidev);
	longest_transfer = per_packet ? MAX_PACKET : 1;
	return &way;
}
