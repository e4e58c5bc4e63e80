// SPDX-License-Identifier: MIT
#include "emulator/assembly.hpp"

#include "base/error.hpp"
#include "base/items.hpp"
#include "emulator/mosaic.hpp"
#include "picture/geometry.hpp"

namespace epd::emulator {
namespace {

std::unique_ptr<Device> make_chip(Bench& bench) {
    switch (bench.facts.protocol) {
    case Protocol::Solomon:
        return make_solomon(bench);
    case Protocol::UltraChip:
        return make_two_plane_ultrachip(bench);
    case Protocol::It8951:
        return make_it8951(bench);
    case Protocol::UltraChipColour:
        break;
    }
    return make_colour_ultrachip(bench);
}

}  // namespace

std::deque<Bench> make_benches(const Model& model, Surroundings& around) {
    const ChipFacts& facts = facts_of(model.chip);
    const auto& sectors = model.split.sectors;
    std::deque<Bench> benches;
    do {
        const std::size_t index = benches.size();
        const auto place = sectors.empty() ? std::nullopt : std::optional(sectors[index].area);
        Model own = model;
        own.size = place ? Size{place->width, place->height} : model.size;
        const Rect wired{own.first_source, 0, own.size.width, own.size.height};
        if (is_empty(wired) || !contains(whole(facts.ram), wired)) {
            fail("{}x{} pixels from source {} do not fit the {}, which drives {}x{}", wired.width,
                 wired.height, wired.x, facts.name, facts.ram.width, facts.ram.height);
        }
        Glass glass(own.size, own.inks);
        benches.push_back({std::move(own), facts, std::move(glass), around, index, place});
    } while (benches.size() < sectors.size());
    return benches;
}

std::unique_ptr<Device> make_device(const Model& model, std::deque<Bench>& benches) {
    Bench& first = benches.front();
    if (benches.size() == 1) {
        return make_chip(first);
    }
    auto chips = converted(benches, make_chip);
    return std::make_unique<Mosaic>(model.split, first.facts, first.around.log, std::move(chips));
}

}  // namespace epd::emulator
