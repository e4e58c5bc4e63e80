// SPDX-License-Identifier: MIT
#include "epd-sign/address.hpp"

#include <charconv>
#include <memory>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "epd-sign/curl.hpp"

namespace epd::sign {
namespace {

std::string part_of(CURLU* url, CURLUPart part) {
    char* text = nullptr;
    curl().url_get(url, part, &text, part == CURLUPART_PORT ? CURLU_DEFAULT_PORT : 0);
    const std::unique_ptr<char, void (*)(void*)> owner(text, curl().free);
    return text != nullptr ? text : "";
}

}  // namespace

std::string Address::origin() const {
    return printable(formatted("{}://{}:{}", scheme, host, port));
}

Address parse_address(const std::string& url, const std::string& base) {
    const std::unique_ptr<CURLU, void (*)(CURLU*)> parsed(curl().url(), curl().url_cleanup);
    if (!base.empty()) {
        curl().url_set(parsed.get(), CURLUPART_URL, base.c_str(), 0);
    }
    if (url.find('\0') != url.npos || curl().url_set(parsed.get(), CURLUPART_URL, url.c_str(),
                                                     CURLU_NON_SUPPORT_SCHEME) != CURLUE_OK) {
        fail("the address is no URL");
    }
    if (!(part_of(parsed.get(), CURLUPART_USER) + part_of(parsed.get(), CURLUPART_PASSWORD))
             .empty()) {
        fail("the address holds a user or a password, which belong in the file of --secrets");
    }
    return {part_of(parsed.get(), CURLUPART_URL), lower(part_of(parsed.get(), CURLUPART_SCHEME)),
            lower(part_of(parsed.get(), CURLUPART_HOST)),
            std::stoi('0' + part_of(parsed.get(), CURLUPART_PORT))};
}

Address address_option(const char* option, const std::string& url) try {
    if (!lower(url).starts_with("http://") && !lower(url).starts_with("https://")) {
        fail("the address must start with http:// or https://");
    }
    return parse_address(url);
} catch (const Error& error) {
    throw UsageError(formatted("{}: {}", option, error.what()));
}

Address broker_address(const std::string& url) {
    const std::string text = lower(url.ends_with('/') ? url.substr(0, url.size() - 1) : url);
    const bool tls = text.starts_with("mqtts://");
    Address address{.scheme = tls ? "mqtts" : "mqtt", .port = tls ? 8883 : 1883};
    if (text.starts_with(address.scheme + "://")) {
        address.host = text.substr(address.scheme.size() + 3);
    }
    if (const std::size_t colon = address.host.rfind(':');
        colon != url.npos && !text.ends_with(']')) {
        const char* end = std::to_address(address.host.end());
        std::uint16_t port = 0;
        address.port = std::from_chars(&address.host[colon + 1], end, port).ptr == end ? port : 0;
        address.host.resize(colon);
    }
    if (address.host.empty() || address.port == 0 || text.find_first_of("@/?# ", 8) != url.npos) {
        throw UsageError(
            "--mqtt takes mqtt://HOST[:PORT] or mqtts://HOST[:PORT]; a user and a password belong "
            "in the file of --secrets");
    }
    return address;
}

bool is_among(const Address& address, const std::vector<std::string>& hosts) {
    return ranges::any_of(hosts, [&address](const std::string& host) {
        return lower(host) == address.host ||
               lower(host) == formatted("{}:{}", address.host, address.port);
    });
}

}  // namespace epd::sign
