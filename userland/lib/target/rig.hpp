// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "emulator/folder.hpp"
#include "refresh/engine.hpp"
#include "setup/setup.hpp"

namespace epd {

/// An Engine together with the bus that it drives, for a process that has a panel to itself.
class Rig {
public:
    /// A panel on wires. With a path for `trace`, finish() writes the traffic there.
    Rig(const Setup& setup, Clock& clock, const std::filesystem::path& trace, Warn warn);
    /// The emulated panel in `folder`.
    Rig(const Setup& setup, const std::filesystem::path& folder,
        const std::vector<std::string>& faults, Warn warn);
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;
    /// Finishes, if that is still to do, and drops any error.
    ~Rig();

    Engine& engine() { return *engine_; }
    /// Empty if the state has no place.
    std::filesystem::path state_path() const { return state_path_; }

    /// The engine's clock. An emulated one, which stands still by itself, first lets `real` pass.
    Clock& clock_after(Duration real);

    /// Writes what there is to see: the emulator's files, or the trace. Fails after a violation.
    void publish();
    /// Sleeps the panel, saves its state, lowers its power line, and publishes.
    void finish();

private:
    std::unique_ptr<emulator::Folder> folder_;
    Clock* clock_ = nullptr;
    std::unique_ptr<Bus> hardware_;
    std::unique_ptr<Bus> recorder_;
    std::filesystem::path trace_path_;
    std::filesystem::path state_path_;
    std::string trace_;
    std::unique_ptr<Engine> engine_;
};

}  // namespace epd
