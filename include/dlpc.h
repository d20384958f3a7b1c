/* SPDX-License-Identifier: MIT */
/* libdlpc drives TI's DLP micromirror controllers. This is the whole of it. */
#ifndef DLPC_H
#define DLPC_H

#include <dlpc/batch.h>
#include <dlpc/device.h>
#include <dlpc/display.h>
#include <dlpc/error.h>
#include <dlpc/flash.h>
#include <dlpc/frame.h>
#include <dlpc/image.h>
#include <dlpc/light.h>
#include <dlpc/lightcrafter.h>
#include <dlpc/link.h>
#include <dlpc/pattern.h>
#include <dlpc/plan.h>
#include <dlpc/raw.h>
#include <dlpc/schedule.h>
#include <dlpc/selftest.h>
#include <dlpc/sequence.h>
#include <dlpc/settings.h>
#include <dlpc/solution.h>
#include <dlpc/video.h>

#endif
