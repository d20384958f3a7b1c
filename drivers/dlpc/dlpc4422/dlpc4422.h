/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the DLPC4422 driver share. Unless it says otherwise, a
 * function that takes a struct dlpc_result is called with the device locked.
 */
#ifndef DLPC4422_H
#define DLPC4422_H

#include "transport.h"

#define DLPC4422_WHEELS 2
#define DLPC4422_FANS 3
/* Of a setting that was not given, or that a reset has made void. */
#define DLPC4422_UNSET (-1)

enum dlpc4422_state {
	DLPC4422_UNKNOWN,
	DLPC4422_RUNNING,
	DLPC4422_IN_PROGRAMMING,
	DLPC4422_UNRECOGNIZED,
};

enum dlpc4422_mode {
	DLPC4422_MODE_NORMAL,
	DLPC4422_MODE_TEST_PATTERN,
	DLPC4422_MODE_SOLID_FIELD,
	DLPC4422_MODE_SPLASH,
	DLPC4422_MODE_CURTAIN,
	DLPC4422_MODE_BLANK,
	DLPC4422_MODE_FREEZE,
	DLPC4422_MODE_STANDBY,
};

/* What every reset wipes, in the order in which it is sent again. */
enum dlpc4422_calibration {
	DLPC4422_INDEX_DELAY,
	DLPC4422_FINE_DELAY,
	DLPC4422_SPEED = DLPC4422_FINE_DELAY + DLPC4422_WHEELS,
	DLPC4422_CALIBRATIONS = DLPC4422_SPEED + DLPC4422_WHEELS,
};

/* The settings that the chip cannot report. */
enum dlpc4422_memory {
	DLPC4422_FAN_DUTY,
	DLPC4422_AUTO_UPDATE_ON = DLPC4422_FAN_DUTY + DLPC4422_FANS,
	DLPC4422_MEMORIES,
};

/**
 * struct dlpc4422 - One chip; the device's lock guards all of it
 * @link: the way to it
 * @reset_line: or NULL
 * @supplied: the driver holds its supply on
 * @given_status: whether replies have a status word by the device tree, or DLPC4422_UNSET
 * @given_little: likewise, whether the low byte is first
 * @dialect_known: the link's dialect has fitted, or was given in full
 * @state: as last seen
 * @settled: what the chip answers before then may be from before a restart
 * @busy_until: the chip has a reason not to answer until then
 * @glancing: nobody waits for this command, so it does not wait for the chip
 * @down: the latest command failed on the wire
 * @reset_count: as last seen, or DLPC4422_UNSET where a reset is no surprise
 * @index_delay: as last seen; a reset shows here once @reset_count has saturated
 * @owed: the chip may lack its calibration
 * @resume_mode: the mode to go back to after a suspend, or DLPC4422_UNSET
 * @calibration: in the steps of each attribute, or DLPC4422_UNSET
 * @memory: last written since the reset, or DLPC4422_UNSET; read without the lock
 * @check: finds out about boots and resets in the background
 * @check_ms: its period, or 0; read without the lock
 */
struct dlpc4422 {
	struct dlpc4422_link link;
	struct gpio_desc *reset_line;
	bool supplied;
	int given_status;
	int given_little;
	bool dialect_known;
	enum dlpc4422_state state;
	ktime_t settled;
	ktime_t busy_until;
	bool glancing;
	bool down;
	int reset_count;
	int index_delay;
	bool owed;
	int resume_mode;
	int calibration[DLPC4422_CALIBRATIONS];
	int memory[DLPC4422_MEMORIES];
	struct delayed_work check;
	unsigned int check_ms;
};

/* link.c: bytes */
void dlpc4422_expect_busy(struct dlpc4422 *chip, unsigned int ms);
int dlpc4422_write(struct dlpc4422 *chip, u8 opcode, const u8 *data, unsigned int len,
		   unsigned int flags, struct dlpc_result *res);
int dlpc4422_check_readable(const struct dlpc4422 *chip, u8 opcode, unsigned int len,
			    struct dlpc_result *res);
int dlpc4422_read(struct dlpc4422 *chip, u8 opcode, u8 *data, unsigned int len, unsigned int needed,
		  struct dlpc_result *res);

/* command.c: fields */
int dlpc4422_get(struct dlpc4422 *chip, u8 opcode, u8 key, struct dlpc4422_fields *fields,
		 struct dlpc_result *res);
int dlpc4422_get_steady(struct dlpc4422 *chip, u8 opcode, u8 key, struct dlpc4422_fields *fields,
			struct dlpc_result *res);
int dlpc4422_set(struct dlpc4422 *chip, u8 opcode, u8 key, const struct dlpc4422_fields *fields,
		 struct dlpc_result *res);
int dlpc4422_update(struct dlpc4422 *chip, u8 opcode, u8 key, unsigned int first,
		    unsigned int count, const s64 *values, struct dlpc_result *res);

/* state.c: what the chip is doing */
int dlpc4422_begin(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_identify(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_look(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_check_running(struct dlpc4422 *chip, struct dlpc_result *res);
void dlpc4422_expect_boot(struct dlpc4422 *chip);
int dlpc4422_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res);
int dlpc4422_set_programming(struct dlpc4422 *chip, bool on, struct dlpc_result *res);

/* calibration.c: what a reset loses */
int devm_dlpc4422_calibration_init(struct dlpc4422 *chip);
void dlpc4422_check_soon(struct dlpc4422 *chip);
void dlpc4422_forget(struct dlpc4422 *chip);
int dlpc4422_catch_up(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_set_remembered(struct dlpc4422 *chip, u8 opcode, const struct dlpc4422_fields *fields,
			    enum dlpc4422_memory memory, int value, struct dlpc_result *res);
extern const struct dlpc_attr_ops dlpc4422_calibration_ops;
extern const struct dlpc_attr_ops dlpc4422_check_ops;
extern const struct dlpc_format dlpc4422_index_delay;
extern const struct dlpc_format dlpc4422_fine_delay;
extern const struct dlpc_format dlpc4422_wheel_speed;

/**
 * struct dlpc4422_cache - A reading that every user may ask for
 * @lock: guards the rest; taken before the device's lock
 * @expires: when the chip may be asked again
 * @error: how the latest read ended
 * @fields: what it gave
 */
struct dlpc4422_cache {
	struct mutex lock; /* see above */
	ktime_t expires;
	int error;
	struct dlpc4422_fields fields;
};

/* setting.c */
int dlpc4422_get_cached(struct dlpc4422 *chip, struct dlpc4422_cache *cache, u8 opcode, u8 key,
			struct dlpc4422_fields *fields);

/* attrs.c, raw.c */
extern const struct dlpc_folder dlpc4422_folders[];
extern const struct dlpc_ioctl dlpc4422_ioctls[];

/* Each is built only where the kernel has the class, so call it under IS_ENABLED(). */
int devm_dlpc4422_add_hwmon(struct dlpc4422 *chip);
int devm_dlpc4422_add_pwm(struct dlpc4422 *chip);
int devm_dlpc4422_add_debugfs(struct dlpc4422 *chip, struct dentry *root);

#endif
