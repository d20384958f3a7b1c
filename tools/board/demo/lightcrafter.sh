#!/bin/sh
# SPDX-License-Identifier: MIT
# A LightCrafter: the same commands, over TCP, with no kernel module.

# shellcheck source=tools/board/demo/common.sh
. "$(dirname "$0")/common.sh"

try "export DLPC_DEVICE=$DLPC_DEVICE"
try "dlpctl generate phase --steps 3 --period 152 --load --verify"
try "dlpctl first"
step_through "dlpctl step" "8-bit sinusoid, 0°" "8-bit sinusoid, 120°" "8-bit sinusoid, 240°"

try "dlpctl generate dots --period 76 --width 48 --show"
keep "Dots"
try "dlpctl generate checkerboard --period 152 --show"
keep "Checkerboard"
try "dlpctl generate grid --period 76 --width 4 --show"
keep "Grid"
