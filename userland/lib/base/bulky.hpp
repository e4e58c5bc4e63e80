// SPDX-License-Identifier: MIT
#pragma once

// A type that holds many containers has its copies, moves and destructor compiled once. Left to
// the compiler, they are made anew in each unit that touches the type, at a cost of seconds.

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type's name.
/// Inside the type.
#define EPD_BULKY(Type)               \
    Type();                           \
    Type(const Type&);                \
    Type(Type&&) noexcept;            \
    Type& operator=(const Type&);     \
    Type& operator=(Type&&) noexcept; \
    ~Type()

/// In its source file.
#define EPD_DEFINE_BULKY(Type)                        \
    Type::Type() = default;                           \
    Type::Type(const Type&) = default;                \
    Type::Type(Type&&) noexcept = default;            \
    Type& Type::operator=(const Type&) = default;     \
    Type& Type::operator=(Type&&) noexcept = default; \
    Type::~Type() = default
// NOLINTEND(bugprone-macro-parentheses)
