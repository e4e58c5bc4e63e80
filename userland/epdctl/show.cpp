// SPDX-License-Identifier: MIT
#include "target/show.hpp"
#include "cli/picture_options.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

struct ShowArguments {
    std::string file;
    ShowOptions options;
    TargetOptions target;
    std::optional<Mode> mode;
};

void show(const ShowArguments& arguments) {
    ShowOptions options = arguments.options;
    options.mode = arguments.mode.value_or(Mode::Auto);
    with_target(arguments.target,
                [&](Target& target) { show_picture(target, arguments.file, options); });
}

}  // namespace

void add_show(Command program) {
    Command command = program.subcommand("show", "Show a picture");
    auto& arguments = command.runs(show);
    add_mode_option(command, "--mode", arguments.mode, "How to refresh");
    command.text("--waveform", arguments.options.waveform, "Refresh with this waveform")
        .named("FILE");
    command.flag("--clean", arguments.options.clean,
                 "Colour panels: a clean pass before the picture");
    add_picture_options(command, arguments.file, arguments.options.picture);
    add_target_options(command, arguments.target);
}

}  // namespace epd
