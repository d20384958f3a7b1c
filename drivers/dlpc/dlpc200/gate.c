// SPDX-License-Identifier: GPL-2.0-only
/* What each write can do to the light, and to an exposure that is under way. */
#include "dlpc200.h"

/* Returns how the write takes an exposure's picture or light away, or NULL if it does not. */
static const char *dlpc200_harm(const struct dlpc200 *chip, enum dlpc200_id id, u8 selector,
				const u32 *values)
{
	switch (id) {
	case DLPC200_STOP:
		return "stop took the picture away";
	case DLPC200_PLAY_ONCE:
		return "a single pass took the picture away";
	case DLPC200_SOURCE:
		return "the picture's source was changed";
	case DLPC200_REGISTERS:
	case DLPC200_MAILBOX:
		return "the sequence was rewritten";
	case DLPC200_SEQ_ENABLE:
		return values[0] ? NULL : "the sequence was switched off";
	case DLPC200_LED_DRIVER:
		/* Enabling it clears a trip, which the next check would then miss. */
		return "led_driver/enable was written";
	case DLPC200_LED_INTENSITY:
		if (values[0] || !(dlpc200_leds_known(chip, true) & BIT(selector)))
			return NULL;
		return "an LED's intensity was set to 0";
	default:
		return NULL;
	}
}

static int dlpc200_gate_for(struct dlpc200 *chip, enum dlpc200_id id, const u32 *values,
			    struct dlpc_result *res)
{
	struct dlpc_device *dlpc = chip->dlpc;
	int ret;

	switch (id) {
	case DLPC200_LED_ENABLE:
		return values[0] ? dlpc_light_gate(dlpc, DLPC_LIGHTS, res) : 0;
	case DLPC200_LOAD_SOLUTION:
		ret = dlpc_light_gate(dlpc, DLPC_LIGHTS, res);
		if (ret || !values[1])
			return ret;
		return dlpc_light_gate(dlpc, DLPC_RESTARTS, res);
	case DLPC200_RESET:
		return dlpc_light_gate(dlpc, DLPC_RESTARTS, res);
	case DLPC200_REGISTERS:
	case DLPC200_MAILBOX:
		/* The register map is not published. */
		return dlpc_light_gate(dlpc, DLPC_MAY_LIGHT, res);
	case DLPC200_SEQ_ENABLE:
	case DLPC200_LED_DRIVER:
		if (!values[0])
			return 0;
		fallthrough;
	case DLPC200_UNPARK:
		/* These light no LED that is not enabled. */
		return dlpc200_known_dark(chip) ? 0 : dlpc_light_gate(dlpc, DLPC_MAY_LIGHT, res);
	default:
		return 0;
	}
}

/**
 * dlpc200_pass_gate() - Pass a write through the core's gate, if it could give light
 * @chip: the chip, locked and ready for the write
 * @id: the command
 * @selector: which LED, sync or port, or 0
 * @values: one for each field
 * @res: gets the cause of a refusal
 *
 * Return: as dlpc_light_gate().
 */
int dlpc200_pass_gate(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, const u32 *values,
		      struct dlpc_result *res)
{
	const char *harm = dlpc200_harm(chip, id, selector, values);
	int ret;

	ret = dlpc200_gate_for(chip, id, values, res);
	if (ret)
		return ret;
	if (harm)
		dlpc_light_spoil(chip->dlpc, -ECANCELED, harm);
	return 0;
}
