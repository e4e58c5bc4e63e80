// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "cli/command.hpp"
#include "target/picture.hpp"

namespace epd {

/// The FILE argument and the picture options.
void add_picture_options(Command command, std::string& file, PictureOptions& options);
/// For a command that writes a frame as a PNG.
void add_output_options(Command command, std::string& output, bool& preview);
/// --rotate, without auto.
void add_rotation_option(Command command, std::optional<Turn>& turn);

void add_framing_options(Command command, Framing& framing);

/// Numbers from 0 to `most` with commas between. None if the text is anything else.
std::vector<int> read_numbers(std::string_view text, int most);
/// Fails unless colour_named() knows it.
Rgb read_colour(const std::string& text);

}  // namespace epd
