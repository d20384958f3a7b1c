/* SPDX-License-Identifier: MIT */
/* Finds the name that a mistyped one was meant to be. */
#ifndef DLPCTL_CLI_NEAREST_H
#define DLPCTL_CLI_NEAREST_H

/* Longer names are neither corrected nor suggested. */
#define NEAREST_SIZE 96

/**
 * struct nearest - One search; set @typed, and leave the rest zero
 * @typed: the name that does not exist
 * @best: the nearest so far, or ""
 * @cost: how far that is
 * @hint: room for nearest_hint()
 */
struct nearest {
	const char *typed;
	char best[NEAREST_SIZE];
	unsigned int cost;
	char hint[NEAREST_SIZE + 32];
};

/**
 * nearest_offer() - Consider a name that exists; of equally near ones, the first wins
 * @nearest: the search
 * @name: copied if it is the best so far
 */
void nearest_offer(struct nearest *nearest, const char *name);

/**
 * nearest_hint() - Give the end of an error message
 * @nearest: the search
 * @prefix: goes before the name, as "--" does
 *
 * Return: "; did you mean 'NAME'?", or "" if nothing was near.
 */
const char *nearest_hint(struct nearest *nearest, const char *prefix);

#endif
