/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the DLPC4422 driver and its transports, I2C and USB HID. */
#ifndef DLPC4422_TRANSPORT_H
#define DLPC4422_TRANSPORT_H

#include <linux/pm.h>

#include "../compat.h"
#include "../core/core.h"
#include "table.h"

#define DLPC4422_STATUS_BYTES 2
/* Light engines take up to 10 s to change their mode. */
#define DLPC4422_SLOW_MS 12000
/* The pause between tries doubles from this. */
#define DLPC4422_FIRST_PAUSE_MS 1

struct dlpc4422_engine;
struct dlpc4422_link;

/**
 * struct dlpc4422_dialect - How a chip's firmware talks
 * @status: on I2C, a reply starts with a status word
 * @little: fields of several bytes have the low byte first
 * @restart: on I2C, a reply may be read after a repeated start
 */
struct dlpc4422_dialect {
	bool status;
	bool little;
	bool restart;
};

/* How the driver learns that the chip has finished a command. */
enum dlpc4422_handshake {
	DLPC4422_BY_NAK,
	DLPC4422_BY_READY_POLL,
	DLPC4422_BY_READY_IRQ,
	DLPC4422_BY_REPLY,
};

enum dlpc4422_counter {
	DLPC4422_NAKS,
	DLPC4422_RETRIES,
	DLPC4422_BAD_RESPONSES,
	DLPC4422_TIMEOUTS,
	DLPC4422_BUS_ERRORS,
	DLPC4422_RECOVERIES,
	DLPC4422_IGNORED_WRITES,
	DLPC4422_UNEXPECTED_RESETS,
	DLPC4422_COUNTERS
};

/**
 * struct dlpc4422_transport - A way to reach the chip
 * @usb: it is USB, which has no status word, and where a reset unplugs the chip
 * @start_ms: how long a chip that was just bound may take to answer; 0 for a whole boot
 * @glance_ms: how long a chip that has nothing to do may take to answer
 * @write: send a command, heeding the DLPC4422_ONCE, _SLOW and _RESTARTS of
 *	@flags. Returns 0.
 * @read: fetch up to @len bytes of a command's reply. Returns how many.
 *
 * Both are called locked, and keep to the link's deadline. They explain a failure:
 * -ETIMEDOUT, -EREMOTEIO for the bus, -EIO for the chip's refusal, -EOPNOTSUPP,
 * -ECOMM where a DLPC4422_ONCE may have arrived, or what dlpc_wait() gave.
 */
struct dlpc4422_transport {
	bool usb;
	unsigned int start_ms;
	unsigned int glance_ms;
	int (*write)(struct dlpc4422_link *link, u8 opcode, const u8 *data, unsigned int len,
		     unsigned int flags, struct dlpc_result *res);
	int (*read)(struct dlpc4422_link *link, u8 opcode, u8 *data, unsigned int len,
		    struct dlpc_result *res);
};

/**
 * struct dlpc4422_link - What the driver and a transport share, under the device's lock
 * @dlpc: the device
 * @ops: the transport
 * @bus: the transport's state
 * @engine: the description that stands in for a device tree, or NULL; constant
 * @handshake: set by the transport, unless there is @ready
 * @ready: ready-gpios, or NULL
 * @ready_changed: set by its interrupt
 * @max_read: the longest reply that the bus carries, status word included
 * @can_restart: the bus can make a repeated start
 * @no_status_read: the firmware's answer to DLPC4422_STATUS means nothing, so it is not asked
 * @read_delay_us: what the device tree wants between a request and its read, or 0
 * @dialect: in use, or being tried
 * @glancing: nobody waits for this command, so it does not wait for the chip
 * @deadline: when the present command gives up
 * @expects_busy: the chip has a reason not to answer the present command at once
 * @was_busy: set by the transport when the chip made it wait
 * @counters: since binding; read without the lock
 */
struct dlpc4422_link {
	struct dlpc_device *dlpc;
	const struct dlpc4422_transport *ops;
	void *bus;
	const struct dlpc4422_engine *engine;
	enum dlpc4422_handshake handshake;
	struct gpio_desc *ready;
	bool ready_changed;
	unsigned int max_read;
	bool can_restart;
	bool no_status_read;
	u32 read_delay_us;
	struct dlpc4422_dialect dialect;
	bool glancing;
	ktime_t deadline;
	bool expects_busy;
	bool was_busy;
	atomic_t counters[DLPC4422_COUNTERS];
};

static inline void dlpc4422_count(struct dlpc4422_link *link, enum dlpc4422_counter counter)
{
	atomic_inc(&link->counters[counter]);
}

static inline unsigned int dlpc4422_status_bytes(const struct dlpc4422_link *link)
{
	return link->dialect.status ? DLPC4422_STATUS_BYTES : 0;
}

struct dlpc4422_link *devm_dlpc4422_alloc(struct device *dev, const struct dlpc4422_transport *ops);
int devm_dlpc4422_follow_port(struct dlpc4422_link *link, const char *name, unsigned int id);
int devm_dlpc4422_register(struct dlpc4422_link *link);
void dlpc4422_shutdown(struct device *dev);
extern const struct dev_pm_ops dlpc4422_pm_ops;
int dlpc4422_require_dark(struct dlpc4422_link *link, struct dlpc_result *res);

int devm_dlpc4422_get_ready(struct dlpc4422_link *link);
int dlpc4422_await_ready(struct dlpc4422_link *link, struct dlpc_result *res);
int dlpc4422_back_off(struct dlpc4422_link *link, const bool *event, unsigned int *ms,
		      struct dlpc_result *res);

void dlpc4422_debug_message(const struct dlpc4422_link *link, const u8 *text, unsigned int len);

#endif
