/* SPDX-License-Identifier: MIT */
/*
 * An e-paper screen, in C99: a running display, a panel that this program drives, or an emulated
 * one. Documentation/library.md has an example.
 *
 * A function that returns int returns EPD_OK or an error, for which epd_error() has the cause.
 * A structure begins with its size, and later versions add members only at its end, so start each
 * from its _INIT. One thread at a time may use a screen.
 */
#ifndef EPD_EPD_H
#define EPD_EPD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

enum epd_result {
	EPD_OK = 0,
	EPD_FAILED = 1,		/* the panel, a file or the system failed */
	EPD_INVALID = 2,	/* the arguments make no sense, and nothing was done */
	EPD_NO_MEMORY = 3,
	EPD_BAD_PICTURE = 4,	/* this picture or text cannot be shown, and nothing was done */
	EPD_DEFERRED = 5	/* see epd_show_options.may_defer */
};

/* The values are those of the kernel interface. */
enum epd_mode {
	EPD_MODE_AUTO = 0,
	EPD_MODE_FULL = 1,
	EPD_MODE_FAST = 2,
	EPD_MODE_PARTIAL = 3,
	EPD_MODE_GRAY = 4
};

/* One byte a channel, in sRGB. Alpha is not premultiplied, and is laid over the background. */
enum epd_format { EPD_GRAY = 1, EPD_RGB = 3, EPD_RGBA = 4 };

/* These three are the choices of epdctl's --dither, --intent and --fit. */
enum epd_dither {
	EPD_DITHER_AUTO = 0,
	EPD_DITHER_NONE = 1,
	EPD_DITHER_STABLE = 2,
	EPD_DITHER_DIFFUSE = 3,
	EPD_DITHER_BEST = 4
};

enum epd_intent { EPD_INTENT_AUTO = 0, EPD_INTENT_PHOTO = 1, EPD_INTENT_GRAPHICS = 2 };
enum epd_fit { EPD_FIT_CONTAIN = 0, EPD_FIT_COVER = 1, EPD_FIT_STRETCH = 2 };

/* Words as they are, a percentage and then any caption as a progress bar, or a QR code. */
enum epd_form { EPD_FORM_WORDS = 0, EPD_FORM_BAR = 1, EPD_FORM_QR = 2 };

/* The start is the left, or the top. */
enum epd_align { EPD_ALIGN_MIDDLE = 0, EPD_ALIGN_START = 1, EPD_ALIGN_END = 2 };

/* For a rotation, a fit or a margin: as the settings say, or else as epdctl does by default. */
#define EPD_DEFAULT (-1)
/* For the rotation of a picture: whichever way fits best. */
#define EPD_ROTATE_AUTO (-2)

struct epd_screen;

/*
 * The texts are as for epdctl's flags of those names. For one of the first four that is null or
 * empty, EPD_DISPLAY, EPD_PANEL, EPD_BOARD or EPD_EMULATE may stand in. With none, the only running
 * display is opened.
 */
struct epd_open_options {
	size_t size;
	const char *display;
	const char *panel;
	const char *board;
	const char *emulate;
	const char *vcom;
	/* 0, 90, 180 or 270 degrees clockwise on top of a running display's own, or EPD_DEFAULT. */
	int32_t rotation;
	/* Must be zero. */
	int32_t reserved;
};

#define EPD_OPEN_OPTIONS_INIT \
	{ sizeof(struct epd_open_options), NULL, NULL, NULL, NULL, NULL, EPD_DEFAULT, 0 }

/* Colours are 0xRRGGBB. A picture of the screen's size in nominal colours is shown exactly. */
struct epd_ink {
	const char *name;
	uint32_t nominal;
	uint32_t seen;
};

/* It belongs to the screen. */
struct epd_info {
	size_t size;
	const char *panel;
	/* Without any grays. */
	const struct epd_ink *inks;
	int32_t ink_count;
	/* After rotation. */
	int32_t width;
	int32_t height;
	/* By which a picture is turned to lie on the glass. */
	int32_t rotation;
	/* Bit N is set if the panel has mode N. */
	uint32_t modes;
	/* Levels from black to white: 2, 4 in EPD_MODE_GRAY, or 16, of which level N is 17 * N. */
	int32_t grays;
};

struct epd_pixels {
	size_t size;
	const void *data;
	/* Bytes from one row to the next. Zero means no padding, and it may be negative. */
	ptrdiff_t stride;
	int32_t width;
	int32_t height;
	int32_t format;
	/* Must be zero. */
	int32_t reserved;
};

#define EPD_PIXELS_INIT { sizeof(struct epd_pixels), NULL, 0, 0, 0, EPD_RGB, 0 }

struct epd_show_options {
	size_t size;
	/* A palette file, or null. */
	const char *palette;
	int32_t mode;
	int32_t dither;
	int32_t intent;
	int32_t fit;
	/* Degrees clockwise, after a flip from left to right if @mirror is set. */
	int32_t rotate;
	int32_t mirror;
	/* From 0 to 4; 1 changes nothing. */
	float saturation;
	float contrast;
	float brightness;
	/* The picture is fitted into this, and the rest stays. All zero means the whole screen. */
	int32_t x;
	int32_t y;
	int32_t width;
	int32_t height;
	/* Pixels to leave free, clockwise from the top. A side with EPD_DEFAULT is as the top. */
	int32_t margin[4];
	/* 0xRRGGBB. EPD_DEFAULT is white, or black with @invert. */
	int32_t background;
	/* Exchanges light and dark. */
	int32_t invert;
	/* On colour glass, runs the clean pass first. */
	int32_t clean;
	/*
	 * For pictures that come by themselves. One that the glass has already is not refreshed, in
	 * any mode. If the panel's care allows no refresh yet, the result is EPD_DEFERRED and
	 * nothing is done; next_full_refresh_s of the status says for how long.
	 */
	int32_t may_defer;
	/* Must be zero. */
	int32_t reserved;
};

#define EPD_SHOW_OPTIONS_INIT \
	{ sizeof(struct epd_show_options), NULL, 0, 0, 0, EPD_DEFAULT, EPD_DEFAULT, 0, 1, 1, 1, \
	  0, 0, 0, 0, { EPD_DEFAULT, EPD_DEFAULT, EPD_DEFAULT, EPD_DEFAULT }, EPD_DEFAULT, \
	  0, 0, 0, 0 }

struct epd_text_options {
	size_t size;
	/* Such as "Serif Bold", a font file, or null. */
	const char *font;
	/* In pixels. Zero means the largest that fits. */
	int32_t font_size;
	int32_t form;
	int32_t align;
	int32_t valign;
	/* An ink's nominal colour. EPD_DEFAULT is black or white, whichever stands out. */
	int32_t ink;
	/* Must be zero. */
	int32_t reserved;
};

#define EPD_TEXT_OPTIONS_INIT \
	{ sizeof(struct epd_text_options), NULL, 0, 0, 0, 0, EPD_DEFAULT, 0 }

/* Such as "0.1.0". */
const char *epd_version(void);

/* Why this thread's last call failed. It lasts until the thread's next failure. */
const char *epd_error(void);

/* Sends nothing to the panel. @options may be null. On failure *@screen is null. */
int epd_open(const struct epd_open_options *options, struct epd_screen **screen);

/* Without a daemon, it first puts the panel to sleep. Frees the screen even if that fails. */
int epd_close(struct epd_screen *screen);

const struct epd_info *epd_get_info(const struct epd_screen *screen);

/* These return once the picture is on the glass. @options may be null. */
int epd_show(struct epd_screen *screen, const struct epd_pixels *pixels,
	     const struct epd_show_options *options);
int epd_show_file(struct epd_screen *screen, const char *path,
		  const struct epd_show_options *options);
/* As `epdctl text`. @words are UTF-8, and @style may be null. */
int epd_show_text(struct epd_screen *screen, const char *words,
		  const struct epd_text_options *style, const struct epd_show_options *options);

/*
 * What epd_show() would put on the whole screen, in nominal colours, without showing it: @length is
 * 3 * width * height. The options must have no rectangle.
 */
int epd_convert(struct epd_screen *screen, const struct epd_pixels *pixels,
		const struct epd_show_options *options, uint8_t *rgb, size_t length);

/* White, with a full refresh. */
int epd_clear(struct epd_screen *screen);

/* Deep sleep. The next picture wakes the panel. */
int epd_sleep(struct epd_screen *screen);

/* The text of `epdctl status --json`. It lasts until the next call on this screen. */
int epd_status(struct epd_screen *screen, const char **json);

/* What the glass is known to show, in nominal colours: @length is 3 * width * height. */
int epd_read_glass(struct epd_screen *screen, uint8_t *rgb, size_t length);

/*
 * What went otherwise than asked since this was last called, a line each, or an empty text. It
 * lasts until the next call on this screen.
 */
const char *epd_take_warnings(struct epd_screen *screen);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
