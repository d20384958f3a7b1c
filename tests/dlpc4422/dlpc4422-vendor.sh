#!/bin/sh
# SPDX-License-Identifier: MIT
# An engine's own commands, declared in the device tree: in sysfs, on the wire and in dlpctl.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

put "$SIMULATORS/dlpc4422-spare/describe" vendor
use_device dlpc4422-spare
export DLPC_DEVICE=dlpc4422-spare

writes() {
	grep '^w' "$sim/log" | tr '\n' '|' >writes
	expect_file writes "$1"
}

files() {
	(cd "$sys/vendor" && stat -c '%n %a' -- *) | tr '\n' '|' >files
	expect_file files "action 200|timer 640|uv_current 640|uv_sensor 440|uv_switch 440|"
}

dangerous() {
	dmesg | grep -q 'command@90 is refused: its opcode resets the chip'
}

# takes NAME VALUE WIRE
takes() {
	put "$sim/event" clear_log
	put "$sys/vendor/$1" "$2"
	writes "$3"
	[ "$1" = action ] || expect_file "$sys/vendor/$1" "$2"
}

ranges() {
	put "$sim/event" clear_log
	expect_errno ERANGE put "$sys/vendor/uv_current" 19
	expect_errno ERANGE put "$sys/vendor/uv_current" 901
	grep -q 'uv_current takes a whole number from 20 to 900' "$sys/last_error"
	expect_errno ERANGE put "$sys/vendor/action" 256
	expect_errno EINVAL put "$sys/vendor/timer" soon
	writes ""
}

sensor() {
	put "$sim/event" "vendor_sensor 1 2 3"
	expect_file "$sys/vendor/uv_sensor" $((0x030201))
}

read_back() {
	put "$sim/fault/ignore_writes" 2
	takes uv_current 20 "w d6 00 14|w d6 00 14|w d6 00 14|"
	put "$sim/fault/ignore_writes" 3
	expect_errno EIO put "$sys/vendor/uv_current" 21
	grep -q 'the chip holds 20, not 21' "$sys/last_error"
}

once() {
	put "$sim/event" clear_log
	put "$sim/fault/late_error_at" 1
	if put "$sys/vendor/action" 9; then fail "the write succeeded"; fi
	grep -q 'outcome unknown' "$sys/last_error"
	writes "w d8 09|"
}

boot_loader() {
	put "$sys/programming_mode" 1
	expect_errno EBUSY put "$sys/vendor/uv_current" 100
	expect_errno EBUSY cat "$sys/vendor/uv_sensor"
	put "$sys/programming_mode" 0
}

tool() {
	dlpctl set vendor/uv_current 513
	dlpctl get vendor/uv_current >got
	expect_file got 513
	dlpctl get >saved
	put "$sys/light" 0
	put "$sys/vendor/uv_current" 20
	dlpctl set --from saved
	expect_file "$sys/vendor/uv_current" 513
	expect_file "$sys/vendor/uv_switch" 0
}

check "each node is a file, with the mode that it asks for" files
check "one that names the reset is refused in the log" dangerous
check "a command has its own byte order" takes uv_current 900 "w d6 03 84|"
check "or the link's" takes timer 4294967041 "w d9 01 ff ff ff|"
check "one may be write-only" takes action 255 "w d8 ff|"
check "or read-only, of three bytes" sensor
check "a value out of range is not sent" ranges
check "a write is read back" read_back
check "one that cannot be is never repeated" once
check "a boot loader gets none of them" boot_loader
check "dlpctl gets, sets and restores them, but leaves the switch dark" tool
put "$sim/describe" none
done_testing
