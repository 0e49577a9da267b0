#pragma once

#include <sys/types.h>

#include "base/file.hpp"
#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

[[nodiscard]] constexpr std::string_view name_of(Language language) {
    return language == Language::ruby ? "Ruby" : "Python";
}

/// The system's Ruby or Python running our program, and the messages to and from it. A message is a line of tokens:
///   n | iDECIMAL | fHEX (a double's bits) | sHEX (text) | bHEX (bytes) | aCOUNT, then that many values
/// so no value is ever part of any source. Every failure throws InputError.
class RubyChild {
public:
    RubyChild();
    explicit RubyChild(Language language);
    RubyChild(const RubyChild&) = delete;
    RubyChild& operator=(const RubyChild&) = delete;
    ~RubyChild();

    void send(const Array& message);
    /// Waits until `deadline` on the steady clock; nothing if it passes.
    [[nodiscard]] std::optional<Array> receive(Millis deadline);

private:
    std::string_view name_;
    File channel_;
    pid_t pid_ = 0;
    std::string received_;
    std::vector<char> block_;
};

}  // namespace groundpipe::dictionary
