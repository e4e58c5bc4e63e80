// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/chip.hpp"

namespace epd::emulator {

/// What the two-plane and the colour controllers of UltraChip's design have in common.
class UltraChip : public Chip {
public:
    void keep(Archive& archive) override;
    void conclude() override;

protected:
    explicit UltraChip(Bench& bench);

    /// Starts a refresh, with the power on.
    virtual void refresh() = 0;

    void execute(std::uint8_t code) override;
    void restore_defaults() override;

    std::uint8_t panel_setting() const;
    /// The part of RAM that writes and refreshes apply to, in pixels.
    Rect active_area() const;
    /// Where that part lies on the glass.
    Axis columns() const;
    Axis rows() const;

private:
    void write_ram(std::uint8_t code, ByteSpan bytes) override;
    void end_ram_write(const Command& command, std::size_t count) override;
    std::uint8_t read_byte(std::uint8_t code, std::size_t index) override;
    bool joins_work(std::uint8_t code) const override;
    bool passes_on(std::uint8_t code) override;

    int number(std::uint8_t code, int index, int bytes) const;
    Size resolution() const;
    Rect window() const;
    /// The first source that the glass has, counted from the first that is driven.
    int first_source() const;
    bool flash_is_open() const;
    /// Takes what belongs to the header of command 14 or 15, and returns the rest.
    ByteSpan take_header(std::uint8_t code, ByteSpan bytes);
    /// For a plane that comes with two bits a pixel.
    Bytes narrowed(ByteSpan bytes);
    void refresh_part();
    void run_auto_sequence();
    Rect active_bytes() const;
    bool has_whole_frame() const;
    void check_resolution();
    void check_window();
    void power_off();
    void start_refresh();

    int pixels_per_byte_;
    bool in_window_ = false;
    /// The window of the command in progress, on a chip without a window mode.
    std::optional<Rect> part_;
    Bytes header_;
    std::optional<std::uint8_t> half_byte_;
    /// The planes that have been written whole since the last refresh.
    std::array<bool, 2> received_{};
    bool refreshing_from_data_stop_ = false;
    /// Of the RAM write in progress: its length, and whether what did not fit was mere padding.
    std::size_t ram_bytes_ = 0;
    std::uint8_t padding_ = 0;
    bool only_padding_ = true;
};

}  // namespace epd::emulator
