#!/bin/sh
# SPDX-License-Identifier: MIT
# Each attribute of the DLPC200, against the bytes on the wire.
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
	grep -v -e ^bytes -e ^commands "$sim/state" >before
	put "$sim/event" clear
	find "$sys/" -type f -perm -400 -exec cat {} + >/dev/null 2>&1 || true
	grep -v -e ^bytes -e ^commands "$sim/state" | cmp - before
	expect_eq "$(grep -c '^> 02' "$sim/log")" 0
	expect_match "$(cat "$sim/log")" '^> 04'
}

choices() {
	local file="$1" state="$2" number=0

	shift 2
	expect_file "$sys/${file}_available" "$*"
	for word; do
		put "$sys/$file" "$word"
		expect_file "$sys/$file" "$word"
		expect_match "$(sim_state "${state%:*}")" "^${state#*:}$number( |\$)"
		number=$((number + 1))
	done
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
	reads led_driver/lit 1 "02 00 2a 00 2c"
}

init_results() {
	number=1
	for word in failed not_attempted no_access bad_signature bad_ti_section bad_user_section \
		bad_solution; do
		put "$sim/fault/flash_init" $number
		expect_file "$sys/flash_init" $word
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
	refuses "$2" 1 EOPNOTSUPP "$3"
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
	[ -d $tracing ] || skip "this kernel has no tracing"
	[ -d $tracing/events ] || mount -t tracefs none $tracing
	put $tracing/events/dlpc200/enable 1
	expect_file "$sys/hardware_version" 1.2.260
	put $tracing/events/dlpc200/enable 0
	expect_match "$(cat $tracing/trace)" 'dlpc200_command: dlpc. cmd=04 aa 00 head=\[26 00\] body=0'
	expect_match "$(cat $tracing/trace)" 'dlpc200_response: .* status=0x0000 .*\[01 02 04 01\]'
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
