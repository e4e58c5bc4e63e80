// SPDX-License-Identifier: MIT
#include "text/paragraph.hpp"

#include "base/error.hpp"
#include "text/font.hpp"
#include "text/pango.hpp"

namespace epd {
namespace {

/// Below this, one bit is too little to read.
constexpr int smallest_font = 8;

/// PangoWrapMode.
enum class Wrap { BetweenWords = 0, WithinWordsToo = 2 };

class Paragraph {
public:
    Paragraph(std::string_view words, const std::string& font, Size room)
        : room_(room),
          font_(find_font(font)),
          context_(pango().pango_font_map_create_context(font_.map.get()), pango().g_object_unref),
          layout_(pango().pango_layout_new(context_.get()), pango().g_object_unref) {
        const Foreign attributes(pango().pango_attr_list_new(), pango().pango_attr_list_unref);
        // Digits of one width, so that a clock's stay where they are.
        pango().pango_attr_list_insert(attributes.get(),
                                       pango().pango_attr_font_features_new("tnum"));
        // A hyphen would corrupt an address or a code.
        pango().pango_attr_list_insert(attributes.get(), pango().pango_attr_insert_hyphens_new(0));
        pango().pango_layout_set_attributes(layout_.get(), attributes.get());
        pango().pango_layout_set_text(layout_.get(), words.data(), static_cast<int>(words.size()));
    }

    /// Sets it in that size, and says whether it fits.
    bool try_size(int pixels, Wrap wrap) {
        pango().pango_font_description_set_absolute_size(font_.description.get(),
                                                         pixels * pango_units);
        pango().pango_layout_set_font_description(layout_.get(), font_.description.get());
        pango().pango_layout_set_wrap(layout_.get(), static_cast<int>(wrap));
        // Pango wraps by advances, past which ink may reach.
        return wrap_at(room_.width) ||
               (bounds_.width > room_.width && wrap_at(room_.width - 1 - pixels / 3));
    }

    /// Likewise, in the largest size from `least` to `most`.
    bool try_sizes(int least, int most, Wrap wrap) {
        if (!try_size(least, wrap)) {
            return false;
        }
        while (least < most) {
            const int middle = (least + most + 1) / 2;
            if (try_size(middle, wrap)) {
                least = middle;
            } else {
                most = middle - 1;
            }
        }
        return try_size(least, wrap);
    }

    Raster<std::uint8_t> draw(const TextStyle& style) const {
        Raster<std::uint8_t> canvas(room_);
        FreetypeBitmap bitmap{room_.height, room_.width, room_.width, canvas.pixels().data()};
        const int top = offset_for(style.down, room_.height - bounds_.height) - bounds_.y;
        // Line by line, since Pango would take "left" for the right in Arabic.
        for (const auto& [line, baseline, box] : lines_) {
            const int left = offset_for(style.across, room_.width - box.width) - box.x;
            pango().pango_ft2_render_layout_line(&bitmap, line, left, top + baseline);
        }
        // Bitmap fonts come with shades whatever was asked.
        for (std::uint8_t& coverage : canvas.pixels()) {
            coverage >>= 7;
        }
        return canvas;
    }

    int unknown_characters() const {
        return pango().pango_layout_get_unknown_glyphs_count(layout_.get());
    }

private:
    struct Line {
        void* line;
        int baseline;
        /// Holds its ink and its advance, so that a letter's shape seldom moves it.
        Rect box;
    };

    bool wrap_at(int width) {
        pango().pango_layout_set_width(layout_.get(), std::max(width, 1) * pango_units);
        lines_.clear();
        bounds_ = {};
        const int count = pango().pango_layout_get_line_count(layout_.get());
        for (int index = 0, top = 0; index < count && bounds_.height <= room_.height; ++index) {
            void* line = pango().pango_layout_get_line_readonly(layout_.get(), index);
            PangoRectangle ink{};
            PangoRectangle advance{};
            pango().pango_layout_line_get_pixel_extents(line, &ink, &advance);
            const int baseline = top - advance.y;
            Rect box = unite({ink.x, baseline + ink.y, ink.width, ink.height},
                             {advance.x, top, std::max(advance.width, 1), advance.height});
            // Spaces may hang over the edge where a line is wrapped.
            if (box.width > room_.width && index + 1 < count) {
                box = {ink.x, box.y, std::max(ink.width, 1), box.height};
            }
            lines_.push_back({line, baseline, box});
            bounds_ = unite(bounds_, {0, box.y, box.width, box.height});
            top += advance.height;
        }
        return bounds_.width <= room_.width && bounds_.height <= room_.height;
    }

    Size room_;
    Font font_;
    Foreign context_;
    Foreign layout_;
    std::vector<Line> lines_;
    Rect bounds_;
};

}  // namespace

Stencil set_paragraph(std::string_view words, const TextStyle& style, Size size) {
    const int least = style.size != 0 ? style.size : smallest_font;
    const int most = style.size != 0 ? style.size : std::min(size.height, largest_font);
    // Text that grows to fit should not touch the bezel.
    const int air = style.size == 0 && style.across == Alignment::Middle ? size.width / 50 : 0;
    Paragraph paragraph(words, style.font, {size.width - 2 * air, size.height});
    if (!paragraph.try_sizes(least, most, Wrap::BetweenWords) &&
        !paragraph.try_sizes(least, most, Wrap::WithinWordsToo)) {
        throw PictureError(formatted("the text does not fit in {}x{} pixels {} a size of {}",
                                     size.width, size.height, style.size != 0 ? "at" : "even at",
                                     least));
    }
    Stencil stencil{Raster<std::uint8_t>(size)};
    paste(stencil.marks, paragraph.draw(style), air, 0);
    if (const int unknown = paragraph.unknown_characters(); unknown > 0) {
        stencil.note = formatted(
            "no installed font has {} of the characters, which show as boxes; the packages "
            "fonts-noto-core and fonts-noto-cjk have most scripts",
            unknown);
    }
    return stencil;
}

}  // namespace epd
