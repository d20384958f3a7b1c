// SPDX-License-Identifier: MIT
/* What outlasts a power cycle: solutions and installed firmware. */
#include <stdlib.h>
#include <string.h>

#include "sim.h"

#define PACKAGE_HEADER 40U
#define PACKAGE_FILE_COUNT 36U
#define FILE_HEADER 44U
#define FILE_CHECKSUM 40U
#define FILE_VERSION 4U
#define FILE_LENGTH 36U

enum solution_action {
	SOLUTION_DELETE,
	SOLUTION_LOAD,
	SOLUTION_DEFAULT
};

static const struct setup factory = {
	.led_currents = { 0x12, 0x01, 0x12, 0x01, 0x12, 0x01 },
	.orientation = { 0, 1, 0 },
	.video_input = { 0x60, 0x02, 0xac, 0x02, 0, 0, 0, 0, 0x60, 0x02, 0xac,
			 0x02 },
	.video_mode = { 60, 8, 1 },
	.sequence = {
		.depth = 1,
		.count = 1,
		.trigger = TRIGGER_AUTO,
		.period = 16667,
		.exposure = 16667,
		.led = 1,
		.repeat = true,
	},
};

static void copy_setup(struct setup *to, const struct setup *from)
{
	bitmap_replace(&to->still, bitmap_share(from->still));
	for (size_t i = 0; i < COUNT_OF(to->planes); i++)
		bitmap_replace(&to->planes[i], bitmap_share(from->planes[i]));
	*to = *from;
}

static void restore(struct device *device, const struct setup *setup)
{
	copy_setup(&device->setup, setup);
	sequence_run(device, setup->running);
}

void device_power_up(struct device *device)
{
	const unsigned int index = device->default_solution;

	memset(device->registers, 0, sizeof(device->registers));
	restore(device, index == NO_SOLUTION ? &factory : &device->solutions[index]->setup);
}

static void delete_solution(struct device *device, unsigned int index)
{
	copy_setup(&device->solutions[index]->setup, &factory);
	free(device->solutions[index]);
	device->solution_count--;
	for (size_t i = index; i < device->solution_count; i++)
		device->solutions[i] = device->solutions[i + 1];
	if (device->default_solution == index)
		device->default_solution = NO_SOLUTION;
	else if (device->default_solution != NO_SOLUTION && device->default_solution > index)
		device->default_solution--;
}

void device_release(struct device *device)
{
	while (device->solution_count)
		delete_solution(device, device->solution_count - 1);
	restore(device, &factory);
}

/* Whatever follows the name's NUL is ignored. */
static unsigned int find_solution(const struct device *device, const uint8_t *name)
{
	unsigned int i = 0;

	while (i < device->solution_count &&
	       strncmp(device->solutions[i]->name, (const char *)name, NAME_SIZE) != 0)
		i++;
	return i;
}

enum status solution_save_or_list(struct device *device, const struct request *request,
				  struct buffer *reply)
{
	unsigned int index;

	if (request->read) {
		buffer_add_number(reply, device->solution_count, 1);
		buffer_add_number(reply, device->default_solution, 1);
		for (size_t i = 0; i < device->solution_count; i++)
			buffer_add(reply, device->solutions[i]->name, NAME_SIZE);
		return DONE;
	}
	if (!request->data[0])
		return INVALID_PARAMETER;
	index = find_solution(device, request->data);
	if (index == SOLUTION_SLOTS)
		return OUT_OF_MEMORY;
	if (index == device->solution_count)
		device->solutions[device->solution_count++] = allocate(sizeof(struct solution));
	memcpy(device->solutions[index]->name, request->data, NAME_SIZE);
	copy_setup(&device->solutions[index]->setup, &device->setup);
	return DONE;
}

enum status solution_manage(struct device *device, const struct request *request,
			    struct buffer *reply)
{
	const unsigned int index = find_solution(device, request->data + 1);
	const enum solution_action action = request->data[0];

	if (action > SOLUTION_DEFAULT)
		return INVALID_PARAMETER;
	if (index == device->solution_count)
		return NOT_FOUND;
	if (action == SOLUTION_DELETE)
		delete_solution(device, index);
	else if (action == SOLUTION_LOAD)
		restore(device, &device->solutions[index]->setup);
	else
		device->default_solution = index;
	return DONE;
}

/* Each file but the first has a header of @later bytes. */
static enum status install_files(struct device *device, const struct request *request, size_t later)
{
	char versions[VERSIONS][NAME_SIZE];
	size_t at = PACKAGE_HEADER;

	memcpy(versions, device->versions, sizeof(versions));
	for (size_t i = 0; i < request->data[PACKAGE_FILE_COUNT]; i++) {
		const size_t header = i ? later : FILE_HEADER;
		const uint8_t *file = request->data + at;

		if (request->size - at < header ||
		    request->size - at - header < number(file + FILE_LENGTH, 4))
			return BAD_LENGTH;
		if (!memcmp(file, "FPGA", 4))
			memcpy(versions[VERSION_FPGA], file + FILE_VERSION, NAME_SIZE);
		else if (!memcmp(file, "MSPS", 4))
			memcpy(versions[VERSION_MSP430], file + FILE_VERSION, NAME_SIZE);
		else if (memcmp(file, "DLPC", 4) != 0 && memcmp(file, "EDID", 4) != 0)
			return INVALID_PARAMETER;
		at += header + number(file + FILE_LENGTH, 4);
	}
	/* Bytes left over would be the checksums of a package that was cut short. */
	if (later == FILE_CHECKSUM && at != request->size)
		return BAD_LENGTH;
	memcpy(device->versions, versions, sizeof(versions));
	device->installs++;
	return DONE;
}

/* The checksums' algorithm is not published, and the guide gives one to the first file only. */
enum status package_install(struct device *device, const struct request *request,
			    struct buffer *reply)
{
	enum status status;

	if (request->size < PACKAGE_HEADER || memcmp(request->data, "IPKG", 4) != 0)
		return INVALID_PARAMETER;
	status = install_files(device, request, FILE_HEADER);
	if (status != DONE && install_files(device, request, FILE_CHECKSUM) == DONE)
		return DONE;
	return status;
}
