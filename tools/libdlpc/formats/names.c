// SPDX-License-Identifier: MIT
/* What a file's name tells of it. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../base/util.h"
#include "folder.h"

/* So many always fit in 64 bits. */
#define MAX_DIGITS 18

bool dlpc_name_ends_in(const char *name, const char *ending)
{
	const char *dot = strrchr(name, '.');

	return dot && !strcasecmp(dot, ending);
}

bool dlpc_name_is_image(const char *name)
{
	static const char *const endings[] = {
		".png", ".bmp", ".dib", ".tif", ".tiff", ".pbm", ".pgm",
		".ppm", ".pnm", ".dbi", ".jpg", ".jpeg", ".npy",
	};

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (dlpc_name_ends_in(name, endings[i]))
			return true;
	return false;
}

bool dlpc_name_is_preview(const char *name)
{
	static const char *const words[] = {
		"preview", "previews", "thumbnail", "thumbnails", "thumb", "thumbs",
	};

	/* A name that starts with a number has its place in the series. */
	if (isdigit((unsigned char)*name))
		return false;
	while (*name) {
		size_t length = 0;

		while (isalpha((unsigned char)name[length]))
			length++;
		for (size_t i = 0; i < ARRAY_SIZE(words); i++)
			if (length == strlen(words[i]) && !strncasecmp(name, words[i], length))
				return true;
		name += length ? length : 1;
	}
	return false;
}

bool dlpc_name_is_model_view(const char *name)
{
	return !strcasecmp(name, "3d.png");
}

bool dlpc_name_is_layer(const char *name)
{
	return dlpc_name_is_image(name) && strpbrk(name, DIGITS) && !dlpc_name_is_preview(name) &&
	       !dlpc_name_is_model_view(name);
}

const char *dlpc_name_number(const char *name, uint64_t *number)
{
	const char *dot = strrchr(name, '.'), *start = dot;

	while (dot && start > name && dot - start < MAX_DIGITS && isdigit((unsigned char)start[-1]))
		start--;
	if (start == dot)
		return NULL;
	*number = strtoull(start, NULL, 10);
	return start;
}
