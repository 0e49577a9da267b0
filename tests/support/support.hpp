// What the unit tests share.
#pragma once

#include <doctest/doctest.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <ostream>
#include <random>
#include <string>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/file.hpp"

namespace groundpipe::test {

inline std::string slurp(const std::string& path) { return File::open_input(path).read_all(1U << 28U); }

/// The message of the Error that `action` throws, or "" if it throws none.
template <typename Action>
std::string error_of(Action action) {
    try {
        static_cast<void>(action());
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    /// From `low` to `high`, both included.
    std::size_t between(std::size_t low, std::size_t high) { return low + engine_() % (high - low + 1); }

    Bytes bytes(std::size_t count) {
        Bytes out(count);
        std::generate(out.begin(), out.end(), [&] { return static_cast<std::uint8_t>(engine_()); });
        return out;
    }

    template <typename Items>
    void shuffle(Items& items) {
        std::shuffle(items.begin(), items.end(), engine_);
    }

    /// Passes `stream` to `feed` in pieces cut at arbitrary points.
    template <typename Feed>
    void in_pieces(std::string_view stream, Feed feed) {
        while (!stream.empty()) {
            const std::string piece(stream.substr(0, between(1, between(0, 1) == 0 ? 4 : 300)));
            stream.remove_prefix(piece.size());
            feed(std::string_view(piece));
        }
    }

private:
    std::mt19937_64 engine_;
};

/// Runs `property` once for each of `count` fixed seeds.
template <typename Property>
void for_each_seed(std::uint64_t count, Property property) {
    for (std::uint64_t seed = 1; seed <= count; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        property(random);
    }
}

class TempDir {
public:
    /// For a test that syncs files by the thousand.
    static constexpr const char* in_memory = "/dev/shm";

    explicit TempDir(const char* preferred = "") {
        const bool is_usable = ::access(preferred, W_OK) == 0;
        path_ = (is_usable ? preferred : std::filesystem::temp_directory_path()) / "groundpipe-XXXXXX";
        REQUIRE(::mkdtemp(path_.data()) != nullptr);
    }
    TempDir(const TempDir&) = delete;
    TempDir& operator=(const TempDir&) = delete;
    ~TempDir() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::string operator/(const std::string& name) const { return path_ + "/" + name; }

    /// Creates a file, with its folders, and returns its path.
    std::string write(const std::string& name, std::string_view content) const {
        make_directories(parent_of(*this / name));
        File::open(*this / name, O_WRONLY | O_CREAT | O_TRUNC).write(content);
        return *this / name;
    }

private:
    std::string path_;
};

}  // namespace groundpipe::test
