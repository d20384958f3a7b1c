// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../cli/cli.h"
#include "image-order.h"

#define LINE_WIDTH 79
#define SHOW_ALL_UP_TO 24

static const char *skip_sign(const char *at)
{
	return at + (*at == '-' && isdigit((unsigned char)at[1]));
}

/* Whether two paths agree, numbers aside, up to a number in the file's name. */
static bool same_series(const char *a, const char *b)
{
	bool numbered = false;

	while (*a || *b) {
		a = skip_sign(a);
		b = skip_sign(b);
		if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b)) {
			if (!strchr(a, '/') && !strchr(b, '/'))
				return true;
			numbered = true;
			a += strspn(a, DIGITS);
			b += strspn(b, DIGITS);
		} else if (*a++ != *b++) {
			return false;
		}
	}
	return numbered;
}

/* Most locales sort names without regard to punctuation and case. */
static int compare_letters(const char *a, const char *b)
{
	for (;; a++, b++) {
		int order;

		while (*a && !isalnum((unsigned char)*a))
			a++;
		while (*b && !isalnum((unsigned char)*b))
			b++;
		order = tolower((unsigned char)*a) - tolower((unsigned char)*b);
		if (order || !*a)
			return order;
	}
}

static bool ascends(char *paths[], int count, int (*compare)(const char *a, const char *b))
{
	for (int i = 1; i < count; i++)
		if (compare(paths[i - 1], paths[i]) > 0)
			return false;
	return true;
}

int image_order_sort(char *paths[], int count, enum dlpc_sort sort)
{
	int err = 0;

	while (!err && count > 0) {
		int run = 1;

		while (run < count && same_series(paths[0], paths[run]))
			run++;
		if (ascends(paths, run, strcmp) || ascends(paths, run, compare_letters))
			err = dlpc_sort_names((const char **)paths, run, sort);
		paths += run;
		count -= run;
	}
	return err;
}

/* Whether @b is @a with its numbers the same or one higher. */
static bool follows(const char *a, const char *b)
{
	bool counted = false;

	while (*a || *b) {
		if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b)) {
			char *a_end, *b_end;
			const unsigned long from = strtoul(a, &a_end, 10);
			const unsigned long step = strtoul(b, &b_end, 10) - from;

			if (step > 1)
				return false;
			counted |= step;
			a = a_end;
			b = b_end;
		} else if (*a++ != *b++) {
			return false;
		}
	}
	return counted;
}

/* The length of the folder that all the names start with. */
static size_t common_folder(const struct dlpc_sequence *sequence)
{
	const char *first = dlpc_sequence_name(sequence, 0);
	size_t length = strlen(first);

	for (unsigned int i = 1; i < dlpc_sequence_count(sequence); i++)
		while (length && (first[length - 1] != '/' ||
				  strncmp(first, dlpc_sequence_name(sequence, i), length) != 0))
			length--;
	return length;
}

void image_order_show(const struct dlpc_sequence *sequence)
{
	const unsigned int count = dlpc_sequence_count(sequence);
	char head[PATH_MAX + 64];
	bool skipping = false;
	size_t folder, column;

	if (count < 2)
		return;
	folder = common_folder(sequence);
	column = snprintf(head, sizeof(head), "dlpctl: order of the %u images%s%.*s:", count,
			  folder ? " in " : "", (int)folder, dlpc_sequence_name(sequence, 0));
	cli_print_safely(head, stderr);
	for (unsigned int i = 0; i < count; i++) {
		const char *name = dlpc_sequence_name(sequence, i);
		const bool skip = count > SHOW_ALL_UP_TO && i > 0 && i < count - 1 &&
				  follows(dlpc_sequence_name(sequence, i - 1), name) &&
				  follows(name, dlpc_sequence_name(sequence, i + 1));

		if (skip && skipping)
			continue;
		skipping = skip;
		name = skip ? "..." : name + folder;
		if (column + 1 + strlen(name) > LINE_WIDTH)
			column = fprintf(stderr, "\n ") - 1;
		fputc(' ', stderr);
		cli_print_safely(name, stderr);
		column += 1 + strlen(name);
	}
	fputc('\n', stderr);
}
