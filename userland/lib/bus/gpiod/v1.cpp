// SPDX-License-Identifier: MIT
#include <gpiod.h>

#include <array>

#include "base/error.hpp"
#include "bus/gpio.hpp"

namespace epd {
namespace {

std::string text(const char* maybe) {
    return maybe != nullptr ? maybe : "";
}

class Line final : public GpioLine {
public:
    explicit Line(gpiod_line* line) : line_(line, gpiod_line_release) {}

    void set(Level level) override {
        check(gpiod_line_set_value(line_.get(), level == Level::High ? 1 : 0), "set");
    }

    Level get() override {
        return check(gpiod_line_get_value(line_.get()), "read") != 0 ? Level::High : Level::Low;
    }

    int edge_fd() override { return gpiod_line_event_get_fd(line_.get()); }

    void drop_edges() override {
        std::array<gpiod_line_event, 16> events;
        check(gpiod_line_event_read_multiple(line_.get(), events.data(), events.size()), "watch");
    }

private:
    int check(int result, std::string_view verb) const {
        if (result < 0) {
            fail_errno("cannot {} GPIO line {}", verb, gpiod_line_offset(line_.get()));
        }
        return result;
    }

    std::unique_ptr<gpiod_line, void (*)(gpiod_line*)> line_;
};

int request(gpiod_line* line, GpioUse use, const char* consumer, GpioPull pull) {
    int flags = 0;
    if (pull != GpioPull::AsItIs) {
        flags = pull == GpioPull::Up ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
                                     : GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN;
    }
    switch (use) {
    case GpioUse::Input:
        return gpiod_line_request_input_flags(line, consumer, flags);
    case GpioUse::Edges:
        return gpiod_line_request_both_edges_events_flags(line, consumer, flags);
    case GpioUse::AsItIs: {
        const gpiod_line_request_config config{consumer, GPIOD_LINE_REQUEST_DIRECTION_AS_IS, 0};
        return gpiod_line_request(line, &config, 0);
    }
    default:
        return gpiod_line_request_output(line, consumer, use == GpioUse::OutputHigh ? 1 : 0);
    }
}

class Chip final : public GpioChip {
public:
    explicit Chip(gpiod_chip* chip) : chip_(chip, gpiod_chip_close) {}

    std::string label() override { return text(gpiod_chip_label(chip_.get())); }
    unsigned line_count() override { return gpiod_chip_num_lines(chip_.get()); }

    GpioLineInfo line_info(unsigned offset) override {
        gpiod_line* line = gpiod_chip_get_line(chip_.get(), offset);
        if (line == nullptr) {
            fail_errno("cannot query line {} of {}", offset, label());
        }
        return {text(gpiod_line_name(line)), gpiod_line_is_used(line),
                text(gpiod_line_consumer(line)),
                gpiod_line_direction(line) == GPIOD_LINE_DIRECTION_OUTPUT};
    }

    std::unique_ptr<GpioLine> claim(unsigned offset, GpioUse use, const std::string& consumer,
                                    GpioPull pull) override {
        gpiod_line* line = gpiod_chip_get_line(chip_.get(), offset);
        if (line == nullptr || request(line, use, consumer.c_str(), pull) != 0) {
            return nullptr;
        }
        return std::make_unique<Line>(line);
    }

private:
    std::unique_ptr<gpiod_chip, void (*)(gpiod_chip*)> chip_;
};

}  // namespace

std::unique_ptr<GpioChip> open_gpio_chip(const std::filesystem::path& path) {
    gpiod_chip* chip = gpiod_chip_open(path.c_str());
    return chip != nullptr ? std::make_unique<Chip>(chip) : nullptr;
}

}  // namespace epd
