// SPDX-License-Identifier: MIT
#include "cli/picture_options.hpp"

#include <charconv>

#include "base/mode.hpp"
#include "base/text.hpp"
#include "panel/inks.hpp"

namespace epd {
namespace {

/// Numbers from 0 to `most` with commas between. None if the text is anything else.
std::vector<int> read_numbers(std::string_view text, int most) {
    std::vector<int> numbers;
    for (const std::string_view part : split(text, ',')) {
        const std::string_view word = trim(part);
        int number = -1;
        if (std::from_chars(word.begin(), word.end(), number).ptr != word.end() || number < 0 ||
            number > most) {
            return {};
        }
        numbers.push_back(number);
    }
    return numbers;
}

Margin read_margin(const std::string& text) {
    const auto margin = margin_from(read_numbers(text, widest_margin));
    if (!margin) {
        fail("{} is not 1, 2 or 4 numbers of pixels, from the top clockwise, with commas between",
             quote(text));
    }
    return *margin;
}

}  // namespace

Rgb read_colour(const std::string& text) {
    const auto colour = colour_named(text);
    if (!colour) {
        fail("{} is no colour; give #rrggbb or one of {}", quote(text),
             join({ink_names.begin(), ink_names.begin() + basic_inks}));
    }
    return *colour;
}

void add_page_options(Command command, PictureOptions& options) {
    Framing& framing = options.framing;
    command.choice("--rotate", framing.turn,
                   std::vector<std::pair<std::string, Turn>>(turn_names.begin(), turn_names.end()),
                   "Degrees clockwise, or whichever way fits best");
    command
        .parsed(
            "--margin", [&framing](const std::string& text) { framing.margin = read_margin(text); },
            "Pixels to leave free: all round, or top,right,bottom,left")
        .named("N[,N,N,N]");
    command.flag("--mirror", options.mirror, "Flip left to right, before turning");
    command
        .parsed(
            "--background",
            [&options](const std::string& text) { options.background = read_colour(text); },
            "Around and behind the picture: an ink, or #rrggbb")
        .named("COLOUR");
    command.flag("--invert,--inverse", options.invert, "Exchange light and dark");
}

void add_picture_options(Command command, std::string& file, PictureOptions& options) {
    command
        .text("file", file,
              "PNG, JPEG, BMP, GIF, WebP, PNM, HEIC, AVIF or SVG; - for standard input")
        .required()
        .named("FILE");
    add_picture_options(command, options);
}

void add_picture_options(Command command, PictureOptions& options) {
    command.group("Picture");
    command.choice("--dither", options.dither.method,
                   {{"auto", Dither::Auto},
                    {"none", Dither::None},
                    {"stable", Dither::Stable},
                    {"diffuse", Dither::Diffuse},
                    {"best", Dither::Best}},
                   "How inks are mixed in photos");
    command.choice(
        "--intent", options.dither.intent,
        {{"auto", Intent::Auto}, {"photo", Intent::Photo}, {"graphics", Intent::Graphics}},
        "Take it all for a photo, or give photos flat colours too");
    command.choice("--fit", options.framing.fit,
                   std::vector<std::pair<std::string, Fit>>{
                       {"contain", Fit::Contain}, {"cover", Fit::Cover}, {"stretch", Fit::Stretch}},
                   "Pad (the default), crop, or distort");
    add_page_options(command, options);
    command.number("--saturation", options.dither.saturation, 0, 4, "0 to 4; 1 changes nothing");
    command.number("--contrast", options.dither.contrast, 0, 4, "Likewise");
    command.number("--brightness", options.dither.brightness, 0, 4, "Likewise");
    command.text("--palette", options.palette, "The inks as your panel shows them").named("FILE");
}

Option add_mode_option(Command command, const std::string& names, std::optional<Mode>& mode,
                       const std::string& help) {
    std::vector<std::pair<std::string, Mode>> choices;
    choices.reserve(mode_names.size());
    for (const std::string_view name : mode_names) {
        choices.emplace_back(name, *mode_named(name));
    }
    return command.choice(names, mode, choices, help);
}

Option add_rect_option(Command command, std::optional<Rect>& rect, const std::string& help) {
    const auto read = [&rect](const std::string& text) {
        const std::vector<int> numbers = read_numbers(text, 65535);
        if (numbers.size() != 4) {
            fail("it takes X,Y,W,H in pixels, not {}", quote(text));
        }
        rect = {numbers[0], numbers[1], numbers[2], numbers[3]};
    };
    return command.parsed("--rect", read, help).named("X,Y,W,H");
}

void add_output_options(Command command, std::string& output, bool& preview) {
    command.text("-o,--output", output, "The PNG to write; - for standard output")
        .required()
        .named("FILE");
    command.flag("--preview", preview, "The inks as seen, not their nominal colours");
}

void add_rotation_option(Command command, std::optional<Turn>& turn) {
    command.choice(
        "--rotate", turn,
        std::vector<std::pair<std::string, Turn>>(turn_names.begin(), turn_names.end() - 1),
        "Degrees clockwise");
}

}  // namespace epd
