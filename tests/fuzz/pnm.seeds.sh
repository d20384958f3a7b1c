#!/bin/sh
# SPDX-License-Identifier: MIT
# One small PNM file of each kind.
cd "$1" || exit
printf 'P1\n# text\n3 2\n010 101\n' >p1
printf 'P2 2 1 1023\n5 1000\n' >p2
printf 'P3 1 1 255 1 2 3' >p3
printf 'P4 9 2\nabcd' >p4
printf 'P5\r\n2 1\r\n65535\r\nabcd' >p5
printf 'P6 1 1 200\nabcP6 1 1 255\nabc' >p6
