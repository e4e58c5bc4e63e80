// SPDX-License-Identifier: MIT
#include "emulator/folder.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <fstream>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "bus/trace_recorder.hpp"
#include "emulator/snapshot.hpp"
#include "image/picture_file.hpp"
#include "picture/render.hpp"

namespace epd::emulator {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view state_name = "emulator.state";
constexpr std::string_view host_state_name = "host.state";

Fd lock_folder(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) {
        fail("cannot create the folder {}: {}", path.string(), error.message());
    }
    Fd folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!folder) {
        fail_errno("cannot open {}", path.string());
    }
    while (::flock(folder.get(), LOCK_EX) != 0) {
        if (errno != EINTR) {
            fail_errno("cannot lock {}", path.string());
        }
    }
    return folder;
}

[[noreturn]] void fail_state(const fs::path& folder, const Error& cause) {
    fail("cannot use {}: {}; remove it to start with a new panel", (folder / state_name).string(),
         cause.what());
}

std::optional<Snapshot> load_snapshot(const fs::path& folder) {
    std::error_code ignored;
    if (!fs::exists(folder / state_name, ignored)) {
        return std::nullopt;
    }
    const std::string bytes = read_file(folder / state_name, max_snapshot_bytes);
    try {
        return decode_snapshot(bytes);
    } catch (const Error& cause) {
        fail_state(folder, cause);
    }
}

/// For a host whose waits cannot be seen: one that lets BUSY end before it goes on has waited.
class Onlooker final : public TraceRecorder {
public:
    Onlooker(Emulator& emulator, const Clock& clock, Sink sink)
        : TraceRecorder(emulator, clock, std::move(sink)), emulator_(emulator) {}

    void command(std::uint8_t code) override {
        infer_wait();
        TraceRecorder::command(code);
    }
    void read(std::span<std::uint8_t> bytes) override {
        infer_wait();
        TraceRecorder::read(bytes);
    }
    void send(ByteSpan bytes, bool ends) override {
        if (!bytes.empty() && emulator_.busy() == Level::High) {
            note_wait();
        }
        TraceRecorder::send(bytes, ends);
    }
    void set_reset(Level level) override {
        infer_wait();
        TraceRecorder::set_reset(level);
    }

private:
    void infer_wait() {
        const Duration busy = emulator_.report().counters.busy;
        if (!emulator_.working() && std::exchange(busy_waited_for_, busy) != busy &&
            !emulator_.asleep()) {
            note_wait();
        }
    }

    Emulator& emulator_;
    Duration busy_waited_for_{};
};

}  // namespace

struct Folder::Contents {
    Contents(const fs::path& folder, const Model& model, Clock* host_clock)
        : path(folder),
          lock(lock_folder(folder)),
          clock(host_clock != nullptr ? *host_clock : own_clock),
          emulator(model, clock) {
        const auto sink = [this](std::string_view lines) {
            trace << lines;
            unsaved = true;
        };
        if (host_clock != nullptr) {
            forget_host();
            recorder = std::make_unique<Onlooker>(emulator, clock, sink);
        } else {
            resume();
            recorder = std::make_unique<TraceRecorder>(emulator, clock, sink);
        }
        trace.open(path / "wire.trace");
        trace << "# panel: " << model.id << '\n';
        flush_trace();
    }

    void resume() {
        const std::optional<Snapshot> snapshot = load_snapshot(path);
        if (!snapshot) {
            forget_host();
            return;
        }
        if (snapshot->panel != emulator.model().id) {
            fail("{} holds an emulated {}, not a {}; use another folder, or remove this one",
                 path.string(), printable(snapshot->panel), emulator.model().id);
        }
        own_clock.sleep(snapshot->now - own_clock.now());
        try {
            emulator.restore(snapshot->board);
        } catch (const Error& cause) {
            fail_state(path, cause);
        }
    }

    void forget_host() const {
        if (::unlink((path / host_state_name).c_str()) != 0 && errno != ENOENT) {
            fail_errno("cannot remove {}", (path / host_state_name).string());
        }
    }

    void flush_trace() {
        if (!trace.flush()) {
            fail_errno("cannot write {}", (path / "wire.trace").string());
        }
    }

    fs::path path;
    Fd lock;
    VirtualClock own_clock;
    Clock& clock;
    Emulator emulator;
    std::ofstream trace;
    std::unique_ptr<TraceRecorder> recorder;
    bool unsaved = true;
    /// What the two pictures show, once this process has written them.
    std::optional<Frame> pictured;
};

Folder::Folder(const fs::path& path, const Model& model)
    : contents_(std::make_unique<Contents>(path, model, nullptr)) {}

Folder::Folder(const fs::path& path, const Model& model, Clock& clock)
    : contents_(std::make_unique<Contents>(path, model, &clock)) {}

Folder::~Folder() {
    try {
        if (contents_->unsaved) {
            save();
        }
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): nobody is left to tell
    }
}

std::optional<std::string> Folder::panel_of(const fs::path& path) {
    const std::optional<Snapshot> snapshot = load_snapshot(path);
    return snapshot ? std::optional(snapshot->panel) : std::nullopt;
}

Bus& Folder::bus() {
    return *contents_->recorder;
}

Clock& Folder::clock() {
    return contents_->clock;
}

Emulator& Folder::emulator() {
    return contents_->emulator;
}

fs::path Folder::host_state() const {
    return contents_->path / host_state_name;
}

void Folder::forget_host() {
    contents_->forget_host();
}

void Folder::save() {
    Emulator& panel = emulator();
    const fs::path& path = contents_->path;
    std::string board = panel.save();
    replace_file(path / state_name,
                 encode_snapshot({panel.model().id, clock().now(), std::move(board)}));
    if (contents_->pictured != panel.glass()) {
        save_png(path / "glass.png", panel.glass(), nominal_colours());
        save_png(path / "preview.png", panel.glass(), seen_colours(panel.model().inks));
        contents_->pictured = panel.glass();
    }
    contents_->flush_trace();
    replace_file(path / "report.json", to_json(panel.report(), panel.asleep()));
    contents_->unsaved = false;
}

void Folder::finish() {
    save();
    const auto& violations = emulator().report().violations;
    if (!violations.empty()) {
        fail("the emulated panel saw a violation: {}; {} lists all {}", violations.front(),
             (contents_->path / "report.json").string(), violations.size());
    }
}

}  // namespace epd::emulator
