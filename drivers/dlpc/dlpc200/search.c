// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the SPI settings that a chip answers to.
 *
 * No real command can be sent blind: in the wrong mode the chip takes each bit
 * one clock late, and a read's 0x04 becomes a write's 0x02. So this sends two
 * adjacent ones among zeros. A late byte starts with whatever level MOSI idles
 * at, and it may be reversed too, but none of that gives 0x02 or 0x04. The chip
 * refuses the packet, and its refusal shows the order of the bits, which an
 * echo cannot.
 */
#include "dlpc200.h"

#define KNOCK 0x18
/* Both edges of a wrong mode may fall together, and then it works now and then. */
#define KNOCKS 8
/* The knock's packet, a response, and ample zeros before that */
#define KNOCK_WINDOW 64
/* Zeros that came late can read as a length of 0x8080, which a chip may take at its word. */
#define LONGEST_PACKET (U16_MAX + KNOCK_WINDOW)

/* How a chip meets a knock, apart from the errnos */
enum dlpc200_answer {
	ANSWER_NONSENSE,
	/* It is amid a packet. */
	ANSWER_ECHO,
	ANSWER_REFUSAL,
};

static int knock(struct dlpc200_bus *bus)
{
	bool echoed = false, silent = true, refused = false;
	struct dlpc200_scanner scanner = {};
	struct dlpc200_response response;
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
		if (i <= 1)
			continue;
		silent &= !rx;
		if (dlpc200_scan(&scanner, rx, &response))
			refused = response.status;
	}
	if (echoed && silent)
		return ANSWER_ECHO;
	return echoed && refused && !scanner.strays ? ANSWER_REFUSAL : ANSWER_NONSENSE;
}

/* Clocks up to @limit zeros, with chip select rising between them, which every chip takes. */
static int drain(struct dlpc200_bus *bus, unsigned int limit, bool until_answered)
{
	const u8 zero = 0;
	int ret;
	u8 rx;

	while (limit--) {
		ret = dlpc200_bus_exchange(bus, &zero, &rx, 1, true, DLPC200_COMMAND_MS);
		if (ret < 0)
			return ret;
		if (rx && until_answered)
			break;
	}
	return 0;
}

/* If these settings are right, this ends whatever the wrong ones have begun. */
static int settle(struct dlpc200_bus *bus)
{
	int ret;

	/* Some hosts give the clock its polarity only after they have selected the chip. */
	ret = drain(bus, 1, false);
	if (ret)
		return ret;

	ret = knock(bus);
	/* That one may have met a response. */
	if (ret == ANSWER_NONSENSE)
		ret = knock(bus);
	if (ret == ANSWER_ECHO)
		ret = drain(bus, LONGEST_PACKET, true);
	if (ret < 0)
		return ret;
	return drain(bus, KNOCK_WINDOW, false);
}

static int try_settings(struct dlpc200_bus *bus, u32 settings, struct dlpc_link_search *search)
{
	unsigned int i;
	int ret;

	/* The host lacks that mode. */
	if (dlpc200_bus_configure(bus, settings))
		return 0;

	search->tried |= BIT(settings);
	ret = settle(bus);
	if (ret)
		return ret;
	for (i = 0; i < KNOCKS; i++) {
		ret = knock(bus);
		if (ret != ANSWER_REFUSAL)
			return min(ret, 0);
	}
	search->working |= BIT(settings);
	return 0;
}

static int try_all(struct dlpc200_bus *bus, struct dlpc_link_search *search)
{
	u32 settings;
	int ret;

	/* A chip that works is spared the wrong settings, and its other users the wait. */
	ret = try_settings(bus, search->present, search);
	if (ret || search->working)
		return ret;

	for (settings = 0; settings < DLPC_LINK_COMBINATIONS; settings++) {
		ret = try_settings(bus, settings, search);
		if (ret)
			return ret;
	}
	/* The last ones may have left it amid a packet. */
	return search->working ? try_settings(bus, __ffs(search->working), search) : 0;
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
	ret = try_all(bus, search);

	dlpc200_bus_release(bus);
	if (ret || !(search->working & BIT(search->present)))
		chip->link.in_step = false;
	if (dlpc200_bus_configure(bus, search->present))
		return dlpc_fail(res, -EREMOTEIO, "the SPI host refuses its former mode");
	if (ret == -ETIMEDOUT)
		return dlpc_fail(res, ret,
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
