// SPDX-License-Identifier: GPL-2.0
/* /dev/dri/cardN: one plane on one CRTC with one fixed mode. */

#include <linux/delay.h>
#include <linux/dma-direction.h>
#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "compat.h"
#include "device.h"

/* Far quicker than any glass, yet it keeps a client from rendering flat out. */
#define EPDFB_FLIP_HZ	30

static const u32 epdfb_formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
static const u64 epdfb_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static int epdfb_plane_check(struct drm_plane *plane, epdfb_commit_t *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

/* A plane that is turned off or blanked leaves the frame, and so the glass, as it is. */
static void epdfb_plane_update(struct drm_plane *plane, epdfb_commit_t *commit)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	if (!state->visible || !drm_atomic_get_new_crtc_state(commit, state->crtc)->active)
		return;
	if (drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE))
		return;

	drm_atomic_helper_damage_iter_init(&iter, old, state);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		epdfb_frame_from_plane(to_epdfb(plane->dev), state,
				       &to_drm_shadow_plane_state(state)->data[0], clip);

	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
	epdfb_queue_finish_frame(&to_epdfb(plane->dev)->queue);
}

static const struct drm_plane_helper_funcs epdfb_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = epdfb_plane_check,
	.atomic_update = epdfb_plane_update,
};

static const struct drm_plane_funcs epdfb_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status epdfb_crtc_mode_valid(struct drm_crtc *crtc,
						  const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_epdfb(crtc->dev)->mode);
}

/* There is no vblank, so the helpers complete a flip as soon as this returns. */
static void epdfb_crtc_flush(struct drm_crtc *crtc, epdfb_commit_t *commit)
{
	struct epdfb *epd = to_epdfb(crtc->dev);
	s64 early_us = ktime_us_delta(epd->next_flip, ktime_get());

	if (early_us > 0)
		usleep_range(early_us, early_us + USEC_PER_MSEC);
	epd->next_flip = ktime_add_us(ktime_get(), USEC_PER_SEC / EPDFB_FLIP_HZ);
}

static const struct drm_crtc_helper_funcs epdfb_crtc_helper_funcs = {
	.mode_valid = epdfb_crtc_mode_valid,
	.atomic_flush = epdfb_crtc_flush,
};

static const struct drm_crtc_funcs epdfb_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs epdfb_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int epdfb_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_epdfb(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs epdfb_connector_helper_funcs = {
	.get_modes = epdfb_connector_get_modes,
};

static const struct drm_connector_funcs epdfb_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs epdfb_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void epdfb_master_drop(struct drm_device *drm, struct drm_file *file)
{
	epdfb_frame_show_console(to_epdfb(drm));
}

DEFINE_DRM_GEM_FOPS(epdfb_drm_fops);

const struct drm_driver epdfb_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	EPDFB_DRIVER_DATE
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &epdfb_drm_fops,
	.master_drop = epdfb_master_drop,
	.name = EPDFB_NAME,
	.desc = "E-paper panel",
	.major = 1,
};

static int epdfb_pipeline_init(struct epdfb *epd)
{
	struct drm_device *drm = &epd->drm;
	int ret;

	ret = drm_universal_plane_init(drm, &epd->plane, 0, &epdfb_plane_funcs, epdfb_formats,
				       ARRAY_SIZE(epdfb_formats), epdfb_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&epd->plane, &epdfb_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&epd->plane);

	ret = drm_crtc_init_with_planes(drm, &epd->crtc, &epd->plane, NULL, &epdfb_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&epd->crtc, &epdfb_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &epd->encoder, &epdfb_encoder_funcs, DRM_MODE_ENCODER_NONE,
			       NULL);
	if (ret)
		return ret;
	epd->encoder.possible_crtcs = drm_crtc_mask(&epd->crtc);

	ret = drm_connector_init(drm, &epd->connector, &epdfb_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&epd->connector, &epdfb_connector_helper_funcs);

	return drm_connector_attach_encoder(&epd->connector, &epd->encoder);
}

int epdfb_kms_init(struct epdfb *epd)
{
	struct drm_mode_config *config = &epd->drm.mode_config;
	u32 width = epd->config.width, height = epd->config.height;
	int ret;

	ret = drmm_mode_config_init(&epd->drm);
	if (ret)
		return ret;
	config->min_width = width;
	config->min_height = height;
	config->max_width = EPDFB_MAX_SIDE;
	config->max_height = EPDFB_MAX_SIDE;
	config->preferred_depth = 24;
	config->funcs = &epdfb_mode_config_funcs;

	/* Compositors pace themselves by the clock, which is in kHz. */
	epd->mode = (struct drm_display_mode){ DRM_SIMPLE_MODE(width, height, 0, 0) };
	epd->mode.clock = DIV_ROUND_UP(width * height * EPDFB_FLIP_HZ, 1000);

	ret = epdfb_pipeline_init(epd);
	if (ret)
		return ret;
	drm_mode_config_reset(&epd->drm);

	return 0;
}

static void epdfb_kms_unregister(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

int epdfb_kms_register(struct epdfb *epd)
{
	int ret = drm_dev_register(&epd->drm, 0);

	return ret ?: devm_add_action_or_reset(epd->drm.dev, epdfb_kms_unregister, &epd->drm);
}
