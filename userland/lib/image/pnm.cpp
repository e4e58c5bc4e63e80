// SPDX-License-Identifier: MIT
// Netpbm's formats, P1 to P7: a text header, then plain samples. libnetpbm is not used because it
// needs a FILE and, by default, ends the process at the first fault.

#include <algorithm>

#include "image/formats.hpp"

namespace epd {
namespace {

class PnmReader {
public:
    explicit PnmReader(Input& input) : input_(input) {}

    void decode(Fitter& fitter) {
        const Size size = read_header(fitter);
        std::vector<std::uint8_t> levels(most_ + 1);
        for (int value = 0; value <= most_; ++value) {
            levels[value] = is_bitmap() ? 255 * (1 - value) : (255 * value + most_ / 2) / most_;
        }
        const bool has_alpha = depth_ % 2 == 0;
        const int next = depth_ >= 3 ? 1 : 0;
        fitter.begin({.size = size, .has_alpha = has_alpha});
        std::vector<std::uint16_t> samples(size.width * depth_);
        std::vector<Pixel> row(size.width);
        for (int y = 0; y < size.height; ++y) {
            kind_ <= '3' ? read_text(samples) : read_raw(samples);
            if (std::ranges::max(samples) > most_) {
                input_.fail_damaged("a sample is above the stated maximum");
            }
            const std::uint16_t* from = samples.data();
            for (Pixel& pixel : row) {
                pixel = {levels[from[0]], levels[from[next]], levels[from[2 * next]],
                         levels[from[depth_ - 1]]};
                from += depth_;
            }
            fitter.add({row, y});
        }
    }

private:
    bool is_bitmap() const { return kind_ == '1' || kind_ == '4'; }

    Size read_header(const Fitter& fitter) {
        input_.skip(1);
        kind_ = input_.byte();
        int width = 0;
        int height = 0;
        if (kind_ == '7') {
            for (std::string key = word(); key != "ENDHDR"; key = word()) {
                int* value = key == "WIDTH"    ? &width
                             : key == "HEIGHT" ? &height
                             : key == "DEPTH"  ? &depth_
                             : key == "MAXVAL" ? &most_
                                               : nullptr;
                if (value != nullptr) {
                    *value = number();
                } else if (key.starts_with("CMYK")) {
                    input_.fail_variant("a PAM file in CMYK");
                }
            }
        } else {
            width = number();
            height = number();
            most_ = is_bitmap() ? 1 : number();
            depth_ = kind_ == '3' || kind_ == '6' ? 3 : 1;
        }
        if (most_ < 1 || most_ > UINT16_MAX || depth_ < 1 || depth_ > 4) {
            input_.fail_damaged("its maximum value or its depth is out of range");
        }
        return fitter.checked_size(width, height);
    }

    static bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

    /// A comment reads as the end of its line.
    char character() {
        char c = input_.byte();
        if (c == '#') {
            while (c != '\n' && c != '\r') {
                c = input_.byte();
            }
        }
        return c;
    }

    char after_spaces() {
        char c = character();
        while (is_space(c)) {
            c = character();
        }
        return c;
    }

    /// Also takes the one space after the word, which is all that parts a header from raw samples.
    std::string word() {
        std::string text;
        for (char c = after_spaces(); !is_space(c);
             c = input_.peek(1).empty() ? ' ' : character()) {
            text += c;
            if (text.size() > 70) {
                input_.fail_damaged("a word is too long");
            }
        }
        return text;
    }

    int number(std::string_view digits) const {
        std::int64_t value = 0;
        for (const char digit : digits) {
            if (digit < '0' || digit > '9') {
                input_.fail_damaged("there is other text where a number belongs");
            }
            value = std::min<std::int64_t>(10 * value + digit - '0', INT32_MAX);
        }
        return static_cast<int>(value);
    }

    int number() { return number(word()); }

    void read_text(std::span<std::uint16_t> samples) {
        for (std::uint16_t& sample : samples) {
            const int value = is_bitmap() ? number(std::string(1, after_spaces())) : number();
            if (value > most_) {
                input_.fail_damaged("a sample is above the stated maximum");
            }
            sample = value;
        }
    }

    void read_raw(std::span<std::uint16_t> samples) {
        const std::size_t count = samples.size();
        raw_.resize(is_bitmap() ? (count + 7) / 8 : most_ > UINT8_MAX ? 2 * count : count);
        input_.read(raw_);
        for (std::size_t i = 0; i < count; ++i) {
            samples[i] = is_bitmap()         ? raw_[i / 8] >> (7 - i % 8) & 1
                         : most_ > UINT8_MAX ? raw_[2 * i] << 8 | raw_[2 * i + 1]
                                             : raw_[i];
        }
    }

    Input& input_;
    char kind_ = 0;
    int depth_ = 0;
    int most_ = 0;
    std::vector<std::uint8_t> raw_;
};

}  // namespace

void decode_pnm(Input& input, Fitter& fitter) {
    PnmReader(input).decode(fitter);
}

}  // namespace epd
