// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "dlpc4422.h"

#define POLL_US 10000
#define POLLS 6000

void dlp_find(struct dlp *dlp, const char *label)
{
	char link[PATH_MAX], target[PATH_MAX];

	dlp->label = label;
	dlp->usb = !strcmp(label, DLP_USB_LABEL);
	board_find(&dlp->at, label);
	snprintf(link, sizeof(link), "%s/device", dlp->at.sysfs);
	if (!realpath(link, target))
		tap_bail("%s: %s", link, strerror(errno));
	snprintf(dlp->name, sizeof(dlp->name), "%s", strrchr(target, '/') + 1);

	/* On USB the probe may still be running. */
	for (int i = 0; (dlp->fd = open(dlp->at.node, O_RDWR | O_CLOEXEC)) < 0; i++) {
		if (i == POLLS)
			tap_bail("%s: %s", dlp->at.node, strerror(errno));
		usleep(POLL_US);
	}
}

void dlp_open(struct dlp *dlp, const char *label)
{
	dlp_find(dlp, label);
	board_number(dlp->at.sysfs, "reset_count");
}

void dlp_spare(struct dlp *dlp)
{
	snprintf(dlp->at.sim, sizeof(dlp->at.sim), "%s/%s", BOARD_SIMULATORS, DLP_SPARE_LABEL);
	dlp->fd = -1;
}

void dlp_describe(struct dlp *dlp, const char *node)
{
	if (dlp->fd >= 0)
		close(dlp->fd);
	dlp->fd = -1;
	if (board_write(dlp->at.sim, "describe", "%s", node ? node : "none"))
		tap_bail("the simulator has no description '%s'", node ? node : "none");
	if (node)
		dlp_open(dlp, DLP_SPARE_LABEL);
}

int dlp_bind(const struct dlp *dlp, bool bind)
{
	return board_write(dlp->usb ? DLP_HID_DRIVER : DLP_I2C_DRIVER, bind ? "bind" : "unbind",
			   "%s", dlp->name);
}

void dlp_rebind(struct dlp *dlp)
{
	close(dlp->fd);
	if (dlp_bind(dlp, false) || dlp_bind(dlp, true))
		tap_bail("cannot bind %s again", dlp->name);
	dlp_find(dlp, dlp->label);
}

void dlp_class(const struct dlp *dlp, const char *pattern, char path[256])
{
	glob_t found;

	snprintf(path, 256, "%s/device/%s", dlp->at.sysfs, pattern);
	if (glob(path, 0, NULL, &found))
		tap_bail("there is no %s", path);
	snprintf(path, 256, "%s", found.gl_pathv[0]);
	globfree(&found);
}

void dlp_debugfs(const struct dlp *dlp, char path[256])
{
	snprintf(path, 256, "/sys/kernel/debug/dlpc4422%s", strrchr(dlp->at.sysfs, '/'));
}

const char *dlp_text(const char *folder, const char *name)
{
	static _Thread_local char text[16384];
	const ssize_t length = board_read(folder, name, text, sizeof(text));

	return length < 0 ? strerrorname_np(-length) : text;
}

const char *dlp_get(const struct dlp *dlp, const char *name)
{
	return dlp_text(dlp->at.sysfs, name);
}

static bool same(const char *name, const char *got, const char *wanted)
{
	if (strcmp(got, wanted))
		tap_diag("%s is '%s', not '%s'", name, got, wanted);
	return !strcmp(got, wanted);
}

bool dlp_is(const struct dlp *dlp, const char *name, const char *wanted)
{
	return same(name, dlp_get(dlp, name), wanted);
}

bool dlp_holds(const struct dlp *dlp, const char *name, const char *wanted)
{
	return same(name, board_state(&dlp->at, name), wanted);
}

int dlp_set(const struct dlp *dlp, const char *name, const char *value)
{
	return board_write(dlp->at.sysfs, name, "%s", value);
}

int dlp_raw(struct dlp *dlp, unsigned int opcode, const void *out, uint32_t out_size, void *in,
	    uint32_t in_size)
{
	struct dlpc_raw raw = {
		.write_data = (uintptr_t)out,
		.read_data = (uintptr_t)in,
		.write_size = out_size,
		.read_size = in_size,
		.opcode = opcode,
	};
	const int ret = ioctl(dlp->fd, DLPC_IOC_RAW, &raw) ? -errno : 0;

	dlp->result = raw.result;
	return ret;
}

int dlp_reset(struct dlp *dlp, uint32_t flags)
{
	struct dlpc_reset reset = { .flags = flags };
	const int ret = ioctl(dlp->fd, DLPC_IOC_RESET, &reset) ? -errno : 0;

	dlp->result = reset.result;
	return ret;
}

long long dlp_counter(const struct dlp *dlp, const char *name)
{
	char path[64];

	snprintf(path, sizeof(path), "link/%s", name);
	return board_number(dlp->at.sysfs, path);
}

void dlp_knob(const struct dlp *dlp, const char *name, unsigned int value)
{
	if (board_write(dlp->at.sim, name, "%u", value))
		tap_bail("cannot write %s/%s", dlp->at.sim, name);
}

void dlp_event(const struct dlp *dlp, const char *line)
{
	if (board_write(dlp->at.sim, "event", "%s", line))
		tap_bail("the simulator does not take '%s'", line);
}

long long dlp_sim_number(const struct dlp *dlp, const char *name)
{
	return strtoll(board_state(&dlp->at, name), NULL, 10);
}

const char *dlp_log(const struct dlp *dlp, const char *kinds)
{
	static _Thread_local char all[32768], chosen[sizeof(all) + 1];
	char *rest = all, *end = chosen, *line;

	if (board_read(dlp->at.sim, "log", all, sizeof(all)) < 0)
		tap_bail("cannot read %s/log", dlp->at.sim);
	*end = '\0';
	while ((line = strsep(&rest, "\n")))
		if (*line && strchr(kinds, *line))
			end += sprintf(end, "%s|", line);
	return chosen;
}

bool dlp_state_becomes(const struct dlp *dlp, const char *name, const char *wanted)
{
	for (int i = 0; i < POLLS / 2; i++, usleep(POLL_US))
		if (!strcmp(board_state(&dlp->at, name), wanted))
			return true;
	return false;
}

bool dlp_file_becomes(const char *folder, const char *name, const char *wanted)
{
	for (int i = 0; i < POLLS; i++, usleep(POLL_US))
		if (!strcmp(dlp_text(folder, name), wanted))
			return true;
	return false;
}

unsigned int dlp_kernel_lines(const char *part)
{
	static int fd = -1;
	unsigned int count = 0;
	char line[2048];
	ssize_t length;

	if (fd < 0) {
		fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
		if (fd < 0 || lseek(fd, 0, SEEK_END) < 0)
			tap_bail("/dev/kmsg: %s", strerror(errno));
	}
	while ((length = read(fd, line, sizeof(line) - 1)) > 0) {
		line[length] = '\0';
		count += !!strstr(line, part);
	}
	return count;
}
