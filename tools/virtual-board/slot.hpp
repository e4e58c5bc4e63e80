// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emulator/folder.hpp"

namespace epd {

/// An emulated panel in its folder, and the commands that tools/guest/board.py has for it.
class Slot {
public:
    Slot(std::string_view panel, std::filesystem::path folder, Clock& clock);

    Bus& bus() { return folder_->bus(); }
    emulator::Emulator& emulator() { return folder_->emulator(); }

    /// Whether the guest must wait before its next transfer.
    bool holding() { return emulator().report().counters.transfers + 1 == hold_at_; }

    /// Whether the panel has no D/C.
    bool takes_frames() { return emulator().model().chip == "IT8951"; }
    /// Passes on only a change, which is what the trace should show.
    void select(ChipSet chips);

    /// The PWR line.
    void set_power(bool on);

    /// After "live", replaces preview.png if a refresh has ended since it was last written.
    void update_preview();

    /// "status", "set SETTING", "mend", "cut-power", "hold-at TRANSFER", "end-refresh", "live",
    /// "glass FILE", "save" or "replace PANEL". Returns one line of JSON.
    std::string obey(std::string_view command);

private:
    void plug(std::string_view panel);

    std::filesystem::path path_;
    Clock& clock_;
    std::optional<emulator::Folder> folder_;
    std::uint64_t hold_at_ = 0;
    ChipSet selected_ = 0;
    bool mend_ = false;
    /// For each fall of the PWR line, whether the drive voltage was still on.
    std::vector<bool> voltage_at_falls_;
    bool live_ = false;
    std::optional<std::uint64_t> previewed_refreshes_;
};

}  // namespace epd
