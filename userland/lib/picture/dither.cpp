// SPDX-License-Identifier: MIT
#include "picture/dither.hpp"

#include <mutex>

#include "base/ranges.hpp"
#include "picture/diffusion.hpp"
#include "picture/dots.hpp"
#include "picture/painter.hpp"
#include "picture/shades.hpp"
#include "picture/threshold.hpp"
#include "picture/tone.hpp"

namespace epd {
namespace {

/// Keeps the last few tables of a kind: a panel has two palettes at most, and there are two
/// intents.
template <typename Table>
std::shared_ptr<const Table> cached(const Palette& inks, Purpose purpose) {
    constexpr std::size_t kept = 4;
    struct Entry {
        Palette inks;
        Purpose purpose;
        std::shared_ptr<const Table> table;
    };
    static std::mutex mutex;
    static std::vector<Entry> entries;

    const std::scoped_lock lock(mutex);
    for (const Entry& entry : entries) {
        if (entry.inks == inks && entry.purpose == purpose) {
            return entry.table;
        }
    }
    if (entries.size() == kept) {
        entries.erase(entries.begin());
    }
    entries.push_back({inks, purpose, std::make_shared<const Table>(inks, purpose)});
    return entries.back().table;
}

/// A change can turn a pixel into a stroke so far away, and that gives its colour to others.
constexpr int reach_of_a_change = 24;

/// Black and white come out as they are, whatever lies around them. Stops at the first row that has
/// anything else.
bool copy_black_and_white(const Image& image, Rect area, Frame& frame) {
    for (int y = area.y; y < bottom(area); ++y) {
        const Rgb* colours = &image.at(area.x, y);
        Ink* inks = &frame.at(area.x, y);
        unsigned others = 0;
        for (int x = 0; x < area.width; ++x) {
            const Rgb colour = colours[x];
            const unsigned level = (colour.g & 1U) * 0xFF;
            others |= (colour.r ^ level) | (colour.g ^ level) | (colour.b ^ level);
            inks[x] = level != 0 ? Ink::White : Ink::Black;
        }
        if (others != 0) {
            return false;
        }
    }
    return true;
}

Palette without_colours(Palette inks) {
    std::erase_if(inks, [](const Swatch& swatch) { return !is_neutral(swatch.ink); });
    return inks;
}

}  // namespace

class Ditherer {
public:
    Ditherer(const Palette& inks, const DitherOptions& options, const Kernels& kernels,
             bool spares_names)
        : inks_(options.saturation == 0 && !spares_names ? without_colours(inks) : inks),
          options_(options),
          kernels_(kernels),
          spares_names_(spares_names),
          box_(inks_),
          purpose_{options.method == Dither::Auto ? Dither::Diffuse : options.method,
                   options.intent == Intent::Graphics && options.method != Dither::None
                       ? Intent::Graphics
                       : Intent::Photo},
          flat_tone_(options, chroma_for(Intent::Graphics)),
          photo_tone_(options, chroma_for(purpose_.intent)) {}
    Ditherer(const Ditherer&) = delete;
    Ditherer& operator=(const Ditherer&) = delete;

    /// For the next whole picture, if it is diffused.
    void use(DotMemory& memory) { memory_ = &memory; }

    Frame apply(const Image& image) {
        Frame frame(image.size());
        if (!image.pixels().empty()) {
            apply(image, whole(image.size()), frame);
        }
        return frame;
    }

    /// Returns the pixels that it did: all of the tiles that `area` touches.
    Rect apply(const Image& image, Rect area, Frame& frame) {
        const Rect tiles = tiles_over(area);
        area = pixels_of(tiles, image.size());
        // Around a small change, the survey's context costs more than all the rest.
        constexpr int small_area = 128 * 128;
        if (spares_names_ && area.width * area.height <= small_area &&
            copy_black_and_white(image, area, frame)) {
            return area;
        }
        std::optional<Survey> survey;
        if (options_.intent != Intent::Photo || is_all_names(image, area)) {
            survey.emplace(kernels_, image, tiles, box_.names);
        }
        if (flat_tone_.changes_nothing()) {
            render(image, tiles, survey, frame);
            return area;
        }
        // The tiles are judged as they came, since tone could make a photo flat.
        toned_ = toned_.size() == image.size() ? std::move(toned_) : Image(image.size());
        apply_tone(image, intersect(grow(area, reach_of_a_change), whole(image.size())), survey);
        if (survey) {
            survey->repaint(toned_);
        }
        render(toned_, tiles, survey, frame);
        return area;
    }

private:
    Tone::Chroma chroma_for(Intent intent) {
        const InkSet& inks = box_.mixer.inks();
        if (!inks.has_colour() || options_.method == Dither::None) {
            return {};
        }
        return [this, &inks, intent](Rgb colour) {
            if (intent == Intent::Photo && nodes_.empty()) {
                nodes_ = map_gamut(inks, purpose_.method);
            }
            return chroma_of(to_lab(intent == Intent::Photo ? look_in_gamut(inks, nodes_, colour)
                                                            : inks.look_of(box_.mixer.mix(colour)))
                                 .lab);
        };
    }

    /// The tables for photos make every nominal colour solid but the two grays.
    bool is_all_names(const Image& image, Rect area) const {
        for (int y = area.y; box_.has_grays && y < bottom(area); ++y) {
            if (!ranges::all_of(image.row(y).subspan(area.x, area.width),
                                [this](Rgb c) { return box_.names.find(c).has_value(); })) {
                return false;
            }
        }
        return box_.has_grays;
    }

    void apply_tone(const Image& image, Rect area, const std::optional<Survey>& survey) {
        for (int y = area.y; y < bottom(area); ++y) {
            for (int x = area.x; x < right(area); ++x) {
                const Rgb colour = image.at(x, y);
                Tone& tone = !survey || survey->is_photo(x / tile_side, y / tile_side) ? photo_tone_
                                                                                       : flat_tone_;
                toned_.at(x, y) =
                    spares_names_ && box_.names.find(colour) ? colour : tone.apply(colour);
            }
        }
    }

    void render(const Image& image, Rect tiles, const std::optional<Survey>& survey, Frame& frame) {
        const auto with_shore = [tiles](Rect land) {
            return is_empty(land) ? land : intersect(grow(land, 1), tiles);
        };
        std::optional<DotKeeper> keeper;
        if (const Rect photos = survey ? with_shore(survey->photos()) : tiles; !is_empty(photos)) {
            mix(image, pixels_of(photos, image.size()), frame);
            if (memory_ != nullptr && diffuses()) {
                keeper.emplace(*memory_, image, survey, recipe());
                keeper->restore(frame);
            }
        }
        if (survey) {
            Painter(box_, options_.method != Dither::None, kernels_, *survey, image, frame)
                .paint(with_shore(survey->drawings()));
        }
        if (!survey && spares_names_ && box_.has_grays) {
            restore_names(image, pixels_of(tiles, image.size()), frame);
        }
        if (keeper) {
            keeper->remember(frame);
        }
    }

    void restore_names(const Image& image, Rect area, Frame& frame) const {
        for (int y = area.y; y < bottom(area); ++y) {
            for (int x = area.x; x < right(area); ++x) {
                frame.at(x, y) = box_.names.find_or(image.at(x, y), frame.at(x, y));
            }
        }
    }

    bool diffuses() const {
        return purpose_.method == Dither::Diffuse || purpose_.method == Dither::Best;
    }

    /// The tone is in the pixels already.
    std::uint64_t recipe() const {
        return digest_bytes(digest_bytes(1, std::as_bytes(std::span(&purpose_, 1))),
                            std::as_bytes(std::span(inks_)));
    }

    void mix(const Image& image, Rect area, Frame& frame) {
        if (!diffuses()) {
            const auto table = cached<ThresholdTable>(inks_, purpose_);
            for (int y = area.y; y < bottom(area); ++y) {
                table->apply(kernels_, image.row(y).subspan(area.x, area.width), area.x, y,
                             &frame.at(area.x, y));
            }
            return;
        }
        const auto table = cached<GoalTable>(inks_, purpose_);
        diffuse(kernels_, *table, image, area, frame);
        if (purpose_.method == Dither::Best) {
            search(kernels_, *table, image, area, frame);
        }
    }

    Palette inks_;
    DitherOptions options_;
    const Kernels& kernels_;
    bool spares_names_;
    PaintBox box_;
    /// Of the table for photos.
    Purpose purpose_;
    Tone flat_tone_;
    Tone photo_tone_;
    std::vector<Shares> nodes_;
    Image toned_;
    DotMemory* memory_ = nullptr;
};

Frame dither(const Image& image, const Palette& inks, const DitherOptions& options) {
    return dither(image, inks, options, *usable_kernels().front());
}

Frame dither(const Image& image, const Palette& inks, const DitherOptions& options,
             const Kernels& kernels) {
    if (is_shades(inks)) {
        Frame frame(image.size());
        Shader(options, false).apply(image, whole(image.size()), frame);
        return frame;
    }
    return Ditherer(inks, options, kernels, false).apply(image);
}

Frame dither(const Image& image, const Palette& inks, const DitherOptions& options,
             DotMemory& memory) {
    if (is_shades(inks)) {
        memory.digests = {};
        return dither(image, inks, options);
    }
    Ditherer ditherer(inks, options, *usable_kernels().front(), false);
    ditherer.use(memory);
    return ditherer.apply(image);
}

Frame flat_frame(Size size, Rgb colour, const Palette& inks, Dither method) {
    if (is_shades(inks)) {
        return {size, dither(Image({1, 1}, colour), inks, {Dither::None}).at(0, 0)};
    }
    const FlatMixer mixer{InkSet(inks)};
    Frame frame(size);
    Filler(mixer, method != Dither::None).fill(frame, whole(size), colour);
    return frame;
}

LocalDither::LocalDither(const Palette& inks, const DitherOptions& options) {
    DitherOptions local = options;
    const bool stark = options.console && options.method == Dither::Auto;
    local.method = stark || options.method == Dither::None ? Dither::None : Dither::Stable;
    const Kernels& kernels = *usable_kernels().front();
    if (!is_shades(inks)) {
        ditherer_ = std::make_unique<Ditherer>(inks, local, kernels, true);
        return;
    }
    shader_ = std::make_unique<Shader>(options, true);
    if (stark) {
        ditherer_ =
            std::make_unique<Ditherer>(Palette{inks.front(), inks.back()}, local, kernels, true);
    }
}

LocalDither::LocalDither(LocalDither&&) noexcept = default;
LocalDither& LocalDither::operator=(LocalDither&&) noexcept = default;
LocalDither::~LocalDither() = default;

Rect LocalDither::apply(const Image& image, Rect area, Frame& frame) {
    if (is_empty(area)) {
        return {};
    }
    const Rect reach = intersect(grow(area, reach_of_a_change), whole(image.size()));
    if (shader_ && !(ditherer_ && is_console(image, pixels_of(tiles_over(reach), image.size())))) {
        shader_->apply(image, area, frame);
        return area;
    }
    return ditherer_->apply(image, reach, frame);
}

}  // namespace epd
