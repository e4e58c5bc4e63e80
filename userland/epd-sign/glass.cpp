// SPDX-License-Identifier: MIT
#include "epd-sign/glass.hpp"

#include "base/ranges.hpp"
#include "base/text.hpp"
#include "picture/xrgb.hpp"

namespace epd::sign {
namespace {

void check(int result) {
    switch (result) {
    case EPD_OK:
        return;
    case EPD_INVALID:
        throw UsageError(epd_error());
    case EPD_BAD_PICTURE:
    case EPD_NO_MEMORY:
        throw PictureError(epd_error());
    default:
        throw Error(epd_error());
    }
}

std::int32_t number_of(std::optional<Rgb> colour) {
    return colour ? static_cast<std::int32_t>(to_xrgb(*colour) & 0xFFFFFF) : EPD_DEFAULT;
}

epd_show_options show_options_of(const Options& options) {
    const PictureOptions& picture = options.picture;
    const auto& [turn, fit, margin] = picture.framing;
    epd_show_options given = EPD_SHOW_OPTIONS_INIT;
    given.palette = picture.palette.c_str();
    given.mode = static_cast<std::int32_t>(options.mode.value_or(Mode::Auto));
    given.dither = static_cast<std::int32_t>(picture.dither.method);
    given.intent = static_cast<std::int32_t>(picture.dither.intent);
    given.saturation = picture.dither.saturation;
    given.contrast = picture.dither.contrast;
    given.brightness = picture.dither.brightness;
    given.fit = fit ? static_cast<std::int32_t>(*fit) : EPD_DEFAULT;
    given.rotate = !turn ? EPD_DEFAULT : turn == Turn::Best ? EPD_ROTATE_AUTO : 0;
    if (margin) {
        ranges::copy(std::array{margin->top, margin->right, margin->bottom, margin->left},
                     given.margin);
    }
    given.mirror = picture.mirror ? 1 : 0;
    given.background = number_of(picture.background);
    given.invert = picture.invert ? 1 : 0;
    given.may_defer = 1;
    return given;
}

}  // namespace

Glass::Glass(const Options& options) : options_(options) {
    epd_open_options given = EPD_OPEN_OPTIONS_INIT;
    given.display = options.display.c_str();
    given.panel = options.panel.c_str();
    given.board = options.board.c_str();
    given.emulate = options.emulate.c_str();
    given.vcom = options.vcom.c_str();
    if (const auto turn = options.picture.framing.turn) {
        given.rotation = static_cast<std::int32_t>(rotation_in(turn));
    }
    epd_screen* opened = nullptr;
    check(epd_open(&given, &opened));
    screen_.reset(opened);
}

Duration Glass::offer_file(const std::string& path) {
    return try_to([&](const epd_show_options& how) {
        return epd_show_file(screen_.get(), path.c_str(), &how);
    });
}

Duration Glass::offer(const Spool& picture, const std::string& name) {
    try {
        return offer_file(picture.path());
    } catch (const PictureError& error) {
        // The remedy would be a command for a file that nobody else can see.
        std::string cause = error.what();
        cause.resize(std::min(cause.find("; "), cause.size()));
        if (const std::size_t at = cause.find(picture.path()); at != cause.npos) {
            cause.replace(at, picture.path().size(), name);
        }
        throw PictureError(cause);
    }
}

Duration Glass::offer_text(const std::string& words) {
    epd_text_options style = EPD_TEXT_OPTIONS_INIT;
    style.font = options_.text.font.c_str();
    style.font_size = options_.text.size;
    style.align = static_cast<std::int32_t>(options_.text.across);
    style.valign = static_cast<std::int32_t>(options_.text.down);
    style.ink = number_of(options_.ink);
    return try_to([&](const epd_show_options& how) {
        return epd_show_text(screen_.get(), words.c_str(), &style, &how);
    });
}

void Glass::rest() {
    if (const JsonFields now = status(); !now.contains("display") && now.at("state") != "asleep") {
        check(epd_sleep(screen_.get()));
    }
}

void Glass::close() {
    check(epd_close(screen_.release()));
}

std::string Glass::digest() {
    std::string rgb(std::size_t{3} * info().width * info().height, 0);
    const int result =
        epd_read_glass(screen_.get(), reinterpret_cast<std::uint8_t*>(rgb.data()), rgb.size());
    return result == EPD_OK ? crc_of(rgb) : "";
}

Duration Glass::try_to(Callback<int(const epd_show_options&)> show) {
    epd_show_options how = show_options_of(options_);
    int result = show(how);
    // A single picture is asked for, as by `epdctl show`.
    if (result == EPD_DEFERRED && options_.once) {
        how.may_defer = 0;
        result = show(how);
    }
    if (result == EPD_DEFERRED) {
        return std::max(1, std::stoi(status().at("next_full_refresh_s"))) * 1s;
    }
    check(result);
    const std::string warnings(trim(epd_take_warnings(screen_.get())));
    if (!warnings.empty() && std::exchange(last_warnings_, warnings) != warnings) {
        for (const std::string_view line : split(warnings, '\n')) {
            warn(std::string(line));
        }
    }
    return {};
}

JsonFields Glass::status() {
    const char* json = nullptr;
    check(epd_status(screen_.get(), &json));
    return read_json(json, "the status");
}

}  // namespace epd::sign
