# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# What the demo's parts share. A part drives one controller, on the board or on
# the host. It is given:
#
#   DLPC_DEVICE  the controller, for dlpctl
#   MIRRORS      the simulator's picture
#   FRAMES       a folder for the pictures that the part keeps
#   IMAGES       a folder with the user's images, each in a numbered folder; or empty

set -e
kept=0
: >"$FRAMES/captions"

# try COMMAND: show a line of shell, as a user would type it, and run it.
try() {
	printf '  $ %s\n' "$1"
	eval "$1"
}

# keep CAPTION: save what the mirrors show now.
keep() {
	kept=$((kept + 1))
	cat "$MIRRORS" >"$FRAMES/$kept"
	printf '%s\n' "$1" >>"$FRAMES/captions"
}

# keep_output CAPTION: have the host save what the board's video output carries now.
keep_output() {
	kept=$((kept + 1))
	echo "@@ screendump $kept"
	read -r _ </dev/console
	printf '%s\n' "$1" >>"$FRAMES/captions"
}

# step_through COMMAND CAPTION...: keep a picture for each caption, with COMMAND between them.
step_through() {
	local command="$1"

	keep "$2"
	shift 2
	[ $# = 0 ] || printf '  $ %s  # x %d\n' "$command" $#
	for caption; do
		eval "$command"
		keep "$caption"
	done
}
