/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_SEQUENCE_ASSESS_H
#define LIBDLPC_SEQUENCE_ASSESS_H

#include "entries.h"

#define NOTICE(kind) DLPC_NOTICE_BIT(DLPC_NOTICE_##kind)

/*
 * Decodes an image and foresees what processing will do to it. What it yields has
 * no pixels, only the notices and traits. DLPC_NOTICE_BLACK is of this image alone.
 */
dlpc_fetch_fn dlpc_sequence_assess;

#endif
