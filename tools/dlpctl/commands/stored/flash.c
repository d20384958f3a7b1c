// SPDX-License-Identifier: MIT
/* flash, firmware and edid: what a DLPC200 keeps without power. */
#include <string.h>

#include "../../cli/cli.h"

static unsigned int offset, size, write_flags;

static void report_crc(uint16_t crc)
{
	struct json_object *result;

	if (!cli.json)
		return;
	result = json_object_new_object();
	cli_json_number(result, "crc", crc);
	cli_json(result);
}

static enum exit_status write_flash(struct dlpc_device *device, const char *path)
{
	uint16_t crc;
	int written = dlpc_flash_write(device, path, offset, write_flags, &crc);

	if (written < 0)
		return cli_result(written);
	cli_note("wrote %d bytes; the chip's CRC of the last pages is 0x%04x, unchecked", written,
		 crc);
	report_crc(crc);
	return EXIT_DONE;
}

static enum exit_status run_flash(int argc, char *argv[])
{
	const bool writing = !strcmp(argv[0], "write");
	struct dlpc_device *device;

	if (writing ? argc != 2 : argc != 1 || strcmp(argv[0], "erase") != 0)
		return cli_usage("flash takes 'write FILE' or 'erase'");
	if (writing ? size : write_flags)
		return cli_usage("--size goes with erase, and --no-erase with write");
	device = cli_device();
	if (!device)
		return EXIT_FAILED;
	if (writing)
		return write_flash(device, argv[1]);
	return cli_result(dlpc_flash_erase(device, offset, size ? size : DLPC_FLASH_SIZE - offset));
}

static enum exit_status run_firmware(struct dlpc_device *device, int argc, char *argv[])
{
	uint16_t crc;
	int err;

	err = dlpc_firmware_write(device, argv[0], &crc);
	if (err)
		return cli_result(err);
	cli_note("the new firmware starts at the next reset; the chip's CRC is 0x%04x, unchecked",
		 crc);
	report_crc(crc);
	return EXIT_DONE;
}

static enum exit_status run_edid(struct dlpc_device *device, int argc, char *argv[])
{
	return cli_result(dlpc_edid_write(device, argv[0]));
}

static const struct cli_option flash_options[] = {
	{ .name = "offset",
	  .value = "N",
	  .help = "where to start (0, as an image from LightCommander must)",
	  .number = &offset,
	  .max = DLPC_FLASH_SIZE - 1 },
	{ .name = "size",
	  .value = "N",
	  .help = "erase: how many bytes (up to the end)",
	  .number = &size,
	  .min = 1,
	  .max = DLPC_FLASH_SIZE },
	{ .name = "no-erase",
	  .help = "write: the range is erased already, and may start at any\n"
		  "multiple of 256",
	  .flags = &write_flags,
	  .flag = DLPC_FLASH_NO_ERASE },
	{},
};

#define ASKS "It asks first on a terminal, otherwise needs --yes, and needs CAP_SYS_RAWIO.\n"

COMMAND(flash) = {
	.name = "flash",
	.arguments = "write FILE | erase",
	.summary = "Write or erase a DLPC200's user flash",
	.help = "The flash is erased in sectors of 128 KiB and cannot be read, so a write must\n"
		"start at a sector, and the rest of its last sector is lost too.\n" ASKS,
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 2,
	.options = flash_options,
	.run = run_flash,
};

COMMAND(firmware) = {
	.name = "firmware",
	.arguments = "FILE",
	.summary = "Replace a DLPC200's firmware",
	.help = "FILE is TI's image of 5,242,880 bytes. The update cannot be interrupted. If it\n"
		"fails, do not power off: run it again.\n" ASKS,
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 1,
	.run_on = run_firmware,
};

COMMAND(edid) = {
	.name = "edid",
	.arguments = "FILE",
	.summary = "Replace the EDID of a DLPC200's video input",
	.help = "FILE is a binary EDID of 128 bytes; its header and checksum are checked.\n" ASKS,
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 1,
	.run_on = run_edid,
};
