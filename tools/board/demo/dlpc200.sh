#!/bin/sh
# SPDX-License-Identifier: MIT
# A DLPC200: patterns go in through the ioctl, and sysfs steps through them.

# shellcheck source=tools/board/demo/common.sh
. "$(dirname "$0")/common.sh"

# walk CAPTION...: show each pattern of the sequence.
walk() {
	try "echo 1 >$SYSFS/first"
	step_through "echo 1 >$SYSFS/step" "$@"
}

try "dlpctl list"

if [ -n "$IMAGES" ]; then
	cd "$IMAGES"
	try "dlpctl load --fit scale --keep-order */*"
	count=$(awk '$1 == "order_count" { print $2 }' "${MIRRORS%/*}/state")
	for image in */*; do set -- "$@" "${image#*/}"; done
	# A file with several pages makes more patterns than there are names.
	# shellcheck disable=SC2046 # one word a number
	[ $# = "$count" ] || set -- $(seq "$count")
	walk "$@"
	exit
fi

try "dlpctl generate gray --output gray >/dev/null"
try "dlpctl load gray"
for bit in 9 8 7 6 5 4 3 2 1 0; do set -- "$@" "Gray code, bit $bit"; done
walk "$@"

try "dlpctl generate phase --axis rows --period 192 --load"
try "dlpctl order --depth 8 0 2"
walk "8-bit sinusoid, 0°" "8-bit sinusoid, 180°"
