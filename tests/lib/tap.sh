# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# TAP for suites in shell, on the host and on the board.

tap_count=0
tap_failed=0
TAP_SKIP_STATUS=77

# check NAME COMMAND...: one test. COMMAND runs in a subshell with "set -e", and
# its output is shown if it fails. Do not call this from "if", "&&" or "||",
# where the shell ignores "set -e".
check() {
	local tap_name="$1" tap_log tap_status

	shift
	tap_count=$((tap_count + 1))
	tap_log=${TMPDIR:-/tmp}/.tap-$$
	rm -f "$tap_log.skip"
	(
		set -e
		"$@"
	) >"$tap_log" 2>&1
	tap_status=$?
	if [ $tap_status = 0 ]; then
		printf 'ok %d - %s\n' $tap_count "$tap_name"
	elif [ $tap_status = $TAP_SKIP_STATUS ] && [ -e "$tap_log.skip" ]; then
		printf 'ok %d - %s # SKIP %s\n' $tap_count "$tap_name" "$(cat "$tap_log.skip")"
	else
		tap_failed=$((tap_failed + 1))
		printf 'not ok %d - %s\n' $tap_count "$tap_name"
		awk '{ print "# " $0 }' "$tap_log"
		echo "# status $tap_status"
	fi
}

# fail MESSAGE: end the test that is running.
fail() {
	printf '%s\n' "$*" >&2
	exit 1
}

# skip REASON: end the test that is running, as skipped.
skip() {
	echo "$*" >"$tap_log.skip"
	exit $TAP_SKIP_STATUS
}

# bail MESSAGE: outside a test, end the suite as failed.
bail() {
	echo "Bail out! $*"
	exit 1
}

# The last line of a suite: print the plan and exit.
done_testing() {
	echo "1..$tap_count"
	exit $((tap_failed > 0))
}

# expect_eq GOT WANTED
expect_eq() {
	[ "$1" = "$2" ] || fail "got '$1', wanted '$2'"
}

# expect_match TEXT REGEX: some line of TEXT matches the extended expression.
expect_match() {
	# Not -q: under pipefail, leaving a long text unread would count as no match.
	printf '%s\n' "$1" | grep -cE -- "$2" | grep -qvx 0 || fail "no /$2/ in: $1"
}

# expect_status STATUS COMMAND...: leaves its standard error in $stderr.
expect_status() {
	local tap_wanted="$1" tap_got=0

	shift
	{ stderr=$("$@" 2>&1 >&8 8>&-) || tap_got=$?; } 8>&1
	[ "$tap_got" = "$tap_wanted" ] || fail "$*: status $tap_got, wanted $tap_wanted: $stderr"
}

# expect_error STATUS REGEX COMMAND...: it exits so, and says so on standard error.
expect_error() {
	local tap_wanted="$1" tap_message="$2"

	shift 2
	expect_status "$tap_wanted" "$@"
	expect_match "$stderr" "$tap_message"
}

# expect_errno ERRNO COMMAND...: it fails, with the C library's words for ERRNO.
expect_errno() {
	local tap_words

	case $1 in
	E2BIG) tap_words='Argument list too long' ;;
	EACCES) tap_words='Permission denied' ;;
	EAGAIN) tap_words='Resource temporarily unavailable' ;;
	EBADF) tap_words='Bad file descriptor' ;;
	EBADMSG) tap_words='Bad message' ;;
	EBUSY) tap_words='Device or resource busy' ;;
	ECOMM) tap_words='Communication error on send' ;;
	EFBIG) tap_words='File too large' ;;
	EINVAL) tap_words='Invalid argument' ;;
	EIO) tap_words='Input/output error' ;;
	EMSGSIZE) tap_words='Message too long' ;;
	ENODATA) tap_words='No data available' ;;
	ENODEV) tap_words='No such device$' ;;
	ENOENT) tap_words='No such file|no such file|nonexistent directory' ;;
	ENOMEM) tap_words='Cannot allocate memory' ;;
	ENOSPC) tap_words='No space left on device' ;;
	ENXIO) tap_words='No such device or address' ;;
	EOPNOTSUPP) tap_words='Operation not supported' ;;
	EPERM) tap_words='Operation not permitted' ;;
	EPROTO) tap_words='Protocol error' ;;
	ERANGE) tap_words='Numerical result out of range' ;;
	EREMOTEIO) tap_words='Remote I/O error' ;;
	ETIMEDOUT) tap_words='Connection timed out' ;;
	*) fail "expect_errno does not know $1" ;;
	esac
	shift
	expect_error 1 "$tap_words" "$@"
}

# wait_for SECONDS COMMAND...: try until it succeeds; fails after SECONDS.
wait_for() {
	local tap_tries=$(($1 * 10))

	shift
	until "$@"; do
		tap_tries=$((tap_tries - 1))
		[ $tap_tries -gt 0 ] || fail "gave up waiting for: $*"
		sleep 0.1
	done
}

# rounds NORMAL SOAK: print the one that fits this run.
rounds() {
	if [ "${DLPC_TEST_SOAK:-0}" = 1 ]; then echo "$2"; else echo "$1"; fi
}
