// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "picture/raster.hpp"
#include "setup/setup.hpp"
#include "target/dot_file.hpp"

namespace epd {

/// The daemon opens no path for a client, so it is sent the text.
struct WaveformFile {
    std::string text;
    Waveform waveform;
};

/// By name or path.
WaveformFile read_waveform(const std::string& name);

/// A panel as a program sees it, whether behind the daemon, on wires, or emulated.
class Target {
public:
    virtual ~Target() = default;

    virtual const Panel& panel() const = 0;
    virtual const UserSettings& settings() const = 0;
    virtual DotFile& dots() = 0;
    /// Of the frames that show() takes.
    virtual Size size() const = 0;

    /// How those are turned to lie on the glass.
    virtual Rotation rotation() const = 0;

    /// Returns once the frame is on the glass.
    void show(const Frame& frame, Mode mode) { show_in(whole(size()), frame, mode); }
    void clear() { show(Frame(size(), Ink::White), Mode::Full); }
    /// `frame` has the size of `area`. The rest stays, or is white if it is not known.
    virtual void show_in(Rect area, const Frame& frame, Mode mode) = 0;
    /// As show_in(), for a picture that nobody is waiting for. If the glass has it already, or the
    /// panel's care allows no refresh yet, nothing is done. Returns how long to wait, or zero.
    virtual Duration offer_in(Rect area, const Frame& frame, Mode mode) = 0;
    /// As show() would take it. Unset when it is not known.
    virtual std::optional<Frame> glass() = 0;
    virtual void refresh(Rect area, Mode mode) = 0;
    virtual void sleep() = 0;
    virtual void park() = 0;

    /// Fails unless the panel has the mode, which a loaded waveform may have given it.
    virtual void require(Mode mode) = 0;
    /// What Mode::Auto stands for.
    virtual Mode mode() = 0;
    virtual void set_mode(Mode mode) = 0;
    virtual void load_waveform(const WaveformFile& file) = 0;
    virtual void clean_next() = 0;
    virtual std::string status(bool json) = 0;
    /// The BUSY times since the last call, a line a step.
    virtual std::string take_measurements() = 0;

    /// Without a daemon: sleeps the panel and saves its state. The destructor does as much, but
    /// drops any error.
    virtual void finish() = 0;

protected:
    /// The glass, or white if it is not known, with `part` in `area`.
    Frame glass_with(Rect area, const Frame& part);
};

struct TargetOptions {
    std::string display;
    std::string panel;
    WiringChoice wiring;
    std::string emulate;
    std::vector<std::string> faults;
    std::string temperature;
    std::string trace;
    std::string vcom;
    /// Without a daemon: only turn the drive voltage off after a refresh, since more will follow.
    bool stay_awake = false;
};

enum class Route { Daemon, Direct, Emulated };

/// Fills in what the options leave open: from EPD_PANEL, EPD_BOARD, EPD_EMULATE and EPD_DISPLAY,
/// then from the running displays, then from the board in the settings.
TargetOptions resolve(TargetOptions options);

/// Fails with a UsageError when the options do not belong together.
Route route_of(const TargetOptions& options);

/// How a target reaches its user.
struct Listener {
    std::function<void(const std::string&)> warn;
    /// Must call its argument, which waits for the glass.
    std::function<void(const std::function<void()>&)> while_waiting = [](const auto& wait) {
        wait();
    };
};

std::unique_ptr<Target> open_target(const TargetOptions& options, Listener listener);

}  // namespace epd
