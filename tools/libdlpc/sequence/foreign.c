// SPDX-License-Identifier: MIT
/* Jobs whose layers are not images, and so cannot be read. */
#include <stdlib.h>

#include "../base/util.h"
#include "members.h"

static int refuse_name(const char *name)
{
	static const struct {
		const char *ending;
		const char *format;
	} formats[] = {
		{ .ending = ".svg", .format = "SVG drawings" },
		{ .ending = ".pw0Img", .format = "in Anycubic's own pw0Img format" },
		{ .ending = ".pwsImg", .format = "in Anycubic's own pwsImg format" },
		{ .ending = ".pwszImg", .format = "in Anycubic's own pwszImg format" },
		{ .ending = ".dxf", .format = "DXF drawings" },
		{ .ending = ".slc", .format = "SLC contours" },
		{ .ending = ".cli", .format = "CLI contours" },
		{ .ending = ".rle", .format = "in a printer's own run-length code" },
		{ .ending = ".bin", .format = "in a printer's own binary format" },
	};
	uint64_t number;

	if (!dlpc_name_number(name, &number))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (dlpc_name_ends_in(name, formats[i].ending))
			return dlpc_fail(-ENOTSUP,
					 "its layers, such as %s, are %s, which cannot be read; export or convert the job to a ZIP file of PNG layers",
					 name, formats[i].format);
	return 0;
}

static int refuse_files(const struct dlpc_folder *folder)
{
	int err = 0;

	for (size_t i = 0; !err && i < folder->count; i++)
		err = refuse_name(folder->files[i]->path);
	return err;
}

/* Most names are not those of subfolders, so a failure to list one means nothing. */
static int refuse_subfolder(const struct dlpc_folder *folder, const char *name)
{
	struct dlpc_folder *below = NULL;
	char *path;
	int err = dlpc_folder_join(folder, name, &path);

	if (err)
		return err;
	if (!dlpc_folder_open(path, NULL, &below))
		err = refuse_files(below);
	dlpc_folder_close(below);
	free(path);
	return err;
}

int dlpc_folder_refuse_foreign(const struct dlpc_folder *folder)
{
	int err = refuse_files(folder);

	for (size_t i = 0; !err && !folder->archive && i < folder->count; i++)
		err = refuse_subfolder(folder, folder->files[i]->path);
	return err;
}
