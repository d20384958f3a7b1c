// SPDX-License-Identifier: GPL-2.0-only
/* The far ends of the host's trigger lines: a source of edges, and a record of pulses. */
#include "sim.h"

static void sim_camera_driven(struct sim_line *line, bool level)
{
	struct sim_camera *camera = container_of(line, struct sim_camera, out);
	const bool high = camera->rose_at > camera->fell_at;

	if (level && !high) {
		camera->rose_at = ktime_get();
		camera->pulses++;
	} else if (!level && high) {
		camera->fell_at = max(ktime_get(), camera->rose_at);
	}
}

static int trigger_in_set(void *data, u64 unused)
{
	struct sim_camera *camera = data;

	camera->edge_at = ktime_get();
	WRITE_ONCE(camera->in.level, true);
	sim_line_edge(&camera->in, true);
	WRITE_ONCE(camera->in.level, false);
	sim_line_edge(&camera->in, false);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(trigger_in_fops, NULL, trigger_in_set, "%llu\n");

void sim_camera_add(struct sim_camera *camera, struct dentry *dir)
{
	camera->out.set = sim_camera_driven;
	debugfs_create_file_unsafe("trigger_in", 0200, dir, camera, &trigger_in_fops);
}

void sim_camera_state(const struct sim_camera *camera, struct seq_file *out)
{
	seq_printf(out, "trigger_in_ns %lld\ntrigger_out %d\ntrigger_out_count %u\n",
		   camera->edge_at, READ_ONCE(camera->out.level), camera->pulses);
	seq_printf(out, "trigger_out_rose_ns %lld\ntrigger_out_fell_ns %lld\n", camera->rose_at,
		   camera->fell_at);
}
