#include "missions/missions.hpp"

#include <array>
#include <filesystem>
#include <mutex>

#include "missions/mission.hpp"
#include "missions/project.hpp"

namespace groundpipe {
namespace missions {
namespace {

struct Embedded {
    std::string_view name;
    std::string_view text;
};

constexpr std::array<Embedded, 6> definition_files{{
    {
        "cts1-flight-commands.txt",
#include "missions/cts1-flight-commands.txt.inc"
    },
    {
        "cts1-beacons.txt",
#include "missions/cts1-beacons.txt.inc"
    },
    {
        "cts1-gnss.txt",
#include "missions/cts1-gnss.txt.inc"
    },
    {
        "floripasat-commands.txt",
#include "missions/floripasat-commands.txt.inc"
    },
    {
        "floripasat-flight-commands.txt",
#include "missions/floripasat-flight-commands.txt.inc"
    },
    {
        "floripasat-telemetry.txt",
#include "missions/floripasat-telemetry.txt.inc"
    },
}};

// In the order of the enumerators.
constexpr std::array<std::string_view, 4> mission_files{
#include "missions/cts1.toml.inc"
    ,
#include "missions/cts1-flight.toml.inc"
    ,
#include "missions/floripasat.toml.inc"
    ,
#include "missions/floripasat-flight.toml.inc"
};

void add_files(const std::vector<std::string>& names, dictionary::Dictionary& dictionary) {
    for (const std::string& name : names) {
        dictionary.add_text(name, std::ranges::find(definition_files, name, &Embedded::name)->text);
    }
}

}  // namespace

void Mission::add_commands(dictionary::Dictionary& dictionary) const { add_files(built_in_commands, dictionary); }
void Mission::add_telemetry(dictionary::Dictionary& dictionary) const { add_files(built_in_telemetry, dictionary); }

void Direction::check() const {
    if (!refusal.empty()) {
        throw UsageError("{}", refusal);
    }
}

std::vector<const dictionary::Packet*> Direction::packets(dictionary::Dictionary& dictionary,
                                                          dictionary::Kind kind) const {
    std::vector<const dictionary::Packet*> all;
    for (const std::string& target : targets.value_or(std::vector<std::string>{""})) {
        const std::vector<const dictionary::Packet*> own = dictionary.packets(kind, target);
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

bool is_built_in(std::string_view name) {
    return std::ranges::any_of(mission_names, [&](std::string_view each) { return iequals(each, name); });
}

const Mission& built_in(groundpipe::Mission which) {
    static std::array<std::once_flag, mission_files.size()> is_read;
    static std::array<Mission, mission_files.size()> all;
    const auto index = static_cast<std::size_t>(which);
    std::call_once(is_read.at(index), [&] {
        all.at(index) = parse_mission(mission_files.at(index), std::string(mission_names[index]));
    });
    return all.at(index);
}

std::vector<std::string_view> built_in_definitions() {
    std::vector<std::string_view> names(definition_files.size());
    std::ranges::transform(definition_files, names.begin(), &Embedded::name);
    return names;
}

Mission find_mission(const std::string& name, const std::string& origin, const ProjectChoice& choice) {
    if (is_built_in(name)) {
        return built_in(static_cast<groundpipe::Mission>(index_of(name, mission_names)));
    }
    std::error_code fault;
    const std::filesystem::path path = std::filesystem::canonical(name, fault);
    if (fault) {
        const std::string_view last_part = std::string_view(name).substr(name.rfind('/') + 1);
        throw UsageError("{}: the mission {} is not one of {}, and there is no such file{}", origin, quote(name),
                         join(mission_names, ", "), did_you_mean(last_part, mission_names));
    }
    if (std::filesystem::is_directory(path, fault)) {
        return read_project(path, choice, origin);
    }
    Mission mission = read_mission(name);
    mission.name = path;
    return mission;
}

}  // namespace missions

void add_commands(Mission mission, dictionary::Dictionary& dictionary) {
    missions::built_in(mission).add_commands(dictionary);
}

void add_telemetry(Mission mission, dictionary::Dictionary& dictionary) {
    missions::built_in(mission).add_telemetry(dictionary);
}

}  // namespace groundpipe
