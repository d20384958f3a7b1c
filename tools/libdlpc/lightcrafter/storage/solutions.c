// SPDX-License-Identifier: MIT
/* The solutions in a LightCrafter's flash. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../sharing/light.h"
#include "solutions.h"

#define LIST_REPLY_MAX (2 + 256 * LC_NAME_SIZE)

int dlpc_lc_solutions(struct dlpc_device *dev, dlpc_solution_fn *solution, void *data)
{
	const struct lc_command command = { .code = LC_SOLUTIONS };
	struct lc_reply reply = { .limit = LIST_REPLY_MAX };
	int err = dlpc_lc_failed(dev, dlpc_lc_run(dev, &command, &reply), "list the solutions");

	if (!err)
		err = dlpc_lc_parse_solutions(reply.data, reply.size, solution, data);
	free(reply.data);
	return err;
}

/* Takes \xNN for a byte, so that every name can be given as it is listed. */
static int encode_name(const char *name, uint8_t *field, size_t room)
{
	size_t length = 0;

	for (; *name; length++) {
		uint8_t byte = *name++;

		if (byte == '\\' && name[0] == 'x' && isxdigit((unsigned char)name[1]) &&
		    isxdigit((unsigned char)name[2])) {
			const char digits[] = { name[1], name[2], '\0' };

			byte = strtoul(digits, NULL, 16);
			name += 3;
		}
		if (length == room || !byte)
			break;
		field[length] = byte;
		if (!*name)
			return 0;
	}
	return dlpc_fail(-EINVAL, "a name has 1 to %zu bytes, none of them 0", room);
}

static int is_called(const struct dlpc_solution_entry *solution, void *name)
{
	return !strcmp(solution->name, name);
}

static int confirm(struct dlpc_device *dev, enum dlpc_solution_op op, const uint8_t *field)
{
	char listed[LC_TEXT_SIZE];
	int ret;

	dlpc_lc_text(listed, field, LC_NAME_SIZE);
	if (op == DLPC_SOLUTION_OP_DELETE)
		return dlpc_confirm(dev, "this deletes the solution '%s' from %s", listed,
				    dev->name);
	if (op != DLPC_SOLUTION_OP_SAVE || !dev->confirm)
		return 0;
	ret = dlpc_lc_solutions(dev, is_called, listed);
	if (ret <= 0)
		return ret;
	return dlpc_confirm(dev, "this replaces the solution '%s' on %s", listed, dev->name);
}

/* A solution has LED currents in it, and may have other patterns. */
static int run(struct dlpc_device *dev, enum dlpc_solution_op op, const struct lc_command *command)
{
	struct lc_currents currents;
	int off = 0, err;

	if ((op == DLPC_SOLUTION_OP_LOAD || op == DLPC_SOLUTION_OP_SAVE) &&
	    dlpc_lc_recall(dev).light != LC_SWITCH_ON)
		off = dlpc_lc_read_currents(dev, &currents);
	if (off < 0)
		return off;
	err = dlpc_lc_run(dev, command, NULL);
	if (err)
		return err;
	if (off && op == DLPC_SOLUTION_OP_SAVE)
		dlpc_warn(dev, "the light is off, so the solution has no LED current");
	if (!off || op != DLPC_SOLUTION_OP_LOAD)
		return 0;
	dlpc_warn(dev, "the light was off and is put out again, but may have shone for a moment");
	return dlpc_lc_light_off(dev);
}

int dlpc_lc_solution(struct dlpc_device *dev, enum dlpc_solution_op op, const char *name)
{
	static const struct {
		uint8_t action;
		const char *verb;
	} ops[] = {
		[DLPC_SOLUTION_OP_DELETE] = { .action = 0, .verb = "delete" },
		[DLPC_SOLUTION_OP_LOAD] = { .action = 1, .verb = "load" },
		[DLPC_SOLUTION_OP_DEFAULT] = { .action = 2, .verb = "default to" },
		[DLPC_SOLUTION_OP_SAVE] = { .verb = "save" },
	};
	const bool save = op == DLPC_SOLUTION_OP_SAVE;
	uint8_t field[LC_NAME_SIZE] = { 0 };
	const struct lc_command command = {
		.code = save ? LC_SOLUTIONS : LC_MANAGE_SOLUTION,
		.head = &ops[op].action,
		.head_size = !save,
		.body = field,
		.body_size = sizeof(field),
		.timeouts = LC_FLASH_TIMEOUTS,
	};
	/* A new name keeps its NUL, for the sake of other programs. */
	int err = encode_name(name, field, sizeof(field) - save);

	if (!err) {
		err = confirm(dev, op, field);
		if (err)
			return err;
		err = run(dev, op, &command);
	}
	if (err == -ENOENT)
		dlpc_set_error("%s; %s has the names", dlpc_error(),
			       dlpc_term("dlpc_solution_list()"));
	return dlpc_lc_failed(dev, err, "%s the solution '%s'", ops[op].verb, name);
}
