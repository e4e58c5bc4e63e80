// SPDX-License-Identifier: MIT
#include "epd-sign/source.hpp"

namespace epd::sign {
namespace {

class UrlSource final : public Source {
public:
    explicit UrlSource(const Sign& sign)
        : sign_(sign), address_(address_option("--url", sign.options.url)) {}

    Duration step() override {
        const Time start = now();
        return sign_.next_turn(sign_.offer({address_, Trust::Owner}), start);
    }

private:
    Sign sign_;
    Address address_;
};

}  // namespace

std::unique_ptr<Source> url_source(const Sign& sign) {
    return std::make_unique<UrlSource>(sign);
}

}  // namespace epd::sign
