// SPDX-License-Identifier: MIT
/*
 * Forking the keeper off any program. It keeps none of that program's files,
 * signals, session or children, and never returns to its code.
 */
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "keeper.h"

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

/* A pipe that the keeper kept open would make the program's reader wait. */
static void close_all_but(int kept)
{
	if (kept)
		close_between(0, kept - 1);
	close_between(kept + 1, INT_MAX);
}

static _Noreturn void become_keeper(const struct lc_link *link, int first)
{
	/* Ctrl-C, a hang-up and a kill of the process group now pass it by. */
	setsid();
	/* The program cannot wait for a grandchild by mistake, nor be left with a zombie. */
	if (fork())
		_exit(0);
	prctl(PR_SET_NAME, "dlpc-keeper");
	(void)!chdir("/");
	close_all_but(first);
	dlpc_lc_keep(link, first);
	_exit(0);
}

int dlpc_lc_keeper_spawn(const struct lc_link *link)
{
	sigset_t all, old;
	int ends[2], error;
	pid_t child;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends))
		return dlpc_fail(-errno, "cannot start the keeper: %s", strerror(errno));

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	child = fork();
	if (!child)
		become_keeper(link, ends[1]);
	error = errno;
	if (child > 0)
		waitpid(child, NULL, 0);
	pthread_sigmask(SIG_SETMASK, &old, NULL);

	close(ends[1]);
	if (child > 0)
		return ends[0];
	close(ends[0]);
	return dlpc_fail(-error, "cannot start the keeper: %s", strerror(error));
}
