# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# Usage: checks.sh DLPC200_LABEL DLPC4422_LABEL
# What a user tries on an installed system. The user "member" is in the group
# dlpc, and "stranger" is not. Labels that end in -sim mean that there is no
# device tree for the simulator.

# shellcheck source=tests/lib/tap.sh
. /tap.sh

scanner=$1
projector=$2
simulators=/sys/kernel/debug/dlpc-sim

# as USER LINE: run a line of shell.
as() {
	chroot --userspec="$1" --skip-chdir / busybox sh -c "$2"
}

sysfs_of() {
	echo "/sys/class/dlpc/$(basename "$(readlink "/dev/dlpc/by-label/$1")")"
}

both_appear() {
	wait_for 60 test -e "/dev/dlpc/by-label/$scanner" -a -e "/dev/dlpc/by-label/$projector"
	udevadm settle
}

appears() {
	case $scanner in
	*-sim)
		expect_status 1 test -e /sys/module/dlpc_sim
		modprobe dlpc-sim
		;;
	esac
	both_appear
	expect_eq "$(cat "$(sysfs_of "$scanner")/model")" dlpc200
	expect_eq "$(cat "$(sysfs_of "$projector")/model")" dlpc4422
}

# has_rights LABEL
has_rights() {
	local sys

	sys=$(sysfs_of "$1")
	expect_eq "$(cat "$sys/label")" "$1"
	expect_eq "$(stat -L -c '%U:%G %a' "/dev/dlpc/by-label/$1")" 'root:dlpc 660'
	find "$sys/" -type f -printf '%P %u:%g %m\n' >files
	expect_match "$(cat files)" '^[a-z_0-9]+/[a-z_]+ root:dlpc 660$'
	expect_eq "$(grep -vE '^(uevent |power/)| root:dlpc (660|440|220|444|664)$' files)" ''
	expect_match "$(cat files)" '^uevent root:root 644$'
	expect_match "$(cat files)" '^power/control root:root 644$'
	expect_eq "$(grep '^power/.*:dlpc' files)" ''
	expect_eq "$(find "$sys/device/" -maxdepth 1 -group dlpc)" ''
}

# pixel N: print that byte of the last row on the scanner's mirrors.
pixel() {
	tail -c 1024 "$simulators/$scanner/mirrors" | od -An -tu1 -j "$1" -N 1 | tr -d ' '
}

loads_patterns() {
	as member "dlpctl -d $scanner generate gray --output gray >/dev/null &&
		dlpctl -d /dev/dlpc/by-label/$scanner load gray &&
		echo 1 >$(sysfs_of "$scanner")/first"
	expect_eq "$(pixel 511) $(pixel 512) $(pixel 768)" '0 255 255'
	as member "dlpctl -d $scanner step"
	expect_eq "$(pixel 255) $(pixel 256) $(pixel 767) $(pixel 768)" '0 255 255 0'
}

changes_settings() {
	as member "dlpctl -d $scanner set led_red/intensity 12.5"
	expect_eq "$(as member "cat $(sysfs_of "$scanner")/led_red/intensity")" 12.5
	as member "dlpctl -d $projector set flip_vertical 1"
	expect_eq "$(as member "cat $(sysfs_of "$projector")/flip_vertical")" 1
}

keeps_strangers_out() {
	expect_error 1 'dlpc' as stranger "dlpctl -d $scanner step"
	expect_errno EACCES as stranger "cat /dev/dlpc/by-label/$scanner"
	expect_errno EACCES as stranger "cat $(sysfs_of "$scanner")/parked"
	expect_errno EACCES as stranger "echo 1 >$(sysfs_of "$scanner")/parked"
	expect_match "$(as stranger 'dlpctl list')" "$scanner"
}

keeps_flash_for_root() {
	expect_error 1 'CAP_SYS_RAWIO|root' as member "dlpctl -d $scanner flash erase --yes"
}

runs_example() {
	as member "DLPC_DEVICE=$scanner scan true"
}

first_light() {
	sed "s/-d dlpc200 /-d $scanner /; s/-d dlpc4422 /-d $projector /" /first-light.sh >manual
	as member "mkdir light && cd light && DLPC_DEVICE=$scanner sh -ex ../manual"
	expect_eq "$(cat "$(sysfs_of "$scanner")/parked")" 1
	expect_eq "$(cat "$(sysfs_of "$projector")/projection_mode")" standby
}

# A person takes a moment before the next command.
on_a_pc() {
	sed 's/^sudo //; /^modprobe/a both_appear' /pc.sh >manual
	# shellcheck source=/dev/null
	. ./manual
	expect_eq "$(tail -c 513 mirrors.pgm | od -An -tu1 -N 2 | xargs)" '0 255'
}

follows_rebinding() {
	local bus driver

	bus=$(realpath "$(sysfs_of "$scanner")/device")
	driver=$(realpath "$bus/driver")
	echo "${bus##*/}" >"$driver/unbind"
	wait_for 30 test ! -L "/dev/dlpc/by-label/$scanner"
	echo "${bus##*/}" >"$driver/bind"
	udevadm settle
	has_rights "$scanner"
}

ends_cleanly() {
	expect_eq "$(cat "$simulators"/*/breaches | sort -u)" 0
	rmmod dlpc200 dlpc4422_i2c dlpc_sim
	modprobe dlpc-sim
	both_appear
	rmmod dlpc200 dlpc4422_i2c dlpc_sim
	udevadm settle
	expect_eq "$(ls /sys/class/dlpc)" ''
}

kernel_is_quiet() {
	expect_eq "$(dmesg | grep -E -A 30 'WARNING:|BUG:|Oops|Call [Tt]race')" ''
}

echo "# $(uname -srm), udev $(udevadm --version)"
check "udev loads the drivers and names both chips" appears
if [ "$tap_failed" != 0 ]; then
	dmesg | tail -n 20
	done_testing
fi
check "the group gets the DLPC200, but not uevent or power/" has_rights "$scanner"
check "the group gets the DLPC4422, but not uevent or power/" has_rights "$projector"
check "a member loads patterns and steps through them" loads_patterns
check "a member changes settings on both chips" changes_settings
check "another user can only list the chips" keeps_strangers_out
check "a member cannot erase the flash" keeps_flash_for_root
check "the example that pkg-config built runs" runs_example
check "a member runs the first commands of bring-up.md" first_light
check "the name and the rights follow a new binding" follows_rebinding
check "the simulator saw no breach, and unloads and loads again" ends_cleanly
[ "$scanner" != dlpc200-sim ] || check "the commands of install.md for a PC work" on_a_pc
check "the kernel gave no warning" kernel_is_quiet
done_testing
