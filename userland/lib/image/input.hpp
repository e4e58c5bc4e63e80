// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/fd.hpp"
#include "base/units.hpp"

namespace epd {

/// The bytes of a picture file, read once from the start, so that a pipe will do.
class Input {
public:
    /// "-" is standard input.
    explicit Input(const std::filesystem::path& path);
    Input(ByteSpan content, std::string name);

    const std::string& name() const { return name_; }
    std::uint64_t position() const { return passed_ + next_; }

    /// The next few bytes, left in place. Fewer than `count` only at the end.
    std::string_view peek(std::size_t count);
    /// Goes back to the start. False for a pipe.
    bool rewind();

    // These fail at the end of the file.
    /// At least one byte, and at most `most`. Valid until the next call.
    ByteSpan take(std::size_t most = SIZE_MAX);
    std::uint8_t byte() { return take(1)[0]; }
    void read(std::span<std::uint8_t> into);
    void skip(std::uint64_t count);

    /// All that is left, which must be no more than `most` bytes.
    Bytes read_rest(std::size_t most);

    [[noreturn]] void fail_truncated() const;
    [[noreturn]] void fail_damaged(std::string_view how) const;
    /// For a rare variant of a format that is otherwise read.
    [[noreturn]] void fail_variant(std::string_view what) const;

private:
    bool read_more();

    std::string name_;
    Fd file_;
    std::vector<std::uint8_t> buffer_;
    std::size_t next_ = 0;
    std::size_t end_ = 0;
    std::uint64_t passed_ = 0;
};

}  // namespace epd
