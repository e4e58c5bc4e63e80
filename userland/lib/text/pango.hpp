// SPDX-License-Identifier: MIT
#pragma once

#include "base/glib.hpp"
#include "base/library.hpp"

namespace epd {

/// PANGO_SCALE.
inline constexpr int pango_units = 1024;

struct PangoRectangle {
    int x;
    int y;
    int width;
    int height;
};

/// FT_Bitmap, with a byte a pixel.
struct FreetypeBitmap {
    int rows = 0;
    int width = 0;
    int pitch = 0;
    std::uint8_t* buffer = nullptr;
    std::uint16_t grays = 256;
    std::uint8_t pixel_mode = 2;
    std::uint8_t palette_mode = 0;
    void* palette = nullptr;
};

/// What we use of Pango, and of fontconfig and GLib, which it loads. Its FreeType back end takes
/// 4 MiB less than the one for Cairo.
struct Pango {
    Library library{"libpangoft2-1.0.so.0", "libpangoft2-1.0-0", "text"};
    EPD_IMPORT(g_free, void(void*));
    EPD_IMPORT(g_object_unref, void(void*));
    EPD_IMPORT(FcConfigAppFontAddFile, int(void*, const char*));
    EPD_IMPORT(FcFreeTypeQuery, void*(const char*, unsigned, void*, int*));
    EPD_IMPORT(FcPatternAddBool, int(void*, const char*, int));
    EPD_IMPORT(FcPatternAddInteger, int(void*, const char*, int));
    EPD_IMPORT(FcPatternDel, int(void*, const char*));
    EPD_IMPORT(FcPatternDestroy, void(void*));
    EPD_IMPORT(pango_attr_font_features_new, void*(const char*));
    EPD_IMPORT(pango_attr_insert_hyphens_new, void*(int));
    EPD_IMPORT(pango_attr_list_insert, void(void*, void*));
    EPD_IMPORT(pango_attr_list_new, void*());
    EPD_IMPORT(pango_attr_list_unref, void(void*));
    EPD_IMPORT(pango_fc_font_description_from_pattern, void*(void*, int));
    EPD_IMPORT(pango_fc_font_map_set_default_substitute,
               void(void*, void (*)(void*, void*), void*, void*));
    EPD_IMPORT(pango_font_description_free, void(void*));
    EPD_IMPORT(pango_font_description_from_string, void*(const char*));
    EPD_IMPORT(pango_font_description_get_family, const char*(const void*));
    EPD_IMPORT(pango_font_description_set_absolute_size, void(void*, double));
    EPD_IMPORT(pango_font_description_set_family, void(void*, const char*));
    EPD_IMPORT(pango_font_family_get_name, const char*(void*));
    EPD_IMPORT(pango_font_map_create_context, void*(void*));
    EPD_IMPORT(pango_font_map_list_families, void(void*, void***, int*));
    EPD_IMPORT(pango_ft2_font_map_new, void*());
    EPD_IMPORT(pango_ft2_render_layout_line, void(FreetypeBitmap*, void*, int, int));
    EPD_IMPORT(pango_layout_get_line_count, int(void*));
    EPD_IMPORT(pango_layout_get_line_readonly, void*(void*, int));
    EPD_IMPORT(pango_layout_get_unknown_glyphs_count, int(void*));
    EPD_IMPORT(pango_layout_line_get_pixel_extents, void(void*, PangoRectangle*, PangoRectangle*));
    EPD_IMPORT(pango_layout_new, void*(void*));
    EPD_IMPORT(pango_layout_set_attributes, void(void*, void*));
    EPD_IMPORT(pango_layout_set_font_description, void(void*, const void*));
    EPD_IMPORT(pango_layout_set_text, void(void*, const char*, int));
    EPD_IMPORT(pango_layout_set_width, void(void*, int));
    EPD_IMPORT(pango_layout_set_wrap, void(void*, int));
};

/// Loads it the first time.
inline const Pango& pango() {
    static const Pango loaded;
    return loaded;
}

}  // namespace epd
