// SPDX-License-Identifier: MIT
/* find-link: which SPI settings a DLPC200 answers to. */
#include "../../cli/cli.h"

struct findings {
	struct json_object *combinations;
	bool present_works;
	unsigned int untried;
};

static int take_choice(const struct dlpc_link_choice *choice, void *data)
{
	struct json_object *item = json_object_new_object();
	struct findings *found = data;

	cli_json_string(item, "properties", choice->properties);
	json_object_object_add(item, "present", json_object_new_boolean(choice->present));
	json_object_object_add(item, "tried", json_object_new_boolean(choice->tried));
	json_object_object_add(item, "works", json_object_new_boolean(choice->works));
	json_object_array_add(found->combinations, item);

	found->present_works |= choice->present && choice->works;
	found->untried += !choice->tried;
	if (choice->works && !cli.json)
		puts(*choice->properties ? choice->properties : "(no properties)");
	return 0;
}

static enum exit_status explain(const struct findings *found, int working)
{
	if (found->present_works) {
		cli_note("the present settings work, so no others were tried");
		return EXIT_DONE;
	}
	if (found->untried)
		cli_note("%u combinations were left out, since the SPI host lacks their mode",
			 found->untried);
	if (!working) {
		cli_note("spi-cs-high was not tried: if it is wrong, %s",
			 "the chip takes other devices' bytes for commands");
		cli_note("some SPI hosts' own chip select rises after each byte: %s",
			 "if the host's node has no cs-gpios, add it");
		return cli_error("the chip answers to no settings; %s",
				 "check its power and wiring, or lower spi-max-frequency");
	}
	cli_note("give the chip's node just the first line's properties, out of %s, and restart",
		 "spi-cpol, spi-cpha, spi-lsb-first, ti,lsb-first and ti,cs-per-byte");
	if (working > 1)
		cli_note("if link/bad_echoes then grows, take the next line");
	return EXIT_DONE;
}

static enum exit_status run_find_link(struct dlpc_device *device, int argc, char *argv[])
{
	struct findings found = {};
	struct json_object *result;
	int working;

	found.combinations = json_object_new_array();
	result = json_object_new_object();
	json_object_object_add(result, "combinations", found.combinations);

	working = dlpc_find_link(device, take_choice, &found);
	if (working >= 0 && cli.json)
		cli_json(result);
	else
		json_object_put(result);
	return working < 0 ? cli_result(working) : explain(&found, working);
}

COMMAND(find_link) = {
	.name = "find-link",
	.summary = "Find the SPI settings of a DLPC200 that does not answer",
	.help = "Tries each SPI mode, order of bits and use of chip select, and prints the device\n"
		"tree properties of each combination that works. It sends nothing that the chip\n"
		"could take for a command, and leaves the settings as they were.\n\n"
		"spi-cs-high is not tried: if it is wrong, the chip takes other devices' bytes\n"
		"for commands.\n",
	.group = GROUP_INSPECT,
	.run_on = run_find_link,
};
