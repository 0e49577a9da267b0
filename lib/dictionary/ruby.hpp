#pragma once

#include <memory>

#include "base/bytes.hpp"
#include "base/time.hpp"
#include "dictionary/model.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {

class RubyChild;

/// A project's own protocol or interface class.
struct LinkClass {
    RubyScope scope;
    std::string path;
    std::vector<std::string> arguments;
    /// What is said of its interface: NAME, TARGETS, OPTION and ENV, each with its words.
    std::vector<std::vector<std::string>> setup;
};

/// Runs ERB, conversions and a link's classes in child processes of Ruby and Python, each started at first need.
/// Every failure throws InputError that names the file and line.
class Ruby {
public:
    /// Answers a conversion's question about its packet: the name of a method, then its arguments.
    using Callback = std::function<Value(const Array& call)>;

    explicit Ruby(Millis timeout);
    void set_python_timeout(Millis timeout) { python_timeout_ = timeout; }
    ~Ruby();

    /// Expands the ERB in `source`, if it has any.
    void expand(Source& source, const RubyScope& scope);

    /// The conversion can read and change `packet`, directly or through `callback`.
    [[nodiscard]] Value convert(const RubyConversion& conversion, const Value& value, Bytes& packet,
                                const Callback& callback);

    /// A number for an instance of a link's class, which then keeps its state from call to call.
    [[nodiscard]] std::uint64_t new_instance() { return ++instances_; }
    /// One step of that instance, or of a fresh one.
    [[nodiscard]] Value call(const LinkClass& klass, std::optional<std::uint64_t> instance, std::string_view step,
                             Array rest, Bytes& packet, const Callback& callback);

private:
    /// As in OpenC3, each of a plugin's targets has its own classes, and so its own process. ERB has no target.
    using Worker = std::pair<Language, std::string>;

    void expand_once(Source& source, const RubyScope& scope);
    Value run(const RubyScope& scope, Language language, Array request, const std::string& place, Bytes& packet,
              const Callback& callback);
    Value exchange(const Worker& worker, Array request, const std::string& place, Bytes& packet,
                   const Callback& callback);
    Array next_message(const Worker& worker, const Array& outgoing, const std::string& place, Millis deadline);
    [[nodiscard]] Millis timeout_of(Language language) const {
        return language == Language::ruby ? timeout_ : python_timeout_;
    }

    Millis timeout_;
    Millis python_timeout_;
    std::uint64_t instances_ = 0;
    std::map<Worker, std::unique_ptr<RubyChild>> children_;
    /// What ended the child, by place: a conversion that hangs must not cost the time-out for every packet.
    std::map<std::string, std::string> fatal_;
};

}  // namespace groundpipe::dictionary
