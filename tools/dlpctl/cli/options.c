// SPDX-License-Identifier: MIT
#include <assert.h>
#include <getopt.h>
#include <string.h>
#include <strings.h>

#include "nearest.h"
#include "options.h"

#define MAX_OPTIONS 96
/* getopt_long() returns this and a row's place in its list, which is clear of the letters. */
#define FIRST_KEY 0x100

/* The rows of a table, with those of the tables in it. */
struct list {
	const struct cli_option *rows[MAX_OPTIONS];
	unsigned int count;
};

static struct list given;
/* The latest value of each row of @given. */
static const char *given_values[MAX_OPTIONS];

static void append(struct list *list, const struct cli_option *row)
{
	assert(list->count < MAX_OPTIONS);
	list->rows[list->count++] = row;
}

static bool contains(const struct list *list, const struct cli_option *row)
{
	for (unsigned int i = 0; i < list->count; i++)
		if (list->rows[i] == row)
			return true;
	return false;
}

static void collect(struct list *list, const struct cli_option *table, bool unlisted_too)
{
	for (const struct cli_option *row = table; row->name || row->table; row++) {
		if (row->name)
			append(list, row);
		else if (unlisted_too || !row->unlisted)
			collect(list, row->table, unlisted_too);
	}
}

bool cli_given(const struct cli_option *table)
{
	struct list list = {};

	collect(&list, table, true);
	for (unsigned int i = 0; i < list.count; i++)
		if (contains(&given, list.rows[i]))
			return true;
	return false;
}

static bool is_spelling(const char *spellings, const char *value)
{
	for (;;) {
		const size_t length = strcspn(spellings, "|");

		if (length == strlen(value) && !strncasecmp(spellings, value, length))
			return true;
		if (!spellings[length])
			return false;
		spellings += length + 1;
	}
}

static enum exit_status take_word(const struct cli_option *row, const char *value)
{
	char choices[256] = "";

	for (unsigned int i = 0; i <= row->max; i++) {
		const char *word = row->words[i];
		const char *comma = i < row->max ? ", " : " or ";
		const size_t used = strlen(choices);

		if (!word)
			continue;
		if (is_spelling(word, value)) {
			*row->number = i;
			return EXIT_DONE;
		}
		if (row->like_sysfs)
			comma = " ";
		snprintf(choices + used, sizeof(choices) - used, "%s%.*s", used ? comma : "",
			 (int)strcspn(word, "|"), word);
	}
	if (row->like_sysfs)
		return cli_usage("--%s cannot be '%s'; it takes one of: %s", row->name, value,
				 choices);
	return cli_usage("--%s takes %s, not '%s'", row->name, choices, value);
}

static bool take_time(const char *what, const char *text, uint64_t min_us, uint64_t *time_us)
{
	const int ret = dlpc_parse_time(text, time_us);

	if (ret < 0)
		cli_usage("%s must be a number with the unit us, ms or s, as in 2.5ms, not '%s'",
			  what, text);
	else if (ret)
		cli_usage("%s must be a whole number of microseconds, not '%s'", what, text);
	else if (*time_us < min_us || *time_us > DLPC_LIGHT_MAX_US)
		cli_usage("%s must be from %s to %s, not '%s'", what, dlpc_time_text(min_us).text,
			  dlpc_time_text(DLPC_LIGHT_MAX_US).text, text);
	else
		return true;
	return false;
}

/* An option holds for the whole command, wherever it stands. */
static void remember(const struct cli_option *row, const char *value)
{
	unsigned int i = 0;

	while (i < given.count && given.rows[i] != row)
		i++;
	if (i == given.count)
		append(&given, row);
	else if (value && strcmp(value, given_values[i]) != 0)
		cli_note("warning: --%s is given more than once; %s holds for all, and not %s",
			 row->name, value, given_values[i]);
	given_values[i] = value;
}

static enum exit_status take(const struct cli_option *row, const char *value)
{
	char what[NEAREST_SIZE];

	snprintf(what, sizeof(what), "--%s", row->name);
	remember(row, value);
	if (row->given)
		*row->given = true;
	if (row->flags)
		*row->flags |= row->flag;
	if (row->text)
		*row->text = value;
	if (row->words && take_word(row, value) != EXIT_DONE)
		return EXIT_USAGE;
	if (row->number && !row->words && !cli_number(what, value, row->min, row->max, row->number))
		return EXIT_USAGE;
	if (row->time_us && !take_time(what, value, row->min, row->time_us))
		return EXIT_USAGE;
	return row->take ? row->take(value) : EXIT_DONE;
}

static enum exit_status refuse(const struct list *list, const char *word, const char *if_unknown)
{
	const char *name = word + strspn(word, "-"), *hint;
	char typed[NEAREST_SIZE];
	struct nearest nearest = { .typed = typed };

	snprintf(typed, sizeof(typed), "%.*s", (int)strcspn(name, "="), name);
	for (unsigned int i = 0; i < list->count; i++) {
		if (!strcmp(list->rows[i]->name, typed) && word[1] == '-')
			return cli_usage("--%s takes no value", typed);
		nearest_offer(&nearest, list->rows[i]->name);
	}
	hint = nearest_hint(&nearest, "--");
	return cli_usage("unknown option '%s'%s", word, *hint ? hint : if_unknown);
}

enum exit_status cli_take_option(const struct cli_option *table, int argc, char *argv[],
				 const char *if_unknown)
{
	char letters[2 * MAX_OPTIONS + 3] = "+:", *letter = letters + strlen(letters);
	struct option names[MAX_OPTIONS + 1] = {};
	const char *word = argv[optind];
	struct list list = {};
	int key;

	collect(&list, table, true);
	for (unsigned int i = 0; i < list.count; i++) {
		const struct cli_option *row = list.rows[i];

		names[i] = (struct option){
			.name = row->name,
			.has_arg = row->value ? required_argument : no_argument,
			.val = row->letter ? row->letter : FIRST_KEY + (int)i,
		};
		if (row->letter)
			*letter++ = row->letter;
		if (row->letter && row->value)
			*letter++ = ':';
	}
	opterr = 0;
	key = getopt_long(argc, argv, letters, names, NULL);
	if (key == ':')
		return cli_usage("%s needs a value", word);
	for (unsigned int i = 0; i < list.count; i++)
		if (names[i].val == key)
			return take(list.rows[i], optarg);
	return refuse(&list, word, if_unknown);
}

void cli_print_options(const struct cli_option *table, int width)
{
	struct list list = {};

	collect(&list, table, false);
	for (unsigned int i = 0; i < list.count; i++) {
		const struct cli_option *row = list.rows[i];
		char letter[8] = "", name[NEAREST_SIZE];

		if (row->letter)
			snprintf(letter, sizeof(letter), "-%c, ", row->letter);
		snprintf(name, sizeof(name), "%s--%s%s%s", letter, row->name, row->value ? " " : "",
			 row->value ? row->value : "");
		printf("  %-*s ", width, name);
		for (const char *c = row->help; *c; c++) {
			putchar(*c);
			if (*c == '\n')
				printf("  %*s ", width, "");
		}
		putchar('\n');
	}
}
