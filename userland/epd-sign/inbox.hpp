// SPDX-License-Identifier: MIT
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "epd-sign/spool.hpp"

namespace epd::sign {

struct Letter {
    /// One of message_kinds.
    std::string kind;
    std::string crc;
    /// A text or a URL.
    std::string words;
    std::optional<Spool> picture;
    /// Why it was not even kept, or empty.
    std::string fault;
};

/// The newest few messages that have not been dealt with. Two threads may use it.
class Inbox {
public:
    /// By topic, the CRC of its last message.
    using Seen = std::map<std::string, std::string>;

    explicit Inbox(Seen seen) : seen_(std::move(seen)) {}

    /// An empty message, and a retained one that has come before, are dropped.
    void add(const std::string& topic, std::string_view payload, bool retained);

    /// Null if there is none.
    std::shared_ptr<const Letter> newest();
    /// Leaves the one before it to be shown in its place.
    void reject(const std::shared_ptr<const Letter>& letter);
    /// Drops the older ones too.
    void settle(const std::shared_ptr<const Letter>& letter);

    /// Unset while any message is waiting.
    std::optional<Seen> dealt_with();

private:
    std::mutex mutex_;
    Seen seen_;
    std::deque<std::shared_ptr<const Letter>> letters_;
};

}  // namespace epd::sign
