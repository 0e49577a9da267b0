// A satellite as a value: its definitions, its layers each way, its pacing, and what confirms a command.
// groundpipe-mission(5) gives the file that it is read from.
#pragma once

#include "framing/kinds.hpp"
#include "missions/missions.hpp"

namespace groundpipe::missions {

/// A text from a file or a flag, with the place to name if it is faulty.
struct Given {
    std::string text;
    std::string origin;
};

/// Runs `step`, and gives an Error from it the place of `given`.
template <typename Step>
auto at_place(const Given& given, Step step) {
    try {
        return step();
    } catch (const Error& fault) {
        throw UsageError("{}: {}", given.origin, fault.what());
    }
}

struct Direction {
    framing::Layering layering;
    /// Whether frames are known to be in just these layers. Otherwise they are worked out.
    bool is_known = false;
    std::optional<std::uint64_t> frequency_hz;
    /// A project's interface carries the packets of these targets alone.
    std::optional<std::vector<std::string>> targets;
    /// If set, why a project's layers cannot be told.
    std::string refusal;

    /// Throws UsageError if there is a refusal.
    void check() const;
    /// The packets that it carries.
    [[nodiscard]] std::vector<const dictionary::Packet*> packets(dictionary::Dictionary& dictionary,
                                                                 dictionary::Kind kind) const;
};

/// What a project says of its port. The address is only ever suggested.
struct PortAdvice {
    std::string suggestion;
    /// Defaults for the settings of a serial line, by their keys.
    std::map<std::string, Given, std::less<>> settings;
    /// What COSMOS would do on this link, and is not done.
    std::vector<std::string> warnings;
};

/// How a project is to be used.
struct ProjectChoice {
    std::optional<Given> interface;
    /// Without an interface, the one that carries this target is taken.
    std::string target;
    dictionary::Variables variables;
    Millis ruby_timeout = dictionary::default_ruby_timeout;
    /// Whether the interfaces are to be read.
    bool needs_link = true;
};

struct ConfirmRule {
    std::optional<Given> ok;
    std::optional<Given> failed;
    bool repeatable = false;
};

struct Confirm {
    ConfirmRule usual;
    /// By the command's name.
    std::vector<std::pair<Given, ConfirmRule>> commands;
    std::optional<Millis> timeout;
    /// A harmless command, as tc-build takes it.
    std::optional<Given> probe;
    /// The callsigns that the satellite sends under, if they are not the one that it listens to.
    std::vector<std::string> heard_from;
};

struct Mission {
    /// That of a built-in mission, or the absolute path of the file or the project.
    std::string name;
    /// The mission whose compiled-in code builds its text commands, and reads its packets.
    std::optional<groundpipe::Mission> code;
    std::vector<std::string> built_in_commands;
    std::vector<std::string> built_in_telemetry;
    std::vector<std::string> definitions;
    /// Of a project. They come before `definitions`.
    std::vector<dictionary::Location> locations;
    bool is_project = false;
    /// A project's interface, if it was picked from several.
    std::string interface;
    PortAdvice port;
    std::optional<Given> target;
    std::optional<std::uint64_t> satellite;

    Direction uplink;
    std::optional<Millis> gap;
    Direction downlink;
    /// Whether a station may leave NGHam's header byte in front of a packet.
    bool ngham_header = false;
    Confirm confirm;

    /// Each adds what is compiled in; `definitions` come after both.
    void add_commands(dictionary::Dictionary& dictionary) const;
    void add_telemetry(dictionary::Dictionary& dictionary) const;
};

[[nodiscard]] bool is_built_in(std::string_view name);
[[nodiscard]] const Mission& built_in(groundpipe::Mission which);
/// The names of the definition files that are compiled in.
[[nodiscard]] std::vector<std::string_view> built_in_definitions();

/// A built-in mission by its name, or else a mission file or a project's folder. `origin` says who named it.
/// Throws UsageError.
[[nodiscard]] Mission find_mission(const std::string& name, const std::string& origin,
                                   const ProjectChoice& choice = {});

/// `path` starts the messages, and relative paths start at its folder. Throws UsageError.
[[nodiscard]] Mission parse_mission(std::string_view text, const std::string& path);
[[nodiscard]] Mission read_mission(const std::string& path);

}  // namespace groundpipe::missions
