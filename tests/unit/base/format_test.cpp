// SPDX-License-Identifier: MIT
#include "base/format.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <limits>

#include "base/error.hpp"

namespace epd {
namespace {

TEST(Format, KeepsEachKindOfValue) {
    EXPECT_EQ(formatted("{} {:02X} {}", 'A', std::uint8_t{10}, true), "A 0A true");
    EXPECT_EQ(formatted("{} {} {:.1f}", 0.1F, 0.1, 22.96), "0.1 0.1 23.0");
    EXPECT_EQ(formatted("{} {}", std::numeric_limits<std::int64_t>::min(),
                        std::numeric_limits<std::uint64_t>::max()),
              "-9223372036854775808 18446744073709551615");
    EXPECT_EQ(formatted("{}|{:<3}|{}", "a", std::string("b"), std::string_view("cd", 1)),
              "a|b  |c");
}

TEST(Format, LeavesBracesInAValueAlone) {
    try {
        errno = ENOENT;
        fail_errno("cannot open {}", "{0}.png");
    } catch (const Error& error) {
        EXPECT_STREQ(error.what(), "cannot open {0}.png: No such file or directory");
    }
}

}  // namespace
}  // namespace epd
