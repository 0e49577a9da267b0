#pragma once

#include <sys/types.h>

#include "base/file.hpp"
#include "dictionary/value.hpp"

namespace groundpipe::dictionary {

/// The system's Ruby running child.rb, and the messages to and from it. A message is a line of tokens:
///   n | iDECIMAL | fHEX (a double's bits) | sHEX (text) | bHEX (bytes) | aCOUNT, then that many values
/// so no value is ever part of Ruby's source. Every failure throws InputError.
class RubyChild {
public:
    RubyChild();
    RubyChild(const RubyChild&) = delete;
    RubyChild& operator=(const RubyChild&) = delete;
    ~RubyChild();

    void send(const Array& message);
    /// Waits until `deadline` on the steady clock; nothing if it passes.
    [[nodiscard]] std::optional<Array> receive(Millis deadline);

private:
    File channel_;
    pid_t pid_ = 0;
    std::string received_;
    std::vector<char> block_;
};

}  // namespace groundpipe::dictionary
