// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for a busy chip, on either transport: ready-gpios, and the pause between tries. */
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "transport.h"

#define LAST_PAUSE_MS 64
/* With an interrupt, the line is read this often all the same, in case one was missed. */
#define READY_BACKSTOP_MS 100

/**
 * dlpc4422_back_off() - Pause before another try, but not past the deadline
 * @link: the link, locked
 * @event: ends the pause early, or NULL
 * @ms: how long; it is doubled for the next time, up to a limit
 * @res: gets the cause of a failure
 *
 * Return: as dlpc_wait().
 */
int dlpc4422_back_off(struct dlpc4422_link *link, const bool *event, unsigned int *ms,
		      struct dlpc_result *res)
{
	const ktime_t until = min(ktime_add_ms(ktime_get(), *ms), link->deadline);

	if (*ms < LAST_PAUSE_MS)
		*ms *= 2;
	return dlpc_wait(link->dlpc, event, until, res);
}
EXPORT_SYMBOL_GPL(dlpc4422_back_off);

/**
 * dlpc4422_await_ready() - Wait for the ready line, if there is one
 * @link: the link, locked
 * @res: gets the cause of a failure
 *
 * Return: 0, -ETIMEDOUT at the deadline, -EREMOTEIO, or what dlpc_wait() gave.
 */
int dlpc4422_await_ready(struct dlpc4422_link *link, struct dlpc_result *res)
{
	unsigned int ms = link->handshake == DLPC4422_BY_READY_IRQ ? READY_BACKSTOP_MS :
								     DLPC4422_FIRST_PAUSE_MS;
	int ret;

	while (link->ready) {
		/* Taken first, so that a task that was held up does not blame the chip. */
		const bool late = ktime_after(ktime_get(), link->deadline);

		/* An edge after the line was read must find the flag cleared. */
		smp_store_mb(link->ready_changed, false);
		ret = gpiod_get_value_cansleep(link->ready);
		if (ret > 0)
			break;
		if (ret < 0) {
			dlpc4422_count(link, DLPC4422_BUS_ERRORS);
			return dlpc_fail(res, -EREMOTEIO, "cannot read the ready line: %pe",
					 ERR_PTR(ret));
		}

		link->was_busy = true;
		if (late)
			return dlpc_fail(res, -ETIMEDOUT,
					 "the ready line stays inactive; is the chip on?");
		ret = dlpc4422_back_off(link, &link->ready_changed, &ms, res);
		if (ret)
			return ret;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(dlpc4422_await_ready);

static irqreturn_t dlpc4422_ready_irq(int irq, void *data)
{
	struct dlpc4422_link *link = data;

	dlpc_wake(link->dlpc, &link->ready_changed);
	return IRQ_HANDLED;
}

/**
 * devm_dlpc4422_get_ready() - Take ready-gpios, which then replaces the transport's handshake
 * @link: the link, not yet registered
 *
 * Return: 0, also if there is no such line, or a negative errno.
 */
int devm_dlpc4422_get_ready(struct dlpc4422_link *link)
{
	struct device *dev = link->dlpc->dev.parent;
	struct gpio_desc *ready;
	int irq, ret;

	ready = devm_gpiod_get_optional(dev, "ready", GPIOD_IN);
	if (IS_ERR(ready))
		return dev_err_probe(dev, PTR_ERR(ready), "cannot get ready-gpios\n");
	if (!ready)
		return 0;
	link->ready = ready;
	link->handshake = DLPC4422_BY_READY_POLL;

	irq = gpiod_to_irq(ready);
	if (irq < 0)
		return irq == -EPROBE_DEFER ? irq : 0;

	ret = devm_request_any_context_irq(dev, irq, dlpc4422_ready_irq,
					   gpiod_is_active_low(ready) ? IRQF_TRIGGER_FALLING :
									IRQF_TRIGGER_RISING,
					   dev_name(dev), link);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot get the interrupt of ready-gpios\n");
	link->handshake = DLPC4422_BY_READY_IRQ;
	return 0;
}
