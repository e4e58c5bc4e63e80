// SPDX-License-Identifier: MIT
#include "epd-sign/broker.hpp"

#include <mosquitto.h>

#include <csignal>

#include "base/text.hpp"
#include "epd-sign/source.hpp"

namespace epd::sign {
namespace {

constexpr int at_least_once = 1;
constexpr int keep_alive_seconds = 60;
/// Breaks the thread out of a system call.
constexpr int nudge = SIGUSR1;

}  // namespace

/// One attempt, from connecting until it fails or the sign stops.
class Broker::Connection {
public:
    explicit Connection(Broker& broker)
        : broker_(broker),
          handle_(mosquitto_new(broker.role_.client.c_str(), true, this), mosquitto_destroy) {
        mosquitto* handle = handle_.get();
        const Options& options = broker.options_;
        check(mosquitto_threaded_set(handle, true));
        check(mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1));
        check(mosquitto_will_set(handle, broker.role_.availability.c_str(), 7, "offline",
                                 at_least_once, true));
        if (!options.secrets.user.empty()) {
            check(mosquitto_username_pw_set(handle, options.secrets.user.c_str(),
                                            options.secrets.password.c_str()));
        }
        if (broker.address_.scheme == "mqtts") {
            check(options.ca_file.empty()
                      ? mosquitto_int_option(handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1)
                      : mosquitto_tls_set(handle, options.ca_file.c_str(), nullptr, nullptr,
                                          nullptr, nullptr));
        }
        listen();
    }

    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    ~Connection() {
        const std::lock_guard lock(broker_.mutex_);
        broker_.connection_ = nullptr;
    }

    void run() {
        std::string host = broker_.address_.host;
        std::erase_if(host, [](char c) { return c == '[' || c == ']'; });
        check(mosquitto_connect(handle_.get(), host.c_str(), broker_.address_.port,
                                keep_alive_seconds));
        while (!broker_.stopping_) {
            check(mosquitto_loop(handle_.get(), 10'000, 1));
        }
        // A broker drops the will of a client that takes its leave.
        const int farewell = publish(broker_.role_.availability, "offline", true);
        for (const Time end = now() + 3s; accepted_ && acknowledged_ != farewell && now() < end;) {
            check(mosquitto_loop(handle_.get(), 100, 1));
        }
        mosquitto_disconnect(handle_.get());
        mosquitto_loop_write(handle_.get(), 1);
    }

    /// Returns the message's number.
    int publish(const std::string& topic, const std::string& payload, bool retained) {
        int number = 0;
        mosquitto_publish(handle_.get(), &number, topic.c_str(), static_cast<int>(payload.size()),
                          payload.data(), at_least_once, retained);
        return number;
    }

private:
    static Connection& self(void* pointer) { return *static_cast<Connection*>(pointer); }

    void listen() {
        mosquitto* handle = handle_.get();
        mosquitto_connect_callback_set(
            handle, [](mosquitto*, void* me, int code) { self(me).begin(code); });
        mosquitto_message_callback_set(
            handle, [](mosquitto*, void* me, const mosquitto_message* message) {
                self(me).broker_.listener_.received(message->topic,
                                                    {static_cast<const char*>(message->payload),
                                                     static_cast<std::size_t>(message->payloadlen)},
                                                    message->retain);
            });
        mosquitto_subscribe_callback_set(handle,
                                         [](mosquitto*, void* me, int, int, const int* granted) {
                                             if (*granted > 2) {
                                                 self(me).cause_ = "it refuses a subscription";
                                             }
                                         });
        mosquitto_unsubscribe_callback_set(
            handle, [](mosquitto*, void* me, int) { self(me).broker_.listener_.caught_up(); });
        mosquitto_publish_callback_set(
            handle, [](mosquitto*, void* me, int number) { self(me).acknowledged_ = number; });
        mosquitto_log_callback_set(handle, [](mosquitto*, void* me, int level, const char* text) {
            if (level == MOSQ_LOG_ERR && self(me).detail_.empty()) {
                self(me).detail_ = text;
            }
        });
    }

    void begin(int code) {
        if (code != 0) {
            cause_ = mosquitto_connack_string(code);
            return;
        }
        accepted_ = true;
        for (const std::string& topic : broker_.role_.topics) {
            mosquitto_subscribe(handle_.get(), nullptr, topic.c_str(), at_least_once);
        }
        // It changes nothing, but its answer follows the retained messages.
        mosquitto_unsubscribe(handle_.get(), nullptr, broker_.role_.availability.c_str());
        publish(broker_.role_.availability, "online", true);
        {
            const std::lock_guard lock(broker_.mutex_);
            broker_.connection_ = this;
        }
        broker_.listener_.connected();
    }

    void check(int result) const {
        if (result != MOSQ_ERR_SUCCESS || !cause_.empty()) {
            const std::string cause = cause_.empty() ? mosquitto_strerror(result) : cause_;
            fail("no connection to the broker {}: {}", broker_.address_.origin(),
                 detail_.empty() ? cause : detail_);
        }
    }

    Broker& broker_;
    std::string cause_;
    /// What TLS has to say.
    std::string detail_;
    bool accepted_ = false;
    int acknowledged_ = -1;
    std::unique_ptr<mosquitto, void (*)(mosquitto*)> handle_;
};

Broker::Broker(const Options& options, Role role, Listener& listener)
    : options_(options),
      address_(broker_address(options.mqtt)),
      role_(std::move(role)),
      listener_(listener) {
    if (address_.scheme == "mqtt" && !options.ca_file.empty() && options.allowed_hosts.empty()) {
        throw UsageError("--ca would not be used; TLS needs mqtts:// in --mqtt");
    }
    mosquitto_lib_init();
    struct sigaction interrupt{};
    interrupt.sa_handler = [](int) {};
    ::sigaction(nudge, &interrupt, nullptr);
    thread_ = std::thread(&Broker::keep_connected, this);
}

Broker::~Broker() {
    stopping_ = true;
    for (; !ended_; std::this_thread::sleep_for(20ms)) {
        stopped_.notify_all();
        ::pthread_kill(thread_.native_handle(), nudge);
    }
    thread_.join();
}

void Broker::publish(const std::string& topic, const std::string& payload, bool retained) {
    const std::lock_guard lock(mutex_);
    if (connection_ != nullptr) {
        connection_->publish(topic, payload, retained);
    }
}

void Broker::keep_connected() {
    Backoff backoff(1s, 1min);
    while (!stopping_) {
        const Time start = now();
        try {
            Connection(*this).run();
        } catch (const Error& error) {
            if (!stopping_) {
                listener_.failed(error.what());
            }
        }
        // Two signs with one id push each other out, and must not do so every second.
        if (now() - start > 1min) {
            backoff.reset();
        }
        std::unique_lock lock(mutex_);
        stopped_.wait_for(lock, backoff.next(), [this] { return stopping_.load(); });
    }
    ended_ = true;
}

}  // namespace epd::sign
