// SPDX-License-Identifier: MIT
#pragma once

namespace epd {

template <typename Signature>
class Callback;

/// A borrowed lambda, for a parameter that is called before the function returns. It is what
/// C++26 has as std::function_ref, and far quicker to compile than std::function.
template <typename Result, typename... Args>
class Callback<Result(Args...)> {
public:
    template <typename Lambda>
    Callback(const Lambda& lambda)
        : lambda_(&lambda), call_([](const void* borrowed, Args... args) {
              return static_cast<Result>((*static_cast<const Lambda*>(borrowed))(args...));
          }) {}

    Result operator()(Args... args) const { return call_(lambda_, args...); }

private:
    const void* lambda_;
    Result (*call_)(const void*, Args...);
};

}  // namespace epd
