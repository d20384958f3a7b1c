#!/bin/sh
# SPDX-License-Identifier: MIT
# Each attribute of the DLPC200, against the bytes on the wire.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

# sent PACKET: that is all that the chip got since the log was cleared.
sent() {
	expect_eq "$(grep '^>' "$sim/log")" "$1"
}

# writes FILE VALUE BYTES [READS_BACK]: BYTES run from the length to the checksum.
writes() {
	put "$sim/event" clear
	put "$sys/$1" "$2"
	sent "> 02 aa 00 00 $3"
	[ $# -lt 4 ] || expect_file "$sys/$1" "$4"
}

# reads FILE VALUE BYTES
reads() {
	put "$sim/event" clear
	expect_file "$sys/$1" "$2"
	sent "> 04 aa 00 00 $3"
}

# follows KNOB FILE BYTES [KNOB_VALUE]: the file goes from 0 to 1 with the fault.
follows() {
	expect_file "$sys/$2" 0
	put "$sim/fault/$1" "${4:-1}"
	reads "$2" 1 "$3"
	put "$sim/fault/$1" 0
}

# refuses FILE VALUE ERRNO MESSAGE
refuses() {
	put "$sim/event" clear
	expect_errno "$3" put "$sys/$1" "$2"
	expect_file "$sys/last_error" "$4"
	sent ""
}

probe_is_silent() {
	expect_eq "$(sim_state bytes)" 0
	expect_file "$sys/model" dlpc200
	expect_file "$sys/resolution" 1024x768
	expect_file "$sys/firmware_version" 2.1.6
}

nothing_is_invented() {
	for file in flip_horizontal flip_vertical degamma source trigger_edge led_ir/enable \
		led_driver/enable sync2/enable sync3/width_us test_generator/color; do
		expect_errno ENODATA cat "$sys/$file"
	done
	expect_file "$sys/last_error" ""
}

reading_changes_nothing() {
	grep -v -e ^bytes -e ^commands -e ^longest -e "^light_.*_us" "$sim/state" >before
	put "$sim/event" clear
	find "$sys/" -type f -perm -400 -exec cat {} + >/dev/null 2>&1 || true
	grep -v -e ^bytes -e ^commands -e ^longest -e "^light_.*_us" "$sim/state" | cmp - before
	expect_eq "$(grep -c '^> 02' "$sim/log")" 0
	expect_match "$(cat "$sim/log")" '^> 04'
}

choices() {
	file=$1 state=$2 number=0
	shift 2
	expect_file "$sys/${file}_available" "$*"
	for word; do
		put "$sys/$file" "$word"
		expect_file "$sys/$file" "$word"
		expect_match "$(sim_state "${state%:*}")" "^${state#*:}$number( |\$)"
		number=$((number + 1))
	done
}

# While there is light the driver checks the chip every second, so only the start is compared.
enable_is_read_back() {
	put "$sim/event" clear
	put "$sys/led_blue/enable" 1
	expect_eq "$(grep '^>' "$sim/log" | head -n 2 | xargs)" \
		"> 02 aa 00 00 04 00 0c 00 02 01 13 > 04 aa 00 00 03 00 2b 00 02 30"
	expect_file "$sys/led_blue/enable" 1
}

parking_ends_the_light() {
	put "$sys/led_green/enable" 1
	expect_file "$sys/led_green/lit" 1
	put "$sys/parked" 1
	put "$sys/parked" 0
	expect_file "$sys/led_green/lit" 0
	expect_file "$sys/led_green/enable" 0
}

all_lit() {
	expect_file "$sys/led_driver/lit" 0
	for led in red green blue ir; do
		put "$sys/led_$led/enable" 1
	done
	put "$sim/event" clear
	expect_file "$sys/led_driver/lit" 1
	grep -qx "> 04 aa 00 00 02 00 2a 00 2c" "$sim/log"
	put "$sys/reset_check_ms" 0
	put "$sys/light" 0
}

init_results() {
	number=1
	for word in failed not_attempted no_access bad_signature bad_ti_section bad_user_section \
		bad_solution; do
		put "$sim/fault/flash_init" "$number"
		expect_file "$sys/flash_init" "$word"
		number=$((number + 1))
	done
	put "$sim/fault/flash_init" 9
	expect_errno EPROTO cat "$sys/flash_init"
	expect_match "$(cat "$sys/last_error")" 'gave 9 for flash_init'
	put "$sim/fault/flash_init" 0
}

reasons() {
	while read -r reason errno words; do
		put "$sim/fault/fail_reason" "$reason"
		expect_errno "$errno" put "$sys/stop" 1
		expect_match "$(cat "$sys/last_error")" "^stop: .*$words.*reason $reason"
	done <<-END
		1 EOPNOTSUPP does not know
		2 EIO read was sent as a write
		3 EINVAL invalid parameter
		4 EINVAL video sequence
		5 EIO cannot be accessed
		6 EINVAL no solution starts
		7 EIO not programmed
		8 EIO has errors
		77 EIO execution failed
	END
	expect_match "$(cat "$sim/log")" '^> 04 aa 00 00 02 00 00 00 02$'
}

reset_forgets() {
	put "$sim/event" clear
	put "$sys/reset" 1
	expect_eq "$(head -n 1 "$sim/log")" "> 02 00 01 00 06 00 80 04 4a 00 00 00 d4"
	expect_eq "$(sim_state resets)" 1
	expect_errno ENODATA cat "$sys/flip_vertical"
}

too_old() {
	put "$sim/firmware_version" "$1"
	put "$sys/reset" 1
	expect_errno EOPNOTSUPP put "$sys/$2" 1
	expect_file "$sys/last_error" "$3"
}

# A chip that behaves in another of the ways that the guide leaves open
chip_variant() {
	put "$sim/$1" "$2"
	put "$sys/led_blue/intensity" "$3"
	expect_file "$sys/led_blue/intensity" "$3"
	expect_file "$sys/sequence/patterns_per_frame" 1
	put "$sim/$1" 0
	expect_file "$sys/link/retries" 0
}

traces() {
	tracing=/sys/kernel/tracing
	[ -d "$tracing" ] || skip "this kernel has no tracing"
	[ -d "$tracing/events" ] || mount -t tracefs none "$tracing"
	put "$tracing/events/dlpc200/enable" 1
	expect_file "$sys/hardware_version" 1.2.260
	put "$tracing/events/dlpc200/enable" 0
	expect_match "$(cat "$tracing/trace")" 'dlpc200_command: dlpc. cmd=04 aa 00 head=\[26 00\] body=0'
	expect_match "$(cat "$tracing/trace")" 'dlpc200_response: .* status=0x0000 .*\[01 02 04 01\]'
}

use_device dlpc200-byte
check "probe sends nothing" probe_is_silent
check "a setting that was never written has no value" nothing_is_invented

while IFS='|' read -r file value bytes; do
	check "reading $file" reads "$file" "$value" "$bytes"
done <<EOF
parked|0|02 00 13 00 15
parked_by_software|0|02 00 15 00 17
sequence/running|1|02 00 16 00 18
sequence/mode|video|02 00 1f 00 21
sequence/patterns_per_frame|1|02 00 20 00 22
sequence/depth|8|02 00 21 00 23
sequence/frame_rate_hz|60|02 00 22 00 24
sequence/exposure_us|8333|02 00 23 00 25
sequence/compiler_version|1.5.0|02 00 24 00 26
firmware_version|2.1.6|02 00 25 00 27
hardware_version|1.2.260|02 00 26 00 28
self_test_done|1|02 00 27 00 29
flash_init|not_attempted|02 00 29 00 2b
led_blue/lit|0|03 00 2b 00 02 30
sequence/enable|1|02 00 32 00 34
led_ir/intensity|0|03 00 0a 00 03 10
EOF

while IFS='|' read -r knob file bytes value; do
	check "$file shows the fault" follows "$knob" "$file" "$bytes" "$value"
done <<EOF
park_switch|parked_by_switch|02 00 14 00 16
park_switch|parked|02 00 13 00 15
eeprom|fault/eeprom|02 00 17 00 19
dad|fault/dad|02 00 18 00 1a
led_driver|fault/led_driver|02 00 19 00 1b
uart|fault/uart|02 00 1a 00 1c
flash_programming_mode|flash_programming_mode|02 00 1b 00 1d
dad_link|fault/dad_link|02 00 1c 00 1e
dmd_link|fault/dmd_link|02 00 1d 00 1f
led_link|fault/led_link|02 00 1e 00 20
self_test|fault/self_test|02 00 28 00 2a
over_temperature|led_driver/over_temperature|02 00 2c 00 2e
over_temperature|led_green/over_temperature|03 00 2d 00 01 31|2
strobe_timeout|led_driver/strobe_timeout|02 00 2e 00 30
strobe_timeout|led_ir/strobe_timeout|03 00 2f 00 03 35|8
EOF

while IFS='|' read -r file value bytes back; do
	check "writing $value to $file" writes "$file" "$value" "$bytes" ${back:+"$back"}
done <<EOF
step|1|02 00 01 00 03
first|yes|02 00 02 00 04
play|ON|02 00 03 00 05
stop|1|02 00 04 00 06
parked|True|02 00 05 00 07|1
parked|off|02 00 06 00 08|0
degamma|1|03 00 07 00 01 0b|1
flip_horizontal|on|03 00 08 00 01 0c|1
flip_vertical|no|03 00 09 00 00 0c|0
led_red/intensity|12.5|05 00 0a 00 00 0c 80 9b|12.5
led_green/intensity|33.3|05 00 0a 00 01 21 4d 7e|33.3
led_blue/intensity|0x64|05 00 0a 00 02 64 00 75|100
led_ir/intensity|010|05 00 0a 00 03 0a 00 1c|10
led_driver/enable|1|03 00 0b 00 01 0f|1
led_blue/enable|0|04 00 0c 00 02 00 12|0
source|Software_Trigger|03 00 0e 00 06 17|software_trigger
trigger_edge|rising|03 00 0f 00 01 13|rising
test_generator/pattern|grid|06 00 10 00 08 07 01 00 26|grid
test_generator/repeat|512|06 00 10 00 08 07 00 02 27|512
test_generator/color|cyan|06 00 10 00 08 05 00 02 25|cyan
sync3/enable|1|04 00 11 00 03 01 19|1
sync1/delay_us|0x01020304|0c 00 12 00 01 01 04 03 02 01 00 00 00 00 2a|16909060
sync1/width_us|4294967295|0c 00 12 00 01 01 04 03 02 01 ff ff ff ff 26|4294967295
sync2/polarity|negative|0c 00 12 00 02 00 00 00 00 00 00 00 00 00 20|negative
sequence/enable|0|03 00 32 00 00 35|0
sequence/enable|1|03 00 32 00 01 36|1
vsync|1|02 00 34 00 36
EOF

while IFS='|' read -r file value errno message; do
	check "$file refuses '$value'" refuses "$file" "$value" "$errno" "$message"
done <<EOF
step|0|EINVAL|step takes only 1
parked|10|EINVAL|parked takes 1 or 0
parked||EINVAL|parked takes 1 or 0
trigger_edge|both|EINVAL|trigger_edge takes one of: falling rising
led_red/intensity|100.01|ERANGE|intensity takes a number from 0 to 100
led_red/intensity|-1|ERANGE|intensity takes a number from 0 to 100
led_red/intensity|12,5|EINVAL|intensity takes a number from 0 to 100
sync1/delay_us|4294967296|ERANGE|delay_us takes a whole number from 0 to 4294967295
sync1/delay_us|1.5|EINVAL|delay_us takes a whole number from 0 to 4294967295
fault_check_ms|5|ERANGE|fault_check_ms takes 0, or a whole number from 10 to 3600000
EOF

check "every source" choices source source: dvi expansion test_pattern internal_trigger \
	external_trigger_3v3 external_trigger_1v8 software_trigger
check "every test pattern" choices test_generator/pattern generator: solid horizontal_ramp \
	vertical_ramp horizontal_lines diagonal_lines vertical_lines horizontal_stripes \
	vertical_stripes grid checkerboard
check "every colour" choices test_generator/color "generator:9 " black red green blue yellow cyan \
	magenta white
check "reading every file changes nothing" reading_changes_nothing
check "an LED that is enabled is read back" enable_is_read_back
check "parking switches the LEDs off" parking_ends_the_light
check "all LEDs lit" all_lit
check "every result of the flash's initialisation" init_results
check "every fail reason" reasons
check "busy after every byte" chip_variant byte_us 300 1
check "busy before the dummy byte" chip_variant busy_before_dummy 1 2
check "zeros before the response" chip_variant response_zeros 20 3
check "short responses" chip_variant short_responses 1 4
check "ACK is checked before every byte" expect_eq "$(sim_state longest_transfer)" 1
check "commands and responses are traced" traces
check "a reset forgets the settings" reset_forgets
check "vsync needs 2.1.6" too_old 0x020105 vsync "vsync needs firmware 2.1.6, and this is 2.1.5"
check "a single pass needs 2.1.5" too_old 0x020104 play_once \
	"single pass needs firmware 2.1.5, and this is 2.1.4"

use_device dlpc200-quirks
check "chip select rises between bytes" chip_variant needs_cs_per_byte 1 5
check "ACK is polled where it has no interrupt" chip_variant packet_us 20000 6
use_device dlpc200-packet
check "packet pacing: busy before the dummy byte" chip_variant busy_before_dummy 1 7
check "packet pacing: zeros before the response" chip_variant response_zeros 20 8
done_testing
