/* SPDX-License-Identifier: GPL-2.0-only */
/* The kinds of attribute that a DLPC4422 has. */
#ifndef DLPC4422_SETTING_H
#define DLPC4422_SETTING_H

#include "dlpc4422.h"

/*
 * An attribute's command is an opcode with these flags, and its field is the
 * first of as many as its format has numbers. The index of its folder is the
 * command's key, unless a flag gives it another use.
 */
#define DLPC4422_OPCODE GENMASK(7, 0)
/* The index is added to the opcode, or to the field. */
#define DLPC4422_BY_OPCODE BIT(8)
#define DLPC4422_BY_FIELD BIT(9)
/* The chip gives the height before the width. */
#define DLPC4422_HEIGHT_FIRST BIT(10)
/* The value is bit 7, or bit 0, of the field. */
#define DLPC4422_BIT_7 BIT(11)
#define DLPC4422_BIT_0 BIT(12)

/* For dlpc4422_link_ops, in place of a field. */
enum dlpc4422_fact {
	DLPC4422_FACT_TRANSPORT,
	DLPC4422_FACT_HANDSHAKE,
	DLPC4422_FACT_STATE,
};

enum dlpc4422_dialect_fact {
	DLPC4422_FACT_STATUS_BYTES,
	DLPC4422_FACT_BYTE_ORDER,
	DLPC4422_FACT_READ_STYLE,
	DLPC4422_FACT_STATUS,
};

/* setting.c */
int dlpc4422_field_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		       struct dlpc_value *value, struct dlpc_result *res);
extern const struct dlpc_attr_ops dlpc4422_field_ops;
extern const struct dlpc_attr_ops dlpc4422_pattern_resolution_ops;
extern const struct dlpc_attr_ops dlpc4422_area_ops;
extern const struct dlpc_attr_ops dlpc4422_splash_ops;
extern const struct dlpc_attr_ops dlpc4422_usb_clock_ops;
extern const struct dlpc_attr_ops dlpc4422_too_hot_ops;
extern const struct dlpc_attr_ops dlpc4422_reset_count_ops;
extern const struct dlpc_attr_ops dlpc4422_programming_ops;
extern const struct dlpc_attr_ops dlpc4422_link_ops;
extern const struct dlpc_attr_ops dlpc4422_dialect_ops;
extern const struct dlpc_attr_ops dlpc4422_counter_ops;

/* light.c */
extern const struct dlpc_attr_ops dlpc4422_show_ops;
extern const struct dlpc_attr_ops dlpc4422_next_ops;

/* remembered.c */
extern const struct dlpc_attr_ops dlpc4422_auto_update_ops;
extern const struct dlpc_attr_ops dlpc4422_calibration_ops;

#endif
