// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace epd {

/// One event on the wire. Documentation/emulator.md defines the text form.
struct TraceEvent {
    enum class Kind : std::uint8_t {
        Reset,
        Command,
        Data,
        Read,
        Wait,
        Delay,
        Select,
        Framed,
        Reply
    };

    Kind kind = Kind::Wait;
    /// Where it starts in the file, counting from 1.
    int line = 0;
    /// The command's code, the data, as many zeros as are read, or one ChipSet.
    Bytes bytes;
    /// The delay, or how long RES# is low where the trace says.
    Duration duration{};
    /// Bit N is a wait after N bytes of a frame. Later waits are among pixels, where none is
    /// needed.
    std::uint32_t waits = 0;

    bool operator==(const TraceEvent&) const = default;
};

/// Data lines that follow each other are one event, and so is a frame with the wait before it.
using Trace = std::vector<TraceEvent>;

/// Holds for the file, and again for its text when it is gzipped.
inline constexpr std::size_t max_trace_bytes = 96 << 20;
inline constexpr std::size_t max_trace_events = 2'000'000;

/// Reads the bytes of a trace, plain or gzipped. Errors name `origin` and the line.
Trace parse_trace(std::string_view bytes, std::string_view origin);
Trace load_trace(const std::filesystem::path& path);

}  // namespace epd
