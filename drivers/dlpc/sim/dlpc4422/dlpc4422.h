/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated DLPC4422. Unless it says otherwise, a function is called with it locked. */
#ifndef DLPC_SIM_DLPC4422_H
#define DLPC_SIM_DLPC4422_H

#include <linux/hrtimer.h>
#include <linux/i2c.h>

#include "../sim.h"

#define SIM4422_ADDRESS 0x1a
#define SIM4422_MAX_DATA 576
#define SIM4422_FIELDS 10
#define SIM4422_PORTS 16
#define SIM4422_LOG_LINES 128
#define SIM4422_LOG_BYTES 64
#define SIM4422_REPORT 64
#define SIM4422_QUEUE 64
#define SIM4422_SWITCH_ON 7

enum sim4422_stuck {
	SIM4422_STUCK_HIGH = 1,
	SIM4422_STUCK_LOW
};

enum sim4422_mode {
	SIM4422_NORMAL,
	SIM4422_TEST_PATTERN,
	SIM4422_SOLID_FIELD,
	SIM4422_SPLASH,
	SIM4422_CURTAIN,
	SIM4422_BLANK,
	SIM4422_FREEZE,
	SIM4422_STANDBY,
};

/**
 * struct sim4422_register - What an opcode reaches
 * @opcode: the command
 * @name: as the file "state" shows it
 * @in: the bytes of a write, or 0
 * @out: the bytes of a read, or 0
 * @widths: the bytes of each field, as digits; NULL for bytes without a layout
 * @max: the greatest value of each field; 0 stands for that of the field before
 * @initial: the fields after a reset
 * @ports: how many sets of fields it has; 0 stands for 1
 */
struct sim4422_register {
	u8 opcode;
	const char *name;
	u8 in;
	u8 out;
	const char *widths;
	u32 max[SIM4422_FIELDS];
	u32 initial[SIM4422_FIELDS];
	u8 ports;
};

#define SIM4422_REGISTERS 79
extern const struct sim4422_register sim4422_registers[SIM4422_REGISTERS];

/* Files in debugfs, each a u32; Documentation/development/dlpc4422-simulator.md describes them. */
struct sim4422_knobs {
	u32 status_bytes;
	u32 status_word;
	u32 little_endian;
	u32 needs_stop;
	u32 needs_restart;
	u32 dmd_width;
	u32 dmd_height;
	u32 boot_ms;
	u32 mode_ms;
	u32 busy_us;
	u32 nak_errno;
	u32 running_status;
	u32 reply_us;
	u32 reply_nak_us;
	u32 stretch_us;
	u32 led_celsius;
	u32 dark_mode;

	u32 absent;
	u32 ready_stuck;
	u32 no_interrupt;
	u32 nak_one_in;
	u32 flip_one_in;
	u32 error_one_in;
	u32 error_at;
	u32 late_error_at;
	u32 read_error_at;
	u32 error_errno;
	u32 reset_at;
	u32 report_lag_ms;
	u32 ignore_writes;
	u32 mode_lag_ms;
	u32 sleep_cuts_power;
};

static inline int sim4422_errno(const u32 *knob)
{
	return -clamp_t(u32, READ_ONCE(*knob), 1, MAX_ERRNO);
}

/**
 * struct sim4422_declared - A command that a device tree node gives the firmware
 * @bytes: the size of its number, or 0 if there is no such command
 * @little: the low byte is first
 * @initial: the number after a reset
 * @value: the number now
 */
struct sim4422_declared {
	u8 bytes;
	bool little;
	u32 initial;
	u32 value;
};

/* All that decides the picture, so that it can be frozen. */
struct sim4422_scene {
	u32 mode;
	u32 pattern;
	u32 border;
	u32 splash;
	u8 solid;
	u8 background;
	bool flip_horizontal;
	bool flip_vertical;
};

struct sim4422_log_line {
	char kind;
	u8 opcode;
	u16 len;
	u8 bytes[SIM4422_LOG_BYTES];
};

/**
 * struct sim4422_usb - The chip's USB port
 * @message: the request that is arriving, with its header
 * @received: its bytes so far
 * @queue: reports for the host, a ring
 * @head: counts the reports that were taken
 * @tail: counts those that were queued
 */
struct sim4422_usb {
	u8 message[4 + SIM4422_MAX_DATA + SIM4422_REPORT];
	unsigned int received;
	u8 queue[SIM4422_QUEUE][SIM4422_REPORT];
	unsigned int head;
	unsigned int tail;
};

enum sim4422_phase {
	SIM4422_IDLE,
	SIM4422_ADDRESSING,
	SIM4422_RECEIVING,
	SIM4422_SENDING,
};

/**
 * struct sim4422_pins - The chip's I2C port, bit by bit
 * @sda: the data line
 * @scl: the clock line
 * @host_sda: the host has let go of @sda
 * @host_scl: likewise of @scl
 * @pulling: the chip holds @sda low
 * @stretched: the chip holds @scl low until then
 * @phase: what the present byte is
 * @next: what the one after it is
 * @clocks: of the present byte so far; the ninth is its acknowledge
 * @byte: its bits
 * @restarted: the message began with a repeated start
 * @lost: the transfer came too soon
 * @len: the message's bytes so far
 * @data: those bytes, or the whole reply
 */
struct sim4422_pins {
	struct sim_line sda;
	struct sim_line scl;
	bool host_sda;
	bool host_scl;
	bool pulling;
	ktime_t stretched;
	enum sim4422_phase phase;
	enum sim4422_phase next;
	unsigned int clocks;
	u8 byte;
	bool restarted;
	bool lost;
	unsigned int len;
	u8 data[2 + SIM4422_MAX_DATA];
};

/**
 * struct sim4422 - One chip
 * @chip: the common part, whose lock protects the rest
 * @knobs: what debugfs sets, without the lock
 * @ready: ASICREADY
 * @reset: the reset pin, active low
 * @ready_timer: raises the interrupt of @ready
 * @busy_until: it NAKs until then; read without the lock
 * @in_reset: the reset pin is low; read without the lock
 * @booted: the end of the latest boot
 * @written: when the latest write on I2C ended
 * @requested: the opcode whose reply the host has asked for, or -1
 * @excused: a fault or a reset has hit the present exchange, so it has no breaches
 * @reply: room for one
 * @programming: the boot loader runs
 * @resets: how often it has booted
 * @writes: how many writes it has carried out, selectors too
 * @values: the fields of each register, by row and port
 * @blobs: the latest write of each register without a layout, by row
 * @vendor: the latest write of the vendor's command
 * @declared: by opcode; they hide the registers
 * @light_switch: the one of them that switches the light, or NULL
 * @switch_dark: its value for dark
 * @source_port: selected by 0x27
 * @test_point: selected by 0x0b
 * @uart: selected by 0xe4
 * @fine_wheel: the wheel of the latest 0x04
 * @old_mode: what 0x01 reports until @mode_shows
 * @mode_shows: see @old_mode
 * @frozen: the scene when it was last live
 * @log: the latest exchanges, a ring
 * @logged: counts them
 * @usb: the USB port
 * @replug: optional: queued at each boot, to take a USB gadget off the bus meanwhile
 * @pins: the I2C port, for a host that drives it bit by bit
 */
struct sim4422 {
	struct sim_chip chip;
	struct sim4422_knobs knobs;
	struct sim_line ready;
	struct sim_line reset;
	struct hrtimer ready_timer;
	atomic64_t busy_until;
	bool in_reset;
	ktime_t booted;
	ktime_t written;
	int requested;
	bool excused;
	u8 reply[2 + SIM4422_MAX_DATA];

	bool programming;
	u32 resets;
	u32 writes;
	u32 values[SIM4422_REGISTERS][SIM4422_PORTS][SIM4422_FIELDS];
	u8 blobs[SIM4422_REGISTERS][SIM4422_LOG_BYTES];
	u8 vendor[SIM4422_MAX_DATA];
	struct sim4422_declared declared[U8_MAX + 1];
	const struct sim4422_declared *light_switch;
	u32 switch_dark;
	u8 source_port;
	u8 test_point;
	u8 uart;
	u8 fine_wheel;
	u32 old_mode;
	ktime_t mode_shows;
	struct sim4422_scene frozen;

	struct sim4422_log_line log[SIM4422_LOG_LINES];
	unsigned int logged;
	struct sim4422_usb usb;
	struct work_struct *replug;
	struct sim4422_pins pins;
};

enum sim4422_boot {
	SIM4422_POWER_UP,
	SIM4422_SOFT_RESET,
	SIM4422_TO_BOOT_LOADER
};

/* None of these files calls one that comes later. */

/* registers.c */
const struct sim4422_register *sim4422_find(u8 opcode);
u32 *sim4422_values(struct sim4422 *sim, u8 opcode, unsigned int port);
void sim4422_load_defaults(struct sim4422 *sim, bool power_up);

/* declared.c */
void sim4422_learn(struct sim4422 *sim, const struct fwnode_handle *node);
void sim4422_declared_write(struct sim4422_declared *cmd, const u8 *data);
void sim4422_declared_read(const struct sim4422_declared *cmd, u8 *reply);

/* display.c */
void sim4422_follow_scene(struct sim4422 *sim);
void sim4422_draw(struct sim_chip *chip, u8 *pixels);

/* power.c */
void sim4422_power_init(struct sim4422 *sim);
bool sim4422_is_busy(const struct sim4422 *sim);
void sim4422_busy(struct sim4422 *sim, u64 us);
void sim4422_boot(struct sim4422 *sim, enum sim4422_boot how);

/* reports.c */
void sim4422_queue_message(struct sim4422 *sim, u8 flags, u8 sequence, const u8 *data,
			   unsigned int len);
void sim4422_usb_debug(struct sim4422 *sim, const char *text);
bool sim4422_holds_reports(const struct sim4422 *sim);
bool sim4422_fetch_report(struct sim4422 *sim, u8 *report);

/* command.c */
__printf(2, 3) bool sim4422_refuse(struct sim4422 *sim, const char *fmt, ...);
bool sim4422_write(struct sim4422 *sim, u8 opcode, const u8 *data, unsigned int len);
int sim4422_read(struct sim4422 *sim, u8 opcode, u8 *reply);

/* wire.c */
bool sim4422_acknowledges(struct sim4422 *sim, bool read);
bool sim4422_too_soon(struct sim4422 *sim);
void sim4422_transmit(struct sim4422 *sim, u8 *bytes, unsigned int size, bool restarted);
void sim4422_receive(struct sim4422 *sim, const u8 *bytes, unsigned int size);
int sim4422_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count, int nak);

/* pins.c */
void sim4422_pins_init(struct sim4422 *sim);

/* usb.c */
void sim4422_usb_take(struct sim4422 *sim, const u8 *report);
extern const struct file_operations sim4422_usb_fops;

/* gadget.c, not locked. It is built only where the kernel has USB gadgets. */
int devm_sim4422_add_gadget(struct device *dev, struct sim4422 *sim, const char *label);

/* ../bridge.c, not locked */
int devm_sim4422_add_bridge(struct device *dev, struct sim4422 *sim, struct sim_line *const *lines,
			    unsigned int count);

/* debugfs.c, not locked */
struct sim4422 *devm_sim4422_alloc(struct device *dev);
int devm_sim4422_add(struct device *dev, struct sim4422 *sim, const char *label);

#endif
