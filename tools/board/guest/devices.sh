# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# Loading the drivers, and finding the board's devices.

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

# Succeed if each controller in the device tree has its class device. A user's own may be refused.
all_bound() {
	local file

	[ -e /run/controllers ] ||
		find /proc/device-tree/ -name compatible -exec grep -lE '^ti,dlpc(200|4422)$' {} + |
		while read -r file; do
			grep -qs disabled "${file%/*}/status" || [ -e "${file%/*}/dlpc,may-fail" ] ||
				echo "$file"
		done >/run/controllers
	set -- /sys/class/dlpc/*
	[ -e "$1" ] || shift
	[ $# -ge "$(wc -l </run/controllers)" ]
}

# load_modules [PARAMETER...]: load the simulator, with these parameters, and then
# the drivers by alias, as udev would. Returns once all devices are bound.
# shellcheck disable=SC2120 # the parameters are optional
load_modules() {
	local tries=1200

	modprobe dlpc_sim "$@" || return
	sort -u /dev/null /sys/bus/spi/devices/*/modalias /sys/bus/i2c/devices/*/modalias \
		2>/dev/null | xargs -r modprobe -qa || true
	until all_bound; do
		tries=$((tries - 1))
		[ $tries -gt 0 ] || {
			echo "some controllers got no driver in 120 s" >&2
			exit 1
		}
		sleep 0.1
	done
	xargs modprobe -a </etc/modules
}
