// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "base/items.hpp"

namespace epd::sign {

/// A URL, as libcurl reads it.
struct Address {
    std::string url;
    std::string scheme;
    /// In lower case. IPv6 has its brackets.
    std::string host;
    int port = 0;

    /// All that a log may say of it, since the rest can hold a key.
    std::string origin() const;
    bool is_web() const { return scheme == "http" || scheme == "https"; }
};

/// A relative one needs a `base`. Fails, without quoting it, for no URL or for one with a password.
Address parse_address(const std::string& url, const std::string& base = {});

/// Likewise, for an option's value, which must be http or https.
Address address_option(const char* option, const std::string& url);

/// mqtt://HOST[:PORT], or that with mqtts. It needs no libcurl.
Address broker_address(const std::string& url);

/// `hosts` are HOST for any port, or HOST:PORT.
bool is_among(const Address& address, const std::vector<std::string>& hosts);

}  // namespace epd::sign
