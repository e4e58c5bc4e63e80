// SPDX-License-Identifier: MIT
#include "cli/picture_options.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"
#include "picture/render.hpp"
#include "refresh/planner.hpp"
#include "target/picture.hpp"

namespace epd {
namespace {

struct ConvertArguments {
    std::string file;
    PictureOptions picture;
    std::string panel;
    std::string output;
    std::optional<Mode> mode;
    bool preview = false;
};

void convert(const ConvertArguments& arguments) {
    Setup setup = find_setup(required(arguments.panel, "--panel", "EPD_PANEL"));
    Panel& panel = setup.panel;
    const Mode mode = arguments.mode.value_or(Mode::Auto);
    require_mode(panel, mode);
    panel.inks = chosen_inks(arguments.picture, panel.inks);
    PictureOptions options = arguments.picture;
    options.framing = options.framing.over(setup.settings.framing);
    const Frame frame =
        orient(make_frame(arguments.file, options, panel.size, palette_for(panel, mode)),
               {.mirror = setup.settings.mirror});
    save_png(arguments.output, frame,
             arguments.preview ? seen_colours(panel.inks) : nominal_colours());
}

}  // namespace

void add_convert(Command program) {
    Command command = program.subcommand("convert", "Write the frame that `show` would send");
    auto& arguments = command.runs(convert);
    command.text("--panel", arguments.panel, "See `epdctl panels`").named("ID");
    add_output_options(command, arguments.output, arguments.preview);
    add_mode_option(command, "--mode", arguments.mode, "gray dithers to four shades");
    add_picture_options(command, arguments.file, arguments.picture);
}

}  // namespace epd
