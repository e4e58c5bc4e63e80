// SPDX-License-Identifier: MIT
#include "bus/trace.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <optional>

#include "base/chip_set.hpp"
#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

using Kind = TraceEvent::Kind;

constexpr std::string_view gzip_magic = "\x1f\x8b";
constexpr double longest_delay_ms = 24 * 3'600'000.0;

std::string gunzip(std::string_view bytes, const std::string& origin) {
    constexpr int gzip_wrapper = 16;
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + gzip_wrapper) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_streamp)> owner(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = bytes.size();
    std::string text;
    std::array<char, 16384> block;
    for (;;) {
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        const int result = inflate(&stream, Z_NO_FLUSH);
        if (result != Z_OK && result != Z_STREAM_END) {
            fail("{}: the gzip data is {}; copy or compress the trace again", origin,
                 result == Z_BUF_ERROR ? "cut short" : "damaged");
        }
        const std::size_t count = block.size() - stream.avail_out;
        if (text.size() + count > max_trace_bytes) {
            fail("{} unpacks to more than the limit of {} MiB; split the trace", origin,
                 max_trace_bytes >> 20);
        }
        text.append(block.data(), count);
        if (result == Z_STREAM_END) {
            // As gzip does, take files that were joined or padded with zeros.
            const std::string_view rest = bytes.substr(bytes.size() - stream.avail_in);
            if (rest.find_first_not_of('\0') == std::string_view::npos) {
                return text;
            }
            inflateReset(&stream);
        }
    }
}

/// The length of the gap between words that starts `at`, or zero.
std::size_t gap_at(const char* at, const char* end) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    const auto length_of = [&](std::string_view gap) {
        return std::string_view(at, end).starts_with(gap) ? gap.size() : 0;
    };
    switch (*at) {
    case ' ':
    case '\t':
    case '\f':
    case ',':
        return 1;
    case no_break_space.front():
        return length_of(no_break_space);
    case byte_order_mark.front():
        // Joining two files leaves one in the middle.
        return length_of(byte_order_mark);
    default:
        return 0;
    }
}

/// Empty at the end of the line. A trace has millions of words, hence the bare pointers.
std::string_view take_word(std::string_view& line) {
    const char* start = line.data();
    const char* const end = start + line.size();
    while (start != end && gap_at(start, end) > 0) {
        start += gap_at(start, end);
    }
    const char* stop = start;
    while (stop != end && gap_at(stop, end) == 0) {
        ++stop;
    }
    line = {stop, static_cast<std::size_t>(end - stop)};
    return {start, static_cast<std::size_t>(stop - start)};
}

template <typename Number, typename Format>
std::optional<Number> number_in(std::string_view word, Format format) {
    Number number{};
    const char* end = std::to_address(word.end());
    const auto parsed = std::from_chars(std::to_address(word.begin()), end, number, format);
    return parsed.ec == std::errc{} && parsed.ptr == end ? std::optional(number) : std::nullopt;
}

std::optional<Duration> milliseconds_in(std::string_view word) {
    const double value = number_in<double>(word, std::chars_format::fixed).value_or(-1);
    return value >= 0 && value <= longest_delay_ms
               ? std::optional(Duration(std::llround(value * 1000)))
               : std::nullopt;
}

class Parser {
public:
    explicit Parser(std::string origin) : origin_(std::move(origin)) {}

    Trace parse(std::string_view text) {
        while (!text.empty()) {
            const std::string_view line = text.substr(0, text.find('\n'));
            text.remove_prefix(std::min(line.size() + 1, text.size()));
            ++line_;
            const std::size_t comment = line.find('#');
            parse_event(line.substr(0, comment));
            if (comment != std::string_view::npos) {
                parse_comment(line.substr(comment + 1));
            }
        }
        return std::move(trace_);
    }

private:
    template <typename... Args>
    [[noreturn]] void refuse(Pattern<Args...> pattern, const Args&... args) const {
        fail("{}:{}: {}", origin_, line_, formatted_from(pattern, {args...}));
    }

    TraceEvent& add(Kind kind) {
        if (trace_.size() == max_trace_events) {
            refuse("more than the limit of {} events; split the trace", max_trace_events);
        }
        return trace_.emplace_back(TraceEvent{.kind = kind, .line = line_});
    }

    std::uint8_t byte_in(std::string_view word) const {
        const bool prefixed = word.size() > 2 && (word.starts_with("0x") || word.starts_with("0X"));
        const std::string_view digits = prefixed ? word.substr(2) : word;
        const auto byte = number_in<std::uint8_t>(digits, 16);
        if (!byte || digits.size() > 2) {
            refuse("{} is not a byte; write two hex digits, such as 3f", quote(word));
        }
        return *byte;
    }

    void parse_data(std::string_view rest) {
        for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
            const bool continues = !trace_.empty() && trace_.back().kind == Kind::Data;
            (continues ? trace_.back() : add(Kind::Data)).bytes.push_back(byte_in(word));
        }
    }

    void parse_select(std::string_view rest) {
        ChipSet chips = 0;
        for (auto word = take_word(rest); chips == 0 || !word.empty(); word = take_word(rest)) {
            const auto chip = number_in<std::size_t>(word, 10).value_or(most_chips);
            if (chip >= most_chips) {
                refuse("{} is not a chip; write numbers from 0 to {}", quote(word), most_chips - 1);
            }
            chips |= only_chip(chip);
        }
        add(Kind::Select).bytes = {chips};
    }

    void parse_frame(Kind kind, std::string_view rest) {
        if (kind == Kind::Reply && (trace_.empty() || trace_.back().kind != Kind::Framed)) {
            refuse("a reply must follow a frame");
        }
        const std::size_t room = kind == Kind::Reply ? trace_.back().bytes.size() : rest.size();
        const bool waited =
            kind == Kind::Framed && !trace_.empty() && trace_.back().kind == Kind::Wait;
        trace_.resize(trace_.size() - std::size_t{waited});
        TraceEvent& event = add(kind);
        event.waits = std::uint32_t{waited};
        for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
            if (word != "|" || kind != Kind::Framed) {
                event.bytes.push_back(byte_in(word));
            } else if (event.bytes.size() < 32) {
                event.waits |= 1U << event.bytes.size();
            }
        }
        if (event.bytes.empty() || event.bytes.size() > room) {
            refuse("{}", event.bytes.empty() ? "the line has no bytes; write them as 60 00 03 02"
                                             : "the reply is longer than its frame");
        }
    }

    void parse_read(std::string_view word) {
        const auto count = number_in<std::size_t>(word, 10);
        if (!count) {
            refuse("{} is not a count of bytes; write a decimal number", quote(word));
        }
        if (*count > max_trace_bytes - bytes_read_) {
            refuse("reads add up to more than the limit of {} MiB", max_trace_bytes >> 20);
        }
        bytes_read_ += *count;
        add(Kind::Read).bytes.resize(*count);
    }

    void parse_delay(std::string_view word) {
        const auto duration = milliseconds_in(word);
        if (!duration) {
            refuse("{} is not a delay; write decimal milliseconds, a day at most", quote(word));
        }
        add(Kind::Delay).duration = *duration;
    }

    void parse_event(std::string_view rest) {
        const std::string_view word = take_word(rest);
        const std::string verb = lower(word.substr(0, 64));
        if (verb == "data") {
            parse_data(std::exchange(rest, {}));
        } else if (verb == "frame" || verb == "reply") {
            parse_frame(verb == "frame" ? Kind::Framed : Kind::Reply, std::exchange(rest, {}));
        } else if (verb == "select") {
            parse_select(std::exchange(rest, {}));
        } else if (verb == "cmd") {
            add(Kind::Command).bytes = {byte_in(take_word(rest))};
        } else if (verb == "read") {
            parse_read(take_word(rest));
        } else if (verb == "delay") {
            parse_delay(take_word(rest));
        } else if (verb == "wait") {
            add(Kind::Wait);
        } else if (verb == "reset") {
            add(Kind::Reset).duration = std::exchange(reset_pulse_, {});
        } else if (!verb.empty()) {
            refuse("unknown event {}; {}", quote(word),
                   suggest(verb, {"reset", "cmd", "data", "read", "wait", "delay", "select",
                                  "frame", "reply"}));
        }
        if (const std::string_view surplus = take_word(rest); !surplus.empty()) {
            refuse("unexpected {} after {}; a line holds one event", quote(surplus), verb);
        }
    }

    /// One comment has a meaning, for the next reset.
    void parse_comment(std::string_view rest) {
        for (const std::string_view expected : {"reset", "line", "low", "for"}) {
            if (lower(take_word(rest).substr(0, 64)) != expected) {
                return;
            }
        }
        reset_pulse_ = milliseconds_in(take_word(rest)).value_or(Duration{});
    }

    std::string origin_;
    int line_ = 0;
    Trace trace_;
    Duration reset_pulse_{};
    std::size_t bytes_read_ = 0;
};

}  // namespace

Trace parse_trace(std::string_view bytes, std::string_view origin) {
    const std::string name = printable(origin);
    if (bytes.size() > max_trace_bytes) {
        fail("{} is larger than the limit of {} MiB; split the trace", name, max_trace_bytes >> 20);
    }
    const std::string text = bytes.starts_with(gzip_magic)
                                 ? decode_text(gunzip(bytes, name), origin)
                                 : decode_text(bytes, origin);
    if (trim(text).empty()) {
        fail("{} is empty; a trace has lines such as \"cmd 12\"", name);
    }
    return Parser(name).parse(text);
}

Trace load_trace(const std::filesystem::path& path) {
    return parse_trace(read_file(path, max_trace_bytes), path.string());
}

}  // namespace epd
