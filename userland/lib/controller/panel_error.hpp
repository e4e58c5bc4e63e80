// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "epd/types.hpp"

namespace epd {

/// BUSY did not do what a healthy panel's does.
class PanelError : public Error {
public:
    enum class Kind {
        NoResponse,   ///< It never moved.
        WrongFamily,  ///< It answered the reset, then rested at the other family's idle level.
        Stuck,        ///< It was asserted and not released.
        Disturbed,    ///< It moved between two commands. The refresh was not started.
    };

    PanelError(Kind kind, const std::string& message) : Error(message), kind_(kind) {}
    Kind kind() const { return kind_; }

private:
    Kind kind_;
};

}  // namespace epd
