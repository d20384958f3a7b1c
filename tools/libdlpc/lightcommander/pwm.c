// SPDX-License-Identifier: MIT
/* A batch's PWM commands, through the PWM class, which owns the ports. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "batch.h"

#define ALL_PORTS ((1U << BATCH_PWM_PORTS) - 1)

/**
 * struct ports - The ports during one step
 * @dev: the device
 * @dir: its PWM chip in sysfs
 * @held: a bit for each port that has a folder there
 * @exported: and for each whose folder this step made
 */
struct ports {
	struct dlpc_device *dev;
	int dir;
	unsigned int held;
	unsigned int exported;
};

static int explain(const struct ports *ports, int err, const char *file)
{
	const struct dlpc_local *local = ports->dev->priv;
	char what[64], why[512] = "";

	if (err == -EACCES || err == -EROFS)
		return dlpc_fail(err, "%s: only root may set the PWM ports", ports->dev->name);
	/* The class refuses these itself, so the driver's last words are about other things. */
	if (err != -EINVAL && err != -ENOENT)
		dlpc_read_line(local->dir, "last_error", why, sizeof(why));
	snprintf(what, sizeof(what), "cannot set the PWM chip's %s", file);
	return dlpc_local_explain(ports->dev, err, what, why);
}

static int write_number(int dir, const char *file, uint32_t value)
{
	return dlpc_write_line(dir, file, dlpc_phrase("%u", value));
}

static int put(const struct ports *ports, unsigned int port, const char *name, uint32_t value)
{
	const char *file = dlpc_phrase("pwm%u/%s", port, name);
	const int err = write_number(ports->dir, file, value);

	return err ? explain(ports, err, file) : 0;
}

/* The class answers from memory. What it does not know is 0. */
static uint32_t get(const struct ports *ports, unsigned int port, const char *name)
{
	char text[24];

	dlpc_read_line(ports->dir, dlpc_phrase("pwm%u/%s", port, name), text, sizeof(text));
	return (uint32_t)MIN(strtoull(text, NULL, 10), UINT32_MAX);
}

static int open_chip(struct ports *ports)
{
	char pattern[PATH_MAX];
	glob_t found = {};

	snprintf(pattern, sizeof(pattern), DLPC_CLASS_PATH "/%s/device/pwm/pwmchip*",
		 ports->dev->name);
	ports->dir = glob(pattern, 0, NULL, &found) ?
			     -1 :
			     open(found.gl_pathv[0], O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	globfree(&found);
	if (ports->dir < 0)
		return dlpc_fail(-EOPNOTSUPP, "%s has no PWM chip; the kernel needs CONFIG_PWM",
				 ports->dev->name);
	return 0;
}

/* A port keeps running after its folder has gone. */
static void release(struct ports *ports)
{
	for (unsigned int port = 0; port < BATCH_PWM_PORTS; port++)
		if (ports->exported & 1U << port)
			write_number(ports->dir, "unexport", port);
	if (ports->dir >= 0)
		close(ports->dir);
}

/* Exports the @wanted ports, which reads them from the chip, but for those that a driver holds. */
static int hold(struct ports *ports, unsigned int wanted)
{
	int err = open_chip(ports);

	if (err)
		return err;
	for (unsigned int port = 0; port < BATCH_PWM_PORTS; port++) {
		char folder[16];

		if (!(wanted & 1U << port))
			continue;
		err = write_number(ports->dir, "export", port);
		if (err && err != -EBUSY)
			return explain(ports, err, "export");
		if (!err)
			ports->exported |= 1U << port;
		snprintf(folder, sizeof(folder), "pwm%u", port);
		if (!faccessat(ports->dir, folder, F_OK, 0))
			ports->held |= 1U << port;
	}
	return 0;
}

/* By way of 0: after a reset of the chip, the class would not send what it believes in force. */
static int start(const struct ports *ports, unsigned int port, uint32_t period_ns, uint32_t duty_ns)
{
	const struct {
		const char *name;
		uint32_t value;
	} writes[] = {
		{ .name = "duty_cycle", .value = 0 },
		{ .name = "period", .value = period_ns },
		{ .name = "enable", .value = 1 },
		{ .name = "duty_cycle", .value = MIN(duty_ns, period_ns) },
		{ .name = "enable", .value = duty_ns > 0 },
	};

	/* The class takes nothing but a period for a port that has none. */
	for (size_t i = get(ports, port, "period") ? 0 : 1; i < ARRAY_SIZE(writes); i++) {
		int err = put(ports, port, writes[i].name, writes[i].value);

		if (err)
			return err;
	}
	return 0;
}

static int change_period(const struct ports *ports, const struct batch_pwm *pwm, uint32_t ticks)
{
	uint32_t duty_ns[BATCH_PWM_PORTS] = {};
	int err;

	if (!ports->held)
		return dlpc_fail(-EBUSY, "%s: drivers hold all its PWM ports", ports->dev->name);
	/* The driver changes the period only while the other ports are off. */
	for (unsigned int port = 0; port < BATCH_PWM_PORTS; port++) {
		const bool enabled = get(ports, port, "enable");

		if (pwm->asked & 1U << port)
			duty_ns[port] = pwm->duty[port] * BATCH_PWM_TICK_NS;
		else if (enabled)
			duty_ns[port] = get(ports, port, "duty_cycle");
		err = enabled ? put(ports, port, "enable", 0) : 0;
		if (err)
			return err;
	}
	for (unsigned int port = 0; port < BATCH_PWM_PORTS; port++) {
		if (!(ports->held & 1U << port))
			continue;
		err = start(ports, port, ticks * BATCH_PWM_TICK_NS, duty_ns[port]);
		if (err)
			return err;
	}
	return 0;
}

static int change_duty(const struct ports *ports, unsigned int port, uint32_t ticks)
{
	const uint32_t period_ns = get(ports, port, "period");

	if (!(ports->held & 1U << port))
		return dlpc_fail(-EBUSY, "%s: a driver holds PWM port %u", ports->dev->name, port);
	if (!ticks)
		return get(ports, port, "enable") ? put(ports, port, "enable", 0) : 0;
	if (!period_ns)
		return dlpc_fail(-EINVAL,
				 "%s: PWM port %u has no period; DLP_PWM_SetPeriod must come first",
				 ports->dev->name, port);
	return start(ports, port, period_ns, ticks * BATCH_PWM_TICK_NS);
}

int dlpc_batch_pwm_check(struct dlpc_device *dev)
{
	struct ports ports = { .dev = dev };
	int err = open_chip(&ports);

	if (!err && faccessat(ports.dir, "export", W_OK, AT_EACCESS))
		err = explain(&ports, -errno, "export");
	release(&ports);
	return err;
}

int dlpc_batch_pwm_period(struct dlpc_device *dev, const struct batch_pwm *pwm, uint32_t ticks)
{
	struct ports ports = { .dev = dev };
	int err = hold(&ports, ALL_PORTS);

	if (!err)
		err = change_period(&ports, pwm, ticks);
	release(&ports);
	return err;
}

int dlpc_batch_pwm_duty(struct dlpc_device *dev, struct batch_pwm *pwm, uint32_t port,
			uint32_t ticks)
{
	const unsigned int wanted = port == BATCH_PWM_ALL_PORTS ? ALL_PORTS : 1U << port;
	struct ports ports = { .dev = dev };
	int err = hold(&ports, wanted);

	for (unsigned int i = 0; !err && i < BATCH_PWM_PORTS; i++) {
		if (!(wanted & 1U << i))
			continue;
		err = change_duty(&ports, i, ticks);
		if (!err) {
			pwm->duty[i] = ticks;
			pwm->asked |= 1U << i;
		}
	}
	release(&ports);
	return err;
}
