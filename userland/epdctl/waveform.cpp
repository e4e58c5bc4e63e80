// SPDX-License-Identifier: MIT
#include "base/environment.hpp"
#include "base/error.hpp"
#include "base/file.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"
#include "panel/recipe.hpp"
#include "target/daemon_target.hpp"
#include "waveform/describe.hpp"
#include "waveform/fields.hpp"
#include "waveform/import.hpp"
#include "waveform/write.hpp"

namespace epd {
namespace {

struct WaveformArguments {
    std::string file;
    std::string panel;
    std::string output;
    std::string display;
    std::optional<Mode> mode;
    std::vector<std::string> arrays;
    std::optional<Layout> layout;
};

/// Puts a waveform as the panel would run it, and returns what the panel sends before it.
Prelude fit_to_panel(Waveform& waveform, const std::string& name) {
    if (name.empty()) {
        return {};
    }
    Panel panel = Catalog().panel(name);
    install_waveform(panel, waveform);
    const Recipe& recipe = panel.modes.at(waveform.mode);
    waveform = recipe.waveform.value_or(waveform);
    return {setup_before_waveform(panel, recipe), panel.chip.frame_rates};
}

void emit(const WaveformArguments& arguments, const std::string& text) {
    if (arguments.output.empty() || arguments.output == "-") {
        print(text);
    } else {
        std::error_code ignored;
        if (std::filesystem::equivalent(arguments.file, arguments.output, ignored)) {
            throw UsageError("-o names the file that is read; give another");
        }
        write_output(arguments.output, text);
    }
}

template <std::string (*Describe)(const Waveform&, const Prelude&)>
void describe(const WaveformArguments& arguments) {
    Waveform waveform = read_waveform(arguments.file).waveform;
    const Prelude setup = fit_to_panel(waveform, arguments.panel);
    emit(arguments, Describe(waveform, setup));
}

void import_file(const WaveformArguments& arguments) {
    const bool piped = arguments.file == "-";
    const std::filesystem::path path = piped ? "/dev/stdin" : arguments.file;
    const std::string origin = piped ? "standard input" : arguments.file;
    ImportChoice choice{.layout = arguments.layout, .warn = warn};
    if (!choice.layout && !arguments.panel.empty()) {
        // Lengths tell all the others.
        const auto layout = Catalog().panel(arguments.panel).chip.layout;
        choice.layout =
            layout == Layout::Il3895 || layout == Layout::Ssd1608 || layout > Layout::Uc81xx
                ? layout
                : std::nullopt;
    }
    for (const std::string& names : arguments.arrays) {
        for (const std::string_view name : split(names, ',')) {
            choice.arrays.emplace_back(trim(name));
        }
    }
    constexpr std::size_t largest_driver = 4 << 20;
    const Lut lut = import_lut(read_file(path, largest_driver), origin, choice);

    const bool named = arguments.mode && *arguments.mode != Mode::Auto;
    const Mode mode = named ? *arguments.mode : likely_mode(lut);
    const std::string text = waveform_file(lut, piped ? "imported" : path.stem().string(), mode);
    Waveform waveform = parse_waveform(text, origin);
    fit_to_panel(waveform, arguments.panel);
    emit(arguments, text);
    if (!named) {
        complain(
            formatted("it looks like a {} waveform; if it is not, give --mode", name_of(mode)));
    }
}

void load(const WaveformArguments& arguments) {
    const WaveformFile file = read_waveform(arguments.file);
    open_daemon_target(given_or_variable(arguments.display, "EPD_DISPLAY"), terminal())
        ->load_waveform(file);
}

WaveformArguments& add_common(Command command, void (*action)(const WaveformArguments&),
                              const char* file_help) {
    auto& arguments = command.runs(action);
    command.text("file", arguments.file, file_help).required().named("FILE");
    if (action == load) {
        command.text("--display", arguments.display, "Which display, if several run").named("NAME");
    } else {
        command.text("--panel", arguments.panel, "Check it against this panel too").named("ID");
        command.text("-o,--output", arguments.output, "Instead of standard output").named("FILE");
    }
    return arguments;
}

}  // namespace

void add_waveform(Command program) {
    constexpr const char* file_help = "A waveform file, or the name of a built-in one";
    Command waveform =
        program.subcommand("waveform", "Check, print, plot, import or load a waveform");
    add_common(waveform.subcommand("check", "Report duration, voltages and net DC"),
               describe<summary_text>, file_help);
    add_common(waveform.subcommand("show", "Print the phases"), describe<phases_text>, file_help);
    add_common(waveform.subcommand("plot", "Draw the phases as SVG"), describe<plot_svg>,
               file_help);
    Command importer = waveform.subcommand("import", "Make a waveform file from a driver's table");
    auto& arguments =
        add_common(importer, import_file, "Raw bytes, or C, C++, Python or Rust; - for input");
    importer
        .texts("--array", arguments.arrays,
               "Which of the file's arrays: names, with * for anything")
        .named("NAME,...");
    importer
        .parsed(
            "--controller",
            [&arguments](const std::string& name) {
                arguments.layout = layout_named(name);
                if (!arguments.layout) {
                    fail("no waveform can be loaded on {}; {}", quote(name),
                         suggest(name, words_of(layout_names)));
                }
            },
            "The chip, where the lengths do not tell it")
        .named("NAME");
    add_mode_option(importer, "--mode", arguments.mode, "The mode that it is for");
    add_common(waveform.subcommand("load", "Give it to the running daemon, until that restarts"),
               load, file_help);
}

}  // namespace epd
