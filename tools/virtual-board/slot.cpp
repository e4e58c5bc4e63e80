// SPDX-License-Identifier: MIT
#include "slot.hpp"

#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "emulator/model_of.hpp"
#include "image/picture_file.hpp"
#include "panel/catalog.hpp"
#include "picture/render.hpp"

namespace epd {
namespace {

using Json = nlohmann::json;

Json status_of(emulator::Emulator& panel) {
    Json status = Json::parse(to_json(panel.report(), panel.asleep()));
    status["id"] = panel.model().id;
    status["width"] = panel.model().size.width;
    status["height"] = panel.model().size.height;
    status["chip_selects"] = panel.model().split.selects();
    status["working"] = panel.working();
    status["drive_voltage_on"] = panel.drive_voltage_on();
    status["kinds"] = Json::array();
    for (const emulator::Refresh& refresh : panel.report().refreshes) {
        status["kinds"].push_back(name_of(refresh.kind));
    }
    return status;
}

}  // namespace

Slot::Slot(std::string_view panel, std::filesystem::path folder, Clock& clock)
    : path_(std::move(folder)), clock_(clock) {
    plug(panel);
}

void Slot::plug(std::string_view panel) {
    folder_.emplace(path_, emulator::model_of(Catalog().panel(panel)), clock_);
    hold_at_ = 0;
    selected_ = 0;
    mend_ = false;
    voltage_at_falls_.clear();
    previewed_refreshes_.reset();
}

void Slot::select(ChipSet chips) {
    if (std::exchange(selected_, chips) != chips) {
        bus().select(chips);
    }
}

void Slot::set_power(bool on) {
    if (!on) {
        voltage_at_falls_.push_back(emulator().drive_voltage_on());
    } else if (std::exchange(mend_, false)) {
        emulator().set("none");
    }
    bus().set_power(on);
}

void Slot::update_preview() {
    if (!live_ || emulator().working()) {
        return;
    }
    const std::uint64_t refreshes = emulator().report().counters.refreshes;
    if (std::exchange(previewed_refreshes_, refreshes) != refreshes) {
        // A viewer must never find half a file.
        save_png(path_ / ".preview.png", emulator().glass(), seen_colours(emulator().model().inks));
        std::filesystem::rename(path_ / ".preview.png", path_ / "preview.png");
    }
}

std::string Slot::obey(std::string_view command) {
    const std::string_view verb = command.substr(0, command.find(' '));
    const std::string_view argument = trim(command.substr(verb.size()));
    Json reply;
    try {
        if (verb == "set") {
            emulator().set(argument);
        } else if (verb == "mend") {
            mend_ = true;
        } else if (verb == "end-refresh") {
            emulator().settle();
        } else if (verb == "live") {
            live_ = true;
            update_preview();
        } else if (verb == "cut-power") {
            emulator().cut_power();
        } else if (verb == "hold-at") {
            hold_at_ = std::stoull(std::string(argument));
        } else if (verb == "glass") {
            save_png(argument, render_nominal(emulator().glass()));
        } else if (verb == "save") {
            folder_->save();
        } else if (verb == "replace") {
            plug(argument);
        } else if (verb != "status") {
            fail("{} is no command", quote(verb));
        }
        reply = status_of(emulator());
        reply["holding"] = holding();
        reply["voltage_at_power_line_falls"] = voltage_at_falls_;
    } catch (const Error& error) {
        reply["error"] = error.what();
    }
    return reply.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace epd
