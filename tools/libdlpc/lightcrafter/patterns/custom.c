// SPDX-License-Identifier: MIT
/*
 * Changing the settings beside a custom sequence. A write of the mode or the
 * settings may make the module go back to its own, so such writes are kept to
 * a minimum, and the vectors are sent again after them.
 */
#include <string.h>

#include "sequence.h"

int dlpc_lc_read_custom(struct dlpc_device *dev, const struct lc_sequence *sequence,
			struct lc_vectors *vectors)
{
	uint8_t bytes[2];
	int ret;

	if (sequence->led != LC_LED_DEFAULT && !dlpc_lc_recall(dev).custom.used)
		return 0;
	ret = dlpc_lc_firmware(dev);
	if (ret < LC_FIRMWARE_CUSTOM)
		return ret < 0 ? ret : 0;
	ret = dlpc_lc_read(dev, LC_CUSTOM_VECTORS, NULL, bytes, sizeof(bytes));
	if (ret)
		return ret;
	*vectors = (struct lc_vectors){ .start = bytes[0], .count = bytes[1] };
	return vectors->start || vectors->count;
}

int dlpc_lc_write_custom(struct dlpc_device *dev, struct lc_vectors vectors)
{
	const uint8_t bytes[] = { vectors.start, vectors.count };

	return dlpc_lc_write(dev, LC_CUSTOM_VECTORS, bytes, sizeof(bytes));
}

static int enable_again(struct dlpc_device *dev, struct lc_vectors vectors)
{
	const int err = dlpc_lc_write_custom(dev, vectors);

	if (err)
		return dlpc_advise(err, "the custom sequence may be lost; load it again");
	return 0;
}

int dlpc_lc_rewrite(struct dlpc_device *dev, const struct lc_sequence *now,
		    const struct lc_sequence *wanted)
{
	struct lc_vectors vectors = {};
	const int custom = dlpc_lc_read_custom(dev, now, &vectors);
	int err;

	if (custom < 0)
		return custom;
	err = dlpc_lc_write_sequence(dev, wanted);
	return err || !custom ? err : enable_again(dev, vectors);
}

static bool are_equal(const struct lc_sequence *a, const struct lc_sequence *b)
{
	uint8_t bytes[2][LC_SEQUENCE_SIZE];

	dlpc_lc_pack(a, bytes[0]);
	dlpc_lc_pack(b, bytes[1]);
	return !memcmp(bytes[0], bytes[1], LC_SEQUENCE_SIZE);
}

int dlpc_lc_rearm(struct dlpc_device *dev, const struct lc_sequence *now,
		  const struct lc_sequence *wanted)
{
	struct lc_vectors vectors = {};
	int ret;

	ret = dlpc_lc_read_custom(dev, now, &vectors);
	if (ret <= 0)
		return ret ? ret : dlpc_lc_prepare(dev, wanted);
	ret = dlpc_lc_read_mode(dev);
	if (ret < 0)
		return ret;
	if (ret == LC_MODE_SEQUENCE && are_equal(now, wanted))
		return dlpc_lc_start(dev, false);
	ret = dlpc_lc_prepare(dev, wanted);
	return ret ? ret : enable_again(dev, vectors);
}

int dlpc_lc_prepare_new(struct dlpc_device *dev, const struct lc_sequence *now,
			const struct lc_sequence *wanted, unsigned int padding)
{
	const struct lc_custom_record before = dlpc_lc_recall(dev).custom;
	struct lc_pattern_record patterns = dlpc_lc_recall_patterns(dev, wanted);
	struct lc_sequence sequence = *wanted;
	struct lc_vectors vectors = {};
	int custom, err;

	custom = dlpc_lc_read_custom(dev, now, &vectors);
	if (custom < 0)
		return custom;
	/* Only a custom sequence can choose the LEDs. */
	if (custom && sequence.led == LC_LED_DEFAULT)
		sequence.led = before.used && before.led < LC_LED_DEFAULT ? before.led :
									    LC_LED_GREEN;
	err = dlpc_lc_prepare(dev, &sequence);
	if (err)
		return err;

	patterns.padding = padding;
	patterns.stepping = LC_STEPPING_NONE;
	dlpc_lc_remember_patterns(dev, patterns);
	if (!custom)
		return 0;
	err = dlpc_lc_write_custom(dev, (struct lc_vectors){ 0 });
	if (err)
		return err;
	dlpc_warn(dev,
		  "the custom sequence was disabled; if it suits the new patterns, run %s again, with the start %u and the count %u",
		  dlpc_term("dlpc_lightcrafter_load_custom()"), vectors.start, vectors.count);
	return 0;
}
