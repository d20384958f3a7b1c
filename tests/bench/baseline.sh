#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: baseline.sh WORK byte|packet
# Hand the chip of that pacing to spidev, measure, and hand it back.
set -e
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

use_device "dlpc200-$2"
spi=$(readlink -f "$sys/device")
name=${spi##*/}
chip=$(basename "$spi"/../../../gpiochip*)

rebind() {
	echo "$name" >"$spi/driver/unbind"
	echo "$1" >"$spi/driver_override"
	echo "$name" >"/sys/bus/spi/drivers/$1/bind"
}

rebind spidev
# The chip on chip select n has its ACK on line 2n.
measure "$1" "dlpc200-$2" "/dev/spidev${name#spi}" "/dev/$chip" $((2 * ${name#*.})) "$2"
rebind dlpc200
wait_for 120 all_bound
