// SPDX-License-Identifier: MIT
/* A build without libdrm: no output can be opened, so the other calls are never made. */
#include <errno.h>

#include "../base/error.h"
#include "kms.h"

#ifndef HAVE_LIBDRM
static int missing(void)
{
	return dlpc_fail(-ENOSYS,
			 "video needs libdrm, and this libdlpc was built without it; install libdrm's development files and build it again");
}

int dlpc_list_video_outputs(const char *name, dlpc_video_output_fn *found, void *data)
{
	return missing();
}

int dlpc_kms_open(struct dlpc_kms *kms, const char *name, const struct dlpc_video_setup *setup,
		  const struct dlpc_modeline *given)
{
	return missing();
}

int dlpc_kms_restore(struct dlpc_kms *kms, const struct dlpc_video_setup *setup)
{
	return missing();
}

void dlpc_kms_close(struct dlpc_kms *kms)
{
}

int dlpc_kms_new_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
	return missing();
}

void dlpc_kms_finish_buffer(const struct dlpc_buffer *buffer)
{
}

void dlpc_kms_free_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
}

int dlpc_kms_flip(struct dlpc_kms *kms, const struct dlpc_buffer *buffer,
		  struct dlpc_video_frame *when)
{
	return missing();
}

int dlpc_kms_check_cable(const struct dlpc_kms *kms, bool streaming)
{
	return missing();
}

int dlpc_kms_check_frame(const struct dlpc_kms *kms)
{
	return missing();
}
#endif
