/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the DLPC4422 driver share. Unless it says otherwise, a
 * function that takes a struct dlpc_result is called with the device locked.
 * The files are listed from the bottom up, and none calls one that comes later.
 */
#ifndef DLPC4422_H
#define DLPC4422_H

#include "transport.h"

#define DLPC4422_WHEELS 2
#define DLPC4422_FANS 3
#define DLPC4422_MAX_RESET_COUNT 7
/* Of a setting that was not given, or that a reset has made void. */
#define DLPC4422_UNSET (-1)
#define DLPC4422_IN_STANDBY "the chip is in standby; write next_projection_mode to wake it"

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

static inline bool dlpc4422_mode_is_dark(s64 mode)
{
	return mode == DLPC4422_MODE_BLANK || mode == DLPC4422_MODE_STANDBY;
}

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
 * struct dlpc4422_vendor - A command of the engine's own, which holds one number
 * @label: the name of its file
 * @opcode: the command
 * @bytes: the number's size
 * @little: whether its low byte is first, or DLPC4422_UNSET to follow the link
 * @readable: the chip reports it
 * @format: its range
 */
struct dlpc4422_vendor {
	const char *label;
	u8 opcode;
	u8 bytes;
	int little;
	bool readable;
	struct dlpc_format format;
};

/**
 * struct dlpc4422 - One chip; the device's lock protects all of it
 * @link: the way to it
 * @reset_line: or NULL
 * @supplied: the driver holds its supply on
 * @boot_ms: how long a boot may take
 * @dark_mode: the firmware's number for DLPC4422_MODE_BLANK
 * @last_dark_mode: that of the latest probe of this device that succeeded
 * @given_status: whether replies have a status word by the device tree, or DLPC4422_UNSET
 * @given_little: likewise, whether the low byte is first
 * @dialect_known: the link's dialect has fitted, or was given in full
 * @state: as last seen
 * @doubt: why it is DLPC4422_UNRECOGNIZED, and what to do
 * @odd_status: the running firmware was seen to give a status other than 0
 * @settled: what the chip answers before then may be from before a restart
 * @busy_until: the chip has a reason not to answer until then
 * @down: the latest command failed on the wire
 * @reset_count: as last seen, or DLPC4422_UNSET where a reset is no surprise
 * @no_reset_count: that opcode gives something other than a count
 * @count_disowned: the owner has said so, and it is never read
 * @slept: the host has slept since then, so the chip may have lost its power
 * @restarting: it was told to restart, and has not answered since
 * @index_delay: as last seen; a reset shows here once @reset_count has saturated
 * @needs_restore: the chip may lack its calibration
 * @resume_mode: the mode to go back to after a suspend, or DLPC4422_UNSET
 * @calibration: in the steps of each attribute, or DLPC4422_UNSET
 * @memory: last written since the reset, or DLPC4422_UNSET; read without the lock
 * @crit_millicelsius: the limit of the DMD's temperature; read without the lock
 * @last_degrees: that temperature, as last read
 * @last_dmd_error: the DMD's error status, likewise
 * @vendor: the engine's own commands
 * @light_ops: how the core switches the light
 * @light_switch: the one of them that switches the light, or NULL
 * @switch_values: what it takes for dark and for lit
 * @curtain_drawn: the driver drew the blank curtain, and no write has lifted it since
 * @lit_mode: the mode that the blank curtain hides, or DLPC4422_UNSET
 * @lit_pattern: the test pattern that was chosen behind the curtain, or DLPC4422_UNSET
 * @exposed_mode: the mode in which the latest exposure was to be lit
 * @switching_us: how long the latest two changes of the light took, or 0
 */
struct dlpc4422 {
	struct dlpc4422_link link;
	struct gpio_desc *reset_line;
	bool supplied;
	u32 boot_ms;
	u32 dark_mode;
	u32 last_dark_mode;
	int given_status;
	int given_little;
	bool dialect_known;
	enum dlpc4422_state state;
	const char *doubt;
	bool odd_status;
	ktime_t settled;
	ktime_t busy_until;
	bool down;
	int reset_count;
	bool no_reset_count;
	bool count_disowned;
	bool slept;
	bool restarting;
	int index_delay;
	bool needs_restore;
	int resume_mode;
	int calibration[DLPC4422_CALIBRATIONS];
	int memory[DLPC4422_MEMORIES];
	int crit_millicelsius;
	s64 last_degrees;
	s64 last_dmd_error;
	struct dlpc4422_vendor *vendor;
	struct dlpc_light_ops light_ops;
	const struct dlpc4422_vendor *light_switch;
	u32 switch_values[2];
	bool curtain_drawn;
	int lit_mode;
	int lit_pattern;
	int exposed_mode;
	s64 switching_us[2];
};

/* Converts a mode to the firmware's number for it, and back: the dark one trades places. */
static inline u8 dlpc4422_renumber_mode(const struct dlpc4422 *chip, u8 mode)
{
	if (mode == DLPC4422_MODE_BLANK)
		return chip->dark_mode;
	return mode == chip->dark_mode ? DLPC4422_MODE_BLANK : mode;
}

/* The blank curtain switches the light where nothing else does. */
static inline bool dlpc4422_uses_curtain(const struct dlpc4422 *chip)
{
	const struct dlpc_light *light = &chip->link.dlpc->light;

	return !chip->light_switch && (!light->has_line || dlpc_line_is_stuck(light));
}

/* The mode that lifting the curtain brings */
static inline int dlpc4422_lit_mode(const struct dlpc4422 *chip)
{
	return chip->lit_mode == DLPC4422_UNSET ? DLPC4422_MODE_NORMAL : chip->lit_mode;
}

/* The chip answers in no known dialect, so there is a line to switch and nothing to check. */
static inline bool dlpc4422_is_line_alone(const struct dlpc4422 *chip)
{
	return chip->light_ops.spare && chip->state == DLPC4422_UNRECOGNIZED &&
	       !chip->dialect_known;
}

/* gate.c: what a write can do to the light */
u32 dlpc4422_vendor_value(const struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd,
			  const u8 *data);
unsigned int dlpc4422_vendor_shift(const struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd,
				   unsigned int byte);
int dlpc4422_pass_gate(struct dlpc4422 *chip, u8 opcode, const u8 *data, unsigned int len,
		       unsigned int flags, struct dlpc_result *res);

/* link.c: bytes */
void dlpc4422_expect_busy(struct dlpc4422 *chip, unsigned int ms);
void dlpc4422_expect_start(struct dlpc4422 *chip);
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
int dlpc4422_get_vendor(struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd, u32 *value,
			struct dlpc_result *res);
int dlpc4422_set_vendor(struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd, u32 value,
			struct dlpc_result *res);

/* faults.c: the reads that tell of a fault */
int dlpc4422_get_noticing(struct dlpc4422 *chip, u8 opcode, u8 key, struct dlpc4422_fields *fields,
			  struct dlpc_result *res);
int dlpc4422_is_too_hot(struct dlpc4422 *chip, struct dlpc_result *res);

/* calibration.c: what a reset loses */
int dlpc4422_calibration_init(struct dlpc4422 *chip);
void dlpc4422_forget(struct dlpc4422 *chip);
void dlpc4422_follow_settings(struct dlpc4422 *chip);
void dlpc4422_was_reset(struct dlpc4422 *chip);
int dlpc4422_notice_reset(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_tolerate_refusal(struct dlpc4422 *chip, int ret, const struct dlpc_result *res);
int dlpc4422_send_calibration(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_change_calibration(struct dlpc4422 *chip, unsigned int which, int value,
				struct dlpc_result *res);
int dlpc4422_get_calibration(struct dlpc4422 *chip, enum dlpc4422_calibration first,
			     unsigned int wheel, s64 *value, struct dlpc_result *res);
extern const struct dlpc_format dlpc4422_index_delay;
extern const struct dlpc_format dlpc4422_fine_delay;
extern const struct dlpc_format dlpc4422_wheel_speed;

/* state.c: what the chip is doing */
int dlpc4422_identify(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_look(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_require_running(const struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_check_running(struct dlpc4422 *chip, struct dlpc_result *res);

/* shutter.c: switching the light by command */
int dlpc4422_sense(struct dlpc4422 *chip, struct dlpc_result *res);
void dlpc4422_hold_mode_back(struct dlpc4422 *chip);
int dlpc4422_set_light(struct dlpc4422 *chip, bool on, struct dlpc_result *res);
int dlpc4422_keep_dark(struct dlpc4422 *chip, struct dlpc_result *res);

/* request.c: what comes before a request */
int dlpc4422_catch_up(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_begin(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_begin_remembering(struct dlpc4422 *chip, struct dlpc_result *res);
int dlpc4422_set_remembered(struct dlpc4422 *chip, u8 opcode, const struct dlpc4422_fields *fields,
			    enum dlpc4422_memory memory, int value, struct dlpc_result *res);

/**
 * struct dlpc4422_cache - A reading that every user may ask for
 * @lock: protects the rest; taken before the device's lock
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

int dlpc4422_get_cached(struct dlpc4422 *chip, struct dlpc4422_cache *cache, u8 opcode, u8 key,
			struct dlpc4422_fields *fields);

/* check.c: the core's check */
int dlpc4422_check(struct dlpc_device *dlpc, enum dlpc_occasion occasion,
		   struct dlpc_findings *found, struct dlpc_result *res);

/* restart.c: resets and programming mode */
void dlpc4422_expect_boot(struct dlpc4422 *chip);
int dlpc4422_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res);
int dlpc4422_set_programming(struct dlpc4422 *chip, bool on, struct dlpc_result *res);

/* light.c: the light for the core */
void dlpc4422_light_init(struct dlpc4422 *chip);

/* port.c: what outlives a restart on USB, or a bridge that is unplugged */
void dlpc4422_forget_ports(void);

/* power.c: standby */
void dlpc4422_unbind(struct dlpc_device *dlpc);

/* vendor.c, attrs.c, raw.c */
int devm_dlpc4422_add_vendor(struct dlpc4422 *chip);
extern const struct dlpc_folder dlpc4422_folders[];
extern const struct dlpc_ioctl dlpc4422_ioctls[];

/* Each is built only where the kernel has the class, so call it under IS_ENABLED(). */
int devm_dlpc4422_add_hwmon(struct dlpc4422 *chip);
int devm_dlpc4422_add_thermal(struct dlpc4422 *chip);
int devm_dlpc4422_add_pwm(struct dlpc4422 *chip);
int devm_dlpc4422_add_debugfs(struct dlpc4422 *chip, struct dentry *root);

#endif
