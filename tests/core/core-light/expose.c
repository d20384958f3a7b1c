// SPDX-License-Identifier: MIT
/* Exposures, and all that can happen to their caller. tests/bench measures their precision. */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "light.h"

#define WATCHED_US 100000

static void test_whole(void)
{
	const long long count = sim_number(&chip, "light_count");
	const uint64_t start = now_ns();
	const int ret = expose(100 * MS);
	const uint64_t took = now_ns() - start;
	bool ok;

	ok = ALL(!ret, chip.result.done == 1, !shines(), !reported(),
		 sim_number(&chip, "light_count") == count + 1);
	tap_ok(ok, "an exposure lights once, and ends dark");
	if (!tap_ok(ALL(took >= 100 * MS, lit_ns, lit_ns <= took), "it takes its time"))
		tap_diag("lit for %llu of %llu ns", (unsigned long long)lit_ns,
			 (unsigned long long)took);

	set_light(1);
	tap_ok(ALL(!expose(10 * MS), !shines(), sim_number(&chip, "light_count") == count + 3),
	       "light that is on goes out first");
}

static void ignore(int signal)
{
}

static int interrupt_parent(void *unused)
{
	while (!shines() || !reported())
		usleep(2000);
	/* The driver hears of the light a moment after the simulator does. */
	board_number(chip.at.sysfs, "parked");
	usleep(WATCHED_US);
	return kill(getppid(), SIGUSR1) ? -errno : 0;
}

static void test_interrupted(void)
{
	const struct sigaction action = { .sa_handler = ignore, .sa_flags = SA_RESTART };
	const uint64_t start = now_ns();
	pid_t job;
	bool ok;

	sigaction(SIGUSR1, &action, NULL);
	job = job_start(interrupt_parent, NULL);
	tap_ok(ALL(expose(HOUR) == -EINTR, !chip.result.done, !shines()),
	       "a signal ends it at once, and it is not restarted");
	ok = ALL(lit_ns >= WATCHED_US * 1000ULL, lit_ns <= now_ns() - start,
		 sim_number(&chip, "light_last_us") >= WATCHED_US);
	tap_ok(ok, "the caller learns how long it was lit");
	job_wait(job);
}

static void *expose_unsignalled(void *time_ns)
{
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	return (void *)(intptr_t)expose(*(uint64_t *)time_ns);
}

static int expose_in_thread(void *time_ns)
{
	pthread_t thread;
	void *ret;

	pthread_create(&thread, NULL, expose_unsignalled, time_ns);
	pthread_join(thread, &ret);
	return (intptr_t)ret;
}

static pid_t start_in_thread(uint64_t time_ns)
{
	const long long count = sim_number(&chip, "light_count");
	const pid_t job = job_start(expose_in_thread, &time_ns);

	sim_await(&chip, "light_count", count + 1);
	return job;
}

/* The caller gets 0 only from an exposure that was not cut short. */
static void test_stopped(pid_t (*start)(uint64_t time_ns), const char *who)
{
	const long long count = sim_number(&chip, "light_count");
	const pid_t job = start(400 * MS);
	siginfo_t info;
	bool dark;

	kill(job, SIGSTOP);
	waitid(P_PID, job, &info, WSTOPPED | WEXITED | WNOWAIT);
	dark = becomes(false);
	kill(job, SIGCONT);
	tap_ok(ALL(dark, !job_wait(job), sim_number(&chip, "light_count") == count + 1),
	       "SIGSTOP to %s neither shortens, stretches nor repeats it", who);
}

static void test_deaths(void)
{
	pid_t job = start_exposure(HOUR);

	kill(job, SIGKILL);
	tap_ok(ALL(job_wait(job) == 1000 + SIGKILL, !shines()), "SIGKILL ends it");

	job = start_exposure(HOUR);
	kill(job, SIGSTOP);
	kill(job, SIGTERM);
	tap_ok(becomes(false), "so does SIGTERM behind a SIGSTOP");
	kill(job, SIGKILL);
	job_wait(job);

	setrlimit(RLIMIT_CORE, &(struct rlimit){});
	job = start_in_thread(HOUR);
	kill(job, SIGSEGV);
	tap_ok(ALL(job_wait(job) == 1000 + SIGSEGV, !shines()), "and a crash of another thread");
}

static void test_cancelled(void)
{
	pid_t job = start_exposure(HOUR);

	tap_ok(ALL(!set("light", 0), !shines(), job_wait(job) == -ECANCELED),
	       "another's 0 ends it, and the caller is told");

	job = start_exposure(HOUR);
	tap_ok(ALL(!suspend_devices(), job_wait(job) == -ECANCELED, !shines(), !reported()),
	       "suspend ends it, and resume brings nothing back");

	job = start_exposure(HOUR);
	unbind();
	tap_ok(ALL(!shines(), job_wait(job) == -ECANCELED), "unbinding ends it");
	tap_ok(ALL(expose(MS) == -ENODEV, set_light(0) == -ENODEV, lease(0, 0) == -ENODEV),
	       "the open file has no light left");
	rebind();
}

void test_exposures(void)
{
	test_whole();
	test_interrupted();
	test_stopped(start_exposure, "its caller");
	test_stopped(start_in_thread, "its caller's process");
	test_deaths();
	test_cancelled();
}
