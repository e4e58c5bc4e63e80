// SPDX-License-Identifier: MIT
#include "refresh/state_file.hpp"

#include <unistd.h>

#include <cstdlib>

#include "base/error.hpp"
#include "base/file.hpp"
#include "refresh/state_format.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

}  // namespace

StateFile::StateFile(StatePlace place, bool keep, const Panel& panel, const Clock& clock)
    : path_(std::move(place.path)),
      before_save_(std::move(place.before_save)),
      keep_(keep && !path_.empty()),
      panel_(panel),
      clock_(clock) {}

History StateFile::load() {
    std::error_code ignored;
    if (!keep_ || !fs::exists(path_, ignored)) {
        return blank_history(panel_);
    }
    try {
        return decode_state(read_file(path_, state_size_limit), panel_,
                            {clock_.now(), clock_.wall()});
    } catch (const Error& error) {
        fail("cannot use the saved state in {}: {}", path_.string(), error.what());
    }
}

void StateFile::save(const History& history) {
    if (!keep_) {
        return;
    }
    if (before_save_) {
        before_save_();
    }
    withdrawn_ = false;
    write(history);
}

void StateFile::withdraw(const History& history) {
    if (withdrawn_) {
        return;
    }
    if (!keep_) {
        std::error_code ignored;
        fs::remove(path_, ignored);
        withdrawn_ = true;
        return;
    }
    History doubtful = history;
    doubtful.glass.reset();
    doubtful.interrupted = true;
    try {
        write(doubtful);
    } catch (const Error&) {
        // A full disk still lets a file be removed.
        std::error_code error;
        if (fs::exists(path_, error) && !fs::remove(path_, error)) {
            fail(
                "cannot change {}: {}; the glass is left alone, or the file would describe it "
                "wrongly; make the folder writable, or set save_state = false",
                path_.string(), error.message());
        }
        sync_parent(path_);
    }
    withdrawn_ = true;
}

void StateFile::write(const History& history) {
    std::error_code reported_by_the_write;
    fs::create_directories(path_.parent_path(), reported_by_the_write);
    replace_file(path_, encode_state(history, panel_, {clock_.now(), clock_.wall()}));
}

fs::path state_folder() {
    if (const char* folder = std::getenv("EPD_STATE_DIR")) {
        return folder;
    }
    fs::path system = "/var/lib/epd";
    // A read-only file system is no reason to move: the old claim would stay behind.
    if (::geteuid() == 0 || ::access(system.c_str(), W_OK) == 0 || errno == EROFS) {
        return system;
    }
    if (const char* folder = std::getenv("XDG_STATE_HOME"); folder != nullptr && *folder == '/') {
        return fs::path(folder) / "epd";
    }
    const char* home = std::getenv("HOME");
    return home != nullptr ? fs::path(home) / ".local/state/epd" : system;
}

fs::path state_path(const Wiring& wiring) {
    std::error_code error;
    const fs::path device = fs::canonical(wiring.spi, error);
    return state_folder() / ((error ? fs::path(wiring.spi) : device).filename() += ".state");
}

}  // namespace epd
