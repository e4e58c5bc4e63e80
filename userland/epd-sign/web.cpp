// SPDX-License-Identifier: MIT
#include "epd-sign/web.hpp"

#include "base/duration.hpp"
#include "base/items.hpp"
#include "base/poll.hpp"
#include "base/text.hpp"
#include "epd-sign/curl.hpp"

namespace epd::sign {
namespace {

constexpr int most_redirects = 5;
constexpr Duration longest_connecting = 20s;

/// One request, which follows no redirect.
class Exchange {
public:
    Exchange(const Address& address, const Options& options, int stop)
        : address_(address), options_(options), stop_(stop) {
        set(CURLOPT_URL, address.url.c_str());
        set(CURLOPT_PROTOCOLS_STR, "http,https");
        set(CURLOPT_USERAGENT, "epd-sign/" EPD_VERSION);
        set(CURLOPT_NOSIGNAL, 1L);
        set(CURLOPT_CONNECTTIMEOUT_MS, static_cast<long>(longest_connecting / 1ms));
        set(CURLOPT_MAXFILESIZE, static_cast<long>(largest_download));
        set(CURLOPT_WRITEFUNCTION, &Exchange::take);
        set(CURLOPT_WRITEDATA, this);
        set(CURLOPT_NOPROGRESS, 0L);
        set(CURLOPT_XFERINFOFUNCTION, &Exchange::must_stop);
        set(CURLOPT_XFERINFODATA, this);
        if (!options.ca_file.empty()) {
            set(CURLOPT_CAINFO, options.ca_file.c_str());
            set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
        }
    }

    void add_header(const std::string& line) {
        headers_.reset(curl().slist_append(headers_.release(), line.c_str()));
    }

    void add_secrets() {
        for (const auto* lines : {&options_.headers, &options_.secrets.headers}) {
            std::ranges::for_each(*lines, [this](const std::string& line) { add_header(line); });
        }
        if (!options_.secrets.user.empty()) {
            set(CURLOPT_USERNAME, options_.secrets.user.c_str());
            set(CURLOPT_PASSWORD, options_.secrets.password.c_str());
        }
    }

    /// Returns the status.
    long perform(Duration limit) {
        set(CURLOPT_HTTPHEADER, headers_.get());
        set(CURLOPT_TIMEOUT_MS, std::max(1L, static_cast<long>(limit / 1ms)));
        if (const CURLcode result = curl().easy_perform(curl_.get()); result != CURLE_OK) {
            fail("cannot fetch from {}: {}", address_.origin(), cause_of(result));
        }
        long status = 0;
        curl().easy_getinfo(curl_.get(), CURLINFO_RESPONSE_CODE, &status);
        return status;
    }

    /// Empty unless the answer is a redirect.
    std::string next_url() const {
        const char* url = nullptr;
        curl().easy_getinfo(curl_.get(), CURLINFO_REDIRECT_URL, &url);
        return url != nullptr ? url : "";
    }

    /// The header that asks whether this answer has changed, or empty.
    std::string condition() const {
        if (const std::string tag = header("ETag"); !tag.empty()) {
            return "If-None-Match: " + tag;
        }
        // It could change again within the same second.
        const std::string changed = header("Last-Modified");
        return changed.empty() || changed == header("Date") ? "" : "If-Modified-Since: " + changed;
    }

    Spool take_body() { return std::move(body_); }

private:
    template <typename Value>
    void set(CURLoption option, Value value) {
        if (const CURLcode result = curl().easy_setopt(curl_.get(), option, value);
            result != CURLE_OK) {
            fail("libcurl refuses an option: {}", curl().easy_strerror(result));
        }
    }

    std::string header(const char* name) const {
        curl_header* found = nullptr;
        return curl().easy_header(curl_.get(), name, 0, CURLH_HEADER, -1, &found) == CURLHE_OK
                   ? printable(found->value)
                   : "";
    }

    /// libcurl's own words hold times and counts, and would be logged anew each time.
    std::string cause_of(CURLcode result) const {
        long number = 0;
        curl().easy_getinfo(curl_.get(), CURLINFO_OS_ERRNO, &number);
        switch (result) {
        case CURLE_FILESIZE_EXCEEDED:
        case CURLE_WRITE_ERROR:
            return formatted("the answer is larger than {} MiB, or than there is room for",
                             largest_download >> 20);
        case CURLE_OPERATION_TIMEDOUT:
            return formatted("it is too slow; the limits are {} to connect, and {} in all",
                             spelt(longest_connecting), spelt(options_.timeout));
        case CURLE_PARTIAL_FILE:
            return "the answer is cut short";
        case CURLE_PEER_FAILED_VERIFICATION:
            return "its certificate is not trusted, not valid today, or for another name; see --ca";
        case CURLE_COULDNT_CONNECT:
            return number != 0 ? std::strerror(static_cast<int>(number)) : "no connection";
        default:
            return curl().easy_strerror(result);
        }
    }

    static std::size_t take(char* data, std::size_t /*one*/, std::size_t size, Exchange* self) try {
        if (self->body_.size() + size > largest_download) {
            return 0;
        }
        self->body_.append({data, size});
        return size;
    } catch (const Error&) {
        return 0;
    }

    static int must_stop(Exchange* self, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
        return await_readable(self->stop_, 0s) ? 1 : 0;
    }

    const Address& address_;
    const Options& options_;
    int stop_;
    Spool body_;
    std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers_{nullptr, curl().slist_free_all};
    std::unique_ptr<CURL, void (*)(CURL*)> curl_{curl().easy_init(), curl().easy_cleanup};
};

}  // namespace

Web::Web(const Options& options, int stop) : options_(options), stop_(stop) {}

void Web::check(const Address& address, Trust trust) const {
    if (!address.is_web()) {
        fail("only http and https are fetched, not {}", quote(address.scheme));
    }
    const bool limited =
        trust == Trust::Message || (trust == Trust::Server && !options_.allowed_hosts.empty());
    if (limited && !is_among(address, options_.allowed_hosts)) {
        fail("{} is not among the hosts of --allow-host", address.origin());
    }
}

Reply Web::fetch(const Order& order) const {
    constexpr long not_modified = 304;
    const auto deadline = std::chrono::steady_clock::now() + options_.timeout;
    Address address = order.address;
    for (int redirects = 0; redirects <= most_redirects; ++redirects) {
        check(address, order.trust);
        Exchange exchange(address, options_, stop_);
        if (order.trust == Trust::Owner && address.origin() == order.address.origin()) {
            exchange.add_secrets();
            std::ranges::for_each(order.headers,
                                  [&](const auto& line) { exchange.add_header(line); });
        }
        // A version says nothing of the picture at another address.
        const std::string place = crc_of(address.url);
        const bool conditional = order.version.starts_with(place);
        if (conditional) {
            exchange.add_header(order.version.substr(place.size()));
        }
        const long status = exchange.perform(
            std::chrono::ceil<Duration>(deadline - std::chrono::steady_clock::now()));
        if (status == not_modified && conditional) {
            return {.version = order.version};
        }
        if (status / 100 == 2) {
            const std::string condition = exchange.condition();
            return {exchange.take_body(), condition.empty() ? "" : place + condition};
        }
        if (exchange.next_url().empty()) {
            throw HttpError(address, status);
        }
        Address next = parse_address(exchange.next_url());
        if (address.scheme == "https" && next.scheme == "http") {
            fail("{} redirects to an address without TLS", address.origin());
        }
        address = std::move(next);
    }
    fail("{} redirects more than {} times", order.address.origin(), most_redirects);
}

}  // namespace epd::sign
