// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping out of /dev/fb0's way.
 *
 * The console goes to framebuffer 0. A graphics driver removes the firmware's framebuffer some time
 * before it registers its own, and vc4 does that only once there is a monitor. A panel that took
 * the number meanwhile would leave the monitor without a console.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/pci.h>

#include "device.h"

static const struct of_device_id epdfb_other_displays[] = {
	{ .compatible = "brcm,bcm2835-vc4" },
	{ .compatible = "brcm,bcm2711-vc5" },
	{ .compatible = "brcm,bcm2712-vc6" },
	{ .compatible = "allwinner,sun8i-h3-display-engine" },
	{ .compatible = "allwinner,sun50i-a64-display-engine" },
	{ .compatible = "rockchip,display-subsystem" },
	{}
};

static bool epdfb_has_other_display(void)
{
	struct pci_dev *card = pci_get_class(PCI_CLASS_DISPLAY_VGA << 8, NULL) ?:
			       pci_get_class(PCI_CLASS_DISPLAY_OTHER << 8, NULL);
	struct device_node *node;
	bool found = !!card;

	pci_dev_put(card);
	for_each_matching_node(node, epdfb_other_displays)
		found |= of_device_is_available(node);
	return found;
}

static int epdfb_placeholder_open(struct fb_info *info, int user)
{
	return -ENODEV;
}

/* A failed open() may still hold it when it is unregistered. */
static void epdfb_placeholder_destroy(struct fb_info *info)
{
	framebuffer_release(info);
}

static const struct fb_ops epdfb_placeholder_ops = {
	.owner = THIS_MODULE,
	.fb_open = epdfb_placeholder_open,
	.fb_destroy = epdfb_placeholder_destroy,
};

/* A console that we have refused is reported as an error, yet the node is registered. */
static int epdfb_register_refusing(struct fb_info *info)
{
	int ret = register_framebuffer(info);

	return refcount_read(&info->count) ? 0 : ret;
}

/* Returns a framebuffer that holds number 0, or NULL if that is taken or cannot be held. */
static struct fb_info *epdfb_hold_zero(const struct fb_info *like)
{
	/* The console needs it to have a device, and udev must not take it for ours. */
	struct fb_info *holder = framebuffer_alloc(0, like->device->parent);

	if (!holder)
		return NULL;
	holder->fbops = &epdfb_placeholder_ops;
	holder->var = like->var;
	holder->skip_vt_switch = true;
	if (epdfb_register_refusing(holder)) {
		framebuffer_release(holder);
		return NULL;
	}
	if (holder->node == 0)
		return holder;
	unregister_framebuffer(holder);
	return NULL;
}

/* Registers our framebuffer, under a number that no other display needs for the console. */
int epdfb_number_register(struct epdfb *epd)
{
	struct fb_info *holder = NULL;
	int ret;

	if (!epd->config.console && epdfb_has_other_display())
		holder = epdfb_hold_zero(epd->info);
	WRITE_ONCE(epd->registering, true);
	ret = epdfb_register_refusing(epd->info);
	WRITE_ONCE(epd->registering, false);
	if (holder)
		unregister_framebuffer(holder);
	return ret;
}
