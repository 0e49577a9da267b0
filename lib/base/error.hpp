// Errors, each tied to the exit code that it causes.
#pragma once

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace groundpipe {

enum class Exit { done = 0, refused = 1, usage = 2, io = 3, incomplete = 4 };

class Error : public std::runtime_error {
public:
    Error(Exit code, const std::string& message) : std::runtime_error(message), code_(code) {}
    [[nodiscard]] Exit code() const { return code_; }

private:
    Exit code_;
};

template <Exit Code>
class ErrorOf : public Error {
public:
    template <typename... Args>
    explicit ErrorOf(fmt::format_string<Args...> format, Args&&... args)
        : Error(Code, fmt::format(format, std::forward<Args>(args)...)) {}
};

using InputError = ErrorOf<Exit::refused>;
using UsageError = ErrorOf<Exit::usage>;
using IoError = ErrorOf<Exit::io>;

/// The reader of standard output has gone, which ends a tool quietly.
class ClosedPipe : public std::runtime_error {
public:
    ClosedPipe() : std::runtime_error("standard output was closed") {}
};

/// Throws "`what`: <the text of errno>".
[[noreturn]] inline void throw_errno(std::string_view what) { throw IoError("{}: {}", what, std::strerror(errno)); }

/// How library code, which never logs, hands a remark to its caller.
using Notify = std::function<void(const std::string&)>;

}  // namespace groundpipe
