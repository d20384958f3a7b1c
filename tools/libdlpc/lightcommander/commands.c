// SPDX-License-Identifier: MIT
/* The commands of the batch language, and the steps that each becomes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "batch.h"

static int add_set(struct parser *parser, const struct call *call, const char *setting,
		   unsigned int argument)
{
	struct step *step = dlpc_batch_add_setting(parser, STEP_SET, call, setting);

	if (!step)
		return -ENOMEM;
	dlpc_batch_word(call, argument, step->value, sizeof(step->value));
	return 0;
}

static int set(struct parser *parser, const struct call *call)
{
	return add_set(parser, call, call->command->setting, call->count - 1);
}

static int get(struct parser *parser, const struct call *call)
{
	return dlpc_batch_add_setting(parser, STEP_GET, call, call->command->setting) ? 0 : -ENOMEM;
}

static int switch_sequence(struct parser *parser, const char *value)
{
	struct step *step = dlpc_batch_add(parser, STEP_SET, "sequence/enable");

	if (!step)
		return -ENOMEM;
	snprintf(step->value, sizeof(step->value), "%s", value);
	return 0;
}

static int enable(struct parser *parser, const struct call *call)
{
	int err = dlpc_batch_check_timing(parser);

	if (err)
		return err;
	parser->timing.disabled = false;
	return switch_sequence(parser, "1");
}

static int disable(struct parser *parser, const struct call *call)
{
	parser->timing.disabled = true;
	return switch_sequence(parser, "0");
}

static int action(struct parser *parser, const struct call *call)
{
	struct step *step = dlpc_batch_add(parser, STEP_ACTION, call->command->setting);

	if (!step)
		return -ENOMEM;
	step->n[0] = call->command->action;
	return 0;
}

static int test_pattern(struct parser *parser, const struct call *call)
{
	const uint32_t repeat = call->n[3];

	if (repeat & (repeat - 1))
		return dlpc_fail(-EINVAL, "%s: the frequency must be a power of two, not %u",
				 call->command->name, repeat);
	if (add_set(parser, call, "test_generator/pattern", 1) ||
	    add_set(parser, call, "test_generator/color", 2))
		return -ENOMEM;
	return add_set(parser, call, "test_generator/repeat", 3);
}

/* Both commands have the delay and the width as their third and fourth arguments. */
static int add_pulse(struct parser *parser, const struct call *call, unsigned int polarity)
{
	if (add_set(parser, call, "sync?/polarity", polarity) ||
	    add_set(parser, call, "sync?/delay_us", 2))
		return -ENOMEM;
	return add_set(parser, call, "sync?/width_us", 3);
}

static int sync_configure(struct parser *parser, const struct call *call)
{
	return add_pulse(parser, call, 1);
}

/* The pulse changes a field at a time, so the output is off meanwhile. */
static int sync_write(struct parser *parser, const struct call *call)
{
	struct step *off = dlpc_batch_add_setting(parser, STEP_SET, call, "sync?/enable");

	if (!off)
		return -ENOMEM;
	snprintf(off->value, sizeof(off->value), "0");
	if (add_pulse(parser, call, 4))
		return -ENOMEM;
	return call->n[1] ? add_set(parser, call, "sync?/enable", 1) : 0;
}

static int image_order(struct parser *parser, const struct call *call)
{
	const unsigned int depth = call->n[0], count = call->count - 1,
			   room = DLPC200_SLOTS / depth;
	unsigned int *images;
	struct step *step;

	if (depth != 1 && depth != 8)
		return dlpc_fail(-EINVAL, "%s: the depth must be 1 or 8, not %u",
				 call->command->name, depth);
	if (count > room)
		return dlpc_fail(-EINVAL, "%s: the order takes %u images at depth %u, not %u",
				 call->command->name, room, depth, count);
	step = dlpc_batch_add(parser, STEP_ORDER, NULL);
	images = step ? calloc(count, sizeof(*images)) : NULL;
	if (!images)
		return dlpc_fail(-ENOMEM, "out of memory");
	step->data = images;
	step->n[0] = depth;
	step->n[1] = count;
	parser->timing.order_depth = (struct written){ .value = depth,
						       .place = dlpc_batch_here(parser) };
	for (unsigned int i = 0; i < count; i++) {
		images[i] = call->n[1 + i];
		if (images[i] >= room)
			return dlpc_fail(-EINVAL, "%s: at depth %u the last image is %u, not %u",
					 call->command->name, depth, room - 1, images[i]);
	}
	return 0;
}

static int flash_pattern(struct parser *parser, const struct call *call)
{
	if (call->n[0] + call->n[1] > DLPC200_FLASH_SIZE)
		return dlpc_fail(-EINVAL, "%s: the pattern runs past the end of the flash",
				 call->command->name);
	return dlpc_batch_add_numbers(parser, STEP_FLASH_PATTERN, call);
}

static int solution(struct parser *parser, const struct call *call)
{
	dlpc_batch_forget_timing(parser);
	return dlpc_batch_add_numbers(parser, STEP_SOLUTION, call);
}

static int pwm_period(struct parser *parser, const struct call *call)
{
	return dlpc_batch_add_numbers(parser, STEP_PWM_PERIOD, call);
}

static int pwm_duty(struct parser *parser, const struct call *call)
{
	return dlpc_batch_add_numbers(parser, STEP_PWM_DUTY, call);
}

static const struct command commands[] = {
	{ .name = "WriteReg", .args = "av", .build = dlpc_batch_register },
	{ .name = "DLP_RegIO_BeginLUTdata", .args = "t", .build = dlpc_batch_begin_table },
	{ .name = "DLP_RegIO_EndLUTdata", .args = "t", .build = dlpc_batch_end_table },
	{ .name = "_EnablePwmSeq", .build = enable },
	{ .name = "_DisablePwmSeq", .build = disable },
	{ .name = "DLP_RegIO_WriteImageOrderLut", .args = "di+", .build = image_order },
	{ .name = "WriteExternalImage", .args = "fi", .build = dlpc_batch_image },
	{ .name = "DLP_Img_DownloadBitplanePatternFromFlashToExtMem",
	  .args = "ozS",
	  .build = flash_pattern },
	{ .name = "DLP_RegIO_InitFromParallelFlashOffset", .args = "ob", .build = solution },
	{ .name = "DLP_TPG_SetTestPattern", .args = "Dpcr", .build = test_pattern },
	{ .name = "DLP_Sync_Configure", .args = "yPuw", .build = sync_configure },
	{ .name = "WriteSYNC", .args = "ybuwP", .build = sync_write },
	{ .name = "DLP_Misc_ProgramEDID", .args = "DENf", .build = dlpc_batch_edid },
	{ .name = "RunBatchFile", .args = "fb", .build = dlpc_batch_nested },
	{ .name = "DLP_Display_DisplayPatternManualStep",
	  .build = action,
	  .setting = "step",
	  .action = DLPC_ACTION_STEP },
	{ .name = "DLP_Display_DisplayPatternManualForceFirstPattern",
	  .build = action,
	  .setting = "show the first pattern",
	  .action = DLPC_ACTION_FIRST },
	{ .name = "DLP_Display_DisplayPatternAutoStepRepeatForMultiplePasses",
	  .build = action,
	  .setting = "play",
	  .action = DLPC_ACTION_PLAY },
	{ .name = "DLP_Display_DisplayPatternAutoStepForSinglePass",
	  .build = action,
	  .setting = "play once",
	  .action = DLPC_ACTION_PLAY_ONCE },
	{ .name = "DLP_Display_DisplayStop",
	  .build = action,
	  .setting = "stop",
	  .action = DLPC_ACTION_STOP },
	{ .name = "DLP_Display_ParkDMD",
	  .build = action,
	  .setting = "park",
	  .action = DLPC_ACTION_PARK },
	{ .name = "DLP_Display_UnparkDMD",
	  .build = action,
	  .setting = "unpark",
	  .action = DLPC_ACTION_UNPARK },
	{ .name = "DLP_Display_SetDegammaEnable", .args = "b", .build = set, .setting = "degamma" },
	{ .name = "DLP_Display_HorizontalFlip",
	  .args = "b",
	  .build = set,
	  .setting = "flip_horizontal" },
	{ .name = "DLP_Display_VerticalFlip",
	  .args = "b",
	  .build = set,
	  .setting = "flip_vertical" },
	{ .name = "DLP_LED_SetLEDintensity",
	  .args = "l%",
	  .build = set,
	  .setting = "led_?/intensity" },
	{ .name = "DLP_LED_LEDdriverEnable",
	  .args = "b",
	  .build = set,
	  .setting = "led_driver/enable" },
	{ .name = "DLP_LED_SetLEDEnable", .args = "lb", .build = set, .setting = "led_?/enable" },
	{ .name = "DLP_Source_SetDataSource", .args = "s", .build = set, .setting = "source" },
	{ .name = "DLP_Trigger_SetExternalTriggerEdge",
	  .args = "e",
	  .build = set,
	  .setting = "trigger_edge" },
	{ .name = "DLP_Sync_SetEnable", .args = "yb", .build = set, .setting = "sync?/enable" },
	{ .name = "DLP_PWM_SetPeriod", .args = "T", .build = pwm_period },
	{ .name = "DLP_PWM_SetDutyCycle", .args = "OY", .build = pwm_duty },
	{},
};

/* These concern LightCommander's USB link or its log, or read what SPI cannot. */
static const char *const without_equivalent[] = {
	"ChangeLogLevel",
	"ReadReg",
	"DLP_RegIO_ReadLUT",
	"DLP_Status_CommunicationStatus",
	"DLP_LED_GetLEDdriverTimeout",
	"DLP_Misc_GetVersionString",
	"DLP_Misc_GetTotalNumberOfUSBDevicesConnected",
	"DLP_Misc_GetUSBDeviceNumber",
	"DLP_Misc_SetUSBDeviceNumber",
	"DLP_Misc_EnableCommunication",
	"DLP_Misc_DisableCommunication",
	"DLP_Misc_DisableCommunication_FlushOutputFileToDisk",
};

static int not_in_table(struct parser *parser, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(without_equivalent); i++)
		if (dlpc_text_equal(name, without_equivalent[i]))
			return dlpc_batch_warn(parser, dlpc_batch_here(parser),
					       "%s has no SPI equivalent, and is left out",
					       without_equivalent[i]);
	return dlpc_fail(-EBADMSG, "unknown command '%.80s'", name);
}

static const struct command *find(const struct command *row, const char *name)
{
	for (; row->name; row++)
		if (dlpc_text_equal(name, row->name))
			return row;
	return NULL;
}

int dlpc_batch_command(struct parser *parser, char *const *words, unsigned int count)
{
	const struct step *table = dlpc_batch_open_table(parser);
	const struct command *command = find(commands, words[0]);
	struct call call;
	int err;

	if (!command)
		command = find(dlpc_batch_reads, words[0]);
	if (!command)
		return not_in_table(parser, words[0]);
	if (table && command->build != dlpc_batch_register &&
	    command->build != dlpc_batch_end_table)
		return dlpc_fail(-EBADMSG,
				 "%s is inside %s, which line %u began; only WriteReg may be",
				 command->name, table->text, table->line);
	call.command = command;
	call.words = words + 1;
	call.count = count - 1;
	err = dlpc_batch_arguments(&call);
	if (err)
		return err;
	return command->build ? command->build(parser, &call) : get(parser, &call);
}
