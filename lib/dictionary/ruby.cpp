#include "dictionary/ruby.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "dictionary/ruby_child.hpp"

namespace groundpipe::dictionary {
namespace {

Array to_array(const std::vector<std::string>& texts) { return {texts.begin(), texts.end()}; }

Array to_array(const RubyScope& scope) { return {scope.target, scope.folder, to_array(scope.required)}; }

Block to_block(ByteView bytes) { return {std::string(as_text(bytes))}; }

}  // namespace

Ruby::Ruby(Millis timeout) : timeout_(timeout) {}
Ruby::~Ruby() = default;

void Ruby::expand(Source& source, const RubyScope& scope) {
    const std::size_t tag = source.text.find("<%");
    if (tag == std::string::npos) {
        return;
    }
    const auto line =
        std::count(source.text.begin(), source.text.begin() + static_cast<std::ptrdiff_t>(tag), '\n') + 1;
    Bytes no_packet;
    const Value result =
        exchange({"expand", to_array(scope), source.path, source.text}, fmt::format("{}:{}", source.path, line),
                 no_packet, [](const Array&) { return Value(); });
    const auto& text_and_origins = std::get<Array>(result);
    source.text = to_string(text_and_origins.at(0));
    for (const Value& origin : std::get<Array>(text_and_origins.at(1))) {
        source.origins.push_back(static_cast<std::size_t>(origin.number().value_or(0)));
    }
}

Value Ruby::convert(const RubyConversion& conversion, const Value& value, Bytes& packet, const Callback& callback) {
    return exchange({"convert", to_array(conversion.scope), conversion.file, Integer{conversion.line},
                     conversion.code, to_array(conversion.klass), value},
                    fmt::format("{}:{}", conversion.file, conversion.line), packet, callback);
}

Array Ruby::next_message(const Array& outgoing, const std::string& place, Millis deadline) {
    try {
        if (!child_ && to_string(outgoing[0]) != "run") {
            throw InputError("Ruby was stopped");
        }
        if (!child_) {
            child_ = std::make_unique<RubyChild>();
        }
        child_->send(outgoing);
        if (auto incoming = child_->receive(deadline)) {
            return std::move(*incoming);
        }
        throw InputError("Ruby timed out after {}; GROUNDPIPE_RUBY_TIMEOUT sets the limit",
                         format_duration(timeout_));
    } catch (const InputError& fault) {
        child_.reset();
        throw InputError("{}", fatal_[place] = fmt::format("{}: {}", place, fault.what()));
    }
}

// Both sides speak in triples: a verb (run, ok or error), its content, and the packet's bytes as they now are.
Value Ruby::exchange(Array request, const std::string& place, Bytes& packet, const Callback& callback) {
    if (const auto known = fatal_.find(place); known != fatal_.end()) {
        throw InputError("{}", known->second);
    }
    const Millis deadline = steady_clock() + timeout_;
    Array outgoing{"run", std::move(request), to_block(packet)};
    while (true) {
        Array incoming = next_message(outgoing, place, deadline);
        const std::string verb = to_string(incoming[0]);
        if (verb == "error") {
            throw InputError("{}", to_string(incoming[1]));
        }
        packet = to_bytes(incoming[2].bytes() != nullptr ? *incoming[2].bytes() : "");
        if (verb == "ok") {
            return std::move(incoming[1]);
        }
        try {
            outgoing = {"ok", callback(std::get<Array>(incoming[1]))};
        } catch (const InputError& fault) {
            outgoing = {"error", fault.what()};
        }
        outgoing.emplace_back(to_block(packet));
    }
}

}  // namespace groundpipe::dictionary
