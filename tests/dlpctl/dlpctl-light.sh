#!/bin/sh
# SPDX-License-Identifier: MIT
# dlpctl's off, on, expose and guard, judged by what the simulator saw.
# runs: board
# timeout: 600
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc200-packet

for command in "stripes --period 6 -o a.pgm" "checkerboard -o b.pgm" "dots -o c.pgm"; do
	# shellcheck disable=SC2086 # it is split on purpose
	dlpctl -q generate $command >/dev/null || bail "dlpctl generate $command failed"
done

light_is() {
	grep -qx "light $1" "$sim/state"
}

is_stopped() {
	grep -q '^State:.*stopped' "/proc/$1/status"
}

has_ended() {
	! grep -qs '^State:.[^Z]' "/proc/$1/status"
}

# Leaves it dark, with an LED for "on" to bring back, and $count at the times it has been lit.
armed() {
	put "$sys/led_red/enable" 1
	dlpctl off
	count=$(sim_state light_count)
}

# start ARGUMENT...: run dlpctl as $job, with its messages in "said", until there is light.
start() {
	dlpctl "$@" >printed 2>said &
	job=$!
	wait_for 60 light_is 1
}

# ends STATUS
ends() {
	status=0
	wait "$job" || status=$?
	expect_eq "$status" "$1"
}

# near GOT WANTED: in microseconds. The benchmark measures how near; this tells times apart.
near() {
	if [ "$1" -lt $(($2 - 20000)) ] || [ "$1" -gt $(($2 + 150000)) ]; then
		fail "it was lit for $1 us, wanted $2"
	fi
}

# lit_for MICROSECONDS...: the latest exposures.
lit_for() {
	for length in $(tail -n $# "$sim/light_log" | cut -d ' ' -f 2); do
		near $((length / 1000)) "$1"
		shift
	done
	expect_eq $# 0
}

nothing_to_light() {
	says 1 "cannot switch the light on: .*enable" on
	says 1 "cannot expose: .*enable" expose --time 10ms
	holds light_count 0
}

switches() {
	put "$sys/led_green/enable" 1
	prints "" off
	holds light 0
	prints "{}" off --json
	prints "" on
	holds light 1
	holds led1_enable 1
	holds led0_enable 0
	put "$sys/led_green/enable" 0
}

hints() {
	armed
	# Under a sequence for video, play has another warning.
	echo "WriteReg 0xcc4 0" | dlpctl run -
	says 0 "the light is off.*'dlpctl on'" show a.pgm
	says 0 "the light is off.*'dlpctl on'" play
	expect_eq "$(dlpctl stop 2>&1)" ""
	dlpctl on
	expect_eq "$(dlpctl show a.pgm 2>&1)$(dlpctl play 2>&1)" ""
	says 0 "the light is still on; 'dlpctl off'" stop
	holds light 1
	says 0 "^light +1$" status --all
}

is_not_saved() {
	dlpctl on
	says 0 "^# light = 1$" get
	armed
	echo "light = 1" >file
	refuses 1 "light is never restored from a file" set --from file
	holds light 0
}

reads_times() {
	armed
	for pair in 2500us=2500 2.5ms=2500 .0025S=2500 "3 ms=3000" 1500.0µs=1500; do
		says 0 "\"time_us\":${pair#*=}," --json expose --time "${pair%=*}"
	done
	for time in 500 ms 1,5s -1s 1e3us 1min ""; do
		refuses 2 "must be a number with the unit us, ms or s" expose --time "$time"
	done
	refuses 2 "whole number of microseconds" expose --time 1.0005ms
	for time in 0s 86400.000001s 18446744073709551617us; do
		refuses 2 "must be from 1us to 86400s" expose --time "$time"
	done
	refuses 2 "expose needs --time" expose
	refuses 2 "needs --time.*a.pgm comes with none" expose a.pgm
	refuses 2 "--first needs --first-time" expose --time 1s --first 2 a.pgm
}

checks_first() {
	armed
	head -c 300 c.pgm >cut.pgm
	refuses 1 "cut.pgm" expose --time 10ms a.pgm cut.pgm
	refuses 1 "cannot expose" expose --first-time 10ms --time 1us a.pgm b.pgm
	holds light_count "$count"
	says 1 "dlpc4422 cannot store images; .*--video" -d dlpc4422-guide expose --time 1s a.pgm
}

exposes_the_mirrors() {
	armed
	says 0 '^\{"exposed":1,"count":1,"partial_us":0,"exposures":\[\{"image":null,"time_us":200000,' \
		--json expose --time 200ms
	holds light 0
	holds light_count $((count + 1))
	lit_for 200000
	near "$(echo "$said" | sed 's/.*"lit_us":\([0-9]*\).*/\1/')" "$(sim_state light_last_us)"
}

prints_layers() {
	armed
	dlpctl on
	says 0 '^3/3 c.pgm: lit for [0-9.]+ms$' expose --time 50ms --first 2 --first-time 250ms \
		--between "cp $sim/mirrors seen\$DLPC_EXPOSED-of-\$DLPC_COUNT; dlpctl get light >>lights" \
		a.pgm b.pgm c.pgm
	expect_eq "$(echo "$said" | grep -c 'light is off')" 0
	expect_eq "$(echo "$said" | grep -c 'slot 0, which overwrites')" 1
	holds light_count $((count + 4))
	holds light 0
	lit_for 250000 250000 50000
	expect_eq "$(echo seen*) $(xargs <lights)" "seen1-of-3 seen2-of-3 0 0"
	cmp seen1-of-3 a.pgm
	cmp seen2-of-3 b.pgm
	shows c.pgm
}

keeps_low_levels() {
	armed
	dlpctl -q generate solid --level 1 -o low.pgm >/dev/null
	dlpctl -q expose --time 10ms --literal --depth 8 low.pgm
	shows low.pgm
}

stops_for_the_lift() {
	armed
	says 1 '"exposed":1,"count":2,.*"error":"the command of --between failed with status 3; 1 of 2' \
		--json expose --time 10ms --between "exit 3" a.pgm b.pgm
	holds light_count $((count + 1))
}

counts_when_interrupted() {
	armed
	start expose --first-time 10ms --time 1000s --between "touch lifted" a.pgm b.pgm c.pgm
	wait_for 60 test -e lifted
	wait_for 60 light_is 1
	kill -TERM "$job"
	ends 1
	holds light 0
	expect_match "$(cat said)" "interrupted; 1 of 3 images were exposed, and the next for [0-9.]+ ms"
	holds light_count $((count + 2))
}

# dies SIGNAL STATUS ARGUMENT...
dies() {
	signal=$1 wanted=$2
	shift 2
	armed
	start "$@"
	kill -"$signal" "$job"
	ends "$wanted"
	wait_for 20 light_is 0
}

ends_while_stopped() {
	armed
	start expose --time 1500ms a.pgm
	kill -STOP "$job"
	wait_for 60 light_is 0
	lit_for 1500000
	kill -CONT "$job"
	ends 0
	holds light_count $((count + 1))
}

off_ends_an_exposure() {
	armed
	start expose --time 1000s a.pgm
	dlpctl off
	holds light 0
	ends 1
	expect_match "$(cat said)" "0 of 1 images were exposed, and the next for"
}

a_load_waits_for_the_exposure() {
	armed
	start expose --time 1000s a.pgm
	: >waiter
	dlpctl show b.pgm 2>waiter &
	wait_for 60 grep -q "another program" waiter
	shows a.pgm
	kill -TERM "$job"
	wait $!
	holds light 0
	shows b.pgm
}

guards() {
	armed
	unset DLPC_DEVICE
	expect_status 2 dlpctl -d dlpc200-packet guard sh -c "dlpctl on; exit 2"
	expect_eq "$stderr" ""
	holds light_count $((count + 1))
	holds light 0
	choose dlpc200-packet
	says 139 '^\{"status":139\}$' --json guard -- sh -c 'dlpctl on; kill -SEGV $$'
	holds light 0
	says 127 "cannot run nonsense: No such file" guard -- nonsense
	says 1 "sh ran for more than 8s" guard --timeout 8s -- sh -c "dlpctl on; exec sleep 1000"
	holds light 0
}

# The command's parent is the supervisor, whose last act is an "off" that would void later requests.
ends_the_command() {
	# shellcheck disable=SC2016 # the command's own shell expands it
	dies KILL 137 guard -- sh -c 'echo $PPID >supervisor.pid; trap "touch told; exit" TERM
		dlpctl on; while :; do sleep 0.1; done'
	wait_for 60 has_ended "$(cat supervisor.pid)"
	test -e told
}

does_not_wait_for_the_command() {
	armed
	start guard -- sh -c 'trap "" TERM; dlpctl on; until [ -e go ]; do sleep 0.1; done; dlpctl on'
	kill -TERM "$job"
	wait_for 20 light_is 0
	touch go
	ends 0
	holds light_count $((count + 2))
	holds light 0
}

is_dark_while_suspended() {
	armed
	start guard -- sh -c "dlpctl on; exec sleep 1000"
	kill -TSTP "$job"
	wait_for 60 is_stopped "$job"
	holds light 0
	kill -CONT "$job"
	kill -TERM "$job"
	ends 143
}

kills_the_deaf() {
	says 1 "ran for more than 1s" guard --timeout 1s -- sh -c 'trap "" TERM; exec sleep 1000'
}

times_out_while_stopped() {
	armed
	start guard --timeout 8s -- sh -c "dlpctl on; exec sleep 1000"
	kill -STOP "$job"
	wait_for 60 light_is 0
	is_stopped "$job"
	kill -CONT "$job"
	ends 1
}

ends_the_children() {
	armed
	echo 'echo $$ >lamp.pid; while :; do dlpctl on; sleep 0.1; done' >lamp
	start guard --timeout 8s -- sh -c "sh lamp; echo never"
	ends 1
	holds light 0
	test ! -e "/proc/$(cat lamp.pid)"
}

ends_dark_after_the_lift() {
	armed
	says 1 "failed with status 3" expose --time 10ms --between "dlpctl on; exit 3" a.pgm b.pgm
	holds light_count $((count + 2))
	holds light 0
}

# The intensity is what gives the reset away.
stops_for_a_restart() {
	armed
	put "$sys/led_red/intensity" 33
	says 1 "restarted and lost its settings, so the job stops at image 3.*2 of 3 images" \
		expose --time 10ms --between "[ \$DLPC_EXPOSED = 1 ] || echo reset >$sim/event" \
		a.pgm b.pgm c.pgm
	holds light_count $((count + 2))
	holds light 0
}

stops_for_the_latch() {
	armed
	says 0 "^2/2" expose --time 10ms --between "dlpctl off" a.pgm b.pgm
	says 1 "inhibited.*1 of 2 images" expose --time 10ms --between "dlpctl inhibit" a.pgm b.pgm
	dlpctl inhibit --clear
	holds light_count $((count + 3))
}

chooses_in_the_dark() {
	armed
	dlpctl set led_red/next_enable 0
	dlpctl set led_blue/next_enable 1
	holds light_count "$count"
	dlpctl on
	holds led0_enable 0
	holds led2_enable 1
	says 1 "next_enable.*off" set led_red/next_enable 1
	put "$sys/led_blue/enable" 0
}

without_the_node() {
	put "$sys/led_red/enable" 1
	mv "$dev" /dev/away
	dlpctl off
	mv /dev/away "$dev"
	holds light 0
}

inhibits() {
	armed
	start expose --time 1000s a.pgm b.pgm
	prints "" inhibit
	holds light 0
	ends 1
	expect_match "$(cat said)" "inhibited on request.*0 of 2 images were exposed"
	says 1 "inhibited on request; 'dlpctl inhibit --clear' allows it again$" on
	says 1 "inhibited on request; 'dlpctl inhibit --clear'" set led_blue/enable 1
	says 1 "could light it; 'dlpctl inhibit --clear'" reset
	says 0 "the light is inhibited" show a.pgm
	says 0 "inhibited_by +user.*inhibit --clear" status
	says 0 "^# inhibited = 1$" get
	echo "inhibited = 0" >file
	refuses 1 "inhibited is never restored from a file" set --from file

	put "$sim/lid_open" 1
	says 1 "the interlock is open" inhibit --clear
	put "$sim/lid_open" 0
	prints "" inhibit --clear
	holds light_count $((count + 1))
}

gives_a_bound() {
	armed
	start --json expose --time 1000s a.pgm
	put "$sim/fault/over_temperature" 1
	ends 1
	put "$sim/fault/over_temperature" 0
	expect_match "$(cat printed)" '"partial_us":[1-9][0-9]*,"partial_is_bound":true'
	expect_match "$(cat printed)" "red LED has shut down for heat.*and the next for at most"
}

status_tells_of_doubt() {
	choose dlpc4422-guide
	dlpctl on
	put "$sim/fault/light_line_broken" 1
	says 1 "the light may be on.*light-gpios" off
	says 1 "fault/light +1.*cannot be read as dark" status
	put "$sim/fault/light_line_broken" 0
	dlpctl off
	says 0 "no faults" status
	choose dlpc200-packet
}

never_claims_dark() {
	put "$sys/led_red/enable" 1
	put "$sim/fault/miso_stuck" 2
	says 1 "cannot put the light out: the light may be on" off
	put "$sim/fault/miso_stuck" 0
	wait_for 60 light_is 0
}

check "with no LED chosen, on and expose say so" nothing_to_light
check "off and on switch what was lit" switches
check "show, play and stop give a hint on the light, only where it is due" hints
check "a settings file cannot switch the light on" is_not_saved
check "times need a unit and a range" reads_times
check "a bad image or time is refused before there is any light" checks_first
check "expose lights what is on the mirrors, and tells for how long" exposes_the_mirrors
check "it takes another time for the first, and runs a command in the dark" prints_layers
check "it shows the levels that it was given" keeps_low_levels
check "a command that fails ends the job" stops_for_the_lift
check "interrupted, it goes dark and says how many were exposed" counts_when_interrupted
check "killed, it goes dark" dies KILL 137 expose --time 1000s a.pgm
check "crashed, it goes dark" dies SEGV 139 expose --time 1000s
check "stopped, it goes dark on time" ends_while_stopped
check "off ends another's exposure, which says so" off_ends_an_exposure
check "no other image goes up during an exposure" a_load_waits_for_the_exposure
check "guard goes dark however its command ends, and hands on the status" guards
check "guard, killed, goes dark and ends its command" ends_the_command
check "guard, interrupted, goes dark before its command has ended" does_not_wait_for_the_command
check "guard goes dark for Ctrl-Z" is_dark_while_suspended
check "guard's time-out ends a command that ignores SIGTERM" kills_the_deaf
check "guard's time-out holds while it is stopped" times_out_while_stopped
check "guard's time-out ends what its command has started" ends_the_children
check "a job ends dark after a command that lit it and failed" ends_dark_after_the_lift
check "a restart between two layers stops a job" stops_for_a_restart
check "so does inhibit, but not off" stops_for_the_latch
check "an LED can be chosen in the dark" chooses_in_the_dark
check "off needs no device node" without_the_node
check "inhibit ends a job, and holds until it is cleared" inhibits
check "a trip fails an exposure, whose time is then an upper bound" gives_a_bound
check "status never says 'no faults' while the light is in doubt" status_tells_of_doubt
check "off on a dead link says that it may be lit" never_claims_dark
done_testing
