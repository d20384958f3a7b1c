/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the simulated buses and chips share. The simulator is written from TI's
 * guides and has no protocol code or table in common with the drivers, so that
 * a misreading in one shows up against the other.
 */
#ifndef DLPC_SIM_H
#define DLPC_SIM_H

#include <linux/debugfs.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/platform_device.h>
#include <linux/prandom.h>
#include <linux/seq_file.h>

#include "../compat.h"

#define SIM_BREACH_LINES 32
#define SIM_BREACH_SIZE 120
#define SIM_LIGHT_LINES 1024

struct sim_chip;

/**
 * struct sim_line - A GPIO line between a simulated chip and the host
 * @get: for a chip's output: its level now. Called in any context.
 * @set: for a chip's input: the host drove it. May sleep, but for the light's.
 * @pulled: the host may let go of this input, which then goes to @pull
 * @pull: the level of its resistor
 * @broken: a knob: the host cannot drive it, as if its expander were gone
 * @lost_at: a knob: that change reaches the host's register cache, and not the pin
 * @unreadable: a knob: the host cannot read it
 * @gpio: private
 * @borrower: private: a bridge that has the line too, under RCU
 * @offset: private
 * @floating: private: the host has let go of it
 * @driven: private: the output register
 * @stale: private: the host's cache holds the opposite of @driven
 * @level: private
 */
struct sim_line {
	bool (*get)(struct sim_line *line);
	void (*set)(struct sim_line *line, bool level);
	bool pulled;
	bool pull;
	u32 broken;
	u32 lost_at;
	u32 unreadable;
	struct sim_gpio *gpio;
	struct sim_gpio __rcu *borrower;
	unsigned int offset;
	bool floating;
	bool driven;
	bool stale;
	bool level;
};

/**
 * struct sim_light - The record of when a chip's light really shone
 * @line: the host's light-gpios, pulled to its inactive level
 * @interlock: the host's interlock-gpios, high while the lid is closed
 * @gated: the light depends on that line
 * @lock: protects the rest
 * @source: the chip's own part is on
 * @shines: there is light
 * @count: how often it came on
 * @total_ns: how long it shone, less the present time
 * @log: the latest of those times, each with the picture that it began on
 * @picture: a number for what the mirrors show from @picture_at on
 * @picture_before: and until then
 * @picture_at: when that changes
 */
struct sim_light {
	struct sim_line line;
	struct sim_line interlock;
	bool gated;
	spinlock_t lock; /* see above */
	bool source;
	bool shines;
	u32 count;
	u64 total_ns;
	struct sim_flash {
		ktime_t start;
		ktime_t end;
		int picture;
	} log[SIM_LIGHT_LINES];
	int picture;
	int picture_before;
	ktime_t picture_at;
};

/**
 * struct sim_camera - The far ends of the host's trigger lines
 * @in: the host's trigger-in-gpios
 * @out: the host's trigger-out-gpios
 * @edge_at: when @in last rose
 * @pulses: how often @out has risen
 * @rose_at: when it last did
 * @fell_at: when it last fell
 */
struct sim_camera {
	struct sim_line in;
	struct sim_line out;
	ktime_t edge_at;
	u32 pulses;
	ktime_t rose_at;
	ktime_t fell_at;
};

void sim_camera_add(struct sim_camera *camera, struct dentry *dir);
void sim_camera_state(const struct sim_camera *camera, struct seq_file *out);

void sim_light_init(struct sim_light *light);
struct sim_line *sim_light_wire(struct sim_light *light, const struct fwnode_handle *node);
void sim_light_source(struct sim_light *light, bool on);
void sim_light_picture(struct sim_light *light, int picture, ktime_t from);
int sim_light_shown(struct sim_light *light);
void sim_light_state(struct sim_light *light, struct seq_file *out);
void sim_light_add_files(struct sim_light *light, struct dentry *dir, struct dentry *faults);

static inline bool sim_light_shines(const struct sim_light *light)
{
	return READ_ONCE(light->shines);
}

/**
 * struct sim_chip_ops - What every simulated chip shows; called with it locked
 * @state: print its state, as lines of "name value"
 * @draw: paint what the mirrors show into @pixels, one byte each, zeroed
 */
struct sim_chip_ops {
	void (*state)(struct sim_chip *chip, struct seq_file *out);
	void (*draw)(struct sim_chip *chip, u8 *pixels);
};

/**
 * struct sim_chip - The part that every simulated chip embeds
 * @ops: its kind
 * @label: its name
 * @width: mirrors across
 * @height: mirrors down
 * @lock: protects the whole chip, apart from its knobs in debugfs
 * @dir: its folder in debugfs
 * @faults: the subfolder for fault injection
 * @random: the source of its faults, which writing fault/seed starts afresh
 * @light: its light, for which the chip calls sim_light_init()
 * @camera: what triggers the host, and is triggered by it
 * @panic: logs the state of the light when the kernel panics
 * @breaches: how often the host broke the protocol
 * @breach_log: the first such breaches, in words
 */
struct sim_chip {
	const struct sim_chip_ops *ops;
	const char *label;
	unsigned int width;
	unsigned int height;
	struct mutex lock; /* see above */
	struct dentry *dir;
	struct dentry *faults;
	struct rnd_state random;
	struct sim_light light;
	struct sim_camera camera;
	struct notifier_block panic;
	u32 breaches;
	char breach_log[SIM_BREACH_LINES][SIM_BREACH_SIZE];
};

extern struct dentry *sim_debugfs;

int devm_sim_chip_add(struct device *dev, struct sim_chip *chip, const char *label);
__printf(2, 3) void sim_breach(struct sim_chip *chip, const char *fmt, ...);
bool sim_one_in(struct sim_chip *chip, u32 n);

/* For knobs named *_at: a 1 hits the next event, a 2 the one after, and 0 none. */
static inline bool sim_countdown(u32 *knob)
{
	return *knob && !--*knob;
}

struct sim_gpio *devm_sim_gpio_add(struct device *dev, struct sim_line *const *lines,
				   unsigned int count);
int devm_sim_gpio_borrow(struct device *dev, const char *label, struct sim_line *const *lines,
			 unsigned int count);
void sim_line_edge(const struct sim_line *line, bool rising);

extern struct platform_driver sim_spi_driver;
extern struct platform_driver sim_spi_pins_driver;
extern struct platform_driver sim_i2c_driver;
extern struct platform_driver sim_bridge_driver;

#endif
