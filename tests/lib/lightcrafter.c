// SPDX-License-Identifier: MIT
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "lightcrafter.h"

static FILE *output;
static char pid[32], address[64];

const char *lightcrafter_start(const char *options, ...)
{
	char command[512];
	va_list args;
	int length;

	length = snprintf(command, sizeof(command), "echo $$; exec lightcrafter-sim --port 0 ");
	va_start(args, options);
	vsnprintf(command + length, sizeof(command) - length, options, args);
	va_end(args);
	output = popen(command, "r");
	if (!output || fscanf(output, "%31s %63s", pid, address) != 2)
		tap_bail("cannot run: %s", command);
	return address;
}

void lightcrafter_stop(void)
{
	if (kill((pid_t)strtol(pid, NULL, 10), SIGTERM) || pclose(output))
		tap_bail("the LightCrafter simulator did not end well");
}
