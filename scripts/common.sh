# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the project's scripts share. Their results go to standard output
# and their messages to standard error.

set -euo pipefail
shopt -s inherit_errexit

# shellcheck disable=SC2034 # it is for the scripts that include this one
scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

say() {
	echo "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 1
}
