// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <iterator>

/// The commonest algorithms, over a whole container. Those of std::ranges check their concepts anew
/// for each kind of container in each unit, which takes ten times as long as compiling these.
namespace epd::ranges {

template <typename Items, typename Test>
constexpr bool all_of(Items&& items, Test test) {
    return std::all_of(std::begin(items), std::end(items), test);
}

template <typename Items, typename Test>
constexpr bool any_of(Items&& items, Test test) {
    return std::any_of(std::begin(items), std::end(items), test);
}

template <typename Items, typename Value>
constexpr auto count(Items&& items, const Value& value) {
    return std::count(std::begin(items), std::end(items), value);
}

template <typename Items, typename Test>
constexpr auto count_if(Items&& items, Test test) {
    return std::count_if(std::begin(items), std::end(items), test);
}

template <typename Items, typename Value>
constexpr auto find(Items&& items, const Value& value) {
    return std::find(std::begin(items), std::end(items), value);
}

template <typename Items, typename Test>
constexpr auto find_if(Items&& items, Test test) {
    return std::find_if(std::begin(items), std::end(items), test);
}

template <typename Items, typename Out>
constexpr void copy(Items&& items, Out out) {
    std::copy(std::begin(items), std::end(items), out);
}

template <typename Items, typename Out, typename Test>
constexpr void copy_if(Items&& items, Out out, Test test) {
    std::copy_if(std::begin(items), std::end(items), out, test);
}

template <typename Items, typename Out, typename Convert>
constexpr void transform(Items&& items, Out out, Convert convert) {
    std::transform(std::begin(items), std::end(items), out, convert);
}

template <typename Items, typename Value>
constexpr void fill(Items&& items, const Value& value) {
    std::fill(std::begin(items), std::end(items), value);
}

template <typename Items, typename Value>
constexpr void replace(Items&& items, const Value& from, const Value& to) {
    std::replace(std::begin(items), std::end(items), from, to);
}

}  // namespace epd::ranges
