#pragma once

#include <string>
#include <string_view>

namespace groundpipe {

/// Turns a stream of text as editors save it (UTF-8 with or without a BOM, UTF-16, UTF-32) into bare UTF-8.
/// Bytes of any other encoding pass unchanged.
class TextDecoder {
public:
    /// The result is valid until the next call.
    [[nodiscard]] std::string_view feed(std::string_view bytes);
    [[nodiscard]] std::string_view finish();

private:
    bool detect(bool at_end);
    std::string_view convert();

    std::size_t unit_size_ = 0;  // 0 until known
    bool big_endian_ = false;
    std::string pending_;
    std::string converted_;
};

[[nodiscard]] inline bool has_utf16_mark(std::string_view bytes) {
    return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
}

/// A whole file through TextDecoder.
[[nodiscard]] std::string decode_text(std::string bytes);

}  // namespace groundpipe
