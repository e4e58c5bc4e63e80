// SPDX-License-Identifier: MIT
#include "bus/turn.hpp"

#include <fcntl.h>

#include <charconv>

#include "base/error.hpp"
#include "base/file.hpp"

namespace epd {
namespace {

constexpr Duration turn_period = 2ms;
/// The longest transfer, half of a 13.3 inch Spectra's frame, takes 4 s at 1 MHz.
constexpr Duration longest_turn = 30s;

/// 1 for /dev/spidev1.0, or for a link to it.
int bus_number_of(const std::filesystem::path& spi_device) {
    std::error_code missing;
    const std::string name = std::filesystem::canonical(spi_device, missing).filename();
    int number = 0;
    std::from_chars(name.data() + std::min(name.find_first_of("0123456789"), name.size()),
                    name.data() + name.size(), number);
    return number;
}

}  // namespace

Turn::Turn(const std::filesystem::path& gpio_chip, std::filesystem::path spi_device)
    : spi_device_(std::move(spi_device)),
      chip_(open_device(gpio_chip, O_RDWR)),
      bus_(bus_number_of(spi_device_)) {}

void Turn::take(const Clock& clock, Callback<void(Duration)> pause) {
    if (taken_) {
        return;
    }
    const Time deadline = clock.now() + longest_turn;
    while (!set_lock(F_WRLCK)) {
        if (clock.now() >= deadline) {
            fail(
                "another panel's program has kept the bus of {} for {:g} s; if it is suspended, "
                "let it go on or end it",
                spi_device_.string(), seconds(longest_turn));
        }
        pause(turn_period);
    }
    taken_ = true;
}

void Turn::leave() {
    if (std::exchange(taken_, false)) {
        set_lock(F_UNLCK);
    }
}

bool Turn::set_lock(short type) {
    struct flock range{};
    range.l_type = type;
    range.l_whence = SEEK_SET;
    range.l_start = bus_;
    range.l_len = 1;
    if (::fcntl(chip_.get(), F_OFD_SETLK, &range) == 0) {
        return true;
    }
    if (errno != EAGAIN && errno != EACCES) {
        fail_errno("cannot lock the bus of {}", spi_device_.string());
    }
    return false;
}

}  // namespace epd
