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
void add_orientation_options(Command command, Orientation& orientation);

}  // namespace epd
