// SPDX-License-Identifier: MIT
#include <cmath>

#include "base/error.hpp"
#include "base/glib.hpp"
#include "base/library.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "image/formats.hpp"
#include "picture/xrgb.hpp"

namespace epd {
namespace {

struct RsvgRectangle {
    double x;
    double y;
    double width;
    double height;
};

struct Rsvg {
    Library library;
    EPD_IMPORT(rsvg_handle_new_from_data, void*(const std::uint8_t*, std::size_t, GlibError**));
    EPD_IMPORT(rsvg_handle_set_dpi, void(void*, double));
    EPD_IMPORT(rsvg_handle_get_intrinsic_size_in_pixels, int(void*, double*, double*));
    EPD_IMPORT(rsvg_handle_get_intrinsic_dimensions,
               void(void*, int*, void*, int*, void*, int*, RsvgRectangle*));
    EPD_IMPORT(rsvg_handle_render_document, int(void*, void*, const RsvgRectangle*, GlibError**));
    EPD_IMPORT(g_object_unref, void(void*));
    EPD_IMPORT(g_error_free, void(GlibError*));
    EPD_IMPORT(cairo_image_surface_create_for_data, void*(void*, int, int, int, int));
    EPD_IMPORT(cairo_surface_destroy, void(void*));
    EPD_IMPORT(cairo_create, void*(void*));
    EPD_IMPORT(cairo_destroy, void(void*));
    EPD_IMPORT(cairo_scale, void(void*, double, double));

    [[noreturn]] void fail_with(const Input& input, GlibError* error) const {
        const std::unique_ptr<GlibError, decltype(g_error_free)> owner(error, g_error_free);
        input.fail_damaged(error != nullptr ? trim(error->message) : "librsvg gives no reason");
    }
};

/// Its width and height in CSS pixels, or else those of its viewBox.
RsvgRectangle page_of(const Rsvg& rsvg, void* drawing, const Input& input) {
    constexpr double css_dpi = 96;
    RsvgRectangle page{};
    rsvg.rsvg_handle_set_dpi(drawing, css_dpi);
    if (rsvg.rsvg_handle_get_intrinsic_size_in_pixels(drawing, &page.width, &page.height) == 0) {
        int has_box = 0;
        rsvg.rsvg_handle_get_intrinsic_dimensions(drawing, nullptr, nullptr, nullptr, nullptr,
                                                  &has_box, &page);
    }
    if (!std::isnormal(page.width * page.height) || std::min(page.width, page.height) <= 0) {
        fail("{} has no size; give its <svg> a viewBox, or a width and a height", input.name());
    }
    return page;
}

}  // namespace

// A drawing that is made from data has no address. librsvg then follows no link but data: ones.
void decode_svg(Input& input, Fitter& fitter) {
    constexpr std::size_t largest_file = 32 << 20;
    constexpr int cairo_format_rgb24 = 1;
    static const Rsvg rsvg{Library("librsvg-2.so.2", "librsvg2-2", input.name())};
    const Bytes file = input.read_rest(largest_file);
    GlibError* error = nullptr;
    const Foreign drawing(rsvg.rsvg_handle_new_from_data(file.data(), file.size(), &error),
                          rsvg.g_object_unref);
    if (!drawing) {
        rsvg.fail_with(input, error);
    }
    const RsvgRectangle page = page_of(rsvg, drawing.get(), input);
    const auto [across, down] = fitter.plan_drawing(page.width, page.height);

    Raster<std::uint32_t> canvas({across.target, down.target}, to_xrgb(fitter.background()));
    {
        const Foreign surface(rsvg.cairo_image_surface_create_for_data(
                                  canvas.pixels().data(), cairo_format_rgb24, canvas.width(),
                                  canvas.height(), 4 * canvas.width()),
                              rsvg.cairo_surface_destroy);
        const Foreign pen(rsvg.cairo_create(surface.get()), rsvg.cairo_destroy);
        rsvg.cairo_scale(pen.get(), across.target / across.length, down.target / down.length);
        const RsvgRectangle viewport{-across.start, -down.start, page.width, page.height};
        if (rsvg.rsvg_handle_render_document(drawing.get(), pen.get(), &viewport, &error) == 0) {
            rsvg.fail_with(input, error);
        }
    }
    Image image(canvas.size());
    ranges::transform(canvas.pixels(), image.pixels().begin(), from_xrgb);
    fitter.add_all({&image.pixels().data()->r, image.size(), 3, 3 * image.width()}, {});
}

}  // namespace epd
