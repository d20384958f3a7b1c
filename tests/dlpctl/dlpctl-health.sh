#!/bin/sh
# SPDX-License-Identifier: MIT
# What dlpctl says of a DLPC200's ACK line, and of times and commands that its sequence does not fit.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"

stuck_ack() {
	choose dlpc200-byte
	prints working get link/ack
	put "$sim/fault/ack_stuck" 2
	says 1 '^link +FAILED: ACK never shows the chip as busy' selftest
	says 0 '^link/ack +stuck  warning: ' status
	put "$sim/fault/ack_stuck" 0
	says 0 ' 0 failed$' selftest
}

blames_ack() {
	choose dlpc200-packet
	prints 0 get parked
	put "$sim/fault/ack_stuck" 2
	put "$sim/erase_us" 3000000
	says 1 'check the ACK wire' flash erase --yes --size 131072
	expect_eq "$(echo "$said" | grep 'SPI mode')" ''
	put "$sim/fault/ack_stuck" 0
	wait_for 20 dlpctl get parked
}

never_answered() {
	choose dlpc200-quirks
	put "$sim/fault/miso_stuck" 2
	says 1 'check its power, the SPI mode and the wiring, ACK too' get parked
	put "$sim/fault/miso_stuck" 0
	prints unknown get link/ack
}

# sequence DEPTH PERCENT: structured light at 50 Hz, shown for that share of each frame.
sequence() {
	choose dlpc200-packet
	printf 'WriteReg %s\n' '0xcc4 0' "0xccc $1" '0xcd0 800' "0xcd4 $(($2 * 256))" |
		dlpctl run - 2>/dev/null
	dlpctl set source internal_trigger
	dlpctl off
	dlpctl set led_red/next_enable 1
}

# warns REGEX ARGUMENT...: expose gives one warning, and it matches.
warns() {
	regex=$1
	shift
	says 0 "warning: .*$regex" expose "$@"
	expect_eq "$(echo "$said" | grep -c warning:)" 1
}

# fits TIME...
fits() {
	for time; do
		says 0 'lit for' expose --time "$time"
		expect_eq "$(echo "$said" | grep warning:)" ''
	done
}

binary_doses() {
	sequence 1 50
	warns '5 ms is too short .* frames of 20.000 ms; take 60.000 ms or more' --time 5ms
	warns 'too short' --time 40ms
	warns '70 ms is no whole number .* vary by 29%; 60.000 ms and 80.000 ms fit' --time 70ms
	fits 60ms 100ms 200.5ms 1010ms
	sequence 1 100
	fits 5ms 70ms
}

gray_doses() {
	sequence 8 50
	warns 'vary by 10%' --time 202ms
	fits 200ms
}

triggered_doses() {
	sequence 1 50
	dlpctl set source external_trigger_3v3
	fits 70ms
	warns 'too short' --time 5ms
}

once_a_job() {
	sequence 1 50
	dlpctl -q generate solid --output layer
	warns '70 ms is no whole' --slot 1 --first 1 --first-time 100ms --time 70ms \
		layer/* layer/* layer/*
	warns '30 ms is too short' --slot 1 --first 1 --first-time 30ms --time 70ms layer/* layer/*
	says 0 '"time_us":70000,' --json expose --time 70ms
}

plays() {
	choose dlpc200-byte
	dlpctl -q order --depth 1 0 1
	says 0 'warning: .*sequence is for video' play
	says 0 'warning: .*sequence is for video' play --once
	echo 'WriteReg 0xcc4 0' | dlpctl run -
	expect_eq "$(dlpctl play 2>&1 | grep video)" ''
}

check "selftest and status find an ACK that is stuck low" stuck_ack
check "a long command that fails by it blames ACK, and not the SPI mode" blames_ack
check "a chip that never answered may lack any of them; a polled ACK is not judged" never_answered
check "expose warns of times that are short or no whole number of frames" binary_doses
check "greys need whole frames more" gray_doses
check "with a trigger, only a short time is warned of" triggered_doses
check "a job is warned once, and keeps its time" once_a_job
check "play warns on a video sequence, and on no other" plays
done_testing
