// What every tool does around its own work: options, settings, diagnostics and the exit code.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/time.hpp"
#include "cli/settings.hpp"

namespace groundpipe::cli {

template <typename T>
using Choices = std::vector<std::pair<std::string_view, T>>;

template <typename T>
[[nodiscard]] T choose(std::string_view text, const Choices<T>& choices) {
    std::vector<std::string_view> names;
    names.reserve(choices.size());
    for (const auto& each : choices) {
        names.push_back(each.first);
    }
    return choices[index_of(text, names)].second;
}

using groundpipe::parse_number;

class Tool {
public:
    /// Takes an option's value. An Error that it throws becomes a usage error that names the option.
    using Reader = std::function<void(const std::string&)>;

    /// `usage` and `examples` frame the list of options in --help.
    Tool(const std::string& name, const std::string& usage, const std::string& examples);
    ~Tool();

    void flag(const std::string& name, bool& target, const std::string& help, bool value = true);
    void option(const std::string& name, const std::string& placeholder, const std::string& help, Reader reader);
    void settings(const std::vector<Setting>& wanted);
    /// Collects the words that are not options. Negative numbers count as such, and so does all after `--`.
    void operands(std::vector<std::string>& target);

    template <typename Target>
    void text(const std::string& name, const std::string& placeholder, Target& target, const std::string& help) {
        option(name, placeholder, help, [&target](const std::string& value) { target = value; });
    }

    template <typename Target>
    void duration(const std::string& name, Target& target, const std::string& help) {
        option(name, "DURATION", help, [&target](const std::string& value) { target = parse_duration(value); });
    }

    void time(const std::string& name, std::optional<std::uint64_t>& target, const std::string& help);
    void probability(const std::string& name, double& target, const std::string& help);
    /// A comma-separated list, which may also be given in several options.
    void list(const std::string& name, const std::string& placeholder, const std::string& help, const Reader& each);

    template <typename T, typename Target>
    void number(const std::string& name, Target& target, T low, T high, const std::string& help) {
        option(name, "N", help, [&target, low, high](const std::string& value) {
            target = static_cast<T>(parse_number(value, low, high));
        });
    }

    template <typename T, typename Target>
    void choice(const std::string& name, Target& target, const Choices<T>& choices, const std::string& help) {
        std::string placeholder;
        for (const auto& each : choices) {
            placeholder.append(placeholder.empty() ? "" : "|").append(each.first);
        }
        option(name, placeholder, help,
               [&target, choices](const std::string& value) { target = choose(value, choices); });
    }

    /// Puts the options that follow under a heading. Giving one while `applies` is false is a usage error.
    void group(const std::string& heading, std::function<bool()> applies = {});

    /// Parses the command line, runs `body`, and turns its result or its exception into the exit code.
    int run(int argc, char** argv, const std::function<Exit(const Settings&)>& body);

private:
    bool parse(int argc, char** argv);

    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace groundpipe::cli
