/* SPDX-License-Identifier: MIT */
#ifndef LINK_H
#define LINK_H

#include "dlpc4422.h"

/* The board's chips on I2C; board-4422.dtsi says how they differ. */
extern struct dlp guide, engine, quirks;

void test_dialects(void);
void test_quirks(void);
void test_handshakes(void);
void test_long_waits(void);
void test_faults(void);
void test_usb(void);

#endif
