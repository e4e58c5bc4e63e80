// SPDX-License-Identifier: MIT
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "epd-sign/address.hpp"
#include "epd-sign/options.hpp"

namespace epd::sign {

/// A connection to an MQTT broker, which a thread keeps up, so that it outlasts a long refresh.
class Broker {
public:
    struct Role {
        std::string client;
        /// Has "online" or "offline", retained, with a last will.
        std::string availability;
        /// Their retained messages come in this order.
        std::vector<std::string> topics;
    };

    /// These are called in that thread.
    class Listener {
    public:
        virtual ~Listener() = default;

        virtual void connected() = 0;
        virtual void received(const std::string& topic, std::string_view payload,
                              bool retained) = 0;
        /// All the retained messages have come.
        virtual void caught_up() = 0;
        virtual void failed(const std::string& cause) = 0;
    };

    Broker(const Options& options, Role role, Listener& listener);
    Broker(const Broker&) = delete;
    Broker& operator=(const Broker&) = delete;
    /// Says "offline" first.
    ~Broker();

    /// Dropped while there is no connection.
    void publish(const std::string& topic, const std::string& payload, bool retained);

private:
    class Connection;

    void keep_connected();

    const Options& options_;
    Address address_;
    Role role_;
    Listener& listener_;

    std::mutex mutex_;
    std::condition_variable stopped_;
    Connection* connection_ = nullptr;
    std::atomic<bool> stopping_ = false;
    std::atomic<bool> ended_ = false;
    std::thread thread_;
};

}  // namespace epd::sign
