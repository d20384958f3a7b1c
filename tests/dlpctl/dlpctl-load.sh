#!/bin/sh
# SPDX-License-Identifier: MIT
# dlpctl puts images on a DLPC200's mirrors, and runs their sequence.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc200-packet

for command in "generate stripes --period 6 -o a.pgm" "generate checkerboard -o b.pgm" \
	"generate dots -o c.pgm" "convert c.pgm c.png" "generate solid --level 77 -o gray.pgm"; do
	# shellcheck disable=SC2086 # it is split on purpose
	dlpctl -q $command >/dev/null || bail "dlpctl $command failed"
done

# sends PLANES STATUS REGEX ARGUMENT...
sends() {
	planes=$(($(sim_state planes) + $1))
	shift
	says "$@"
	holds planes "$planes"
}

loads() {
	sends 3 0 "stored 3 1-bit images in slots 5 to 7$" load --slot 5 a.pgm b.pgm c.png
	holds order "5 6 7"
	dlpctl first
	shows a.pgm
	dlpctl step
	shows b.pgm
	dlpctl step
	shows c.pgm
}

orders() {
	says 0 "warning: no sequence gives the depth" order 7-5 5,6 0x7
	holds order "7 6 5 5 6 7"
	dlpctl first
	shows c.pgm
	dlpctl order --depth 1 0-959
	holds order_count 960
	refuses 1 "takes 1 to 960 images at depth 1, not 961" order --depth 1 0-959 0
	refuses 1 "no slot 120: at depth 8 they are 0 to 119" order --depth 8 120
}

runs() {
	dlpctl order --depth 1 5-6
	dlpctl play
	holds display playing
	dlpctl stop
	holds display stopped
	dlpctl park
	holds parked 1
	says 0 "warning: the mirrors are parked" play
	says 0 "warning: the mirrors are parked" show b.pgm
	dlpctl unpark
	holds parked 0
	shows b.pgm
	put "$sim/event" clear
	dlpctl play --once
	expect_match "$(cat "$sim/log")" '^> 02 aa 00 00 02 00 33 00'
	put "$sys/source" software_trigger
	dlpctl vsync
	holds vsyncs 1
}

shows_gray() {
	put "$sys/source" dvi
	sends 8 0 "warning: the source is dvi" show --slot 119 gray.pgm
	holds order_depth 8
	put "$sys/source" internal_trigger
	dlpctl first
	shows gray.pgm
}

checks_first() {
	head -c 300 c.png >cut.png
	dlpctl -q generate solid --size 100x50 -o small.pgm
	refuses 1 "cut.png" load a.pgm cut.png
	refuses 1 "small.pgm.*100x50.*1024x768" load a.pgm small.pgm
	refuses 1 "depth of 1 or 8 bits, not 4" load --depth 4 a.pgm
	refuses 1 "no slot 960" load --slot 960 a.pgm
	refuses 1 "no slot 120" load --slot 120 gray.pgm
	refuses 1 "2 images from slot 959 pass 959" load --slot 959 a.pgm b.pgm
	refuses 1 "a dlpc200 cannot read its patterns back" load --verify a.pgm
	mkdir two
	cp a.pgm b.pgm two
	refuses 1 "one image can be shown, not 2" show two
}

compacts() {
	sends 3 0 '^\{"images":5,"depth":1,"first_slot":957,"slots":3,"skipped_planes":0\}$' \
		--json load --compact --slot 957 a.pgm c.pgm a.pgm c.png b.pgm
	holds order "957 958 957 958 959"
	dlpctl first
	for image in a c a c b; do
		shows "$image.pgm"
		dlpctl step
	done
	refuses 1 "3 images from slot 958 pass" load --compact --slot 958 a.pgm b.pgm a.pgm c.pgm
}

skips_the_unchanged() {
	sends 1 0 "planes unchanged: 2$" load --changed --slot 957 a.pgm c.pgm c.pgm
	dlpctl order --depth 1 959
	dlpctl first
	shows c.pgm
	sends 1 0 "in slot 957$" load --slot 957 a.pgm
	dlpctl reset
	sends 1 0 "planes unchanged: 0$" load --changed --slot 957 a.pgm
}

follows_the_sequence() {
	printf 'WriteReg 0xcc4 0\nWriteReg 0xccc 8\n' | dlpctl run -
	sends 8 0 "stored 1 8-bit image" load a.pgm
	prints "" order 0
	holds order_depth 8
	sends 1 0 "warning: .* built for 8-bit images, not 1-bit" load --depth 1 a.pgm
	printf 'WriteReg 0xccc 1\n' | dlpctl run -
	sends 1 0 "stored 1 1-bit image" load gray.pgm
}

check "load stores images, and the mirrors step through them" loads
check "order takes numbers and ranges" orders
check "play, stop, park, unpark and vsync reach the chip" runs
check "show displays a grey image from the last slot" shows_gray
check "a bad file, size, slot or depth is refused before anything is sent" checks_first
check "--compact stores a repeated image once" compacts
check "--changed skips what the chip holds" skips_the_unchanged
check "the depth defaults to the sequence's, and another is warned of" follows_the_sequence
done_testing
