// SPDX-License-Identifier: MIT
#include "framebuffer/damage_queue.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <map>

#include "base/error.hpp"
#include "uapi/epdfb.h"

namespace epd {
namespace {

Fd claim(const DisplayInfo& display) {
    const std::string path = display.node;
    Fd device(::open(path.c_str(), O_RDWR | O_CLOEXEC));
    if (!device && errno == EACCES) {
        fail("cannot open {} for writing; only its owner or root can run the daemon", path);
    }
    if (!device) {
        fail_errno("cannot open {}", path);
    }
    const epdfb_claim request{.version = EPDFB_ABI_VERSION};
    if (::ioctl(device.get(), EPDFB_IOC_CLAIM, &request) == 0) {
        return device;
    }
    if (errno == EBUSY) {
        fail("another epdd already runs {}; stop it first", display.name);
    }
    fail_errno("cannot become the daemon of {}", display.name);
}

}  // namespace

DamageQueue::DamageQueue(const DisplayInfo& display)
    : name_(display.name),
      device_(claim(display)),
      frame_(device_, sizeof(std::uint32_t) * display.size.width * display.size.height, PROT_READ) {
}

Damage DamageQueue::take() {
    epdfb_damage taken{};
    if (::ioctl(device_.get(), EPDFB_IOC_TAKE, &taken) != 0) {
        fail_errno("cannot take the damage of {}", name_);
    }
    Damage damage{.complete = (taken.flags & EPDFB_DAMAGE_COMPLETE) != 0};
    for (const epdfb_rect& rect : std::span(taken.rects, taken.count)) {
        damage.rects.push_back({static_cast<int>(rect.x), static_cast<int>(rect.y),
                                static_cast<int>(rect.width), static_cast<int>(rect.height)});
    }
    std::map<std::uint64_t, Mode> by_age;
    for (int mode = EPDFB_MODE_AUTO; mode <= EPDFB_MODE_GRAY; ++mode) {
        if (taken.markers[mode] != 0) {
            by_age[taken.markers[mode]] = static_cast<Mode>(mode);
        }
    }
    for (const auto& [marker, mode] : by_age) {
        damage.requests.push_back(mode);
        damage.marker = marker;
    }
    return damage;
}

void DamageQueue::complete(std::uint64_t marker, int error) {
    const epdfb_complete result{.marker = marker, .error = static_cast<__u32>(error)};
    // An unbound device has told its waiters itself.
    if (marker != 0 && ::ioctl(device_.get(), EPDFB_IOC_COMPLETE, &result) != 0 &&
        errno != EALREADY && errno != ENODEV) {
        fail_errno("cannot complete marker {} of {}", marker, name_);
    }
}

}  // namespace epd
