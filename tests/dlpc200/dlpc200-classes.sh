#!/bin/sh
# SPDX-License-Identifier: MIT
# The DLPC200 in the PWM and LED classes, and at suspend and unbinding.
# runs: board
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"
use_device dlpc200-byte
driver=/sys/bus/spi/drivers/dlpc200
spi=$(basename "$(readlink "$sys/device")")
pwm=$(echo "$sys"/device/pwm/pwmchip*)
led=/sys/class/leds/${sys##*/}:green:projector

state_is() {
	grep -qx "$*" "$sim/state"
}

expect_state() {
	state_is "$@" || fail "wanted $*, got $(sim_state "$1")"
}

# start PORT PERIOD DUTY
start() {
	put "$pwm/pwm$1/period" "$2"
	put "$pwm/pwm$1/duty_cycle" "$3"
	put "$pwm/pwm$1/enable" 1
}

pwm_runs() {
	expect_file "$pwm/npwm" 4
	put "$pwm/export" 3
	put "$pwm/export" 0
	put "$sim/event" clear
	start 3 10240 2599
	expect_match "$(cat "$sim/log")" '^> 02 aa 00 00 04 00 35 00 00 01 3a$'
	expect_match "$(cat "$sim/log")" '^> 02 aa 00 00 05 00 36 00 03 40 00 7e$'
	expect_match "$(cat "$sim/log")" '^> 04 aa 00 00 02 00 35 00 37$'
	expect_match "$(cat "$sim/log")" '^> 04 aa 00 00 03 00 36 00 01 3a$'
}

pwm_conflict() {
	put "$pwm/pwm0/period" 20000
	expect_errno EBUSY put "$pwm/pwm0/enable" 1
	expect_file "$sys/last_error" "the PWM ports share one period, and port 3 uses 10240 ns"
	start 0 10240 0
	expect_errno EBUSY put "$pwm/pwm3/period" 20000
	expect_state pwm_period 256
	put "$pwm/pwm0/enable" 0
}

pwm_limits() {
	put "$pwm/pwm3/period" 1000000
	expect_state pwm_period 2047
	put "$pwm/pwm3/period" 4000
	expect_state pwm_period 100
	expect_state pwm3_duty 64
	expect_errno EINVAL put "$pwm/pwm3/polarity" inversed
	put "$pwm/pwm0/period" 39
	expect_errno EINVAL put "$pwm/pwm0/enable" 1
}

pwm_reads_back() {
	put "$pwm/unexport" 3
	put "$pwm/export" 3
	expect_file "$pwm/pwm3/duty_cycle" 2560
	expect_file "$pwm/pwm3/enable" 1
	put "$pwm/pwm3/enable" 0
	expect_state pwm3_duty 0
}

pwm_keeps_share() {
	put "$pwm/pwm3/duty_cycle" 0
	start 3 1000000 100000
	expect_state pwm_period 2047
	expect_state pwm3_duty 204
	put "$pwm/pwm3/duty_cycle" 1000000
	expect_state pwm3_duty 2047
	put "$pwm/pwm3/duty_cycle" 40
	put "$pwm/pwm3/period" 79
	expect_state pwm_period 1
	expect_state pwm3_duty 0
	put "$pwm/pwm3/enable" 0
}

pwm_lets_it_sleep() {
	[ -e /sys/power/pm_test ] || skip "this kernel cannot rehearse a suspend"
	start 3 4000 2000
	put "$sim/fault/miso_stuck" 2
	sleep_and_wake
	put "$sim/fault/miso_stuck" 0
	expect_match "$(dmesg)" "PWM port 3 may still be on"
}

pwm_needs_firmware() {
	put "$sim/firmware_version" 0x020105
	put "$sys/reset" 1
	expect_errno EOPNOTSUPP put "$pwm/pwm3/enable" 1
}

led_shines() {
	expect_file "$led/max_brightness" 100
	put "$led/brightness" 40
	wait_for 20 state_is led1_enable 1
	expect_file "$sys/led_green/intensity" 40
	put "$led/brightness" 0
	wait_for 20 state_is led1_enable 0
	expect_file "$sys/led_green/intensity" 40
}

sleep_and_wake() {
	[ -e /sys/power/pm_test ] || skip "this kernel cannot rehearse a suspend"
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/pm_test devices
	put "$sim/event" clear
	put /sys/power/state freeze
}

writes() {
	awk '$1 == ">" && $2 == "02" { printf "%s", $8 ($8 == "0c" ? ":" $10 : "") " " }' "$sim/log"
}

suspend_parks() {
	put "$sys/led_red/enable" 1
	put "$sys/led_ir/enable" 1
	sleep_and_wake
	expect_eq "$(writes)" "05 06 0c:00 0c:03 "
	expect_file "$sys/led_ir/lit" 1
}

suspend_leaves_parked() {
	put "$sys/parked" 1
	sleep_and_wake
	expect_eq "$(writes)" ""
	put "$sys/parked" 0
}

# The two commands of parking take 41 bytes.
power_lost_in_sleep() {
	# On a slow host, the driver's check of each second can take those bytes first.
	for _ in 1 2 3 4 5; do
		put "$sys/led_red/enable" 1
		[ ! -e /sys/power/pm_test ] || put "$sim/fault/reset_at" 42
		sleep_and_wake
		[ "$(writes)" != "05 " ] || break
	done
	expect_eq "$(writes)" "05 "
	expect_errno ENODATA cat "$sys/led_red/enable"
	expect_file "$sys/parked" 0
}

unbind_only_parks() {
	put "$led/brightness" 70
	wait_for 20 state_is led1_enable 1
	put "$sim/event" clear
	put "$driver/unbind" "$spi"
	expect_eq "$(writes)" "05 "
	expect_state led1_intensity 17920
	[ ! -e "$led" ] && [ ! -e "$pwm" ]
}

check "a PWM port runs, rounded down to 40 ns" pwm_runs
check "another period is refused while a port is on" pwm_conflict
check "the limits of a PWM port" pwm_limits
check "a port's state comes from the chip" pwm_reads_back
check "a period that is cut gives no larger share" pwm_keeps_share
check "a PWM port on a silent chip does not abort a suspend" pwm_lets_it_sleep
check "PWM needs firmware 2.1.6" pwm_needs_firmware
check "an LED is in the LED class" led_shines
check "suspend parks, and resume brings the light back" suspend_parks
check "mirrors that the user parked stay parked" suspend_leaves_parked
check "no LED is switched on after the chip lost power" power_lost_in_sleep
check "unbinding parks, and the classes send nothing" unbind_only_parks
done_testing
