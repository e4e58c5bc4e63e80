// SPDX-License-Identifier: MIT
#include "target/rig.hpp"

#include "base/error.hpp"
#include "base/file.hpp"
#include "bus/hardware.hpp"
#include "bus/trace_recorder.hpp"
#include "emulator/model_of.hpp"
#include "framebuffer/displays.hpp"

namespace epd {
namespace {

/// Another command gives the panel up when its refresh ends. A daemon never does.
Duration patience(const Panel& panel) {
    return find_displays().empty() ? panel.refresh_limit : 2s;
}

/// The panel that is plugged in. One whose BUSY rests at the other level is left for the driver to
/// find out, as on real wires. Any other mix-up is refused by the folder.
Panel fitted_panel(const Panel& wanted, const std::filesystem::path& folder) {
    const auto held = emulator::Folder::panel_of(folder);
    if (!held || *held == wanted.id) {
        return wanted;
    }
    try {
        if (Panel panel = Catalog().panel(*held);
            panel.chip.idles_high() != wanted.chip.idles_high()) {
            return panel;
        }
    } catch (const Error&) {
        return wanted;  // The folder names the mix-up.
    }
    return wanted;
}

}  // namespace

Rig::Rig(const Setup& setup, Clock& clock, const std::filesystem::path& trace, Warn warn)
    : clock_(&clock),
      hardware_(open_hardware(setup.wiring, patience(setup.panel))),
      trace_path_(trace),
      state_path_(epd::state_path(setup.wiring)) {
    for (const std::string& warning : setup.warnings) {
        warn(warning);
    }
    if (!trace.empty()) {
        write_output(trace, "");
        recorder_ = std::make_unique<TraceRecorder>(
            *hardware_, clock, [this](std::string_view line) { trace_ += line; });
    }
    engine_ =
        std::make_unique<Engine>(setup.panel, setup.settings, recorder_ ? *recorder_ : *hardware_,
                                 clock, StatePlace{state_path_}, std::move(warn));
}

Rig::Rig(const Setup& setup, const std::filesystem::path& folder,
         const std::vector<std::string>& faults, Warn warn) {
    const Panel fitted = fitted_panel(setup.panel, folder);
    folder_ = std::make_unique<emulator::Folder>(folder, emulator::model_of(fitted));
    folder_->emulator().quirks().pull_up = setup.wiring.busy_pulled_up;
    for (const std::string& fault : faults) {
        folder_->emulator().set(fault);
    }
    state_path_ = fitted.id == setup.panel.id ? folder_->host_state() : "";
    // The emulated glass is a file too, and must be written before the state that describes it.
    const StatePlace state{state_path_, [this] { folder_->save(); }};
    engine_ = std::make_unique<Engine>(setup.panel, setup.settings, folder_->bus(),
                                       folder_->clock(), state, std::move(warn));
}

Rig::~Rig() {
    try {
        engine_->release();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the panel is powered down
    }
    try {
        if (recorder_) {
            publish();
        }
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): nobody is left to tell
    }
}

Clock& Rig::clock_after(Duration real) {
    if (!folder_) {
        return *clock_;
    }
    folder_->clock().sleep(real);
    return folder_->clock();
}

void Rig::publish() {
    if (folder_) {
        folder_->finish();
    } else if (recorder_) {
        write_output(trace_path_, trace_);
    }
}

void Rig::finish() {
    engine_->release();
    publish();
}

}  // namespace epd
