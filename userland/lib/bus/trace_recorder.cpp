// SPDX-License-Identifier: MIT
#include "bus/trace_recorder.hpp"

#include <algorithm>
#include <utility>

#include "base/format.hpp"

namespace epd {
namespace {

constexpr std::size_t bytes_per_line = 32;

/// Rounded up, so that a replay waits no less than the host did.
auto whole_milliseconds(Duration duration) {
    return std::chrono::ceil<std::chrono::milliseconds>(duration).count();
}

void append_hex(std::string& text, ByteSpan bytes) {
    constexpr std::string_view digits = "0123456789abcdef";
    for (const auto byte : bytes) {
        text += {' ', digits[byte >> 4], digits[byte & 0xf]};
    }
}

}  // namespace

TraceRecorder::TraceRecorder(Bus& bus, const Clock& clock, Sink sink)
    : bus_(bus), clock_(clock), sink_(std::move(sink)) {}

void TraceRecorder::command(std::uint8_t code) {
    bus_.command(code);
    sink_(formatted("cmd {:02x}\n", code));
}

void TraceRecorder::data(ByteSpan bytes) {
    bus_.data(bytes);
    std::string lines;
    for (std::size_t at = 0; at < bytes.size(); at += bytes_per_line) {
        lines += "data";
        append_hex(lines, bytes.subspan(at, std::min(bytes_per_line, bytes.size() - at)));
        lines += '\n';
    }
    sink_(lines);
}

void TraceRecorder::read(std::span<std::uint8_t> bytes) {
    bus_.read(bytes);
    sink_(formatted("read {}\n", bytes.size()));
}

void TraceRecorder::select(ChipSet chips) {
    bus_.select(chips);
    std::string line = "select";
    for (std::size_t i = 0; i < most_chips; ++i) {
        line += has_chip(chips, i) ? formatted(" {}", i) : "";
    }
    sink_(line + '\n');
}

void TraceRecorder::send(ByteSpan bytes, bool ends) {
    bus_.send(bytes, ends);
    append_hex(frame_, bytes);
    if (ends) {
        end_frame();
    }
}

void TraceRecorder::receive(std::span<std::uint8_t> bytes, bool ends) {
    bus_.receive(bytes, ends);
    append_hex(frame_, Bytes(bytes.size()));
    append_hex(reply_, bytes);
    if (ends) {
        end_frame();
    }
}

void TraceRecorder::end_frame() {
    if (!frame_.empty()) {
        sink_("frame" + std::exchange(frame_, {}) + '\n');
    }
    if (!reply_.empty()) {
        sink_("reply" + std::exchange(reply_, {}) + '\n');
    }
}

void TraceRecorder::set_speed(std::uint32_t write_hz, std::uint32_t read_hz) {
    bus_.set_speed(write_hz, read_hz);
}

void TraceRecorder::set_reset(Level level) {
    bus_.set_reset(level);
    if (level == Level::Low) {
        reset_since_ = reset_since_.value_or(clock_.now());
    } else if (const auto since = std::exchange(reset_since_, std::nullopt)) {
        sink_(formatted("# reset line low for {} ms\nreset\n",
                        whole_milliseconds(clock_.now() - *since)));
    }
}

void TraceRecorder::set_power(bool on) {
    bus_.set_power(on);
    sink_(on ? "# power line high\n" : "# power line low\n");
}

void TraceRecorder::delay(Duration duration) {
    bus_.delay(duration);
    if (!reset_since_ && duration > 0us) {
        sink_(formatted("delay {}\n", whole_milliseconds(duration)));
    }
}

void TraceRecorder::note_wait() {
    bus_.note_wait();
    if (frame_.empty()) {
        sink_("wait\n");
    } else {
        frame_ += " |";
    }
}

}  // namespace epd
