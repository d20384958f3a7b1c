#!/bin/sh
# SPDX-License-Identifier: MIT
# Settings files that version 1.0 wrote can be restored. Users keep such files, so
# these are never brought up to date; of their comments, one of each kind is left.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"

cat >dlpc200 <<'END'
# Settings of a dlpc200. Lines that start with # are not restored.
degamma = 1
fault_check_ms = 1000
flip_horizontal = 1
flip_vertical = 0
led_blue/intensity = 100
led_green/intensity = 40.25
led_ir/intensity = 0
led_red/intensity = 12.5
sync1/delay_us = 77
sync1/polarity = negative
sync1/width_us = 12
# sync2/delay_us is not known
test_generator/color = cyan
test_generator/pattern = grid
test_generator/repeat = 8
trigger_edge = falling
source = software_trigger
sync1/enable = 1
sequence/enable = 1
parked = 0
led_driver/enable = 1
led_green/enable = 1
led_red/enable = 0
# last_error =
# model = dlpc200
# step can only be written
END

cat >dlpc4422 <<'END'
# Settings of a dlpc4422. Lines that start with # are not restored.
background/color = black
background/mode = full_screen
brightness = -1.25
channel/clock_polarity_raw = 0
channel/clock_port_raw = 0
channel/data_enable_source_raw = 0
channel/data_source_raw = 0
channel/field_source_raw = 0
channel/hsync_source_raw = 0
channel/vsync_source_raw = 0
color_wheel/index_delay_deg = 12.5
color_wheel/vsync_raw = 60
color_wheel1/fine_delay_deg = 0
contrast = 150
display/area = 8 4 1280 720
display/centered = 0
display/crop = 0 0 1920 1080
display/offset_lines = 0
display/offset_pixels = 0
fault_check_ms = 0
flip_horizontal = 0
flip_vertical = 0
gamma_shift_raw = 0 0 0
gamma_table = 0
image_offset = 0 -1.5 2
input/offset = 0 0 0
led_blue/current_black_raw = 0
led_blue/current_blue_raw = 0
led_blue/current_cyan_raw = 77
led_blue/current_green_raw = 0
led_blue/current_magenta_raw = 0
led_blue/current_red_raw = 0
led_blue/current_sample1_raw = 0
led_blue/current_sample2_raw = 0
led_blue/current_white_raw = 0
led_blue/current_yellow_raw = 0
led_blue/level_raw = 300
led_blue/secondary_level_raw = 0
led_blue/strobe_delay_raw = 0
led_blue/strobe_offset_raw = 0
led_blue/timing_enable_raw = 0
led_c1/level_raw = 0
led_c1/secondary_level_raw = 0
led_c2/level_raw = 0
led_c2/secondary_level_raw = 0
led_green/current_black_raw = 0
led_green/current_blue_raw = 0
led_green/current_cyan_raw = 0
led_green/current_green_raw = 0
led_green/current_magenta_raw = 0
led_green/current_red_raw = 0
led_green/current_sample1_raw = 0
led_green/current_sample2_raw = 0
led_green/current_white_raw = 0
led_green/current_yellow_raw = 0
led_green/level_raw = 300
led_green/secondary_level_raw = 0
led_green/strobe_delay_raw = 0
led_green/strobe_offset_raw = 0
led_green/timing_enable_raw = 0
led_red/current_black_raw = 0
led_red/current_blue_raw = 0
led_red/current_cyan_raw = 0
led_red/current_green_raw = 0
led_red/current_magenta_raw = 0
led_red/current_red_raw = 0
led_red/current_sample1_raw = 0
led_red/current_sample2_raw = 0
led_red/current_white_raw = 0
led_red/current_yellow_raw = 0
led_red/level_raw = 300
led_red/secondary_level_raw = 0
led_red/strobe_delay_raw = 0
led_red/strobe_offset_raw = 0
led_red/timing_enable_raw = 0
led_sense/level_raw = 0
led_sense/secondary_level_raw = 0
port1/channel_order = abc
port1/color_space_table = 0
port1/width_bits = 30
port2/channel_order = bca
port2/color_space_table = 0
port2/width_bits = 30
port_656/color_space_table = 0
port_ivd/color_space_table = 0
reset_check_ms = 2000
scaler_bypass = 0
sharpness_horizontal_raw = 16
sharpness_vertical_raw = 16
solid_field/color = 1 2 1023
spread_spectrum_percent = 0.75
test_pattern/resolution = 1920x1080
uart0/baud_rate = 115200
uart0/data_bits = 8
uart0/enable = 0
uart0/flow_control = none
uart0/parity = none
uart0/rx_trigger = 1/8
uart0/rxd_inverted = 0
uart0/stop_bits = 1
uart0/tx_trigger = 1/8
uart1/baud_rate = 115200
uart1/data_bits = 8
uart1/enable = 0
uart1/flow_control = none
uart1/parity = none
uart1/rx_trigger = 1/8
uart1/rxd_inverted = 0
uart1/rxd_source = rxd
uart1/stop_bits = 1
uart1/tx_trigger = 1/8
uart2/baud_rate = 115200
uart2/data_bits = 8
uart2/enable = 0
uart2/flow_control = none
uart2/parity = none
uart2/rx_trigger = 3/4
uart2/rxd_inverted = 0
uart2/rxd_source = rxd
uart2/stop_bits = 1
uart2/tx_trigger = 1/8
# uart_auto_update is not known
usb_clock = 1
test_pattern/number = 3
projection_mode = test_pattern
freeze = 1
test_pattern/border = 7
# last_error =
# programming_mode = 0
# reset can only be written
END

# restores LABEL FILE COUNT STATE...: each STATE is NAME=VALUE in the simulator.
restores() {
	choose "$1"
	says 0 "applied $3 settings$" set --from "$2"
	dlpctl get >now
	expect_eq "$(grep -v '^#' "$2" | grep -vFxf now)" ""
	shift 3
	for state; do
		holds "${state%=*}" "${state#*=}"
	done
}

# in_the_dark LABEL FILE STATE...: "on" then brings each STATE.
in_the_dark() {
	choose "$1"
	dlpctl off
	count=$(sim_state light_count)
	says 0 "applied [0-9]+ settings$" set --from "$2" --dark
	holds light_count "$count"
	prints 0 get light
	dlpctl on
	holds light 1
	shift 2
	for state; do
		holds "${state%=*}" "${state#*=}"
	done
}

# tells_of_light LABEL FILE
tells_of_light() {
	choose "$1"
	dlpctl off
	says 0 "$2 has switched the light on; --dark restores it without light" set --from "$2"
	holds light 1
	expect_eq "$(dlpctl set --from "$2" 2>&1 | grep -c "switched the light on")" 0
	dlpctl off
}

sed 's/software_trigger/internal_trigger/' dlpc200 >lit200
for label in dlpc200-byte dlpc200-quirks; do
	check "--dark restores a DLPC200's file for the next light: $label" in_the_dark $label \
		lit200 led0_intensity=3200 led0_enable=0 led1_enable=1
done
for label in dlpc4422-engine dlpc4422-guide; do
	check "and a DLPC4422's: $label" in_the_dark $label dlpc4422 contrast=150 test_pattern=3
done
check "without it, light from a DLPC200's file is told" tells_of_light dlpc200-byte lit200
check "so is light from a DLPC4422's" tells_of_light dlpc4422-engine dlpc4422
check "a DLPC200's file is restored" restores dlpc200-packet dlpc200 22 led0_intensity=3200 \
	source=6 "sync1=1 0 77 12" "generator=8 5 8" led1_enable=1
check "a DLPC4422's file is restored" restores dlpc4422-engine dlpc4422 126 contrast=150 \
	brightness=2043 "solid_field=1 2 1023" test_pattern_border=7
done_testing
