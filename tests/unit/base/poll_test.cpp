// SPDX-License-Identifier: MIT
#include "base/poll.hpp"

#include <gtest/gtest.h>
#include <sys/eventfd.h>

#include "base/fd.hpp"

namespace epd {
namespace {

TEST(Poll, TellsWhichDescriptorIsReadable) {
    const Fd quiet(::eventfd(0, 0));
    const Fd rung(::eventfd(1, 0));
    const auto [first, second, third] = poll_for(std::nullopt, quiet.get(), -1, rung.get());
    EXPECT_EQ(first.revents, 0);
    EXPECT_EQ(second.revents, 0);
    EXPECT_EQ(third.revents, POLLIN);
}

TEST(Poll, TakesADeadlineThatHasPassed) {
    const Fd quiet(::eventfd(0, 0));
    EXPECT_FALSE(await_readable(quiet.get(), -1500ms));
}

}  // namespace
}  // namespace epd
