#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace groundpipe::sim {

/// The satellite's files: in a folder, which no path can leave, or in memory if none is given.
/// Every failure throws Error.
class FileSystem {
public:
    explicit FileSystem(std::string folder) : folder_(std::move(folder)) {}

    [[nodiscard]] std::string read(std::string_view path) const;
    /// Never shortens the file, unless `replace` is set.
    void write(std::string_view path, std::uint64_t offset, std::string_view bytes, bool replace = false);
    void remove(std::string_view path);

private:
    [[nodiscard]] std::string locate(std::string_view path) const;

    std::string folder_;
    std::map<std::string, std::string, std::less<>> memory_;
};

}  // namespace groundpipe::sim
