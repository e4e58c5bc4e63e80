// SPDX-License-Identifier: MIT
#include "emulator/it8951/frames.hpp"

#include <algorithm>

#include "base/ranges.hpp"

namespace epd::emulator {

void FramedDevice::data(ByteSpan bytes) {
    send(bytes);
    end_frame();
}

void FramedDevice::read(std::span<std::uint8_t> bytes) {
    ranges::fill(bytes, 0);
}

void FramedDevice::send(ByteSpan bytes) {
    for (const std::uint8_t byte : bytes) {
        word_ = word_ << 8 | byte;
        if (++frame_bytes_ % 2 == 0 && !deaf_) {
            take_word(word_);
        }
    }
}

void FramedDevice::receive(std::span<std::uint8_t> bytes) {
    if (!deaf_ && (preamble_ != Preamble::Read || frame_bytes_ < 4)) {
        log_.violation("a read needs the preamble 1000 and a dummy word before it");
    } else if (!deaf_) {
        std::ranges::generate(bytes, [this] { return next_reply_byte(); });
    }
}

void FramedDevice::end_frame() {
    if (frame_bytes_ % 2 != 0 && !deaf_) {
        log_.violation("a frame of {} bytes, which is not whole words", frame_bytes_);
    }
    frame_bytes_ = 0;
    preamble_.reset();
    deaf_ = false;
}

void FramedDevice::take_word(std::uint16_t word) {
    if (preamble_ == Preamble::Data && take_pixels(word)) {
        return;
    }
    if (preamble_ == Preamble::Read) {
        // MOSI is ignored, but the words after the dummy one are clocked out.
        for (int i = 0; i < 2 && frame_bytes_ > 4; ++i) {
            next_reply_byte();
        }
    } else if (busy_asserted()) {
        log_.violation("a word while HRDY is low");
        deaf_ = true;
    } else if (!preamble_) {
        take_preamble(static_cast<Preamble>(word));
    } else if (preamble_ == Preamble::Command) {
        take_command(word);
    } else {
        take_argument(word);
    }
}

void FramedDevice::take_preamble(Preamble preamble) {
    preamble_ = preamble;
    if (preamble != Preamble::Data && preamble != Preamble::Read && preamble != Preamble::Command) {
        log_.violation("a frame begins with {:04X}, which is no preamble",
                       static_cast<int>(preamble));
        deaf_ = true;
    }
}

}  // namespace epd::emulator
