// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "bus/bus.hpp"

namespace epd {

/// A claimed line. Every failure is an Error.
class GpioLine {
public:
    virtual ~GpioLine() = default;

    virtual void set(Level level) = 0;
    virtual Level get() = 0;
    /// Readable while an edge is queued. Only for GpioUse::Edges.
    virtual int edge_fd() = 0;
    /// Takes at least one edge off the queue, which must not be empty.
    virtual void drop_edges() = 0;
};

/// An output has its level from the moment that it is claimed, so it never glitches.
enum class GpioUse { OutputLow, OutputHigh, Input, Edges, AsItIs };
enum class GpioPull { AsItIs, Up, Down };

struct GpioLineInfo {
    std::string name;
    bool used = false;
    std::string consumer;
    bool output = false;
};

/// The part of libgpiod that we need, the same over versions 1.6 and 2.
class GpioChip {
public:
    virtual ~GpioChip() = default;

    virtual std::string label() = 0;
    virtual unsigned line_count() = 0;
    virtual GpioLineInfo line_info(unsigned offset) = 0;
    /// Null, with errno set, if the kernel refuses. The chip must outlive the line.
    virtual std::unique_ptr<GpioLine> claim(unsigned offset, GpioUse use,
                                            const std::string& consumer, GpioPull pull) = 0;
};

/// Null, with errno set, if it cannot be opened.
std::unique_ptr<GpioChip> open_gpio_chip(const std::filesystem::path& path);

}  // namespace epd
