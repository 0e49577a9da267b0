#pragma once

#include <optional>
#include <string>

#include "cts1/packet.hpp"
#include "pass/files/ranges.hpp"

namespace groundpipe::pass {

inline constexpr std::uint64_t max_file_size = 256U << 20U;

/// The answer to a hash command. It does not say which file it is about.
struct Claim {
    std::uint64_t size = 0;
    std::string sha256;  ///< Empty unless the whole file was hashed.
    /// The id of the latest download begun when it came.
    std::uint64_t after = 0;
};

/// Chunks that are held to be of one file, and what is known of that file.
struct Download {
    std::uint64_t id = 0;
    /// The first and the latest id among the downloads that were merged into this one.
    std::uint64_t first = 0;
    std::uint64_t latest = 0;
    Ranges have;
    cts1::Layout layout = cts1::Layout::offset;
    /// Where a chunk shorter than the rest ended, as the last of a request does.
    std::uint64_t short_end = 0;

    /// Its path on the satellite, and the first 3 bytes of that path's SHA-256 in hex.
    std::string name;
    std::string name_hash;
    /// From evidence that named the file, or that its content has since matched.
    std::optional<std::uint64_t> stated_size;
    std::string stated_sha256;
    /// From a closing log line: the length of a request, and whether that is known to have begun at 0.
    std::uint64_t request_size = 0;
    bool request_from_zero = false;

    bool open = true;    ///< Not yet compared with the other downloads.
    bool stray = false;  ///< It would fit more than one of them.
    /// Its path under the folder once it is whole.
    std::string published;
    /// The hash of all that it has, once worked out.
    std::string sha256;

    /// Not stored: the unnamed hash that most likely belongs to it, and whether this run added to it.
    std::optional<Claim> claim;
    bool touched = false;

    [[nodiscard]] std::optional<std::uint64_t> size() const;
    /// The size that the closing log line implies, if the request looks like one for the whole file.
    [[nodiscard]] std::optional<std::uint64_t> implied_size() const;
    [[nodiscard]] std::string expected_sha256() const {
        return stated_sha256.empty() && claim ? claim->sha256 : stated_sha256;
    }
    [[nodiscard]] std::vector<Range> missing() const { return have.gaps({0, size().value_or(have.end())}); }
    [[nodiscard]] bool has_all() const { return size() == have.count() && have.end() == have.count(); }
    [[nodiscard]] bool verified() const { return has_all() && !sha256.empty() && sha256 == expected_sha256(); }
    [[nodiscard]] bool fails_hash() const {
        return has_all() && !sha256.empty() && !expected_sha256().empty() && !verified();
    }
    [[nodiscard]] bool complete() const { return !published.empty() && !fails_hash(); }

    void set_name(const std::string& path);
    /// Whether nothing known of the two rules out that they are one file. Their bytes are not compared.
    [[nodiscard]] bool may_be(const Download& other) const;
    void learn_from(const Download& other);
};

}  // namespace groundpipe::pass
