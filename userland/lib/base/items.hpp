// SPDX-License-Identifier: MIT
#pragma once

#include <iterator>
#include <type_traits>
#include <vector>

namespace epd {

template <typename Value, typename Items>
constexpr bool is_among(const Value& value, const Items& items) {
    for (const auto& item : items) {
        if (item == value) {
            return true;
        }
    }
    return false;
}

/// The first item whose `member` is `value`, or null.
template <typename Items, typename Member, typename Value>
constexpr auto find_by(Items& items, Member member, const Value& value)
    -> decltype(&*std::begin(items)) {
    for (auto& item : items) {
        if (item.*member == value) {
            return &item;
        }
    }
    return nullptr;
}

/// What `convert` makes of each item.
template <typename Items, typename Convert>
auto converted(Items&& items, Convert convert) {
    std::vector<std::decay_t<decltype(convert(*std::begin(items)))>> results(std::size(items));
    auto result = results.begin();
    for (auto& item : items) {
        *result++ = convert(item);
    }
    return results;
}

}  // namespace epd
