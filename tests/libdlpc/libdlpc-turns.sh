#!/bin/sh
# SPDX-License-Identifier: MIT
# Long jobs on a DLPC200 take turns, and its errors say what to try.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc200-packet

for period in 4 6 8 10 12 14; do
	dlpctl -q generate stripes --period $period -o p$period.pgm >/dev/null ||
		bail "cannot generate the images"
done
echo 'WriteReg 0xcd0 480' >rate.bf
filled 125 1000 >data

grew() {
	[ "$(sim_state "$1")" -gt "$2" ]
}

is_stopped() {
	grep -q '^State:.*stopped' "/proc/$1/status"
}

# halfway COUNTER ARGUMENT...: start dlpctl as $holder, and stop it once the counter has grown.
halfway() {
	counter=$1
	shift
	before=$(sim_state "$counter")
	put "$sim/packet_us" 3000
	dlpctl -q "$@" &
	holder=$!
	trap 'kill -KILL $holder 2>/dev/null || true' EXIT
	wait_for 60 grew "$counter" "$before"
	kill -STOP "$holder"
	put "$sim/packet_us" 20
	wait_for 60 is_stopped "$holder"
}

# queues NAME ARGUMENT...: start dlpctl, and see that it waits.
queues() {
	queued=$1
	shift
	: >"$queued"
	dlpctl "$@" 2>"$queued" &
	wait_for 60 grep -q "another program has a job under way" "$queued"
}

# plays IMAGE...: the order shows just these.
plays() {
	holds order_count $#
	dlpctl first
	for image; do
		shows "$image"
		dlpctl step
	done
}

loads_do_not_mix() {
	halfway planes load p4.pgm p6.pgm p8.pgm
	planes=$(sim_state planes)
	queues second load p10.pgm p12.pgm
	second=$!

	dlpctl park
	holds parked 1
	dlpctl unpark
	put "$sys/led_red/enable" 1
	dlpctl off
	holds light 0
	prints 2.1.6 get firmware_version
	holds planes "$planes"

	kill -CONT "$holder"
	wait "$holder"
	wait "$second"
	plays p10.pgm p12.pgm
}

waiters_can_be_interrupted() {
	halfway planes load p4.pgm p6.pgm p8.pgm
	put "$sim/event" clear
	for job in "load p10.pgm" "run rate.bf" "flash -y write data" "flash -y erase"; do
		# shellcheck disable=SC2086 # it is split on purpose
		queues waiter $job
		kill -TERM $!
		status=0
		wait $! || status=$?
		# A job that has nothing to report yet may just die of the signal.
		case $job in
		load*) expect_match "$status $(tail -n 1 waiter)" "^1 .*interrupted" ;;
		*) expect_match "$status" '^(1|143)$' ;;
		esac
	done
	expect_eq "$(grep '^> 02' "$sim/log")" ""
	kill -CONT "$holder"
	wait "$holder"
	plays p4.pgm p6.pgm p8.pgm
}

# holds_the_turn COUNTER ARGUMENT...
holds_the_turn() {
	halfway "$@"
	queues waiter load p14.pgm
	kill -KILL "$holder"
	wait $!
	plays p14.pgm
}

stores_only() {
	dlpctl -q load p4.pgm p6.pgm
	dlpctl play
	says 0 "in slots 2 to 3" load --store-only --slot 2 p8.pgm p10.pgm
	holds order "0 1"
	holds display playing
	refuses 1 "cannot be only stored" load --store-only --compact p4.pgm
	dlpctl order --depth 1 0-3
	plays p4.pgm p6.pgm p8.pgm p10.pgm
}

names_the_batch_file() {
	for name in exposure_us frame_rate_hz depth; do
		refuses 1 "sequence/$name can only be read; a batch file sets it: .*dlpctl run FILE" \
			set sequence/"$name" 1
	done
	refuses 1 "firmware_version can only be read$" set firmware_version 1
}

# dead_link LABEL ENDING
dead_link() {
	choose "$1"
	prints 0 get parked
	put "$sim/fault/miso_stuck" 2
	for command in step "get parked"; do
		# shellcheck disable=SC2086 # it is split on purpose
		says 1 "no chip echoes any more, .*check the ACK wire and its power$2$" $command
	done
	put "$sim/fault/miso_stuck" 0
	prints 0 get parked
}

cat p4.pgm >big
printf 'WriteExternalImage p4.pgm %d\n' 0 1 2 >images.bf

check "two loads take turns, and park, off and reads get through" loads_do_not_mix
check "a load, a batch file and the flash wait, and can be interrupted" waiters_can_be_interrupted
check "a flash write holds the turn until it dies" holds_the_turn commands flash -y write big
check "so does a batch file" holds_the_turn planes run images.bf
check "--store-only refills slots while others play" stores_only
check "setting the exposure names the batch file" names_the_batch_file
check "a dead link is explained once, and the reset line is named" \
	dead_link dlpc200-packet "; if it has hung, try 'dlpctl reset --line'"
check "but not where there is none" dead_link dlpc200-quirks ""
done_testing
