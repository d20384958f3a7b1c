#!/bin/sh
# SPDX-License-Identifier: MIT
# expose --stored and watch --events, judged by what the simulator saw.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc200-packet
put "$sim/late_frames" 2
# A shared host can hold the whole board up.
patient=--tolerance=5s

armed() {
	dlpctl off
	dlpctl set led_red/next_enable 1
	count=$(sim_state light_count)
}

# lit PLACE...: the places in the order that were lit since armed.
lit() {
	holds light_count $((count + $#))
	holds light 0
	expect_eq "$(tail -n $# "$sim/picture_log" | xargs)" "$*"
}

# member NAME: print its values in the JSON of $said.
member() {
	echo "$said" | grep -o "\"$1\":[0-9]*" | cut -d : -f 2 | xargs
}

# The simulator's start of the latest light is within what the latest exposure gives.
start_is_true() {
	start=$(tail -n 1 "$sim/light_log" | cut -d ' ' -f 1)
	latest=$(member start_ns | sed 's/.* //')
	earliest=$((latest - $(member uncertainty_ns | sed 's/.* //')))
	if [ "$start" -gt "$latest" ] || [ "$start" -lt "$earliest" ]; then
		fail "the light came on at $start, and not from $earliest to $latest"
	fi
}

needs_an_order() {
	armed
	says 1 "no order that the driver knows; load patterns first.*--count" expose --stored --time 50ms
	dlpctl -q generate stripes --period 4,8,16 --load
}

exposes_the_order() {
	armed
	dlpctl first
	dlpctl step
	says 0 '^\{"exposed":3,"count":3,' --json expose --stored --time 50ms
	expect_eq "$(member position)" "0 1 2"
	lit 0 1 2
	start_is_true

	armed
	says 0 '^4/4 at [0-9]+\.[0-9]{6} s: lit for [0-9.]+ms$' expose --stored --time 50ms \
		--count 2 --repeat 2 --period 400ms "$patient"
	lit 0 1 0 1
}

tells_the_start_of_any() {
	armed
	says 0 start_ns --json expose --time 50ms
	start_is_true
}

keeps_time_while_stopped() {
	armed
	dlpctl expose --stored --time 300ms --period 1s "$patient" >printed &
	wait_for 60 grep -qx "light_count $((count + 1))" "$sim/state"
	kill -STOP $!
	wait_for 60 grep -qx "light_count $((count + 3))" "$sim/state"
	kill -CONT $!
	wait $!
	expect_eq "$(grep -c 'lit for' printed)" 3
}

# dies SIGNAL STATUS
dies() {
	armed
	dlpctl expose --stored --time 1000s 2>said &
	wait_for 60 grep -qx "light 1" "$sim/state"
	kill -"$1" $!
	status=0
	wait $! || status=$?
	expect_eq "$status" "$2"
	wait_for 20 grep -qx "light 0" "$sim/state"
	lit 0
}

names_a_late_step() {
	armed
	says 1 "step 2: it would have started .* late.*1 of 3 exposures were whole" \
		expose --stored --time 50ms --period 51ms
	lit 0
	says 1 "step 2: a period of 50000 us is too short" expose --stored --time 50ms --period 50ms
	lit 0
}

runs_a_plan_on_edges() {
	printf 'layer,image,time_us\n1,2,50000\n1,0,200000\n1,current,50000\n' >plan.csv
	armed
	dlpctl --json watch --events >events 2>ready &
	watcher=$!
	wait_for 60 grep -q watching ready
	dlpctl --json expose --stored --plan plan.csv --depth 1 --trigger --repeat 2 "$patient" \
		>printed 2>noted &
	for round in 1 2; do
		wait_for 60 awk "/\"type\":\"step\"/ { n++ } END { exit n < 2 * $round - 1 }" events
		sleep 1
		holds light_count $((count + 3 * (round - 1)))
		put "$sim/trigger_in" 1
	done
	wait $!
	said=$(cat printed)
	expect_eq "$(member time_us)" "50000 200000 50000 50000 200000 50000"
	expect_match "$(cat noted)" "replaced the order"
	lit 0 1 1 0 1 1
	prints 2 get order_count

	wait_for 60 grep -q schedule_end events
	kill -TERM "$watcher"
	wait "$watcher"
	expect_eq "$(grep -c '^{"type":"trigger","seqno":[0-9]*,"time_ns":[0-9]*[,}]' events)" 2
	expect_eq "$(grep -c '"type":"exposed".*"start_ns"' events)" 6
	said=$(cat events)
	expect_eq "$(member seqno)" "$(seq "$(wc -l <events)" | xargs)"
}

refuses_plans() {
	armed
	printf 'layer,image,time_us\n1,0,50000\n2,a.png,50000\n' >plan.csv
	says 1 "plan.csv: row 3: 'a.png' is neither the number" expose --stored --plan plan.csv
	printf 'layer,image,time_us,led_red/intensity\n1,0,50000,5\n' >plan.csv
	says 1 "row 2: a schedule cannot write settings" expose --stored --plan plan.csv
	says 2 "--stored needs either --time" expose --stored
	says 2 "takes no images" expose --stored --time 1s a.png
	says 2 "need --stored" expose --time 1s --period 2s
	says 2 "either --period or --trigger" expose --stored --time 1s --period 2s --trigger
	says 1 "needs trigger-in-gpios" -d dlpc200-byte expose --stored --count 1 --time 1s --trigger
	holds light_count "$count"
}

watches_as_text() {
	: >ready
	dlpctl watch --events --count 1 >events 2>ready &
	wait_for 60 grep -q watching ready
	put "$sim/trigger_in" 1
	wait $!
	expect_match "$(cat events)" '^[0-9]+\.[0-9]{6}  trigger'
}

repeats_a_picture() {
	choose dlpc4422-guide
	count=$(sim_state light_count)
	says 0 '"exposed":3' --json expose --stored --time 50ms --period 400ms --repeat 3 "$patient"
	holds light_count $((count + 3))
	start_is_true
}

check "without an order, --stored says so" needs_an_order
check "it exposes each entry from the first, and tells when" exposes_the_order
check "a single exposure tells its start too" tells_the_start_of_any
check "a schedule goes on while dlpctl is stopped" keeps_time_while_stopped
check "interrupted, it ends dark" dies TERM 1
check "killed, it ends dark" dies KILL 137
check "a step that cannot be on time is named" names_a_late_step
check "a plan's layers start at edges, which watch prints" runs_a_plan_on_edges
check "what a schedule cannot do is refused in the dark" refuses_plans
check "watch prints events as text, and counts them" watches_as_text
check "a DLPC4422 repeats what is on its mirrors" repeats_a_picture
done_testing
