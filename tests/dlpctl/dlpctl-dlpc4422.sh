#!/bin/sh
# SPDX-License-Identifier: MIT
# dlpctl reports on a DLPC4422, saves and restores its settings, and sends raw commands.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc4422-guide
name=${sys##*/}

# Print the simulator's state, but for what counts or selects.
# Only one of the chips has a line that keeps its light off.
settings_held() {
	grep -vE '^(writes|exchanges|resets|reset_count|light[a-z_]*) ' "$sim/state"
}

# describes LABEL STATUS_BYTES BYTE_ORDER
describes() {
	says 0 "^dlpc[0-9]+ +dlpc4422 +$1$" list
	says 0 '^resolution +1920x1080$' -d "$1" info
	expect_match "$said" "^link/status_bytes +$2$"
	expect_match "$said" "^link/byte_order +$3$"
	says 0 "no faults$" -d "$1" status
}

sets_and_gets() {
	says 1 "no setting contarst.*did you mean 'contrast'" set contarst 1
	says 1 "did you mean 'uart1/baud_rate'" get uart1_baudrate
	prints "" set brightness -1.25
	holds brightness 2043
	prints -1.25 get brightness
	prints "" set solid_field/color 1 2 1023
	holds solid_field "1 2 1023"
	says 1 "cannot set contrast to 201: .*200" set contrast 201
	holds contrast 100
}

lacks() {
	says 1 "a dlpc4422 cannot step" step
	says 1 "a dlpc4422 cannot take images" generate solid --show
	says 1 "a dlpc4422 cannot have its flash erased" flash erase -y
	says 1 "a dlpc200 cannot take a DLPC4422's raw" -d dlpc200-byte raw 0x17 --read 2
}

# The file comes from one dialect, and goes to the other.
round_trip() {
	printf '%s\n' "contrast 150" "image_offset 0 -1.5 2" "display/area 8 4 1280 720" \
		"port2/channel_order bca" "uart2/rx_trigger 3/4" "spread_spectrum_percent 0.75" \
		"led_blue/current_cyan_raw 77" "color_wheel/index_delay_deg 12.5" \
		"test_pattern/number 3" "test_pattern/border 7" "freeze on" >typed
	dlpctl set --from typed
	dlpctl get >saved
	expect_eq "$(grep -v '^#' saved | tail -n 4 | cut -d ' ' -f 1 | xargs)" \
		"test_pattern/number projection_mode freeze test_pattern/border"
	settings_held >before
	choose dlpc4422-engine
	dlpctl set --from saved
	settings_held | diff before -
	holds test_pattern_border 7
}

stays_dark() {
	dlpctl set projection_mode standby
	dlpctl get >saved
	expect_match "$(cat saved)" '^# test_pattern/number = 3$'
	says 0 "^power_state +standby  warning: " status
	grep -E '^(projection_mode|test_pattern/)' saved >part
	put "$sim/event" clear_log
	dlpctl set --from part
	holds projection_mode 7
	expect_eq "$(grep -E '^w (11|2b) ' "$sim/log")" ""
	dlpctl set projection_mode normal
}

never_restores() {
	for setting in programming_mode emergency_shutdown; do
		expect_match "$(cat saved)" "^# $setting = 0$"
		printf 'contrast = 1\n%s = 1\n' "$setting" >bad
		says 1 "bad:2: $setting is never restored.*nothing was changed" set --from bad
	done
	holds contrast 150
}

sends_raw() {
	prints "" raw 0x17 0 99
	holds contrast 99
	prints "0x00 0x63" raw 0x17 --read 2
	prints "[1,2,255]" --json raw --read 3 0xd1 1 0x2 255
	says 2 "write '05' as 0x05" raw 0x17 05
	says 2 "from 0 to 255, not '256'" raw 256
	chmod 666 "$dev"
	expect_error 1 "CAP_SYS_RAWIO" as_nobody dlpctl raw 0x17 0 1
	holds contrast 99
}

explains_faults() {
	dlpctl watch --interval 10 --count 2 >changes 2>messages &
	wait_for 20 grep -q watching messages
	put "$sim/event" "dmd_error 5"
	says 1 "^fault/dmd +1  fault: the DMD" status --all
	expect_match "$said" "^dmd_error_raw +0x0*5$"
	expect_match "$said" "$sys/link/"
	wait $!
	expect_match "$(cat changes)" "dmd_error_raw +0x0*5$"
	put "$sim/event" "dmd_error 0"
}

in_programming_mode() {
	dlpctl set programming_mode 1
	says 1 "^programming_mode +1  fault: the boot loader" status
	expect_match "$said" "^$name: 1 fault$"
	says 1 "^dlpctl: .*programming mode" get
	expect_eq "$(echo "$said" | wc -l)" 1
	dlpctl set programming_mode 0
	says 0 "no faults$" status
}

resets() {
	before=$(sim_state resets)
	prints "" reset
	prints "" reset --line
	holds resets $((before + 2))
	holds contrast 100
}

selftest() {
	put "$sim/event" clear_log
	says 0 '^5 passed, 0 failed$' selftest
	expect_eq "$(grep '^w' "$sim/log")" ""
	# The log holds only the latest exchanges.
	before=$(sim_state writes)
	says 0 '^settings +ok: .*but for [0-9]+ that need a write' selftest
	holds writes "$before"
	expect_match "$said" '^contrast +100$'
	expect_match "$said" '^uart1/baud_rate +unknown$'
	put "$sim/fault/flip_one_in" 20
	says 1 "^link +FAILED: " selftest
	put "$sim/fault/flip_one_in" 0
}

unrecognized() {
	choose dlpc4422-engine
	put "$sim/dmd_width" 100
	put "$sim/event" power_cycle
	driver=$(readlink -f "$sys/device/driver")
	address=$(basename "$(readlink "$sys/device")")
	put "$driver/unbind" "$address"
	put "$driver/bind" "$address"
	wait_for 20 all_bound
	says 1 "^link/state +unrecognized  fault: .*ti,status-bytes" status
	expect_match "$said" ": 1 fault$"
}

check "list, info and status know the guide's dialect" describes dlpc4422-guide 2 big_endian
check "and a light engine's" describes dlpc4422-engine 0 little_endian
check "set takes negative numbers and triples" sets_and_gets
check "a verb that it lacks says so" lacks
check "what get prints, set --from takes to another chip" round_trip
check "a file saved in standby does not light the test pattern" stays_dark
check "programming mode and the emergency shutdown are never restored" never_restores
check "raw writes and reads" sends_raw
check "status and watch tell of a fault" explains_faults
check "programming mode is one fault, and get saves no empty file" in_programming_mode
check "reset works by command and by line" resets
check "selftest only reads, and finds noise" selftest
check "status tells of a chip that fits no dialect" unrecognized
done_testing
