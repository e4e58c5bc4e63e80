// SPDX-License-Identifier: MIT

#include "base/environment.hpp"
#include "cli/wiring_options.hpp"
#include "control/display_setup.hpp"
#include "epdd/console.hpp"
#include "epdd/daemon.hpp"
#include "epdd/grant.hpp"

namespace epd {
namespace {

struct Arguments {
    std::string display;
    WiringChoice wiring;
    std::string vcom;
    std::string grant;
    bool console = false;
};

void serve(const Arguments& arguments) {
    if (arguments.console) {
        take_console();
        return;
    }
    const DisplayInfo display = find_display(given_or_variable(arguments.display, "EPD_DISPLAY"));
    const Setup setup = find_display_setup(display, arguments.wiring, arguments.vcom);
    if (!arguments.grant.empty()) {
        grant_nodes(setup.wiring, arguments.grant);
        return;
    }
    for (const std::string& warning : setup.warnings) {
        warn(warning);
    }
    Daemon(display, setup).run();
}

void define(Command program) {
    auto& arguments = program.runs(serve);
    program.text("display", arguments.display, "Such as epd0; without it, the only display")
        .named("NAME");
    program.text("--grant", arguments.grant, "Only give this user the nodes that the display needs")
        .named("USER");
    program.flag("--take-console", arguments.console, "Only move the text console to its display");
    add_vcom_option(program, arguments.vcom);
    add_wiring_options(program, arguments.wiring);
}

}  // namespace
}  // namespace epd

int main(int argc, char** argv) {
    return epd::run_program("epdd", "Shows a framebuffer of epdfb on its e-paper panel.",
                            epd::define, argc, argv);
}
