/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated DLPC200. Documentation/development/simulators.md describes its files. */
#ifndef DLPC_SIM_DLPC200_H
#define DLPC_SIM_DLPC200_H

#include <linux/sizes.h>

#include "../sim.h"
#include "../store.h"

#define SIM200_WIDTH 1024
#define SIM200_HEIGHT 768
#define SIM200_PLANE (SIM200_WIDTH * SIM200_HEIGHT / 8)
#define SIM200_SLOTS 960
#define SIM200_HEADER 6
#define SIM200_MAX_DATA 504
#define SIM200_MAX_PACKET (SIM200_HEADER + SIM200_MAX_DATA + 1)
#define SIM200_PAGE 256
#define SIM200_FIRMWARE_START 0x300000
#define SIM200_FIRMWARE_PAGES 20480
#define SIM200_MAILBOX_SIZE SZ_64K
#define SIM200_LOG_LINES 256
#define SIM200_IDS 0x37

/* Data[0] and Data[1] of a response */
enum sim200_status {
	SIM200_BAD_CHECKSUM = 0x0001,
	SIM200_BAD_CMD1 = 0x0002,
	SIM200_BAD_CMD2 = 0x0004,
	SIM200_BAD_CMD3 = 0x0008,
	SIM200_BAD_CMD4 = 0x0010,
	SIM200_FAILED = 0x0040,
	SIM200_ABRUPT = 0x0080,
	SIM200_BAD_MAILBOX = 0x0100,
	SIM200_BAD_LENGTH = 0x0800,
	SIM200_BAD_OFFSET = 0x1000,
	SIM200_FLASH_FAILED = 0x2000,
	SIM200_EDID_FAILED = 0x4000,
};

enum sim200_phase {
	SIM200_IDLE,
	SIM200_RECEIVING,
	SIM200_DUMMY,
	SIM200_RESPONDING
};

enum sim200_display {
	SIM200_SPLASH,
	SIM200_STOPPED,
	SIM200_MANUAL,
	SIM200_PLAYING,
	SIM200_ONCE
};

enum sim200_stuck {
	SIM200_FREE,
	SIM200_STUCK_HIGH,
	SIM200_STUCK_LOW
};

enum sim200_source {
	SIM200_SOURCE_GENERATOR = 2,
	SIM200_SOURCE_AUTO = 3,
	SIM200_SOURCE_EXTERNAL_3V3 = 4,
	SIM200_SOURCE_EXTERNAL_1V8 = 5,
	SIM200_SOURCE_SOFTWARE = 6,
};

/* The registers in which a batch file describes its sequence */
enum sim200_register {
	SIM200_REG_MODE = 0xcc4,
	SIM200_REG_PATTERNS = 0xcc8,
	SIM200_REG_DEPTH = 0xccc,
	SIM200_REG_RATE = 0xcd0,
	SIM200_REG_EXPOSURE = 0xcd4,
	SIM200_REG_COMPILER = 0xcd8,
};

#define SIM200_MODE_VIDEO 2

/* A whole packet whose checksum is right */
struct sim200_packet {
	bool read;
	u8 group;
	u8 cmd3;
	bool first;
	bool last;
	unsigned int len;
	const u8 *data;
};

/* The command under way, which may span packets, and its response */
struct sim200_command {
	bool open;
	u8 cmd2;
	u8 cmd3;
	u16 status;
	u32 packets;
	u16 slot;
	u32 base;
	u32 done;
	u16 crc;
	u16 order[SIM200_SLOTS];
	u16 order_count;
	u8 order_depth;
	u8 reply[6];
	unsigned int reply_len;
	u8 reply_cmd2;
	u64 busy_us;
	bool reboot;
};

/* What a reset puts back */
struct sim200_settings {
	enum sim200_display display;
	int position;
	ktime_t started;
	u16 order[SIM200_SLOTS];
	u16 order_count;
	u8 order_depth;
	bool parked;
	u8 sequence;
	u8 led_driver;
	u8 degamma;
	u8 flip_horizontal;
	u8 flip_vertical;
	u8 source;
	u8 edge;
	u8 pattern;
	u8 color;
	u16 repeat;
	u16 intensity[4];
	u8 led[4];
	struct {
		bool on;
		u8 polarity;
		u32 delay;
		u32 width;
	} sync[3];
	u16 pwm_period;
	u16 pwm_duty[4];
	u16 reason;
	u8 mailbox;
	u32 mailbox_words;
	bool flash_blank;
};

/* Files in debugfs; see sim200_knobs[] for their names */
struct sim200_knobs {
	u32 firmware_version;
	u32 byte_us;
	u32 packet_us;
	u32 page_us;
	u32 erase_us;
	u32 boot_ms;
	u32 boot_leds;
	u32 busy_before_dummy;
	u32 response_zeros;
	u32 needs_cs_per_byte;
	u32 short_responses;
	u32 late_frames;

	u32 mosi_one_in;
	u32 miso_one_in;
	u32 mosi_flip_at;
	u32 miso_flip_at;
	u32 flip_mask;
	u32 ack_stuck;
	u32 ack_stuck_at;
	u32 ack_late_us;
	u32 miso_stuck;
	u32 no_interrupt;
	u32 bus_error_at;
	u32 bus_error_late;
	u32 reset_at;
	u32 flash_error_at;
	u32 flash_broken;
	u32 edid_error;
	u32 fail_reason;
	u32 park_switch;
	u32 flag[SIM200_IDS];
	u32 over_temperature;
	u32 strobe_timeout;
	u32 stuck_leds;
};

struct sim200_log_line {
	bool response;
	u16 len;
	u8 bytes[SIM200_MAX_PACKET];
};

struct sim200 {
	struct sim_chip chip;
	struct sim200_knobs knobs;
	struct sim200_settings set;
	struct sim200_command command;

	struct sim_line ack;
	struct sim_line reset;
	struct hrtimer ack_timer;
	atomic64_t busy_from;
	atomic64_t busy_until;
	ktime_t booted;
	ktime_t quiet_until;
	bool ack_checked;
	bool in_reset;
	bool dead;

	/* A fault has struck, so the host cannot be blamed for a refused packet. */
	bool excused;
	bool packet_hit;
	/* The latest byte's flip on MOSI, which the same flip in its echo would hide. */
	u8 mosi_mask;

	enum sim200_phase phase;
	u8 miso;
	u8 packet[SIM200_MAX_PACKET];
	u32 received;
	u8 sum;
	u8 response[SIM200_HEADER + 9];
	unsigned int response_len;
	int response_sent;
	unsigned int bytes_selected;

	struct sim_store slots;
	struct sim_store flash;
	struct sim_store serial_flash;
	struct sim_store registers;
	struct sim_store mailbox;
	struct sim_store edid;
	DECLARE_BITMAP(firmware_missing, SIM200_FIRMWARE_PAGES);

	u64 bytes;
	u32 longest_transfer;
	u32 commands;
	u32 steps;
	u32 vsyncs;
	u32 planes;
	u32 resets;
	u32 refused;
	u32 hidden_flips;
	u32 solution;
	struct sim200_log_line log[SIM200_LOG_LINES];
	u32 logged;
};

static inline u32 sim200_register(const struct sim200 *sim, u16 address)
{
	u8 bytes[4];

	sim_store_read(&sim->registers, address * 4, bytes, sizeof(bytes));
	return get_unaligned_le32(bytes);
}

static inline void sim200_set_register(struct sim200 *sim, u16 address, u32 value)
{
	u8 bytes[4];

	put_unaligned_le32(value, bytes);
	sim_store_write(&sim->registers, address * 4, bytes, sizeof(bytes));
}

/* wire.c */
void sim200_wire_init(struct sim200 *sim);
int sim200_transfer(struct sim200 *sim, const u8 *tx, u8 *rx, unsigned int len, ktime_t start,
		    u32 byte_ns);
void sim200_deselect(struct sim200 *sim);
void sim200_inject(struct sim200 *sim, const u8 *bytes, unsigned int len);
void sim200_boot(struct sim200 *sim, ktime_t now);

/* command.c */
void sim200_power_on(struct sim200 *sim);
void sim200_take_packet(struct sim200 *sim, bool intact);

/* extended.c and low-level.c; they return enum sim200_status bits */
u16 sim200_extended(struct sim200 *sim, const struct sim200_packet *packet);
u16 sim200_low_level(struct sim200 *sim, const struct sim200_packet *packet);

/* display.c */
u32 sim200_frame_us(const struct sim200 *sim);
u32 sim200_exposure_us(const struct sim200 *sim);
void sim200_advance(struct sim200 *sim);
void sim200_next_frame(struct sim200 *sim, u64 frames);
unsigned int sim200_leds_lit(const struct sim200 *sim);
void sim200_shine(struct sim200 *sim);
void sim200_draw(struct sim_chip *chip, u8 *pixels);

/* debugfs.c */
struct sim200 *devm_sim200_alloc(struct device *dev);
int devm_sim200_add(struct device *dev, struct sim200 *sim, const char *label);

#endif
