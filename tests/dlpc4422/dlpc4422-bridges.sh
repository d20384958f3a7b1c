#!/bin/sh
# SPDX-License-Identifier: MIT
# A DLPC4422 behind the bridges and adapters that PCs have, and firmware that differs from TI's.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

# plug CHIP KIND: bind the driver to that simulator through such a bridge.
plug() {
	[ -z "$sim" ] || put "$sim/bridge" none
	sim=$SIMULATORS/$1
	put "$sim/bridge" "$2"
	adapter=$(echo /sys/bus/platform/drivers/dlpc-sim-bridge/*.auto/i2c-*)
	put "$adapter/new_device" "dlpc4422 0x1a"
	sys=$(echo "$adapter"/*-001a/dlpc/dlpc*)
	export DLPC_DEVICE="${sys##*/}"
}

waits() {
	put "$sim/mode_ms" 200
	put "$sys/projection_mode" solid_field
	expect_eq "$(sim_state projection_mode)" 2
	put "$sim/mode_ms" 10
	put "$sim/boot_ms" 400
	put "$sys/reset" 1
	put "$sim/boot_ms" 50
	[ "$(cat "$sys/link/naks")" -gt 0 ]
	expect_file "$sys/link/bus_errors" 0
}

# The chip's own work gives no warning, so only the bridge's name tells what its errno means.
waits_unwarned() {
	put "$sim/boot_ms" 400
	put "$sim/event" reset
	put "$sim/boot_ms" 50
	expect_file "$sys/contrast" 100
	expect_file "$sys/link/bus_errors" 0
}

zeros() {
	yes 0 | head -n "$1"
}

long_writes() {
	# shellcheck disable=SC2046 # each is a byte
	dlpctl raw 0xd1 $(zeros 60)
	put "$sim/event" clear_log
	for count in 61 260; do
		# shellcheck disable=SC2046
		expect_error 1 'the adapter stops at 61' dlpctl raw 0xd1 $(zeros "$count")
	done
	expect_status 1 grep ^w "$sim/log"
}

reads_with_a_stop() {
	expect_file "$sys/contrast" 100
	expect_file "$sys/link/status_bytes" 2
	expect_file "$sys/link/read_style" stop
	expect_file "$sys/link/bus_errors" 0
}

# once OPCODE STATUS COMMAND...: the adapter gives ENXIO after the chip has taken the write.
once() {
	opcode=$1
	shift
	put "$sim/event" clear_log
	put "$sim/fault/error_errno" 6
	put "$sim/fault/late_error_at" 1
	expect_status "$@"
	expect_eq "$(grep -c "^w $opcode" "$sim/log")" 1
}

raw_once() {
	once d1 1 dlpctl raw 0xd1 7
	expect_match "$stderr" 'outcome unknown'
}

toggles_once() {
	once 30 0 put "$sys/programming_mode" 1
	expect_eq "$(sim_state programming)" 1
	put "$sys/programming_mode" 0
}

dark_mode() {
	put "$sys/projection_mode" solid_field
	dlpctl off
	expect_eq "$(sim_state light) $(sim_state projection_mode)" "0 4"
	expect_file "$sys/projection_mode" blank
	dlpctl expose --time 200ms
	expect_eq "$(sim_state light)" 0
	dlpctl on
	expect_eq "$(sim_state light) $(sim_state projection_mode)" "1 2"
}

latched_dark_mode() {
	dlpctl inhibit
	expect_error 1 inhibited dlpctl raw 0x01 5
	expect_error 1 inhibited dlpctl set projection_mode curtain
	dlpctl raw 0x01 4
	expect_eq "$(sim_state light)" 0
	dlpctl inhibit --clear
}

# A cold LED's temperature looks like a count.
no_count() {
	put "$sim/event" clear_log
	for celsius in 3 4; do
		put "$sim/led_celsius" "$celsius"
		put "$sys/uart_auto_update" 1
	done
	expect_file "$sys/link/unexpected_resets" 0
	expect_errno ENODATA cat "$sys/reset_count"
	put "$sys/reset" 1
	expect_status 1 grep '^r 91' "$sim/log"
}

unseen_reset() {
	put "$sim/fault/ignore_writes" 1
	once 90 1 dlpctl reset
	expect_match "$stderr" 'outcome unknown'
}

sim=
for kind in cp2112 dln2; do
	plug dlpc4422-spare $kind
	check "$kind: a change of mode and a boot are waited for" waits
	check "$kind: so is a chip that is busy unasked" waits_unwarned
done
plug dlpc4422-spare cp2112
check "cp2112: a write that it would cut short is refused" long_writes
for kind in cp2112-rev1 dln2; do
	plug dlpc4422-usb $kind
	check "$kind: the guide's dialect is found without a repeated start" reads_with_a_stop
done

plug dlpc4422-spare plain
for errno in 110 71; do
	put "$sim/nak_errno" "$errno"
	check "an unknown adapter may give errno $errno while the chip has work" waits
done
put "$sim/nak_errno" 6
check "a raw write is sent once, whatever the adapter says" raw_once
check "so is a reset" once 90 0 put "$sys/reset" 1
check "and the toggle of programming mode" toggles_once
put "$sim/bridge" none

put "$sim/dark_mode" 4
put "$sim/describe" renumbered
use_device dlpc4422-spare
export DLPC_DEVICE=dlpc4422-spare
check "ti,dark-mode names the mode that off uses" dark_mode
check "and the one that the latch allows" latched_dark_mode
check "with ti,no-reset-count the count is never read" no_count
check "a reset that may not have arrived, and left no trace, is reported" unseen_reset
put "$sim/describe" none
done_testing
