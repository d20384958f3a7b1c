// SPDX-License-Identifier: MIT
/* The keeper of a program that has threads, children and files of its own. */
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <dlpc.h>

#include "lightcrafter.h"

#define HOUR_US UINT64_C(3600000000)

static const char *address;
static struct dlpc_device *device;

static bool becomes(bool lit)
{
	for (int i = 0; i < 12000 && lightcrafter_is_lit() != lit; i++)
		poll(NULL, 0, 5);
	return lightcrafter_is_lit() == lit;
}

static void must(int result)
{
	if (result < 0)
		tap_bail("%s", dlpc_error());
}

static void light_with_lease(uint64_t timeout_us)
{
	must(dlpc_open(address, &device));
	must(dlpc_light_on(device));
	must(dlpc_light_lease(device, timeout_us));
}

static void *keep_busy(void *unused)
{
	for (;;)
		fflush(NULL);
	return NULL;
}

static void crashes(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, keep_busy, NULL);
	light_with_lease(0);
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
	signal(SIGSEGV, SIG_DFL);
	raise(SIGSEGV);
}

static void forgets(void)
{
	light_with_lease(0);
}

static void executes(void)
{
	light_with_lease(0);
	execlp("sleep", "sleep", "3600", NULL);
}

static void fork_and_die(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	if (!fork())
		pause();
	raise(SIGKILL);
}

static void renew_and_stop(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	must(dlpc_light_lease(device, 100000));
	raise(SIGSTOP);
}

/* In the middle of a load, the module's one connection is open. */
static void load_until(dlpc_progress_fn *progress)
{
	const struct dlpc_pattern solid = { .kind = DLPC_PATTERN_SOLID };
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;

	light_with_lease(0);
	must(dlpc_sequence_new(&sequence));
	must(dlpc_get_canvas(device, &canvas));
	must(dlpc_sequence_add_pattern(sequence, &solid, &canvas));
	dlpc_on_progress(device, progress, NULL);
	must(dlpc_load_sequence(device, sequence, NULL, NULL));
}

static void leaves_worker(void)
{
	load_until(fork_and_die);
}

static void hangs(void)
{
	load_until(renew_and_stop);
}

/* A load leaves the mirrors dark, so it is the currents that tell. */
static bool loses_current(void)
{
	char light[8] = "";

	must(dlpc_open(address, &device));
	for (int i = 0; i < 12000 && strcmp(light, "0") != 0; i++) {
		dlpc_get(device, "light", light, sizeof(light));
		poll(NULL, 0, 5);
	}
	dlpc_close(device);
	return !strcmp(light, "0");
}

static void test_owner(void (*owner)(void), const char *name)
{
	pid_t child;
	int status;

	address = lightcrafter_start("--state state");
	/* The keeper is an orphan, and so becomes a child to wait for. */
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	child = fork();
	if (!child) {
		setpgid(0, 0);
		owner();
		_exit(0);
	}
	if (owner == executes)
		becomes(false);
	else
		waitid(P_PID, child, &(siginfo_t){ 0 }, WEXITED | WSTOPPED | WNOWAIT);
	tap_ok(loses_current(), "dark after its owner %s", name);
	kill(-child, SIGKILL);
	while (waitpid(-child, NULL, 0) > 0)
		continue;
	tap_ok(ALL(wait(&status) > 0, !status), "and its keeper then ends");
	prctl(PR_SET_CHILD_SUBREAPER, 0);
	lightcrafter_stop();
	/* If it had ended already, loses_current() has started another. */
	while (wait(NULL) > 0)
		continue;
}

static void test_manners(void)
{
	int ends[2];
	pid_t child;
	char byte;

	if (pipe(ends))
		tap_bail("no pipe");
	light_with_lease(0);
	close(ends[1]);
	tap_eq(read(ends[0], &byte, 1), 0, "the keeper keeps none of the program's files open");
	close(ends[0]);
	tap_eq(waitpid(-1, NULL, WNOHANG), 0, "and leaves it no zombie");

	child = fork();
	if (!child) {
		dlpc_close(device);
		_exit(0);
	}
	waitpid(child, NULL, 0);
	tap_ok(ALL(!dlpc_light_lease(device, HOUR_US), lightcrafter_is_lit()),
	       "a worker that closes its copy of the handle leaves the light alone");
	dlpc_close(device);
	tap_ok(!lightcrafter_is_lit(), "it is dark when dlpc_close() returns");
}

static void test_deadline(void)
{
	light_with_lease(50000);
	tap_ok(becomes(false), "a lease runs out");
	tap_eq(dlpc_light_on(device), -ETIME, "and nothing is lit under it");
	tap_eq(dlpc_light_lease(device, HOUR_US), 1, "the renewal tells of that");
	tap_ok(ALL(!dlpc_light_on(device), lightcrafter_is_lit()), "and allows light again");
	tap_ok(ALL(!dlpc_light_release(device), !lightcrafter_is_lit()), "a release goes dark");
	must(dlpc_light_on(device));
	dlpc_close(device);
	poll(NULL, 0, 100);
	tap_ok(lightcrafter_is_lit(), "without a lease, closing leaves the light alone");
}

static void *cancel_when_lit(void *unused)
{
	becomes(true);
	dlpc_cancel(device);
	return NULL;
}

static void test_cancel(void)
{
	pthread_t thread;
	uint64_t lit_us;

	must(dlpc_open(address, &device));
	must(dlpc_light_off(device));
	pthread_create(&thread, NULL, cancel_when_lit, NULL);
	tap_eq(dlpc_expose(device, HOUR_US, &lit_us), -ECANCELED, "a thread cancels an exposure");
	tap_ok(ALL(!lightcrafter_is_lit(), lit_us > 0, lit_us < HOUR_US),
	       "which ends, and tells its length");
	pthread_join(thread, NULL);
	tap_ok(ALL(!dlpc_expose(device, 20000, &lit_us), lit_us >= 20000), "the next is whole");
	dlpc_close(device);
}

/* A wait that looked at the cancel every 20 ms would wake 50 times in this second. */
static void test_waiting(void)
{
	struct rusage before, after;
	pid_t child;

	must(dlpc_open(address, &device));
	must(dlpc_expose(device, 20000, NULL));
	child = fork();
	if (!child) {
		dlpc_cancel(device);
		_exit(0);
	}
	waitpid(child, NULL, 0);
	getrusage(RUSAGE_THREAD, &before);
	tap_eq(dlpc_expose(device, 1000000, NULL), 0,
	       "a forked child's cancel is not its parent's");
	getrusage(RUSAGE_THREAD, &after);
	tap_ok(after.ru_nvcsw - before.ru_nvcsw < 10, "the caller sleeps through an exposure");
	dlpc_close(device);
}

static void test_idle(void)
{
	struct dlpc_device *other;

	must(dlpc_open(address, &device));
	must(dlpc_light_on(device));
	must(dlpc_open(address, &other));
	tap_ok(ALL(!dlpc_light_off(other), !lightcrafter_is_lit()),
	       "an idle handle does not stand in off's way");
	tap_ok(ALL(!dlpc_light_on(device), lightcrafter_is_lit()),
	       "nor in that of any other command");
	dlpc_close(other);
	dlpc_close(device);
}

static void test_worker(void)
{
	char light[8];
	pid_t worker;
	int status;

	light_with_lease(0);
	worker = fork();
	if (!worker) {
		const int err = dlpc_get(device, "light", light, sizeof(light));

		raise(SIGSTOP);
		_exit(err || strcmp(light, "1") != 0);
	}
	waitpid(worker, NULL, WUNTRACED);
	tap_ok(ALL(!dlpc_light_off(device), !lightcrafter_is_lit()),
	       "nor does a stopped worker that has used its copy of the handle");
	must(dlpc_light_on(device));
	kill(worker, SIGCONT);
	waitpid(worker, &status, 0);
	tap_ok(ALL(!status, !dlpc_get(device, "light", light, sizeof(light)),
		   lightcrafter_is_lit()),
	       "whose end leaves its parent's lease alone");
	dlpc_close(device);
}

int main(void)
{
	test_owner(forgets, "exits");
	test_owner(crashes, "crashes, with another thread running");
	test_owner(executes, "becomes another program");
	test_owner(leaves_worker, "is killed, and a worker keeps its connection");
	test_owner(hangs, "is stopped, with the connection open");

	address = lightcrafter_start("--state state");
	test_manners();
	test_deadline();
	test_cancel();
	test_waiting();
	test_idle();
	test_worker();
	lightcrafter_stop();
	return tap_done();
}
