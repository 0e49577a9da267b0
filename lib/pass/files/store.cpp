#include "pass/files/store.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

constexpr const char* index_name = "/.tlm-files.jsonl";
constexpr std::uint64_t block_size = 1U << 20U;
constexpr std::size_t most_open_files = 64;
constexpr std::size_t longest_component = 200;

// The size of a regular file, not following links; nothing for anything else.
std::optional<std::uint64_t> size_on_disk(const std::string& path) {
    struct stat status{};
    return ::lstat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode)
               ? std::optional<std::uint64_t>(status.st_size)
               : std::nullopt;
}

template <typename Visit>
void for_each_block(const File& file, Range range, Visit visit) {
    for (std::uint64_t offset = range.start; offset < range.end; offset += block_size) {
        const std::size_t count = std::min(block_size, range.end - offset);
        const std::string bytes = file.read_at(offset, count);
        if (bytes.size() != count) {
            throw IoError("{} is shorter than the index says", file.name());
        }
        visit(offset, bytes);
    }
}

void take_lock(const File& folder, const std::function<void()>& wait) {
    while (!folder.try_lock()) {
        if (errno != EWOULDBLOCK) {
            throw_errno("cannot lock " + folder.name());
        }
        wait();
    }
}

}  // namespace

std::string safe_path(std::string_view name) {
    std::vector<std::string> parts;
    for (const std::string_view part : split(name.substr(0, 1024), '/')) {
        if (part.empty() || part == "." || part == "..") {
            continue;
        }
        std::string& safe = parts.emplace_back(part.substr(0, longest_component));
        const bool readable = printable(safe) == safe;
        std::replace_if(
            safe.begin(), safe.end(), [&](char c) { return c == '\\' || (!readable && (c < ' ' || c >= 0x7f)); },
            '_');
        safe[0] = safe[0] == '.' || safe[0] == '-' ? '_' : safe[0];
        safe += safe.ends_with(".part") ? "_" : "";
    }
    return join(parts, "/");
}

Store::Store(std::string folder) : Store(std::move(folder), nullptr) {}

Store::Store(std::string folder, const std::function<void()>& wait) : folder_(std::move(folder)) {
    while (folder_.size() > 1 && folder_.ends_with('/')) {
        folder_.pop_back();
    }
    make_directories(folder_, 0777);
    lock_ = File::open(folder_, O_RDONLY | O_DIRECTORY);
    if (wait) {
        take_lock(lock_, wait);
    } else {
        lock_.lock();
    }
    if (path_exists(folder_ + index_name)) {
        load();
    }
}

void Store::load() {
    try {
        last_id_ =
            read_index(File::open(folder_ + index_name, O_RDONLY).read_all(max_file_size), downloads, claims);
    } catch (const InputError& fault) {
        throw IoError("{}{}: {}", folder_, index_name, fault.what());
    }
    last_saved_id_ = last_id_;
    for (Download& download : downloads) {
        // A kill came between the index and a rename.
        if (!download.published.empty() && !path_exists(path_of(download)) && path_exists(part_path(download.id))) {
            download.published.clear();
        }
        if (download.published.empty()) {
            download.have.remove({size_on_disk(part_path(download.id)).value_or(0), max_file_size});
            download.sha256.clear();
        }
    }
    // What the user has moved, changed or deleted is no longer ours.
    downloads.remove_if([&](const Download& each) {
        return each.published.empty() ? !path_exists(part_path(each.id))
                                      : size_on_disk(path_of(each)) != each.have.end();
    });
}

std::string Store::part_path(std::uint64_t id) const { return fmt::format("{}/download-{}.part", folder_, id); }

std::string Store::path_of(const Download& download) const {
    return download.published.empty() ? part_path(download.id) : folder_ + "/" + download.published;
}

Download& Store::create() {
    limit_open_files();
    // A kill can leave a partial file that the index never heard of.
    do {
        ++last_id_;
    } while (path_exists(part_path(last_id_)));
    Download& download = downloads.emplace_back(Download{last_id_, last_id_, last_id_});
    download.touched = true;
    open(download, true);
    return download;
}

void Store::discard(const Download& download) {
    discarded_.push_back(part_path(download.id));
    readers_.erase(download.id);
    writers_.erase(download.id);
    // It is nearly always one of the latest.
    const auto found = std::find_if(downloads.rbegin(), downloads.rend(),
                                    [&](const Download& each) { return &each == &download; });
    if (found != downloads.rend()) {
        downloads.erase(std::next(found).base());
    }
}

void Store::uncreate(const Download& download) {
    const bool frees_id = download.id == last_id_ && last_id_ > last_saved_id_;
    discard(download);
    if (frees_id) {
        ::unlink(discarded_.back().c_str());
        discarded_.pop_back();
        --last_id_;
    }
}

void Store::limit_open_files() {
    if (readers_.size() + writers_.size() > most_open_files) {
        close_files();
    }
}

std::size_t Store::head(const Download& download) {
    const std::vector<Range> start = download.have.within({0, cts1::chunk_size(cts1::Layout::sequenced)});
    if (start.empty() || start[0].start != 0) {
        return 0;
    }
    limit_open_files();
    return std::hash<std::string>()(open(download).read_at(0, start[0].end)) | 1U;
}

const File& Store::open(const Download& download, bool for_writing) {
    auto& files = for_writing || writers_.contains(download.id) ? writers_ : readers_;
    auto file = files.find(download.id);
    if (file == files.end()) {
        file = files
                   .emplace(download.id, File::open(path_of(download),
                                                    O_NOFOLLOW | (for_writing ? O_RDWR | O_CREAT : O_RDONLY), 0666))
                   .first;
    }
    return file->second;
}

void Store::close_files() {
    for (const auto& [id, file] : writers_) {
        file.sync();
    }
    writers_.clear();
    readers_.clear();
}

void Store::write(Download& download, std::uint64_t offset, std::string_view bytes) {
    open(download, true).write_at(offset, bytes);
    download.have.add({offset, offset + bytes.size()});
    download.sha256.clear();
}

void Store::copy(const Download& from, Download& to, Range range) {
    for_each_block(open(from), range,
                   [&](std::uint64_t offset, std::string_view bytes) { write(to, offset, bytes); });
}

std::optional<std::uint64_t> Store::compare(const Download& download, std::uint64_t offset,
                                            std::string_view bytes) {
    std::uint64_t shared = 0;
    for (const Range& part : download.have.within({offset, offset + bytes.size()})) {
        if (open(download).read_at(part.start, part.size()) != bytes.substr(part.start - offset, part.size())) {
            return std::nullopt;
        }
        shared += part.size();
    }
    return shared;
}

std::optional<std::uint64_t> Store::compare(const Download& a, const Download& b) {
    limit_open_files();
    std::uint64_t shared = 0;
    for (const Range& range : a.have.all()) {
        for (const Range& part : b.have.within(range)) {
            // Small blocks first, since different files differ at once.
            for (std::uint64_t offset = part.start, step = 256; offset < part.end;
                 offset += step, step = std::min(16 * step, block_size)) {
                const auto same = compare(b, offset, open(a).read_at(offset, std::min(step, part.end - offset)));
                if (!same) {
                    return std::nullopt;
                }
                shared += *same;
            }
        }
    }
    return shared;
}

std::string Store::digest_of(const Download& download, Range range) {
    Sha256 hash;
    for_each_block(open(download), range,
                   [&](std::uint64_t, std::string_view bytes) { hash.update(as_bytes(bytes)); });
    return to_hex(hash.finish());
}

const std::string& Store::digest(Download& download) {
    if (download.sha256.empty()) {
        download.sha256 = digest_of(download, {0, download.have.end()});
        readers_.erase(download.id);
    }
    return download.sha256;
}

// `promised` holds the names of files that are about to be published.
std::string Store::free_name(const Download& download, const std::set<std::string>& promised) const {
    std::string name = safe_path(download.name);
    name = name.empty() ? fmt::format("download-{}", download.id) : name;
    // A link, or a file, in the place of a folder is not followed: the name is flattened instead.
    for (std::size_t slash = name.find('/'); slash != std::string::npos; slash = name.find('/', slash + 1)) {
        const std::string parent = name.substr(0, slash);
        struct stat status{};
        const bool exists = ::lstat((folder_ + "/" + parent).c_str(), &status) == 0;
        if ((exists && !S_ISDIR(status.st_mode)) || promised.contains(parent)) {
            std::replace(name.begin(), name.end(), '/', '_');
            name = safe_path(name);
            break;
        }
    }
    std::string candidate = name;
    for (unsigned copy = 1; promised.contains(candidate) || path_exists(folder_ + "/" + candidate); ++copy) {
        candidate = fmt::format("{}.{}", name, copy);
    }
    return candidate;
}

void Store::publish(Download& download) { publish_all({&download}); }

void Store::publish_all(const std::vector<Download*>& whole) {
    std::set<std::string> promised;
    for (Download* download : whole) {
        if (size_on_disk(part_path(download->id)) != download->have.end()) {
            limit_open_files();
            open(*download, true).truncate(download->have.end());
        }
        download->guessed = {};
        download->published = free_name(*download, promised);
        promised.insert(download->published);
        make_directories(parent_of(path_of(*download)), 0777);
    }
    save();
    for (const Download* download : whole) {
        rename_file(part_path(download->id), path_of(*download));
    }
}

void Store::withdraw(Download& download) {
    if (!download.published.empty()) {
        rename_file(path_of(download), part_path(download.id));
        download.published.clear();
    }
}

void Store::save() {
    close_files();
    replace_file(folder_ + index_name, write_index(last_id_, downloads, claims));
    last_saved_id_ = last_id_;
    for (const std::string& path : std::exchange(discarded_, {})) {
        ::unlink(path.c_str());
    }
}

}  // namespace groundpipe::pass
