// SPDX-License-Identifier: MIT
#include "epdd/daemon.hpp"

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/mode.hpp"
#include "base/poll.hpp"
#include "base/stop_signals.hpp"
#include "base/text.hpp"
#include "bus/hardware.hpp"
#include "cli/command.hpp"
#include "control/status.hpp"
#include "epdd/log.hpp"
#include "refresh/state_format.hpp"

namespace epd {
namespace {

/// Long enough for a direct command to finish a colour refresh.
constexpr Duration patience = 45s;

/// As for the socket.
constexpr mode_t owner_and_group = 0640;

}  // namespace

Daemon::Daemon(const DisplayInfo& display, const Setup& setup)
    : name_(display.name),
      signals_(catch_signals()),
      queue_(display),
      bus_(open_hardware(setup.wiring, patience, std::bind_front(&Daemon::await_panel, this))),
      engine_(setup.panel, setup.settings, *bus_, clock_, {state_path(setup.wiring)},
              quiet_log(clock_)),
      presenter_(engine_, clock_, display.rotation,
                 std::bind_front(&DamageQueue::complete, &queue_), quiet_log(clock_)),
      server_(socket_path(name_), std::bind_front(&Daemon::handle, this)) {}

void Daemon::run() {
    complain(formatted("{} is ready, with {}", name_, engine_.panel().id));
    notify_ready();
    try {
        while (step()) {
        }
        presenter_.shut_down();
    } catch (const std::exception&) {
        engine_.release();
        throw;
    }
}

bool Daemon::step() {
    const auto deadline = server_.has_queued() ? clock_.now() : presenter_.deadline();
    const auto [signal, damage, control] =
        poll_for(deadline ? std::optional(*deadline - clock_.now()) : std::nullopt, signals_.get(),
                 queue_.fd(), server_.fd());
    if ((damage.revents & (POLLHUP | POLLERR)) != 0) {
        complain(name_ + " is gone");
        return false;
    }
    if (damage.revents != 0) {
        take_damage();
    }
    if (signal.revents != 0) {
        return false;
    }
    if (control.revents != 0) {
        server_.serve();
    }
    presenter_.run();
    if (server_.has_queued()) {
        server_.serve_queued();
    }
    return true;
}

void Daemon::take_damage() {
    const Damage damage = queue_.take();
    for (const Rect area : damage.rects) {
        presenter_.draw(queue_.pixels(), area);
    }
    if (damage.complete) {
        presenter_.finish_frame();
    }
    if (!damage.requests.empty()) {
        presenter_.request(damage.requests, damage.marker);
    }
}

bool Daemon::await_panel(int fd, Duration timeout) {
    const auto [panel, control] = poll_for(timeout, fd, server_.fd());
    if (control.revents != 0) {
        driving_ = true;
        server_.serve();
        driving_ = false;
    }
    return panel.revents != 0;
}

std::string Daemon::handle(const Message& message) {
    const Activity activity{name_, driving_, !presenter_.idle()};
    switch (message.verb) {
    case Verb::Status:
        return status_text(engine_, activity);
    case Verb::StatusJson:
        return status_json(engine_, activity);
    case Verb::Mode:
        if (const auto mode = mode_named(message.text)) {
            presenter_.set_mode(*mode);
        } else if (!message.text.empty()) {
            fail("\"{}\" is no mode", printable(message.text.substr(0, 32)));
        }
        return std::string(name_of(engine_.history().mode));
    case Verb::Require:
        require_mode(engine_.panel(), mode_named(message.text).value_or(Mode::Auto));
        break;
    case Verb::Note:
        return engine_.note();
    case Verb::Failure:
        return presenter_.failure();
    case Verb::OwnPicture:
        return presenter_.keeps_own_picture() ? "yes" : "";
    case Verb::Waveform:
        engine_.install(parse_waveform(message.text, "the waveform"));
        break;
    case Verb::Clean:
        engine_.clean_next();
        break;
    case Verb::Sleep:
        presenter_.attempt([this] { engine_.sleep(); });
        break;
    case Verb::Park:
        presenter_.park();
        break;
    case Verb::Probe:
        presenter_.attempt([this] { engine_.probe(); });
        break;
    case Verb::Glass:
        replace_file(
            glass_path(name_),
            encode_state(engine_.history(), engine_.panel(), {clock_.now(), clock_.wall()}),
            owner_and_group);
        break;
    case Verb::Measurements:
        return measurements_text(engine_.take_measurements());
    }
    return {};
}

}  // namespace epd
