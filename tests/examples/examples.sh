#!/bin/sh
# SPDX-License-Identifier: MIT
# The programs of examples/ on a DLPC200.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"
use_device dlpc200-packet
examples=$DLPC_TEST_TOP/examples

# row FILE: print the last row of a picture, in hexadecimal.
row() {
	tail -c 1024 "$1" | xxd -p | tr -d '\n'
}

with_echo_and_cat() {
	expect_match "$("$examples/sysfs.sh" "$sys")" '^green is at 12.5%$'
	expect_file "$sys/led_green/lit" 1
	expect_match "$(row "$sim/mirrors")" ff
	# Otherwise one of the driver's own checks might get the refusal.
	put "$sys/reset_check_ms" 0
	put "$sys/light" 0
	put "$sim/fault/fail_reason" 3
	expect_error 1 'invalid parameter \(reason 3\)' "$examples/sysfs.sh" "$sys"
}

with_ioctls() {
	put "$sys/source" internal_trigger
	expect_eq "$("$examples/ioctl" "$dev")" 'stored 2 patterns'
	expect_match "$(row "$sim/mirrors")" '^((ff){4}(00){4}){128}$'
	expect_error 1 'Inappropriate ioctl' "$examples/ioctl" /dev/null
}

with_the_library() {
	put "$sys/source" dvi
	expect_eq "$(DLPC_DEVICE=$dev "$examples/scan" \
		"case \$FRAME in 0[019]) cp $sim/mirrors \$FRAME.pgm; esac")" 'took 10 pictures'
	expect_match "$(row 00.pgm)" '^(00){512}(ff){512}$'
	expect_match "$(row 01.pgm)" '^(00){256}(ff){512}(00){256}$'
	expect_match "$(row 09.pgm)" '^(00ffff00){256}$'
}

with_epoll() {
	count=$(sim_state light_count)
	put "$sys/light" 0
	expect_eq "$("$examples/events" "$dev" | grep -c '^flash [123] began at [0-9]* ns$')" 3
	expect_eq "$(sim_state light_count)" $((count + 3))
}

check "sysfs.sh lights a test pattern, and explains a refusal" with_echo_and_cat
check "ioctl.c ends on its stripes" with_ioctls
check "scan.c has each pattern on the mirrors while the camera runs" with_the_library
check "events.c follows its schedule" with_epoll
done_testing
