/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a DLPC200, and what the files of its driver offer each other. */
#ifndef DLPC200_H
#define DLPC200_H

#include <linux/siphash.h>

#include "../compat.h"
#include "../core/core.h"
#include "link.h"
#include "table.h"

#define DLPC200_LEDS 4
#define DLPC200_ALL_LEDS GENMASK(DLPC200_LEDS - 1, 0)
#define DLPC200_FAULTS GENMASK(DLPC_FAULT_UART, DLPC_FAULT_LED_HEAT)
/* With one byte in a million damaged each way, 18% of planes need a second try. */
#define DLPC200_TRIES 12
#define DLPC200_INCOMPLETE "the firmware is incomplete: do not power off, run it again"

enum dlpc200_update {
	DLPC200_UPDATE_IDLE,
	DLPC200_UPDATE_ERASING,
	DLPC200_UPDATE_WRITING,
	DLPC200_UPDATE_INCOMPLETE,
};

/**
 * struct dlpc200_memory - What the chip cannot report, and forgets at a reset
 * @settings: the latest write of each extended command, by selector
 * @order_count: the length of the order table, or 0 if unknown
 * @leds_before: a bit for each LED that was lit when it last went dark
 * @pwm_enabled: a bit for each port that is switched on, even with no duty
 * @planes_known: a bit for each slot whose digest is valid
 */
struct dlpc200_memory {
	struct dlpc200_setting {
		bool known;
		u32 values[DLPC200_MAX_FIELDS];
	} settings[DLPC200_EXTENDED_IDS][DLPC200_MAX_SELECTORS];
	unsigned int order_count;
	unsigned long leds_before;
	unsigned long pwm_enabled;
	DECLARE_BITMAP(planes_known, DLPC200_SLOTS);
};

/* The places in dlpc200_seen.values, after the intensity of each LED */
#define DLPC200_SEEN_MODE DLPC200_LEDS
#define DLPC200_SEEN_VALUES (DLPC200_LEDS + 1)

/**
 * struct dlpc200_seen - What the chip was last seen to hold, and a reset would change
 * @lit: a bit for each LED that read as lit, and has not been written since
 * @dark: likewise for each that is disabled and read as dark
 * @known: a bit for each of @values that is valid
 * @values: the LEDs' intensities, and the mode of the sequence
 *
 * Unlike the memory it outlasts a lost link, since that is how a boot looks.
 */
struct dlpc200_seen {
	unsigned long lit;
	unsigned long dark;
	unsigned long known;
	int values[DLPC200_SEEN_VALUES];
};

/**
 * struct dlpc200 - One chip; protected by the lock of @dlpc
 * @dlpc: the core's part
 * @link: the conversation
 * @power: the supply and the reset line
 * @msb_first: the leftmost pixel goes into a byte's highest bit; constant
 * @firmware: its version, or 0 before the chip has first answered
 * @boot_until: until then a busy chip may be booting, and is waited for
 * @boot_certain: so is a chip that does not echo
 * @unattended: nobody waits for the present command
 * @answered: it has answered since binding, so the SPI settings are right
 * @down: the latest command failed on the wire
 * @memory: what the driver remembers for it
 * @seen: what it was last seen to hold
 * @uses_leds: an LED has been enabled since binding, so a line alone gives no light
 * @changed_at: when a write last changed the picture, or 0
 * @hot_leds: a bit for each LED that was last read as shut down for heat
 * @starved_leds: likewise, for missing strobes
 * @trip: words for the LED that the latest check found tripped
 * @digests: of the planes that it holds
 * @digest_key: constant
 * @update: the state of the firmware; read without the lock too
 * @update_pages: how many of its pages have gone out or, at the end, are confirmed; likewise
 * @update_crc: the chip's CRC of the latest update, or -ENODATA; likewise
 * @unpark_at_resume: the driver parked the mirrors for a suspend
 * @leds_at_resume: a bit for each LED that was known to be on before that
 */
struct dlpc200 {
	struct dlpc_device *dlpc;
	struct dlpc200_link link;
	struct dlpc200_power *power;
	bool msb_first;

	u32 firmware;
	ktime_t boot_until;
	bool boot_certain;
	bool unattended;
	bool answered;
	bool down;

	struct dlpc200_memory memory;
	struct dlpc200_seen seen;
	bool uses_leds;
	ktime_t changed_at;
	unsigned long hot_leds;
	unsigned long starved_leds;
	char trip[64];
	u64 digests[DLPC200_SLOTS];
	siphash_key_t digest_key;

	enum dlpc200_update update;
	u32 update_pages;
	int update_crc;

	bool unpark_at_resume;
	unsigned long leds_at_resume;
};

static inline void dlpc200_forget_planes(struct dlpc200 *chip)
{
	bitmap_zero(chip->memory.planes_known, DLPC200_SLOTS);
}

/* After these, each further command would only take its time to fail in the same way. */
static inline bool dlpc200_is_silent(int err)
{
	return err == -ETIMEDOUT || err == -ENXIO;
}

/* After a failure: returns whether the chip answered with a refusal, and if so clears that. */
static inline bool dlpc200_take_refusal(struct dlpc_result *res)
{
	const bool refused = res->status;

	res->status = 0;
	res->reason = 0;
	return refused;
}

static inline const char *dlpc200_led_color(unsigned int led)
{
	static const char *const colors[DLPC200_LEDS] = { "red", "green", "blue", "ir" };

	return colors[led];
}

/* memory.c */
unsigned long dlpc200_leds_known(const struct dlpc200 *chip, bool on);
void dlpc200_remember(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, const u32 *values,
		      bool known);
void dlpc200_remember_dark(struct dlpc200 *chip, bool known);
void dlpc200_forget_settings(struct dlpc200 *chip);
void dlpc200_forget(struct dlpc200 *chip);

static inline bool dlpc200_known_dark(const struct dlpc200 *chip)
{
	return dlpc200_leds_known(chip, false) == DLPC200_ALL_LEDS;
}

/* picture.c */
void dlpc200_follow_picture(struct dlpc200 *chip, enum dlpc200_id id, bool known);

/* faults.c */
extern const enum dlpc200_id dlpc200_fault_reads[];
void dlpc200_note_answer(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, u32 value);

/* gate.c */
int dlpc200_pass_gate(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, const u32 *values,
		      struct dlpc_result *res);

/* command.c; all with the device locked */
void dlpc200_expect_boot(struct dlpc200 *chip, bool certain);
int dlpc200_expect_idle(struct dlpc200 *chip, struct dlpc_result *res);
int dlpc200_prepare(struct dlpc200 *chip, struct dlpc_result *res);
int dlpc200_try(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc200_try *try,
		struct dlpc_result *res);
int dlpc200_read(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, u32 *values,
		 struct dlpc_result *res);
int dlpc200_write(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, const u32 *values,
		  struct dlpc_result *res);
int dlpc200_write_body(struct dlpc200 *chip, enum dlpc200_id id, const u32 *values,
		       const void *body, u32 len, struct dlpc_result *res);

/* check.c */
int dlpc200_ask_leds(struct dlpc200 *chip, enum dlpc200_id id, unsigned long leds,
		     struct dlpc_result *res);
void dlpc200_note_lit(struct dlpc200 *chip, unsigned long leds);
int dlpc200_notice_reset(struct dlpc200 *chip, struct dlpc_result *res);
int dlpc200_sense(struct dlpc200 *chip, struct dlpc_result *res);
int dlpc200_check(struct dlpc_device *dlpc, enum dlpc_occasion occasion,
		  struct dlpc_findings *found, struct dlpc_result *res);

/* light.c */
extern const struct dlpc_light_ops dlpc200_light_ops;
int dlpc200_disable_leds(struct dlpc200 *chip, unsigned long leds, struct dlpc_result *res);
int dlpc200_enable_leds(struct dlpc200 *chip, unsigned long leds, struct dlpc_result *res);
int dlpc200_switch_led(struct dlpc200 *chip, unsigned int led, bool on, struct dlpc_result *res);
int dlpc200_choose_led(struct dlpc200 *chip, unsigned int led, bool on, struct dlpc_result *res);
int dlpc200_go_dark(struct dlpc200 *chip, struct dlpc_result *res);

/* control.c */
int dlpc200_act(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc_result *res);
int dlpc200_ioctl_control(struct dlpc_device *dlpc, union dlpc_request *req);
void dlpc200_rest(struct dlpc200 *chip);
void dlpc200_wake(struct dlpc200 *chip);
void dlpc200_restore_light(struct dlpc200 *chip);

/* power.c */
int devm_dlpc200_power_on(struct dlpc200 *chip, struct device *dev);
int dlpc200_check_firmware_whole(const struct dlpc200 *chip, struct dlpc_result *res);
int dlpc200_await_reset(struct dlpc200 *chip, int sent, struct dlpc_result *res);
int dlpc200_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res);

/* patterns.c */
int dlpc200_ioctl_load(struct dlpc_device *dlpc, union dlpc_request *req);
int dlpc200_ioctl_order(struct dlpc_device *dlpc, union dlpc_request *req);

/* config.c */
int dlpc200_ioctl_registers(struct dlpc_device *dlpc, union dlpc_request *req);
int dlpc200_ioctl_mailbox(struct dlpc_device *dlpc, union dlpc_request *req);
int dlpc200_ioctl_from_flash(struct dlpc_device *dlpc, union dlpc_request *req);
int dlpc200_ioctl_solution(struct dlpc_device *dlpc, union dlpc_request *req);

/**
 * struct dlpc200_pages - A run of flash pages to write
 * @id: the command, which says which flash
 * @address: of the first
 * @data: their contents
 * @count: how many
 * @whole_tries: how often to start over before resuming at a refused page
 * @progress: optional: follows the pages that have gone out
 * @done: how many the chip has confirmed
 * @crc: its CRC for the last command
 */
struct dlpc200_pages {
	enum dlpc200_id id;
	u32 address;
	const u8 *data;
	u32 count;
	unsigned int whole_tries;
	u32 *progress;
	u32 done;
	u16 crc;
};

/* flash.c */
int dlpc200_write_pages(struct dlpc200 *chip, struct dlpc200_pages *pages, struct dlpc_result *res);
int dlpc200_ioctl_erase(struct dlpc_device *dlpc, union dlpc_request *req);
int dlpc200_ioctl_flash(struct dlpc_device *dlpc, union dlpc_request *req);
int dlpc200_ioctl_edid(struct dlpc_device *dlpc, union dlpc_request *req);

/* search.c */
int dlpc200_ioctl_find_link(struct dlpc_device *dlpc, union dlpc_request *req);

/* firmware.c */
int dlpc200_check_firmware_size(u32 size, struct dlpc_result *res);
int dlpc200_update(struct dlpc200 *chip, const u8 *image, u32 *crc, struct dlpc_result *res);
int dlpc200_ioctl_firmware(struct dlpc_device *dlpc, union dlpc_request *req);

/* upload.c */
int devm_dlpc200_add_upload(struct dlpc200 *chip);

/* attrs.c */
extern const struct dlpc_folder dlpc200_folders[];
extern const struct dlpc_led dlpc200_leds[DLPC200_LEDS];

/* pwm.c */
#if IS_ENABLED(CONFIG_PWM)
int devm_dlpc200_add_pwm(struct dlpc200 *chip);
#else
static inline int devm_dlpc200_add_pwm(struct dlpc200 *chip)
{
	return 0;
}
#endif

#endif
