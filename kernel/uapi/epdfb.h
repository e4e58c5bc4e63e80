/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The interface of /dev/epdN.
 *
 * Applications open the node read-only. Write permission on it is what makes a
 * process the daemon, so it should belong to the daemon's user, with mode 0640.
 *
 * Structures have one layout on 32 and 64 bits. Flags and reserved fields must
 * be zero. Once the device is unbound every call fails with ENODEV.
 */
#ifndef _UAPI_EPDFB_H
#define _UAPI_EPDFB_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define EPDFB_ABI_VERSION	1

#define EPDFB_MODE_AUTO		0
#define EPDFB_MODE_FULL		1
#define EPDFB_MODE_FAST		2
#define EPDFB_MODE_PARTIAL	3
#define EPDFB_MODE_GRAY		4

#define EPDFB_MODE_SLOTS	8
/* The newest drawing ended with a commit, a flip or an fsync(), so the frame is whole. */
#define EPDFB_DAMAGE_COMPLETE	1

#define EPDFB_MAX_RECTS		32
#define EPDFB_NAME_SIZE		64

struct epdfb_rect {
	__u32 x;
	__u32 y;
	__u32 width;
	__u32 height;
};

/**
 * struct epdfb_info - the frame, as the daemon maps it
 * @version: EPDFB_ABI_VERSION
 * @width: in pixels, after rotation
 * @height: in pixels, after rotation
 * @stride: bytes from one row to the next
 * @format: a DRM fourcc; XRGB8888 at any @depth
 * @depth: bits a pixel of /dev/fbN
 * @rotation: degrees clockwise by which the daemon turns the frame
 * @reserved: set to zero
 * @panel: the panel's id, ending in a null
 */
struct epdfb_info {
	__u32 version;
	__u32 width;
	__u32 height;
	__u32 stride;
	__u32 format;
	__u32 depth;
	__u32 rotation;
	__u32 reserved[9];
	char panel[EPDFB_NAME_SIZE];
};

/**
 * struct epdfb_refresh - a request to show what has been drawn
 * @rect: not empty, and inside the frame
 * @mode: one of EPDFB_MODE_*
 * @flags: none yet
 * @marker: returned, for EPDFB_IOC_WAIT
 */
struct epdfb_refresh {
	struct epdfb_rect rect;
	__u32 mode;
	__u32 flags;
	__u64 marker;
};

/**
 * struct epdfb_wait - waits until the daemon has completed a marker
 * @marker: from EPDFB_IOC_REFRESH
 * @timeout_ms: zero does not block
 * @flags: none yet
 * @error: returned: zero when the picture is on the glass, or the daemon's errno
 * @reserved: must be zero
 *
 * Fails with ETIMEDOUT, with ENOTCONN while there is no daemon, with EINTR, and
 * with ESTALE for a marker so old that its result has been forgotten.
 */
struct epdfb_wait {
	__u64 marker;
	__u32 timeout_ms;
	__u32 flags;
	__u32 error;
	__u32 reserved;
};

/**
 * struct epdfb_claim - makes this open file the daemon's, until it is released
 * @version: the EPDFB_ABI_VERSION that the caller speaks
 * @flags: none yet
 *
 * Fails with EPERM on a file not open for writing, and with EBUSY while another
 * has the role.
 */
struct epdfb_claim {
	__u32 version;
	__u32 flags;
};

/**
 * struct epdfb_damage - all that has happened since it was last taken
 * @markers: for each mode, its newest request since then, or zero
 * @count: how many of @rects are in use
 * @flags: EPDFB_DAMAGE_*; ignore those that you do not know
 * @reserved: another name for @flags
 * @rects: where pixels may have changed; they may overlap
 */
struct epdfb_damage {
	__u64 markers[EPDFB_MODE_SLOTS];
	__u32 count;
	union {
		__u32 flags;
		__u32 reserved;
	};
	struct epdfb_rect rects[EPDFB_MAX_RECTS];
};

/**
 * struct epdfb_complete - the result of a marker and of all open ones before it
 * @marker: one that has been taken
 * @error: zero or a positive errno
 * @flags: none yet
 *
 * Fails with EALREADY when the marker has its result.
 */
struct epdfb_complete {
	__u64 marker;
	__u32 error;
	__u32 flags;
};

#define EPDFB_IOC_MAGIC		0xED

#define EPDFB_IOC_INFO		_IOR(EPDFB_IOC_MAGIC, 0x00, struct epdfb_info)
#define EPDFB_IOC_REFRESH	_IOWR(EPDFB_IOC_MAGIC, 0x01, struct epdfb_refresh)
#define EPDFB_IOC_WAIT		_IOWR(EPDFB_IOC_MAGIC, 0x02, struct epdfb_wait)

/* The daemon's. TAKE, COMPLETE and mmap() fail with EPERM without a CLAIM. */
#define EPDFB_IOC_CLAIM		_IOW(EPDFB_IOC_MAGIC, 0x10, struct epdfb_claim)
#define EPDFB_IOC_TAKE		_IOR(EPDFB_IOC_MAGIC, 0x11, struct epdfb_damage)
#define EPDFB_IOC_COMPLETE	_IOW(EPDFB_IOC_MAGIC, 0x12, struct epdfb_complete)

#endif /* _UAPI_EPDFB_H */
