#!/bin/sh
# SPDX-License-Identifier: MIT
# Engines that are described in configfs: on an adapter with no firmware node, and on USB.
# runs: board
# timeout: 600
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

TOP=/sys/kernel/config/dlpc
engine=$TOP/printer
SWITCH='command@d2/label = uv_switch
command@d2/ti,bytes = 1
command@d2/ti,light-switch = 0 7'
export DLPC_DEVICE=printer

# describe LINE...
describe() {
	printf '%s\n' "$@" >printer.conf
	dlpc-engines apply printer.conf
}

state_is() {
	read -r state <"$engine/state"
	[ "$state" = "$1" ]
}

bound() {
	wait_for 20 state_is bound
	read -r sys <"$engine/device"
	sys=/sys/class/dlpc/$sys
}

shines() {
	[ "$(sim_state light)" = "$1" ] || { echo "the light is not $1" && false; }
}

# While it had no description, the driver may have drawn the curtain.
picture() {
	bound
	put "$sys/projection_mode" normal
}

# Whatever a test has left, the next starts without it.
clean() {
	[ -d "$engine" ] || return 0
	read -r device <"$engine/device"
	[ -z "$device" ] || put "/sys/class/dlpc/$device/light" 0
	put "$engine/live" 0 || bail "the description stays"
	rmdir "$engine"/command@* "$engine" 2>/dev/null
}

offers_the_binding() {
	mkdir -p "$engine/command@1"
	# The properties of the chip are indented by two spaces, and those of a command by six.
	sed -n '/^properties:/,/^required:/p' "$DLPC_TEST_TOP/dt-bindings/ti,dlpc4422.yaml" |
		sed -n 's/^  \([a-z][a-z,-]*\):.*/\1/p; /^pattern/,$s|^      \([a-z][a-z,-]*\):$|command@1/\1|p' |
		grep -vxE 'compatible|reg|vcc-supply|command@1/reg' | sort >wanted
	(cd "$engine" && find . -type f) | cut -c3- | sort >files
	grep -q '^command@1/ti,bytes$' wanted
	expect_eq "$(comm -23 wanted files)" ""
	sed -n 's|^What:.*/dlpc/NAME/\(.*[^/]\)$|\1|p' "$DLPC_TEST_TOP/Documentation/ABI/testing/configfs-dlpc" |
		sed 's/@XX/@1/' | sort | diff - files
}

# refuses FILE VALUE MESSAGE
refuses() {
	expect_errno EINVAL put "$engine/$1" "$2"
	expect_match "$(cat "$engine/last_error")" "$3"
}

bad_text() {
	mkdir "$engine"
	put "$engine/light-gpios" "  my chip 0x10 open-drain active-low"
	refuses light-gpios 3 "takes a GPIO chip's label"
	refuses light-gpios "chip 65535" "takes a GPIO chip's label"
	refuses light-gpios "chip 3 activelow" "takes a GPIO chip's label"
	refuses light-gpios "chip 3 pull-up pull-down" contradicts
	expect_file "$engine/light-gpios" "my chip 16 active-low open-drain"
	put "$engine/light-gpios" ""
	expect_file "$engine/light-gpios" ""
	refuses ti,fans "1 2 3 1" "at most 3 whole numbers"
	refuses ti,dark-mode -1 "takes a whole number"
	refuses big-endian maybe "takes 0 or 1"
	refuses label "$(printf '%064d' 0)" "at most 63"
	refuses live 1 "say where the engine is"
	expect_errno EINVAL mkdir "$engine/command@100"
	expect_errno EINVAL mkdir "$TOP/a b"
}

bad_files() {
	describe "$WHERE" "ti,fans = 1"
	expect_error 1 "printer.conf:2: a description has no 'ti,fan'" describe "$WHERE" "ti,fan = 2"
	expect_error 1 "printer.conf:1: ti,fans takes at most" describe "ti,fans = one"
	expect_error 1 "printer.conf:1: a line is NAME = VALUE" describe big-endian
	expect_error 1 "has no '../printer/live'" describe "../printer/live = 0"
	expect_file "$engine/ti,fans" 1
	state_is bound
}

same_checks() {
	dmesg -c >/dev/null
	expect_error 1 "the driver refuses it" describe "$WHERE" "ti,boot-timeout-ms = 5"
	dmesg | grep -q 'ti,boot-timeout-ms takes 2000 to 120000'
	expect_error 1 "the driver refuses it" describe "$WHERE" "ti,dark-mode = 7"
	expect_error 1 "the driver refuses it" describe "$WHERE" big-endian=1 little-endian=1
	dmesg | grep -q 'big-endian and little-endian are both set'
	expect_error 1 "command@d6 and command@d7 have one label" describe "$WHERE" \
		command@d6/label=x command@d6/ti,bytes=2 command@d7/label=x command@d7/ti,bytes=3
	expect_error 1 "left command@90 out" describe "$WHERE" command@90/label=x command@90/ti,bytes=1
	dmesg | grep -q 'command@90 is refused: its opcode resets the chip'
}

exposes() {
	describe "$WHERE" "$SWITCH" "ti,wheel-index-delay-millidegrees = 12500" \
		"command@d6/label = uv_current" "command@d6/ti,bytes = 2" "command@d6/big-endian = 1"
	bound
	expect_file "$sys/label" printer
	picture
	dlpctl off
	dlpctl set vendor/uv_current 513
	grep -q '^w d6 02 01' "$sim/log"
	expect_file "$sys/color_wheel/index_delay_deg" 12.5
	count=$(sim_state light_count)
	dlpctl expose --time 500ms
	expect_eq "$(sim_state light) $(sim_state light_count) $(sim_state projection_mode)" \
		"0 $((count + 1)) 0"
}

stays_under_light() {
	describe "$WHERE" "$SWITCH"
	picture
	dlpctl on
	expect_errno EBUSY put "$engine/live" 0
	expect_errno EBUSY put "$engine/command@d2/ti,light-switch" "7 0"
	expect_errno EBUSY mkdir "$engine/command@d6"
	expect_errno EBUSY rmdir "$engine/command@d2"
	expect_error 1 "the engine is lit" describe "$WHERE"
	shines 1
	dlpctl off
	describe "$WHERE"
	expect_errno EBUSY rmdir "$engine"
}

boots_lit() {
	put "$sim/event" power_cycle
	echo "$WHERE" >fresh.conf
	dlpc-engines apply fresh.conf
	dlpctl -d fresh get contrast
	expect_error 1 "the engine is lit" dlpc-engines remove fresh
	dlpctl -d fresh off
	dlpc-engines remove fresh
}

# has_lines CHIP
has_lines() {
	put "$sim/light_gated" 1
	describe "$WHERE" "ready-gpios = $1 0" "reset-gpios = $1 1 active-low" "light-gpios = $1 2" \
		"interlock-gpios = $1 5"
	bound
	expect_file "$sys/link/handshake" ready_interrupt
	picture
	shines 0
	dlpctl on
	shines 1
	expect_errno EBUSY put "$engine/live" 0
	put "$sim/lid_open" 1
	put "$sim/lid_open" 0
	shines 0
	expect_file "$sys/inhibited_by" interlock
	dlpctl inhibit --clear

	resets=$(sim_state resets)
	dlpctl reset --line
	expect_eq "$(sim_state resets)" $((resets + 1))
	wait_for 20 dlpctl get contrast
	put "$sim/fault/ready_stuck" 2
	expect_error 1 'ready line stays inactive' dlpctl get contrast
	put "$sim/fault/ready_stuck" 0
}

# An edge counts only once the schedule waits for it, which nothing shows.
edge_lights() {
	put "$sim/trigger_in" 1
	sleep 1
	[ "$(sim_state light_count)" != "$count" ]
}

# has_triggers CHIP
has_triggers() {
	describe "$WHERE" "$SWITCH" "trigger-in-gpios = $1 6" "trigger-out-gpios = $1 7"
	picture
	dlpctl off
	: >ready
	timeout 60 dlpctl --json watch --events --count 1 >events 2>ready &
	wait_for 60 grep -q watching ready
	put "$sim/trigger_in" 1
	wait $!
	expect_match "$(cat events)" '"type":"trigger"'

	count=$(sim_state light_count)
	pulses=$(sim_state trigger_out_count)
	timeout 60 dlpctl expose --stored --count 1 --time 500ms --trigger --tolerance 5s &
	sleep 2
	expect_eq "$(sim_state light_count) $(sim_state trigger_out_count)" "$count $pulses"
	wait_for 2 edge_lights
	wait $!
	expect_eq "$(sim_state light) $(sim_state light_count)" "0 $((count + 1))"
	expect_eq "$(sim_state trigger_out) $(sim_state trigger_out_count)" "0 $((pulses + 1))"

	describe "$WHERE" "trigger-out-gpios = $1 7 active-low"
	bound
	expect_eq "$(sim_state trigger_out)" 1
	expect_error 1 "needs trigger-in-gpios" dlpctl expose --stored --count 1 --time 1s --trigger
}

has_properties() {
	describe "$WHERE" "$SWITCH" "label = vat" "ti,no-reset-count = 1" "ti,fans = 1 3" \
		"ti,fan-frequencies-hz = 100000 24" "ti,wheel-fine-delay-millidegrees = 10300 359900" \
		"ti,wheel-speed-millihertz = 120250 30000" \
		command@d6/label=current command@d6/ti,bytes=2 "command@d6/ti,range = 20 900" \
		command@d7/label=sensor command@d7/ti,bytes=3 command@d7/read-only=1 \
		command@d8/label=action command@d8/ti,bytes=1 command@d8/write-only=1
	bound
	expect_file "$sys/label" vat
	expect_errno ENODATA cat "$sys/reset_count"
	expect_file "$sys/color_wheel2/fine_delay_deg" 359.9
	expect_file "$sys/color_wheel1/speed_hz" 120.25
	expect_eq "$(cd "$sys"/device/hwmon/hwmon* && echo pwm? && cat pwm3_freq)" "pwm1 pwm3
24"
	expect_errno ERANGE put "$sys/vendor/current" 901
	expect_eq "$(stat -c %a "$sys/vendor/sensor" "$sys/vendor/action" | xargs)" "440 200"
}

# In this firmware TI's blank mode shows a test pattern, so it must not be sent at any time.
keeps_its_dark_mode() {
	put "$sim/dark_mode" 4
	put "$sim/event" "vendor_switch 7"
	describe "$WHERE" "ti,dark-mode = 4"
	picture
	shines 1
	dlpctl off
	expect_eq "$(sim_state light) $(sim_state projection_mode)" "0 4"
	count=$(sim_state light_count)

	expect_error 1 "the driver refuses it" describe "$WHERE" "ti,dark-mode = 7"
	if sysfs_of dlpc4422-usb; then dlpctl -d dlpc4422-usb off; fi
	describe "$WHERE" "ti,dark-mode = 4"
	dlpctl off
	expect_eq "$(sim_state light) $(sim_state light_count)" "0 $count"
}

bridge_returns() {
	put "$sim/light_gated" 1
	describe "$WHERE" "light-gpios = cp2112_gpio 2" "interlock-gpios = cp2112_gpio 5"
	dlpctl on
	put "$sim/bridge" none
	expect_eq "$(sim_state light_line)" 0
	put "$sim/bridge" cp2112
	bound
	shines 0
	dlpctl inhibit
	put "$sys"/device/hwmon/hwmon*/temp1_crit 65000
	put "$sim/bridge" none
	put "$sim/bridge" cp2112
	bound
	expect_file "$sys"/device/hwmon/hwmon*/temp1_crit 65000
	expect_file "$sys/inhibited_by" user
	dlpctl inhibit --clear
}

comes_later() {
	put "$sim/bridge" none
	expect_eq "$(describe "$WHERE" "$SWITCH")" "printer absent"
	put "$sim/bridge" cp2112
	bound
	dlpctl off
	shines 0
}

never_guesses() {
	other=$SIMULATORS/dlpc4422-usb
	put "$other/bridge" cp2112
	expect_error 1 "2 I2C adapters fit" describe "$WHERE"
	put "$other/bridge" plain
	put "$SIMULATORS/dlpc4422-engine/bridge" plain
	expect_error 1 "the driver refuses it" describe "$WHERE" "light-gpios = dlpc-sim-bridge 2"
	dmesg | grep -q '2 GPIO chips have the label dlpc-sim-bridge'
	put "$other/bridge" none
	put "$SIMULATORS/dlpc4422-engine/bridge" none
	expect_error 1 "address 0x1a of i2c-[0-9]+ is taken" describe "i2c_adapter = dlpc4422-guide"
}

wrong_address() {
	describe "$WHERE" "i2c_address = 0x1b"
	dlpc-engines remove printer
}

falls_silent() {
	describe "$WHERE" "$SWITCH"
	dlpctl on
	put "$sim/fault/absent" 1
	expect_error 1 "the light may be on" dlpc-engines remove printer
	put "$sim/fault/absent" 0
}

# The bridge comes and goes while the description does.
races() {
	describe "$WHERE" "light-gpios = cp2112_gpio 2"
	rounds=$(rounds 8 300)
	for _ in $(seq "$rounds"); do
		put "$sim/bridge" none
		put "$sim/bridge" cp2112
	done &
	for _ in $(seq "$rounds"); do
		# A line that is being taken away cannot be read as dark.
		wait_for 10 put "$engine/live" 0
		put "$engine/live" 1
	done
	wait $!
	bound
	dlpctl on
}

at_boot() {
	mkdir -p /etc/dlpc/engines
	echo "$WHERE" >/etc/dlpc/engines/printer.conf
	dlpc-engines apply
	rm -r /etc/dlpc/engines
	expect_match "$(dlpc-engines list)" '^printer bound dlpc[0-9]+$'
}

waits_for_its_lines() {
	lines=$SIMULATORS/dlpc4422-spare
	expect_error 0 "nothing can switch" describe "$WHERE" "$SWITCH" "light-gpios = dlpc-sim-bridge 2"
	state_is lines_absent
	for _ in 1 2; do
		put "$lines/bridge" plain
		picture
		dlpctl on
		shines 1
		put "$lines/bridge" none
		shines 0
		wait_for 20 state_is lines_absent
	done
	dlpc-engines remove printer
	sysfs_of dlpc4422-usb
}

not_under_light() {
	put "$sim/event" "vendor_switch 7"
	dlpctl -d dlpc4422-usb on
	expect_error 1 "the engine is lit" describe "$WHERE"
	shines 1
	dlpctl -d dlpc4422-usb off
	describe "$WHERE"
	echo "$WHERE" >second.conf
	expect_error 1 "printer describes this engine already" dlpc-engines apply second.conf
	state_is bound
}

usb_returns() {
	[ -e "$sim/gadget" ] || skip "this kernel has no USB gadgets"
	bound_as=$(basename "$(realpath "$(sysfs_of dlpc4422-usb)/device/../..")")
	for port in "$bound_as" usb-dummy_hcd.0-1; do
		describe "usb_port = $port" "$SWITCH"
		bound
		dlpctl off
	done
	put "$sim/gadget" 0
	wait_for 20 state_is absent
	put "$sim/gadget" 2
	bound
	put "$sim/boot_ms" 500
	put "$sim/event" reset
	wait_for 20 state_is absent
	put "$sim/boot_ms" 50
	bound
	wait_for 20 shines 0
	expect_file "$sys/vendor/uv_switch" 0
	expect_eq "$(describe "usb_port = 9-9")" "printer absent"
}

try() {
	check "$@"
	clean
	put "$sim/light_gated" 0
	put "$sim/dark_mode" 5
}

# The debug kernel is slow, and is there for what comes and goes.
on_stock() {
	[ "$DLPC_TEST_KERNEL" = debug ] || try "$@"
}

[ -d $TOP ] || mount -t configfs configfs /sys/kernel/config
sim=$SIMULATORS/dlpc4422-spare
WHERE='i2c_adapter = CP2112 SMBus Bridge*'
put "$sim/bridge" cp2112
on_stock "its files are the binding's properties, and are documented" offers_the_binding
try "malformed text is refused, and the cause named" bad_text
on_stock "a bad file leaves the old description in force" bad_files
try "I2C: the driver checks it as it does a device tree" same_checks
on_stock "I2C: the engine's own switch times an exposure" exposes
try "I2C: it cannot be changed or removed under light" stays_under_light
on_stock "I2C: nor under light that the chip booted with" boots_lit
on_stock "I2C: the lines work" has_lines cp2112_gpio
on_stock "I2C: an edge starts an exposure, which pulses the output" has_triggers cp2112_gpio
on_stock "I2C: the other properties reach the driver" has_properties
on_stock "I2C: its dark mode holds while the description is replaced" keeps_its_dark_mode
try "I2C: an unplugged bridge goes dark, and comes back dark, with its latch and limit" bridge_returns
try "I2C: a bridge may come after its description" comes_later
try "I2C: an adapter or a GPIO chip is never guessed" never_guesses
on_stock "I2C: a description whose chip never answered can be removed" wrong_address
on_stock "I2C: but not one whose lit chip has fallen silent" falls_silent
try "I2C: unplugging may race with withdrawing" races
on_stock "the files in /etc are applied" at_boot
put "$sim/bridge" none

sim=$SIMULATORS/dlpc4422-usb
WHERE='usb_serial = dlpc4422-usb'
if [ -e "$sim/gadget" ]; then
	modprobe -a usbhid dummy_hcd
	put "$sim/gadget" 2
else
	usb-cable
fi
wait_for 20 sysfs_of dlpc4422-usb >/dev/null 2>&1
on_stock "USB: the driver checks it as it does a device tree" same_checks
try "USB: the engine's own switch times an exposure" exposes
on_stock "USB: it cannot be changed or removed under light" stays_under_light
try "USB: nor given under light, or twice" not_under_light
try "USB: the lines work" has_lines i2c-sim-3
try "USB: an edge starts an exposure, which pulses the output" has_triggers i2c-sim-3
on_stock "USB: the other properties reach the driver" has_properties
on_stock "USB: its dark mode holds while the description is replaced" keeps_its_dark_mode
try "USB: it waits for a GPIO chip, and goes dark when that leaves" waits_for_its_lines
on_stock "USB: it holds for a port, across unplugging and a restart" usb_returns
if [ -e "$sim/gadget" ]; then
	put "$sim/gadget" 0
	rmmod dummy_hcd
else
	kill "$(pidof usb-cable)"
fi
done_testing
