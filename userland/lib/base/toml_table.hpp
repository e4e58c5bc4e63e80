// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace epd {

/// The most bytes that a TOML file may have. Pass it to read_file().
inline constexpr std::size_t toml_size_limit = 256 * 1024;

struct TomlNode;
class TomlTable;

/// A value in a TOML file. Every getter checks type and range, and fails with "FILE:LINE: cause".
class TomlValue {
public:
    /// The key that holds it, in lower case.
    const std::string& key() const;
    bool is_text() const;
    bool is_list() const;

    bool boolean() const;
    std::int64_t integer(std::int64_t least, std::int64_t most) const;
    double number(double least, double most) const;
    /// Text such as "2 ms", "1.5 s", "3 min" or "24 h", or a bare 0.
    Duration duration(Duration least, Duration most) const;
    /// Without the spaces around it.
    std::string text() const;
    /// A text, a number or a flag, as a command line would have it.
    std::string word() const;
    /// The index in `names` of the text, in any letter case.
    std::size_t choice(const std::vector<std::string>& names) const;
    std::vector<TomlValue> list() const;
    /// The items of a list, or else the value itself.
    std::vector<TomlValue> one_or_list() const;
    /// A key that is not one of `keys` is an error with a suggestion.
    TomlTable table(const std::vector<std::string>& keys) const;

    /// The file that it stands in.
    const std::string& origin() const;
    /// "FILE:LINE".
    std::string place() const;
    [[noreturn]] void fail(std::string_view cause) const;

private:
    friend class TomlTable;
    explicit TomlValue(std::shared_ptr<const TomlNode> node) : node_(std::move(node)) {}

    /// Keeps the whole file alive.
    std::shared_ptr<const TomlNode> node_;
};

/// A table whose keys are all known. Keys match in any letter case, and '-' matches '_'.
class TomlTable {
public:
    /// Parses the bytes of a file, in any encoding that decode_text() takes. `origin` names it in
    /// errors; `keys` are those allowed at the top level, in lower case.
    static TomlTable parse(std::string_view bytes, std::string_view origin,
                           const std::vector<std::string>& keys);

    std::optional<TomlValue> find(std::string_view key) const;
    /// Fails when the key is missing.
    TomlValue at(std::string_view key) const;
    /// Fails unless the key "format" holds `version`.
    void require_format(int version) const;
    /// Likewise, for a file that may leave the key out.
    void check_format(int version) const;

    /// This table with the keys of `base` that it lacks, except those in `dropped`. The tables
    /// named in `merged` take over keys likewise. Each value still tells the file that it is from.
    TomlTable over(const TomlTable& base, const std::vector<std::string>& dropped,
                   const std::vector<std::string>& merged) const;

    [[noreturn]] void fail(std::string_view cause) const { self_.fail(cause); }

private:
    friend class TomlValue;
    explicit TomlTable(TomlValue self) : self_(std::move(self)) {}

    TomlValue self_;
};

}  // namespace epd
