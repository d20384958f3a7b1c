// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip echoes each byte while it takes the next. Its checksum leaves out
 * CMD1 to CMD4, where one flipped bit turns an erase of the user flash into one
 * of the firmware. So a packet goes out in stages, and the true checksum
 * follows only once the echo of all before it has been seen to be right.
 */
#include <linux/property.h>

#include "../compat.h"
#include "link.h"

/* Between the bytes of a packet or response, the chip has only to store or fetch one. */
#define BYTE_MS 100
/* The guide is unclear on how many zeros come before a response. */
#define MAX_LEADING_ZEROS 32
#define RESPONSE_WINDOW (MAX_LEADING_ZEROS + DLPC200_MAX_RESPONSE)
/* The header's last echo comes with the first data byte. */
#define HEADER_STAGE (DLPC200_DATA + 1)
#define RECOVERY_ROUNDS 12
/* From this round on, allow for a chip that took a damaged length at its word. */
#define LONG_ROUND 2
/* A chip echoes zeros as zeros. With this many others in a packet's length, none is there. */
#define MAX_JUNK 128

/* How sending a packet ended, apart from the errnos */
enum dlpc200_sent {
	SENT_WHOLE,
	/* The chip took it as it was meant, or refused it. */
	SENT_IN_DOUBT,
	SENT_REFUSED,
	/* The chip may have taken wrong bytes. */
	SENT_DAMAGED,
};

static const u8 zeros[DLPC200_MAX_RESPONSE];

static const u8 *echo_of(const struct dlpc200_link *link)
{
	return link->rx + 1;
}

/* A chip that may be out of step may set to work at any byte. */
static bool bursting(const struct dlpc200_link *link)
{
	return link->burst && !link->recovering;
}

static bool echo_matches(const struct dlpc200_link *link, unsigned int from, unsigned int to)
{
	return !memcmp(link->tx + from, echo_of(link) + from, to - from);
}

/* Sends the packet on, up to the byte before @to. */
static int send_to(struct dlpc200_link *link, unsigned int to, bool burst, bool last,
		   unsigned int timeout_ms)
{
	while (link->sent < to) {
		const unsigned int len = burst ? to - link->sent : 1;
		const int ret = dlpc200_bus_exchange(&link->bus, link->tx + link->sent,
						     link->rx + link->sent, len,
						     last && link->sent + len == to, timeout_ms);

		if (ret < 0)
			return ret;
		link->sent += ret;
		timeout_ms = BYTE_MS;
	}
	return 0;
}

/*
 * Clocks zeros until the response has come. Returns -ENODATA if only zeros came
 * back, and -EBADMSG if it was damaged.
 *
 * Noise can turn one of these zeros into the start of a packet, which the chip
 * answers too. So nothing counts that follows a damaged response. A single stray
 * byte is too little to be one, and may be the dummy byte's echo.
 */
static int receive(struct dlpc200_link *link, struct dlpc200_try *try)
{
	struct dlpc200_scanner scanner = {};
	u8 rx[DLPC200_MAX_RESPONSE];
	unsigned int count;
	int len, i;

	for (count = 0; count < RESPONSE_WINDOW; count += len) {
		const bool burst = bursting(link) && !scanner.strays;

		/* The dummy byte's echo comes first. */
		len = burst ? dlpc200_scan_needs(&scanner) + !count : 1;
		len = dlpc200_bus_exchange(&link->bus, zeros, rx, len, burst, try->timeout_ms);
		if (len < 0)
			return len;
		for (i = 0; i < len; i++) {
			if (dlpc200_scan(&scanner, rx[i], &try->response))
				return 0;
			if (scanner.strays > 1)
				return -EBADMSG;
		}
	}
	return scanner.strays || scanner.len ? -EBADMSG : -ENODATA;
}

/*
 * Clocks zeros until any response has come, which leaves the chip idle, or @limit
 * have gone. That can take seconds, so it gives up on a wire that gives only junk.
 */
static int drain(struct dlpc200_link *link, unsigned int limit)
{
	struct dlpc200_scanner scanner = {};
	struct dlpc200_response response;
	const unsigned int first = limit;
	unsigned int junk = 0;
	int ret;
	u8 rx = 0;

	do {
		/*
		 * Other devices get the SPI bus as often as they do between packets. The
		 * first zero goes alone: some hosts give the clock its polarity only after
		 * selecting the chip, which is then a bit out until it is deselected.
		 */
		const bool pause = limit == first || !(limit % DLPC200_MAX_PACKET);

		ret = dlpc200_bus_exchange(&link->bus, zeros, &rx, 1, pause, DLPC200_COMMAND_MS);
		junk = pause ? 0 : junk + !!rx;
	} while (ret > 0 && !dlpc200_scan(&scanner, rx, &response) && junk < MAX_JUNK && --limit);
	dlpc200_bus_release(&link->bus);
	return min(ret, 0);
}

/* Whether the chip began to answer, in place of echoing, after a checksum at @at */
static bool answered_after(const struct dlpc200_link *link, unsigned int at)
{
	struct dlpc200_scanner scanner = {};
	struct dlpc200_response response;
	unsigned int i;

	if (at >= link->end || echo_matches(link, at + 1, link->end + 1))
		return false;
	for (i = at + 1; i <= link->end && !scanner.strays; i++)
		if (dlpc200_scan(&scanner, echo_of(link)[i], &response))
			return true;
	return scanner.len && !scanner.strays;
}

/*
 * Ends the packet so that the chip refuses it: zeros for the rest of the data,
 * then a wrong checksum. If the length's echo differed, either may be the one
 * that the chip saw, and each gets a wrong checksum in its place.
 */
static int spoil(struct dlpc200_link *link, unsigned int timeout_ms)
{
	const unsigned int echoed = DLPC200_DATA +
				    get_unaligned_le16(echo_of(link) + DLPC200_LENGTH);
	/* No chip accepts a packet without data, or with too much. */
	const bool plausible = echoed >= HEADER_STAGE && echoed <= DLPC200_DATA + DLPC200_MAX_DATA;
	const unsigned int other = plausible ? echoed : link->end;
	const unsigned int ends[] = { min(link->end, other), max(link->end, other) };
	unsigned int i;
	int ret;

	link->unfinished = false;
	link->outstanding = echoed;
	memset(link->tx + link->sent, 0, sizeof(link->tx) - link->sent);
	for (i = 0; i < ARRAY_SIZE(ends); i++) {
		ret = send_to(link, ends[i], false, false, timeout_ms);
		if (ret)
			return ret;
		if (link->sent == ends[i])
			link->tx[ends[i]] = dlpc200_wrong_checksum(link->tx, echo_of(link),
								   ends[i]);
	}
	ret = send_to(link, ends[1] + 1, false, false, timeout_ms);
	if (ret)
		return ret;
	ret = send_to(link, ends[1] + 2, false, true, timeout_ms);
	if (ret)
		return ret;

	if (plausible && dlpc200_may_have_passed(link->tx, echo_of(link), echoed))
		return SENT_DAMAGED;
	/* An early response shows that the chip saw the shorter length, and is no damaged echo. */
	if (answered_after(link, echoed))
		return SENT_REFUSED;
	return dlpc200_may_have_passed(link->tx, echo_of(link), link->end) ? SENT_DAMAGED :
									     SENT_REFUSED;
}

/**
 * dlpc200_link_slow_down() - Go back to checking ACK before every byte, for good
 * @link: the link
 */
void dlpc200_link_slow_down(struct dlpc200_link *link)
{
	if (link->burst)
		dev_warn(&link->bus.spi->dev,
			 "lost bytes, so pacing by byte now: remove ti,ack-per-packet\n");
	WRITE_ONCE(link->burst, false);
}

static int bad_echo(struct dlpc200_link *link, unsigned int timeout_ms)
{
	const u8 *echo = echo_of(link);

	dlpc200_count(link, DLPC200_BAD_ECHOES);
	if (!memchr_inv(echo, 0, DLPC200_DATA) || !memchr_inv(echo, 0xff, DLPC200_DATA))
		return -ENXIO;

	if (bursting(link) && dlpc200_bytes_were_lost(link->tx, echo, link->sent - 1)) {
		/* Where the chip expects its checksum is anyone's guess. */
		dlpc200_link_slow_down(link);
		link->in_step = false;
		return link->sent == HEADER_STAGE ? SENT_REFUSED : SENT_DAMAGED;
	}

	/* These decide where the packet ends, and whether a response follows. */
	if (!echo[DLPC200_CMD1] || !echo_matches(link, DLPC200_CMD4, DLPC200_DATA))
		link->in_step = false;
	return spoil(link, timeout_ms);
}

static int leave_unfinished(struct dlpc200_link *link, int err)
{
	link->unfinished = true;
	return err;
}

/* Sends link->tx, whose checksum is at link->end. With @refuse, it is spoilt in any case. */
static int send_packet(struct dlpc200_link *link, const struct dlpc200_try *try, bool refuse)
{
	const unsigned int end = link->end;
	int ret;

	link->sent = 0;
	ret = send_to(link, HEADER_STAGE, bursting(link), false, try->start_ms);
	if (ret)
		return ret;
	if (!echo_matches(link, 0, DLPC200_DATA))
		return bad_echo(link, try->timeout_ms);
	if (refuse)
		return spoil(link, try->timeout_ms);

	ret = send_to(link, end, bursting(link), false, BYTE_MS);
	if (ret)
		return leave_unfinished(link, ret);
	if (!echo_matches(link, DLPC200_DATA, end - 1))
		return bad_echo(link, try->timeout_ms);

	ret = send_to(link, end + 1, false, false, BYTE_MS);
	if (ret)
		return leave_unfinished(link, ret);
	/* The chip may set to work at the checksum, or only after the dummy byte. */
	ret = send_to(link, end + 2, false, true, try->timeout_ms);
	if (ret)
		return ret;
	if (echo_matches(link, end - 1, end + 1))
		return SENT_WHOLE;

	/* One wrong byte fails the checksum, but two can make up for each other. */
	dlpc200_count(link, DLPC200_BAD_ECHOES);
	if (echo_matches(link, end - 1, end) || echo_matches(link, end, end + 1))
		return SENT_IN_DOUBT;
	return SENT_DAMAGED;
}

/*
 * After a refused packet, more data could land at the wrong address. End the
 * command with a last packet that is refused too. If noise makes its length 0, the
 * chip takes its first byte for the checksum, so that byte is not 0.
 */
static int close_command(struct dlpc200_link *link, const struct dlpc200_try *try)
{
	const struct dlpc200_message filler = {
		.cmd1 = try->msg->cmd1,
		.cmd2 = try->msg->cmd2,
		.cmd3 = try->msg->cmd3,
		.head = { 0xff },
		.head_len = 2,
	};

	link->end = dlpc200_packet_build(&filler, 0, link->tx);
	link->tx[DLPC200_CMD4] = DLPC200_LAST;
	return min(send_packet(link, try, true), 0);
}

static enum dlpc200_fate damage_done(const struct dlpc200_link *link, const struct dlpc200_try *try)
{
	const unsigned int body = DLPC200_DATA + (try->good_packets ? 0 : try->msg->head_len);

	return body < link->sent && echo_matches(link, 0, body) ? DLPC200_BODY_DAMAGED :
								  DLPC200_DAMAGED;
}

static int read_response(struct dlpc200_link *link, struct dlpc200_try *try)
{
	const int ret = receive(link, try);

	try->answered = !ret;
	if (ret != -ENODATA && ret != -EBADMSG)
		return ret;

	link->in_step = false;
	if (try->silent && try->fate == DLPC200_MAYBE_RUN && ret == -ENODATA)
		try->fate = DLPC200_ANSWERED;
	else
		dlpc200_count(link, DLPC200_BAD_RESPONSES);
	return 0;
}

static int try_command(struct dlpc200_link *link, struct dlpc200_try *try)
{
	const u32 count = dlpc200_packet_count(try->msg);
	int sent = SENT_WHOLE, ret;
	bool last = false;

	while (!last && sent == SENT_WHOLE) {
		last = try->good_packets == count - 1;
		link->end = dlpc200_packet_build(try->msg, try->good_packets, link->tx);
		sent = send_packet(link, try, false);
		try->good_packets += sent == SENT_WHOLE;
		try->start_ms = try->timeout_ms;
		if (try->progress && sent == SENT_WHOLE)
			WRITE_ONCE(*try->progress, *try->progress + 1);
	}

	/* A host that fails the checksum's transfer may have clocked it all the same. */
	if (sent == SENT_DAMAGED)
		try->fate = damage_done(link, try);
	else if (last && sent != SENT_REFUSED && link->sent >= link->end &&
		 (!link->unfinished || sent == -EREMOTEIO))
		try->fate = DLPC200_MAYBE_RUN;
	if (sent < 0)
		return sent;
	if (try->silent && sent == SENT_WHOLE) {
		try->fate = DLPC200_ANSWERED;
		return 0;
	}

	ret = last || !link->in_step ? 0 : close_command(link, try);
	if (ret || !link->in_step)
		return ret;
	ret = read_response(link, try);
	if (!try->answered || !last)
		return ret;

	if (try->fate == DLPC200_MAYBE_RUN)
		try->fate = DLPC200_ANSWERED;
	else if (try->response.status & DLPC200_BAD_CHECKSUM)
		try->fate = DLPC200_NOT_RUN;
	else if (!try->response.status)
		try->fate = DLPC200_DAMAGED;
	return 0;
}

static int note_failure(struct dlpc200_link *link, int ret)
{
	dlpc200_bus_release(&link->bus);
	if (ret)
		link->in_step = false;
	if (ret == -ETIMEDOUT)
		dlpc200_count(link, DLPC200_TIMEOUTS);
	if (ret == -EREMOTEIO)
		dlpc200_count(link, DLPC200_BUS_ERRORS);
	return ret;
}

/**
 * dlpc200_link_try() - Send a command once, and read its response
 * @link: the link, in step
 * @try: the command, and on return what became of it
 *
 * Damaged bytes are no failure here: @try->fate tells what they did.
 *
 * Return: 0, -ETIMEDOUT, -EREMOTEIO, or -ENXIO if nothing echoes.
 */
int dlpc200_link_try(struct dlpc200_link *link, struct dlpc200_try *try)
{
	int ret;

	try->start_ms = DLPC200_COMMAND_MS;
	try->fate = DLPC200_NOT_RUN;
	try->good_packets = 0;
	try->answered = false;
	try->response = (struct dlpc200_response){};
	link->outstanding = 0;

	ret = try_command(link, try);
	/* A chip that resets has no time for the dummy byte or a response. */
	if (try->silent && try->fate == DLPC200_MAYBE_RUN && ret == -ETIMEDOUT &&
	    echo_matches(link, link->end - 1, link->end)) {
		try->fate = DLPC200_ANSWERED;
		ret = 0;
	}
	return note_failure(link, ret);
}

/**
 * dlpc200_link_recover() - Bring a chip in an unknown state back into step
 * @link: the link
 * @ping: a harmless read, and on return its response
 *
 * Zeros end whatever packet the chip is in and fetch its response; an idle chip
 * ignores them. A packet that this driver left unfinished gets a wrong checksum.
 * Of one from before, the sum is unknown, and one time in 256 it is zero.
 *
 * Return: 0, an error of dlpc200_link_try(), or -EBADMSG if the wire is too noisy.
 */
int dlpc200_link_recover(struct dlpc200_link *link, struct dlpc200_try *ping)
{
	unsigned int round;
	int ret;

	for (round = 0; round < RECOVERY_ROUNDS; round++) {
		/* If the chip stays busy now, the packet is still unfinished. */
		if (link->unfinished) {
			ret = dlpc200_bus_wait(&link->bus, DLPC200_COMMAND_MS);
			if (ret)
				return note_failure(link, ret);
			ret = spoil(link, DLPC200_COMMAND_MS);
			if (ret < 0)
				return note_failure(link, ret);
		}
		if (!link->in_step) {
			const unsigned int outstanding = round < LONG_ROUND ? link->outstanding :
									      U16_MAX;

			ret = drain(link, outstanding + DLPC200_MAX_PACKET + RESPONSE_WINDOW);
			if (ret)
				return note_failure(link, ret);
		}

		link->in_step = true;
		link->recovering = true;
		ret = dlpc200_link_try(link, ping);
		link->recovering = false;
		if (ret)
			return ret;
		if (ping->fate == DLPC200_ANSWERED && !ping->response.status &&
		    ping->response.cmd1 == DLPC200_READ_RESPONSE)
			return 0;
	}
	return note_failure(link, -EBADMSG);
}

/**
 * devm_dlpc200_link_init() - Set up the link; nothing is sent
 * @link: zeroed
 * @spi: the SPI device
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc200_link_init(struct dlpc200_link *link, struct spi_device *spi)
{
	const int ret = devm_dlpc200_bus_init(&link->bus, spi);

	link->burst = device_property_read_bool(&spi->dev, "ti,ack-per-packet");
	if (!ret && link->burst && link->bus.cs_per_byte)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "ti,ack-per-packet and ti,cs-per-byte exclude each other\n");
	return ret;
}
