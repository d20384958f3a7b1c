// SPDX-License-Identifier: GPL-2.0-only
/* The text of a description's files. Only its form is checked: the values are the driver's. */
#include <linux/ctype.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "description.h"

#define DRIVES (GPIO_OPEN_DRAIN | GPIO_OPEN_SOURCE)
#define BIASES (GPIO_PULL_UP | GPIO_PULL_DOWN | GPIO_PULL_DISABLE)

static const struct dlpc4422_line_word {
	const char *word;
	unsigned long flag;
	unsigned long excludes;
} dlpc4422_line_words[] = {
	{ .word = "active-low", .flag = GPIO_ACTIVE_LOW, .excludes = GPIO_ACTIVE_LOW },
	{ .word = "open-drain", .flag = GPIO_OPEN_DRAIN, .excludes = DRIVES },
	{ .word = "open-source", .flag = GPIO_OPEN_SOURCE, .excludes = DRIVES },
	{ .word = "pull-up", .flag = GPIO_PULL_UP, .excludes = BIASES },
	{ .word = "pull-down", .flag = GPIO_PULL_DOWN, .excludes = BIASES },
	{ .word = "bias-disable", .flag = GPIO_PULL_DISABLE, .excludes = BIASES },
	{},
};

struct dlpc4422_entry *dlpc4422_entry_find(const struct dlpc4422_folder *folder, const char *name)
{
	struct dlpc4422_entry *entry;

	list_for_each_entry(entry, &folder->entries, node)
		if (!strcmp(entry->key->file.ca_name, name))
			return entry;
	return NULL;
}

ssize_t dlpc4422_entry_show(const struct dlpc4422_folder *folder, const struct dlpc4422_key *key,
			    char *page)
{
	const struct dlpc4422_entry *entry = dlpc4422_entry_find(folder, key->file.ca_name);
	const struct dlpc4422_line_word *row;
	unsigned int i;
	int len;

	if (key->kind == DLPC4422_FLAG)
		return sysfs_emit(page, "%d\n", !!entry);
	if (!entry)
		return sysfs_emit(page, "\n");

	len = sysfs_emit(page, "%s", entry->text);
	for (i = 0; i < entry->count; i++)
		len += sysfs_emit_at(page, len, "%s%u", len ? " " : "", entry->numbers[i]);
	for (row = dlpc4422_line_words; row->word; row++)
		if (entry->flags & row->flag)
			len += sysfs_emit_at(page, len, " %s", row->word);
	return len + sysfs_emit_at(page, len, "\n");
}

static int dlpc4422_parse_text(struct dlpc4422_entry *entry, const char *text,
			       struct dlpc_result *res)
{
	const char *name = entry->key->file.ca_name;

	if (strscpy(entry->text, text, sizeof(entry->text)) < 0)
		return dlpc_fail(res, -EINVAL, "%s takes at most %zu characters", name,
				 sizeof(entry->text) - 1);
	for (; *text; text++)
		if (iscntrl(*text))
			return dlpc_fail(res, -EINVAL, "%s takes no control characters", name);
	return 0;
}

/* A leading 0 does not make it octal. */
static int dlpc4422_parse_number(const char *word, u32 *number)
{
	return kstrtou32(word, strncasecmp(word, "0x", 2) ? 10 : 16, number);
}

static int dlpc4422_parse_numbers(struct dlpc4422_entry *entry, char *text, struct dlpc_result *res)
{
	const struct dlpc4422_key *key = entry->key;

	while (text) {
		const char *word = strsep(&text, " \t");

		if (!*word)
			continue;
		if (entry->count < key->count &&
		    !dlpc4422_parse_number(word, &entry->numbers[entry->count++]))
			continue;
		if (key->count == 1)
			return dlpc_fail(res, -EINVAL, "%s takes a whole number",
					 key->file.ca_name);
		return dlpc_fail(res, -EINVAL, "%s takes at most %u whole numbers",
				 key->file.ca_name, key->count);
	}
	return 0;
}

/* A chip's label may have spaces in it, so the words are taken from the end. */
static int dlpc4422_parse_line(struct dlpc4422_entry *entry, char *text, struct dlpc_result *res)
{
	const struct dlpc4422_line_word *row;
	char *word;

	while ((word = strrchr(text, ' '))) {
		*word++ = '\0';
		text = strim(text);
		for (row = dlpc4422_line_words; row->word && strcmp(row->word, word); row++)
			;
		if (!row->word)
			break;
		if (entry->flags & row->excludes)
			return dlpc_fail(res, -EINVAL, "%s: %s repeats or contradicts another word",
					 entry->key->file.ca_name, word);
		entry->flags |= row->flag;
	}

	/* The greatest offset makes a lookup table take the label for a line's name. */
	if (!word || dlpc4422_parse_number(word, entry->numbers) || entry->numbers[0] >= U16_MAX)
		return dlpc_fail(res, -EINVAL,
				 "%s takes a GPIO chip's label, a line's number, and words such as active-low",
				 entry->key->file.ca_name);
	entry->count = 1;
	return dlpc4422_parse_text(entry, text, res);
}

/* Returns 1 if @text leaves the entry out, 0 if it has filled it in, or a negative errno. */
static int dlpc4422_parse(struct dlpc4422_entry *entry, char *text, struct dlpc_result *res)
{
	bool set;

	if (!*text)
		return 1;

	switch (entry->key->kind) {
	case DLPC4422_FLAG:
		if (kstrtobool(text, &set))
			return dlpc_fail(res, -EINVAL, "%s takes 0 or 1", entry->key->file.ca_name);
		return !set;
	case DLPC4422_NUMBERS:
		return dlpc4422_parse_numbers(entry, text, res);
	case DLPC4422_LINE:
		return dlpc4422_parse_line(entry, text, res);
	default:
		return dlpc4422_parse_text(entry, text, res);
	}
}

static void dlpc4422_entry_free(struct dlpc4422_entry *entry)
{
	list_del(&entry->node);
	kfree(entry);
}

/* After a failure the file holds what it did before. */
int dlpc4422_entry_store(struct dlpc4422_folder *folder, const struct dlpc4422_key *key,
			 const char *page, struct dlpc_result *res)
{
	struct dlpc4422_entry *old = dlpc4422_entry_find(folder, key->file.ca_name);
	struct dlpc4422_entry *entry = kzalloc(sizeof(*entry), GFP_KERNEL);
	char *text = kstrdup(page, GFP_KERNEL);
	int ret;

	if (entry && text) {
		entry->key = key;
		ret = dlpc4422_parse(entry, strim(text), res);
	} else {
		ret = dlpc_fail(res, -ENOMEM, "out of memory");
	}
	kfree(text);

	if (ret >= 0 && old)
		dlpc4422_entry_free(old);
	if (ret)
		kfree(entry);
	else
		list_add_tail(&entry->node, &folder->entries);
	return min(ret, 0);
}

void dlpc4422_entries_free(struct dlpc4422_folder *folder)
{
	struct dlpc4422_entry *entry, *next;

	list_for_each_entry_safe(entry, next, &folder->entries, node)
		dlpc4422_entry_free(entry);
}
