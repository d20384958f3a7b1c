/* SPDX-License-Identifier: MIT */
/* A batch file as a flat list of steps, and the parser that makes it. */
#ifndef LIBDLPC_LIGHTCOMMANDER_BATCH_H
#define LIBDLPC_LIGHTCOMMANDER_BATCH_H

#include <sys/types.h>

#include "../base/text.h"
#include "../local/local.h"

#define BATCH_MAX_NESTING 16
#define BATCH_MAX_FILES 4096
#define BATCH_MAX_LINES 1000000
#define BATCH_MAX_TEXT (64U << 20)
/* The longest command: a full order table, after its depth. */
#define BATCH_MAX_ARGS (1 + DLPC200_SLOTS)

/**
 * enum step_kind - What a step does, and with which of its members
 * @STEP_WARNING: nothing; @text says why
 * @STEP_SET: write @value to the setting @text
 * @STEP_GET: read the setting @text
 * @STEP_ACTION: the &enum dlpc_action @n[0]
 * @STEP_REGISTER: write @n[1] to the register @n[0]
 * @STEP_MAILBOX: write the @n[1] words at @data to mailbox @n[0], called @text
 * @STEP_ORDER: the @n[1] image numbers at @data, at depth @n[0]
 * @STEP_IMAGE: store the file @text in slot @n[1], at depth @n[0]
 * @STEP_FLASH_PATTERN: copy @n[1] bytes from the flash at @n[0] to plane @n[2]
 * @STEP_SOLUTION: load the solution at @n[0], with a reset if @n[1]
 * @STEP_EDID: write the @n[1] bytes at @data, from the file @text, at @n[0]
 */
enum step_kind {
	STEP_WARNING,
	STEP_SET,
	STEP_GET,
	STEP_ACTION,
	STEP_REGISTER,
	STEP_MAILBOX,
	STEP_ORDER,
	STEP_IMAGE,
	STEP_FLASH_PATTERN,
	STEP_SOLUTION,
	STEP_EDID,
};

/**
 * struct step - One thing to send
 * @kind: gives the members from @n on their meaning
 * @file: one of the batch's @files
 * @line: counted from 1
 * @go_on: a failure does not stop the run
 * @n: numbers
 * @value: a setting's value
 * @text: its own, or NULL
 * @data: its own, or NULL
 */
struct step {
	enum step_kind kind;
	const char *file;
	unsigned int line;
	bool go_on;
	uint32_t n[3];
	char value[24];
	char *text;
	void *data;
};

struct dlpc_batch {
	struct step *steps;
	size_t count;
	size_t room;
	char *files[BATCH_MAX_FILES];
	unsigned int file_count;
};

/**
 * struct source - A batch file that is being read
 * @parent: the one that named it, or NULL
 * @path: one of the batch's @files
 * @device: with @inode, what tells a cycle
 * @inode: see @device
 * @depth: 0 for the outermost
 * @line: the one in hand
 * @go_on: it was named with "stop on error" off
 * @table: the open look-up table's step number plus 1, or 0
 */
struct source {
	const struct source *parent;
	const char *path;
	dev_t device;
	ino_t inode;
	unsigned int depth;
	unsigned int line;
	bool go_on;
	size_t table;
};

/**
 * struct parser - What lasts through all the files of a batch
 * @batch: the result
 * @source: the innermost file
 * @lines: how many have been read
 * @bytes: and their size
 * @files_named: batch files, images and EDIDs
 * @sequence_depth: what was last written to the depth register, or 0
 * @placed: the message names its file and line already
 */
struct parser {
	struct dlpc_batch *batch;
	struct source *source;
	unsigned int lines;
	size_t bytes;
	unsigned int files_named;
	unsigned int sequence_depth;
	bool placed;
};

struct command;

/**
 * struct call - A command with its arguments, which have been checked
 * @command: its row of the table
 * @words: the arguments as they were written
 * @n: the value of each that is a number
 * @count: how many there are
 */
struct call {
	const struct command *command;
	char *const *words;
	uint32_t n[BATCH_MAX_ARGS];
	unsigned int count;
};

/**
 * struct command - One command of the batch language
 * @name: as TI spells it
 * @args: a letter for each argument, from the table in arguments.c. After a
 *	  "+" the last may repeat.
 * @build: appends its steps
 * @setting: for @build: a setting's name, whose "?" stands for the first argument
 * @action: for @build
 */
struct command {
	const char *name;
	const char *args;
	int (*build)(struct parser *parser, const struct call *call);
	const char *setting;
	enum dlpc_action action;
};

/* The messages of all these name no place: the parser adds it. */

/**
 * dlpc_batch_add() - Append a step for the line in hand
 * @parser: the parser
 * @kind: what it does
 * @text: copied, or NULL
 *
 * Return: the step, valid until the next is added; NULL with the message set.
 */
struct step *dlpc_batch_add(struct parser *parser, enum step_kind kind, const char *text);

/**
 * dlpc_batch_command() - Turn a command into steps
 * @parser: the parser
 * @words: its name and arguments
 * @count: at least 1
 *
 * Return: 0 or a negative errno.
 */
int dlpc_batch_command(struct parser *parser, char *const *words, unsigned int count);

/**
 * dlpc_batch_arguments() - Check a call's arguments, and fill in their values
 * @call: complete but for @call->n
 *
 * Return: 0 or -EINVAL.
 */
int dlpc_batch_arguments(struct call *call);

/**
 * dlpc_batch_word() - Give an argument as the setting's value or name has it
 * @call: the call
 * @index: which argument
 * @text: receives the word or the number
 * @size: room at @text
 */
void dlpc_batch_word(const struct call *call, unsigned int index, char *text, size_t size);

/**
 * dlpc_batch_find() - Find a file that a batch file names, as Windows would
 * @parser: the parser
 * @name: as it was written
 * @path: receives the path of a regular file, in PATH_MAX bytes
 *
 * Return: 0 or a negative errno.
 */
int dlpc_batch_find(struct parser *parser, const char *name, char *path);

/* For &command.build: those that name a file. */
int dlpc_batch_nested(struct parser *parser, const struct call *call);
int dlpc_batch_image(struct parser *parser, const struct call *call);
int dlpc_batch_edid(struct parser *parser, const struct call *call);

#endif
