/* SPDX-License-Identifier: MIT */
/*
 * What several processes did to one light and when it really shone, and the
 * promises that must hold between the two. Times are in ns of CLOCK_MONOTONIC.
 */
#ifndef TESTS_HISTORY_H
#define TESTS_HISTORY_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define HISTORY_ACTS 20000
#define HISTORY_SPELLS 10000

enum act_kind {
	ACT_OTHER, /* must not give light */
	ACT_REQUEST, /* for light */
	ACT_EXPOSE,
	ACT_OFF,
	ACT_READ, /* the result is what "light" gave */
	ACT_INHIBIT,
	ACT_CLEAR,
	ACT_BOOT, /* of a chip that no line keeps dark */
	ACT_SUSPEND, /* restarts the calls that are waiting */
};

struct act {
	enum act_kind kind;
	const char *name;
	pid_t process;
	int64_t start;
	_Atomic int64_t end; /* 0 while it goes on */
	_Atomic int64_t waiting; /* when it was seen to wait inside the driver, or 0 */
	long long result;
	int64_t time_ns; /* of an exposure: as asked */
	int64_t lit_ns; /* and as reported */
};

struct spell {
	int64_t start;
	int64_t end;
};

struct history {
	atomic_uint acts_begun;
	struct act acts[HISTORY_ACTS];
	unsigned int spell_count;
	struct spell spells[HISTORY_SPELLS];
};

enum promise {
	PROMISE_OFF,
	PROMISE_READ,
	PROMISE_INHIBIT,
	PROMISE_EXPOSURE,
	PROMISES,
};

struct verdict {
	unsigned int checked[PROMISES];
	unsigned int broken[PROMISES];
};

/* An empty history, in memory that children share */
struct history *history_new(void);
void history_free(struct history *history);

struct act *history_begin(struct history *history, enum act_kind kind, const char *name);
void history_end(struct act *act, long long result);
/* End what a process had under way when it was killed. */
void history_bury(struct history *history, pid_t process);
/* Add a spell of light, or lengthen the latest. They must come in order. */
void history_add_spell(struct history *history, int64_t start, int64_t end);

/* Whether each promise has had an occasion to be broken */
bool history_tries_all(const struct history *history);
/* Check each promise, and print what led up to the first breaches. */
struct verdict history_judge(const struct history *history);
const char *history_promise(enum promise promise);

#endif
