// SPDX-License-Identifier: MIT
#include "cli/picture_options.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"
#include "picture/render.hpp"
#include "target/show.hpp"

namespace epd {
namespace {

struct ScreenshotArguments {
    TargetOptions target;
    std::string output;
    bool preview = false;
};

void screenshot(const ScreenshotArguments& arguments) {
    with_target(arguments.target, [&](Target& target) {
        save_png(arguments.output, known_glass(target),
                 arguments.preview ? seen_colours(target.panel().inks) : nominal_colours());
    });
}

}  // namespace

void add_screenshot(Command program) {
    Command command = program.subcommand("screenshot", "Write what the glass is known to show");
    auto& arguments = command.runs(screenshot);
    add_output_options(command, arguments.output, arguments.preview);
    add_target_options(command, arguments.target);
}

}  // namespace epd
