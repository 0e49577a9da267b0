#include "dictionary/dictionary.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/parser.hpp"
#include "dictionary/plugin.hpp"

namespace groundpipe::dictionary {
namespace {

// As a target to load: only the files that name their own targets.
constexpr std::string_view no_target = " ";

// A file selects a packet of one that was left out, and so is left out too.
struct DependsOnFailure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Whether a file that could not be expanded may define or change this command.
bool may_touch(std::string_view text, std::string_view name) {
    while (!text.empty()) {
        std::string_view line = trim(take_until(text, '\n'));
        const std::string_view keyword = take_while(line, is_word);
        const bool selects = iequals(keyword, "SELECT_COMMAND");
        if (!selects && !iequals(keyword, "COMMAND")) {
            continue;
        }
        line = trim(line);
        line = line.starts_with("<%") ? line.substr(std::min(line.find("%>"), line.size())) : line;
        take_word(line);
        line = trim(line);
        const std::string_view written = take_while(line, [](char c) { return !is_blank(c) && c != '<'; });
        const bool computed = line.starts_with("<%") && (selects || !written.empty());
        if (iequals(written, computed ? name.substr(0, written.size()) : name)) {
            return true;
        }
    }
    return false;
}

}  // namespace

void Dictionary::add_path(const std::string& path) { add_locations(find_with_plugins(path, variables_, ruby_)); }

void Dictionary::add_locations(const std::vector<Location>& locations) {
    last_command_ = nullptr;
    for (const Location& location : locations) {
        entries_.push_back({location});
    }
}

std::vector<std::string_view> Dictionary::variable_names() const {
    std::vector<std::string_view> names;
    const Plugin* last = nullptr;
    for (const Entry& entry : entries_) {
        const Plugin* plugin = entry.location.plugin.get();
        if (plugin != nullptr && std::exchange(last, plugin) != plugin) {
            std::ranges::transform(plugin->variables, std::back_inserter(names),
                                   [](const auto& each) { return std::string_view(each.first); });
        }
    }
    return names;
}

std::optional<LinkClass> Dictionary::find_class(const std::string& file, const std::vector<std::string>& targets) {
    std::vector<const Location*> locations;
    for (const Entry& entry : entries_) {
        if (!entry.built_in) {
            locations.push_back(&entry.location);
        }
    }
    std::ranges::stable_partition(locations, [&](const Location* each) {
        return std::ranges::any_of(targets, [&](const std::string& name) { return iequals(name, each->target); });
    });
    for (const Location* location : locations) {
        if (!find_script({.folder = location->folder}, file).empty()) {
            RubyScope scope = list_contents(*location, ruby_).scope;
            std::string path = find_script(scope, file);
            return LinkClass{std::move(scope), std::move(path)};
        }
    }
    return std::nullopt;
}

void Dictionary::add_text(const std::string& name, std::string_view text) {
    last_command_ = nullptr;
    entries_.push_back({{}, Source{name, std::string(text), {}}});
}

void Dictionary::load(std::string_view target, std::size_t before) {
    for (std::size_t index = 0; index < std::min(before, entries_.size()); ++index) {
        const Location& location = entries_[index].location;
        if (!location.target.empty() && (target.empty() ? location.alias : !iequals(location.target, target))) {
            continue;
        }
        load_once(index);
    }
}

void Dictionary::load_once(std::size_t index) {
    Entry& entry = entries_[index];
    try {
        if (!std::exchange(entry.loaded, true)) {
            load_entry(index);
        }
    } catch (const Error& fault) {
        entry.fault = fault.what();
    }
    if (entry.fault) {
        throw UsageError("{}", *entry.fault);
    }
}

// COSMOS reads SYSTEM last, so it can select from any target, under any of its names.
void Dictionary::load_later(std::string_view target, std::size_t after) {
    for (std::size_t index = after + 1; index < entries_.size(); ++index) {
        if (iequals(entries_[index].location.target, target)) {
            load_once(index);
        }
    }
}

bool Dictionary::is_second_name(std::string_view target) const {
    return std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
        return entry.location.alias && iequals(entry.location.target, target);
    });
}

void Dictionary::load_entry(std::size_t index) {
    const Entry& entry = entries_[index];
    const PacketFinder finder = [&](Kind kind, const std::string& target, const std::string& name,
                                    bool create) -> Packet& {
        return select(index, kind, entry.location.target.empty() ? target : entry.location.target, name, create);
    };
    if (entry.built_in) {
        return parse_definitions(*entry.built_in, {}, finder);
    }
    const Contents contents = list_contents(entry.location, ruby_);
    for (const std::string& path : contents.files) {
        Source source = read_source(path);
        source.joins_strings = contents.scope.is_openc3;
        try {
            ruby_.expand(source, contents.scope);
        } catch (const InputError& fault) {
            failures_.push_back({entry.location.target, fault.what(), source.text});
            continue;
        }
        try {
            parse_definitions(source, contents.scope, finder);
        } catch (const DependsOnFailure& cause) {
            failures_.push_back({entry.location.target, cause.what(), source.text});
        }
    }
}

Packet& Dictionary::select(std::size_t index, Kind kind, const std::string& target, const std::string& name,
                           bool create) {
    load(target, index);
    if (!create && lookup(kind, target, name) == nullptr) {
        load_later(target, index);
    }
    Packet* packet = lookup(kind, target, name);
    if (packet == nullptr && !create) {
        if (const Failure* failure = failure_touching(target, name, false)) {
            throw DependsOnFailure(failure->message);
        }
        throw InputError("there is no {} {} {} to select", kind == Kind::command ? "command" : "packet", target,
                         name);
    }
    if (packet == nullptr) {
        packet = by_name_[key_] = &packets_.emplace_back();
        if (std::none_of(defined_targets_.begin(), defined_targets_.end(),
                         [&](const auto& each) { return iequals(each, target); })) {
            defined_targets_.push_back(target);
        }
    }
    if (create) {
        *packet = {};
        packet->kind = kind;
        packet->target = target;
        packet->name = name;
    }
    return *packet;
}

Packet* Dictionary::lookup(Kind kind, std::string_view target, std::string_view name) {
    key_.assign(1, kind == Kind::command ? 'C' : 'T').append(target).append(1, '\n').append(name);
    std::transform(key_.begin(), key_.end(), key_.begin(), [](char c) { return to_upper(c); });
    const auto found = by_name_.find(key_);
    return found != by_name_.end() ? found->second : nullptr;
}

// For a packet that exists, only a file that names it counts; for one that is missing, any may be the cause.
const Dictionary::Failure* Dictionary::failure_touching(std::string_view target, std::string_view name,
                                                        bool exists) const {
    const Failure* suspect = nullptr;
    for (const Failure& failure : failures_) {
        if (failure.target.empty() || target.empty() || iequals(failure.target, target)) {
            if (may_touch(failure.text, name)) {
                return &failure;
            }
            suspect = suspect != nullptr || exists ? suspect : &failure;
        }
    }
    return suspect;
}

const Packet* Dictionary::find(Kind kind, std::string_view target, std::string_view name) {
    load(target);
    const Packet* packet = lookup(kind, target, name);
    if (const Failure* failure =
            kind == Kind::command ? failure_touching(target, name, packet != nullptr) : nullptr) {
        throw UsageError("{}", failure->message);
    }
    return packet;
}

const Packet& Dictionary::command(std::string_view target, std::string_view name) {
    // Plans tend to give one command many times over.
    if (last_command_ != nullptr && last_command_->name == name && last_command_->target == target) {
        return *last_command_;
    }
    if (const Packet* packet = target.empty() ? nullptr : find(Kind::command, target, name)) {
        return *(last_command_ = packet);
    }
    if (!target.empty() && !has_target(target)) {
        throw InputError("no target {}{}", quote(target), did_you_mean(target, targets()));
    }
    std::vector<std::string_view> names;
    std::vector<std::string_view> owners;
    for (const Packet* packet : packets(Kind::command, target)) {
        names.push_back(packet->hidden ? std::string_view() : packet->name);
        if (iequals(packet->name, name)) {
            owners.push_back(packet->target);
        }
    }
    if (owners.size() == 1) {
        return *find(Kind::command, owners[0], name);
    }
    if (!owners.empty()) {
        throw InputError("{} is a command of {}; name the target first", quote(name), join(owners, " and "));
    }
    if (const Failure* failure = failure_touching(target, name, false)) {
        throw UsageError("{}", failure->message);
    }
    std::erase(names, "");
    throw InputError("no command {}{}{}", quote(name), target.empty() ? "" : fmt::format(" in {}", target),
                     did_you_mean(name, names));
}

std::vector<const Packet*> Dictionary::packets(Kind kind, std::string_view target) {
    load(target);
    std::vector<const Packet*> found;
    for (const Packet& packet : packets_) {
        if (packet.kind == kind &&
            (target.empty() ? !is_second_name(packet.target) : iequals(packet.target, target))) {
            found.push_back(&packet);
        }
    }
    return found;
}

bool Dictionary::has_target(std::string_view target) {
    load(no_target);
    return std::any_of(defined_targets_.begin(), defined_targets_.end(),
                       [&](const auto& each) { return iequals(each, target); }) ||
           std::any_of(entries_.begin(), entries_.end(),
                       [&](const Entry& each) { return iequals(each.location.target, target); });
}

std::vector<std::string_view> Dictionary::targets() {
    load(no_target);
    std::vector<std::string_view> names(defined_targets_.begin(), defined_targets_.end());
    for (const Entry& entry : entries_) {
        if (!entry.location.target.empty() && !entry.loaded) {
            names.push_back(entry.location.target);
        }
    }
    return names;
}

std::vector<std::string> Dictionary::failures() const {
    std::vector<std::string> messages(failures_.size());
    std::transform(failures_.begin(), failures_.end(), messages.begin(),
                   [](const Failure& each) { return each.message; });
    messages.erase(std::unique(messages.begin(), messages.end()), messages.end());
    return messages;
}

}  // namespace groundpipe::dictionary
