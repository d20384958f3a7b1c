// SPDX-License-Identifier: GPL-2.0-only
/* The registers of the simulated DLPC4422, in the order of the guide's command table. */
#include "dlpc4422.h"

#define ANY U32_MAX
#define TEN "2222222222"

/* clang-format off */
const struct sim4422_register sim4422_registers[SIM4422_REGISTERS] = {
	{ .opcode = 0x00, .name = "status", .out = 1, .widths = "1" },
	{ .opcode = 0x01, .name = "projection_mode", .in = 1, .out = 1, .widths = "1",
	  .max = { 7 } },
	{ .opcode = 0x03, .name = "wheel_index", .in = 2, .out = 2, .widths = "2", .max = { 719 } },
	{ .opcode = 0x04, .name = "wheel_fine", .in = 3, .out = 3, .widths = "21",
	  .max = { 719, 9 }, .ports = 2 },
	{ .opcode = 0x05, .name = "wheel_speed", .in = 2, .widths = "2", .max = { 780 },
	  .ports = 2 },
	{ .opcode = 0x06, .name = "wheel_spin_control", .in = 2 },
	{ .opcode = 0x07, .name = "wheel_coast_control", .in = 2 },
	{ .opcode = 0x08, .name = "wheel_debug_control", .in = 2 },
	{ .opcode = 0x09, .name = "wheel_state", .out = 3, .widths = "111",
	  .initial = { 0, 0, 1 } },
	{ .opcode = 0x0a, .name = "wheel_vsync", .in = 2, .out = 2, .widths = "2", .max = { ANY },
	  .initial = { 60 } },
	{ .opcode = 0x0b, .name = "wheel_clock", .in = 1, .out = 8, .widths = "44",
	  .initial = { 312500, 120 } },
	{ .opcode = 0x0c, .name = "hardware_mux", .in = 2, .out = 2, .widths = "1", .max = { 12 },
	  .ports = 16 },
	{ .opcode = 0x0d, .name = "software_mux", .in = 2, .out = 2, .widths = "1", .max = { 7 },
	  .ports = 16 },
	{ .opcode = 0x0e, .name = "debug_mask", .in = 4, .out = 6, .widths = "411",
	  .max = { ANY }, .initial = { 0, 128, 0 } },
	{ .opcode = 0x0f, .name = "usb_debug", .in = 3, .widths = "12", .max = { 1, ANY } },
	{ .opcode = 0x10, .name = "flip_vertical", .in = 1, .out = 1, .widths = "1", .max = { 1 } },
	{ .opcode = 0x11, .name = "test_pattern", .in = 1, .out = 1, .widths = "1", .max = { 15 } },
	{ .opcode = 0x12, .name = "test_pattern_size", .in = 2, .out = 2 },
	{ .opcode = 0x13, .name = "solid_field", .in = 6, .out = 6, .widths = "222",
	  .max = { 1023 }, .initial = { 0, 0, 1023 } },
	{ .opcode = 0x15, .name = "i2c_read", .in = 1 },
	{ .opcode = 0x16, .name = "brightness", .in = 2, .out = 2, .widths = "2",
	  .max = { 0x7ff } },
	{ .opcode = 0x17, .name = "contrast", .in = 2, .out = 2, .widths = "2", .max = { 200 },
	  .initial = { 100 } },
	{ .opcode = 0x18, .name = "source_config", .in = 51, .out = 51 },
	{ .opcode = 0x19, .name = "color_space", .in = 2, .out = 1, .widths = "1", .max = { 15 },
	  .ports = 4 },
	{ .opcode = 0x1b, .name = "image_offset", .in = 6, .out = 6, .widths = "222",
	  .max = { 0x7ff } },
	{ .opcode = 0x1e, .name = "background", .in = 2, .out = 2, .widths = "11",
	  .max = { 1, 7 } },
	{ .opcode = 0x1f, .name = "flip_horizontal", .in = 1, .out = 1, .widths = "1",
	  .max = { 1 } },
	{ .opcode = 0x21, .name = "solid_field_resolution", .out = 4, .widths = "22" },
	{ .opcode = 0x22, .name = "splash", .in = 2, .widths = "11", .max = { ANY },
	  .initial = { 0, 0xff } },
	{ .opcode = 0x23, .name = "display", .in = 17, .out = 17, .widths = "222222221",
	  .max = { ANY, [8] = 1 } },
	{ .opcode = 0x25, .name = "source_offset", .in = 6, .out = 6, .widths = "222",
	  .max = { 0x7ff } },
	{ .opcode = 0x26, .name = "source_port", .in = 3, .out = 2, .widths = "11",
	  .max = { 1, 5 }, .ports = 2 },
	{ .opcode = 0x27, .name = "vsync_period", .in = 1, .out = 4, .widths = "4",
	  .initial = { 16667 }, .ports = 4 },
	{ .opcode = 0x28, .name = "channel_source", .in = 1, .out = 1, .widths = "1",
	  .max = { 3 } },
	{ .opcode = 0x29, .name = "freeze", .in = 1, .out = 1, .widths = "1", .max = { 1 } },
	{ .opcode = 0x2a, .name = "channel", .in = 8, .out = 7, .widths = "1111111",
	  .max = { 7, [6] = 1 }, .ports = 1 },
	{ .opcode = 0x2b, .name = "test_pattern_border", .in = 1, .out = 1, .widths = "1",
	  .max = { 20 } },
	{ .opcode = 0x2c, .name = "test_pattern_resolution", .in = 4, .out = 4, .widths = "22",
	  .max = { ANY } },
	{ .opcode = 0x2d, .name = "gamma_shift", .in = 3, .out = 3, .widths = "111",
	  .max = { ANY } },
	{ .opcode = 0x2e, .name = "pixel_clock", .in = 2, .out = 6, .widths = "24",
	  .initial = { 2200, 148500 } },
	{ .opcode = 0x2f, .name = "source", .in = 17, .out = 17, .widths = "1142222111",
	  .max = { ANY }, .initial = { 0, 0x80, 60, 1080, 1920, 1080, 1920 } },
	{ .opcode = 0x30, .name = "programming_request", .in = 1, .widths = "1", .max = { 1 } },
	{ .opcode = 0x7f, .name = "spread_spectrum", .in = 1, .out = 1, .widths = "1",
	  .max = { 3 } },
	{ .opcode = 0x81, .name = "dmd_size", .out = 4, .widths = "22" },
	{ .opcode = 0x84, .name = "power_state", .in = 1, .out = 1, .widths = "1", .max = { 5 },
	  .initial = { 2 } },
	{ .opcode = 0x90, .name = "reset_request", .in = 1, .widths = "1", .max = { 2 } },
	{ .opcode = 0x91, .name = "reset_count", .out = 1, .widths = "1" },
	{ .opcode = 0x93, .name = "usb_clock", .in = 1, .out = 1, .widths = "1", .max = { 1 },
	  .initial = { 1 } },
	{ .opcode = 0x98, .name = "sharpness_vertical", .in = 1, .out = 1, .widths = "1",
	  .max = { 31 }, .initial = { 16 } },
	{ .opcode = 0x99, .name = "sharpness_horizontal", .in = 1, .out = 1, .widths = "1",
	  .max = { 31 }, .initial = { 16 } },
	{ .opcode = 0x9a, .name = "scaler_bypass", .in = 1, .out = 1, .widths = "1", .max = { 1 } },
	{ .opcode = 0x9c, .name = "temperature", .in = 1, .out = 1, .widths = "1", .max = { ANY },
	  .initial = { 41 } },
	{ .opcode = 0x9d, .name = "dmd_error", .out = 1, .widths = "1" },
	{ .opcode = 0xa0, .name = "fan", .in = 4, .out = 2, .widths = "11", .max = { 1, 100 },
	  .initial = { 0, 100 }, .ports = 3 },
	{ .opcode = 0xb0, .name = "pwm_out", .in = 8, .out = 56, .widths = "4111",
	  .max = { 9330000, 99, 1 }, .initial = { 1000, 50 }, .ports = 8 },
	{ .opcode = 0xb1, .name = "pwm_in", .in = 6, .out = 20, .widths = "41221",
	  .max = { 18750000, 1 }, .initial = { 1000000 }, .ports = 2 },
	{ .opcode = 0xb3, .name = "display_offset", .in = 4, .out = 4, .widths = "22",
	  .max = { 32, 2047 } },
	{ .opcode = 0xbf, .name = "emergency_shutdown", .in = 1, .out = 1, .widths = "1",
	  .max = { 1 } },
	{ .opcode = 0xc1, .name = "red_currents", .in = 20, .out = 20, .widths = TEN,
	  .max = { 1023 } },
	{ .opcode = 0xc2, .name = "green_currents", .in = 20, .out = 20, .widths = TEN,
	  .max = { 1023 } },
	{ .opcode = 0xc3, .name = "blue_currents", .in = 20, .out = 20, .widths = TEN,
	  .max = { 1023 } },
	{ .opcode = 0xc4, .name = "led_status", .out = 3, .widths = "111" },
	{ .opcode = 0xc5, .name = "red_timing", .in = 4, .out = 4, .widths = "121",
	  .max = { ANY } },
	{ .opcode = 0xc6, .name = "green_timing", .in = 4, .out = 4, .widths = "121",
	  .max = { ANY } },
	{ .opcode = 0xc7, .name = "blue_timing", .in = 4, .out = 4, .widths = "121",
	  .max = { ANY } },
	{ .opcode = 0xce, .name = "levels", .in = 12, .out = 12, .widths = "222222",
	  .max = { 1023 }, .initial = { 300, 300, 300 } },
	{ .opcode = 0xcf, .name = "secondary_levels", .in = 12, .out = 12, .widths = "222222",
	  .max = { 1023 } },
	{ .opcode = 0xe0, .name = "memory_print", .in = 6, .widths = "42", .max = { ANY } },
	{ .opcode = 0xe1, .name = "memory", .in = 8, .out = 255, .widths = "41",
	  .max = { ANY, 63 } },
	{ .opcode = 0xe3, .name = "uart", .in = 10, .out = 10, .widths = "111111111",
	  .max = { 1, 10, 3, 1, 2, 1, 4, 4, 1 }, .initial = { 0, 7, 3 }, .ports = 3 },
	{ .opcode = 0xe4, .name = "uart_status", .in = 1, .out = 2, .widths = "2", .ports = 3 },
	{ .opcode = 0xe5, .name = "uart_rxd", .in = 2, .out = 1, .widths = "1", .max = { 1 },
	  .ports = 2 },
	{ .opcode = 0xe6, .name = "auto_update", .in = 1, .widths = "1", .max = { 1 } },
	{ .opcode = 0xef, .name = "gamma_table", .in = 1, .out = 1, .widths = "1", .max = { 31 } },
	/* Not in the guide, but what an engine may add. Two have a byte order of their own. */
	{ .opcode = 0xd2, .name = "vendor_switch", .in = 1, .out = 1, .widths = "1",
	  .max = { SIM4422_SWITCH_ON }, .initial = { SIM4422_SWITCH_ON } },
	{ .opcode = 0xd6, .name = "vendor_current", .in = 2, .out = 2, .widths = "11",
	  .max = { ANY }, .initial = { 0, 20 } },
	{ .opcode = 0xd7, .name = "vendor_sensor", .out = 3, .widths = "111" },
	{ .opcode = 0xd8, .name = "vendor_action", .in = 1, .widths = "1", .max = { ANY } },
	{ .opcode = 0xd9, .name = "vendor_timer", .in = 4, .out = 4, .widths = "4",
	  .max = { ANY } },
};

/* clang-format on */

const struct sim4422_register *sim4422_find(u8 opcode)
{
	unsigned int i;

	for (i = 0; i < SIM4422_REGISTERS; i++)
		if (sim4422_registers[i].opcode == opcode)
			return &sim4422_registers[i];
	return NULL;
}

/* The opcode must be in the table. */
u32 *sim4422_values(struct sim4422 *sim, u8 opcode, unsigned int port)
{
	return sim->values[sim4422_find(opcode) - sim4422_registers][port];
}

static void sim4422_set_size(u32 *fields, u32 width, u32 height)
{
	fields[0] = width;
	fields[1] = height;
}

void sim4422_load_defaults(struct sim4422 *sim, bool power_up)
{
	const u32 width = clamp(READ_ONCE(sim->knobs.dmd_width), 1U, 4096U);
	const u32 height = clamp(READ_ONCE(sim->knobs.dmd_height), 1U, 4096U);
	const u32 count = power_up ? 0 : min(*sim4422_values(sim, 0x91, 0) + 1, 7U);
	unsigned int row, port;

	for (row = 0; row < SIM4422_REGISTERS; row++)
		for (port = 0; port < SIM4422_PORTS; port++)
			memcpy(sim->values[row][port], sim4422_registers[row].initial,
			       sizeof(sim->values[row][port]));
	memset(sim->blobs, 0, sizeof(sim->blobs));
	memset(sim->vendor, 0, sizeof(sim->vendor));
	for (row = 0; row < ARRAY_SIZE(sim->declared); row++)
		sim->declared[row].value = sim->declared[row].initial;
	sim->source_port = 0;
	sim->test_point = 0;
	sim->uart = 0;
	sim->fine_wheel = 0;
	sim->mode_shows = 0;

	sim->chip.width = width;
	sim->chip.height = height;
	*sim4422_values(sim, 0x91, 0) = count;
	sim4422_set_size(sim4422_values(sim, 0x81, 0), width, height);
	sim4422_set_size(sim4422_values(sim, 0x21, 0), width, height);
	sim4422_set_size(sim4422_values(sim, 0x2c, 0), width, height);
	sim4422_set_size(sim4422_values(sim, 0x23, 0) + 2, width, height);
	sim4422_set_size(sim4422_values(sim, 0x23, 0) + 6, width, height);
}
