// SPDX-License-Identifier: MIT
#include "epdctl/picture_options.hpp"

namespace epd {

void add_picture_options(Command command, std::string& file, PictureOptions& options) {
    command.text("file", file, "PNG, JPEG, BMP, GIF, WebP or PNM; - for standard input")
        .required()
        .named("FILE");
    command.group("Picture");
    command.choice("--dither", options.dither.method,
                   {{"auto", Dither::Auto},
                    {"none", Dither::None},
                    {"stable", Dither::Stable},
                    {"diffuse", Dither::Diffuse},
                    {"best", Dither::Best}},
                   "How inks are mixed");
    command.choice(
        "--intent", options.dither.intent,
        {{"auto", Intent::Auto}, {"photo", Intent::Photo}, {"graphics", Intent::Graphics}},
        "Keep hue and tone, or keep flat colours solid");
    command.choice("--fit", options.fit,
                   {{"contain", Fit::Contain}, {"cover", Fit::Cover}, {"stretch", Fit::Stretch}},
                   "Pad with white (the default), crop, or distort");
    add_orientation_options(command, options.orientation);
    command.number("--saturation", options.dither.saturation, 0, 4, "0 to 4; 1 changes nothing");
    command.number("--contrast", options.dither.contrast, 0, 4, "Likewise");
    command.number("--brightness", options.dither.brightness, 0, 4, "Likewise");
    command.text("--palette", options.palette, "The inks as your panel shows them").named("FILE");
}

void add_output_options(Command command, std::string& output, bool& preview) {
    command.text("-o,--output", output, "The PNG to write; - for standard output")
        .required()
        .named("FILE");
    command.flag("--preview", preview, "The inks as seen, not their nominal colours");
}

void add_orientation_options(Command command, Orientation& orientation) {
    command.choice("--rotate", orientation.rotation,
                   {{"0", Rotation::None},
                    {"90", Rotation::Quarter},
                    {"180", Rotation::Half},
                    {"270", Rotation::ThreeQuarters}},
                   "Degrees clockwise");
    command.flag("--mirror", orientation.mirror, "Flip left to right, before turning");
}

}  // namespace epd
