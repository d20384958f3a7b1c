# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# The board's devices and modules, for suites in shell. Includes tap.sh and devices.sh.

# shellcheck source=tests/lib/tap.sh
. "$DLPC_TEST_TOP/tests/lib/tap.sh"
# shellcheck source=tools/board/guest/devices.sh
. "$DLPC_TEST_TOP/tools/board/guest/devices.sh"

# put FILE VALUE: like echo VALUE >FILE, but a command, for check and expect_errno.
put() {
	echo "$2" >"$1"
}

# expect_file FILE WANTED
expect_file() {
	local board_got

	board_got=$(cat "$1") || exit 1
	[ "$board_got" = "$2" ] || fail "$1 holds '$board_got', wanted '$2'"
}

# sim_state NAME: print a value from the state of the simulator $sim.
sim_state() {
	awk -v name="$1" '$1 == name { sub(/^[^ ]* */, ""); print; found = 1 } END { exit !found }' \
		"$sim/state" || fail "$sim/state has no $1"
}

# as_nobody COMMAND...: run a program as a user without rights.
as_nobody() {
	start-stop-daemon -S -c nobody:nogroup -n no-such-process -a /bin/env -- "$@"
}

unload_module() {
	[ ! -d "/sys/module/$1" ] || wait_for 30 rmmod "$1"
}

# Unload the drivers, note the breaches that the simulator counted, and unload it too.
unload_modules() {
	local module file count i2c_gpio=/sys/bus/platform/drivers/i2c-gpio

	for module in $(tac /etc/modules); do
		[ "$module" = dlpc_sim ] || unload_module "$module"
	done
	for file in "$SIMULATORS"/*/breaches; do
		[ -e "$file" ] || continue
		read -r count <"$file"
		[ "$count" = 0 ] || {
			echo "$file: $count"
			cat "${file%/*}/breach_log"
		} >>/run/breaches
	done
	# Where it is built in, as on 32-bit arm, it takes the simulator's pins unasked.
	[ ! -e $i2c_gpio/i2c-gpio ] || put $i2c_gpio/unbind i2c-gpio
	unload_module dlpc_sim
}
