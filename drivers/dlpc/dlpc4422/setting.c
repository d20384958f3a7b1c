// SPDX-License-Identifier: GPL-2.0-only
/* How each kind of attribute reaches its value. */
#include "setting.h"

#define PATTERN_MIN_WIDTH 64
#define PATTERN_MIN_HEIGHT 32
#define NO_SPLASH 0xff

struct dlpc4422_place {
	u8 opcode;
	u8 key;
	unsigned int first;
	unsigned int count;
};

static struct dlpc4422_place dlpc4422_locate(const struct dlpc_attr *attr, unsigned int index)
{
	struct dlpc4422_place place = {
		.opcode = attr->command & DLPC4422_OPCODE,
		.first = attr->field,
		.count = attr->format->count ?: 1,
	};

	if (attr->command & DLPC4422_BY_OPCODE)
		place.opcode += index;
	else if (attr->command & DLPC4422_BY_FIELD)
		place.first += index;
	else
		place.key = index;
	return place;
}

int dlpc4422_field_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr, unsigned int index,
		       struct dlpc_value *value, struct dlpc_result *res)
{
	const struct dlpc4422_place at = dlpc4422_locate(attr, index);
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields fields;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_get_noticing(chip, at.opcode, at.key, &fields, res);
	if (ret)
		return ret;

	memcpy(value->n, &fields.n[at.first], at.count * sizeof(*value->n));
	if (attr->command & DLPC4422_HEIGHT_FIRST)
		swap(value->n[0], value->n[1]);
	if (attr->command & (DLPC4422_BIT_7 | DLPC4422_BIT_0))
		value->n[0] &= BIT(attr->command & DLPC4422_BIT_7 ? 7 : 0);
	return 0;
}

static int dlpc4422_field_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			      unsigned int index, const struct dlpc_value *value,
			      struct dlpc_result *res)
{
	const struct dlpc4422_place at = dlpc4422_locate(attr, index);
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	return dlpc4422_update(chip, at.opcode, at.key, at.first, at.count, value->n, res);
}

const struct dlpc_attr_ops dlpc4422_field_ops = {
	.get = dlpc4422_field_get,
	.set = dlpc4422_field_set,
};

/* Without a plausible size from the chip, only the limits of the command apply. */
static int dlpc4422_set_on_dmd(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			       const struct dlpc_value *value, s64 right, s64 bottom,
			       struct dlpc_result *res)
{
	const struct dlpc4422_place at = dlpc4422_locate(attr, 0);
	int ret;

	ret = dlpc4422_begin(dlpc->priv, res);
	if (ret)
		return ret;
	if (dlpc->width && (right > dlpc->width || bottom > dlpc->height))
		return dlpc_fail(res, -ERANGE, "%s reaches to %lldx%lld, but the mirrors are %ux%u",
				 attr->name, right, bottom, dlpc->width, dlpc->height);
	return dlpc4422_update(dlpc->priv, at.opcode, at.key, at.first, at.count, value->n, res);
}

static int dlpc4422_pattern_resolution_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
					   unsigned int index, const struct dlpc_value *value,
					   struct dlpc_result *res)
{
	const s64 width = value->n[0], height = value->n[1];

	if (width < PATTERN_MIN_WIDTH || height < PATTERN_MIN_HEIGHT)
		return dlpc_fail(res, -ERANGE, "%s takes %dx%d up to the size of the mirrors",
				 attr->name, PATTERN_MIN_WIDTH, PATTERN_MIN_HEIGHT);

	return dlpc4422_set_on_dmd(dlpc, attr, value, width, height, res);
}

const struct dlpc_attr_ops dlpc4422_pattern_resolution_ops = {
	.get = dlpc4422_field_get,
	.set = dlpc4422_pattern_resolution_set,
};

static int dlpc4422_area_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			     unsigned int index, const struct dlpc_value *value,
			     struct dlpc_result *res)
{
	const s64 *n = value->n;

	return dlpc4422_set_on_dmd(dlpc, attr, value, n[0] + n[2], n[1] + n[3], res);
}

const struct dlpc_attr_ops dlpc4422_area_ops = {
	.get = dlpc4422_field_get,
	.set = dlpc4422_area_set,
};

static int dlpc4422_splash_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			       unsigned int index, const struct dlpc_value *value,
			       struct dlpc_result *res)
{
	const struct dlpc4422_fields images = {
		{ value->n[0], attr->format->count ? value->n[1] : NO_SPLASH },
	};
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_set(chip, DLPC4422_SPLASH, 0, &images, res);
	if (ret)
		return ret;
	/* The load cannot be read back, but the next answer shows that it is over. */
	return dlpc4422_look(chip, res);
}

const struct dlpc_attr_ops dlpc4422_splash_ops = { .set = dlpc4422_splash_set };

static int dlpc4422_usb_clock_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				  unsigned int index, const struct dlpc_value *value,
				  struct dlpc_result *res)
{
	const struct dlpc4422 *chip = dlpc->priv;

	if (!value->n[0] && chip->link.ops->usb)
		return dlpc_fail(res, -EBUSY, "stopping the USB clock would cut this link");
	return dlpc4422_field_set(dlpc, attr, index, value, res);
}

const struct dlpc_attr_ops dlpc4422_usb_clock_ops = {
	.get = dlpc4422_field_get,
	.set = dlpc4422_usb_clock_set,
};

static int dlpc4422_too_hot_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				unsigned int index, struct dlpc_value *value,
				struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_begin(dlpc->priv, res);
	if (ret)
		return ret;
	ret = dlpc4422_is_too_hot(dlpc->priv, res);
	value->n[0] = ret > 0;
	return min(ret, 0);
}

const struct dlpc_attr_ops dlpc4422_too_hot_ops = { .get = dlpc4422_too_hot_get };

static int dlpc4422_reset_count_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int index, struct dlpc_value *value,
				    struct dlpc_result *res)
{
	const struct dlpc4422 *chip = dlpc->priv;

	if (chip->count_disowned)
		return dlpc_fail(res, -ENODATA, "by ti,no-reset-count this engine keeps no count");
	return dlpc4422_field_get(dlpc, attr, index, value, res);
}

const struct dlpc_attr_ops dlpc4422_reset_count_ops = { .get = dlpc4422_reset_count_get };

static int dlpc4422_programming_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int index, struct dlpc_value *value,
				    struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_look(chip, res);
	if (!ret && chip->state == DLPC4422_UNRECOGNIZED)
		return dlpc_fail(res, -ENODATA, "%s", chip->doubt);
	value->n[0] = chip->state == DLPC4422_IN_PROGRAMMING;
	return ret;
}

static int dlpc4422_programming_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int index, const struct dlpc_value *value,
				    struct dlpc_result *res)
{
	return dlpc4422_set_programming(dlpc->priv, value->n[0], res);
}

const struct dlpc_attr_ops dlpc4422_programming_ops = {
	.get = dlpc4422_programming_get,
	.set = dlpc4422_programming_set,
};

static int dlpc4422_link_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			     unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	const struct dlpc4422 *chip = dlpc->priv;

	if (attr->field == DLPC4422_FACT_TRANSPORT)
		value->n[0] = chip->link.ops->usb;
	else if (attr->field == DLPC4422_FACT_HANDSHAKE)
		value->n[0] = chip->link.handshake;
	else
		value->n[0] = READ_ONCE(chip->state);
	return 0;
}

const struct dlpc_attr_ops dlpc4422_link_ops = { .get = dlpc4422_link_get };

static int dlpc4422_dialect_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				unsigned int index, struct dlpc_value *value,
				struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	const struct dlpc4422_link *link = &chip->link;
	int ret;

	if (attr->field == DLPC4422_FACT_STATUS || chip->state == DLPC4422_UNKNOWN) {
		ret = dlpc4422_look(chip, res);
		if (ret)
			return ret;
	}
	if (!chip->dialect_known)
		return dlpc_fail(res, -ENODATA, "no dialect fits the chip's answers");

	switch (attr->field) {
	case DLPC4422_FACT_STATUS_BYTES:
		value->n[0] = dlpc4422_status_bytes(link);
		return 0;
	case DLPC4422_FACT_BYTE_ORDER:
		value->n[0] = link->dialect.little;
		return 0;
	case DLPC4422_FACT_READ_STYLE:
		value->n[0] = link->dialect.restart;
		return link->ops->usb ? dlpc_fail(res, -ENODATA, "the link is not I2C") : 0;
	default:
		value->n[0] = res->status;
		return link->dialect.status ? 0 :
					      dlpc_fail(res, -ENODATA, "there is no status word");
	}
}

const struct dlpc_attr_ops dlpc4422_dialect_ops = { .get = dlpc4422_dialect_get };

static int dlpc4422_counter_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				unsigned int index, struct dlpc_value *value,
				struct dlpc_result *res)
{
	const struct dlpc4422 *chip = dlpc->priv;

	value->n[0] = (u32)atomic_read(&chip->link.counters[attr->field]);
	return 0;
}

const struct dlpc_attr_ops dlpc4422_counter_ops = { .get = dlpc4422_counter_get };
