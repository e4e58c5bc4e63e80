// SPDX-License-Identifier: MIT
#include "epd-sign/source.hpp"

#include <sys/eventfd.h>

#include "base/poll.hpp"
#include "base/text.hpp"
#include "epd-sign/broker.hpp"
#include "epd-sign/inbox.hpp"
#include "epd-sign/topics.hpp"

namespace epd::sign {
namespace {

Inbox::Seen seen_before(const Topics& topics, const Notebook& notebook) {
    Inbox::Seen seen;
    for (const std::string& topic : topics.followed()) {
        seen[topic] = notebook.get("shown " + topic);
    }
    return seen;
}

class MqttSource final : public Source, Broker::Listener {
public:
    explicit MqttSource(const Sign& sign)
        : sign_(sign), topics_(sign.options), inbox_(seen_before(topics_, sign.notebook)) {
        if (sign.options.every) {
            throw UsageError("--every does not go with --mqtt, whose messages say when");
        }
        // What is at that address may have changed.
        inbox_.add(topics_.own("last/url"), sign.notebook.get("shown url"), false);
        std::vector<std::string> topics = topics_.followed();
        if (!topics_.birth().empty()) {
            topics.push_back(topics_.birth());
        }
        broker_.emplace(
            sign.options,
            Broker::Role{"epd-sign-" + topics_.id(), topics_.own("availability"), topics},
            static_cast<Broker::Listener&>(*this));
    }

    int news() const override { return news_.get(); }

    Duration step() override {
        if (sign_.options.once) {
            await_catching_up();
        }
        eventfd_t count = 0;
        ::eventfd_read(news_.get(), &count);
        const Duration to_announcing = announce();
        // Until then, a stronger retained message may be on its way.
        const auto letter = catching_up_ ? nullptr : inbox_.newest();
        return letter ? std::min(to_announcing, deal_with(letter)) : to_announcing;
    }

private:
    void connected() override {
        catching_up_ = true;
        announce_at_ = now();
        if (outage_.clear()) {
            complain("the broker is back");
        }
        ring();
    }

    void received(const std::string& topic, std::string_view payload, bool retained) override {
        if (topic != topics_.birth()) {
            inbox_.add(topic, payload, retained);
        } else if (payload == "online" && !retained) {
            announce_at_ = now() + up_to(5s);
        }
        ring();
    }

    void caught_up() override {
        catching_up_ = false;
        ring();
    }

    void failed(const std::string& cause) override {
        if (!sign_.options.once) {
            outage_.add(cause);
        } else if (!has_failed_) {
            failure_ = cause;
            has_failed_ = true;
            ring();
        }
    }

    void ring() const { ::eventfd_write(news_.get(), 1); }

    void await_catching_up() const {
        for (const Time end = now() + sign_.options.timeout; catching_up_;) {
            if (has_failed_ || (!await_readable(news_.get(), end - now()) && now() >= end)) {
                fail("{}", has_failed_ ? failure_ : "the broker is too slow; see --timeout");
            }
            eventfd_t count = 0;
            ::eventfd_read(news_.get(), &count);
        }
    }

    /// Returns the time until it has to.
    Duration announce() {
        Time due = announce_at_;
        if (due <= now() && announce_at_.compare_exchange_strong(due, Time::max())) {
            if (!topics_.birth().empty()) {
                broker_->publish(topics_.discovery(),
                                 topics_.announcement(sign_.glass.info().panel), false);
            }
            if (const std::string state = sign_.notebook.get("shown state"); !state.empty()) {
                broker_->publish(topics_.own("state"), state, true);
            }
        }
        return std::min(announce_at_.load(), now() + 24h) - now();
    }

    Duration deal_with(const std::shared_ptr<const Letter>& letter) {
        if (const std::string fault = fault_of(*letter); !fault.empty()) {
            return refuse(letter, fault);
        }
        try {
            if (const Duration wait = offer(*letter); wait > 0s) {
                return wait;
            }
        } catch (const Error& error) {
            // A server may have its picture later, and a panel may work again.
            if (letter->kind != "url" && dynamic_cast<const PictureError*>(&error) != nullptr) {
                return refuse(letter, error.what());
            }
            report(*letter, error.what());
            throw Error(error.what());
        }
        inbox_.settle(letter);
        refusals_.clear();
        sign_.notebook.set("shown url", letter->kind == "url" ? letter->words : "");
        report(*letter, "");
        return {};
    }

    /// What can be told without trying.
    std::string fault_of(const Letter& letter) const try {
        if (letter.fault.empty() && letter.kind == "url") {
            sign_.web.check(address_in(letter), Trust::Message);
        }
        return letter.fault;
    } catch (const Error& error) {
        return formatted("the message's url is refused: {}", error.what());
    }

    static Address address_in(const Letter& letter) {
        return parse_address(std::string(trim(letter.words)));
    }

    Duration offer(const Letter& letter) const {
        if (letter.kind == "url") {
            return sign_.offer({address_in(letter), Trust::Message});
        }
        sign_.notebook.set("shown version", "");
        return letter.picture ? sign_.glass.offer(*letter.picture, "the message's picture")
                              : sign_.glass.offer_text(letter.words);
    }

    Duration refuse(const std::shared_ptr<const Letter>& letter, const std::string& cause) {
        inbox_.reject(letter);
        report(*letter, cause);
        if (sign_.options.once && !inbox_.newest()) {
            fail("{}", cause);
        }
        refusals_.add(cause);
        return sign_.options.once ? deal_with(inbox_.newest()) : 0s;
    }

    void report(const Letter& letter, const std::string& error) {
        Json json;
        json["state"] = error.empty() ? "shown" : "failed";
        json["kind"] = letter.kind;
        json["crc32"] = letter.crc;
        json["error"] = error.empty() ? Json() : Json(error);
        broker_->publish(topics_.own("state"), json.text(), true);
        sign_.notebook.set("shown state", json.text());
        for (const auto& [topic, crc] : inbox_.dealt_with().value_or(Inbox::Seen{})) {
            sign_.notebook.set("shown " + topic, crc);
        }
    }

    Sign sign_;
    Topics topics_;
    Complaints refusals_;

    // The broker's thread has these too.
    Inbox inbox_;
    Fd news_{::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    std::atomic<bool> catching_up_ = true;
    std::atomic<Time> announce_at_ = Time::max();
    std::atomic<bool> has_failed_ = false;
    /// Written once, before has_failed_.
    std::string failure_;
    Complaints outage_;

    /// Last, so that its thread ends first.
    std::optional<Broker> broker_;
};

}  // namespace

std::unique_ptr<Source> mqtt_source(const Sign& sign) {
    return std::make_unique<MqttSource>(sign);
}

}  // namespace epd::sign
