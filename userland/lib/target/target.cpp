// SPDX-License-Identifier: MIT
#include "target/target.hpp"

#include "base/environment.hpp"
#include "base/error.hpp"
#include "base/items.hpp"
#include "base/text.hpp"
#include "emulator/quirks.hpp"
#include "framebuffer/displays.hpp"
#include "panel/vcom.hpp"
#include "target/daemon_target.hpp"
#include "target/direct_target.hpp"

namespace epd {
namespace {

void check_values(const TargetOptions& options) {
    try {
        if (!options.temperature.empty()) {
            parse_thermometer(options.temperature, 0);
        }
        if (!options.vcom.empty()) {
            parse_vcom(options.vcom);
        }
        emulator::Quirks quirks;
        emulator::Faults faults;
        for (const std::string& fault : options.faults) {
            emulator::apply_setting(fault, quirks, faults);
        }
    } catch (const Error& error) {
        throw UsageError(error.what());
    }
}

void find_what_is_there(TargetOptions& options) {
    const std::vector<DisplayInfo> displays = find_displays();
    const std::string id = options.panel.empty() ? "" : Catalog().panel(options.panel).id;
    if (find_by(displays, &DisplayInfo::panel, id) != nullptr) {
        options.panel.clear();
        options.display = id;
    } else if (displays.empty() || !id.empty()) {
        options.wiring.board = load_settings(id).wiring.board;
    }
}

}  // namespace

Frame Target::glass_with(Rect area, const Frame& part) {
    Frame all = glass().value_or(Frame(size(), Ink::White));
    paste(all, part, area.x, area.y);
    return all;
}

WaveformFile read_waveform(const std::string& name) {
    WaveformFile file{Catalog().waveform_text(name)};
    try {
        file.waveform = parse_waveform(file.text, name);
    } catch (const Error& error) {
        const bool toml = lower(name).ends_with(".toml");
        fail("{}{}", error.what(),
             toml ? "" : " (a driver's table needs `epdctl waveform import` first)");
    }
    return file;
}

TargetOptions resolve(TargetOptions options) {
    if (!options.display.empty()) {
        return options;
    }
    const bool named = !options.panel.empty();
    options.panel = given_or_variable(options.panel, "EPD_PANEL");
    if (options.wiring == WiringChoice{}) {
        options.emulate = given_or_variable(options.emulate, "EPD_EMULATE");
    }
    if (!options.emulate.empty()) {
        return options;
    }
    const std::string display = given_or_variable({}, "EPD_DISPLAY");
    if (!named && !display.empty() && options.wiring == WiringChoice{}) {
        options.panel.clear();
        options.display = display;
        return options;
    }
    options.wiring.board = given_or_variable(options.wiring.board, "EPD_BOARD");
    if (options.wiring == WiringChoice{}) {
        find_what_is_there(options);
    }
    return options;
}

Route route_of(const TargetOptions& options) {
    const bool wired = options.wiring != WiringChoice{};
    const bool emulated = !options.emulate.empty();
    const auto refuse_if = [](bool wrong, const char* why) {
        if (wrong) {
            throw UsageError(why);
        }
    };
    refuse_if(
        !options.display.empty() && (wired || emulated || !options.panel.empty()),
        "--display names a running display; it does not go with --panel, --board or --emulate");
    refuse_if(wired && emulated, "--emulate does not go with --board or other wiring options");
    refuse_if(emulated && options.panel.empty(), "--emulate needs --panel ID; see `epdctl panels`");
    refuse_if(!options.faults.empty() && !emulated, "--fault needs --emulate");
    refuse_if(!options.trace.empty() && !wired, "--trace needs --board");
    check_values(options);
    if (wired || emulated) {
        return emulated ? Route::Emulated : Route::Direct;
    }
    if (!options.panel.empty()) {
        Catalog().panel(options.panel);  // A misspelt panel is the more useful thing to hear of.
        throw UsageError("--panel needs --board NAME for a real panel, or --emulate DIR");
    }
    refuse_if(!options.temperature.empty(),
              "--temperature needs --panel; a daemon's sensor is set in its settings");
    refuse_if(!options.vcom.empty(),
              "--vcom needs --panel; a daemon's VCOM is set in the overlay or in its settings");
    return Route::Daemon;
}

std::unique_ptr<Target> open_target(const TargetOptions& options, Listener listener) {
    return route_of(options) == Route::Daemon
               ? open_daemon_target(options.display, std::move(listener))
               : open_direct_target(options, std::move(listener));
}

}  // namespace epd
