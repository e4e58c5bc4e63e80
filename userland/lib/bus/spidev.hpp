// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>

#include "base/fd.hpp"
#include "base/units.hpp"
#include "bus/roots.hpp"

namespace epd {

/// Fails, with the way to get it, unless the node exists. Refuses a flash chip.
void require_spi_device(const std::filesystem::path& path, const Roots& roots = {});

/// One node of the kernel's spidev driver.
class Spidev {
public:
    explicit Spidev(std::filesystem::path path, const Roots& roots = {});

    /// Keeps our other programs out for as long as this lives. Waits up to `patience` for one that
    /// came first, and then fails, naming it.
    void lock(Duration patience);

    /// SPI mode 0 with bytes of 8 bits, whatever the last program left.
    void configure(bool three_wire, bool own_chip_select);

    /// When the bus's own chip select rises.
    enum class Release { AfterEachPiece, AtTheEnd, Later };

    /// Of any length, in as many pieces as the kernel needs.
    void write(ByteSpan bytes, std::uint32_t hz, Release release = Release::AfterEachPiece);
    void read(std::span<std::uint8_t> bytes, std::uint32_t hz,
              Release release = Release::AfterEachPiece);

private:
    void transfer(const std::uint8_t* out, std::uint8_t* in, std::size_t size, std::uint32_t hz,
                  Release release);

    std::filesystem::path path_;
    Fd fd_;
    /// The longest message that the kernel takes.
    std::size_t limit_;
};

}  // namespace epd
