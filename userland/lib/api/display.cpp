// SPDX-License-Identifier: MIT
#include "epd/display.hpp"

#include "api/arguments.hpp"
#include "base/error.hpp"
#include "base/ranges.hpp"
#include "picture/xrgb.hpp"
#include "target/rig.hpp"

namespace epd {

struct Display::Impl {
    explicit Impl(int degrees) : rotation(rotation_of(degrees)) {}

    Warn collector() {
        return
            [this](const std::string& text) { warnings += (warnings.empty() ? "" : "; ") + text; };
    }

    Rotation rotation;
    SystemClock clock;
    std::string warnings;
    std::optional<Rig> rig;
};

Display Display::open(const std::string& panel, const std::string& board, int rotation) {
    auto impl = std::make_unique<Impl>(rotation);
    impl->rig.emplace(find_wired_setup(panel, {.board = board}), impl->clock, "",
                      impl->collector());
    return Display(std::move(impl));
}

Display Display::emulate(const std::string& panel, const std::filesystem::path& folder,
                         int rotation) {
    auto impl = std::make_unique<Impl>(rotation);
    impl->rig.emplace(find_emulated_setup(panel), folder, std::vector<std::string>{},
                      impl->collector());
    return Display(std::move(impl));
}

Display::Display(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Display::Display(Display&&) noexcept = default;
Display& Display::operator=(Display&&) noexcept = default;
Display::~Display() = default;

Size Display::size() const {
    return rotate(impl_->rig->engine().panel().size, impl_->rotation);
}

std::string Display::show(std::span<const std::uint32_t> pixels, Mode mode) {
    Engine& engine = impl_->rig->engine();
    require_mode(engine.panel(), mode);
    Image image(size());
    if (pixels.size() != image.pixels().size()) {
        fail("a frame of {}x{} has {} pixels, not {}", image.width(), image.height(),
             image.pixels().size(), pixels.size());
    }
    ranges::transform(pixels, image.pixels().begin(), from_xrgb);
    image = orient(std::move(image), {impl_->rotation, engine.settings().mirror});

    Frame frame(image.size());
    LocalDither(palette_for(engine.panel(), engine.resolve(mode)), engine.settings().picture)
        .apply(image, whole(image.size()), frame);
    engine.show_now(frame, mode);
    // There is no event loop to do it later.
    engine.power_off();
    impl_->rig->publish();
    return std::exchange(impl_->warnings, {});
}

void Display::sleep() {
    impl_->rig->finish();
}

}  // namespace epd
