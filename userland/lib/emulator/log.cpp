// SPDX-License-Identifier: MIT
#include "emulator/log.hpp"

#include "picture/geometry.hpp"

namespace epd::emulator {

void Log::blame(std::vector<std::string>& list, const std::string& text) {
    if (!excused_) {
        add(list, text);
    }
}

void Log::add(std::vector<std::string>& list, const std::string& text) {
    if (list.size() < Report::kept_messages && said_.insert(text).second) {
        list.push_back(place_.empty() ? text : place_ + ": " + text);
    }
}

void Log::add_refresh(Refresh refresh, std::size_t chip) {
    if (Refresh* last = report_.refreshes.empty() ? nullptr : &report_.refreshes.back();
        last != nullptr && last->further.size() + 1 == chip &&
        refresh.start < last->start + last->duration) {
        last->window = unite(last->window, refresh.window);
        last->further.push_back(std::move(refresh.registers));
        return;
    }
    ++report_.counters.refreshes;
    if (report_.refreshes.size() == Report::kept_refreshes) {
        report_.refreshes.erase(report_.refreshes.begin());
    }
    report_.refreshes.push_back(std::move(refresh));
}

void Log::clear() {
    report_ = {};
    said_.clear();
}

}  // namespace epd::emulator
