// SPDX-License-Identifier: MIT
/* WriteReg, and the look-up tables that are written with it. */
#include <errno.h>
#include <stdlib.h>

#include "batch.h"

struct step *dlpc_batch_open_table(const struct parser *parser)
{
	return parser->source->table ? &parser->batch->steps[parser->source->table - 1] : NULL;
}

int dlpc_batch_register(struct parser *parser, const struct call *call)
{
	struct step *table = dlpc_batch_open_table(parser);
	uint32_t count, *words;

	if (!table) {
		dlpc_batch_note_register(parser, call->n[0], call->n[1]);
		return dlpc_batch_add_numbers(parser, STEP_REGISTER, call);
	}
	count = table->n[1];
	if (count == DLPC200_MAILBOX_MAX_WORDS)
		return dlpc_fail(-EFBIG, "%s has more than %u words", table->text, count);
	/* The room doubles whenever the count is a power of two. */
	words = count & (count - 1) ?
			table->data :
			reallocarray(table->data, count ? 2 * count : 1, sizeof(*words));
	if (!words)
		return dlpc_fail(-ENOMEM, "out of memory");
	table->data = words;
	words[table->n[1]++] = call->n[1];
	return 0;
}

int dlpc_batch_begin_table(struct parser *parser, const struct call *call)
{
	static const struct {
		const char *name;
		enum dlpc_mailbox_id id;
	} tables[] = {
		{ .name = "RWC_LUT", .id = DLPC_MAILBOX_RWC },
		{ .name = "SEQ_LUT", .id = DLPC_MAILBOX_SEQ },
		{ .name = "CMT_LUT", .id = DLPC_MAILBOX_CMT },
		{ .name = "UMCTDM_LUT", .id = DLPC_MAILBOX_UMCTDM },
	};

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		struct step *step;

		if (!dlpc_text_equal(call->words[0], tables[i].name))
			continue;
		step = dlpc_batch_add(parser, STEP_MAILBOX, tables[i].name);
		if (!step)
			return -ENOMEM;
		step->n[0] = tables[i].id;
		parser->source->table = parser->batch->count;
		return 0;
	}
	return dlpc_fail(-EINVAL, "the table %.40s is not RWC_LUT, SEQ_LUT, CMT_LUT or UMCTDM_LUT",
			 call->words[0]);
}

int dlpc_batch_end_table(struct parser *parser, const struct call *call)
{
	const struct step *table = dlpc_batch_open_table(parser);

	if (!table)
		return dlpc_fail(-EBADMSG, "%.40s ends without DLP_RegIO_BeginLUTdata",
				 call->words[0]);
	if (!dlpc_text_equal(call->words[0], table->text))
		return dlpc_fail(-EBADMSG, "%.40s ends, but line %u began %s", call->words[0],
				 table->line, table->text);
	if (!table->n[1])
		return dlpc_fail(-EBADMSG, "%s is empty", table->text);
	parser->source->table = 0;
	return table->n[0] == DLPC_MAILBOX_SEQ ? dlpc_batch_check_table(parser, table) : 0;
}
