// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <functional>

#include "base/wiring.hpp"
#include "bus/clock.hpp"
#include "panel/panel.hpp"
#include "refresh/history.hpp"

namespace epd {

struct StatePlace {
    /// Empty to keep nothing.
    std::filesystem::path path;
    /// Optional. Runs before a claim on the glass is written.
    std::function<void()> before_save;
};

/// A panel's History on disk. The file never claims a picture that the glass may not have: the
/// claim is withdrawn before the panel wakes, and made again once it sleeps.
class StateFile {
public:
    /// Without `keep` nothing is read or written, but an old claim is still removed if it can be.
    StateFile(StatePlace place, bool keep, const Panel& panel, const Clock& clock);

    /// Blank if there is no file. Fails if there is one that cannot be used.
    History load();
    void save(const History& history);
    /// Fails only when a claim on the glass would survive.
    void withdraw(const History& history);
    bool withdrawn() const { return withdrawn_; }

private:
    void write(const History& history);

    std::filesystem::path path_;
    std::function<void()> before_save_;
    bool keep_;
    const Panel& panel_;
    const Clock& clock_;
    bool withdrawn_ = false;
};

/// Where the daemon and direct commands keep the state of the panel on an SPI device: under
/// $EPD_STATE_DIR, /var/lib/epd, or the user's own state folder if that is closed to them.
std::filesystem::path state_path(const Wiring& wiring);
/// The folder of those files.
std::filesystem::path state_folder();

}  // namespace epd
