#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace groundpipe::cli {

/// Standard output for a tool that holds a port. A thread does the writing, so a reader that stalls cannot
/// make the port overflow. What standard output refuses is saved in the state folder.
class Relay {
public:
    explicit Relay(std::string state_dir);
    /// To this descriptor in place of standard output. It must stay open until finish() returns.
    Relay(std::string state_dir, int fd);
    ~Relay();

    void write(std::string_view bytes);

    /// Whether standard output has failed, or its reader has fallen too far behind.
    [[nodiscard]] bool broken() const;

    /// Waits for the reader, until a stop signal. Throws ClosedPipe or IoError if bytes were not delivered.
    void finish();

private:
    struct Queue;

    std::shared_ptr<Queue> queue_;
    std::string state_dir_;
};

}  // namespace groundpipe::cli
