// SPDX-License-Identifier: MIT
/* The files and lines of a batch. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "batch.h"

#define PREFIX "$L2.5"
/* Room for a few commands that only lead to the next, and for a name. */
#define MAX_WORDS (BATCH_MAX_ARGS + 8)

/* These two take another command for their arguments. */
static bool leads_on(const char *word)
{
	return dlpc_text_equal(word, "RunBatchCommand") ||
	       dlpc_text_equal(word, "ExecutePassthroughDLPAPI");
}

static int parse_line(struct parser *parser, char *rest)
{
	char *words[MAX_WORDS], *word, *led_by = NULL;
	unsigned int count = 0;
	int ret;

	if (++parser->lines > BATCH_MAX_LINES)
		return dlpc_fail(-EFBIG, "the batch has more than %u lines", BATCH_MAX_LINES);
	while ((ret = dlpc_text_word(&rest, ",", &word)) > 0) {
		if (!count && dlpc_text_equal(word, PREFIX))
			continue;
		if (!count && word[0] == '$' && !strpbrk(word, " \t"))
			return dlpc_fail(-EBADMSG, "a line starts with " PREFIX ", not %.40s",
					 word);
		if (!count && leads_on(word)) {
			led_by = word;
		} else if (!count && led_by && strpbrk(word, " \t,")) {
			char *more;

			/* The whole command is in quotes. */
			if (dlpc_text_word(&rest, ",", &more))
				return dlpc_fail(-EBADMSG, "nothing may follow the quoted command");
			rest = word;
		} else if (count == MAX_WORDS) {
			return dlpc_fail(-EBADMSG, "%.64s has more than %u arguments", words[0],
					 BATCH_MAX_ARGS);
		} else {
			words[count++] = word;
		}
	}
	if (!ret && !count && led_by)
		return dlpc_fail(-EBADMSG, "%s needs a command", led_by);
	if (ret || !count)
		return ret;
	return dlpc_batch_command(parser, words, count);
}

static int parse_file(struct parser *parser, const char *path, bool go_on);

static int parse_nested(struct parser *parser)
{
	char path[PATH_MAX];

	memcpy(path, parser->nested, sizeof(path));
	parser->nested[0] = '\0';
	return parse_file(parser, path, parser->nested_goes_on);
}

static int parse_text(struct parser *parser, char *rest)
{
	struct source *source = parser->source;
	int err = 0;

	/* What follows the last newline is a line only if it holds something. */
	while (!err && rest && *rest) {
		source->line++;
		err = parse_line(parser, strsep(&rest, "\n"));
		if (!err && parser->nested[0])
			err = parse_nested(parser);
	}
	if (!err && source->table) {
		const struct step *table = &parser->batch->steps[source->table - 1];

		source->line = table->line;
		err = dlpc_fail(-EBADMSG, "%s has no DLP_RegIO_EndLUTdata", table->text);
	}
	if (!err && !source->parent)
		err = dlpc_batch_check_end(parser);
	if (!err || parser->placed)
		return err;
	parser->placed = true;
	return dlpc_fail_at(err, source->path, source->line);
}

static int check_nesting(struct source *source, const char *path)
{
	struct stat st;

	if (!stat(path, &st)) {
		source->device = st.st_dev;
		source->inode = st.st_ino;
	}
	for (const struct source *outer = source->parent; outer; outer = outer->parent)
		if (outer->device == source->device && outer->inode == source->inode)
			return dlpc_fail(-ELOOP, "%s is being run already, so this is a cycle",
					 path);
	if (source->depth > BATCH_MAX_NESTING)
		return dlpc_fail(-ELOOP, "batch files are nested more than %u deep",
				 BATCH_MAX_NESTING);
	return 0;
}

static int parse_file(struct parser *parser, const char *path, bool go_on)
{
	struct dlpc_batch *batch = parser->batch;
	struct source *outer = parser->source;
	struct source source = {
		.parent = outer,
		.depth = outer ? outer->depth + 1 : 0,
		.go_on = go_on || (outer && outer->go_on),
	};
	char *text, *name;
	int err = check_nesting(&source, path);

	if (!err)
		err = dlpc_text_read(path, &text);
	if (err)
		return err;
	parser->bytes += strlen(text);
	name = strdup(path);
	batch->files[batch->file_count++] = name;

	if (!name) {
		err = dlpc_fail(-ENOMEM, "out of memory");
	} else if (parser->bytes > BATCH_MAX_TEXT) {
		err = dlpc_fail(-EFBIG, "the batch has more than %u MiB of text",
				BATCH_MAX_TEXT >> 20);
	} else {
		source.path = name;
		parser->source = &source;
		err = parse_text(parser, text);
		parser->source = outer;
	}
	free(text);
	return err;
}

int dlpc_batch_read(const char *path, struct dlpc_batch **batch)
{
	struct parser parser = { .batch = calloc(1, sizeof(**batch)) };
	int err;

	*batch = NULL;
	if (!parser.batch)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = parse_file(&parser, path, false);
	if (!err && !parser.batch->count)
		err = dlpc_fail(-EBADMSG, "%s holds no command", path);
	if (err)
		dlpc_batch_free(parser.batch);
	else
		*batch = parser.batch;
	return err;
}
