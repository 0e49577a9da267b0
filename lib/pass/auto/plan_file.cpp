#include "pass/auto/plan_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>

#include "base/file.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

namespace fs = std::filesystem;

// The kernel grants a lease for reading only if nobody is writing. Nothing if it grants none here at all.
std::optional<bool> has_writer_by_lease(const File& file) {
    // A writer that comes during the lease causes a signal, and the usual one would end this program.
    if (::fcntl(file.fd(), F_SETSIG, SIGURG) != 0) {
        return std::nullopt;
    }
    if (::fcntl(file.fd(), F_SETLEASE, F_RDLCK) == 0) {
        ::fcntl(file.fd(), F_SETLEASE, F_UNLCK);
        return false;
    }
    return errno == EAGAIN ? std::optional(true) : std::nullopt;
}

bool process_writes(const fs::path& process, const fs::path& file) {
    std::error_code fault;
    for (fs::directory_iterator each(process / "fd", fault); !fault && each != fs::directory_iterator();
         each.increment(fault)) {
        std::error_code gone;
        // The link's own mode says how the file is open.
        const bool may_write =
            (fs::symlink_status(*each, gone).permissions() & fs::perms::owner_write) != fs::perms::none;
        if (may_write && fs::read_symlink(*each, gone) == file) {
            return true;
        }
    }
    return false;
}

// This sees only the user's own processes.
bool has_writer_in_proc(const std::string& path) {
    std::error_code fault;
    const fs::path file = fs::canonical(path, fault);
    for (fs::directory_iterator each("/proc", fault); !fault && each != fs::directory_iterator();
         each.increment(fault)) {
        if (all_digits(each->path().filename().string()) && process_writes(*each, file)) {
            return true;
        }
    }
    return false;
}

}  // namespace

std::optional<FileStamp> stamp_of(const std::string& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0 && ::lstat(path.c_str(), &status) != 0) {
        return std::nullopt;
    }
    constexpr std::int64_t latest_second = 9'000'000'000;
    const std::int64_t second = std::clamp<std::int64_t>(status.st_mtim.tv_sec, 0, latest_second);
    return FileStamp{status.st_ino, static_cast<std::uint64_t>(status.st_size),
                     second * 1'000'000'000 + status.st_mtim.tv_nsec};
}

bool is_open_for_writing(const std::string& path) {
    const File file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), path);
    if (!file.is_open()) {
        return false;
    }
    // Over a network a lease may be refused for other reasons, so there only /proc is asked.
    constexpr std::array<std::uint32_t, 3> network_file_systems{0x6969, 0xFE534D42, 0xFF534D42};
    struct statfs system{};
    const bool is_remote = ::fstatfs(file.fd(), &system) != 0 ||
                           std::ranges::count(network_file_systems, static_cast<std::uint32_t>(system.f_type)) > 0;
    const std::optional<bool> by_lease = is_remote ? std::nullopt : has_writer_by_lease(file);
    return by_lease ? *by_lease : has_writer_in_proc(path);
}

bool is_at_rest(const std::string& path, Millis now, Millis watched_since) {
    const std::optional<FileStamp> stamp = stamp_of(path);
    if (!stamp) {
        return false;
    }
    const Millis age = now - stamp->changed();
    const Millis needed = stamp->changed() > watched_since ? long_resting_time : resting_time;
    return (age >= needed || age < -resting_time) && !is_open_for_writing(path);
}

bool is_scratch_name(std::string_view name) {
    constexpr std::array<std::string_view, 14> endings{"~",     "#",        ".bak",      ".orig",      ".old",
                                                       ".new",  ".swp",     ".tmp",      ".temp",      ".save",
                                                       ".part", ".partial", ".filepart", ".crdownload"};
    const std::string lower = lowered(name);
    return lower.starts_with('.') || lower.starts_with("~$") || lower == "thumbs.db" ||
           std::ranges::any_of(endings, [&](std::string_view ending) { return lower.ends_with(ending); });
}

}  // namespace groundpipe::pass
