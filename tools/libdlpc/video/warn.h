/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_VIDEO_WARN_H
#define LIBDLPC_VIDEO_WARN_H

#include <stdio.h>

#include <dlpc/video.h>

/* Tells whoever a struct dlpc_video_setup names. The rest is a printf format of one line. */
#define dlpc_video_warn(setup, ...)                                      \
	do {                                                             \
		const struct dlpc_video_setup *warn_setup = (setup);     \
		char warn_line[512];                                     \
									 \
		snprintf(warn_line, sizeof(warn_line), __VA_ARGS__);     \
		if (warn_setup->warning)                                 \
			warn_setup->warning(warn_line, warn_setup->warning_data); \
	} while (0)

#endif
