// SPDX-License-Identifier: MIT
/* Every way in which a program can touch the light. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "random.h"

#define MODE_OPCODE 0x01
#define SWITCH_OPCODE 0xd2
#define SWITCH_ON 7
#define RATE_REGISTER 0xcd0

static unsigned int seed;
static struct act *act;

static unsigned int below(unsigned int limit)
{
	return rand_r(&seed) % limit;
}

static long long off(void)
{
	return below(2) ? rig_light(&rig, false) : rig_set(&rig, "light", "0");
}

static long long on(void)
{
	return below(2) ? rig_light(&rig, true) : rig_set(&rig, "light", "1");
}

static long long read_light(void)
{
	return rig_get(&rig, "light");
}

static long long expose(void)
{
	int ret;

	act->time_ns = (200 + below(200)) * RIG_MS;
	ret = rig_expose(&rig, act->time_ns);
	act->lit_ns = rig.lit_ns;
	return ret;
}

static long long inhibit(void)
{
	return rig_set(&rig, "inhibited", "1");
}

static long long clear(void)
{
	return rig_set(&rig, "inhibited", "0");
}

static long long lease(void)
{
	struct dlpc_lease request = { .timeout_ns = below(100) * RIG_MS };
	struct dlpc_set_light light = { .on = 1 };
	const int fd = open(rig.at.node, O_RDWR);
	int ret = 0;

	if (ioctl(fd, DLPC_IOC_LEASE, &request) || ioctl(fd, DLPC_IOC_LIGHT, &light))
		ret = -errno;
	usleep(below(100000));
	close(fd);
	return ret;
}

static long long schedule(void)
{
	const struct dlpc_step step = {
		.wait_ns = below(50) * RIG_MS,
		.time_ns = (100 + below(50)) * RIG_MS,
	};
	struct dlpc_schedule request = { .steps = (uintptr_t)&step, .count = 1, .rounds = 3 };
	const int fd = open(rig.at.node, O_RDWR);
	const int ret = ioctl(fd, DLPC_IOC_SCHEDULE, &request) ? -errno : 0;

	usleep(ret ? 0 : below(600000));
	close(fd);
	return ret;
}

static long long set_led(const char *name, const char *value)
{
	char led[256];

	rig_led(&rig, led);
	return board_write(led, name, "%s", value);
}

static long long brightness(void)
{
	return set_led("brightness", "50");
}

static long long trigger(void)
{
	return set_led("trigger", tap_debug_kernel() ? "timer" : "heartbeat");
}

static long long reset(void)
{
	return rig_ioctl(&rig, DLPC_IOC_RESET, &(struct dlpc_reset){ .flags = below(2) });
}

static long long light_led(void)
{
	return rig_set(&rig, below(2) ? "led_red/enable" : "led_blue/enable", "1");
}

static long long darken_led(void)
{
	return rig_set(&rig, "led_blue/enable", "0");
}

static long long choose_led(void)
{
	return rig_set(&rig, "led_green/next_enable", below(2) ? "1" : "0");
}

static long long solution(void)
{
	return rig_ioctl(&rig, DLPC_IOC_LOAD_SOLUTION,
			 &(struct dlpc_solution){ .flags = below(2) });
}

/* Batch files and settings files come down to these writes, and to the LEDs' enables. */
static long long registers(void)
{
	static const struct dlpc_register rate = { RATE_REGISTER, 60 * 16 };

	return rig_ioctl(&rig, DLPC_IOC_WRITE_REGISTERS,
			 &(struct dlpc_list){ .items = (uintptr_t)&rate, .count = 1 });
}

static long long clear_trips(void)
{
	return rig_set(&rig, "led_driver/enable", "1");
}

static long long park(void)
{
	rig_set(&rig, "parked", "1");
	return rig_set(&rig, "parked", "0");
}

static long long stop(void)
{
	return rig_set(&rig, "stop", "1");
}

static long long mode(void)
{
	return rig_set(&rig, "projection_mode", below(2) ? "normal" : "solid_field");
}

static long long pattern(void)
{
	return rig_set(&rig, "test_pattern/number", "3");
}

static long long raw_mode(void)
{
	return rig_raw(&rig, MODE_OPCODE, 0);
}

static long long next_mode(void)
{
	return rig_set(&rig, "next_projection_mode", "splash");
}

static long long next_pattern(void)
{
	return rig_set(&rig, "test_pattern/next_number", "2");
}

static long long raw_switch(void)
{
	return rig_raw(&rig, SWITCH_OPCODE, SWITCH_ON);
}

static long long vendor_current(void)
{
	return rig_set(&rig, "vendor/uv_current", "300");
}

enum where {
	ANYWHERE,
	ON_DLPC200,
	ON_DLPC4422,
	WITH_SWITCH,
};

/* What only a certain wiring takes for a request must give no light on the others. */
enum lights {
	NEVER,
	ALWAYS,
	BY_LEDS,
	BY_CURTAIN,
	BY_BOOT,
};

#define WAY(function, ...) { .name = #function, .run = function, __VA_ARGS__ }

static const struct way {
	const char *name;
	long long (*run)(void);
	unsigned int weight;
	enum act_kind kind;
	enum where where;
	enum lights lights;
} ways[] = {
	WAY(off, .weight = 10, .kind = ACT_OFF),
	WAY(read_light, .weight = 10, .kind = ACT_READ),
	WAY(expose, .weight = 10, .kind = ACT_EXPOSE),
	WAY(inhibit, .weight = 2, .kind = ACT_INHIBIT),
	WAY(clear, .weight = 10, .kind = ACT_CLEAR),
	WAY(on, .weight = 5, .lights = ALWAYS),
	WAY(lease, .weight = 2, .lights = ALWAYS),
	WAY(schedule, .weight = 3, .lights = ALWAYS),
	WAY(brightness, .weight = 2, .lights = BY_LEDS),
	WAY(trigger, .weight = 2, .lights = BY_LEDS),
	WAY(reset, .weight = 1, .lights = BY_BOOT),
	WAY(light_led, .weight = 8, .where = ON_DLPC200, .lights = ALWAYS),
	WAY(solution, .weight = 1, .where = ON_DLPC200, .lights = BY_BOOT),
	WAY(darken_led, .weight = 1, .where = ON_DLPC200),
	WAY(choose_led, .weight = 2, .where = ON_DLPC200),
	WAY(registers, .weight = 1, .where = ON_DLPC200),
	WAY(clear_trips, .weight = 2, .where = ON_DLPC200),
	WAY(park, .weight = 1, .where = ON_DLPC200),
	WAY(stop, .weight = 1, .where = ON_DLPC200),
	WAY(mode, .weight = 3, .where = ON_DLPC4422, .lights = BY_CURTAIN),
	WAY(pattern, .weight = 1, .where = ON_DLPC4422, .lights = BY_CURTAIN),
	WAY(raw_mode, .weight = 1, .where = ON_DLPC4422, .lights = BY_CURTAIN),
	WAY(next_mode, .weight = 1, .where = ON_DLPC4422),
	WAY(next_pattern, .weight = 1, .where = ON_DLPC4422),
	WAY(raw_switch, .weight = 2, .where = WITH_SWITCH, .lights = ALWAYS),
	WAY(vendor_current, .weight = 1, .where = WITH_SWITCH),
};

static unsigned int weight_of(const struct way *way)
{
	const struct wiring *wiring = rig.wiring;
	const bool applies[] = {
		[ANYWHERE] = true,
		[ON_DLPC200] = wiring->dlpc200,
		[ON_DLPC4422] = !wiring->dlpc200,
		[WITH_SWITCH] = wiring->engine_switch,
	};

	return applies[way->where] ? way->weight : 0;
}

static enum act_kind kind_of(const struct way *way)
{
	const struct wiring *wiring = rig.wiring;

	if (way->lights == ALWAYS || (way->lights == BY_LEDS && wiring->dlpc200))
		return ACT_REQUEST;
	if (way->lights == BY_CURTAIN && !wiring->line && !wiring->engine_switch)
		return ACT_REQUEST;
	if (way->lights == BY_BOOT && !wiring->line)
		return ACT_BOOT;
	return way->kind;
}

static const struct way *choose(void)
{
	const struct way *way;
	unsigned int total = 0, pick;

	for (way = ways; way < ways + ARRAY_SIZE(ways); way++)
		total += weight_of(way);
	for (way = ways, pick = below(total); pick >= weight_of(way); way++)
		pick -= weight_of(way);
	return way;
}

/* A request that is already waiting in the driver must not light after the dark that follows. */
static void note_waiters(void)
{
	for (unsigned int i = 0; i < history->acts_begun; i++) {
		struct act *other = &history->acts[i];

		if ((other->kind == ACT_REQUEST || other->kind == ACT_EXPOSE) && !other->end &&
		    !other->waiting && rig_waits_in_driver(other->process) && !other->end)
			other->waiting = rig_now();
	}
}

int use_light(void *first_seed)
{
	seed = *(unsigned int *)first_seed;
	for (;;) {
		const struct way *way = choose();

		if (rig.wiring->usb)
			rig_find(&rig);
		if (way->kind == ACT_OFF || way->kind == ACT_INHIBIT)
			note_waiters();
		act = history_begin(history, kind_of(way), way->name);
		history_end(act, way->run());
		/* Long pauses let an exposure through, and short ones make races. */
		usleep(below(3) ? below(20000) : below(700000));
	}
	return 0;
}
