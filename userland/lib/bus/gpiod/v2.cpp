// SPDX-License-Identifier: MIT
#include <gpiod.h>

#include <new>

#include "base/error.hpp"
#include "bus/gpio.hpp"

namespace epd {
namespace {

template <typename Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

/// For objects whose making can only run out of memory.
template <typename Object>
Owned<Object> own(Object* object, void (*release)(Object*)) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return {object, release};
}

std::string text(const char* maybe) {
    return maybe != nullptr ? maybe : "";
}

gpiod_line_value value_of(bool high) {
    return high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

class Line final : public GpioLine {
public:
    Line(gpiod_line_request* request, unsigned offset)
        : request_(request, gpiod_line_request_release), offset_(offset) {}

    void set(Level level) override {
        check(gpiod_line_request_set_value(request_.get(), offset_, value_of(level == Level::High)),
              "set");
    }

    Level get() override {
        const int value = check(gpiod_line_request_get_value(request_.get(), offset_), "read");
        return value == GPIOD_LINE_VALUE_ACTIVE ? Level::High : Level::Low;
    }

    int edge_fd() override { return gpiod_line_request_get_fd(request_.get()); }

    void drop_edges() override {
        constexpr std::size_t capacity = 16;
        const auto events =
            own(gpiod_edge_event_buffer_new(capacity), gpiod_edge_event_buffer_free);
        check(gpiod_line_request_read_edge_events(request_.get(), events.get(), capacity), "watch");
    }

private:
    int check(int result, std::string_view verb) const {
        if (result < 0) {
            fail_errno("cannot {} GPIO line {}", verb, offset_);
        }
        return result;
    }

    Owned<gpiod_line_request> request_;
    unsigned offset_;
};

Owned<gpiod_line_settings> settings_for(GpioUse use, GpioPull pull) {
    auto settings = own(gpiod_line_settings_new(), gpiod_line_settings_free);
    if (use == GpioUse::Input || use == GpioUse::Edges) {
        gpiod_line_settings_set_direction(settings.get(), GPIOD_LINE_DIRECTION_INPUT);
        gpiod_line_settings_set_edge_detection(
            settings.get(), use == GpioUse::Edges ? GPIOD_LINE_EDGE_BOTH : GPIOD_LINE_EDGE_NONE);
        if (pull != GpioPull::AsItIs) {
            gpiod_line_settings_set_bias(settings.get(), pull == GpioPull::Up
                                                             ? GPIOD_LINE_BIAS_PULL_UP
                                                             : GPIOD_LINE_BIAS_PULL_DOWN);
        }
    } else if (use != GpioUse::AsItIs) {
        gpiod_line_settings_set_direction(settings.get(), GPIOD_LINE_DIRECTION_OUTPUT);
        gpiod_line_settings_set_output_value(settings.get(), value_of(use == GpioUse::OutputHigh));
    }
    return settings;
}

class Chip final : public GpioChip {
public:
    explicit Chip(gpiod_chip* chip) : chip_(chip, gpiod_chip_close) {}

    std::string label() override { return text(gpiod_chip_info_get_label(info().get())); }
    unsigned line_count() override { return gpiod_chip_info_get_num_lines(info().get()); }

    GpioLineInfo line_info(unsigned offset) override {
        const Owned<gpiod_line_info> line(gpiod_chip_get_line_info(chip_.get(), offset),
                                          gpiod_line_info_free);
        if (!line) {
            fail_errno("cannot query line {} of {}", offset, gpiod_chip_get_path(chip_.get()));
        }
        return {text(gpiod_line_info_get_name(line.get())), gpiod_line_info_is_used(line.get()),
                text(gpiod_line_info_get_consumer(line.get())),
                gpiod_line_info_get_direction(line.get()) == GPIOD_LINE_DIRECTION_OUTPUT};
    }

    std::unique_ptr<GpioLine> claim(unsigned offset, GpioUse use, const std::string& consumer,
                                    GpioPull pull) override {
        const auto lines = own(gpiod_line_config_new(), gpiod_line_config_free);
        if (gpiod_line_config_add_line_settings(lines.get(), &offset, 1,
                                                settings_for(use, pull).get()) != 0) {
            return nullptr;
        }
        const auto config = own(gpiod_request_config_new(), gpiod_request_config_free);
        gpiod_request_config_set_consumer(config.get(), consumer.c_str());
        gpiod_line_request* request =
            gpiod_chip_request_lines(chip_.get(), config.get(), lines.get());
        return request != nullptr ? std::make_unique<Line>(request, offset) : nullptr;
    }

private:
    Owned<gpiod_chip_info> info() const {
        Owned<gpiod_chip_info> found(gpiod_chip_get_info(chip_.get()), gpiod_chip_info_free);
        if (!found) {
            fail_errno("cannot query {}", gpiod_chip_get_path(chip_.get()));
        }
        return found;
    }

    Owned<gpiod_chip> chip_;
};

}  // namespace

std::unique_ptr<GpioChip> open_gpio_chip(const std::filesystem::path& path) {
    gpiod_chip* chip = gpiod_chip_open(path.c_str());
    return chip != nullptr ? std::make_unique<Chip>(chip) : nullptr;
}

}  // namespace epd
