// SPDX-License-Identifier: MIT
/* Finding the host's outputs, and listing them. */
#ifdef HAVE_LIBDRM
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "../base/error.h"
#include "card.h"

#define CARDS "/sys/class/drm/card"

typedef int port_fn(const struct dlpc_port *port, void *data);

struct search {
	const char *name;
	struct dlpc_port *port;
	char others[512];
};

struct listing {
	dlpc_video_output_fn *found;
	void *data;
};

/* A driver that cannot tell says "unknown", as for a parallel port. */
static bool is_connected(const char *folder)
{
	char path[PATH_MAX], status[16] = "";
	FILE *file;

	snprintf(path, sizeof(path), "%s/status", folder);
	file = fopen(path, "re");
	if (!file)
		return true;
	if (!fgets(status, sizeof(status), file))
		status[0] = '\0';
	fclose(file);
	return strcmp(status, "disconnected\n") != 0;
}

static int walk_ports(port_fn *visit, void *data)
{
	glob_t folders;
	int ret;

	ret = glob(CARDS "[0-9]*-*", 0, NULL, &folders);
	if (ret)
		return ret == GLOB_NOSPACE ? dlpc_fail(-ENOMEM, "out of memory") : 0;
	for (size_t i = 0; !ret && i < folders.gl_pathc; i++) {
		struct dlpc_port port;
		char *dash;

		port.card = strtoul(folders.gl_pathv[i] + strlen(CARDS), &dash, 10);
		/* That kind writes frames to memory. */
		if (strstr(dash, "Writeback"))
			continue;
		snprintf(port.name, sizeof(port.name), "%s", dash + 1);
		snprintf(port.node, sizeof(port.node), "/dev/dri/card%u", port.card);
		port.connected = is_connected(folders.gl_pathv[i]);
		ret = visit(&port, data);
	}
	globfree(&folders);
	return ret;
}

static int match_port(const struct dlpc_port *port, void *data)
{
	struct search *search = data;
	const size_t used = strlen(search->others);
	char in_sysfs[sizeof(port->name) + 16];

	snprintf(in_sysfs, sizeof(in_sysfs), "card%u-%s", port->card, port->name);
	if (!strcasecmp(search->name, port->name) || !strcasecmp(search->name, in_sysfs)) {
		*search->port = *port;
		return 1;
	}
	snprintf(search->others + used, sizeof(search->others) - used, "%s%s%s", used ? ", " : "",
		 port->name, port->connected ? "" : " (unplugged)");
	return 0;
}

int dlpc_port_find(const char *name, struct dlpc_port *port)
{
	struct search search = { .name = name, .port = port };
	const int ret = walk_ports(match_port, &search);

	if (ret)
		return ret < 0 ? ret : 0;
	if (!*search.others)
		return dlpc_fail(-ENODEV, "there is no video output '%s', nor any other; %s", name,
				 "load the graphics card's driver, with mode setting on");
	return dlpc_fail(-ENODEV, "there is no video output '%s'; choose from: %s", name,
			 search.others);
}

int dlpc_port_open(const struct dlpc_port *port)
{
	const int fd = open(port->node, O_RDWR | O_CLOEXEC);

	if (fd >= 0)
		return fd;
	if (errno == EACCES || errno == EPERM)
		return dlpc_fail(-EACCES, "%s: no permission to open %s; %s", port->name,
				 port->node, "join the group 'video' and log in again");
	return dlpc_fail(-errno, "%s: cannot open %s: %m", port->name, port->node);
}

static bool has_name(const drmModeConnector *connector, const char *name)
{
	const char *type = drmModeGetConnectorTypeName(connector->connector_type);
	char own[DLPC_OUTPUT_NAME_SIZE];

	snprintf(own, sizeof(own), "%s-%u", type ? type : "", connector->connector_type_id);
	return !strcasecmp(own, name);
}

int dlpc_port_connector(const struct dlpc_port *port, int fd, drmModeConnector **connector)
{
	drmModeRes *resources = drmModeGetResources(fd);

	if (!resources)
		return dlpc_fail(-EIO, "%s: %s does not list its outputs: %m", port->name,
				 port->node);
	*connector = NULL;
	for (int i = 0; !*connector && i < resources->count_connectors; i++) {
		drmModeConnector *known = drmModeGetConnectorCurrent(fd, resources->connectors[i]);

		if (known && has_name(known, port->name))
			*connector = drmModeGetConnector(fd, known->connector_id);
		drmModeFreeConnector(known);
	}
	drmModeFreeResources(resources);
	if (!*connector)
		return dlpc_fail(-ENODEV, "%s: %s no longer has this output", port->name,
				 port->node);
	return 0;
}

static int report_modes(const struct listing *listing, struct dlpc_video_output *output,
			const struct dlpc_driver *driver, const drmModeConnector *connector)
{
	struct dlpc_video_mode *modes = calloc(connector->count_modes + 1, sizeof(*modes));
	int ret;

	if (!modes)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (int i = 0; i < connector->count_modes; i++)
		if (dlpc_mode_describe_listed(driver, connector, i, &modes[output->mode_count]))
			output->mode_count++;
	output->modes = modes;
	output->connected = connector->connection != DRM_MODE_DISCONNECTED;
	ret = listing->found(output, listing->data);
	free(modes);
	return ret;
}

static int report_port(const struct dlpc_port *port, void *data)
{
	const struct listing *listing = data;
	struct dlpc_video_output output = {
		.name = port->name,
		.card = port->node,
		.connected = port->connected,
	};
	const struct dlpc_driver *driver = NULL;
	drmModeConnector *connector = NULL;
	const int fd = dlpc_port_open(port);
	char problem[256];
	int ret = fd;

	/* The first to open a card is its master, so it is not kept open for the callback. */
	if (fd >= 0) {
		ret = dlpc_port_connector(port, fd, &connector);
		if (connector)
			driver = dlpc_driver_find(fd, connector);
		close(fd);
	}
	if (ret || !connector) {
		snprintf(problem, sizeof(problem), "%s", dlpc_error());
		output.problem = problem;
		return listing->found(&output, listing->data);
	}
	ret = report_modes(listing, &output, driver, connector);
	drmModeFreeConnector(connector);
	return ret;
}

int dlpc_list_video_outputs(const char *name, dlpc_video_output_fn *found, void *data)
{
	struct listing listing = { .found = found, .data = data };
	struct dlpc_port port;
	int err;

	if (!name)
		return walk_ports(report_port, &listing);
	err = dlpc_port_find(name, &port);
	if (err)
		return err;
	return report_port(&port, &listing);
}
#endif
