// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "epd-sign/glass.hpp"
#include "epd-sign/notebook.hpp"
#include "epd-sign/web.hpp"

namespace epd::sign {

/// What every source works with.
struct Sign {
    const Options& options;
    Glass& glass;
    Notebook& notebook;
    const Web& web;

    /// Fetches a picture, unless it is the one that is shown, and offers it to the glass.
    Duration offer(Order order) const;

    /// `wait` if that is not zero, or else the rest of the interval that began at `start`.
    Duration next_turn(Duration wait, Time start, Duration usual = 10min) const;
};

inline Time now() {
    return std::chrono::time_point_cast<Duration>(std::chrono::steady_clock::now());
}

/// Where pictures come from.
class Source {
public:
    virtual ~Source() = default;

    /// Brings the glass up to date, and returns the time until the next call. After an Error the
    /// glass has its old picture, and the call is repeated later.
    virtual Duration step() = 0;

    /// Readable when there is a reason to call step() sooner, or -1.
    virtual int news() const { return -1; }
};

// Each is in the file of its name.
std::unique_ptr<Source> url_source(const Sign& sign);
std::unique_ptr<Source> folder_source(const Sign& sign);
std::unique_ptr<Source> trmnl_source(const Sign& sign);
std::unique_ptr<Source> mqtt_source(const Sign& sign);

}  // namespace epd::sign
