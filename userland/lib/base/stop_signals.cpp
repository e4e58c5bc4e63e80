// SPDX-License-Identifier: MIT
#include "base/stop_signals.hpp"

#include <sys/signalfd.h>

#include <csignal>

#include "base/error.hpp"

namespace epd {

Fd catch_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : {SIGTERM, SIGINT, SIGHUP}) {
        sigaddset(&signals, number);
    }
    ::sigprocmask(SIG_BLOCK, &signals, nullptr);
    // A log that nobody reads any more must not end a refresh.
    std::signal(SIGPIPE, SIG_IGN);
    Fd fd(::signalfd(-1, &signals, SFD_CLOEXEC));
    if (!fd) {
        fail_errno("cannot catch signals");
    }
    return fd;
}

}  // namespace epd
