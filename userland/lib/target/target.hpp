// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "picture/raster.hpp"
#include "setup/setup.hpp"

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
    /// Of the frames that show() takes.
    virtual Size size() const = 0;

    /// Returns once the frame is on the glass.
    virtual void show(const Frame& frame, Mode mode) = 0;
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

    /// Without a daemon: sleeps the panel and saves its state. The destructor does as much, but
    /// drops any error.
    virtual void finish() = 0;
};

struct TargetOptions {
    std::string display;
    std::string panel;
    WiringChoice wiring;
    std::string emulate;
    std::vector<std::string> faults;
    std::string temperature;
    std::string trace;
};

enum class Route { Daemon, Direct, Emulated };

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
