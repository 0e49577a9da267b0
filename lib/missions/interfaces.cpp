#include "missions/interfaces.hpp"

#include "base/file.hpp"
#include "dictionary/plugin.hpp"

namespace groundpipe::missions {
namespace {

using dictionary::Location;
using dictionary::means_none;
using dictionary::Source;
using dictionary::Statement;

constexpr bool never_verbatim = false;

// COSMOS's own interfaces, with the number of arguments that stand before a protocol.
constexpr std::size_t no_protocol = SIZE_MAX - 1;
constexpr std::array<std::pair<std::string_view, std::size_t>, 6> kinds{{{"tcpip_client", 5},
                                                                         {"tcpip_server", 4},
                                                                         {"serial", 7},
                                                                         {"udp", no_protocol},
                                                                         {"simulated_target", no_protocol},
                                                                         {"cmd_tlm_server", no_protocol}}};

// Each word in quotes, so that one with a blank stays one.
std::string line_of(std::span<const std::string> words) {
    std::string line;
    for (const std::string& word : words) {
        const char mark = contains(word, "\"") ? '\'' : '"';
        const bool is_plain = !word.empty() && !word.starts_with('#') && std::ranges::none_of(word, is_blank);
        line += is_plain ? word + " " : fmt::format("{0}{1}{0} ", mark, word);
    }
    return std::string(trim(line));
}

std::string local_host(const std::string& host) { return host == "host.docker.internal" ? "127.0.0.1" : host; }

std::string suggest_port(const Interface& interface) {
    const auto word = [&](std::size_t index) {
        return index < interface.words.size() ? interface.words[index] : "";
    };
    const auto either = [&](std::size_t index) { return word(means_none(word(index)) ? index + 1 : index); };
    if (interface.kind == "tcpip_client") {
        return fmt::format("tcp://{}:{}", local_host(word(1)), either(2));
    }
    if (interface.kind == "tcpip_server") {
        return fmt::format("tcp-listen://127.0.0.1:{}", either(1));
    }
    if (interface.kind == "udp") {
        const bool has_own_downlink = !means_none(word(2)) && !means_none(word(3));
        return fmt::format("udp://{}:{}{}", local_host(word(1)), either(2),
                           has_own_downlink ? "?read=" + word(3) : "");
    }
    return interface.kind == "serial" ? either(1) : "";
}

Interface start_interface(const Statement& statement, const std::string& origin) {
    statement.expect(2, SIZE_MAX, "NAME FILE [ARGUMENT...]");
    Interface interface{.name = uppered(statement[0]), .origin = origin, .words = statement.from(1)};
    std::string_view file = interface.words[0];
    static_cast<void>(consume(file, "openc3/interfaces/") || consume(file, "cosmos/interfaces/"));
    const std::string_view stem = take_until(file, '.');
    const auto* kind = std::ranges::find_if(
        kinds, [&](const auto& each) { return stem == std::string(each.first) + "_interface"; });
    const std::span<const std::string> words = interface.words;
    if (kind == kinds.end()) {
        interface.protocols.push_back({"INTERFACE " + line_of(words), origin});
        return interface;
    }
    interface.kind = kind->first;
    if (words.size() > kind->second + 1 && !means_none(words[kind->second + 1])) {
        interface.protocols.push_back({line_of(words.subspan(kind->second + 1)), origin});
    }
    interface.port.suggestion = suggest_port(interface);
    const std::size_t write_port_at = interface.kind == "tcpip_client" || interface.kind == "udp" ? 2 : 1;
    interface.can_write =
        interface.port.suggestion.empty() || words.size() <= write_port_at || !means_none(words[write_port_at]);
    if (interface.kind == "serial" && words.size() > 5) {
        interface.port.settings = {
            {"baud", {words[3], origin}}, {"parity", {words[4], origin}}, {"stop_bits", {words[5], origin}}};
    }
    return interface;
}

void set_option(const Statement& statement, const std::string& origin, Interface& interface) {
    const std::string name = statement.keyword == "OPTION" ? uppered(statement[0]) : "";
    if (name == "FLOW_CONTROL") {
        interface.port.settings["flow_control"] = {statement.optional(1), origin};
    } else if (name == "LISTEN_ADDRESS" && interface.kind == "tcpip_server") {
        std::string& address = interface.port.suggestion;
        address = fmt::format("tcp-listen://{}{}", statement.optional(1), address.substr(address.rfind(':')));
    } else if (name == "CONNECT_CMD" || name == "PERIODIC_CMD") {
        interface.port.warnings.push_back(
            fmt::format("{}: {} is not sent; put that command in the plan", origin, name));
    } else if (name == "DATA_BITS" && statement.optional(1) != "8") {
        interface.port.warnings.push_back(origin + ": DATA_BITS is not applied; a serial port has 8");
    }
}

class Reader {
public:
    [[nodiscard]] std::vector<Interface> interfaces() && { return std::move(interfaces_); }

    [[nodiscard]] bool maps(std::string_view target) const {
        return std::ranges::any_of(interfaces_, [&](const Interface& each) { return each.carries(target); });
    }

    /// `maps_target` is the keyword that maps a target both ways.
    void take(const Statement& statement, const Source& source, std::string_view maps_target) {
        const std::string& keyword = statement.keyword;
        const std::string origin = fmt::format("{}:{}", source.path, statement.line);
        if (keyword == "INTERFACE") {
            add(start_interface(statement, origin));
        } else if (keyword != maps_target && dictionary::starts_block(keyword)) {
            block_ = keyword == "ROUTER" ? Block::router : Block::other;
        } else if (block_ == Block::interface) {
            modify(statement, origin, keyword == maps_target);
        } else if (block_ == Block::other && (keyword == "PROTOCOL" || keyword.starts_with("MAP_"))) {
            throw InputError("{} must follow an INTERFACE, with no TARGET or other block between", keyword);
        }
    }

    void end_block() { block_ = Block::other; }

private:
    enum class Block { interface, router, other };

    void add(Interface interface) {
        if (interfaces_.size() == max_interfaces) {
            throw InputError("more than the limit of {} interfaces", max_interfaces);
        }
        if (std::ranges::find(interfaces_, interface.name, &Interface::name) != interfaces_.end()) {
            throw InputError("there is an interface {} already", interface.name);
        }
        interfaces_.push_back(std::move(interface));
        block_ = Block::interface;
    }

    void modify(const Statement& statement, const std::string& origin, bool maps_both) {
        Interface& interface = interfaces_.back();
        const std::string& keyword = statement.keyword;
        if (maps_both || keyword == "MAP_CMD_TARGET" || keyword == "MAP_TLM_TARGET") {
            statement.expect(1, 2, "TARGET");
            if (keyword != "MAP_TLM_TARGET") {
                interface.command_targets.push_back(uppered(statement[0]));
            }
            if (keyword != "MAP_CMD_TARGET") {
                interface.telemetry_targets.push_back(uppered(statement[0]));
            }
        } else if (keyword == "PROTOCOL") {
            statement.expect(2, SIZE_MAX, "READ|WRITE|READ_WRITE NAME [ARGUMENT...]");
            interface.protocols.push_back({"PROTOCOL " + line_of(statement.from(0)), origin});
        } else if (keyword == "OPTION" || keyword == "ENV" || keyword == "SECRET") {
            statement.expect(1, SIZE_MAX, "NAME VALUE");
            interface.setup.push_back({keyword + " " + line_of(statement.from(0)), origin});
            set_option(statement, origin, interface);
        } else if (const std::string hint = did_you_mean(keyword, {"PROTOCOL"}); !hint.empty()) {
            // Other unknown lines may be a later OpenC3's, but without this one the frames would be wrong.
            throw InputError("unknown keyword {}{}", quote(keyword), hint);
        }
    }

    std::vector<Interface> interfaces_;
    Block block_ = Block::other;
};

class ServerReader {
public:
    ServerReader(std::string config, const std::vector<Location>& targets, dictionary::Ruby& ruby)
        : config_(std::move(config)), targets_(targets), ruby_(ruby) {}

    [[nodiscard]] std::vector<Interface> read() && {
        const Source source =
            expanded(config_ + "/tools/cmd_tlm_server/cmd_tlm_server.txt", config_ + "/targets/SYSTEM");
        const auto take = [&](const Statement& statement) {
            if (statement.keyword == "AUTO_INTERFACE_TARGETS") {
                include_all();
            } else if (statement.keyword == "INTERFACE_TARGET") {
                statement.expect(1, 2, "TARGET [FILE]");
                include(target_named(statement[0]), statement.words.size() > 1 ? statement[1] : own_file);
            } else {
                reader_.take(statement, source, "TARGET");
            }
        };
        for_each_statement(source, take, never_verbatim);
        return std::move(reader_).interfaces();
    }

private:
    static constexpr const char* own_file = "cmd_tlm_server.txt";

    static std::string name_of(const Location& target) { return target.target.empty() ? "SYSTEM" : target.target; }

    [[nodiscard]] Source expanded(const std::string& path, const std::string& folder) const {
        Source source = dictionary::read_source(path);
        try {
            ruby_.expand(source, {.folder = folder});
        } catch (const InputError& fault) {
            throw UsageError("{}", fault.what());
        }
        return source;
    }

    [[nodiscard]] const Location& target_named(const std::string& name) const {
        const auto found =
            std::ranges::find_if(targets_, [&](const Location& each) { return iequals(name_of(each), name); });
        if (found == targets_.end()) {
            throw InputError("there is no target {}", quote(name));
        }
        return *found;
    }

    void include(const Location& target, const std::string& file) {
        const Source source = expanded(target.folder + "/" + file, target.folder);
        for_each_statement(
            source, [&](const Statement& statement) { reader_.take(statement, source, "TARGET"); }, never_verbatim);
        reader_.end_block();
    }

    void include_all() {
        for (const Location& target : targets_) {
            if (!target.alias && !reader_.maps(name_of(target)) && path_exists(target.folder + "/" + own_file)) {
                include(target, own_file);
            }
        }
    }

    std::string config_;
    const std::vector<Location>& targets_;
    dictionary::Ruby& ruby_;
    Reader reader_;
};

}  // namespace

std::vector<std::string> Interface::targets() const {
    std::vector<std::string> all = command_targets;
    std::ranges::copy_if(telemetry_targets, std::back_inserter(all), [&](const std::string& each) {
        return std::ranges::find(command_targets, each) == command_targets.end();
    });
    return all;
}

bool Interface::carries(std::string_view target) const {
    return std::ranges::any_of(targets(), [&](const std::string& each) { return iequals(each, target); });
}

std::vector<Interface> read_plugin_interfaces(const Source& settings) {
    Reader reader;
    for_each_statement(
        settings, [&](const Statement& statement) { reader.take(statement, settings, "MAP_TARGET"); },
        never_verbatim);
    return std::move(reader).interfaces();
}

std::vector<Interface> read_server_interfaces(const std::string& config, const std::vector<Location>& targets,
                                              dictionary::Ruby& ruby) {
    return ServerReader(config, targets, ruby).read();
}

}  // namespace groundpipe::missions
