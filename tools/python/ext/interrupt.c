// SPDX-License-Identifier: MIT
/*
 * Ctrl-C, and the other signals that ask a program to end. Python's handler only
 * sets a flag, and the library takes up a wait again after a signal. So while the
 * main thread is in a call, our handler runs Python's and then cancels the
 * call, which wakes the library's wait.
 */
#include "ext.h"

#include <sched.h>
#include <signal.h>
#include <sys/syscall.h>

static const int signals[] = { SIGINT, SIGTERM, SIGHUP };

/* By signal: Python's action, which on_signal() has replaced and calls. */
static struct sigaction displaced[NSIG];
static bool installed[NSIG];

static struct handle *_Atomic watched;
/* The handler may run on any thread, and the handle must outlast it. */
static atomic_uint handlers_running;

static void on_signal(int number)
{
	struct handle *handle;

	atomic_fetch_add(&handlers_running, 1);
	/* Python's comes first, so that a call that fails finds the reason. */
	displaced[number].sa_handler(number);
	handle = atomic_load(&watched);
	if (handle)
		handle_cancel(handle);
	atomic_fetch_sub(&handlers_running, 1);
}

static void install_handler(int number)
{
	struct sigaction action;

	if (sigaction(number, NULL, &action) || action.sa_flags & SA_SIGINFO ||
	    action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN ||
	    action.sa_handler == on_signal)
		return;
	displaced[number] = action;
	action.sa_handler = on_signal;
	action.sa_flags &= ~SA_RESTART;
	installed[number] = !sigaction(number, &action, NULL);
}

static void remove_handler(int number)
{
	struct sigaction action;

	if (!installed[number])
		return;
	installed[number] = false;
	/* A handler that a callback has set in the meantime stays. */
	if (!sigaction(number, &displaced[number], &action) && action.sa_handler != on_signal)
		sigaction(number, &action, NULL);
}

void interrupt_watch(struct call *call)
{
	/* What makes it dark is not to be stopped. */
	call->watching = call->handle && !(call->flags & CALL_URGENT) &&
			 syscall(SYS_gettid) == call->handle->pid;
	if (!call->watching)
		return;
	call->watched = atomic_exchange(&watched, call->handle);
	for (size_t i = 0; !call->watched && i < Py_ARRAY_LENGTH(signals); i++)
		install_handler(signals[i]);
}

void interrupt_unwatch(struct call *call)
{
	if (!call->watching)
		return;
	for (size_t i = 0; !call->watched && i < Py_ARRAY_LENGTH(signals); i++)
		remove_handler(signals[i]);
	atomic_store(&watched, call->watched);
	while (atomic_load(&handlers_running))
		sched_yield();
}
