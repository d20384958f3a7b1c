// SPDX-License-Identifier: GPL-2.0-only
/* Following which pattern the chip was last told to show, which it cannot report. */
#include "dlpc200.h"

static int dlpc200_next_position(const struct dlpc200 *chip)
{
	const int position = READ_ONCE(chip->dlpc->position);

	if (position == DLPC_NO_POSITION || !chip->memory.order_count)
		return DLPC_NO_POSITION;
	return (position + 1) % chip->memory.order_count;
}

/**
 * dlpc200_follow_picture() - Note what a write has done to the picture
 * @chip: the chip, locked
 * @id: the command, which the chip has taken or may have
 * @known: it has for certain
 */
void dlpc200_follow_picture(struct dlpc200 *chip, enum dlpc200_id id, bool known)
{
	struct dlpc_device *dlpc = chip->dlpc;
	int position = DLPC_NO_POSITION;

	switch (id) {
	case DLPC200_SHOW_FIRST:
		position = 0;
		break;
	case DLPC200_STEP:
		position = dlpc200_next_position(chip);
		break;
	case DLPC200_IMAGE:
	case DLPC200_PATTERNS_FROM_FLASH:
	case DLPC200_FLIP_HORIZONTAL:
	case DLPC200_FLIP_VERTICAL:
		position = READ_ONCE(dlpc->position);
		break;
	case DLPC200_PLAY:
	case DLPC200_PLAY_ONCE:
	case DLPC200_STOP:
	case DLPC200_ORDER:
	case DLPC200_SOURCE:
	case DLPC200_REGISTERS:
	case DLPC200_MAILBOX:
	case DLPC200_LOAD_SOLUTION:
		break;
	default:
		return;
	}

	chip->changed_at = ktime_get();
	dlpc_picture_changed(dlpc, known ? position : DLPC_NO_POSITION);
	if (known && (id == DLPC200_SHOW_FIRST || id == DLPC200_STEP))
		dlpc_event_post(dlpc, DLPC_EVENT_STEP, chip->changed_at, NULL);
}
