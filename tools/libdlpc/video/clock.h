/* SPDX-License-Identifier: MIT */
/* Nanoseconds on CLOCK_MONOTONIC, which the kernel stamps its frames with. */
#ifndef LIBDLPC_VIDEO_CLOCK_H
#define LIBDLPC_VIDEO_CLOCK_H

#include <stdint.h>
#include <time.h>

#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S UINT64_C(1000000000)

static inline uint64_t dlpc_video_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static inline struct timespec dlpc_video_timespec(uint64_t ns)
{
	return (struct timespec){ .tv_sec = (time_t)(ns / NS_PER_S),
				  .tv_nsec = (long)(ns % NS_PER_S) };
}

/* A signal ends it early. */
static inline void dlpc_video_sleep_until(uint64_t ns)
{
	const struct timespec until = dlpc_video_timespec(ns);

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

#endif
