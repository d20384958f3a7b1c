// SPDX-License-Identifier: MIT
/* The light goes out however its owner ends. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "job.h"
#include "light.h"

static int own_light(void *timeout_ns)
{
	const int fd = open(dlp.at.node, O_RDWR);
	int ret;

	ret = take_lease(fd, *(uint64_t *)timeout_ns);
	if (ret)
		return ret;
	ret = switch_light(fd, true);
	if (ret)
		return ret;
	return pause();
}

static int run_exposure(void *time_ns)
{
	return expose(open(dlp.at.node, O_RDWR), *(uint64_t *)time_ns, NULL);
}

/* Returns once the job has lit it. */
static pid_t start(int (*run)(void *), uint64_t ns)
{
	long long count;
	pid_t job;

	if (switch_light(dlp.fd, false) || dlp_set(&dlp, "next_projection_mode", "normal"))
		tap_bail("cannot get ready: %s", dlp_get(&dlp, "last_error"));
	count = dlp_sim_number(&dlp, "light_count");
	job = job_start(run, &ns);
	for (int i = 0; dlp_sim_number(&dlp, "light_count") == count; i++, usleep(10000))
		if (i == 6000)
			tap_bail("the job does not light it: %s", dlp_get(&dlp, "last_error"));
	/* This waits for the job's request, which a suspend would otherwise restart. */
	dlp_get(&dlp, "contrast");
	return job;
}

static void test_signal(int (*run)(void *), int signal, const char *what)
{
	const pid_t job = start(run, HOUR);

	kill(job, signal);
	tap_ok(ALL(job_wait(job) == 1000 + signal, dlp_state_becomes(&dlp, "light", "0")),
	       "%s: dark after %s", means, what);
}

static void test_stop(int (*run)(void *), const char *what)
{
	const pid_t job = start(run, 1500 * MS);

	kill(job, SIGSTOP);
	tap_ok(dlp_state_becomes(&dlp, "light", "0"), "%s: dark at the end of %s", means, what);
	kill(job, SIGKILL);
	job_wait(job);
}

static void test_suspend(int (*run)(void *), const char *what)
{
	const pid_t job = start(run, HOUR);
	const long long count = dlp_sim_number(&dlp, "light_count");
	bool ok;

	/* The read comes after whatever the resume has left to do. */
	ok = ALL(!suspend_devices(), dlp_is(&dlp, "contrast", "100"), is_dark(),
		 dlp_sim_number(&dlp, "light_count") == count);
	tap_ok(ok, "%s: a suspend ends %s, and the resume does not light it", means, what);
	kill(job, SIGKILL);
	job_wait(job);
}

static void test_unbind(int (*run)(void *), const char *what)
{
	const pid_t job = start(run, HOUR);

	tap_ok(ALL(!dlp_bind(&dlp, false), is_dark()), "%s: unbinding ends %s", means, what);
	kill(job, SIGKILL);
	job_wait(job);
	close(dlp.fd);
	dlp_bind(&dlp, true);
	dlp_open(&dlp, dlp.label);
}

void test_deaths(void)
{
	test_signal(own_light, SIGKILL, "SIGKILL to a lease's holder");
	test_signal(own_light, SIGSEGV, "its crash");
	test_signal(run_exposure, SIGKILL, "SIGKILL in an exposure");
	test_stop(own_light, "a stopped holder's deadline");
	test_stop(run_exposure, "a stopped caller's exposure");
	test_suspend(own_light, "a lease's light");
	test_suspend(run_exposure, "an exposure");
	test_unbind(own_light, "a lease's light");
	test_unbind(run_exposure, "an exposure");
}
