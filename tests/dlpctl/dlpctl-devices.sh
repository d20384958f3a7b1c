#!/bin/sh
# SPDX-License-Identifier: MIT
# dlpctl finds a DLPC200, reports on it, and changes its settings.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc200-packet
name=${sys##*/}

lists() {
	says 0 "^$name +dlpc200 +dlpc200-packet$" list
	expect_eq "$(echo "$said" | wc -l)" "$(find /sys/class/dlpc/ -type l | wc -l)"
	prints '[{"name":"'"$name"'","model":"dlpc200","label":"dlpc200-packet"}]' \
		--json -d "$name" list
}

names() {
	ln -s "$dev" link
	for device in "$name" "$dev" ./link; do
		prints dlpc200-packet -d "$device" get label
	done
	prints dlpc200-byte get label -d dlpc200-byte
	says 1 "no device is called nobody; choose from .*$name \(dlpc200-packet\)" -d nobody info
	says 1 "/dev/null is not a DLP controller" -d /dev/null info
	says 1 "cannot open /dev/dlpc99" -d /dev/dlpc99 info
	unset DLPC_DEVICE
	says 1 "several devices are attached; name one" info
}

describes() {
	says 0 '^firmware_version +2\.1\.6$' info
	expect_match "$said" '^resolution +1024x768$'
	expect_match "$said" '^bus_address +spi[0-9]+\.1$'
	says 0 '^\{"name":"'"$name"'","model":"dlpc200",.*"sequence/mode":"video"' --json info
}

sets_and_gets() {
	prints "" set LED_Red/Intensity 12.5
	holds led0_intensity 3200
	prints 12.5 get led_red/intensity
	prints '{"led_red/intensity":"12.5"}' get --json led_red/intensity
	prints "falling rising" get trigger_edge_available
	says 1 "cannot read degamma: the value is not known" get degamma
}

refuses_bad_settings() {
	refuses 1 "cannot set source to hdmi: .*dvi expansion" set source hdmi
	refuses 1 "cannot set led_red/intensity to -5: .*100" set led_red/intensity -5
	refuses 1 "model can only be read" set model x
	refuses 1 "step is an action" get step
	for setting in nonsense uevent power/control device/modalias led_red; do
		refuses 1 "has no setting $setting" set "$setting" 1
	done
	refuses 1 "not the name of a setting" get ../dlpc0/model
	refuses 1 '^\{"error":".*has no setting x' --json get x
}

round_trip() {
	for pair in led_ir/intensity=40.25 led_ir/enable=1 led_driver/enable=1 flip_vertical=1 \
		source=software_trigger sync2/delay_us=77 sync2/enable=1 test_generator/repeat=8; do
		put "$sys/${pair%=*}" "${pair#*=}"
	done
	dlpctl get >saved
	grep -v -e ^bytes -e ^commands -e ^longest -e ^resets -e ^light_ "$sim/state" >before
	expect_match "$(cat saved)" '^# degamma is not known$'
	expect_match "$(cat saved)" '^# firmware_version = 2.1.6$'
	expect_eq "$(grep -v '^#' saved | tail -n 1)" "led_ir/enable = 1"
	dlpctl reset
	holds led3_enable 0
	dlpctl set --from - <saved
	grep -v -e ^bytes -e ^commands -e ^longest -e ^resets -e ^light_ "$sim/state" | diff before -
	says 0 '"degamma":null,.*"led_ir/intensity":"40.25"' --json get
}

under_structured_light() {
	echo "WriteReg 0xcc4 0" | dlpctl run -
	dlpctl get >saved
	expect_match "$(cat saved)" '^# test_generator/repeat = 8$'
	dlpctl set --from saved
}

restores_as_people_type() {
	printf '\357\273\277# caf\351\r\nFLIP_VERTICAL=off\r\n\tsource  "DVI" # x\r\n' >typed
	printf 'sync1/delay_us = 010' >>typed
	says 0 "applied 3 settings" set --from typed
	holds flip_vertical 0
	holds source 0
	holds sync1 "0 1 10 0"
}

# bad_line LINE REGEX
bad_line() {
	printf 'flip_vertical = 1\n%s\n' "$1" >bad
	refuses 1 "^dlpctl: bad:2: .*$2.*; nothing was changed" set --from bad
}

checks_the_file_first() {
	bad_line "colour = red" "has no setting colour"
	bad_line "reset = 1" "never restored"
	bad_line "model = x" "can only be read"
	bad_line "source = hdmi" "takes one of: dvi"
	bad_line "led_red/intensity = 12,5" "decimal point"
	bad_line "source" "has no value"
	printf 'flip_vertical 1\nled_red/intensity 101\nled_red/enable 1\n' >bad
	says 1 "bad:2: .*the lines before it were applied" set --from bad
	holds led0_enable 0
}

explains_faults() {
	says 0 "^$name: no faults$" status
	expect_match "$said" "$sys/link/"
	says 0 '^link/retries +0$' status --all
	for fault in eeprom dad led_driver uart dad_link dmd_link led_link self_test; do
		put "$sim/fault/$fault" 1
	done
	put "$sim/fault/over_temperature" 2
	put "$sim/fault/park_switch" 1
	says 1 "^led_green/over_temperature +1  fault: shut down by heat" status
	expect_eq "$(echo "$said" | grep -c '^fault/.* 1  fault: ')" 8
	expect_match "$said" "^parked_by_switch +1  warning: "
	says 0 '^# parked = 1$' get
	says 1 '"name":"fault/dad","value":"1","health":"fault".*"faults":10\}$' --json status
	says 1 '^status +FAILED: 10 faults' selftest
	for fault in eeprom dad led_driver uart dad_link dmd_link led_link self_test \
		over_temperature park_switch; do
		put "$sim/fault/$fault" 0
	done
}

unreadable_is_not_healthy() {
	# Its light has not been switched, so no check by the driver can be the command that fails.
	choose dlpc200-byte
	says 0 "no faults" status
	put "$sim/fault/fail_reason" 4
	says 1 "^fault/eeprom +unknown  fault: .*cannot read fault/eeprom" status
}

passes_selftest() {
	put "$sim/event" clear
	says 0 '^5 passed, 0 failed$' selftest
	expect_match "$said" "^kernel +$(uname -r | tr + .)$"
	expect_eq "$(grep '^> 02' "$sim/log")" ""
	says 0 '"link":"ok: .*"failed":0\}$' --json selftest
}

watches() {
	dlpctl watch --interval 10 --count 2 >changes 2>messages &
	wait_for 20 grep -q watching messages
	put "$sim/fault/dad" 1
	wait_for 20 grep -q fault/dad changes
	put "$sim/fault/dad" 0
	wait $!
	expect_eq "$(grep fault/dad changes | awk '{ print $2, $3, $4 }' | xargs)" \
		"fault/dad 1 fault: fault/dad 0"

	dlpctl --json watch --interval 10 degamma >changes 2>messages &
	wait_for 20 grep -q '"value":null' changes
	put "$sys/degamma" 1
	wait_for 20 grep -q '"name":"degamma","value":"1"' changes
	kill $!
	wait $!
	says 1 "has no setting nonsense" watch nonsense
}

tells_cable_from_chip() {
	put "$sim/fault/mosi_one_in" 400
	says 1 "^link +FAILED: " selftest
	put "$sim/fault/mosi_one_in" 0
	says 0 "^link/bad_echoes +[1-9][0-9]*  warning: .*wiring" status
	put "$sim/fault/miso_stuck" 2
	says 1 "^link +down  fault: .*check" status
	expect_match "$said" "^link/bad_echoes"
	says 1 "cannot read firmware_version: .*check" info
	put "$sim/fault/miso_stuck" 0
	# The light went out with the link, and the driver has to read that back.
	wait_for 20 grep -qx 0 "$sys/fault/light"
	says 0 "no faults" status
}

needs_rights() {
	for command in status step "set parked 1"; do
		# shellcheck disable=SC2086 # it is split on purpose
		expect_error 1 "permission denied; run as root, or join" as_nobody dlpctl $command
	done
	as_nobody dlpctl list | grep -q "$name"
}

resets() {
	before=$(sim_state resets)
	prints "" reset
	prints "{}" reset --line --json
	holds resets $((before + 2))
	says 1 "cannot reset the chip: .*reset" -d dlpc200-quirks reset --line
}

the_only_device() {
	unset DLPC_DEVICE
	for other in /sys/class/dlpc/*; do
		[ "$other" = "$sys" ] ||
			put "$other/device/driver/unbind" "$(basename "$(readlink "$other/device")")"
	done
	prints dlpc200-packet get label
	rm "$dev"
	says 1 "$dev is missing" step
	put "$sys/device/driver/unbind" "$(basename "$(readlink "$sys/device")")"
	says 1 "no controller is attached" info
	says 0 "no local controller" list
}

check "list names each device" lists
check "a device is named by number, node, link or label" names
check "info describes it" describes
check "set reaches the chip, and get reads it" sets_and_gets
check "a bad name or value is refused with its cause" refuses_bad_settings
check "what get prints, set --from brings back after a reset, the light last" round_trip
check "and under a sequence that has no test generator" under_structured_light
check "a settings file may be typed by hand" restores_as_people_type
check "a settings file is checked before the first line is set" checks_the_file_first
check "status explains faults and exits 1" explains_faults
check "a fault that cannot be read does not pass" unreadable_is_not_healthy
check "selftest passes, and only reads" passes_selftest
check "watch prints changes" watches
check "status tells noise from a silent chip" tells_cable_from_chip
check "a user without rights is told what to do" needs_rights
check "reset works by command and by line" resets
check "the only device needs no name" the_only_device
done_testing
