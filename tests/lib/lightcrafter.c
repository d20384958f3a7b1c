// SPDX-License-Identifier: MIT
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

bool lightcrafter_is_lit(void)
{
	FILE *file = fopen("state", "r");
	char text[1024] = "";

	if (!file || !fread(text, 1, sizeof(text) - 1, file))
		tap_bail("cannot read the state");
	fclose(file);
	return strstr(text, "\nlit 1\n");
}

void lightcrafter_stop(void)
{
	if (kill((pid_t)strtol(pid, NULL, 10), SIGTERM) || pclose(output))
		tap_bail("the LightCrafter simulator did not end well");
}
