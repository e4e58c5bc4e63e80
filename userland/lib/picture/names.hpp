// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "picture/ink.hpp"

namespace epd {

/// The colours that name a palette's inks outright: the nominal ones, those as RGB565 leaves them,
/// and the vendors' #808080 and #C0C0C0 for the two grays.
class InkNames {
public:
    explicit InkNames(const Palette& inks);

    std::optional<Ink> find(Rgb colour) const {
        if (greens_[colour.g]) {
            for (const auto& [name, ink] : names_) {
                if (name == colour) {
                    return ink;
                }
            }
        }
        return std::nullopt;
    }

private:
    std::vector<std::pair<Rgb, Ink>> names_;
    /// Rules out most colours at once.
    std::array<bool, 256> greens_{};
};

}  // namespace epd
