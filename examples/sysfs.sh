#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: sysfs.sh /sys/class/dlpc/dlpcN
# Put a test pattern on a DLPC200 in dim green light, with echo and cat alone.

set -e
cd "${1:?name the folder of a DLPC200, such as /sys/class/dlpc/dlpc0}"

# The shell knows only the errno of a failed write. The driver has the cause.
put() {
	echo "$2" >"$1" || {
		cat last_error >&2
		exit 1
	}
}

echo "$(cat model), $(cat resolution) mirrors"
echo "sources: $(cat source_available)"

put parked 0
put test_generator/pattern checkerboard
put source test_pattern
put led_green/intensity 12.5
put led_green/enable 1
intensity=$(cat led_green/intensity)
echo "green is at $intensity%"
