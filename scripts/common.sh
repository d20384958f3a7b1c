# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the scripts in this folder share. Their results go to standard output
# and their messages to standard error.

set -euo pipefail
shopt -s inherit_errexit

# shellcheck disable=SC2034 # it is for the scripts that include this one
scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cache=${DLPC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dlpc}

say() {
	echo "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 1
}

# Print the words of FILE..., less comments.
words() {
	sed 's/#.*//' "$@" | xargs -r -n 1
}

# Print a short digest of standard input, for a cache key.
digest() {
	sha256sum | cut -c 1-12
}

# cached NAME COMMAND...: print the path of the cache entry NAME. If the entry
# is not complete, first run COMMAND with its empty folder as last argument.
# Checkouts share the cache, so only one of them makes an entry.
cached() {
	local dir=$cache/$1

	shift
	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$cache"
		(
			if ! flock -n 9; then
				say "Waiting for another run to finish $dir"
				flock 9
			fi
			[ ! -e "$dir/.complete" ] || exit 0
			rm -rf "$dir"
			mkdir "$dir"
			"$@" "$dir" >&2
			touch "$dir/.complete"
		) 9>"$dir.lock"
	fi
	echo "$dir"
}
