// SPDX-License-Identifier: MIT
#include "epd-sign/inbox.hpp"

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "text/stencil.hpp"

namespace epd::sign {
namespace {

Letter open_letter(std::string kind, std::string crc, std::string_view payload) {
    Letter letter{std::move(kind), std::move(crc)};
    const bool picture = letter.kind == "picture";
    try {
        if (const std::size_t most = picture ? largest_download : longest_text;
            payload.size() > most) {
            fail("the message's {} is larger than {} KiB", letter.kind, most >> 10);
        }
        if (picture) {
            letter.picture.emplace().append(payload);
        } else if (payload.find('\0') != payload.npos) {
            fail("the message's {} holds a null character", letter.kind);
        } else {
            letter.words = payload;
        }
    } catch (const Error& error) {
        letter.fault = error.what();
    }
    return letter;
}

}  // namespace

void Inbox::add(const std::string& topic, std::string_view payload, bool retained) {
    constexpr std::size_t most_letters = 4;
    const std::string crc = crc_of(payload);
    const std::lock_guard lock(mutex_);
    if ((std::exchange(seen_[topic], crc) == crc && retained) || payload.empty()) {
        return;
    }
    if (letters_.size() == most_letters) {
        letters_.pop_front();
    }
    letters_.push_back(
        std::make_shared<Letter>(open_letter(topic.substr(topic.rfind('/') + 1), crc, payload)));
}

std::shared_ptr<const Letter> Inbox::newest() {
    const std::lock_guard lock(mutex_);
    return letters_.empty() ? nullptr : letters_.back();
}

void Inbox::reject(const std::shared_ptr<const Letter>& letter) {
    const std::lock_guard lock(mutex_);
    std::erase(letters_, letter);
}

void Inbox::settle(const std::shared_ptr<const Letter>& letter) {
    const std::lock_guard lock(mutex_);
    if (const auto found = ranges::find(letters_, letter); found != letters_.end()) {
        letters_.erase(letters_.begin(), found + 1);
    }
}

std::optional<Inbox::Seen> Inbox::dealt_with() {
    const std::lock_guard lock(mutex_);
    return letters_.empty() ? std::optional(seen_) : std::nullopt;
}

}  // namespace epd::sign
