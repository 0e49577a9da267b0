#include "cli/run/simulate.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <utility>

#include "base/json_writer.hpp"
#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "cli/streams.hpp"
#include "link/pseudo_terminal.hpp"
#include "link/simulator_mark.hpp"
#include "pass/plan/composer.hpp"
#include "sim/stand_in.hpp"

namespace groundpipe::cli {
namespace {

constexpr Millis flight_beacon_interval = 20'000;
constexpr std::size_t most_unread = 1U << 20U;

// The command that runs against the satellite.
class Child {
public:
    Child(const std::vector<std::string>& command, const std::string& port) {
        ::setenv("GROUNDPIPE_PORT", port.c_str(), 1);
        std::vector<char*> words(command.size() + 1, nullptr);
        std::transform(command.begin(), command.end(), words.begin(),
                       [](const std::string& word) { return const_cast<char*>(word.c_str()); });
        // Ignored signals are inherited, and the command should start as a shell would start it.
        sigset_t ignored;
        sigemptyset(&ignored);
        sigaddset(&ignored, SIGPIPE);
        sigaddset(&ignored, SIGXFSZ);
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setsigdefault(&attributes, &ignored);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
        const int fault = ::posix_spawnp(&pid_, words[0], nullptr, &attributes, words.data(), environ);
        posix_spawnattr_destroy(&attributes);
        if (fault != 0) {
            throw UsageError("cannot run {}: {}", command[0], std::strerror(fault));
        }
    }

    // Its exit status once it has ended. A request to stop is passed on.
    std::optional<int> poll() {
        if (stop_requested() && !std::exchange(told_to_stop_, true)) {
            ::kill(pid_, SIGTERM);
        }
        int status = 0;
        if (::waitpid(pid_, &status, WNOHANG) == 0) {
            return std::nullopt;
        }
        return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    }

private:
    pid_t pid_ = 0;
    bool told_to_stop_ = false;
};

// A symbolic link that lasts as long as the simulation. It replaces only a link that leads nowhere.
class Link {
public:
    Link(std::string path, const std::string& target) : path_(std::move(path)) {
        std::error_code unknown;
        const bool stale =
            !std::filesystem::exists(path_, unknown) || std::filesystem::read_symlink(path_, unknown) == target;
        if (stale && std::filesystem::is_symlink(path_, unknown)) {
            ::unlink(path_.c_str());
        }
        if (::symlink(target.c_str(), path_.c_str()) != 0) {
            throw_errno("cannot create the link " + path_);
        }
    }
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link() { ::unlink(path_.c_str()); }

private:
    std::string path_;
};

class Trace {
public:
    explicit Trace(const std::optional<std::string>& path) {
        if (path) {
            file_ = File::open(*path, O_WRONLY | O_CREAT | O_APPEND, 0666);
        }
    }

    template <typename Arguments>
    void write(const cts1::Command& command, const Arguments& arguments, unsigned code) const {
        trace(fmt::format("executed {}({}): code {}", command.name, join(arguments, ","), code));
        if (!file_.is_open()) {
            return;
        }
        Buffer line;
        JsonWriter json(line);
        json.open()
            .field("name", command.name)
            .key("args")
            .array(arguments)
            .field("tssent", command.tssent.value_or(0));
        json.field("tsexec", command.tsexec.value_or(0))
            .field("code", code)
            .key("time")
            .time(wall_clock())
            .end_line();
        file_.write(line.view());
    }

private:
    File file_;
};

using Reboot = std::function<void(Millis)>;

template <typename Satellite>
void serve(const SimulateArguments& arguments, const File& master, Satellite& satellite, const Reboot& reboot,
           const std::function<bool()>& finished) {
    const Millis epoch = wall_clock() - steady_clock();
    const auto now = [&] { return steady_clock() + epoch; };
    Millis reboot_at = arguments.reboot_after ? now() + *arguments.reboot_after : INT64_MAX;
    std::vector<char> block(4096);
    Bytes unread;
    for (bool last = false; !last;) {
        last = finished();
        for (Millis patience = 2; master.readable(patience); patience = 0) {
            satellite.uplink(as_bytes(master.read(block)), now());
        }
        if (now() >= reboot_at) {
            reboot(std::exchange(reboot_at, INT64_MAX));
        }
        // With nobody listening, the downlink is lost.
        if (const Bytes bytes = satellite.downlink(now()); unread.size() < most_unread) {
            append(unread, bytes);
        }
        if (!unread.empty()) {
            unread.erase(unread.begin(),
                         unread.begin() + std::max<ssize_t>(0, ::write(master.fd(), unread.data(), unread.size())));
        }
    }
    satellite.flush(now());
}

template <typename Satellite>
Exit run(const SimulateArguments& arguments, Satellite& satellite, const Reboot& reboot) {
    catch_stop_signals();
    const link::PseudoTerminal terminal;
    link::mark_as_simulator(terminal.slave);
    std::optional<Link> link;
    if (arguments.link_path) {
        link.emplace(*arguments.link_path, terminal.slave.name());
    }
    if (arguments.command.empty()) {
        if (!link) {
            Output output;
            output.line(terminal.slave.name());
            output.flush();
        }
        serve(arguments, terminal.master, satellite, reboot, stop_requested);
        return Exit::done;
    }
    Child child(arguments.command, terminal.slave.name());
    std::optional<int> status;
    serve(arguments, terminal.master, satellite, reboot, [&] { return (status = child.poll()).has_value(); });
    return static_cast<Exit>(*status);
}

Exit run_stand_in(const SimulateArguments& arguments, missions::Satellite& satellite, const Trace& trace_file) {
    const auto on_execute = [&](const missions::FoundCommand& command, unsigned code) {
        const bool is_one = command.definitions.size() == 1;
        trace_file.write(
            {names_of(command.definitions)},
            is_one ? list_arguments(*command.definitions[0], command.bytes) : std::vector<std::string>{}, code);
    };
    sim::StandIn stand_in(satellite, {arguments.beacon_interval, arguments.computer.failing, on_execute, warn},
                          arguments.link);
    return run(arguments, stand_in, [&](Millis) { stand_in.reboot(); });
}

}  // namespace

Exit run_simulation(SimulateArguments arguments, const Settings& settings) {
    dictionary::Dictionary dictionary(ruby_timeout());
    missions::Satellite described(load_mission(settings), dictionary, {.read_key = read_hex_key});
    load_definitions(described.mission(), settings, Needs::both, dictionary);
    const Trace trace_file(arguments.trace);
    const std::optional<Mission> code = described.mission().code;
    if (!code) {
        described.mission().downlink.check();
        return run_stand_in(arguments, described, trace_file);
    }
    sim::ComputerOptions& options = arguments.computer;
    if (const auto path = settings.text(Setting::key_file); path && code == Mission::cts1) {
        options.key = read_key(*path);
    }
    options.beacon_interval =
        arguments.beacon_interval.value_or(code == Mission::cts1_flight ? flight_beacon_interval : 0);
    options.on_execute = [&](const cts1::Command& command, unsigned result) {
        trace_file.write(command, command.split_arguments(), result);
    };
    sim::Computer computer(dictionary, pass::dialect_of(*code), options, wall_clock());
    sim::Satellite satellite(computer, arguments.link);
    return run(arguments, satellite, [&](Millis time) { computer.reboot(time); });
}

}  // namespace groundpipe::cli
