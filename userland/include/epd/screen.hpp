// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "epd/epd.h"
#include "epd/types.hpp"

namespace epd {

/// An e-paper screen: a running display, a panel that this program drives, or an emulated one. One
/// thread at a time may use it.
///
/// It lies wholly in this header, over <epd/epd.h>, so that its structures can grow without
/// breaking a program that is already built.
class Screen {
public:
    /// As epdctl's flags of these names. For an empty one EPD_DISPLAY, EPD_PANEL, EPD_BOARD or
    /// EPD_EMULATE may stand in. With none, the only running display is opened.
    struct Options {
        std::string display{};
        std::string panel{};
        std::string board{};
        std::filesystem::path emulate{};
        /// 0, 90, 180 or 270 degrees clockwise, on top of a running display's own.
        int rotation = EPD_DEFAULT;
        /// For an IT8951 that has none in the settings: as printed on the panel's cable.
        std::string vcom{};
    };

    enum class Format { Gray = EPD_GRAY, Rgb = EPD_RGB, Rgba = EPD_RGBA };
    enum class Dither { Auto, None, Stable, Diffuse, Best };
    enum class Intent { Auto, Photo, Graphics };
    enum class Fit { Contain, Cover, Stretch };
    enum class Form { Words, Bar, Qr };
    /// The start is the left, or the top.
    enum class Align { Middle, Start, End };

    /// One byte a channel, in sRGB. Alpha is laid over the background.
    struct Pixels {
        std::span<const std::uint8_t> bytes{};
        Size size{};
        Format format = Format::Rgb;
        /// Bytes from one row to the next. Zero means no padding.
        std::size_t stride = 0;
    };

    /// A mode, and epdctl's picture options.
    struct ShowOptions {
        Mode mode = Mode::Auto;
        /// The picture is fitted into this, and the rest of the glass stays.
        std::optional<Rect> area{};
        Dither dither = Dither::Auto;
        Intent intent = Intent::Auto;
        /// Unset, or EPD_DEFAULT, these three are as the settings say.
        std::optional<Fit> fit{};
        /// Degrees clockwise, or EPD_ROTATE_AUTO.
        int rotate = EPD_DEFAULT;
        int margin = EPD_DEFAULT;
        bool mirror = false;
        float saturation = 1;
        float contrast = 1;
        float brightness = 1;
        std::filesystem::path palette{};
        /// 0xRRGGBB.
        int background = EPD_DEFAULT;
        bool invert = false;
        bool clean = false;
    };

    /// As the options of `epdctl text`.
    struct Text {
        std::string words{};
        Form form = Form::Words;
        std::string font{};
        /// In pixels. Zero means the largest that fits.
        int size = 0;
        Align align = Align::Middle;
        Align valign = Align::Middle;
        /// An ink's nominal colour.
        int ink = EPD_DEFAULT;
    };

    /// Colours are 0xRRGGBB. A picture of the screen's size in nominal colours is shown exactly.
    struct Ink {
        std::string name;
        std::uint32_t nominal = 0;
        std::uint32_t seen = 0;
    };

    Screen() : Screen(Options{}) {}

    /// Sends nothing to the panel.
    explicit Screen(const Options& options) {
        epd_open_options given = EPD_OPEN_OPTIONS_INIT;
        given.display = options.display.c_str();
        given.panel = options.panel.c_str();
        given.board = options.board.c_str();
        given.emulate = options.emulate.c_str();
        given.vcom = options.vcom.c_str();
        given.rotation = options.rotation;
        epd_screen* opened = nullptr;
        check(epd_open(&given, &opened));
        screen_.reset(opened);
    }

    std::string panel() const { return info().panel; }
    /// After rotation.
    Size size() const { return {info().width, info().height}; }
    int rotation() const { return info().rotation; }

    /// Levels from black to white: 2, 4 in Mode::Gray, or 16, of which level N is 17 * N.
    int grays() const { return info().grays; }

    /// Without any grays.
    std::vector<Ink> inks() const {
        std::vector<Ink> found;
        for (const epd_ink& ink : std::span(info().inks, info().ink_count)) {
            found.push_back({ink.name, ink.nominal, ink.seen});
        }
        return found;
    }

    /// Without Mode::Auto, which every panel has.
    std::vector<Mode> modes() const {
        std::vector<Mode> found;
        for (int mode = EPD_MODE_FULL; info().modes >> mode != 0; ++mode) {
            if ((info().modes >> mode & 1) != 0) {
                found.push_back(static_cast<Mode>(mode));
            }
        }
        return found;
    }

    /// Each returns once the picture is on the glass.
    void show(const std::filesystem::path& file) { show(file, ShowOptions{}); }
    void show(const Pixels& pixels) { show(pixels, ShowOptions{}); }

    void show(const std::filesystem::path& file, const ShowOptions& options) {
        const epd_show_options given = to_c(options);
        check(epd_show_file(screen_.get(), file.c_str(), &given));
    }

    void show(const Pixels& pixels, const ShowOptions& options) {
        const epd_pixels picture = to_c(pixels);
        const epd_show_options given = to_c(options);
        check(epd_show(screen_.get(), &picture, &given));
    }

    void show_text(const Text& text) { show_text(text, ShowOptions{}); }

    void show_text(const Text& text, const ShowOptions& options) {
        if (text.words.find('\0') != std::string::npos) {
            throw Error("the text holds a null character");
        }
        epd_text_options style = EPD_TEXT_OPTIONS_INIT;
        style.font = text.font.c_str();
        style.font_size = text.size;
        style.form = static_cast<std::int32_t>(text.form);
        style.align = static_cast<std::int32_t>(text.align);
        style.valign = static_cast<std::int32_t>(text.valign);
        style.ink = text.ink;
        const epd_show_options given = to_c(options);
        check(epd_show_text(screen_.get(), text.words.c_str(), &style, &given));
    }

    /// White, with a full refresh.
    void clear() { check(epd_clear(screen_.get())); }

    /// Deep sleep. The next picture wakes the panel. Without a daemon the destructor does this too,
    /// and drops any error.
    void sleep() { check(epd_sleep(screen_.get())); }

    /// The text of `epdctl status --json`.
    std::string status() {
        const char* json = nullptr;
        check(epd_status(screen_.get(), &json));
        return json;
    }

    /// What the glass is known to show, as RGB rows of size() in nominal colours.
    std::vector<std::uint8_t> glass() {
        std::vector<std::uint8_t> rgb(std::size_t{3} * size().width * size().height);
        check(epd_read_glass(screen_.get(), rgb.data(), rgb.size()));
        return rgb;
    }

    /// What went otherwise than asked since this was last called, a line each.
    std::string take_warnings() { return epd_take_warnings(screen_.get()); }

private:
    struct Close {
        void operator()(epd_screen* screen) const { epd_close(screen); }
    };

    static void check(int result) {
        if (result == EPD_NO_MEMORY) {
            throw std::bad_alloc();
        }
        if (result != EPD_OK) {
            throw Error(epd_error());
        }
    }

    static epd_pixels to_c(const Pixels& pixels) {
        const auto [width, height] = pixels.size;
        const std::size_t length = pixels.bytes.size();
        const std::uint64_t row = static_cast<std::uint64_t>(pixels.format) * width;
        const std::uint64_t stride = pixels.stride != 0 ? pixels.stride : row;
        if (width > 0 && height > 0 &&
            (length < row || (length - row) / stride < static_cast<std::uint64_t>(height - 1))) {
            throw Error(std::to_string(length) + " bytes are too few for " + std::to_string(width) +
                        "x" + std::to_string(height) + " pixels of this format and stride");
        }
        epd_pixels given = EPD_PIXELS_INIT;
        given.data = pixels.bytes.data();
        given.stride = static_cast<std::ptrdiff_t>(stride);
        given.width = width;
        given.height = height;
        given.format = static_cast<std::int32_t>(pixels.format);
        return given;
    }

    static epd_show_options to_c(const ShowOptions& options) {
        if (options.area == Rect{}) {
            throw Error("the rectangle is empty");
        }
        const Rect area = options.area.value_or(Rect{});
        epd_show_options given = EPD_SHOW_OPTIONS_INIT;
        given.palette = options.palette.c_str();
        given.mode = static_cast<std::int32_t>(options.mode);
        given.dither = static_cast<std::int32_t>(options.dither);
        given.intent = static_cast<std::int32_t>(options.intent);
        given.fit = options.fit ? static_cast<std::int32_t>(*options.fit) : EPD_DEFAULT;
        given.margin[0] = options.margin;
        given.background = options.background;
        given.invert = options.invert ? 1 : 0;
        given.clean = options.clean ? 1 : 0;
        given.rotate = options.rotate;
        given.mirror = options.mirror ? 1 : 0;
        given.saturation = options.saturation;
        given.contrast = options.contrast;
        given.brightness = options.brightness;
        given.x = area.x;
        given.y = area.y;
        given.width = area.width;
        given.height = area.height;
        return given;
    }

    const epd_info& info() const { return *epd_get_info(screen_.get()); }

    std::unique_ptr<epd_screen, Close> screen_;
};

}  // namespace epd
