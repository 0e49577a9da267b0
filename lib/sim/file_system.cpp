#include "sim/file_system.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"

namespace groundpipe::sim {
namespace {

constexpr std::uint64_t largest_file = 128U << 20U;

}  // namespace

std::string FileSystem::locate(std::string_view path) const {
    namespace fs = std::filesystem;
    const fs::path relative = fs::path(trim(path)).relative_path().lexically_normal();
    std::error_code fault;
    const std::string root = folder_.empty() ? "" : fs::weakly_canonical(fs::absolute(folder_), fault) / "";
    std::string full = folder_.empty() ? relative : fs::weakly_canonical(root / relative, fault);
    if (fault || relative.empty() || *relative.begin() == ".." || !full.starts_with(root)) {
        throw InputError("{} is outside the file system", quote(path));
    }
    return full;
}

std::string FileSystem::read(std::string_view path) const {
    const std::string full = locate(path);
    if (folder_.empty() ? !memory_.contains(full) : !path_exists(full)) {
        throw InputError("no file {}", quote(path));
    }
    return folder_.empty() ? memory_.at(full) : File::open_input(full).read_all(largest_file);
}

void FileSystem::write(std::string_view path, std::uint64_t offset, std::string_view bytes, bool replace) {
    const std::string full = locate(path);
    if (offset > largest_file - bytes.size()) {
        throw InputError("no room for a file of more than {} bytes", largest_file);
    }
    if (folder_.empty()) {
        std::string& content = memory_[full];
        content.resize(std::max<std::size_t>(replace ? 0 : content.size(), offset + bytes.size()));
        content.replace(offset, bytes.size(), bytes);
    } else {
        make_directories(parent_of(full), 0777);
        File::open(full, O_WRONLY | O_CREAT | O_NOFOLLOW | (replace ? O_TRUNC : 0), 0666).write_at(offset, bytes);
    }
}

void FileSystem::remove(std::string_view path) {
    const std::string full = locate(path);
    if (folder_.empty() ? memory_.erase(full) == 0 : ::unlink(full.c_str()) != 0) {
        throw InputError("no file {}", quote(path));
    }
}

}  // namespace groundpipe::sim
