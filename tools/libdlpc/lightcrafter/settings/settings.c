// SPDX-License-Identifier: MIT
/*
 * The settings. A command carries several, so one is changed by reading the
 * payload, replacing its field and writing the payload back.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "../patterns/sequence.h"
#include "../sharing/light.h"
#include "fields.h"
#include "settings.h"
#include "video-mode.h"

#define PAYLOAD_MAX LC_SEQUENCE_SIZE
#define AVAILABLE "_available"
#define REGISTER "register/"

/* A write of a register is its address and then its value. */
static const struct lc_field register_address = {
	.name = REGISTER,
	.size = 1,
	.kind = LC_NUMBER,
	.most = UINT8_MAX,
};

static const struct lc_field register_value = {
	.name = REGISTER,
	.code = LC_REGISTER,
	.offset = 1,
	.size = 4,
	.kind = LC_HEX,
	.flags = DLPC_SETTING_READ | DLPC_SETTING_WRITE,
	.most = UINT32_MAX,
};

static size_t field_end(const struct lc_field *field)
{
	return field->offset + field->size * (field->count ? field->count : 1);
}

static size_t payload_size(const struct lc_field *field)
{
	size_t size = field_end(field);

	for (size_t i = 0; i < dlpc_lc_field_count; i++)
		if (dlpc_lc_fields[i].code == field->code && field_end(&dlpc_lc_fields[i]) > size)
			size = field_end(&dlpc_lc_fields[i]);
	return size;
}

/* A register's address is put in @payload. */
static const struct lc_field *find_field(const char *name, size_t length, uint8_t *payload)
{
	for (size_t i = 0; i < dlpc_lc_field_count; i++)
		if (strlen(dlpc_lc_fields[i].name) == length &&
		    !strncmp(dlpc_lc_fields[i].name, name, length))
			return &dlpc_lc_fields[i];
	if (!strncmp(name, REGISTER, strlen(REGISTER)) &&
	    !dlpc_lc_parse(&register_address, name + strlen(REGISTER), payload))
		return &register_value;
	return NULL;
}

/* Gives the values that need no command. */
static bool get_constant(const struct dlpc_device *dev, const char *name, char *value)
{
	const char *ending = strstr(name, AVAILABLE);
	const struct lc_field *field = NULL;
	uint8_t payload[PAYLOAD_MAX];

	if (ending && !strcmp(ending, AVAILABLE))
		field = find_field(name, ending - name, payload);
	if (field && field->words)
		dlpc_lc_available(field, value);
	else if (!strcmp(name, "model"))
		snprintf(value, DLPC_VALUE_SIZE, "%s", dev->model);
	else if (!strcmp(name, "resolution"))
		sprintf(value, "%ux%u", DLPC_LIGHTCRAFTER_COLUMNS, DLPC_LIGHTCRAFTER_ROWS);
	else
		return false;
	return true;
}

static int unknown(const struct dlpc_device *dev, const char *name)
{
	if (!strncmp(name, REGISTER, strlen(REGISTER)))
		return dlpc_fail(-ENOENT,
				 "%s: the registers are " REGISTER "0x00 to " REGISTER
				 "0xff, not %s",
				 dev->name, name);
	return dlpc_fail(-ENOENT, "%s: a lightcrafter has no setting '%s'; %s lists them",
			 dev->name, name, dlpc_term("dlpc_list_settings()"));
}

int dlpc_lc_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data)
{
	int err = setting("model", DLPC_SETTING_READ, data);

	if (!err)
		err = setting("resolution", DLPC_SETTING_READ, data);
	for (size_t i = 0; !err && i < dlpc_lc_field_count; i++)
		err = setting(dlpc_lc_fields[i].name, dlpc_lc_fields[i].flags, data);
	return err;
}

static int check_firmware(struct dlpc_device *dev, const struct lc_field *field)
{
	return dlpc_lc_require(dev, field->code == LC_CUSTOM_VECTORS ? LC_FIRMWARE_CUSTOM : 0);
}

/* The light is on if an LED has a current. While it is off, they read as it will have them. */
static int read_leds(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload)
{
	struct lc_currents currents;
	const int off = dlpc_lc_read_currents(dev, &currents);

	if (off < 0)
		return off;
	if (field->code == LC_LED_CURRENT)
		memcpy(payload, currents.bytes, sizeof(currents.bytes));
	else
		*payload = !off && dlpc_lc_has_current(&currents);
	return 0;
}

/* The latch is known without the module, but its restarts are not. */
static int read_record(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload)
{
	const bool restarts = !strcmp(field->name, LC_RESTARTS);
	const struct lc_request request = { .kind = restarts ? LC_REQUEST_CHECK :
							       LC_REQUEST_HELLO };
	struct lc_module *module = dev->priv;
	const struct lc_record *record = &module->report.record;
	const int err = dlpc_lc_request(module, request, NULL);

	if (!err)
		dlpc_put_le(payload, field->size, restarts ? record->restarts : record->inhibited);
	return err;
}

/* With @to_change, a module that has no sequence yet gives the defaults. */
static int read_payload(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload,
			bool to_change)
{
	struct lc_sequence sequence;
	int err;

	if (field->code == LC_LED_CURRENT || !strcmp(field->name, LC_LIGHT))
		return read_leds(dev, field, payload);
	if (!field->code)
		return read_record(dev, field, payload);
	if (field->code == LC_REGISTER)
		return dlpc_lc_read(dev, LC_REGISTER, payload, payload + field->offset,
				    field->size);
	if (field->code != LC_SEQUENCE_EXTENDED)
		return dlpc_lc_read(dev, field->code, NULL, payload, payload_size(field));
	err = dlpc_lc_read_sequence(dev, &sequence);
	if (err)
		return err;
	if (sequence.assumed && !to_change)
		return dlpc_fail(-ENODATA, "no sequence has been set up");
	dlpc_lc_pack(&sequence, payload);
	return 0;
}

static int get_field(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload,
		     char *value)
{
	int err;

	if (!(field->flags & DLPC_SETTING_READ))
		return dlpc_fail(-ENODATA, "a LightCrafter takes it, but cannot report it");
	if (field->code == LC_VERSION)
		return dlpc_lc_version(dev, field->offset, value);
	err = check_firmware(dev, field);
	if (err)
		return err;
	err = read_payload(dev, field, payload, false);
	if (err)
		return err;
	dlpc_lc_format(field, payload, value);
	return 0;
}

int dlpc_lc_get(struct dlpc_device *dev, const char *name, char *value)
{
	uint8_t payload[PAYLOAD_MAX] = { 0 };
	const struct lc_field *field;

	if (get_constant(dev, name, value))
		return 0;
	field = find_field(name, strlen(name), payload);
	if (!field)
		return unknown(dev, name);
	return dlpc_lc_failed(dev, get_field(dev, field, payload, value), "read %s", name);
}

/* A new resolution is shown whole. */
static int check_video(const struct lc_field *field, uint8_t *payload)
{
	if (field->offset == LC_VIDEO_RESOLUTION) {
		memset(payload + LC_VIDEO_CROP, 0, LC_VIDEO_CROP_SIZE - LC_VIDEO_CROP);
		memcpy(payload + LC_VIDEO_CROP_SIZE, payload + LC_VIDEO_RESOLUTION, LC_VIDEO_CROP);
	}
	for (size_t axis = 0; axis < LC_VIDEO_CROP; axis += 2) {
		const uint32_t length = dlpc_get_le(payload + LC_VIDEO_CROP_SIZE + axis, 2);

		if (!length || dlpc_get_le(payload + LC_VIDEO_CROP + axis, 2) + length >
				       dlpc_get_le(payload + axis, 2))
			return dlpc_fail(-ERANGE, "x, y, width and height must lie within %ux%u",
					 dlpc_get_le(payload, 2), dlpc_get_le(payload + 2, 2));
	}
	return 0;
}

/* A sequence that was running is started again, from its first pattern. */
static int replace_sequence(struct dlpc_device *dev, const struct lc_sequence *now,
			    const struct lc_sequence *wanted)
{
	struct lc_activity activity;
	int err;

	err = dlpc_lc_require(dev, wanted->repeat ? 0 : LC_FIRMWARE_EXTENDED);
	if (err)
		return err;
	err = dlpc_lc_check_timing(wanted);
	if (err)
		return err;
	err = dlpc_lc_pause(dev, now, &activity);
	if (err)
		return err;
	err = dlpc_lc_rewrite(dev, now, wanted);
	if (err)
		return err;
	return dlpc_lc_resume(dev, wanted, &activity);
}

static int change_sequence(struct dlpc_device *dev, const struct lc_field *field,
			   const uint8_t *before, const uint8_t *payload)
{
	struct lc_sequence now, sequence;
	bool shortened, lengthened;
	int err;

	dlpc_lc_unpack(before, &now);
	dlpc_lc_unpack(payload, &sequence);
	shortened = field->offset == LC_SEQUENCE_PERIOD && sequence.trigger == LC_TRIGGER_AUTO &&
		    sequence.exposure > sequence.period;
	if (shortened)
		sequence.exposure = sequence.period;
	lengthened = field->offset == LC_SEQUENCE_TRIGGER && sequence.trigger == LC_TRIGGER_AUTO &&
		     (!sequence.period || sequence.exposure > sequence.period);
	if (lengthened)
		sequence.period = dlpc_lc_usual_period(&sequence);
	err = replace_sequence(dev, &now, &sequence);
	if (err)
		return err;
	if (shortened)
		dlpc_warn(dev, "the exposure was shortened to the new period of %u us",
			  sequence.period);
	if (lengthened)
		dlpc_warn(dev, "the period was too short for the timer, and is now %u us",
			  sequence.period);
	return 0;
}

/* A current never switches the light on, so that a settings file cannot. */
static int change_current(struct dlpc_device *dev, const struct lc_field *field,
			  const uint8_t *payload, unsigned int flags)
{
	const uint32_t current = dlpc_get_le(payload + field->offset, field->size);
	int off;

	if (current > LC_CURRENT_UNCOOLED && !(flags & DLPC_SET_FORCE))
		return dlpc_fail(-ERANGE, LC_COOLING_ADVICE "; add %s if it has that",
				 dlpc_term("DLPC_SET_FORCE"));
	off = dlpc_lc_set_current(dev, field->offset / LC_CURRENT_SIZE, current);
	if (off <= 0)
		return off;
	dlpc_warn(dev, "the light is off, so %s takes effect with %s", field->name,
		  dlpc_term("dlpc_light_on()"));
	return 0;
}

static int set_field(struct dlpc_device *dev, const struct lc_field *field, uint8_t *payload,
		     const char *value, unsigned int flags)
{
	const size_t size = payload_size(field);
	uint8_t before[PAYLOAD_MAX] = { 0 };
	int err;

	/* A bad value is refused before anything is sent. */
	err = dlpc_lc_parse(field, value, payload);
	if (err)
		return err;
	if (field->code == LC_LED_CURRENT)
		return change_current(dev, field, payload, flags);
	if (field->code == LC_DISPLAY_MODE && *payload == LC_MODE_VIDEO)
		return dlpc_lc_enter_video(dev);
	err = check_firmware(dev, field);
	if (err)
		return err;
	if (field->code != LC_REGISTER && (field->offset || field_end(field) < size)) {
		err = read_payload(dev, field, before, true);
		if (err)
			return err;
		memcpy(payload, before, size);
		dlpc_lc_parse(field, value, payload);
	}
	if (field->code == LC_SEQUENCE_EXTENDED)
		return change_sequence(dev, field, before, payload);
	err = field->code == LC_VIDEO_INPUT ? check_video(field, payload) : 0;
	return err ? err : dlpc_lc_write(dev, field->code, payload, size);
}

int dlpc_lc_set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags)
{
	uint8_t payload[PAYLOAD_MAX] = { 0 };
	const struct lc_field *field = find_field(name, strlen(name), payload);
	char constant[DLPC_VALUE_SIZE];

	if (!field && !get_constant(dev, name, constant))
		return unknown(dev, name);
	if (!field || !(field->flags & DLPC_SETTING_WRITE))
		return dlpc_fail(-EACCES, "%s: %s can only be read", dev->name, name);
	if (!strcmp(name, LC_LIGHT) && !dlpc_lc_parse(field, value, payload))
		return dlpc_lc_light(dev, *payload);
	if (!strcmp(name, LC_LATCH) && !dlpc_lc_parse(field, value, payload))
		return dlpc_lc_inhibit(dev, *payload);
	return dlpc_lc_failed(dev, set_field(dev, field, payload, value, flags), "set %s to '%.*s'",
			      name, (int)strcspn(value, "\r\n"), value);
}
