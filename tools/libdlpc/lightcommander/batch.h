/* SPDX-License-Identifier: MIT */
/* A batch file as a flat list of steps, and the parser that makes it. */
#ifndef LIBDLPC_LIGHTCOMMANDER_BATCH_H
#define LIBDLPC_LIGHTCOMMANDER_BATCH_H

#include <limits.h>
#include <sys/types.h>

#include "../base/text.h"
#include "../local/local.h"

#define BATCH_MAX_NESTING 16
#define BATCH_MAX_FILES 4096
#define BATCH_MAX_LINES 1000000
#define BATCH_MAX_TEXT (64U << 20)
/* The longest command: a full order table, after its depth. */
#define BATCH_MAX_ARGS (1 + DLPC200_SLOTS)

#define BATCH_PWM_PORTS 4
#define BATCH_PWM_ALL_PORTS BATCH_PWM_PORTS
#define BATCH_PWM_TICK_NS 40
#define BATCH_PWM_MAX_TICKS 2047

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
 * @STEP_PWM_PERIOD: give the PWM ports a period of @n[0] ticks
 * @STEP_PWM_DUTY: give PWM port @n[0], or all, a duty cycle of @n[1] ticks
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
	STEP_PWM_PERIOD,
	STEP_PWM_DUTY,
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
	/* The outermost, and those that are named. */
	char *files[1 + BATCH_MAX_FILES];
	unsigned int file_count;
	struct dlpc_batch_timing timing;
};

/* A line of one of the batch's files. */
struct place {
	const char *file;
	unsigned int line;
};

/* A number, and the line that gave it; that has no file if none did. */
struct written {
	uint32_t value;
	struct place place;
};

/**
 * struct timing - What the batch has said of the sequence so far
 * @period: of a frame, in ticks of 10 ns
 * @rate: frames a second, times 16
 * @share: the exposure, in percent of the frame, times 256
 * @depth: bits a pixel
 * @order_depth: those of the last order
 * @table: the start of the last SEQ_LUT
 * @disabled: _DisablePwmSeq came last, not _EnablePwmSeq
 * @unchecked: a register has changed since they were last compared
 */
struct timing {
	struct written period;
	struct written rate;
	struct written share;
	struct written depth;
	struct written order_depth;
	struct place table;
	bool disabled;
	bool unchecked;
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
 * @timing: the sequence so far
 * @nested: the batch file that the line in hand asks to run, or ""
 * @nested_goes_on: its &source.go_on
 * @placed: the message names its file and line already
 */
struct parser {
	struct dlpc_batch *batch;
	struct source *source;
	unsigned int lines;
	size_t bytes;
	unsigned int files_named;
	struct timing timing;
	char nested[PATH_MAX];
	bool nested_goes_on;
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
 *	  "+" the last may repeat. NULL if it takes none.
 * @build: appends its steps; NULL if it only reads @setting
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

/* The rows that read a setting, ending in one of zeros. */
extern const struct command dlpc_batch_reads[];

static inline struct place dlpc_batch_here(const struct parser *parser)
{
	return (struct place){ .file = parser->source->path, .line = parser->source->line };
}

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
 * dlpc_batch_add_numbers() - Append a step whose numbers are a call's arguments
 * @parser: the parser
 * @kind: what it does
 * @call: has at most three
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_batch_add_numbers(struct parser *parser, enum step_kind kind, const struct call *call);

/**
 * dlpc_batch_add_setting() - Append a step on a setting
 * @parser: the parser
 * @kind: STEP_SET or STEP_GET
 * @call: its first argument takes the place of a "?" in @setting
 * @setting: the name
 *
 * Return: as dlpc_batch_add().
 */
struct step *dlpc_batch_add_setting(struct parser *parser, enum step_kind kind,
				    const struct call *call, const char *setting);

/**
 * dlpc_batch_warn() - Append a warning
 * @parser: the parser
 * @place: the line that it is about
 * @fmt: printf format
 *
 * Return: 0 or -ENOMEM.
 */
__attribute__((format(printf, 3, 4))) int dlpc_batch_warn(struct parser *parser, struct place place,
							  const char *fmt, ...);

/**
 * dlpc_batch_open_table() - Find the look-up table that has begun and not ended
 * @parser: the parser
 *
 * Return: its step, or NULL.
 */
struct step *dlpc_batch_open_table(const struct parser *parser);

/**
 * dlpc_batch_note_register() - Keep track of the sequence through a register's write
 * @parser: the parser
 * @address: any register
 * @value: what is written
 */
void dlpc_batch_note_register(struct parser *parser, uint32_t address, uint32_t value);

/**
 * dlpc_batch_forget_timing() - Note that the chip replaces its sequence by itself
 * @parser: the parser
 */
void dlpc_batch_forget_timing(struct parser *parser);

/**
 * dlpc_batch_check_table() - Warn of a SEQ_LUT that is not whole
 * @parser: the parser
 * @table: its step, with at least one word
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_batch_check_table(struct parser *parser, const struct step *table);

/**
 * dlpc_batch_check_timing() - Warn of timing registers that disagree, once
 * @parser: the parser
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_batch_check_timing(struct parser *parser);

/**
 * dlpc_batch_check_end() - Warn of what the batch leaves amiss, and fill in its timing
 * @parser: the parser, after the last line of the outermost file
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_batch_check_end(struct parser *parser);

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

/* For &command.build: those that name a file. */
int dlpc_batch_nested(struct parser *parser, const struct call *call);
int dlpc_batch_image(struct parser *parser, const struct call *call);
int dlpc_batch_edid(struct parser *parser, const struct call *call);
/* And those of registers and look-up tables. */
int dlpc_batch_register(struct parser *parser, const struct call *call);
int dlpc_batch_begin_table(struct parser *parser, const struct call *call);
int dlpc_batch_end_table(struct parser *parser, const struct call *call);

/**
 * struct batch_pwm - What a run has asked of the PWM ports; all zeros at its start
 * @duty: each port's duty cycle in ticks, which may be longer than the period
 * @asked: a bit for each port whose @duty is set
 *
 * The PWM class takes no duty cycle above the period, but a longer period may follow.
 */
struct batch_pwm {
	uint32_t duty[BATCH_PWM_PORTS];
	unsigned int asked;
};

/**
 * dlpc_batch_pwm_check() - Check that this user may set the PWM ports
 * @dev: a DLPC200
 *
 * Return: 0 or a negative errno.
 */
int dlpc_batch_pwm_check(struct dlpc_device *dev);

/**
 * dlpc_batch_pwm_period() - Change the period that all ports share
 * @dev: a DLPC200
 * @pwm: the run's
 * @ticks: from 1
 *
 * Ports that are on are off meanwhile, and stay off if it fails.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_batch_pwm_period(struct dlpc_device *dev, const struct batch_pwm *pwm, uint32_t ticks);

/**
 * dlpc_batch_pwm_duty() - Change a duty cycle
 * @dev: a DLPC200
 * @pwm: the run's
 * @port: from 0, or BATCH_PWM_ALL_PORTS
 * @ticks: 0 switches it off
 *
 * Return: 0 or a negative errno.
 */
int dlpc_batch_pwm_duty(struct dlpc_device *dev, struct batch_pwm *pwm, uint32_t port,
			uint32_t ticks);

#endif
