// SPDX-License-Identifier: MIT
#include <errno.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <unistd.h>

#include "history.h"
#include "rig.h"

/* A slow host can hold up either edge of an exposure. The benchmark measures its precision. */
#define SHORT_BY (120 * RIG_MS)
#define LONG_BY (600 * RIG_MS)
#define CONTEXT (1500 * RIG_MS)
#define SHOWN_BREACHES 2
/* The result of an act whose process was killed, which may or may not have had its effect */
#define KILLED (-EOWNERDEAD)

#define for_each_act(each, history) \
	for (const struct act *each = (history)->acts; each < end_of(history); each++)
#define for_each_spell(each, history)                      \
	for (const struct spell *each = (history)->spells; \
	     each < (history)->spells + (history)->spell_count; each++)

static const struct act *end_of(const struct history *history)
{
	return history->acts + history->acts_begun;
}

struct history *history_new(void)
{
	struct history *history = mmap(NULL, sizeof(*history), PROT_READ | PROT_WRITE,
				       MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (history == MAP_FAILED)
		tap_bail("mmap: %m");
	return history;
}

void history_free(struct history *history)
{
	munmap(history, sizeof(*history));
}

struct act *history_begin(struct history *history, enum act_kind kind, const char *name)
{
	const unsigned int index = history->acts_begun++;
	struct act *act = &history->acts[index];

	if (index >= HISTORY_ACTS)
		tap_bail("the history is full");
	act->name = name;
	act->process = getpid();
	act->result = KILLED;
	act->start = rig_now();
	/* Last, so that an act that is only half written counts for nothing. */
	atomic_thread_fence(memory_order_release);
	act->kind = kind;
	return act;
}

void history_end(struct act *act, long long result)
{
	act->result = result;
	act->end = rig_now();
}

void history_bury(struct history *history, pid_t process)
{
	for (unsigned int i = 0; i < history->acts_begun; i++)
		if (history->acts[i].process == process && !history->acts[i].end)
			history_end(&history->acts[i], KILLED);
}

void history_add_spell(struct history *history, int64_t start, int64_t end)
{
	struct spell *next = &history->spells[history->spell_count];

	if (history->spell_count && start <= next[-1].start) {
		if (start == next[-1].start)
			next[-1].end = end;
		return;
	}
	if (++history->spell_count == HISTORY_SPELLS)
		tap_bail("the history is full");
	*next = (struct spell){ .start = start, .end = end };
}

/* The longest unbroken light between two times */
static int64_t longest_light(const struct history *history, int64_t from, int64_t to)
{
	int64_t longest = 0;

	for_each_spell(spell, history)
		longest = MAX(longest, MIN(spell->end, to) - MAX(spell->start, from));
	return longest;
}

static bool overlaps_any(const struct history *history, const struct act *act, enum act_kind kind)
{
	for_each_act(other, history)
		if (other->kind == kind && other->start < act->end && other->end > act->start)
			return true;
	return false;
}

/* A call that had begun may still have reached the driver later, unless it was seen there. */
static bool may_come_after(const struct history *history, const struct act *act,
			   const struct act *dark)
{
	if (act->end < dark->start)
		return false;
	return !act->waiting || act->waiting > dark->start ||
	       overlaps_any(history, act, ACT_SUSPEND);
}

/* Whether it was dark from the end of an act until the first act of these kinds that followed */
static bool stayed_dark(const struct history *history, const struct act *dark, unsigned int kinds)
{
	int64_t until = INT64_MAX;

	for_each_act(act, history)
		if (kinds & 1U << act->kind && may_come_after(history, act, dark))
			until = MIN(until, act->start);
	return !longest_light(history, dark->end, until);
}

static bool off_holds(const struct history *history, const struct act *act)
{
	return stayed_dark(history, act, 1U << ACT_REQUEST | 1U << ACT_EXPOSE | 1U << ACT_BOOT);
}

static bool read_holds(const struct history *history, const struct act *act)
{
	return longest_light(history, act->start, act->end) < act->end - act->start;
}

static bool inhibit_holds(const struct history *history, const struct act *act)
{
	return stayed_dark(history, act, 1U << ACT_CLEAR | 1U << ACT_BOOT) &&
	       off_holds(history, act);
}

static bool exposure_holds(const struct history *history, const struct act *act)
{
	/* It may have been lit before the call, and by another request before it returned. */
	for_each_spell(spell, history) {
		const int64_t length = spell->end - spell->start;

		if (spell->start > act->start && spell->end < act->end &&
		    length > MAX(act->time_ns, act->lit_ns) - SHORT_BY &&
		    length < act->time_ns + LONG_BY)
			return true;
	}
	/* A chip that boots with its light on can lengthen it unseen. */
	return overlaps_any(history, act, ACT_BOOT) &&
	       longest_light(history, act->start, act->end) > act->time_ns - SHORT_BY;
}

static const struct {
	enum act_kind kind;
	bool (*holds)(const struct history *history, const struct act *act);
	const char *words;
} promises[PROMISES] = {
	[PROMISE_OFF] = { .kind = ACT_OFF,
			  .holds = off_holds,
			  .words = "after off, no light comes without a later request" },
	[PROMISE_READ] = { .kind = ACT_READ,
			   .holds = read_holds,
			   .words = "a light that reads as 0 is dark" },
	[PROMISE_INHIBIT] = { .kind = ACT_INHIBIT,
			      .holds = inhibit_holds,
			      .words = "nothing lights while inhibited" },
	[PROMISE_EXPOSURE] = { .kind = ACT_EXPOSE,
			       .holds = exposure_holds,
			       .words = "an exposure that succeeds was lit for its time" },
};

const char *history_promise(enum promise promise)
{
	return promises[promise].words;
}

bool history_tries_all(const struct history *history)
{
	unsigned int tried = 0;

	for_each_act(act, history)
		for (unsigned int i = 0; i < PROMISES; i++)
			if (act->kind == promises[i].kind && !act->result)
				tried |= 1U << i;
	return tried == (1U << PROMISES) - 1;
}

static void show_context(const struct history *history, const struct act *broken)
{
	const int64_t from = broken->start - CONTEXT, to = broken->end + CONTEXT;

	tap_diag("around this %s, in ms:", broken->name);
	for_each_act(act, history)
		if (act->name && act->end > from && act->start < to)
			tap_diag("%s %9.1f to %9.1f: %s gave %lld", act == broken ? ">" : " ",
				 (act->start - broken->start) / 1e6,
				 (act->end - broken->start) / 1e6, act->name, act->result);
	for_each_spell(spell, history)
		if (spell->end > from && spell->start < to)
			tap_diag("  %9.1f to %9.1f: light", (spell->start - broken->start) / 1e6,
				 (spell->end - broken->start) / 1e6);
}

struct verdict history_judge(const struct history *history)
{
	struct verdict verdict = {};
	unsigned int shown = 0;

	for_each_act(act, history) {
		for (unsigned int i = 0; i < PROMISES; i++) {
			if (act->kind != promises[i].kind || act->result)
				continue;
			verdict.checked[i]++;
			if (promises[i].holds(history, act))
				continue;
			verdict.broken[i]++;
			if (shown++ < SHOWN_BREACHES)
				show_context(history, act);
		}
	}
	return verdict;
}
