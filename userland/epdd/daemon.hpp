// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "control/server.hpp"
#include "framebuffer/damage_queue.hpp"
#include "refresh/presenter.hpp"
#include "setup/setup.hpp"

namespace epd {

/// One display's event loop, on one thread. While the panel is busy the loop serves the control
/// socket alone: damage waits in the kernel's queue, and signals wait in their descriptor.
class Daemon {
public:
    Daemon(const DisplayInfo& display, const Setup& setup);
    Daemon(const Daemon&) = delete;
    Daemon& operator=(const Daemon&) = delete;

    /// Returns, with the panel asleep, after SIGTERM, SIGINT or SIGHUP, or when the display is
    /// gone.
    void run();

private:
    /// False when it is time to stop.
    bool step();
    void take_damage();
    bool await_panel(int fd, Duration timeout);
    std::string handle(const Message& message);

    std::string name_;
    Fd signals_;
    SystemClock clock_;
    DamageQueue queue_;
    std::unique_ptr<Bus> bus_;
    Engine engine_;
    Presenter presenter_;
    ControlServer server_;
    bool driving_ = false;
};

}  // namespace epd
