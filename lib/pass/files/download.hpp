// What is known of one file that is coming down.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cts1/packet.hpp"
#include "pass/files/ranges.hpp"

namespace groundpipe::pass {

inline constexpr std::uint64_t max_file_size = 256U << 20U;

/// What the satellite said of a file's size and hash. The hash command does not say which file it is about.
struct Claim {
    std::uint64_t size = 0;
    std::string sha256;  ///< Empty unless the whole file was hashed. Only its start, if the response was cut.
    /// The id of the latest download begun when it came.
    std::uint64_t after = 0;
    std::string name;
    /// Greater for a later one: its time in microseconds, or else a count.
    std::uint64_t order = 0;
    /// As in Download::marks.
    std::uint64_t mark = 0;
    /// A cut response hid the size or the range, so a file that matches is proved, but none is disproved.
    bool match_only = false;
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

    /// The name is known to be that of these bytes, and not of a request that a fade hid.
    bool name_tied = false;
    /// How many bytes from the start came in one request under that name, in order and with no fade.
    std::uint64_t unbroken = 0;
    /// Bytes that are here only because they fit a gap.
    Ranges guessed;
    /// The Claim::order of the latest claim that gave `stated_sha256`.
    std::uint64_t hashed_at = 0;
    /// Fingerprints of the input that went into it, by which the same input is known again.
    std::vector<std::uint64_t> marks;

    /// How it stands with the hashes that came after its own.
    enum class Standing {
        current,
        questioned,  ///< One that no file matches may be of this file, or of another of its size.
        changed,     ///< One that no file matches is taken to be of this file.
        outdated,    ///< Another download of this name has a later one.
    };
    /// Not stored; apply_claims() works these out.
    Standing standing = Standing::current;
    bool superseded = false;  ///< Another download of this name is the one to finish.

    [[nodiscard]] std::optional<std::uint64_t> size() const;
    /// The size that the closing log line implies, if the request looks like one for the whole file.
    [[nodiscard]] std::optional<std::uint64_t> implied_size() const;
    [[nodiscard]] std::string expected_sha256() const {
        return stated_sha256.empty() && claim ? claim->sha256 : stated_sha256;
    }
    [[nodiscard]] std::vector<Range> missing() const { return have.gaps({0, size().value_or(have.end())}); }
    [[nodiscard]] bool has_all() const { return size() == have.count() && have.end() == have.count(); }
    /// It has all, or at least nothing says that there is more.
    [[nodiscard]] bool looks_whole() const;
    [[nodiscard]] bool matches_hash() const { return has_all() && !sha256.empty() && sha256 == expected_sha256(); }
    [[nodiscard]] bool fails_hash() const {
        return has_all() && !sha256.empty() && !expected_sha256().empty() && !matches_hash();
    }
    /// Every byte is known to belong to this file.
    [[nodiscard]] bool proved() const;
    [[nodiscard]] bool verified() const { return matches_hash() && proved() && standing == Standing::current; }
    [[nodiscard]] bool complete() const { return !published.empty() && !fails_hash(); }

    void set_name(const std::string& path);
    /// Whether nothing known of the two rules out that they are one file. Their bytes are not compared.
    [[nodiscard]] bool may_be(const Download& other) const;
    void learn_from(const Download& other);
    /// Gives up the guessed bytes within `range`.
    void drop_guessed(Range range);
};

}  // namespace groundpipe::pass
