#include "cli/streams.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <optional>
#include <vector>

#include "base/error.hpp"

namespace groundpipe::cli {
namespace {

volatile std::sig_atomic_t stop_signal = 0;

void write_standard_output(std::string_view bytes) {
    if (const int fault = write_fully(STDOUT_FILENO, bytes)) {
        throw_output_fault(fault);
    }
}

}  // namespace

Output::Output() : writer_(write_standard_output) {}

void Output::flush() {
    const std::string_view pending = buffer_.view();
    buffer_.clear();
    if (!pending.empty()) {
        writer_(pending);
    }
}

void throw_output_fault(int error_number) {
    if (error_number == EPIPE) {
        throw ClosedPipe();
    }
    throw IoError("cannot write standard output: {}", std::strerror(error_number));
}

bool colour_wanted() {
    const char* refusal = std::getenv("NO_COLOR");
    const char* terminal = std::getenv("TERM");
    return ::isatty(STDOUT_FILENO) != 0 && (refusal == nullptr || *refusal == '\0') &&
           (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void catch_stop_signals() {
    struct sigaction action{};
    action.sa_handler = [](int) { stop_signal = 1; };
    ::sigaction(SIGINT, &action, nullptr);
    ::sigaction(SIGTERM, &action, nullptr);
    // Under nohup, a hang-up must stay ignored.
    if (struct sigaction before{}; ::sigaction(SIGHUP, nullptr, &before) == 0 && before.sa_handler != SIG_IGN) {
        ::sigaction(SIGHUP, &action, nullptr);
    }
}

bool stop_requested() { return stop_signal != 0; }

bool pump(const File& input, const std::function<void(std::string_view)>& on_bytes,
          const std::function<void()>& on_dry, Millis patience) {
    // Ctrl-C reaches a whole pipeline at once; the writer gets this long to hand over its last bytes.
    constexpr Millis grace = 500;
    std::optional<Millis> deadline;
    const auto stopped = [&] {
        deadline = !deadline && stop_requested() ? steady_clock() + grace : deadline;
        return deadline && steady_clock() >= *deadline;
    };
    std::vector<char> block(1U << 16U);
    while (!stopped()) {
        if (!input.readable(patience)) {
            on_dry();
            while (!input.readable(grace)) {
                if (stopped()) {
                    return false;
                }
            }
        }
        const std::string_view bytes = input.read(block);
        if (bytes.empty()) {
            return true;
        }
        on_bytes(bytes);
    }
    return false;
}

}  // namespace groundpipe::cli
