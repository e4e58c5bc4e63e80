/* SPDX-License-Identifier: GPL-2.0 */
#ifndef EPDFB_DEVICE_H
#define EPDFB_DEVICE_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/fb.h>
#include <linux/iosys-map.h>
#include <linux/mm.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "queue.h"

#define EPDFB_NAME		"epdfb"
#define EPDFB_MAX_DEVICES	16
#define EPDFB_MAX_SIDE		4096

/* What the device tree or the module's parameters say. The size is that after rotation. */
struct epdfb_config {
	char panel[EPDFB_NAME_SIZE];
	char board[EPDFB_NAME_SIZE];
	u32 width;
	u32 height;
	u32 rotation;
	u32 depth;
	bool console;
};

/* Every open file of the three nodes holds a reference to @drm, and so keeps all of this. */
struct epdfb {
	struct drm_device drm;
	struct epdfb_config config;
	struct epdfb_queue queue;

	/* frame.c */
	struct mutex frame_lock;	/* guards these three, but for reading @console_hidden */
	u32 *frame;
	void *row;
	bool console_hidden;

	/* kms.c */
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	ktime_t next_flip;

	/* fbdev.c */
	struct fb_info *info;
	struct fb_deferred_io deferred;
	struct delayed_work gather;
	struct vm_operations_struct vm_ops;
	vm_fault_t (*core_mkwrite)(struct vm_fault *vmf);
	bool registering;
	u32 palette[16];
	spinlock_t console_lock;	/* guards @console_damage */
	struct drm_rect console_damage;

	/* node.c */
	struct device node;
	struct cdev cdev;
};

static inline struct epdfb *to_epdfb(struct drm_device *drm)
{
	return container_of(drm, struct epdfb, drm);
}

static inline struct drm_rect epdfb_whole(const struct epdfb *epd)
{
	return (struct drm_rect){ 0, 0, epd->config.width, epd->config.height };
}

int epdfb_frame_init(struct epdfb *epd);
void epdfb_frame_from_fbdev(struct epdfb *epd, struct drm_rect rect);
void epdfb_frame_from_plane(struct epdfb *epd, const struct drm_plane_state *state,
			    const struct iosys_map *pixels, struct drm_rect clip);
void epdfb_frame_show_console(struct epdfb *epd);

extern const struct drm_driver epdfb_drm_driver;
int epdfb_kms_init(struct epdfb *epd);
int epdfb_kms_register(struct epdfb *epd);

int epdfb_fbdev_init(struct epdfb *epd);
int epdfb_fbdev_register(struct epdfb *epd);
void epdfb_fbdev_flush(struct epdfb *epd);

int epdfb_number_register(struct epdfb *epd);

int epdfb_node_class_register(void);
void epdfb_node_class_unregister(void);
int epdfb_node_register(struct epdfb *epd);

#endif
