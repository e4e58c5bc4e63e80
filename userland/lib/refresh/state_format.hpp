// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "panel/panel.hpp"
#include "refresh/history.hpp"

namespace epd {

inline constexpr std::size_t state_size_limit = 16 << 20;

/// One instant on both of a Clock's scales. Saved times are wall times.
struct Instant {
    Time now;
    Duration wall;
};

/// The history of a panel that the host has never driven.
History blank_history(const Panel& panel);

std::string encode_state(const History& history, const Panel& panel, Instant instant);

/// Fails when the bytes are damaged, of a later format, or another panel's.
History decode_state(std::string_view bytes, const Panel& panel, Instant instant);

}  // namespace epd
