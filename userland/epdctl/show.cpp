// SPDX-License-Identifier: MIT
#include "base/error.hpp"
#include "base/mode.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/picture_options.hpp"
#include "epdctl/target_options.hpp"
#include "refresh/planner.hpp"

namespace epd {
namespace {

struct ShowArguments {
    PictureOptions picture;
    TargetOptions target;
    std::optional<Mode> mode;
    std::string waveform;
    bool clean = false;
};

/// The mode in which the waveform is the one used.
Mode mode_with_waveform(Mode asked, const WaveformFile& file) {
    const Mode mode = file.waveform.mode;
    if (asked != Mode::Auto && asked != mode) {
        throw UsageError(fmt::format(
            "the waveform is for {0} mode, so --mode {1} would not use it; give --mode {0}, or "
            "change `mode` in the file",
            name_of(mode), name_of(asked)));
    }
    return mode;
}

void show_on(Target& target, const ShowArguments& arguments) {
    Mode mode = arguments.mode.value_or(Mode::Auto);
    Panel panel = target.panel();
    std::optional<WaveformFile> waveform;
    if (arguments.waveform.empty()) {
        target.require(mode);
    } else {
        waveform = read_waveform(arguments.waveform);
        install_waveform(panel, waveform->waveform);
        mode = mode_with_waveform(mode, *waveform);
    }
    panel.inks = chosen_inks(arguments.picture, panel.inks);
    const Frame frame = make_frame(arguments.picture, target.size(),
                                   palette_for(panel, mode == Mode::Auto ? target.mode() : mode));

    // Only now, with the picture known to be good, is anything changed.
    if (waveform) {
        target.load_waveform(*waveform);
    }
    if (arguments.clean) {
        target.clean_next();
    }
    target.show(frame, arguments.clean && mode == Mode::Auto ? Mode::Full : mode);
}

void show(const ShowArguments& arguments) {
    with_target(arguments.target, [&](Target& target) { show_on(target, arguments); });
}

}  // namespace

void add_show(Command program) {
    Command command = program.subcommand("show", "Show a picture");
    auto& arguments = command.runs(show);
    add_mode_option(command, "--mode", arguments.mode, "How to refresh");
    command.text("--waveform", arguments.waveform, "Refresh with this waveform").named("FILE");
    command.flag("--clean", arguments.clean, "Colour panels: a clean pass before the picture");
    add_picture_options(command, arguments.picture);
    add_target_options(command, arguments.target);
}

}  // namespace epd
