#!/bin/sh
# SPDX-License-Identifier: MIT
# A DLPC4422 gets pictures through the board's video output.

# shellcheck source=tools/board/demo/common.sh
. "$(dirname "$0")/common.sh"

# Each takes some seconds on an emulated processor.
MOST=6

# hold IMAGE CAPTION: show it, and keep what the output carries meanwhile.
hold() {
	printf '  $ dlpctl show --fit scale %s &\n' "$1"
	dlpctl -q --json show --fit scale "$1" >/tmp/shown &
	# It prints a line once the picture is up. A stack has no one picture, and is refused.
	if head -n 1 /tmp/shown | grep -q '^{"output"'; then
		keep_output "$2"
		kill $!
		wait $!
	else
		wait $! || [ -n "$IMAGES" ]
	fi
}

mkfifo /tmp/shown
try "export DLPC_VIDEO=Virtual-1"

if [ -n "$IMAGES" ]; then
	cd "$IMAGES"
	for image in */*; do
		[ "$kept" -ge $MOST ] || hold "$image" "${image#*/}"
	done
	exit
fi

try "dlpctl generate dots --period 360 --width 240 --output layer.pbm"
hold layer.pbm "A printer's layer"
try "dlpctl generate probe --output probe.ppm"
hold probe.ppm "Each bit shows its name"
