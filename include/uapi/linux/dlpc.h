/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The ioctls of /dev/dlpcN, for TI's DLP micromirror controllers.
 *
 * Every structure has one layout on 32 and 64 bits. Pointers travel as __u64.
 * Fields named "reserved", and flags that are not defined here, must be zero.
 * An ioctl that the controller lacks fails with ENOTTY. All but DLPC_IOC_INFO
 * and DLPC_IOC_LISTEN need a file that is open for writing.
 */
#ifndef _UAPI_LINUX_DLPC_H
#define _UAPI_LINUX_DLPC_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define DLPC200_WIDTH 1024
#define DLPC200_HEIGHT 768
#define DLPC200_PLANE_SIZE (DLPC200_WIDTH * DLPC200_HEIGHT / 8)
#define DLPC200_SLOTS 960
#define DLPC200_FLASH_SIZE 0x8000000
#define DLPC200_FLASH_PAGE_SIZE 256
#define DLPC200_FIRMWARE_SIZE 0x500000
#define DLPC200_EDID_SIZE 128
#define DLPC200_MAILBOX_MAX_WORDS 16384

#define DLPC_MESSAGE_SIZE 176

enum dlpc_model {
	DLPC_MODEL_DLPC200 = 1,
	DLPC_MODEL_DLPC4422 = 2,
};

/**
 * struct dlpc_info - What a device is; reading it sends nothing to the chip
 * @model: enum dlpc_model
 * @width: mirrors across, or 0 while that is unknown
 * @height: mirrors down, or 0 while that is unknown
 * @planes: how many 1-bit patterns the chip can store
 * @reserved: set to zero
 */
struct dlpc_info {
	__u32 model;
	__u32 width;
	__u32 height;
	__u32 planes;
	__u32 reserved[12];
};

/* The call failed, yet the chip may have carried out its last command. */
#define DLPC_RESULT_UNKNOWN 0x1
/* An exposure failed, and its light may have been off for some of the time that it gives. */
#define DLPC_RESULT_UPPER_BOUND 0x2

/**
 * struct dlpc_result - How a call went; ignored on entry, always filled in
 * @done: how much was done, in the unit that the ioctl names
 * @flags: DLPC_RESULT_*
 * @status: the chip's status word, with a DLPC200's Data[0] in the low byte
 * @reason: a DLPC200's fail reason, or 0
 * @reserved: set to zero
 * @message: why the call failed, in words for people; always terminated
 */
struct dlpc_result {
	__u32 done;
	__u32 flags;
	__u16 status;
	__u16 reason;
	__u32 reserved;
	char message[DLPC_MESSAGE_SIZE];
};

/* Skip the planes that the driver knows the chip to hold already. */
#define DLPC_LOAD_CHANGED 0x1

/**
 * struct dlpc_load - Store images in the pattern memory
 * @result: @result.done counts whole images
 * @data: the images, one after another, in rows from the top without padding.
 *	At depth 1 the leftmost of eight pixels is a byte's lowest bit.
 * @size: bytes at @data, which must be just what the other fields call for
 * @width: pixels across, which must match the mirrors
 * @height: pixels down, which must match the mirrors
 * @depth: bits a pixel: 1 or 8
 * @slot: the first image's number; image n takes the planes from n * @depth on
 * @count: how many images
 * @flags: DLPC_LOAD_*
 * @skipped: on return, the planes that did not have to be sent
 */
struct dlpc_load {
	struct dlpc_result result;
	__aligned_u64 data;
	__u32 size;
	__u32 width;
	__u32 height;
	__u32 depth;
	__u32 slot;
	__u32 count;
	__u32 flags;
	__u32 skipped;
};

/**
 * struct dlpc_order - Set the order in which stored images are shown
 * @result: @result.done counts entries
 * @entries: image numbers, a __u16 each; a number may repeat
 * @count: how many entries: 1 to 960 / @depth
 * @depth: bits a pixel: 1 or 8
 */
struct dlpc_order {
	struct dlpc_result result;
	__aligned_u64 entries;
	__u32 count;
	__u32 depth;
};

enum dlpc_action {
	DLPC_ACTION_FIRST = 1,
	DLPC_ACTION_STEP = 2,
	DLPC_ACTION_PLAY = 3,
	DLPC_ACTION_PLAY_ONCE = 4,
	DLPC_ACTION_STOP = 5,
	DLPC_ACTION_PARK = 6,
	DLPC_ACTION_UNPARK = 7,
	DLPC_ACTION_VSYNC = 8,
};

/**
 * struct dlpc_control - Run the sequence
 * @result: @result.done is 1 on success
 * @action: enum dlpc_action
 * @reserved: must be zero
 */
struct dlpc_control {
	struct dlpc_result result;
	__u32 action;
	__u32 reserved;
};

/* Pulse the reset line instead of sending a command. */
#define DLPC_RESET_LINE 0x1

/**
 * struct dlpc_reset - Reset the chip and wait until it has booted
 * @result: @result.done is 1 once the reset was made, even if the wait failed
 * @flags: DLPC_RESET_*
 * @reserved: must be zero
 */
struct dlpc_reset {
	struct dlpc_result result;
	__u32 flags;
	__u32 reserved;
};

/**
 * struct dlpc_set_light - Switch the light, as the attribute "light" does
 * @result: @result.done is 1 on success
 * @on: 0 goes dark ahead of every waiter. If that fails, @result.flags has
 *	DLPC_RESULT_UNKNOWN, and the kernel keeps trying. 1 brings back what was
 *	lit before.
 * @reserved: must be zero
 */
struct dlpc_set_light {
	struct dlpc_result result;
	__u32 on;
	__u32 reserved;
};

/* The longest exposure, and the longest time-out of a lease: 24 hours */
#define DLPC_LIGHT_MAX_NS 86400000000000ULL

/* Give the lease up, and leave the light as it is. */
#define DLPC_LEASE_END 0x1

/**
 * struct dlpc_lease - Take or renew the open file's lease on the light
 * @result: @result.done is 1 on success
 * @timeout_ns: go dark after this long, unless it is renewed; 0 for no deadline
 * @flags: DLPC_LEASE_*
 * @lapsed: on return, 1 if the previous deadline had passed, and else 0
 *
 * It goes dark when the last descriptor of the file is closed, at the deadline,
 * and at suspend. Any number of files may hold a lease, and each has that effect.
 * From a deadline to the next renewal, the file's requests for light get ETIME.
 */
struct dlpc_lease {
	struct dlpc_result result;
	__aligned_u64 timeout_ns;
	__u32 flags;
	__u32 lapsed;
};

/* Only check that the device can time this, and leave the chip alone. */
#define DLPC_EXPOSE_CHECK 0x1

/**
 * struct dlpc_expose - Go dark, light for a time, and go dark again
 * @result: @result.done is 1 if the light was on for the whole time
 * @time_ns: for how long; ERANGE if the device cannot time that
 * @lit_ns: on return, also from a failure: how long the light was on
 * @flags: DLPC_EXPOSE_*
 * @reserved: must be zero
 *
 * It needs no lease. A signal ends it at once with EINTR, and it is never
 * restarted once there was light. A signal that stops the caller takes effect
 * after the exposure. ECANCELED says that something else put the light out.
 * EPERM says that the light is inhibited.
 *
 * The chip is checked before, after, and every second in between. A reset, a new
 * fault, a picture that was taken away or a switch that came late fails the
 * exposure. @result.flags then has DLPC_RESULT_UPPER_BOUND.
 *
 * If the light may still be on, @result.flags has DLPC_RESULT_UNKNOWN, @lit_ns
 * is the time so far, and the kernel keeps trying.
 */
struct dlpc_expose {
	struct dlpc_result result;
	__aligned_u64 time_ns;
	__aligned_u64 lit_ns;
	__u32 flags;
	__u32 reserved;
};

/* It shows the first pattern of the order, or the next. Without either it keeps the picture. */
#define DLPC_STEP_FIRST 0x1
#define DLPC_STEP_NEXT 0x2
/* Its wait counts from an edge of trigger-in-gpios. */
#define DLPC_STEP_EDGE 0x4
/*
 * Its wait is a period, which does not drift. That counts from when the latest step
 * with this flag or DLPC_STEP_EDGE was due, or else from the start of the very first.
 */
#define DLPC_STEP_PERIOD 0x8

/**
 * struct dlpc_step - One exposure of a schedule
 * @wait_ns: how long after the end of the step before it is due, unless @flags say
 *	otherwise. If it has no edge, a step with a wait of 0 starts as soon as it can,
 *	and so does the very first.
 * @time_ns: for how long it is lit, as in struct dlpc_expose
 * @flags: DLPC_STEP_*
 * @reserved: must be zero
 *
 * Its pattern goes up as soon as the step before has ended, and gets two frames to show.
 */
struct dlpc_step {
	__aligned_u64 wait_ns;
	__aligned_u64 time_ns;
	__u32 flags;
	__u32 reserved;
};

/* The most steps in the list, and in all its rounds */
#define DLPC_SCHEDULE_MAX_STEPS 4096U
#define DLPC_SCHEDULE_MAX_TOTAL 1000000000U
/* By default a step may start this late, and without an edge by half its wait at most. */
#define DLPC_TOLERANCE_NS 50000000

/* Only check the steps, and leave the chip alone. */
#define DLPC_SCHEDULE_CHECK 0x1

/**
 * struct dlpc_schedule - Have the kernel run a list of exposures
 * @result: @result.done is 1 if it has started
 * @steps: the list, of struct dlpc_step
 * @tolerance_ns: how far a step's start and length may be off; 0 for
 *	DLPC_TOLERANCE_NS at the start, and an exposure's limits for the length
 * @count: how many steps it has
 * @rounds: how often it is run, from 1
 * @flags: DLPC_SCHEDULE_*
 * @reserved: must be zero
 *
 * The call returns once the first step is ready, and each edge counts from then
 * on. Events tell how it goes. All that fails an exposure fails a schedule, as
 * does another's change of the pattern. A step that would be late gets no light,
 * and fails it with ETIME. It ends dark, also when the file is closed.
 *
 * A file has one schedule, until DLPC_IOC_SCHEDULE_END.
 */
struct dlpc_schedule {
	struct dlpc_result result;
	__aligned_u64 steps;
	__aligned_u64 tolerance_ns;
	__u32 count;
	__u32 rounds;
	__u32 flags;
	__u32 reserved;
};

/**
 * struct dlpc_schedule_end - Cancel the file's schedule if it still runs, and get its outcome
 * @result: @result.done counts the steps that were whole. The flags are an exposure's.
 * @flags: must be zero
 * @reserved: must be zero
 *
 * The call fails as the schedule did, with a message that names the step, or with
 * ESRCH if there is none.
 */
struct dlpc_schedule_end {
	struct dlpc_result result;
	__u32 flags;
	__u32 reserved;
};

/**
 * enum dlpc_event_type - What has happened
 * @DLPC_EVENT_LIGHT_ON: the light came on
 * @DLPC_EVENT_LIGHT_OFF: it was read back as dark; the time is when it went out
 * @DLPC_EVENT_STEP: the chip took the command for the first or the next pattern
 * @DLPC_EVENT_EXPOSED: an exposure, or a step that may have had light, has ended
 * @DLPC_EVENT_SCHEDULE_END: a schedule has ended
 * @DLPC_EVENT_PASS_END: a single pass is surely over; the chip does not tell when
 * @DLPC_EVENT_TRIGGER: trigger-in-gpios went active
 * @DLPC_EVENT_LATCH: the latch was set or cleared; the name is that of inhibited_by
 * @DLPC_EVENT_FAULT: a fault was noticed; the name is that of its attribute
 * @DLPC_EVENT_RESET: the chip was reset; the name is "unexpected", "requested" or "suspend"
 * @DLPC_EVENT_GONE: the device was unbound or unplugged; no event follows
 */
enum dlpc_event_type {
	DLPC_EVENT_LIGHT_ON = 1,
	DLPC_EVENT_LIGHT_OFF = 2,
	DLPC_EVENT_STEP = 3,
	DLPC_EVENT_EXPOSED = 4,
	DLPC_EVENT_SCHEDULE_END = 5,
	DLPC_EVENT_PASS_END = 6,
	DLPC_EVENT_TRIGGER = 7,
	DLPC_EVENT_LATCH = 8,
	DLPC_EVENT_FAULT = 9,
	DLPC_EVENT_RESET = 10,
	DLPC_EVENT_GONE = 11,
};

/* The exposure or schedule was started through the file that reads this. */
#define DLPC_EVENT_OWN 0x1
/* The length, or the time of a pass's end, is only an upper bound. */
#define DLPC_EVENT_UPPER_BOUND 0x2
/* It has not been read back as dark yet, and the kernel keeps trying. */
#define DLPC_EVENT_MAY_SHINE 0x4

#define DLPC_NO_POSITION (-1)
#define DLPC_EVENT_NAME_SIZE 48

/**
 * struct dlpc_event - What read() gives; fields that a type lacks are zero
 * @time_ns: when it happened, on CLOCK_MONOTONIC
 * @start_ns: EXPOSED: by when the light was on, on that clock
 * @uncertainty_ns: EXPOSED: it may have come on that much earlier
 * @lit_ns: EXPOSED: for how long it was on
 * @seqno: counts this file's events from 1, so a gap shows how many were lost
 * @type: enum dlpc_event_type
 * @flags: DLPC_EVENT_*
 * @step: EXPOSED, and LIGHT_ON and LIGHT_OFF during an exposure: the step, counted
 *	from 1 through all rounds. SCHEDULE_END: how many were whole.
 * @position: the place in the order, from 0, or DLPC_NO_POSITION
 * @error: EXPOSED and SCHEDULE_END: 0, or the negative errno of its failure
 * @name: LATCH, FAULT and RESET: the cause; always terminated
 * @reserved: set to zero
 */
struct dlpc_event {
	__aligned_u64 time_ns;
	__aligned_u64 start_ns;
	__aligned_u64 uncertainty_ns;
	__aligned_u64 lit_ns;
	__u32 seqno;
	__u32 type;
	__u32 flags;
	__u32 step;
	__s32 position;
	__s32 error;
	char name[DLPC_EVENT_NAME_SIZE];
	__u32 reserved[6];
};

/* How many events a file's queue holds */
#define DLPC_EVENTS_DEFAULT 1024U
#define DLPC_EVENTS_MAX 65536U

/**
 * struct dlpc_listen - Ask for events on this file
 * @result: @result.done is 1 on success
 * @types: bit N asks for type N, and 0 for none any more. On return, those of
 *	them that this driver knows.
 * @size: how many the queue holds before it drops its oldest; 0 for the default
 *
 * It empties the queue. read() then gives whole events, and waits for one unless
 * the file has O_NONBLOCK. Once the device is gone and the queue is empty, read()
 * fails with ENODEV and poll() gives POLLHUP. A file that has not asked reads EINVAL.
 */
struct dlpc_listen {
	struct dlpc_result result;
	__u32 types;
	__u32 size;
};

/**
 * struct dlpc_register - One register write
 * @address: 0 to 0xffff
 * @value: what to write
 */
struct dlpc_register {
	__u32 address;
	__u32 value;
};

/**
 * struct dlpc_flash_pattern - One plane to copy from the user flash
 * @slot: the plane to fill, 0 to 959
 * @offset: where it starts in the flash
 * @size: its bytes, at most DLPC200_PLANE_SIZE
 */
struct dlpc_flash_pattern {
	__u32 slot;
	__u32 offset;
	__u32 size;
};

/**
 * struct dlpc_list - Registers to write, or patterns to copy from the flash
 * @result: @result.done counts items
 * @items: struct dlpc_register or struct dlpc_flash_pattern, as the ioctl says
 * @count: how many items
 * @reserved: must be zero
 */
struct dlpc_list {
	struct dlpc_result result;
	__aligned_u64 items;
	__u32 count;
	__u32 reserved;
};

enum dlpc_mailbox_id {
	DLPC_MAILBOX_RWC = 1,
	DLPC_MAILBOX_SEQ = 2,
	DLPC_MAILBOX_CMT = 6,
	DLPC_MAILBOX_UMCTDM = 8,
};

/**
 * struct dlpc_mailbox - Write a look-up table
 * @result: @result.done counts words
 * @words: the table, a __u32 each
 * @count: 1 to DLPC200_MAILBOX_MAX_WORDS
 * @mailbox: enum dlpc_mailbox_id
 */
struct dlpc_mailbox {
	struct dlpc_result result;
	__aligned_u64 words;
	__u32 count;
	__u32 mailbox;
};

/* Reset the whole system as part of loading the solution. */
#define DLPC_SOLUTION_RESET 0x1

/**
 * struct dlpc_solution - Load a stored configuration from the user flash
 * @result: @result.done is 1 once the chip has taken the command
 * @offset: the solution's start address
 * @flags: DLPC_SOLUTION_*
 */
struct dlpc_solution {
	struct dlpc_result result;
	__u32 offset;
	__u32 flags;
};

/**
 * struct dlpc_erase - Erase the sectors of the user flash that a range touches
 * @result: @result.done counts bytes
 * @offset: the first byte
 * @size: how many bytes
 */
struct dlpc_erase {
	struct dlpc_result result;
	__u32 offset;
	__u32 size;
};

/**
 * struct dlpc_write - Write the user flash, the firmware or the EDID
 * @result: @result.done counts bytes
 * @data: what to write
 * @offset: where: a multiple of 256 in the user flash, 0 for the firmware
 * @size: bytes at @data
 * @crc: on return, the CRC16 that the chip gave for the last run of flash
 *	pages. Its algorithm is not published, so nothing checks it.
 * @reserved: must be zero
 */
struct dlpc_write {
	struct dlpc_result result;
	__aligned_u64 data;
	__u32 offset;
	__u32 size;
	__u32 crc;
	__u32 reserved;
};

/* A combination of SPI settings is a number made of these. */
#define DLPC_LINK_CPHA 0x1U
#define DLPC_LINK_CPOL 0x2U
#define DLPC_LINK_LSB_FIRST 0x4U
#define DLPC_LINK_CS_PER_BYTE 0x8U
#define DLPC_LINK_COMBINATIONS 16

/**
 * struct dlpc_link_search - Find the SPI settings that a DLPC200 answers to
 * @result: @result.done counts the combinations tried
 * @flags: must be zero
 * @present: on return, the combination that the device has, before and after
 * @tried: on return, bit N is set if combination N was tried. If @present works,
 *	no other is; otherwise all are whose mode the SPI host has.
 * @working: on return, bit N is set if the chip answered to combination N
 */
struct dlpc_link_search {
	struct dlpc_result result;
	__u32 flags;
	__u32 present;
	__u32 tried;
	__u32 working;
};

#define DLPC_RAW_MAX_SIZE 512

/**
 * struct dlpc_raw - Send any command to a DLPC4422
 * @result: @result.done counts the bytes read, or if none, the bytes written
 * @write_data: the parameters, in wire order
 * @read_data: room for the reply, without its status word
 * @write_size: bytes at @write_data
 * @read_size: bytes to read. With 0 the command is a write. Otherwise it is a
 *	read, and any parameters are written first, in the same hold of the lock.
 * @opcode: 0 to 0xff
 * @flags: must be zero
 */
struct dlpc_raw {
	struct dlpc_result result;
	__aligned_u64 write_data;
	__aligned_u64 read_data;
	__u32 write_size;
	__u32 read_size;
	__u32 opcode;
	__u32 flags;
};

#define DLPC_IOC_MAGIC 0xd1

/* Both chips */
#define DLPC_IOC_INFO _IOR(DLPC_IOC_MAGIC, 0x00, struct dlpc_info)
#define DLPC_IOC_RESET _IOWR(DLPC_IOC_MAGIC, 0x01, struct dlpc_reset)
#define DLPC_IOC_LIGHT _IOWR(DLPC_IOC_MAGIC, 0x02, struct dlpc_set_light)
#define DLPC_IOC_LEASE _IOWR(DLPC_IOC_MAGIC, 0x03, struct dlpc_lease)
#define DLPC_IOC_EXPOSE _IOWR(DLPC_IOC_MAGIC, 0x04, struct dlpc_expose)
#define DLPC_IOC_LISTEN _IOWR(DLPC_IOC_MAGIC, 0x05, struct dlpc_listen)
#define DLPC_IOC_SCHEDULE _IOWR(DLPC_IOC_MAGIC, 0x06, struct dlpc_schedule)
#define DLPC_IOC_SCHEDULE_END _IOWR(DLPC_IOC_MAGIC, 0x07, struct dlpc_schedule_end)

/* DLPC200 */
#define DLPC_IOC_LOAD _IOWR(DLPC_IOC_MAGIC, 0x10, struct dlpc_load)
#define DLPC_IOC_ORDER _IOWR(DLPC_IOC_MAGIC, 0x11, struct dlpc_order)
#define DLPC_IOC_CONTROL _IOWR(DLPC_IOC_MAGIC, 0x12, struct dlpc_control)
#define DLPC_IOC_WRITE_REGISTERS _IOWR(DLPC_IOC_MAGIC, 0x13, struct dlpc_list)
#define DLPC_IOC_WRITE_MAILBOX _IOWR(DLPC_IOC_MAGIC, 0x14, struct dlpc_mailbox)
#define DLPC_IOC_LOAD_FROM_FLASH _IOWR(DLPC_IOC_MAGIC, 0x15, struct dlpc_list)
#define DLPC_IOC_LOAD_SOLUTION _IOWR(DLPC_IOC_MAGIC, 0x16, struct dlpc_solution)
#define DLPC_IOC_FIND_LINK _IOWR(DLPC_IOC_MAGIC, 0x17, struct dlpc_link_search)

/* DLPC200, with CAP_SYS_RAWIO */
#define DLPC_IOC_ERASE_FLASH _IOWR(DLPC_IOC_MAGIC, 0x20, struct dlpc_erase)
#define DLPC_IOC_WRITE_FLASH _IOWR(DLPC_IOC_MAGIC, 0x21, struct dlpc_write)
#define DLPC_IOC_WRITE_FIRMWARE _IOWR(DLPC_IOC_MAGIC, 0x22, struct dlpc_write)
#define DLPC_IOC_WRITE_EDID _IOWR(DLPC_IOC_MAGIC, 0x23, struct dlpc_write)

/* DLPC4422, with CAP_SYS_RAWIO */
#define DLPC_IOC_RAW _IOWR(DLPC_IOC_MAGIC, 0x30, struct dlpc_raw)

#endif
