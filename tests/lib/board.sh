# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# The board's devices and modules, for suites in shell. Includes tap.sh.

# shellcheck source=tests/lib/tap.sh
. "$DLPC_TEST_TOP/tests/lib/tap.sh"

SIMULATORS=/sys/kernel/debug/dlpc-sim

# sysfs_of LABEL: print /sys/class/dlpc/dlpcN.
sysfs_of() {
	local file label

	for file in /sys/class/dlpc/*/label; do
		if read -r label 2>/dev/null <"$file" && [ "$label" = "$1" ]; then
			echo "${file%/label}"
			return 0
		fi
	done
	echo "no device has the label $1" >&2
	return 1
}

# use_device LABEL: set $sys, $dev and $sim to its folder, node and simulator.
# shellcheck disable=SC2034 # they are for the caller
use_device() {
	sys=$(sysfs_of "$1") || exit 1
	dev=/dev/${sys##*/}
	sim=$SIMULATORS/$1
}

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

# Succeed if each controller in the device tree has its class device.
all_bound() {
	local file

	[ -e /run/controllers ] ||
		find /proc/device-tree/ -name compatible -exec grep -lE '^ti,dlpc(200|4422)$' {} + |
		while read -r file; do
			grep -qs disabled "${file%/*}/status" || echo "$file"
		done >/run/controllers
	set -- /sys/class/dlpc/*
	[ -e "$1" ] || shift
	[ $# -ge "$(wc -l </run/controllers)" ]
}

# load_modules [PARAMETER...]: load the simulator, with these parameters, and then
# the drivers by alias, as udev would. Returns once all devices are bound.
# shellcheck disable=SC2120 # the parameters are optional
load_modules() {
	modprobe dlpc_sim "$@" || return
	sort -u /dev/null /sys/bus/spi/devices/*/modalias /sys/bus/i2c/devices/*/modalias \
		2>/dev/null | xargs -r modprobe -qa || true
	wait_for 120 all_bound
	xargs modprobe -a </etc/modules
}

unload_module() {
	[ ! -d "/sys/module/$1" ] || wait_for 30 rmmod "$1"
}

# Unload the drivers, note the breaches that the simulator counted, and unload it too.
unload_modules() {
	local module file count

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
	unload_module dlpc_sim
}
