#include "cli/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <cstdio>

#include "base/text.hpp"

namespace groundpipe::cli {
namespace {

struct Log {
    std::string tool;
    spdlog::logger logger{"", std::make_shared<spdlog::sinks::stderr_sink_st>()};
    bool status_shown = false;
    std::function<void(const std::string&)> warning_taker;
};

Log& log() {
    static Log instance;
    return instance;
}

void write(spdlog::level::level_enum level, std::string_view label, const std::string& message) {
    if (log().logger.should_log(level)) {
        progress("");
        log().logger.log(level, "{}: {}{}", log().tool, label, printable(message));
    }
}

}  // namespace

void start_log(const std::string& tool) {
    log().tool = tool;
    log().logger.set_pattern("%v", spdlog::pattern_time_type::utc);
}

std::string tool_name() { return log().tool; }

void set_verbosity(Verbosity verbosity) {
    log().logger.set_level(verbosity == Verbosity::quiet     ? spdlog::level::err
                           : verbosity == Verbosity::verbose ? spdlog::level::debug
                                                             : spdlog::level::info);
}

void error(const std::string& message) { write(spdlog::level::err, "", message); }

void warn(const std::string& message) {
    if (log().warning_taker) {
        log().warning_taker(message);
    } else {
        write(spdlog::level::warn, "warning: ", message);
    }
}

void divert_warnings(std::function<void(const std::string&)> taker) { log().warning_taker = std::move(taker); }
void inform(const std::string& message) { write(spdlog::level::info, "", message); }
void trace(const std::string& message) { write(spdlog::level::debug, "", message); }

bool shows_progress() {
    static const bool terminal = ::isatty(STDERR_FILENO) != 0;
    return terminal && log().logger.should_log(spdlog::level::info);
}

void progress(const std::string& status) {
    if (status.empty() ? log().status_shown : shows_progress()) {
        // Line wrap is off while the status is written, and the cursor goes back for other output to overwrite it.
        const std::string line =
            status.empty() ? "" : fmt::format("\x1b[?7l{}: {}\x1b[?7h\r", log().tool, printable(status));
        std::fputs(("\r\x1b[K" + line).c_str(), stderr);
        log().status_shown = !status.empty();
    }
}

}  // namespace groundpipe::cli
