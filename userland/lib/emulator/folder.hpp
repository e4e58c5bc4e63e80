// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "emulator/emulator.hpp"

namespace epd::emulator {

/// An emulated panel that lives in a folder from one command to the next.
class Folder {
public:
    /// Opens or creates the folder, waiting while another process has it. Fails when it was made
    /// for another panel. The panel runs on a virtual clock that the folder keeps.
    Folder(const std::filesystem::path& path, const Model& model);
    /// For a host that is not this process: a new panel on `clock`, whatever the folder held. The
    /// host's waits are inferred from BUSY, and of its delays only the reset pulses are seen.
    Folder(const std::filesystem::path& path, const Model& model, Clock& clock);
    /// Calls save() if anything has happened since the last one, and drops its errors.
    ~Folder();

    /// The id of the panel that a folder was made for, or nothing when it holds none.
    static std::optional<std::string> panel_of(const std::filesystem::path& path);

    /// The emulator, behind the recorder of wire.trace.
    Bus& bus();
    Clock& clock();
    Emulator& emulator();

    /// Where the host keeps its own state. The file is removed when the panel is new.
    std::filesystem::path host_state() const;
    /// Removes that file, for traffic that does not come from the host.
    void forget_host();

    /// Lets a refresh in progress end, then writes the state, glass.png, preview.png, wire.trace
    /// and report.json. The last two cover everything since the folder was opened.
    void save();
    /// save(), then fails if there has been a violation, naming the first.
    void finish();

private:
    struct Contents;
    std::unique_ptr<Contents> contents_;
};

}  // namespace epd::emulator
