// SPDX-License-Identifier: MIT
/* Which attributes tell how a local device does. */
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "local.h"

#define UPDATE_STATE "firmware_update/state"
#define WIRING "check the wiring, or lower the clock rate"

/**
 * struct rule - How to judge the attributes whose names fit a pattern
 * @pattern: for fnmatch(); the first rule that fits an attribute holds
 * @good: the values that need no remark, between spaces; NULL for all
 * @health: what any other value means
 * @advice: and in words
 * @term: for dlpc_term(), if @advice has a %s
 * @final: with such a value, the chip takes no more questions
 */
struct rule {
	const char *pattern;
	const char *good;
	enum dlpc_health health;
	const char *advice;
	const char *term;
	bool final;
};

#define RULE(_pattern, _good, _health, _advice) \
	.pattern = (_pattern), .good = " " _good " ", .health = (_health), .advice = (_advice)
#define SHOW(_pattern) { .pattern = (_pattern) }
#define WARN(pattern, good, advice) { RULE(pattern, good, DLPC_HEALTH_WARNING, advice) }
#define FAULT(pattern, good, advice) { RULE(pattern, good, DLPC_HEALTH_FAULT, advice) }
#define FINAL(pattern, good, advice) \
	{ RULE(pattern, good, DLPC_HEALTH_FAULT, advice), .final = true }

static const struct rule rules[] = {
	/* These two come first, since the driver has them also when the chip cannot be asked. */
	FAULT("fault/light", "0",
	      "the light may be on: it is to be dark, and cannot be read as dark"),
	{ RULE("inhibited_by", "none", DLPC_HEALTH_WARNING,
	       "the light is inhibited; %s allows it again"),
	  .term = "dlpc_light_allow()" },
	FAULT(UPDATE_STATE, "idle erasing writing",
	      "a firmware update failed after the erase: do not power off, and run it again"),
	FINAL("programming_mode", "0",
	      "the boot loader runs in place of the firmware; set programming_mode to 0"),
	FINAL("link/state", "running programming unknown",
	      "no dialect fits the chip's answers; give ti,status-bytes and the byte order"),
	FAULT("fault/dmd", "0", "the DMD reports an error; check its seating, cable and supply"),
	FAULT("fault/temperature", "0",
	      "the DMD is above hwmon's temp1_crit; switch the light off, and check the cooling"),
	{ RULE("fault/eeprom", "0", DLPC_HEALTH_FAULT,
	       "the EDID memory failed; write it again with %s"),
	  .term = "dlpc_edid_write()" },
	FAULT("fault/dad", "0",
	      "the mirror driver (DLPA200) reports a fault; check its supply and temperature"),
	FAULT("fault/led_driver", "0",
	      "the LED driver reports a fault; check its supply and the LEDs"),
	FAULT("fault/uart", "0", "the serial port reports a fault; check what is attached to it"),
	FAULT("fault/dad_link", "0",
	      "the chip cannot reach the mirror driver (DLPA200); check the DMD board's cable"),
	FAULT("fault/dmd_link", "0", "the chip cannot reach the DMD; check its seating and cable"),
	FAULT("fault/led_link", "0",
	      "the chip cannot reach the LED driver; check its cable and supply"),
	FAULT("fault/self_test", "0",
	      "the pattern memory failed its power-up test; reset, then suspect the board"),
	FAULT("fault/*", "0", "the chip reports a fault"),
	FAULT("*/over_temperature", "0",
	      "shut down by heat; let it cool, then set led_driver/enable to 1"),
	FAULT("*/strobe_timeout", "0",
	      "shut down for lack of strobes; start the sequence, then set led_driver/enable to 1"),
	FAULT("flash_init", "ok not_attempted",
	      "no power-up settings loaded: the user flash is blank, absent or damaged"),
	WARN("link/ack", "working unknown",
	     "ACK never shows the chip as busy, so long commands will fail; check its wire"),
	WARN("flash_programming_mode", "0",
	     "the chip is in its flash programming mode; reset it when the flash is written"),
	WARN("self_test_done", "1", "the power-up test of the pattern memory has not ended"),
	{ RULE("parked", "0", DLPC_HEALTH_WARNING, "the mirrors are parked; %s releases them"),
	  .term = "dlpc_unpark()" },
	WARN("parked_by_switch", "0",
	     "the park switch holds the mirrors, and software cannot release them"),
	WARN("sequence/running", "1",
	     "no sequence runs, so there is no light; set sequence/enable to 1"),
	WARN("power_state", "active", "there is no light until it is active; see projection_mode"),
	SHOW("light"),
	SHOW("*/lit"),
	SHOW("projection_mode"),
	SHOW("dmd_error_raw"),
	SHOW("reset_count"),
	SHOW("input/active"),
	SHOW("color_wheel/spinning"),
};

/* The driver has these without asking the chip. NAKs are normal, and left out. */
static const struct rule counters[] = {
	WARN("link/bad_echoes", "0", "bytes were damaged on the wire; " WIRING),
	WARN("link/bad_responses", "0", "answers were damaged on the wire; " WIRING),
	WARN("link/timeouts", "0",
	     "the chip stayed busy; with no damaged bytes, suspect it or its busy wire"),
	WARN("link/bus_errors", "0",
	     "the host's bus controller failed transfers; see the kernel log"),
	WARN("link/ignored_writes", "0",
	     "the chip ignored writes; if they work at the next try, check the wiring"),
	WARN("link/unexpected_resets", "0",
	     "the chip restarted by itself and lost its settings; check its supply"),
	SHOW("link/retries"),
	SHOW("link/recoveries"),
	SHOW("link/pacing"),
};

/**
 * struct survey - One walk over the status
 * @dev: the device
 * @item: the user's callback
 * @data: its argument
 * @silence: why the chip is asked no more, each question costing a time-out
 * @unreachable: and that is a fault, not a firmware update
 * @ended: a final rule has found its fault
 */
struct survey {
	struct dlpc_device *dev;
	dlpc_status_fn *item;
	void *data;
	char silence[512];
	bool unreachable;
	bool ended;
};

static bool is_link_failure(int err)
{
	return err == -ETIMEDOUT || err == -ENXIO || err == -EBADMSG || err == -ECOMM ||
	       err == -EREMOTEIO;
}

static bool is_first_fit(const struct rule *table, const struct rule *rule, const char *name)
{
	while (table <= rule && fnmatch(table->pattern, name, 0))
		table++;
	return table == rule;
}

static bool is_good(const struct rule *rule, const char *value)
{
	char word[DLPC_VALUE_SIZE + 2];

	snprintf(word, sizeof(word), " %s ", value);
	return !rule->good || strstr(rule->good, word);
}

static int judge(struct survey *survey, const char *name, const struct rule *rule)
{
	struct dlpc_status status = { .name = name };
	char value[DLPC_VALUE_SIZE], reason[sizeof(survey->silence)];
	int err = dlpc_local_get(survey->dev, name, value);

	if (is_link_failure(err)) {
		snprintf(survey->silence, sizeof(survey->silence), "%s", dlpc_error());
		survey->unreachable = true;
		return 0;
	}
	if (err && !dlpc_is_unknown(err))
		return err;
	if (!err) {
		status.value = value;
		if (!is_good(rule, value)) {
			status.health = rule->health;
			status.advice = rule->term ? dlpc_write_phrase(reason, rule->advice,
								       dlpc_term(rule->term)) :
						     rule->advice;
			survey->ended = rule->final;
		}
		if (!strcmp(name, UPDATE_STATE) &&
		    (!strcmp(value, "erasing") || !strcmp(value, "writing")))
			snprintf(survey->silence, sizeof(survey->silence),
				 "a firmware update is running: do not power off");
	} else if (err != -ENODATA && err != -EOPNOTSUPP) {
		/* A fault that cannot be read must not pass for no fault. */
		snprintf(reason, sizeof(reason), "%s", dlpc_error());
		status.health = rule->health;
		status.advice = rule->good ? reason : NULL;
	}
	return survey->item(&status, survey->data);
}

static int judge_all(struct survey *survey, const struct dlpc_attribute *list, int count,
		     const struct rule *table, size_t rows)
{
	int err = 0;

	for (const struct rule *rule = table; rule < table + rows; rule++) {
		for (int i = 0; !err && i < count; i++) {
			if (table != counters && (*survey->silence || survey->ended))
				return 0;
			if (list[i].flags & DLPC_SETTING_READ &&
			    is_first_fit(table, rule, list[i].name))
				err = judge(survey, list[i].name, rule);
		}
	}
	return err;
}

static int report_link(const struct survey *survey)
{
	struct dlpc_status status = { .name = "link", .value = "up" };

	if (*survey->silence) {
		status.value = survey->unreachable ? "down" : "busy";
		status.health = survey->unreachable ? DLPC_HEALTH_FAULT : DLPC_HEALTH_WARNING;
		status.advice = survey->silence;
	}
	return survey->item(&status, survey->data);
}

int dlpc_local_status(struct dlpc_device *dev, dlpc_status_fn *item, void *data)
{
	struct survey survey = { .dev = dev, .item = item, .data = data };
	struct dlpc_attribute *list;
	int count = dlpc_local_attributes(dev, &list);
	int err;

	if (count < 0)
		return count;
	err = judge_all(&survey, list, count, rules, ARRAY_SIZE(rules));
	if (!err)
		err = report_link(&survey);
	if (!err)
		err = judge_all(&survey, list, count, counters, ARRAY_SIZE(counters));
	free(list);
	return err;
}
