#include "cli/keys.hpp"

#include <sys/stat.h>

#include "base/encoding.hpp"
#include "base/error.hpp"
#include "base/file.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "cli/log.hpp"

namespace groundpipe::cli {
namespace {

std::string read_secret(const std::string& path) {
    constexpr std::size_t max_key_size = 65536;
    try {
        const File file = File::open_input(path);
        if (struct stat status{}; ::fstat(file.fd(), &status) == 0 && S_ISREG(status.st_mode) &&
                                  (status.st_mode & (S_IRGRP | S_IROTH)) != 0) {
            warn(fmt::format("other users can read the key file {0}; run: chmod 600 {0}", path));
        }
        return file.read_all(max_key_size);
    } catch (const Error& fault) {
        throw UsageError("key file: {}", fault.what());
    }
}

Bytes not_empty(Bytes key, const std::string& path) {
    if (key.empty()) {
        throw UsageError("the key file {} is empty", path);
    }
    return key;
}

}  // namespace

Bytes read_key(const std::string& path) {
    std::string key = read_secret(path);
    // A key is bytes, so the mark may belong to it; more likely an editor added it.
    if (key.starts_with("\xEF\xBB\xBF") || key.starts_with("\xFF\xFE") || key.starts_with("\xFE\xFF")) {
        warn(
            fmt::format("the key file {} starts with a byte-order mark (BOM), which counts as part of the key; "
                        "save it as plain text without one",
                        path));
    }
    key.resize(key.size() - (key.ends_with("\r\n") ? 2 : key.ends_with('\n') ? 1 : 0));
    return not_empty(to_bytes(key), path);
}

Bytes read_hex_key(const std::string& path) {
    Bytes key;
    if (try_parse_hex(trim(decode_text(read_secret(path))), key)) {
        throw UsageError("the key file {} must hold pairs of hex digits and nothing else", path);
    }
    return not_empty(std::move(key), path);
}

}  // namespace groundpipe::cli
