// SPDX-License-Identifier: MIT
/* The command line, and the listening socket. */
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "wire.h"

#define EXIT_USAGE 2
#define DEFAULT_PORT 0x5555

static const char usage[] =
	"Usage: lightcrafter-sim [OPTION...]\n"
	"Simulate a DLP LightCrafter on 127.0.0.1, and print its address.\n"
	"\n"
	"  --port N           listen here (21845); 0 takes any free port\n"
	"  --mirrors FILE     keep the picture in this .png, .bmp, .pgm or .ppm file\n"
	"  --record FOLDER    save every new picture, as 0000.png and onwards\n"
	"  --state FILE       keep the state here, as lines of name and value\n"
	"  --log FILE         write a line for each command\n"
	"  --firmware TEXT    the DM365's version (4.0); older ones lack commands\n"
	"  --camera FORMAT    rgb888, gray8, gray10, uyvy, rgb565 or bayer\n"
	"  --camera-header N  bytes before the camera's pixels (11)\n"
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
	"SIGUSR1 is a pulse on the trigger input, and SIGUSR2 a power cycle.\n";

static struct server server = {
	.device = {
		.firmware = 4,
		.versions = { "4.0", "2.6.43", "2.6" },
		.default_solution = NO_SOLUTION,
		.address = { 127, 0, 0, 1 },
		.camera_header = 11,
	},
	.faults = {
		.packet = PAYLOAD_MAX,
		.cut = NEVER,
		.stall = NEVER,
		.corrupt = NEVER,
	},
};

static uint64_t port = DEFAULT_PORT;

static const struct {
	const char *name;
	uint64_t *value;
	uint64_t least, most;
} numbers[] = {
	{ "port", &port, 0, UINT16_MAX },
	{ "busy", &server.faults.busy, 0, UINT32_MAX },
	{ "delay", &server.faults.delay_ms, 0, INT_MAX },
	{ "rate", &server.faults.rate, 100000, UINT64_C(1) << 40 },
	{ "split", &server.faults.split, 1, UINT32_MAX },
	{ "packet", &server.faults.packet, 1, PAYLOAD_MAX },
	{ "cut", &server.faults.cut, 0, UINT32_MAX },
	{ "stall", &server.faults.stall, 0, UINT32_MAX },
	{ "corrupt", &server.faults.corrupt, 0, UINT32_MAX },
	{ "sweep", &server.faults.sweep, 1, UINT32_MAX },
	{ "noise", &server.faults.noise, 1, UINT32_MAX },
	{ "seed", &server.faults.seed, 0, UINT32_MAX },
};

/* Keys from 0 up are indices into numbers[]. */
static const struct option other_options[] = {
	{ "mirrors", required_argument, NULL, 'm' },
	{ "record", required_argument, NULL, 'r' },
	{ "state", required_argument, NULL, 's' },
	{ "log", required_argument, NULL, 'l' },
	{ "firmware", required_argument, NULL, 'f' },
	{ "camera", required_argument, NULL, 'c' },
	{ "camera-header", required_argument, NULL, 'H' },
	{ "fail", required_argument, NULL, 'F' },
	{ "bad-memory", no_argument, NULL, 'b' },
	{ "help", no_argument, NULL, 'h' },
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
		server.report.log = fopen(arg, "w");
		if (!server.report.log)
			err(EXIT_FAILURE, "cannot write %s", arg);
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
	case 'b':
		device->bad_memory = true;
		break;
	case 'h':
		fputs(usage, stdout);
		exit(EXIT_SUCCESS);
	default:
		if ((size_t)key >= COUNT_OF(numbers))
			errx(EXIT_USAGE, "see --help");
		*numbers[key].value = parse_number(numbers[key].name, arg, numbers[key].least,
						   numbers[key].most);
	}
}

static void parse_options(int argc, char *argv[])
{
	struct option options[COUNT_OF(numbers) + COUNT_OF(other_options)];
	int key;

	for (size_t i = 0; i < COUNT_OF(numbers); i++)
		options[i] = (struct option){ numbers[i].name, required_argument, NULL, (int)i };
	memcpy(options + COUNT_OF(numbers), other_options, sizeof(other_options));
	while ((key = getopt_long(argc, argv, "h", options, NULL)) >= 0)
		take_option(key, optarg);
	if (optind < argc)
		errx(EXIT_USAGE, "'%s' is not an option; see --help", argv[optind]);
}

static int catch_signals(void)
{
	sigset_t set;
	int fd;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGUSR1);
	sigaddset(&set, SIGUSR2);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, 0);
	if (fd < 0)
		err(EXIT_FAILURE, "cannot catch signals");
	return fd;
}

static int listen_on_loopback(void)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	const int fd = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), on = 1;
	socklen_t size = sizeof(address);

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) ||
	    bind(fd, (struct sockaddr *)&address, size) || listen(fd, 16) ||
	    getsockname(fd, (struct sockaddr *)&address, &size))
		err(EXIT_FAILURE, "cannot listen on port %u (try --port 0)", (unsigned int)port);
	printf("lightcrafter://127.0.0.1:%u\n", ntohs(address.sin_port));
	fflush(stdout);
	return fd;
}

static void move_on(uint64_t *fault)
{
	if (*fault != NEVER)
		*fault += server.faults.sweep;
}

int main(int argc, char *argv[])
{
	int listener;

	parse_options(argc, argv);
	server.signals = catch_signals();
	device_power_up(&server.device);
	report_update(&server.report, &server.device, true);
	listener = listen_on_loopback();

	while (wire_wait(&server, listener, POLLIN, -1)) {
		server.client = accept(listener, NULL, NULL);
		if (server.client < 0)
			continue;
		serve_client(&server);
		close(server.client);
		move_on(&server.faults.cut);
		move_on(&server.faults.stall);
		move_on(&server.faults.corrupt);
	}
	device_release(&server.device);
	return EXIT_SUCCESS;
}
