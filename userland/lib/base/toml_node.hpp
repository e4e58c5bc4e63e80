// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace epd {

/// A parsed TOML value, free of toml++, which is slow to compile. Read it through TomlTable.
struct TomlNode {
    struct List {};
    struct Table {};

    /// Dates and times, which no file of ours has, are the monostate.
    std::variant<std::monostate, bool, std::int64_t, double, std::string, List, Table> value;
    std::vector<TomlNode> children;
    /// In lower case, with '_' for '-'. The items of a list have the list's key.
    std::string key;
    std::shared_ptr<const std::string> origin;
    std::uint32_t line = 1;
};

/// Checks the syntax, the size and the nesting.
TomlNode parse_toml(std::string_view bytes, std::string_view origin);

}  // namespace epd
