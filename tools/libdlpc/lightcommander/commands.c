// SPDX-License-Identifier: MIT
/* The commands of the batch language, and the steps that each becomes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "batch.h"

/* TI's sequence compiler leaves the sequence's bits a pixel here. */
#define DEPTH_REGISTER 0xccc

static int add_numbers(struct parser *parser, enum step_kind kind, const struct call *call)
{
	struct step *step = dlpc_batch_add(parser, kind, NULL);

	if (!step)
		return -ENOMEM;
	memcpy(step->n, call->n, call->count * sizeof(step->n[0]));
	return 0;
}

/* Appends a step on @setting, with the first argument in place of its "?". */
static struct step *add_setting(struct parser *parser, enum step_kind kind, const struct call *call,
				const char *setting)
{
	const char *mark = strchr(setting, '?');
	char name[DLPC_NAME_SIZE], first[16];

	if (!mark)
		return dlpc_batch_add(parser, kind, setting);
	dlpc_batch_word(call, 0, first, sizeof(first));
	snprintf(name, sizeof(name), "%.*s%s%s", (int)(mark - setting), setting, first, mark + 1);
	return dlpc_batch_add(parser, kind, name);
}

static int add_set(struct parser *parser, const struct call *call, const char *setting,
		   unsigned int argument)
{
	struct step *step = add_setting(parser, STEP_SET, call, setting);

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
	return add_setting(parser, STEP_GET, call, call->command->setting) ? 0 : -ENOMEM;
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
	return switch_sequence(parser, "1");
}

static int disable(struct parser *parser, const struct call *call)
{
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
	struct step *off = add_setting(parser, STEP_SET, call, "sync?/enable");

	if (!off)
		return -ENOMEM;
	snprintf(off->value, sizeof(off->value), "0");
	if (add_pulse(parser, call, 4))
		return -ENOMEM;
	return call->n[1] ? add_set(parser, call, "sync?/enable", 1) : 0;
}

static struct step *open_table(const struct parser *parser)
{
	return parser->source->table ? &parser->batch->steps[parser->source->table - 1] : NULL;
}

static int write_register(struct parser *parser, const struct call *call)
{
	struct step *table = open_table(parser);
	uint32_t count, *words;

	if (!table) {
		if (call->n[0] == DEPTH_REGISTER)
			parser->sequence_depth = call->n[1];
		return add_numbers(parser, STEP_REGISTER, call);
	}
	count = table->n[1];
	if (count == DLPC200_MAILBOX_MAX_WORDS)
		return dlpc_fail(-EFBIG, "%s has more than %u words", table->text, count);
	/* The room doubles whenever the count is a power of two. */
	words = count & (count - 1) ?
			table->data :
			reallocarray(table->data, count ? 2 * count : 1, sizeof(*words));
	if (!words)
		return dlpc_fail(-ENOMEM, "out of memory");
	table->data = words;
	words[table->n[1]++] = call->n[1];
	return 0;
}

static int begin_table(struct parser *parser, const struct call *call)
{
	static const struct {
		const char *name;
		enum dlpc_mailbox_id id;
	} tables[] = {
		{ "RWC_LUT", DLPC_MAILBOX_RWC },
		{ "SEQ_LUT", DLPC_MAILBOX_SEQ },
		{ "CMT_LUT", DLPC_MAILBOX_CMT },
		{ "UMCTDM_LUT", DLPC_MAILBOX_UMCTDM },
	};

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		struct step *step;

		if (!dlpc_text_equal(call->words[0], tables[i].name))
			continue;
		step = dlpc_batch_add(parser, STEP_MAILBOX, tables[i].name);
		if (!step)
			return -ENOMEM;
		step->n[0] = tables[i].id;
		parser->source->table = parser->batch->count;
		return 0;
	}
	return dlpc_fail(-EINVAL, "the table %.40s is not RWC_LUT, SEQ_LUT, CMT_LUT or UMCTDM_LUT",
			 call->words[0]);
}

static int end_table(struct parser *parser, const struct call *call)
{
	const struct step *table = open_table(parser);

	if (!table)
		return dlpc_fail(-EBADMSG, "%.40s ends without DLP_RegIO_BeginLUTdata",
				 call->words[0]);
	if (!dlpc_text_equal(call->words[0], table->text))
		return dlpc_fail(-EBADMSG, "%.40s ends, but line %u began %s", call->words[0],
				 table->line, table->text);
	if (!table->n[1])
		return dlpc_fail(-EBADMSG, "%s is empty", table->text);
	parser->source->table = 0;
	return 0;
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
	return add_numbers(parser, STEP_FLASH_PATTERN, call);
}

static int solution(struct parser *parser, const struct call *call)
{
	return add_numbers(parser, STEP_SOLUTION, call);
}

#define DO(name, args, build) { name, args, build, NULL, 0 }
#define SET(name, args, setting) { name, args, set, setting, 0 }
#define GET(name, args, setting) { "DLP_Status_Get" name, args, get, setting, 0 }
#define ACT(name, text, id) { "DLP_Display_" name, "", action, text, DLPC_ACTION_##id }

static const struct command commands[] = {
	DO("WriteReg", "av", write_register),
	DO("DLP_RegIO_BeginLUTdata", "t", begin_table),
	DO("DLP_RegIO_EndLUTdata", "t", end_table),
	DO("_EnablePwmSeq", "", enable),
	DO("_DisablePwmSeq", "", disable),
	DO("DLP_RegIO_WriteImageOrderLut", "di+", image_order),
	DO("WriteExternalImage", "fi", dlpc_batch_image),
	DO("DLP_Img_DownloadBitplanePatternFromFlashToExtMem", "ozS", flash_pattern),
	DO("DLP_RegIO_InitFromParallelFlashOffset", "ob", solution),
	DO("DLP_TPG_SetTestPattern", "Dpcr", test_pattern),
	DO("DLP_Sync_Configure", "yPuw", sync_configure),
	DO("WriteSYNC", "ybuwP", sync_write),
	DO("DLP_Misc_ProgramEDID", "DENf", dlpc_batch_edid),
	DO("RunBatchFile", "fb", dlpc_batch_nested),
	ACT("DisplayPatternManualStep", "step", STEP),
	ACT("DisplayPatternManualForceFirstPattern", "show the first pattern", FIRST),
	ACT("DisplayPatternAutoStepRepeatForMultiplePasses", "play", PLAY),
	ACT("DisplayPatternAutoStepForSinglePass", "play once", PLAY_ONCE),
	ACT("DisplayStop", "stop", STOP),
	ACT("ParkDMD", "park", PARK),
	ACT("UnparkDMD", "unpark", UNPARK),
	SET("DLP_Display_SetDegammaEnable", "b", "degamma"),
	SET("DLP_Display_HorizontalFlip", "b", "flip_horizontal"),
	SET("DLP_Display_VerticalFlip", "b", "flip_vertical"),
	SET("DLP_LED_SetLEDintensity", "l%", "led_?/intensity"),
	SET("DLP_LED_LEDdriverEnable", "b", "led_driver/enable"),
	SET("DLP_LED_SetLEDEnable", "lb", "led_?/enable"),
	SET("DLP_Source_SetDataSource", "s", "source"),
	SET("DLP_Trigger_SetExternalTriggerEdge", "e", "trigger_edge"),
	SET("DLP_Sync_SetEnable", "yb", "sync?/enable"),
	{ "DLP_LED_GetLEDintensity", "l", get, "led_?/intensity", 0 },
	GET("DMDparkState", "", "parked"),
	GET("DMDhardwareParkState", "", "parked_by_switch"),
	GET("DMDsoftwareParkState", "", "parked_by_software"),
	GET("SeqRunState", "", "sequence/running"),
	GET("EEPROMfault", "", "fault/eeprom"),
	GET("DADfault", "", "fault/dad"),
	GET("LEDdriverFault", "", "fault/led_driver"),
	GET("UARTfault", "", "fault/uart"),
	GET("FlashProgrammingMode", "", "flash_programming_mode"),
	GET("DADcommStatus", "", "fault/dad_link"),
	GET("DMDcommStatus", "", "fault/dmd_link"),
	GET("LEDcommStatus", "", "fault/led_link"),
	GET("SeqDataMode", "", "sequence/mode"),
	GET("SeqDataNumPatterns", "", "sequence/patterns_per_frame"),
	GET("SeqDataBPP", "", "sequence/depth"),
	GET("SeqDataFrameRate", "", "sequence/frame_rate_hz"),
	GET("SeqDataExposure", "", "sequence/exposure_us"),
	GET("FlashSeqCompilerVersion", "", "sequence/compiler_version"),
	GET("FlashSeqCompilerVersionString", "", "sequence/compiler_version"),
	GET("DlpControllerSWVersion", "", "firmware_version"),
	GET("MCUversionString", "", "firmware_version"),
	GET("DlpControllerVersion", "", "hardware_version"),
	GET("DlpControllerVersionString", "", "hardware_version"),
	GET("BISTdone", "", "self_test_done"),
	GET("BISTfail", "", "fault/self_test"),
	GET("InitFromParallelFlashFail", "", "flash_init"),
	GET("OverallLEDLampLitState", "", "led_driver/lit"),
	GET("LEDdriverLitState", "l", "led_?/lit"),
	GET("OverallLEDdriverTempTimeoutState", "", "led_driver/over_temperature"),
	GET("LEDdriverTempTimeoutState", "l", "led_?/over_temperature"),
	GET("OverallLEDdriverStrobeTimeoutState", "", "led_driver/strobe_timeout"),
	GET("LEDdriverStrobeTimeoutState", "l", "led_?/strobe_timeout"),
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
	char text[160];

	for (size_t i = 0; i < ARRAY_SIZE(without_equivalent); i++) {
		if (!dlpc_text_equal(name, without_equivalent[i]))
			continue;
		snprintf(text, sizeof(text), "%s has no SPI equivalent, and is left out",
			 without_equivalent[i]);
		return dlpc_batch_add(parser, STEP_WARNING, text) ? 0 : -ENOMEM;
	}
	return dlpc_fail(-EBADMSG, "unknown command '%.80s'", name);
}

int dlpc_batch_command(struct parser *parser, char *const *words, unsigned int count)
{
	const struct step *table = open_table(parser);
	struct call call;
	int err;

	call.command = commands;
	call.words = words + 1;
	call.count = count - 1;
	while (!dlpc_text_equal(words[0], call.command->name))
		if (++call.command == commands + ARRAY_SIZE(commands))
			return not_in_table(parser, words[0]);
	if (table && call.command->build != write_register && call.command->build != end_table)
		return dlpc_fail(-EBADMSG,
				 "%s is inside %s, which line %u began; only WriteReg may be",
				 call.command->name, table->text, table->line);
	err = dlpc_batch_arguments(&call);
	return err ? err : call.command->build(parser, &call);
}
