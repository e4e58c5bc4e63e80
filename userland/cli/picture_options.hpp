// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "cli/command.hpp"
#include "picture/options.hpp"

namespace epd {

/// The FILE argument and the picture options.
void add_picture_options(Command command, std::string& file, PictureOptions& options);
void add_picture_options(Command command, PictureOptions& options);
/// Those of them that text has too, but for --fit.
void add_page_options(Command command, PictureOptions& options);
/// X,Y,W,H. Unset, `rect` stays so.
Option add_rect_option(Command command, std::optional<Rect>& rect, const std::string& help);
Option add_mode_option(Command command, const std::string& names, std::optional<Mode>& mode,
                       const std::string& help);
/// For a command that writes a frame as a PNG.
void add_output_options(Command command, std::string& output, bool& preview);
/// --rotate, without auto.
void add_rotation_option(Command command, std::optional<Turn>& turn);

/// Fails unless colour_named() knows it.
Rgb read_colour(const std::string& text);

}  // namespace epd
