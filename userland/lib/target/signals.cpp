// SPDX-License-Identifier: MIT
#include "target/signals.hpp"

namespace epd {
namespace {

/// Returns the mask as it was.
sigset_t change_mask(int how) {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        sigaddset(&signals, number);
    }
    sigset_t before;
    ::pthread_sigmask(how, &signals, &before);
    return before;
}

}  // namespace

HeldSignals::HeldSignals() : before_(change_mask(SIG_BLOCK)) {}

HeldSignals::~HeldSignals() {
    ::pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

void InterruptibleClock::sleep(Duration duration) {
    const sigset_t before = change_mask(SIG_UNBLOCK);
    system_.sleep(duration);
    ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

}  // namespace epd
