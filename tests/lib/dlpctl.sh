# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# For the board's suites of dlpctl. Includes board.sh.

# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

# choose LABEL: like use_device, and make it dlpctl's device.
choose() {
	use_device "$1"
	export DLPC_DEVICE="$1"
}

# prints WANTED ARGUMENT...: dlpctl succeeds, and prints just that.
prints() {
	local wanted="$1" got

	shift
	got=$(dlpctl "$@") || fail "dlpctl $*: status $?"
	expect_eq "$got" "$wanted"
}

# says STATUS REGEX ARGUMENT...: dlpctl exits so, and a line of either stream matches.
says() {
	local wanted="$1" regex="$2" status=0

	shift 2
	said=$(dlpctl "$@" 2>&1) || status=$?
	[ $status = "$wanted" ] || fail "dlpctl $*: status $status, wanted $wanted: $said"
	expect_match "$said" "$regex"
}

# refuses STATUS REGEX ARGUMENT...: as says, and the DLPC200 got no write.
refuses() {
	put "$sim/event" clear
	says "$@"
	expect_eq "$(grep '^> 02' "$sim/log")" ""
}

# holds NAME VALUE: in the simulator's state.
holds() {
	grep -qx "$1 $2" "$sim/state" || fail "$1 is '$(sim_state "$1")', wanted '$2'"
}

# shows FILE: the mirrors are this PGM image.
shows() {
	cmp "$sim/mirrors" "$1"
}

# part FILE OFFSET SIZE: print those bytes.
part() {
	dd if="$1" bs=64k iflag=skip_bytes,count_bytes skip=$(($2)) count=$(($3)) status=none
}

# filled BYTE SIZE: print an octal byte that often.
filled() {
	head -c $(($2)) /dev/zero | tr '\0' "\\$1"
}

# edid NAME: print an EDID whose only other byte is this letter, at offset 8.
edid() {
	local sum=$((6 * 255 + $(printf %d "'$1")))

	printf '\0\377\377\377\377\377\377\0%s' "$1"
	filled 0 118
	printf %b "\\0$(printf %o $((-sum & 255)))"
}
