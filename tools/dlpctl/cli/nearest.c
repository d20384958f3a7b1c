// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "nearest.h"

#define MAX_TYPOS 3
/* A shorter piece of a name is in too many others. */
#define MIN_PIECE 4
#define FAR UINT_MAX

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* How many letters were added, dropped, changed, or swapped with a neighbour. */
static unsigned int count_typos(const char *a, const char *b)
{
	const size_t rows = strlen(a), columns = strlen(b);
	unsigned int typos[NEAREST_SIZE][NEAREST_SIZE] = {};

	for (size_t i = 0; i <= rows; i++)
		typos[i][0] = i;
	for (size_t j = 0; j <= columns; j++)
		typos[0][j] = j;
	for (size_t i = 1; i <= rows; i++) {
		for (size_t j = 1; j <= columns; j++) {
			unsigned int least = MIN(typos[i - 1][j], typos[i][j - 1]) + 1;

			least = MIN(least, typos[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
				least = MIN(least, typos[i - 2][j - 2] + 1);
			typos[i][j] = least;
		}
	}
	return typos[rows][columns];
}

/* A few typos come first, then a name that holds what was typed, the shortest first. */
static unsigned int cost_of(const char *typed, const char *name)
{
	const size_t length = strlen(typed);
	const unsigned int typos = count_typos(typed, name);

	if (typos <= MIN(length / 3, MAX_TYPOS))
		return typos;
	if (length >= MIN_PIECE && strcasestr(name, typed))
		return MAX_TYPOS + typos;
	return FAR;
}

void nearest_offer(struct nearest *nearest, const char *name)
{
	unsigned int cost;

	if (strlen(nearest->typed) >= NEAREST_SIZE || strlen(name) >= NEAREST_SIZE)
		return;
	cost = cost_of(nearest->typed, name);
	if (cost == FAR || (*nearest->best && cost >= nearest->cost))
		return;
	nearest->cost = cost;
	snprintf(nearest->best, sizeof(nearest->best), "%s", name);
}

const char *nearest_hint(struct nearest *nearest, const char *prefix)
{
	/* A name that exists failed for another reason. */
	if (!*nearest->best || (!*prefix && !strcmp(nearest->best, nearest->typed)))
		return "";
	snprintf(nearest->hint, sizeof(nearest->hint), "; did you mean '%s%s'?", prefix,
		 nearest->best);
	return nearest->hint;
}
