// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "epd-sign/options.hpp"

namespace epd::sign {

/// What a message holds, and the last word of its topic.
inline constexpr std::array<std::string_view, 3> message_kinds{"text", "url", "picture"};

/// One sign's names at the broker.
class Topics {
public:
    explicit Topics(const Options& options);

    const std::string& id() const { return id_; }
    /// Such as "state".
    std::string own(std::string_view last) const;
    /// Those that carry something to show, the weakest first.
    std::vector<std::string> followed() const;

    /// Where Home Assistant says that it has started, or empty.
    std::string birth() const;
    std::string discovery() const;
    /// What goes there.
    std::string announcement(std::string_view panel) const;

private:
    const Options& options_;
    std::string id_;
};

}  // namespace epd::sign
