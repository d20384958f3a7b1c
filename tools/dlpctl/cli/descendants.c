// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "descendants.h"

#define ANY_SESSION 0
/* A chain of parents can be a circle, if numbers are used again while it is read. */
#define MAX_DEPTH 1024
#define MAX_ROUNDS 20

/* Returns the number after @key in /proc/PID/status, or 0. */
static long status_field(pid_t pid, const char *key)
{
	char path[32], line[256];
	long value = 0;
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%d/status", pid);
	file = fopen(path, "re");
	if (!file)
		return 0;
	while (fgets(line, sizeof(line), file)) {
		if (!strncmp(line, key, strlen(key))) {
			value = strtol(line + strlen(key), NULL, 10);
			break;
		}
	}
	fclose(file);
	return value;
}

static bool descends_from(pid_t root, pid_t pid)
{
	for (unsigned int depth = 0; pid > 1 && depth < MAX_DEPTH; depth++) {
		pid = (pid_t)status_field(pid, "PPid:");
		if (pid == root)
			return true;
	}
	return false;
}

/* Returns how many there are. The caller frees *@pids. */
static size_t list(pid_t root, pid_t session, pid_t **pids)
{
	DIR *proc = opendir("/proc");
	const struct dirent *entry;
	size_t count = 0;

	*pids = NULL;
	if (!proc)
		return 0;
	while ((entry = readdir(proc))) {
		const pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
		pid_t *grown;

		if (!pid || (session != ANY_SESSION && getsid(pid) != session) ||
		    !descends_from(root, pid))
			continue;
		grown = reallocarray(*pids, count + 1, sizeof(*grown));
		if (!grown)
			break;
		*pids = grown;
		grown[count++] = pid;
	}
	closedir(proc);
	return count;
}

static void signal_each(const pid_t *pids, size_t count, int signal)
{
	for (size_t i = 0; i < count; i++)
		kill(pids[i], signal);
}

void descendants_signal(pid_t root, int signal)
{
	pid_t *pids;
	const size_t count = list(root, ANY_SESSION, &pids);

	signal_each(pids, count, signal);
	free(pids);
}

void descendants_end(pid_t root, int signal)
{
	size_t count = 0, before;
	unsigned int rounds = 0;
	pid_t *pids = NULL;

	/* They are stopped until no new one turns up. */
	do {
		before = count;
		free(pids);
		count = list(root, ANY_SESSION, &pids);
		signal_each(pids, count, SIGSTOP);
	} while (count != before && ++rounds < MAX_ROUNDS);

	signal_each(pids, count, signal);
	signal_each(pids, count, SIGCONT);
	free(pids);
}

bool descendants_dump_core(pid_t root, pid_t session)
{
	pid_t *pids;
	const size_t count = list(root, session, &pids);
	bool dumping = false;

	for (size_t i = 0; !dumping && i < count; i++)
		dumping = status_field(pids[i], "CoreDumping:");
	free(pids);
	return dumping;
}
