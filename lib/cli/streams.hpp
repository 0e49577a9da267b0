// Standard input and output of a tool in a live pipeline.
#pragma once

#include <functional>

#include "base/buffer.hpp"
#include "base/file.hpp"

namespace groundpipe::cli {

/// Buffered standard output. Writing throws ClosedPipe, or IoError for a full disk.
class Output {
public:
    using Writer = std::function<void(std::string_view)>;

    Output();
    explicit Output(Writer writer) : writer_(std::move(writer)) {}

    [[nodiscard]] Buffer& buffer() { return buffer_; }
    void line(std::string_view text) {
        buffer_.append(text);
        buffer_.push_back('\n');
    }
    void flush();
    void flush_if_full() {
        if (buffer_.size() >= batch_size) {
            flush();
        }
    }

private:
    static constexpr std::size_t batch_size = 1U << 16U;

    Writer writer_;
    Buffer buffer_;
};

/// Throws what a failed write to standard output means.
[[noreturn]] void throw_output_fault(int error_number);

/// Whether standard output is a terminal that may be coloured.
[[nodiscard]] bool colour_wanted();

/// From now on SIGINT, SIGTERM and SIGHUP only set stop_requested(), so that a tool can end in good order.
void catch_stop_signals();
[[nodiscard]] bool stop_requested();

/// Reads `input` to its end or until shortly after a stop signal. `on_dry` is called whenever nothing
/// has come for `patience`. Returns whether the end was reached.
bool pump(const File& input, const std::function<void(std::string_view)>& on_bytes,
          const std::function<void()>& on_dry, Millis patience = 0);

}  // namespace groundpipe::cli
