// SPDX-License-Identifier: GPL-2.0-only
/* The registers of the simulated DLPC4422, in the order of the guide's command table. */
#include "dlpc4422.h"

#define ANY U32_MAX
#define TEN "2222222222"

/* clang-format off */
const struct sim4422_register sim4422_registers[SIM4422_REGISTERS] = {
	{ 0x00, "status", 0, 1, "1" },
	{ 0x01, "projection_mode", 1, 1, "1", { 7 } },
	{ 0x03, "wheel_index", 2, 2, "2", { 719 } },
	{ 0x04, "wheel_fine", 3, 3, "21", { 719, 9 }, .ports = 2 },
	{ 0x05, "wheel_speed", 2, 0, "2", { 780 }, .ports = 2 },
	{ 0x06, "wheel_spin_control", 2, 0 },
	{ 0x07, "wheel_coast_control", 2, 0 },
	{ 0x08, "wheel_debug_control", 2, 0 },
	{ 0x09, "wheel_state", 0, 3, "111", {}, { 0, 0, 1 } },
	{ 0x0a, "wheel_vsync", 2, 2, "2", { ANY }, { 60 } },
	{ 0x0b, "wheel_clock", 1, 8, "44", {}, { 312500, 120 } },
	{ 0x0c, "hardware_mux", 2, 2, "1", { 12 }, .ports = 16 },
	{ 0x0d, "software_mux", 2, 2, "1", { 7 }, .ports = 16 },
	{ 0x0e, "debug_mask", 4, 6, "411", { ANY }, { 0, 128, 0 } },
	{ 0x0f, "usb_debug", 3, 0, "12", { 1, ANY } },
	{ 0x10, "flip_vertical", 1, 1, "1", { 1 } },
	{ 0x11, "test_pattern", 1, 1, "1", { 15 } },
	{ 0x12, "test_pattern_size", 2, 2 },
	{ 0x13, "solid_field", 6, 6, "222", { 1023 }, { 0, 0, 1023 } },
	{ 0x15, "i2c_read", 1, 0 },
	{ 0x16, "brightness", 2, 2, "2", { 0x7ff } },
	{ 0x17, "contrast", 2, 2, "2", { 200 }, { 100 } },
	{ 0x18, "source_config", 51, 51 },
	{ 0x19, "color_space", 2, 1, "1", { 15 }, .ports = 4 },
	{ 0x1b, "image_offset", 6, 6, "222", { 0x7ff } },
	{ 0x1e, "background", 2, 2, "11", { 1, 7 } },
	{ 0x1f, "flip_horizontal", 1, 1, "1", { 1 } },
	{ 0x21, "solid_field_resolution", 0, 4, "22" },
	{ 0x22, "splash", 2, 0, "11", { ANY }, { 0, 0xff } },
	{ 0x23, "display", 17, 17, "222222221", { ANY, [8] = 1 } },
	{ 0x25, "source_offset", 6, 6, "222", { 0x7ff } },
	{ 0x26, "source_port", 3, 2, "11", { 1, 5 }, .ports = 2 },
	{ 0x27, "vsync_period", 1, 4, "4", {}, { 16667 }, 4 },
	{ 0x28, "channel_source", 1, 1, "1", { 3 } },
	{ 0x29, "freeze", 1, 1, "1", { 1 } },
	{ 0x2a, "channel", 8, 7, "1111111", { 7, [6] = 1 }, .ports = 1 },
	{ 0x2b, "test_pattern_border", 1, 1, "1", { 20 } },
	{ 0x2c, "test_pattern_resolution", 4, 4, "22", { 1920, 1200 } },
	{ 0x2d, "gamma_shift", 3, 3, "111", { ANY } },
	{ 0x2e, "pixel_clock", 2, 6, "24", {}, { 2200, 148500 } },
	{ 0x2f, "source", 17, 17, "1142222111", { ANY }, { 0, 0x80, 60, 1080, 1920, 1080, 1920 } },
	{ 0x30, "programming_request", 1, 0, "1", { 1 } },
	{ 0x7f, "spread_spectrum", 1, 1, "1", { 3 } },
	{ 0x81, "dmd_size", 0, 4, "22" },
	{ 0x84, "power_state", 1, 1, "1", { 5 }, { 2 } },
	{ 0x90, "reset_request", 1, 0, "1", { 2 } },
	{ 0x91, "reset_count", 0, 1, "1" },
	{ 0x93, "usb_clock", 1, 1, "1", { 1 }, { 1 } },
	{ 0x98, "sharpness_vertical", 1, 1, "1", { 31 }, { 16 } },
	{ 0x99, "sharpness_horizontal", 1, 1, "1", { 31 }, { 16 } },
	{ 0x9a, "scaler_bypass", 1, 1, "1", { 1 } },
	{ 0x9c, "temperature", 1, 1, "1", { ANY }, { 41 } },
	{ 0x9d, "dmd_error", 0, 1, "1" },
	{ 0xa0, "fan", 4, 2, "11", { 1, 100 }, { 0, 100 }, 3 },
	{ 0xb0, "pwm_out", 8, 56, "4111", { 9330000, 99, 1 }, { 1000, 50 }, 8 },
	{ 0xb1, "pwm_in", 6, 20, "41221", { 18750000, 1 }, { 1000000 }, 2 },
	{ 0xb3, "display_offset", 4, 4, "22", { 32, 2047 } },
	{ 0xbf, "emergency_shutdown", 1, 1, "1", { 1 } },
	{ 0xc1, "red_currents", 20, 20, TEN, { 1023 } },
	{ 0xc2, "green_currents", 20, 20, TEN, { 1023 } },
	{ 0xc3, "blue_currents", 20, 20, TEN, { 1023 } },
	{ 0xc4, "led_status", 0, 3, "111" },
	{ 0xc5, "red_timing", 4, 4, "121", { ANY } },
	{ 0xc6, "green_timing", 4, 4, "121", { ANY } },
	{ 0xc7, "blue_timing", 4, 4, "121", { ANY } },
	{ 0xce, "levels", 12, 12, "222222", { 1023 }, { 300, 300, 300 } },
	{ 0xcf, "secondary_levels", 12, 12, "222222", { 1023 } },
	{ 0xe0, "memory_print", 6, 0, "42", { ANY } },
	{ 0xe1, "memory", 8, 255, "41", { ANY, 63 } },
	{ 0xe3, "uart", 10, 10, "111111111", { 1, 10, 3, 1, 2, 1, 4, 4, 1 }, { 0, 7, 3 }, 3 },
	{ 0xe4, "uart_status", 1, 2, "2", .ports = 3 },
	{ 0xe5, "uart_rxd", 2, 1, "1", { 1 }, .ports = 2 },
	{ 0xe6, "auto_update", 1, 0, "1", { 1 } },
	{ 0xef, "gamma_table", 1, 1, "1", { 31 } },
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
	sim4422_set_size(sim4422_values(sim, 0x2c, 0), min(width, 1920U), min(height, 1200U));
	sim4422_set_size(sim4422_values(sim, 0x23, 0) + 2, width, height);
	sim4422_set_size(sim4422_values(sim, 0x23, 0) + 6, width, height);
	sim4422_follow_scene(sim);
}
