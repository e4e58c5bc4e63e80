// SPDX-License-Identifier: MIT
// Windows bitmaps. Debian has no small library for them that streams, notices a truncated file
// and reads the run lengths that ImageMagick writes by default.

#include <algorithm>
#include <bit>

#include "base/ranges.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

enum class Compression : std::uint32_t { Plain, Runs8, Runs4, Masks, Jpeg, Png, MasksWithAlpha };

constexpr Pixel paper{255, 255, 255, 255};

std::uint32_t little_endian(const std::uint8_t* bytes, int count) {
    std::uint32_t value = 0;
    for (int i = 0; i < count; ++i) {
        value |= std::uint32_t{bytes[i]} << 8 * i;
    }
    return value;
}

/// The bits of a pixel that hold one channel. A channel without bits is full.
class Channel {
public:
    explicit Channel(std::uint32_t mask = 0) {
        if (mask == 0) {
            return;
        }
        shift_ = std::max(std::countr_zero(mask), 24 - std::countl_zero(mask));
        most_ = mask >> shift_;
        for (std::uint32_t value = 0; value <= most_; ++value) {
            levels_[value] = (255 * value + most_ / 2) / most_;
        }
    }

    bool exists() const { return most_ != 0; }
    std::uint8_t of(std::uint32_t pixel) const { return levels_[pixel >> shift_ & most_]; }

private:
    int shift_ = 0;
    std::uint32_t most_ = 0;
    std::array<std::uint8_t, 256> levels_{255};
};

class BmpReader {
public:
    BmpReader(Input& input, Fitter& fitter) : input_(input), fitter_(fitter) {}

    void decode() {
        read_header();
        fitter_.begin({.size = size_, .has_alpha = channels_[3].exists()});
        row_.assign(size_.width, paper);
        has_runs() ? read_runs() : read_rows();
    }

private:
    static constexpr std::uint32_t os2_header = 12;
    static constexpr std::uint32_t windows_header = 40;

    std::uint32_t number(int bytes) {
        std::array<std::uint8_t, 4> raw{};
        input_.read(std::span(raw).first(bytes));
        return little_endian(raw.data(), bytes);
    }

    bool has_runs() const {
        return compression_ == Compression::Runs8 || compression_ == Compression::Runs4;
    }

    void read_header() {
        input_.skip(10);
        const std::uint32_t pixels_at = number(4);
        const std::uint32_t header_size = number(4);
        const std::uint64_t header_end = 14 + header_size;
        const bool old = header_size == os2_header;
        if (!old && header_size < windows_header) {
            input_.fail_variant("a BMP with a shortened header");
        }
        const auto width = static_cast<std::int32_t>(number(old ? 2 : 4));
        const std::int64_t height = static_cast<std::int32_t>(number(old ? 2 : 4));
        size_ = fitter_.checked_size(width, std::abs(height));
        top_down_ = height < 0;
        input_.skip(2);
        bits_ = static_cast<int>(number(2));
        if (!old) {
            compression_ = static_cast<Compression>(number(4));
            input_.skip(20);
        }
        read_layout(header_size);
        input_.skip(header_end - std::min(header_end, input_.position()));

        // The count of colours in the header is often wrong; the room for them is not.
        const int entry = old ? 3 : 4;
        for (; bits_ <= 8 && colour_count_ < 1 << bits_ && input_.position() + entry <= pixels_at;
             ++colour_count_) {
            const std::uint32_t bgr = number(entry);
            colours_[colour_count_] = {channels_[0].of(bgr), channels_[1].of(bgr),
                                       channels_[2].of(bgr), 255};
        }
        if (pixels_at < input_.position() || (bits_ <= 8 && colour_count_ == 0)) {
            input_.fail_damaged("its pixels overlap its header");
        }
        input_.skip(pixels_at - input_.position());
    }

    void read_layout(std::uint32_t header_size) {
        using enum Compression;
        const bool masked = compression_ == Masks || compression_ == MasksWithAlpha;
        const bool whole_bytes = bits_ == 16 || bits_ == 24 || bits_ == 32;
        const bool indexed = bits_ == 1 || bits_ == 2 || bits_ == 4 || bits_ == 8;
        if (!(compression_ == Plain && (indexed || whole_bytes)) && !(masked && whole_bytes) &&
            !(compression_ == Runs8 && bits_ == 8) && !(compression_ == Runs4 && bits_ == 4)) {
            input_.fail_variant("a BMP with a rare depth or compression");
        }
        std::array<std::uint32_t, 4> masks{0xFF0000, 0xFF00, 0xFF, 0};
        if (masked) {
            const bool with_alpha =
                compression_ == MasksWithAlpha || header_size >= windows_header + 16;
            masks = {number(4), number(4), number(4), with_alpha ? number(4) : 0};
        } else if (bits_ == 16) {
            masks = {0x7C00, 0x3E0, 0x1F, 0};
        }
        ranges::transform(masks, channels_.begin(), [](auto mask) { return Channel(mask); });
    }

    Pixel colour(int index) const {
        if (index >= colour_count_) {
            input_.fail_damaged("a pixel names a colour that its table lacks");
        }
        return colours_[index];
    }

    void end_row() {
        fitter_.add({row_, top_down_ ? rows_done_ : size_.height - 1 - rows_done_});
        ++rows_done_;
    }

    void read_rows() {
        std::vector<std::uint8_t> raw((size_.width * bits_ + 31) / 32 * 4);
        while (rows_done_ < size_.height) {
            input_.read(raw);
            for (int x = 0; x < size_.width; ++x) {
                const std::uint8_t* from = &raw[x * bits_ / 8];
                if (bits_ <= 8) {
                    row_[x] = colour(*from >> (8 - bits_ - x * bits_ % 8) & ((1 << bits_) - 1));
                } else {
                    const std::uint32_t pixel = little_endian(from, bits_ / 8);
                    row_[x] = {channels_[0].of(pixel), channels_[1].of(pixel),
                               channels_[2].of(pixel), channels_[3].of(pixel)};
                }
            }
            end_row();
        }
    }

    /// Pixels that the runs pass over are transparent.
    void move_up(int rows) {
        for (; rows > 0 && rows_done_ < size_.height; --rows) {
            end_row();
            ranges::fill(row_, paper);
        }
    }

    void read_runs() {
        enum Escape { EndOfRow, EndOfPicture, Jump };
        int x = 0;
        // Some writers run on into the padding of a row.
        const auto put = [&](int byte, int position) {
            if (x < size_.width) {
                row_[x++] = colour(bits_ == 8 ? byte : position % 2 == 0 ? byte >> 4 : byte & 15);
            }
        };
        while (true) {
            const int count = input_.byte();
            const int value = input_.byte();
            if (count > 0) {
                for (int i = 0; i < count; ++i) {
                    put(value, i);
                }
            } else if (value == EndOfRow) {
                move_up(1);
                x = 0;
            } else if (value == EndOfPicture) {
                return move_up(size_.height);
            } else if (value == Jump) {
                x = std::min(x + input_.byte(), size_.width);
                move_up(input_.byte());
            } else {
                std::array<std::uint8_t, 256> literal{};
                input_.read(std::span(literal).first((value * bits_ + 15) / 16 * 2));
                for (int i = 0; i < value; ++i) {
                    put(literal[i * bits_ / 8], i);
                }
            }
        }
    }

    Input& input_;
    Fitter& fitter_;
    Size size_;
    bool top_down_ = false;
    int bits_ = 0;
    Compression compression_ = Compression::Plain;
    std::array<Channel, 4> channels_{Channel(), Channel(), Channel(), Channel()};
    std::array<Pixel, 256> colours_{};
    int colour_count_ = 0;
    std::vector<Pixel> row_;
    int rows_done_ = 0;
};

}  // namespace

void decode_bmp(Input& input, Fitter& fitter) {
    BmpReader(input, fitter).decode();
}

}  // namespace epd
