// SPDX-License-Identifier: MIT
/* Leases, and every way for their holder to go. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "light.h"

static void reopen(void)
{
	close(chip.fd);
	chip.fd = open(chip.at.node, O_RDWR);
}

/* A child shares its parent's open file, so it needs one of its own. */
static int hold(void *unused)
{
	reopen();
	if (lease(0, 0) || set_light(1))
		return -EIO;
	pause();
	return 0;
}

static int hold_and_stop(void *unused)
{
	reopen();
	if (lease(0, 0) || set_light(1) || lease(200 * MS, 0))
		return -EIO;
	raise(SIGSTOP);
	return 0;
}

static void test_holder(int signal, const char *how)
{
	const pid_t job = job_start(hold, NULL);
	const bool lit = becomes(true);

	kill(job, signal);
	tap_ok(ALL(lit, job_wait(job) == 1000 + signal, becomes(false)), "dark when the holder %s",
	       how);
}

static void test_deadline(void)
{
	const long long count = sim_number(&chip, "light_count");
	const pid_t job = job_start(hold_and_stop, NULL);
	struct dlpc_lease renewal = { .timeout_ns = HOUR };
	bool ok;

	sim_await(&chip, "light_count", count + 1);
	tap_ok(ALL(becomes(false), sim_number(&chip, "light_last_us") >= 200000),
	       "dark at the deadline of a stopped holder, and not before");
	kill(job, SIGKILL);
	job_wait(job);

	ok = ALL(!set_light(1), !lease(MS, 0), becomes(false), set_light(1) == -ETIME,
		 expose(HOUR) == -ETIME);
	tap_ok(ok, "a lease that ran out gives no more light");
	tap_ok(ALL(!chip_ioctl(&chip, DLPC_IOC_LEASE, &renewal), renewal.lapsed, !shines()),
	       "its renewal says so, and lights nothing");

	/* On a slow host the first deadline may come first, which the renewal then tells. */
	set_light(1);
	lease(200 * MS, 0);
	chip_ioctl(&chip, DLPC_IOC_LEASE, &renewal);
	usleep(300000);
	tap_ok(renewal.lapsed ? becomes(false) : shines(), "a renewal moves the deadline");
}

void test_leases(void)
{
	int copy;

	test_holder(SIGKILL, "is killed");
	test_holder(SIGSEGV, "crashes");
	test_deadline();

	set_light(1);
	lease(0, DLPC_LEASE_END);
	reopen();
	tap_ok(shines(), "a lease can be given up without going dark");

	lease(0, 0);
	copy = dup(chip.fd);
	reopen();
	tap_ok(ALL(shines(), !close(copy), becomes(false)), "it ends with the last descriptor");

	lease(0, 0);
	tap_ok(ALL(!set_light(1), !suspend_devices(), !shines(), !reported()),
	       "leased light does not come back after a suspend");

	lease(HOUR, 0);
	set_light(1);
	unbind();
	tap_ok(!shines(), "unbinding goes dark, and the lease may outlive the device");
	rebind();
}
