// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/fbN.
 *
 * DRM's own emulation does not suit a display that keeps its picture: it lets the console in
 * unasked, blinks a cursor, paints its buffer over a client's last picture, and shows nothing
 * until someone sets a mode.
 *
 * The core tells a driver nothing of fsync(); it only flushes its deferred work. So that work is
 * kept pending with a delay that never ends, and its running means an fsync() or the last close().
 * A work of our own keeps the time.
 */

#include <linux/module.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>

#include "compat.h"
#include "device.h"

/* How long writes through a mapping, and the console's, are gathered. */
#define EPDFB_GATHER_JIFFIES	(HZ / 50)

#define EPDFB_NEVER_JIFFIES	(MAX_JIFFY_OFFSET / 2)

/* Hands on the pixels in bytes @start to @end: their part of one row, or whole rows. */
static void epdfb_fbdev_publish(struct epdfb *epd, size_t start, size_t end)
{
	u32 width = epd->config.width, cpp = epd->config.depth / 8;
	u32 first = start / cpp, last = (end - 1) / cpp;
	struct drm_rect rect = { 0, first / width, width, last / width + 1 };

	if (drm_rect_height(&rect) == 1) {
		rect.x1 = first % width;
		rect.x2 = last % width + 1;
	}
	epdfb_frame_from_fbdev(epd, rect);
}

static void epdfb_fbdev_deferred(struct fb_info *info, struct list_head *pages)
{
	struct fb_deferred_io_pageref *page;
	struct epdfb *epd = info->par;
	size_t start = 0, end = 0;
	struct drm_rect rect;

	/* The list is sorted. Each run of pages becomes one band. */
	list_for_each_entry(page, pages, list) {
		if (page->offset != end) {
			if (end)
				epdfb_fbdev_publish(epd, start, end);
			start = page->offset;
		}
		end = page->offset + PAGE_SIZE;
	}
	if (end)
		epdfb_fbdev_publish(epd, start, end);

	spin_lock_irq(&epd->console_lock);
	rect = epd->console_damage;
	epd->console_damage = (struct drm_rect){};
	spin_unlock_irq(&epd->console_lock);
	epdfb_frame_from_fbdev(epd, rect);

	if (current_work() == &info->deferred_work.work)
		epdfb_queue_finish_frame(&epd->queue);
}

/* The core's function finds the pages that were written, and then calls the one above. */
static void epdfb_fbdev_gather(struct work_struct *work)
{
	struct epdfb *epd = container_of(work, struct epdfb, gather.work);
	struct work_struct *core = &epd->info->deferred_work.work;

	core->func(core);
}

void epdfb_fbdev_flush(struct epdfb *epd)
{
	flush_delayed_work(&epd->gather);
}

static vm_fault_t epdfb_fbdev_mkwrite(struct vm_fault *vmf)
{
	struct epdfb *epd = container_of(vmf->vma->vm_ops, struct epdfb, vm_ops);
	vm_fault_t ret = epd->core_mkwrite(vmf);

	schedule_delayed_work(&epd->gather, EPDFB_GATHER_JIFFIES);
	return ret;
}

/* The core holds the framebuffer's mm_lock. */
static int epdfb_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct epdfb *epd = info->par;
	int ret = fb_deferred_io_mmap(info, vma);

	if (ret)
		return ret;
	if (!epd->core_mkwrite) {
		epd->vm_ops = *vma->vm_ops;
		epd->core_mkwrite = epd->vm_ops.page_mkwrite;
		epd->vm_ops.page_mkwrite = epdfb_fbdev_mkwrite;
	}
	vma->vm_ops = &epd->vm_ops;
	return 0;
}

static ssize_t epdfb_fbdev_write(struct fb_info *info, const char __user *bytes, size_t count,
				 loff_t *position)
{
	struct epdfb *epd = info->par;
	loff_t start = *position;
	ssize_t written;

	if (READ_ONCE(epd->console_hidden))
		return -EBUSY;
	/* The helper of 6.1 cuts the position to a long. */
	if (start > info->screen_size)
		return -EFBIG;

	written = fb_sys_write(info, bytes, count, position);
	if (*position > start) {
		epdfb_fbdev_publish(epd, start, *position);
		schedule_delayed_work(&info->deferred_work, EPDFB_NEVER_JIFFIES);
	}

	/* As for any file, a write that ends early returns what it did. */
	return *position > start ? *position - start : written;
}

static bool epdfb_fbdev_has_console(const struct fb_info *info)
{
	const struct epdfb *epd = info->par;

	return epd->config.console;
}

/* The console draws from any context. */
static void epdfb_fbdev_console_drew(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct drm_rect rect = { x, y, x + width, y + height };
	struct epdfb *epd = info->par;
	unsigned long flags;

	if (oops_in_progress)
		return;

	spin_lock_irqsave(&epd->console_lock, flags);
	epd->console_damage = epdfb_rect_union(&epd->console_damage, &rect);
	spin_unlock_irqrestore(&epd->console_lock, flags);
	schedule_delayed_work(&epd->gather, EPDFB_GATHER_JIFFIES);
}

static void epdfb_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *fill)
{
	if (!epdfb_fbdev_has_console(info))
		return;
	sys_fillrect(info, fill);
	epdfb_fbdev_console_drew(info, fill->dx, fill->dy, fill->width, fill->height);
}

static void epdfb_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *copy)
{
	if (!epdfb_fbdev_has_console(info))
		return;
	sys_copyarea(info, copy);
	epdfb_fbdev_console_drew(info, copy->dx, copy->dy, copy->width, copy->height);
}

static void epdfb_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (!epdfb_fbdev_has_console(info))
		return;
	sys_imageblit(info, image);
	epdfb_fbdev_console_drew(info, image->dx, image->dy, image->width, image->height);
}

/*
 * Only the console opens a framebuffer from inside the kernel. Where it is not wanted it is refused
 * as we register. Later it is let in and draws nothing, since some kernels crash on a refusal then.
 */
static int epdfb_fbdev_open(struct fb_info *info, int user)
{
	struct epdfb *epd = info->par;

	return user || epd->config.console || !READ_ONCE(epd->registering) ? 0 : -ENODEV;
}

/* Claims to have drawn the cursor, so that the console does not blink one of its own. */
static int epdfb_fbdev_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	return 0;
}

/* Claims to have blanked, so that the console does not paint the glass black instead. */
static int epdfb_fbdev_blank(int blank, struct fb_info *info)
{
	return 0;
}

/* The core lets only offset zero through. Many programs ask for that after each picture. */
static int epdfb_fbdev_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return 0;
}

static u32 epdfb_fbdev_channel(u32 value, const struct fb_bitfield *field)
{
	return (value & 0xffff) >> (16 - field->length) << field->offset;
}

static int epdfb_fbdev_setcolreg(u32 index, u32 red, u32 green, u32 blue, u32 alpha,
				 struct fb_info *info)
{
	struct epdfb *epd = info->par;

	if (index < ARRAY_SIZE(epd->palette))
		epd->palette[index] = epdfb_fbdev_channel(red, &info->var.red) |
				      epdfb_fbdev_channel(green, &info->var.green) |
				      epdfb_fbdev_channel(blue, &info->var.blue);
	return 0;
}

static void epdfb_fbdev_destroy(struct fb_info *info)
{
	struct epdfb *epd = info->par;

	drm_dev_put(&epd->drm);
}

/* With no fb_check_var, the core answers every request for a mode with the one that we have. */
static const struct fb_ops epdfb_fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = epdfb_fbdev_open,
	.fb_read = fb_sys_read,
	.fb_write = epdfb_fbdev_write,
	.fb_setcolreg = epdfb_fbdev_setcolreg,
	.fb_blank = epdfb_fbdev_blank,
	.fb_pan_display = epdfb_fbdev_pan,
	.fb_fillrect = epdfb_fbdev_fillrect,
	.fb_copyarea = epdfb_fbdev_copyarea,
	.fb_imageblit = epdfb_fbdev_imageblit,
	.fb_cursor = epdfb_fbdev_cursor,
	.fb_mmap = epdfb_fbdev_mmap,
	.fb_destroy = epdfb_fbdev_destroy,
};

static void epdfb_fbdev_describe(struct fb_info *info, const struct epdfb_config *config)
{
	bool wide = config->depth == 32;

	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->skip_vt_switch = true;
	info->screen_size = config->width * config->height * (config->depth / 8);
	info->fix = (struct fb_fix_screeninfo){
		.id = EPDFB_NAME,
		.smem_len = info->screen_size,
		.type = FB_TYPE_PACKED_PIXELS,
		.visual = FB_VISUAL_TRUECOLOR,
		.line_length = config->width * (config->depth / 8),
	};
	info->var = (struct fb_var_screeninfo){
		.xres = config->width,
		.yres = config->height,
		.xres_virtual = config->width,
		.yres_virtual = config->height,
		.bits_per_pixel = config->depth,
		.red = { .offset = wide ? 16 : 11, .length = wide ? 8 : 5 },
		.green = { .offset = wide ? 8 : 5, .length = wide ? 8 : 6 },
		.blue = { .length = wide ? 8 : 5 },
	};
}

static void epdfb_fbdev_free(struct drm_device *drm, void *data)
{
	struct fb_info *info = data;

	if (info->fbdefio) {
		/* A Raspberry Pi's kernel would leave a work pending if no page is dirty. */
		cancel_delayed_work_sync(&to_epdfb(drm)->gather);
		cancel_delayed_work_sync(&info->deferred_work);
		fb_deferred_io_cleanup(info);
		epdfb_disown_pages(info->screen_buffer, info->screen_size);
	}
	fb_dealloc_cmap(&info->cmap);
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

int epdfb_fbdev_init(struct epdfb *epd)
{
	struct fb_info *info = framebuffer_alloc(0, epd->drm.dev);
	int ret;

	if (!info)
		return -ENOMEM;
	ret = drmm_add_action_or_reset(&epd->drm, epdfb_fbdev_free, info);
	if (ret)
		return ret;

	epd->info = info;
	spin_lock_init(&epd->console_lock);
	INIT_DELAYED_WORK(&epd->gather, epdfb_fbdev_gather);
	info->par = epd;
	info->fbops = &epdfb_fbdev_ops;
	info->pseudo_palette = epd->palette;
	epdfb_fbdev_describe(info, &epd->config);

	info->screen_buffer = vzalloc(PAGE_ALIGN(info->screen_size));
	if (!info->screen_buffer)
		return -ENOMEM;
	memset(info->screen_buffer, 0xff, info->screen_size);

	ret = fb_alloc_cmap(&info->cmap, 256, 0);
	if (ret)
		return ret;

	epd->deferred.delay = EPDFB_NEVER_JIFFIES;
	epd->deferred.sort_pagereflist = true;
	epd->deferred.deferred_io = epdfb_fbdev_deferred;
	info->fbdefio = &epd->deferred;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;

	return ret;
}

static void epdfb_fbdev_unregister(void *info)
{
	unregister_framebuffer(info);
}

int epdfb_fbdev_register(struct epdfb *epd)
{
	int ret = epdfb_number_register(epd);

	if (ret)
		return ret;
	drm_dev_get(&epd->drm);

	return devm_add_action_or_reset(epd->drm.dev, epdfb_fbdev_unregister, epd->info);
}
