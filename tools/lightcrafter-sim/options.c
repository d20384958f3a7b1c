// SPDX-License-Identifier: MIT
/* The command line, and the simulator that it describes. */
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "wire.h"

#define DEFAULT_PORT 0x5555
#define FIRST_NUMBER 0x100
#define FIRST_SWITCH 0x200
#define EXIT_USAGE 2

static const char usage[] =
	"Usage: lightcrafter-sim [OPTION...]\n"
	"Simulate a DLP LightCrafter on 127.0.0.1, and print its address.\n"
	"\n"
	"  --port N           listen here (21845); 0 takes any free port\n"
	"  --mirrors FILE     keep the picture in this .png, .bmp, .pgm or .ppm file\n"
	"  --record FOLDER    save every new picture, as 0000.png and onwards\n"
	"  --state FILE       keep the state here, as lines of name and value\n"
	"  --log FILE         write a line for each command\n"
	"  --light FILE       write the start and length of each spell of light, in us\n"
	"  --firmware TEXT    the DM365's version (4.0); older ones lack commands\n"
	"  --camera FORMAT    rgb888, gray8, gray10, uyvy, rgb565 or bayer\n"
	"  --camera-header N  bytes before the camera's pixels (11)\n"
	"\n"
	"Other ways in which a real module may behave:\n"
	"  --connections N    serve this many connections at once (1)\n"
	"  --turn-away        close any more than that, instead of letting them wait\n"
	"  --strict-stop      answer a stop outside sequence mode with error 1\n"
	"  --long-settings    answer 0400 without an 18th byte with error 1\n"
	"  --dark-start       under the command trigger, show nothing before an advance\n"
	"  --late-display     show the pattern of 0405 only after a start\n"
	"  --brief-patterns   end a triggered pattern after its exposure\n"
	"  --fragile-custom   let the mode and the settings disable a custom sequence\n"
	"  --degamma          pass a static image through an S-shaped curve\n"
	"\n"
	"Faults:\n"
	"  --busy N           answer \"busy\" N times to each packet\n"
	"  --delay MS         wait before each answer\n"
	"  --rate BITS        limit the link to this many bits a second\n"
	"  --split N          send answers in pieces of N bytes\n"
	"  --packet N         put at most N bytes of data in a packet\n"
	"  --cut N            close each connection after N bytes, in and out\n"
	"  --stall N          fall silent after N bytes, in and out\n"
	"  --corrupt N        flip a bit in byte N of each connection's answers\n"
	"  --sweep N          move those three on by N after each connection\n"
	"  --noise N          flip a bit in one byte out of N, each way\n"
	"  --seed N           where the noise falls\n"
	"  --fail CMD:E[,E]   answer a command with errors, as in 0401:4,5\n"
	"  --bad-memory       read each pattern back with one pixel wrong\n"
	"\n"
	"SIGUSR1 is a pulse on the trigger input, and SIGUSR2 a power cycle, which\n"
	"ends every connection.\n";

static struct server server = {
	.device = {
		.firmware = 4,
		.versions = { "4.0", "2.6.43", "2.6" },
		.default_solution = NO_SOLUTION,
		.address = { 127, 0, 0, 1 },
		.camera_header = 11,
	},
	.port = DEFAULT_PORT,
	.connections = 1,
	.faults = {
		.packet = PAYLOAD_MAX,
		.cut = NEVER,
		.stall = NEVER,
		.corrupt = NEVER,
	},
};

static const struct {
	const char *name;
	uint64_t *value;
	uint64_t least, most;
} numbers[] = {
	{ .name = "port", .value = &server.port, .most = UINT16_MAX },
	{ .name = "connections", .value = &server.connections, .least = 1, .most = CLIENTS_MAX },
	{ .name = "busy", .value = &server.faults.busy, .most = UINT32_MAX },
	{ .name = "delay", .value = &server.faults.delay_ms, .most = INT_MAX },
	{ .name = "rate",
	  .value = &server.faults.rate,
	  .least = 100000,
	  .most = UINT64_C(1) << 40 },
	{ .name = "split", .value = &server.faults.split, .least = 1, .most = UINT32_MAX },
	{ .name = "packet", .value = &server.faults.packet, .least = 1, .most = PAYLOAD_MAX },
	{ .name = "cut", .value = &server.faults.cut, .most = UINT32_MAX },
	{ .name = "stall", .value = &server.faults.stall, .most = UINT32_MAX },
	{ .name = "corrupt", .value = &server.faults.corrupt, .most = UINT32_MAX },
	{ .name = "sweep", .value = &server.faults.sweep, .least = 1, .most = UINT32_MAX },
	{ .name = "noise", .value = &server.faults.noise, .least = 1, .most = UINT32_MAX },
	{ .name = "seed", .value = &server.faults.seed, .most = UINT32_MAX },
};

static const struct {
	const char *name;
	bool *value;
} switches[] = {
	{ .name = "bad-memory", .value = &server.device.bad_memory },
	{ .name = "turn-away", .value = &server.turn_away },
	{ .name = "strict-stop", .value = &server.device.readings.strict_stop },
	{ .name = "long-settings", .value = &server.device.readings.long_settings },
	{ .name = "dark-start", .value = &server.device.readings.dark_start },
	{ .name = "late-display", .value = &server.device.readings.late_display },
	{ .name = "brief-patterns", .value = &server.device.readings.brief_patterns },
	{ .name = "fragile-custom", .value = &server.device.readings.fragile_custom },
	{ .name = "degamma", .value = &server.device.readings.degamma },
};

static const struct option other_options[] = {
	{ .name = "mirrors", .has_arg = required_argument, .val = 'm' },
	{ .name = "record", .has_arg = required_argument, .val = 'r' },
	{ .name = "state", .has_arg = required_argument, .val = 's' },
	{ .name = "log", .has_arg = required_argument, .val = 'l' },
	{ .name = "light", .has_arg = required_argument, .val = 'L' },
	{ .name = "firmware", .has_arg = required_argument, .val = 'f' },
	{ .name = "camera", .has_arg = required_argument, .val = 'c' },
	{ .name = "camera-header", .has_arg = required_argument, .val = 'H' },
	{ .name = "fail", .has_arg = required_argument, .val = 'F' },
	{ .name = "help", .has_arg = no_argument, .val = 'h' },
	{ 0 },
};

static uint64_t parse_number(const char *name, const char *text, uint64_t least, uint64_t most)
{
	char *end;
	const uint64_t value = strtoull(text, &end, strncmp(text, "0x", 2) != 0 ? 10 : 16);

	if (!isdigit((unsigned char)*text) || *end || value < least || value > most)
		errx(EXIT_USAGE, "--%s takes a number from %ju to %ju, not '%s'", name,
		     (uintmax_t)least, (uintmax_t)most, text);
	return value;
}

static void parse_failure(char *text)
{
	char *errors;
	const unsigned long code = strtoul(text, &errors, 16);

	if (errors == text || *errors != ':' || code > UINT16_MAX)
		errx(EXIT_USAGE, "--fail takes a command and error codes, as in 0401:4,5");
	if (server.faults.fail_errors.size && code != server.faults.fail_code)
		errx(EXIT_USAGE, "--fail is for one command only");
	server.faults.fail_code = code;
	errors++;
	while (errors)
		buffer_add_number(&server.faults.fail_errors,
				  parse_number("fail", strsep(&errors, ","), 0, UINT8_MAX), 1);
}

/* In "DM365 v2.1" it is the 2. */
static unsigned int parse_major(char *text)
{
	unsigned int major = 0;

	while (*text) {
		if (!isdigit((unsigned char)*text)) {
			text++;
			continue;
		}
		major = strtoul(text, &text, 10);
		if (*text == '.')
			break;
	}
	return major;
}

static enum camera_format parse_camera(const char *text)
{
	static const char *const names[] = {
		"rgb888", "gray8", "gray10", "uyvy", "rgb565", "bayer"
	};

	for (size_t i = 0; i < COUNT_OF(names); i++)
		if (!strcmp(text, names[i]))
			return i;
	errx(EXIT_USAGE, "'%s' is not a camera format; see --help", text);
}

static FILE *create(const char *path)
{
	FILE *file = fopen(path, "w");

	if (!file)
		err(EXIT_FAILURE, "cannot write %s", path);
	return file;
}

static void take_number(size_t row, const char *arg)
{
	*numbers[row].value = parse_number(numbers[row].name, arg, numbers[row].least,
					   numbers[row].most);
}

static void take_option(int key, char *arg)
{
	struct device *device = &server.device;

	switch (key) {
	case 'm':
		server.report.mirrors = arg;
		break;
	case 'r':
		if (mkdir(arg, 0777) && errno != EEXIST)
			err(EXIT_FAILURE, "cannot create %s", arg);
		server.report.record = arg;
		break;
	case 's':
		server.report.state = arg;
		break;
	case 'l':
		server.report.log = create(arg);
		break;
	case 'L':
		server.report.light = create(arg);
		break;
	case 'f':
		snprintf(device->versions[VERSION_DM365], NAME_SIZE, "%s", arg);
		device->firmware = parse_major(arg);
		break;
	case 'c':
		device->camera_format = parse_camera(arg);
		break;
	case 'H':
		device->camera_header = parse_number("camera-header", arg, 5, 64);
		break;
	case 'F':
		parse_failure(arg);
		break;
	case 'h':
		fputs(usage, stdout);
		exit(EXIT_SUCCESS);
	default:
		if (key >= FIRST_SWITCH)
			*switches[key - FIRST_SWITCH].value = true;
		else if (key >= FIRST_NUMBER)
			take_number(key - FIRST_NUMBER, arg);
		else
			errx(EXIT_USAGE, "see --help");
	}
}

struct server *options_parse(int argc, char *argv[])
{
	struct option options[COUNT_OF(numbers) + COUNT_OF(switches) + COUNT_OF(other_options)];
	struct option *next = options;
	int key;

	for (size_t i = 0; i < COUNT_OF(numbers); i++)
		*next++ = (struct option){ .name = numbers[i].name,
					   .has_arg = required_argument,
					   .val = FIRST_NUMBER + (int)i };
	for (size_t i = 0; i < COUNT_OF(switches); i++)
		*next++ = (struct option){ .name = switches[i].name, .val = FIRST_SWITCH + (int)i };
	memcpy(next, other_options, sizeof(other_options));
	while ((key = getopt_long(argc, argv, "h", options, NULL)) >= 0)
		take_option(key, optarg);
	if (optind < argc)
		errx(EXIT_USAGE, "'%s' is not an option; see --help", argv[optind]);
	return &server;
}
