// SPDX-License-Identifier: MIT
#include "cli/text_options.hpp"

#include "cli/picture_options.hpp"

namespace epd {

void add_text_options(Command command, TextStyle& style, std::optional<Rgb>& ink) {
    command.group("Text");
    command.text("--font", style.font, "Such as \"Serif Bold\", or a font file").named("FONT");
    command.number("--size", style.size, 1, largest_font,
                   "In pixels; without it, the largest that fits");
    command.choice(
        "--align", style.across,
        {{"left", Alignment::Start}, {"centre", Alignment::Middle}, {"right", Alignment::End}},
        "Across");
    command.choice(
        "--valign", style.down,
        {{"top", Alignment::Start}, {"middle", Alignment::Middle}, {"bottom", Alignment::End}},
        "Down");
    command
        .parsed(
            "--ink", [&ink](const std::string& text) { ink = read_colour(text); },
            "One of the panel's; without it, black or white")
        .named("INK");
}

}  // namespace epd
