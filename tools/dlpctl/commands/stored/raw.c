// SPDX-License-Identifier: MIT
/* raw: any command to a DLPC4422. */
#include <ctype.h>
#include <linux/dlpc.h>
#include <stdio.h>

#include "../../cli/cli.h"

static unsigned int reply_size;

static bool take_byte(const char *text, uint8_t *byte)
{
	unsigned int value;

	/* Whoever writes 05 10 means hexadecimal, and would send another byte. */
	if (text[0] == '0' && isdigit((unsigned char)text[1])) {
		cli_usage("write '%s' as 0x%s if it is hexadecimal, and without the zero if not",
			  text, text);
		return false;
	}
	if (!cli_number("a byte, in decimal or after 0x,", text, 0, UINT8_MAX, &value))
		return false;
	*byte = value;
	return true;
}

static void print_reply(const uint8_t *reply, unsigned int size)
{
	struct json_object *list;

	if (!cli.json) {
		for (unsigned int i = 0; i < size; i++)
			printf("0x%02x%c", reply[i], i + 1 < size ? ' ' : '\n');
		return;
	}
	list = json_object_new_array();
	for (unsigned int i = 0; i < size; i++)
		json_object_array_add(list, json_object_new_int(reply[i]));
	cli_json(list);
}

static enum exit_status run_raw(int argc, char *argv[])
{
	uint8_t bytes[1 + DLPC_RAW_MAX_SIZE] = {}, reply[DLPC_RAW_MAX_SIZE];
	struct dlpc_device *device;
	int ret;

	for (int i = 0; i < argc; i++)
		if (!take_byte(argv[i], &bytes[i]))
			return EXIT_USAGE;
	device = cli_device();
	if (!device)
		return EXIT_FAILED;
	ret = dlpc_raw_command(device, bytes[0], bytes + 1, argc - 1, reply, reply_size);
	if (ret < 0)
		return cli_result(ret);
	if ((unsigned int)ret < reply_size)
		cli_note("warning: the reply has only %d of %u bytes", ret, reply_size);
	print_reply(reply, ret);
	return EXIT_DONE;
}

static const struct cli_option options[] = {
	{ .name = "read",
	  .value = "N",
	  .help = "read N bytes; any BYTEs are written first, as a selector",
	  .number = &reply_size,
	  .min = 1,
	  .max = DLPC_RAW_MAX_SIZE },
	{},
};

COMMAND(raw) = {
	.name = "raw",
	.arguments = "OPCODE [BYTE]...",
	.summary = "Send any command to a DLPC4422",
	.help = "Bytes are decimal, or hexadecimal after 0x, in wire order. Nothing checks them,\n"
		"and in programming mode some opcodes erase the flash. It needs CAP_SYS_RAWIO.\n",
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 1 + DLPC_RAW_MAX_SIZE,
	.options = options,
	.run = run_raw,
};
