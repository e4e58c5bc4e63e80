// SPDX-License-Identifier: MIT
// <epd/epd.h>. No exception may leave it.
#include <array>
#include <cstring>
#include <utility>

#include "api/arguments.hpp"
#include "base/callback.hpp"
#include "base/error.hpp"
#include "picture/render.hpp"
#include "picture/xrgb.hpp"

namespace {

class Deferral : public epd::Error {
public:
    Deferral() : Error("the panel's care allows no refresh yet") {}
};

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the name is C's
struct epd_screen {
    explicit epd_screen(const epd_open_options& options)
        : turn(options.rotation == EPD_DEFAULT ? epd::Rotation::None
                                               : epd::rotation_of(options.rotation)),
          target(epd::open_target(epd::target_options_of(options),
                                  {[this](const std::string& line) { collect(line); }})) {
        if (options.rotation == EPD_DEFAULT) {
            turn = rotation_in(target->settings().framing.turn);
        }
        const epd::Panel& panel = target->panel();
        constexpr std::uint32_t colour_bits = 0xFFFFFF;
        for (const auto& [ink, seen] : panel.inks) {
            // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the names are literals
            inks.push_back({name_of(ink).data(), to_xrgb(nominal(ink)) & colour_bits,
                            to_xrgb(seen) & colour_bits});
        }
        const epd::Size size = rotate(target->size(), turn);
        info = {.size = sizeof info,
                .panel = panel.id.c_str(),
                .inks = inks.data(),
                .ink_count = static_cast<std::int32_t>(inks.size()),
                .width = size.width,
                .height = size.height,
                .rotation = static_cast<std::int32_t>(target->rotation() + turn),
                .modes = 1U << EPD_MODE_AUTO,
                .grays = grays_of(panel)};
        for (const auto& entry : panel.modes) {
            info.modes |= 1U << static_cast<int>(entry.first);
        }
    }

    /// Each once, so that a program that never asks does not grow.
    void collect(const std::string& line) {
        if (warnings.find(line + '\n') == std::string::npos && warnings.size() < 4096) {
            warnings += line + '\n';
        }
    }

    void show(const epd::Picture& picture, const epd_show_options* options) const {
        if (show_picture(*target, picture, show_options_of(options, target->size(), turn)) >
            epd::Duration::zero()) {
            throw Deferral();
        }
    }

    /// A frame of the target's, as the caller sees it.
    void copy_out(epd::Callback<epd::Frame()> make, std::uint8_t* rgb, std::size_t length) const {
        const std::size_t needed = sizeof(epd::Rgb) * info.width * info.height;
        if (rgb == nullptr) {
            throw epd::UsageError("the place for the glass is null");
        }
        if (length != needed) {
            throw epd::UsageError(
                epd::formatted("the glass takes {} bytes, not {}", needed, length));
        }
        const epd::Image image = render_nominal(orient(make(), inverse(epd::Orientation{turn})));
        std::memcpy(rgb, image.pixels().data(), needed);
    }

    epd::Rotation turn;
    std::string warnings;
    std::unique_ptr<epd::Target> target;
    std::vector<epd_ink> inks;
    epd_info info{};
    /// The text that was handed out last.
    std::string lent;
};

namespace {

/// Not a string, whose growth could fail as well.
thread_local std::array<char, 1024> last_error{};

int failure(int result, const char* cause) {
    std::strncpy(last_error.data(), cause, last_error.size() - 1);
    return result;
}

template <typename Action>
int guard(Action action) {
    try {
        action();
        return EPD_OK;
    } catch (const epd::UsageError& error) {
        return failure(EPD_INVALID, error.what());
    } catch (const epd::PictureError& error) {
        return failure(EPD_BAD_PICTURE, error.what());
    } catch (const Deferral& deferral) {
        return failure(EPD_DEFERRED, deferral.what());
    } catch (const std::bad_alloc&) {
        return failure(EPD_NO_MEMORY, "out of memory");
    } catch (const std::exception& error) {
        return failure(EPD_FAILED, error.what());
    }
}

template <typename Pointee>
Pointee& not_null(Pointee* pointer, const char* name) {
    if (pointer == nullptr) {
        throw epd::UsageError(epd::formatted("{} is null", name));
    }
    return *pointer;
}

epd::Target& target_of(epd_screen* screen) {
    return *not_null(screen, "the screen").target;
}

}  // namespace

const char* epd_version() {
    return EPD_VERSION;
}

const char* epd_error() {
    return last_error.data();
}

int epd_open(const epd_open_options* options, epd_screen** screen) {
    return guard([&] {
        not_null(screen, "the place for the screen") = nullptr;
        *screen = new epd_screen(epd::complete(options));
    });
}

int epd_close(epd_screen* screen) {
    const std::unique_ptr<epd_screen> owner(screen);
    return screen == nullptr ? EPD_OK : guard([&] { screen->target->finish(); });
}

const epd_info* epd_get_info(const epd_screen* screen) {
    return screen != nullptr ? &screen->info : nullptr;
}

int epd_show(epd_screen* screen, const epd_pixels* pixels, const epd_show_options* options) {
    return guard([&] { not_null(screen, "the screen").show(epd::pixels_of(pixels), options); });
}

int epd_show_file(epd_screen* screen, const char* path, const epd_show_options* options) {
    return guard(
        [&] { not_null(screen, "the screen").show(&not_null(path, "the path"), options); });
}

int epd_show_text(epd_screen* screen, const char* words, const epd_text_options* style,
                  const epd_show_options* options) {
    return guard([&] {
        epd::Text text = epd::text_style_of(style);
        text.words = &not_null(words, "the text");
        text.warn = [screen](const std::string& line) { screen->collect(line); };
        not_null(screen, "the screen").show(text, options);
    });
}

int epd_convert(epd_screen* screen, const epd_pixels* pixels, const epd_show_options* options,
                std::uint8_t* rgb, std::size_t length) {
    return guard([&] {
        epd::Target& target = target_of(screen);
        const epd::ShowOptions checked = show_options_of(options, target.size(), screen->turn);
        if (checked.area) {
            throw epd::UsageError(
                "a picture is converted for the whole screen, not for a rectangle");
        }
        screen->copy_out([&] { return frame_for(target, epd::pixels_of(pixels), checked); }, rgb,
                         length);
    });
}

int epd_clear(epd_screen* screen) {
    return guard([&] { target_of(screen).clear(); });
}

int epd_sleep(epd_screen* screen) {
    return guard([&] { target_of(screen).sleep(); });
}

int epd_status(epd_screen* screen, const char** json) {
    return guard([&] {
        std::string status = target_of(screen).status(true);
        screen->lent = std::move(status);
        not_null(json, "the place for the status") = screen->lent.c_str();
    });
}

int epd_read_glass(epd_screen* screen, std::uint8_t* rgb, std::size_t length) {
    return guard([&] {
        not_null(screen, "the screen")
            .copy_out([&] { return known_glass(*screen->target); }, rgb, length);
    });
}

const char* epd_take_warnings(epd_screen* screen) {
    if (screen == nullptr) {
        return "";
    }
    screen->lent = std::exchange(screen->warnings, {});
    return screen->lent.c_str();
}
