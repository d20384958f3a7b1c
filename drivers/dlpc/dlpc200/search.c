// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the SPI settings that a chip answers to.
 *
 * No real command can be sent blind: in the wrong mode the chip takes each bit
 * one clock late, and a read's 0x04 becomes a write's 0x02. So this sends two
 * adjacent ones among zeros. However they are shifted or reversed, no byte is
 * 0x02 or 0x04 and the length is 0. The chip refuses that packet, and its
 * refusal shows the order of the bits, which an echo cannot.
 */
#include "dlpc200.h"

#define KNOCK 0x18
/* Both edges of a wrong mode may fall together, and then it works now and then. */
#define KNOCKS 8
/* The knock's packet, a response, and ample zeros before that */
#define KNOCK_WINDOW 64
/* No chip accepts a longer packet, so these zeros end any that a knock could change. */
#define SHORT_DRAIN (DLPC200_MAX_PACKET + KNOCK_WINDOW)
/* A chip may have taken a misread length at its word. */
#define LONG_DRAIN (U16_MAX + SHORT_DRAIN)

/* Returns 1 if the chip echoes a knock and refuses it, 0 if not, or a negative errno. */
static int knock(struct dlpc200_bus *bus)
{
	struct dlpc200_scanner scanner = {};
	struct dlpc200_response response;
	bool echoed = false, refused = false;
	unsigned int i;
	int ret;

	for (i = 0; i < KNOCK_WINDOW; i++) {
		const u8 tx = i ? 0 : KNOCK;
		u8 rx;

		ret = dlpc200_bus_exchange(bus, &tx, &rx, 1, i == KNOCK_WINDOW - 1,
					   DLPC200_COMMAND_MS);
		if (ret < 0)
			return ret;
		if (i == 1)
			echoed = rx == KNOCK;
		else if (i > 1 && dlpc200_scan(&scanner, rx, &response))
			refused = response.status;
	}
	return echoed && refused && !scanner.strays;
}

/* Zeros read the same in every mode, and every chip takes a byte after chip select falls. */
static int drain(struct dlpc200_bus *bus, unsigned int count)
{
	const u8 zero = 0;
	int ret;
	u8 rx;

	while (count--) {
		ret = dlpc200_bus_exchange(bus, &zero, &rx, 1, true, DLPC200_COMMAND_MS);
		if (ret < 0)
			return ret;
	}
	return 0;
}

static int try_settings(struct dlpc200_bus *bus, u32 settings, struct dlpc_link_search *search)
{
	unsigned int i;
	int ret;

	/* The host lacks that mode. */
	if (dlpc200_bus_configure(bus, settings))
		return 0;

	search->tried |= BIT(settings);
	for (i = 0; i < KNOCKS; i++) {
		ret = knock(bus);
		if (ret < 0)
			return ret;
		if (!ret)
			return drain(bus, KNOCK_WINDOW);
	}
	search->working |= BIT(settings);
	return 0;
}

static int search_after(struct dlpc200_bus *bus, unsigned int zeros,
			struct dlpc_link_search *search)
{
	u32 settings;
	int ret;

	ret = drain(bus, zeros);
	if (ret)
		return ret;

	/* A chip that works is spared the wrong settings, and its other users the wait. */
	ret = try_settings(bus, search->present, search);
	if (ret || search->working)
		return ret;

	for (settings = 0; settings < DLPC_LINK_COMBINATIONS; settings++) {
		ret = try_settings(bus, settings, search);
		if (ret)
			return ret;
	}
	return 0;
}

static int search_link(struct dlpc200 *chip, struct dlpc_link_search *search)
{
	struct dlpc200_bus *bus = &chip->link.bus;
	struct dlpc_result *res = &search->result;
	int ret;

	/* Zeros could complete it, where the usual recovery spoils its checksum. */
	if (chip->link.unfinished)
		return dlpc_fail(res, -EBUSY,
				 "a packet is half sent; read a setting, then try again");
	ret = dlpc_wait(chip->dlpc, NULL, chip->dlpc->quiet_until, res);
	if (ret)
		return ret;

	search->present = dlpc200_bus_settings(bus);
	ret = search_after(bus, SHORT_DRAIN, search);
	if (!ret && !search->working)
		ret = search_after(bus, LONG_DRAIN, search);

	dlpc200_bus_release(bus);
	if (ret || !(search->working & BIT(search->present)))
		chip->link.in_step = false;
	if (dlpc200_bus_configure(bus, search->present))
		return dlpc_fail(res, -EREMOTEIO, "the SPI host refuses its former mode");
	if (ret == -ETIMEDOUT)
		return dlpc_fail(
			res, ret,
			"ACK stays busy; check the chip's power, and the wire and polarity of ack-gpios");
	if (ret)
		return dlpc_fail(res, ret,
				 "the SPI host or the ACK line failed; see the kernel log");
	return 0;
}

/**
 * dlpc200_ioctl_find_link() - Do DLPC_IOC_FIND_LINK
 * @dlpc: the device, not locked
 * @req: the request
 *
 * Return: 0, also if no settings work, or a negative errno.
 */
int dlpc200_ioctl_find_link(struct dlpc_device *dlpc, union dlpc_request *req)
{
	struct dlpc_link_search *search = &req->link_search;
	int ret;

	if (search->flags)
		return dlpc_fail_reserved(&search->result);
	search->present = 0;
	search->tried = 0;
	search->working = 0;

	ret = dlpc_lock_long(dlpc, &search->result);
	if (ret)
		return ret;
	ret = search_link(dlpc->priv, search);
	dlpc_unlock(dlpc);
	search->result.done = hweight32(search->tried);
	return ret;
}
