# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the board's scripts share: the lists of packages, the cache, and explaining failures.

# shellcheck source=scripts/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"

# shellcheck disable=SC2034 # it is for the scripts that include this one
board=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cache=$(realpath -m "${DLPC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dlpc}")

# shellcheck disable=SC2034 # likewise
NO_NETWORK="Check the network, any proxy, and that 'apt-get update' works; then try again."
NEEDS_DEBIAN="The virtual board needs Debian 12 or 13; a container of either will do."
# Tools remove what they could not finish, so a disk that ran full has a little room again.
NEARLY_FULL_MB=200
LOG_LINES=20

# Print the words of FILE..., less comments.
words() {
	sed 's/#.*//' "$@" | xargs -r -n 1
}

# Print a short digest of standard input, for a cache key.
digest() {
	sha256sum | cut -c 1-12
}

# os_release NAME: print that fact about the host's distribution.
os_release() {
	sed -n "s/^$1=//p" /etc/os-release 2>/dev/null | tr -d '"'
}

check_debian() {
	command -v dpkg-query >/dev/null ||
		die "this is $(os_release PRETTY_NAME), which has no dpkg. $NEEDS_DEBIAN"
}

# nearly_full DIR
nearly_full() {
	[ "$(df --output=avail -m "$1" | tail -n 1)" -lt $NEARLY_FULL_MB ]
}

# After a failure: stop if the cache's disk is the cause.
check_room() {
	! nearly_full "$cache" ||
		die "the disk of $cache is full. Free some space, or set DLPC_CACHE to a folder" \
			"on another disk: the demo takes 1 GB, and the tests 5 GB."
}

# set_up_failed WHAT ADVICE...: stop, and say what to try. Some of Debian's
# derivatives work, so the distribution is blamed only once something has failed.
set_up_failed() {
	local what=$1

	shift
	[ "$(os_release ID)" = debian ] ||
		die "$what. This is $(os_release PRETTY_NAME), not Debian. $NEEDS_DEBIAN"
	die "$what. $*"
}

open_cache() {
	{ mkdir -p "$cache" && [ -w "$cache" ]; } ||
		die "$cache cannot be written. Set DLPC_CACHE to a folder of your own."
}

# logged COMMAND...: keep what it prints in the cache's log, and show the end of that if it fails.
logged() {
	local log=$cache/setup.log

	open_cache
	! "$@" >>"$log" 2>&1 || return 0
	tail -n $LOG_LINES "$log" >&2
	say "The whole log is $log"
	return 1
}

# make_entry DIR COMMAND...: checkouts share the cache, so only one of them makes an entry.
make_entry() (
	local dir=$1

	shift
	exec 9>"$dir.lock"
	if ! flock -n 9; then
		say "Waiting for another run to finish $dir"
		flock 9
	fi
	[ ! -e "$dir/.complete" ] || exit 0
	trap '[ -e "$dir/.complete" ] || check_room' EXIT
	rm -rf "$dir"
	mkdir "$dir"
	"$@" "$dir" >&2
	touch "$dir/.complete"
)

# cached NAME COMMAND...: print the path of the cache entry NAME. If the entry is not
# complete, as after an interruption, first run COMMAND with its empty folder as last argument.
cached() {
	local dir=$cache/$1

	shift
	if [ ! -e "$dir/.complete" ]; then
		open_cache
		make_entry "$dir" "$@"
	fi
	echo "$dir"
}
