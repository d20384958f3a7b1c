#!/bin/sh
# SPDX-License-Identifier: MIT
# A DLPC4422: it stores no patterns, and sysfs chooses what it shows.

# shellcheck source=tools/board/demo/common.sh
. "$(dirname "$0")/common.sh"

try "cd $SYSFS"
try "cat link/byte_order resolution device/hwmon/*/temp1_input"
keep "The video input"
try "echo 1 >flip_horizontal; echo 1 >flip_vertical"
keep "Flipped both ways"

try "echo 7 >test_pattern/number"
keep "Test pattern 7"
try "echo 8 >test_pattern/number"
keep "Test pattern 8, still flipped"

try "echo 700 700 700 >solid_field/color; echo solid_field >projection_mode"
keep "Solid field"
try "echo red >background/color; echo curtain >projection_mode"
keep "Red curtain, as gray"

try "echo 250 >contrast || cat last_error  # out of range, on purpose"
