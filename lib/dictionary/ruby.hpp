#pragma once

#include <memory>

#include "base/bytes.hpp"
#include "base/time.hpp"
#include "dictionary/model.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {

class RubyChild;

/// Runs ERB and conversions in one child process, started at first need. Every failure throws InputError that
/// names the definition's file and line.
class Ruby {
public:
    /// Answers a conversion's question about its packet: the name of a method, then its arguments.
    using Callback = std::function<Value(const Array& call)>;

    explicit Ruby(Millis timeout);
    ~Ruby();

    /// Expands the ERB in `source`, if it has any.
    void expand(Source& source, const RubyScope& scope);

    /// The conversion can read and change `packet`, directly or through `callback`.
    [[nodiscard]] Value convert(const RubyConversion& conversion, const Value& value, Bytes& packet,
                                const Callback& callback);

private:
    Value exchange(Array request, const std::string& place, Bytes& packet, const Callback& callback);
    Array next_message(const Array& outgoing, const std::string& place, Millis deadline);

    Millis timeout_;
    std::unique_ptr<RubyChild> child_;
    /// What ended the child, by place: a conversion that hangs must not cost the time-out for every packet.
    std::map<std::string, std::string> fatal_;
};

}  // namespace groundpipe::dictionary
