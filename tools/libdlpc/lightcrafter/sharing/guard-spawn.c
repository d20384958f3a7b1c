// SPDX-License-Identifier: MIT
/*
 * Forking the guard off any program. It keeps none of that program's files,
 * signals, session or children, and never returns to its code. As the program
 * may have threads, the guard uses no heap, stream or name service.
 */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "guard.h"

/* Closing one file at a time, before Linux 5.9, ends here at the latest. */
#define FILES_MAX (1L << 20)

static void close_between(unsigned int first, unsigned int last)
{
	long limit;

	if (!syscall(SYS_close_range, first, last, 0))
		return;
	limit = sysconf(_SC_OPEN_MAX);
	for (long fd = first; fd <= (long long)last && fd < limit && fd < FILES_MAX; fd++)
		close((int)fd);
}

/* A pipe that the guard kept open would make the owner's reader wait. */
static void close_all_but(const int *kept, size_t count)
{
	for (int first = 0;;) {
		int next = INT_MAX;

		for (size_t i = 0; i < count; i++)
			if (kept[i] >= first && kept[i] < next)
				next = kept[i];
		if (next > first)
			close_between(first, next - 1);
		if (next == INT_MAX)
			return;
		first = next + 1;
	}
}

static _Noreturn void become_guard(struct dlpc_device *dev, int control, int owner)
{
	struct lc_module *module = dev->priv;
	const int kept[] = { control, owner, module->record.fd };

	/* Ctrl-C, a hang-up and a kill of the process group now pass it by. */
	setsid();
	/* The owner cannot wait for a grandchild by mistake, nor be left with a zombie. */
	if (fork())
		_exit(0);
	prctl(PR_SET_NAME, "dlpc-guard");
	(void)!chdir("/");
	close_all_but(kept, ARRAY_SIZE(kept));
	dlpc_lc_record_reopen(&module->record);
	pthread_mutex_init(&module->lock, NULL);
	module->link.guard = -1;
	dev->leased = false;
	module->loading = false;
	dev->warning = NULL;
	dlpc_lc_guard_run(dev, control, owner);
	_exit(0);
}

int dlpc_lc_guard_spawn(struct dlpc_device *dev)
{
	int ends[2], owner, error;
	sigset_t all, old;
	pid_t child;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return dlpc_fail(-errno, "cannot start the guard: %s", strerror(errno));
	/* The socket alone would stay open in a forked worker that outlives the owner. */
	owner = (int)syscall(SYS_pidfd_open, getpid(), 0);

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	child = fork();
	if (!child)
		become_guard(dev, ends[1], owner);
	error = errno;
	if (child > 0)
		waitpid(child, NULL, 0);
	pthread_sigmask(SIG_SETMASK, &old, NULL);

	close(ends[1]);
	if (owner >= 0)
		close(owner);
	if (child > 0)
		return ends[0];
	close(ends[0]);
	return dlpc_fail(-error, "cannot start the guard: %s", strerror(error));
}
