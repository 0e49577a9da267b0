// The download requests of this station that asked for only the beginning of a file. Their closing log line looks
// just like that of a whole file.
#pragma once

#include <optional>
#include <set>
#include <string>

namespace groundpipe::pass {

class OwnRequests {
public:
    explicit OwnRequests(std::string journal) : journal_(std::move(journal)) {}

    /// Whether the journal has a request for just the first `length` bytes of `name`. It is read at the first call.
    [[nodiscard]] bool has_beginning(const std::string& name, std::uint64_t length);

private:
    std::string journal_;
    std::optional<std::set<std::pair<std::string, std::uint64_t>>> beginnings_;
};

}  // namespace groundpipe::pass
