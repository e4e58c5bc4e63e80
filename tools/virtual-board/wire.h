/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The byte stream between the virtual board in a guest and the emulator on the host. Both ends are
 * built from one checkout, and are little-endian. In masks, bit N is line N.
 */
#ifndef BOARD_WIRE_H
#define BOARD_WIRE_H

#include <linux/types.h>

#define BOARD_LINES		28
#define BOARD_CHIP_SELECTS	2
#define BOARD_NO_CHIP_SELECT	0xff
#define BOARD_MAX_BYTES		65536

#define BOARD_SET_LINES		0
#define BOARD_WRITE		1
#define BOARD_READ		2

/* The bus's chip select has been high since the last transfer, and stays low after this one. */
#define BOARD_SELECT_ROSE	1
#define BOARD_SELECT_STAYS	2

/* From the guest, one at a time. A write's bytes follow. */
struct board_request {
	__u32 kind;
	__u32 driven;
	__u32 levels;
	__u32 chip_select;
	__u32 flags;
	__u32 hertz;
	__u32 length;
};

/*
 * From the host: whenever an input changes, and as the last word on each request. A read's bytes
 * follow. A change of an output that is not in "urgent" can wait for the next request.
 */
struct board_event {
	__u32 inputs;
	__u32 urgent;
	__u32 answers;
	__u32 error;
	__u32 length;
};

#endif
