#include "dictionary/ruby.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/erb.hpp"
#include "dictionary/locations.hpp"
#include "dictionary/ruby_child.hpp"

namespace groundpipe::dictionary {
namespace {

Array to_array(const std::vector<std::string>& texts) { return {texts.begin(), texts.end()}; }

Value to_value(const Plugin* plugin) {
    if (plugin == nullptr) {
        return {};
    }
    Array variables;
    for (const auto& [name, value] : plugin->variables) {
        variables.emplace_back(Array{name, value});
    }
    return Array{plugin->folder, std::move(variables),
                 plugin->runs_ruby ? Value(plugin->folder + "/plugin.txt") : Value()};
}

Array to_array(const RubyScope& scope) {
    return {scope.target,
            scope.folder,
            to_array(scope.required),
            Integer{scope.is_openc3 ? 1 : 0},
            to_value(scope.plugin.get()),
            scope.erb_exempt ? Value(to_array(*scope.erb_exempt)) : Value()};
}

Language language_of(std::string_view file, const RubyScope& scope) {
    if (file.ends_with(".py")) {
        return Language::python;
    }
    return file.ends_with(".rb") ? Language::ruby : scope.language;
}

Block to_block(ByteView bytes) { return {std::string(as_text(bytes))}; }

}  // namespace

Ruby::Ruby(Millis timeout) : timeout_(timeout), python_timeout_(timeout) {}
Ruby::~Ruby() = default;

void Ruby::expand(Source& source, const RubyScope& scope) {
    expand_once(source, scope);
    // A plugin's files go through ERB when they are installed, and again when they are read.
    if (scope.plugin) {
        expand_once(source, scope);
    }
}

void Ruby::expand_once(Source& source, const RubyScope& scope) {
    const std::size_t tag = source.text.find("<%");
    if (tag == std::string::npos || (scope.is_openc3 && substitute_names(source.text, scope))) {
        return;
    }
    const auto line =
        std::count(source.text.begin(), source.text.begin() + static_cast<std::ptrdiff_t>(tag), '\n') + 1;
    Bytes no_packet;
    const Value result =
        exchange({}, {"expand", to_array(scope), source.path, source.text}, fmt::format("{}:{}", source.path, line),
                 no_packet, [](const Array&) { return Value(); });
    const auto& text_and_origins = std::get<Array>(result);
    source.text = to_string(text_and_origins.at(0));
    const std::vector<std::size_t> earlier = std::exchange(source.origins, {});
    for (const Value& origin : std::get<Array>(text_and_origins.at(1))) {
        const auto number = static_cast<std::size_t>(origin.number().value_or(0));
        source.origins.push_back(number > 0 && number <= earlier.size() ? earlier[number - 1] : number);
    }
}

Value Ruby::convert(const RubyConversion& conversion, const Value& value, Bytes& packet, const Callback& callback) {
    const RubyScope& scope = conversion.scope;
    return run(scope, language_of(conversion.klass.empty() ? "" : conversion.klass[0], scope),
               {"convert", to_array(scope), conversion.file, Integer{conversion.line}, conversion.code,
                to_array(conversion.klass), value},
               fmt::format("{}:{}", conversion.file, conversion.line), packet, callback);
}

Value Ruby::call(const LinkClass& klass, std::optional<std::uint64_t> instance, std::string_view step, Array rest,
                 Bytes& packet, const Callback& callback) {
    Array setup;
    for (const std::vector<std::string>& line : klass.setup) {
        setup.emplace_back(to_array(line));
    }
    return run(klass.scope, language_of(klass.path, klass.scope),
               {"link", to_array(klass.scope), klass.path, to_array(klass.arguments), std::move(setup),
                instance ? Value(Integer{*instance}) : Value(), std::string(step), std::move(rest)},
               klass.path, packet, callback);
}

Value Ruby::run(const RubyScope& scope, Language language, Array request, const std::string& place, Bytes& packet,
                const Callback& callback) {
    // Python needs us for the ERB in its modules.
    const auto answer = [&](const Array& question) {
        if (to_string(question.at(0)) != "expand") {
            return callback(question);
        }
        Source source = read_source(to_string(question.at(1)));
        expand_once(source, scope);
        return Value(std::move(source.text));
    };
    const bool has_own_process = scope.plugin || language == Language::python;
    return exchange({language, has_own_process ? scope.folder + "\n" + scope.target : ""}, std::move(request),
                    place, packet, answer);
}

Array Ruby::next_message(const Worker& worker, const Array& outgoing, const std::string& place, Millis deadline) {
    const std::string_view name = name_of(worker.first);
    std::unique_ptr<RubyChild>& child = children_[worker];
    try {
        if (!child && to_string(outgoing[0]) != "run") {
            throw InputError("{} was stopped", name);
        }
        if (!child) {
            child = std::make_unique<RubyChild>(worker.first);
        }
        child->send(outgoing);
        if (auto incoming = child->receive(deadline)) {
            return std::move(*incoming);
        }
        throw InputError("{} timed out after {}; GROUNDPIPE_{}_TIMEOUT sets the limit", name,
                         format_duration(timeout_of(worker.first)), uppered(name));
    } catch (const InputError& fault) {
        child.reset();
        throw InputError("{}", fatal_[place] = fmt::format("{}: {}", place, fault.what()));
    }
}

// Both sides speak in triples: a verb (run, ok or error), its content, and the packet's bytes as they now are.
Value Ruby::exchange(const Worker& worker, Array request, const std::string& place, Bytes& packet,
                     const Callback& callback) {
    if (const auto known = fatal_.find(place); known != fatal_.end()) {
        throw InputError("{}", known->second);
    }
    const Millis deadline = steady_clock() + timeout_of(worker.first);
    Array outgoing{"run", std::move(request), to_block(packet)};
    while (true) {
        Array incoming = next_message(worker, outgoing, place, deadline);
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
        } catch (const Error& fault) {
            outgoing = {"error", fault.what()};
        }
        outgoing.emplace_back(to_block(packet));
    }
}

}  // namespace groundpipe::dictionary
