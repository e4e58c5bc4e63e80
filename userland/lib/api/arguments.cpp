// SPDX-License-Identifier: MIT
#include "api/arguments.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "picture/xrgb.hpp"

namespace epd {
namespace {

// With padding at a structure's end, a later member could meet an old caller's garbage.
static_assert(offsetof(epd_open_options, reserved) + 4 == sizeof(epd_open_options));
static_assert(offsetof(epd_pixels, reserved) + 4 == sizeof(epd_pixels));
static_assert(offsetof(epd_show_options, reserved) + 4 == sizeof(epd_show_options));
static_assert(offsetof(epd_text_options, reserved) + 4 == sizeof(epd_text_options));
static_assert(EPD_FORM_QR == static_cast<int>(Form::Qr) &&
              EPD_ALIGN_END == static_cast<int>(Alignment::End));
static_assert(EPD_DITHER_BEST == static_cast<int>(Dither::Best) &&
              EPD_INTENT_GRAPHICS == static_cast<int>(Intent::Graphics) &&
              EPD_FIT_STRETCH == static_cast<int>(Fit::Stretch) &&
              EPD_MODE_GRAY == static_cast<int>(Mode::Gray));

template <typename... Args>
[[noreturn]] void refuse(Pattern<Args...> pattern, const Args&... args) {
    throw UsageError(formatted_from(pattern, {args...}));
}

/// Lays a caller's structure over the defaults. Every version has the members up to `reserved`.
template <typename Struct>
Struct read_struct(const Struct* given, Struct defaults, const char* name) {
    constexpr std::size_t largest = 4096;
    if (given == nullptr) {
        return defaults;
    }
    if (given->size < offsetof(Struct, reserved) + sizeof given->reserved ||
        given->size > largest) {
        refuse("{} has a size of {}; start it from its _INIT", name, given->size);
    }
    const ByteSpan bytes(reinterpret_cast<const std::uint8_t*>(given), given->size);
    const std::size_t known = std::min(sizeof defaults, bytes.size());
    std::memcpy(&defaults, given, known);
    if (defaults.reserved != 0 ||
        ranges::any_of(bytes.subspan(known), [](auto byte) { return byte != 0; })) {
        refuse("{} sets a member that libepd " EPD_VERSION " lacks; update it", name);
    }
    return defaults;
}

std::string text_of(const char* maybe) {
    return maybe != nullptr ? maybe : "";
}

template <typename Choice>
Choice choice_of(int value, Choice last, const char* name) {
    if (value < 0 || value > static_cast<int>(last)) {
        refuse("{} is no {}", value, name);
    }
    return static_cast<Choice>(value);
}

float factor_of(float value, const char* name) {
    if (!(value >= 0 && value <= 4)) {
        refuse("a {} of {} is not from 0 to 4", name, value);
    }
    return value;
}

Framing framing_of(const epd_show_options& options) {
    Framing framing;
    if (options.rotate != EPD_DEFAULT) {
        framing.turn = options.rotate == EPD_ROTATE_AUTO
                           ? Turn::Best
                           : static_cast<Turn>(rotation_of(options.rotate));
    }
    if (options.fit != EPD_DEFAULT) {
        framing.fit = choice_of(options.fit, Fit::Stretch, "fit");
    }
    if (ranges::count(options.margin, EPD_DEFAULT) != std::ssize(options.margin)) {
        std::vector<int> sides;
        for (const int side : options.margin) {
            sides.push_back(choice_of(side == EPD_DEFAULT ? std::max(options.margin[0], 0) : side,
                                      widest_margin, "margin"));
        }
        framing.margin = margin_from(sides);
    }
    return framing;
}

std::optional<Rgb> colour_of(std::int32_t given) {
    if (given == EPD_DEFAULT) {
        return std::nullopt;
    }
    return from_xrgb(choice_of(given, 0xFFFFFF, "colour"));
}

}  // namespace

Rotation rotation_of(int degrees) {
    if (degrees < 0 || degrees > 270 || degrees % 90 != 0) {
        refuse("a rotation of {} degrees is none of 0, 90, 180 and 270", degrees);
    }
    return static_cast<Rotation>(degrees);
}

epd_open_options complete(const epd_open_options* given) {
    return read_struct(given, EPD_OPEN_OPTIONS_INIT, "epd_open_options");
}

TargetOptions target_options_of(const epd_open_options& options) {
    return resolve({.display = text_of(options.display),
                    .panel = text_of(options.panel),
                    .wiring = {.board = text_of(options.board)},
                    .emulate = text_of(options.emulate),
                    .vcom = text_of(options.vcom),
                    .stay_awake = true});
}

Pixels pixels_of(const epd_pixels* given) {
    const epd_pixels pixels = read_struct(given, EPD_PIXELS_INIT, "epd_pixels");
    if (pixels.format != EPD_GRAY && pixels.format != EPD_RGB && pixels.format != EPD_RGBA) {
        refuse("{} is no pixel format", pixels.format);
    }
    if (pixels.data == nullptr || std::min(pixels.width, pixels.height) <= 0 ||
        std::max(pixels.width, pixels.height) > longest_picture_side) {
        refuse("a picture needs its pixels, and sides of 1 to {}, not {}x{}", longest_picture_side,
               pixels.width, pixels.height);
    }
    const std::ptrdiff_t row = pixels.width * pixels.format;
    if (pixels.stride != 0 && pixels.stride < row && pixels.stride > -row) {
        refuse("a stride of {} bytes is less than a row's {}", pixels.stride, row);
    }
    return {static_cast<const std::uint8_t*>(pixels.data),
            {pixels.width, pixels.height},
            pixels.format,
            pixels.stride != 0 ? pixels.stride : row};
}

Text text_style_of(const epd_text_options* given) {
    const epd_text_options options = read_struct(given, EPD_TEXT_OPTIONS_INIT, "epd_text_options");
    return {.style = {.form = choice_of(options.form, Form::Qr, "form of text"),
                      .font = text_of(options.font),
                      .size = choice_of(options.font_size, largest_font, "size of a font"),
                      .across = choice_of(options.align, Alignment::End, "alignment"),
                      .down = choice_of(options.valign, Alignment::End, "alignment")},
            .ink = colour_of(options.ink)};
}

ShowOptions show_options_of(const epd_show_options* given, Size size, Rotation turn) {
    const epd_show_options options = read_struct(given, EPD_SHOW_OPTIONS_INIT, "epd_show_options");
    ShowOptions checked{
        .picture = {.dither = {choice_of(options.dither, Dither::Best, "way of dithering"),
                               choice_of(options.intent, Intent::Graphics, "intent"),
                               factor_of(options.saturation, "saturation"),
                               factor_of(options.contrast, "contrast"),
                               factor_of(options.brightness, "brightness")},
                    .framing = framing_of(options),
                    .mirror = options.mirror != 0,
                    .mounting = turn,
                    .background = colour_of(options.background),
                    .invert = options.invert != 0,
                    .palette = text_of(options.palette)},
        .mode = choice_of(options.mode, Mode::Gray, "mode"),
        .clean = options.clean != 0,
        .mounted = true,
        .may_defer = options.may_defer != 0};
    const Rect area{options.x, options.y, options.width, options.height};
    if (area != Rect{}) {
        const Size screen = rotate(size, turn);
        if (!lies_inside(area, screen)) {
            refuse("the rectangle {},{},{},{} is empty or not inside the screen's {}x{}", area.x,
                   area.y, area.width, area.height, screen.width, screen.height);
        }
        checked.area = rotate(area, screen, turn);
    }
    return checked;
}

}  // namespace epd
