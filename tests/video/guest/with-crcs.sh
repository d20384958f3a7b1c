#!/bin/sh
# SPDX-License-Identifier: MIT
# with-crcs.sh SOURCE ARGUMENT...: run dlpctl on vkms, and note the CRC of each refresh.
# SOURCE is a command whose output dlpctl reads; it may signal $(cat /run/pid).
# Leaves /run/out, /run/said and /run/crcs, and exits as dlpctl does.

source=$1
shift
crc=$(echo /sys/kernel/debug/dri/*/crtc-0/crc)
crc=${crc%% *}
rm -f /run/input /run/pid
mkfifo /run/input
dlpctl --video Virtual-1 --json "$@" </run/input >/run/out 2>/run/said &
player=$!
echo $player >/run/pid
exec 3>/run/input

# The CRCs can be read only once the mode is set. Until the stream starts there
# is time: dlpctl waits for its input, or for the controller to lock.
until grep -qs 'mode: "[0-9]*x64"' "${crc%/crtc-0/crc}/state"; do
	kill -0 $player || exit 99
	usleep 10000
done
cat "$crc/data" >/run/crcs 3>&- &
reader=$!
usleep 100000
sh -c "$source" >&3
exec 3>&-
wait $player
status=$?
kill $reader
exit $status
