// SPDX-License-Identifier: MIT
#pragma once

#include "epd-sign/address.hpp"
#include "epd-sign/options.hpp"
#include "epd-sign/spool.hpp"

namespace epd::sign {

/// Whose word an address is fetched on.
enum class Trust {
    /// It gets the owner's headers and password, which no redirect takes to another server.
    Owner,
    /// The owner's server has named it. Any host will do, unless some are allowed.
    Server,
    /// Only the allowed hosts will do.
    Message,
};

struct Order {
    Address address;
    Trust trust = Trust::Message;
    /// Beside the owner's.
    std::vector<std::string> headers;
    /// That of an earlier Reply, for a conditional request.
    std::string version;
};

struct Reply {
    /// Unset if it is still the order's version.
    std::optional<Spool> body;
    std::string version;
};

/// An answer that is neither a success nor a redirect.
class HttpError : public Error {
public:
    HttpError(const Address& address, long code)
        : Error(formatted("{} answers with the status {}", address.origin(), code)), status(code) {}

    long status;
};

class Web {
public:
    /// A fetch gives up once the descriptor `stop` is readable.
    Web(const Options& options, int stop);

    /// The same fault gives the same words.
    Reply fetch(const Order& order) const;

    /// Fails unless it may be fetched.
    void check(const Address& address, Trust trust) const;

private:
    const Options& options_;
    int stop_;
};

}  // namespace epd::sign
