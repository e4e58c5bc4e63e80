// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "base/callback.hpp"
#include "refresh/blinking.hpp"
#include "refresh/engine.hpp"
#include "refresh/scene.hpp"

namespace epd {

/// Keeps the glass in step with a framebuffer: merges bursts of drawing, serves refresh requests,
/// tries again after a fault, and starts the panel's care. It owns no descriptor and never waits
/// for work: call run() at deadline().
class Presenter {
public:
    /// Reports a marker's result: 0 or an errno.
    using Complete = std::function<void(std::uint64_t marker, int error)>;

    /// `rotation` turns the framebuffer onto the glass.
    Presenter(Engine& engine, Clock& clock, Rotation rotation, Complete complete, Warn warn);

    /// Takes what may have changed in `area`. `pixels` is the whole XRGB8888 framebuffer.
    void draw(std::span<const std::uint32_t> pixels, Rect area);
    /// Says that what has been drawn is a whole frame, so that it need not settle.
    void finish_frame();

    /// Takes refresh requests, oldest first, and the newest one's marker.
    void request(std::span<const Mode> modes, std::uint64_t marker);

    /// Sets the mode for plain drawing, from the next drawing or request on.
    void set_mode(Mode mode);

    std::optional<Time> deadline() const;
    /// Does what is due. A fault of the panel is reported and retried, not thrown.
    void run();

    /// Runs an action of the engine's. If that fails, the glass is mended as after any fault.
    void attempt(Callback<void()> action);
    /// Parks the panel. It stays white until the next drawing or request. Fails inside a strict
    /// interval, since waiting would hold up the event loop.
    void park();
    /// Shows what is still pending, as the settings have it, and sleeps.
    void shut_down();

    /// Whether the glass has all that was drawn and asked for.
    bool idle() const { return !pending_; }
    /// Whether the glass has a picture that did not come from the framebuffer.
    bool keeps_own_picture() const { return !scene_.drawn() || engine_.history().parked; }
    /// The fault that keeps it from that, or empty.
    const std::string& failure() const { return failure_; }

private:
    /// A picture that the glass is still owed.
    struct Pending {
        Time first_drawn;
        Time due;
        Request request;
        /// It has settled once and been put off, so the next drawing settles anew.
        bool held = false;
    };

    struct Asked {
        std::uint64_t marker = 0;
        int error = 0;
    };

    Pending& owe();
    Request prepare(Request asked);
    bool hold_back_blinking();
    void present();
    void recover(const Error& error);
    void answer(int error);
    void report(const std::string& failure);

    Engine& engine_;
    Clock& clock_;
    Orientation orientation_;
    Complete complete_;
    Warn warn_;
    Time started_;

    Scene scene_;
    /// Where the scene may differ from the glass.
    Rect unshown_;
    Blinking blinking_;

    std::optional<Pending> pending_;
    std::optional<Asked> asked_;

    /// Whether a dead process's drive voltage may still be on.
    bool must_sleep_;
    Duration backoff_{};
    Time retry_at_ = Time::min();
    std::string failure_;
};

}  // namespace epd
