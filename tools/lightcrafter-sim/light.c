// SPDX-License-Identifier: MIT
/* Whether light leaves the module: an LED in use has a current, and there is a picture. */
#include <time.h>

#include "sim.h"

#define VIDEO_RED 2

uint64_t light_now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* Red, green and blue are 0 to 2, and any other number is all of them. */
static bool has_current(const struct setup *setup, unsigned int led)
{
	for (size_t i = 0; i < 3; i++)
		if ((led == i || led > 2) && number(setup->led_currents + 2 * i, 2))
			return true;
	return false;
}

bool light_shines(const struct device *device)
{
	const struct setup *setup = &device->setup;

	if (setup->mode[0] == MODE_SEQUENCE)
		return device->showing && has_current(setup, setup->sequence.led);
	if (setup->mode[0] == MODE_VIDEO && setup->video_mode[2] >= VIDEO_RED)
		return has_current(setup, setup->video_mode[2] - VIDEO_RED);
	return has_current(setup, LED_DEFAULT);
}
