// SPDX-License-Identifier: MIT
/*
 * Dark means dark, and an exposure that succeeds was lit: each way in which that has to be seen to.
 * runs: board
 * timeout: 900
 */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "dark.h"

struct rig rig;

/* The exposure's process leaves its outcome here. */
static struct rig *outcome;
static pid_t exposure;

void use(enum rig_kind kind)
{
	if (rig.wiring)
		rig_stop(&rig);
	rig_start(&rig, kind);
}

bool shines(void)
{
	return rig_sim(&rig, "light");
}

bool goes_dark(void)
{
	return rig_sim_becomes(&rig, "light", 0);
}

bool stays_dark(unsigned int ms)
{
	const long long count = rig_sim(&rig, "light_count");

	if (shines())
		return false;
	usleep(ms * 1000);
	return rig_sim(&rig, "light_count") == count;
}

pid_t start_waiter(int (*run)(void *unused))
{
	const pid_t job = job_start(run, NULL);

	for (int i = 0; i < 2000 && !rig_waits_in_driver(job); i++)
		usleep(1000);
	return job;
}

static int expose(void *time_ns)
{
	const int ret = rig_expose(&rig, *(int64_t *)time_ns);

	*outcome = rig;
	return ret;
}

void start_exposure(int64_t time_ns)
{
	const long long count = rig_sim(&rig, "light_count");

	exposure = job_start(expose, &time_ns);
	if (!rig_sim_becomes(&rig, "light_count", count + 1))
		tap_bail("%s: no exposure: %s", rig.wiring->name, outcome->result.message);
	/* This comes after the commands that light it. */
	rig_get(&rig, rig.wiring->dlpc200 ? "parked" : "contrast");
}

int end_exposure(void)
{
	const int ret = job_wait(exposure);

	rig.result = outcome->result;
	rig.lit_ns = outcome->lit_ns;
	return ret;
}

bool exposure_fails(int err, const char *words)
{
	const int ret = end_exposure();

	if (ret == -err && strstr(rig.result.message, words) && !rig.result.done &&
	    rig.result.flags == DLPC_RESULT_UPPER_BOUND && strstr(rig.result.message, "at most"))
		return true;
	tap_diag("the exposure gave %d, flags %#x: %s", ret, rig.result.flags, rig.result.message);
	return false;
}

int main(void)
{
	outcome = mmap(NULL, sizeof(*outcome), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		       -1, 0);
	if (outcome == MAP_FAILED)
		tap_bail("mmap: %m");

	test_off();
	test_exposures();
	test_resets();
	test_latch();
	rig_stop(&rig);
	return tap_done();
}
