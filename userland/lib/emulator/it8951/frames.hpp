// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "emulator/device.hpp"

namespace epd::emulator {

/// The IT8951's side of SPI: frames of 16-bit words, of which the first says what the rest are.
class FramedDevice : public Device {
public:
    // It has no D/C, so each transfer is a frame.
    void command(std::uint8_t code) final { data({&code, 1}); }
    void data(ByteSpan bytes) final;
    void read(std::span<std::uint8_t> bytes) final;

    void send(ByteSpan bytes) final;
    void receive(std::span<std::uint8_t> bytes) final;
    void end_frame() final;

protected:
    explicit FramedDevice(Log& log) : log_(log) {}

    virtual void take_command(std::uint16_t word) = 0;
    virtual void take_argument(std::uint16_t word) = 0;
    /// Whether a word of data went to a load, and so is no argument.
    virtual bool take_pixels(std::uint16_t word) = 0;
    virtual std::uint8_t next_reply_byte() = 0;

    void ignore_open_frame() { deaf_ = frame_bytes_ > 0; }
    Log& log() const { return log_; }

private:
    enum class Preamble : std::uint16_t { Data = 0x0000, Read = 0x1000, Command = 0x6000 };

    void take_word(std::uint16_t word);
    void take_preamble(Preamble preamble);

    Log& log_;
    /// Of the frame that is open. Deaf, the chip ignores the rest of it.
    std::size_t frame_bytes_ = 0;
    std::uint16_t word_ = 0;
    std::optional<Preamble> preamble_;
    bool deaf_ = false;
};

}  // namespace epd::emulator
