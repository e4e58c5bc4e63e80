// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "base/units.hpp"

namespace epd::emulator {

/// Writes values or reads them back, so that one function of each class lists what it keeps.
/// Reading fails on anything that writing could not have produced.
class Archive {
public:
    /// For writing.
    Archive() = default;
    /// For reading.
    explicit Archive(std::string_view saved) : unread_(saved), reading_(true) {}

    template <typename Number>
    void number(Number& value, std::int64_t least, std::int64_t most) {
        value = static_cast<Number>(exchange(static_cast<std::int64_t>(value), least, most));
    }
    void flag(bool& value) { number(value, 0, 1); }
    /// Bytes whose count is known to the reader.
    void block(std::span<std::uint8_t> bytes);
    template <typename Container>
    void sized(Container& bytes, std::size_t most) {
        std::size_t size = bytes.size();
        number(size, 0, static_cast<std::int64_t>(most));
        bytes.resize(size);
        block({reinterpret_cast<std::uint8_t*>(bytes.data()), size});
    }

    bool reading() const { return reading_; }
    const std::string& written() const { return written_; }
    std::string_view unread() const { return unread_; }

private:
    std::int64_t exchange(std::int64_t value, std::int64_t least, std::int64_t most);

    std::string written_;
    std::string_view unread_;
    bool reading_ = false;
};

}  // namespace epd::emulator
