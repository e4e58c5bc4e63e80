// SPDX-License-Identifier: MIT
#include "text/stencil.hpp"

#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "text/paragraph.hpp"
#include "text/qr_code.hpp"

namespace epd {
namespace {

std::string checked_words(std::string_view words) {
    if (words.size() > longest_text) {
        throw PictureError(formatted("the text is longer than {} bytes", longest_text));
    }
    if (words.find('\0') != words.npos) {
        throw PictureError("the text holds a null character; give it as UTF-8");
    }
    try {
        return decode_text(words, "the text");
    } catch (const Error& error) {
        throw PictureError(error.what());
    }
}

/// Programs whose output is piped here often colour it for a terminal.
std::string without_colour_codes(std::string text) {
    for (std::size_t at = 0; (at = text.find("\033[", at)) != std::string::npos;) {
        const std::size_t end = text.find_first_not_of("0123456789;:", at + 2);
        if (end != std::string::npos && (text[end] == 'm' || text[end] == 'K')) {
            text.erase(at, end + 1 - at);
        } else {
            ++at;
        }
    }
    return text;
}

void draw_bar(Raster<std::uint8_t>& marks, Rect bar, double share) {
    const int line = std::max(1, bar.height / 12);
    Rect filled = grow(bar, -2 * line);
    if (is_empty(filled)) {
        throw PictureError(formatted("a bar does not fit in {}x{} pixels", bar.width, bar.height));
    }
    filled.width = static_cast<int>(std::lround(filled.width * share));
    marks.fill(bar, 1);
    marks.fill(grow(bar, -line), 0);
    marks.fill(filled, 1);
}

/// `words` are a percentage, and then any caption.
Stencil progress_bar(std::string_view words, const TextStyle& style, Size size) {
    double percent = -1;
    std::string_view caption(std::from_chars(words.begin(), words.end(), percent).ptr, words.end());
    caption.remove_prefix(caption.starts_with('%') ? 1 : 0);
    if (!(percent >= 0 && percent <= 100) || (!caption.empty() && trim(caption) == caption)) {
        throw PictureError(formatted("a bar takes a number from 0 to 100, then any caption, not {}",
                                     quote(words)));
    }
    caption = trim(caption);
    const int thickness = std::min(caption.empty() ? size.height : size.height / 3, size.width / 6);
    const int above = caption.empty() ? 0 : std::min(size.height - thickness, 2 * thickness);
    const int top = offset_for(style.down, size.height - above - thickness);
    Stencil stencil{Raster<std::uint8_t>(size)};
    draw_bar(stencil.marks, {0, top + above, size.width, thickness}, percent / 100);
    if (!caption.empty()) {
        TextStyle resting = style;
        resting.down = Alignment::End;
        Stencil part = set_paragraph(caption, resting, {size.width, above});
        paste(stencil.marks, part.marks, 0, top);
        stencil.note = std::move(part.note);
    }
    return stencil;
}

}  // namespace

Stencil cut_stencil(std::string_view words, const TextStyle& style, Size size) {
    const std::string text = without_colour_codes(checked_words(words));
    switch (style.form) {
    case Form::Bar:
        return progress_bar(trim(text), style, size);
    case Form::Qr:
        return qr_code(words, style, size);
    case Form::Words:
        break;
    }
    return trim(text).empty() ? Stencil{Raster<std::uint8_t>(size)}
                              : set_paragraph(trim(text), style, size);
}

}  // namespace epd
