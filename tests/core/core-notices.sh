#!/bin/sh
# SPDX-License-Identifier: MIT
# Each fault and reset gets one line in the log and one uevent, by whatever route it is noticed.
# runs: board
# timeout: 600
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"

RESET_LINE='the chip was reset, and not by this driver'

# start LABEL: choose it, and count from here.
start() {
	choose "$1"
	dlpctl info >/dev/null
	dmesg -c >/dev/null
	first=$(cat /sys/kernel/uevent_seqnum)
}

uevents() {
	echo $(($(cat /sys/kernel/uevent_seqnum) - first))
}

has_uevents() {
	[ "$(uevents)" -ge "$1" ]
}

# announced COUNT TEXT: since the start, just so many uevents and lines with this text.
announced() {
	wait_for 20 has_uevents "$1"
	sleep 0.3
	expect_eq "$(uevents)" "$1"
	expect_eq "$(dmesg | grep -cF "$2")" "$1"
}

# reads ATTRIBUTE WANTED: twice over.
reads() {
	expect_file "$sys/$1" "$2"
	expect_file "$sys/$1" "$2"
}

# by_reading KNOB ATTRIBUTE [NAME]
by_reading() {
	start dlpc200-packet
	for _ in 1 2; do
		put "$sim/fault/$1" 2
		reads "$2" 1
		put "$sim/fault/$1" 0
		put "$sys/led_driver/enable" 1
		reads "$2" 0
	done
	announced 2 "${3:-$2}: "
}

by_every_route() {
	start dlpc200-packet
	put "$sys/led_red/enable" 1
	put "$sys/light" 0
	put "$sim/fault/dad" 1
	put "$sys/light" 1
	announced 1 'fault/dad: the mirror driver reports a fault'
	put "$sys/light" 0
	put "$sys/fault_check_ms" 10
	says 1 '^fault/dad ' status
	announced 1 'fault/dad: '
	put "$sim/fault/dad_link" 1
	announced 2 'fault/dad'
	put "$sys/fault_check_ms" 0
}

one_led_and_all() {
	start dlpc200-byte
	put "$sim/fault/over_temperature" 2
	says 1 'shut down by heat' status
	says 1 'shut down by heat' status
	announced 1 'led_driver/over_temperature: an LED has shut down for heat'
}

dmd_error() {
	start dlpc4422-guide
	put "$sim/event" "dmd_error 4"
	expect_file "$sys/dmd_error_raw" 0x4
	announced 1 'fault/dmd: the DMD reports an error'
	reads fault/dmd 1
	put "$sim/event" "dmd_error 0"
	reads fault/dmd 0
	put "$sim/event" "dmd_error 1"
	put "$sys/light" 1
	put "$sys/light" 0
	announced 2 'fault/dmd: '
	put "$sim/event" "dmd_error 0"
}

# at DEGREES WANTED
at() {
	put "$sim/event" "temperature $1"
	reads fault/temperature "$2"
}

temperature() {
	start dlpc4422-guide
	at 70 0
	says 0 'no faults$' status
	put "$sim/event" "temperature 95"
	expect_file "$sys"/device/hwmon/hwmon*/temp1_crit_alarm 1
	announced 1 'fault/temperature: the DMD is above temp1_crit'
	says 1 '^fault/temperature +1  fault: .*temp1_crit' status
	at 69 0
	at 71 1
	announced 1 'fault/temperature: '
	at 68 0
	at 71 1
	announced 2 'fault/temperature: '
	put "$sys"/device/hwmon/hwmon*/temp1_crit 80000
	says 0 'no faults$' status
}

stuck_light() {
	start dlpc200-quirks
	put "$sys/led_red/enable" 1
	put "$sim/fault/light_line_broken" 1
	expect_status 1 dlpctl off
	reads fault/light 1
	announced 1 'fault/light: '
	put "$sim/fault/light_line_broken" 0
	dlpctl off
	dlpctl on
	dlpctl off
	reads fault/light 0
	announced 1 'fault/light: '
}

# own_reset LABEL SETTING VALUE
own_reset() {
	start "$1"
	put "$sys/$2" "$3"
	put "$sys/light" 0
	put "$sys/reset_check_ms" 50
	put "$sim/event" reset
	announced 1 "$RESET_LINE"
}

# asked_reset LABEL
asked_reset() {
	start "$1"
	dlpctl reset
	expect_eq "$(uevents)" 1
	expect_eq "$(dmesg | grep -cF "$RESET_LINE")" 0
}

reset_in_suspend() {
	[ "$DLPC_TEST_KERNEL" = debug ] || skip "only the debug kernel can rehearse a suspend"
	start dlpc4422-quirks
	put "$sim/fault/sleep_cuts_power" 1
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/pm_test devices
	put /sys/power/state freeze
	announced 1 'the chip lost its settings while the system slept'
}

for knob in eeprom dad led_driver uart dad_link dmd_link led_link self_test; do
	check "a read of fault/$knob announces it each time that it comes" \
		by_reading $knob fault/$knob
done
for knob in over_temperature strobe_timeout; do
	check "and so does one of led_driver/$knob" by_reading $knob led_driver/$knob
	check "or of one LED's" by_reading $knob led_green/$knob led_driver/$knob
done
check "a check, the monitor and status announce a fault once between them" by_every_route
check "a hot LED is one fault, though the others are cool" one_led_and_all
check "a DLPC4422's DMD error is announced" dmd_error
check "so is its temperature, once while it wavers, and status shows it" temperature
check "a light that does not go out is announced, and one that does is not" stuck_light
check "a DLPC4422's own reset is announced" own_reset dlpc4422-engine uart_auto_update 1
check "a DLPC200's too" own_reset dlpc200-byte led_red/intensity 12
check "a DLPC200's reset on request has its uevent by the time it returns" asked_reset dlpc200-byte
check "a DLPC4422's too" asked_reset dlpc4422-guide
check "a loss of power in a suspend is announced" reset_in_suspend
done_testing
