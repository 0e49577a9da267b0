#include "cli/run/send.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/run/send_loop.hpp"
#include "cli/run/send_options.hpp"
#include "cli/run/send_setup.hpp"
#include "cli/streams.hpp"
#include "cts1/parse.hpp"
#include "link/connection.hpp"
#include "link/serial.hpp"
#include "link/simulator_mark.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/rules.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::cli {
namespace {

Exit list_ports() {
    Output output;
    for (const link::SerialDevice& device : link::list_serial_devices()) {
        output.line(printable(device.path) + "\t" + printable(device.description));
    }
    output.flush();
    return Exit::done;
}

std::string placed(const File& input, std::size_t line, const std::string& text) {
    return line == 0 ? text : fmt::format("{}:{}: {}", input.name(), line, text);
}

void signal_ready(int fd) { File(fd, "--ready-fd").write("\n"); }

void read_history(pass::JournalReader& history, const pass::SendOptions& options, const std::string& path) {
    if (!options.may_repeat()) {
        return;
    }
    const bool found = history.catch_up(options.resume ? warn : trace);
    if (options.resume && !found) {
        warn(fmt::format("--resume finds no journal at {}, so nothing is skipped", path));
    }
}

Exit dry_run(const SendArguments& arguments, const Settings& settings, SendSetup& setup, const File& input) {
    const pass::SendOptions& options = arguments.sender;
    pass::Ledger ledger(link::is_simulator(settings.text(Setting::port).value_or("")));
    if (options.resume) {
        const std::string path = journal_path(arguments, settings);
        pass::JournalReader history(path, ledger);
        read_history(history, options, path);
    }
    const Millis start = std::max(wall_clock(), clamp_time(arguments.at.value_or(0)));
    pass::Sender sender(options, ledger, [](const pass::Event&) {}, start);
    if (arguments.ready_fd) {
        signal_ready(*arguments.ready_fd);
    }
    setup.read_messages(input, [&](pass::Message message) { sender.add(std::move(message)); });
    sender.end_of_input();
    if (sender.ending() == pass::Ending::held) {
        throw InputError("nothing would go, as a command of this plan failed; to go on past it, give --release");
    }
    Output output;
    sender.preview([&](const pass::Job& job) {
        for (const Bytes& frame : job.message.frames) {
            cts1::write_message(frame, output.buffer());
        }
        output.flush_if_full();
    });
    output.flush();
    for (const auto& [line, text] : pass::Summary(sender).warnings) {
        warn(placed(input, line, text));
    }
    Exit code = Exit::done;
    for (const pass::Job& job : sender.jobs()) {
        if (!job.went_out && !job.withheld.empty()) {
            warn(placed(input, job.message.line,
                        fmt::format("would not go: {}; {}", job.message.label, job.withheld)));
            code = job.withheld == pass::Rules::too_late ? Exit::incomplete : code;
        }
    }
    return code;
}

// Cron hears nothing of a run that went well.
Exit report(const pass::Sender& sender, const File& input, bool faulty) {
    const pass::Summary summary(sender);
    for (const auto& [line, text] : summary.warnings) {
        warn(placed(input, line, text));
    }
    for (const auto& [line, text] : summary.details) {
        error(placed(input, line, text));
    }
    if (faulty || summary.code != Exit::done || sender.ending() == pass::Ending::signal) {
        error(summary.headline);
    } else if (shows_progress() && !sender.jobs().empty()) {
        inform(summary.headline);
    } else {
        trace(summary.headline);
    }
    return summary.code;
}

SendLoop::Hooks make_hooks(const SendArguments& arguments, SendSetup& setup, pass::JournalReader& history) {
    SendLoop::Hooks hooks{.wants_kiss = setup.kiss_test(arguments.output)};
    if (arguments.ready_fd) {
        hooks.ready = [fd = *arguments.ready_fd] { signal_ready(fd); };
    }
    if (arguments.sender.resume) {
        hooks.catch_up = [&] { return history.catch_up(warn, arguments.sender.run); };
    }
    return hooks;
}

Millis opening_deadline(const SendArguments& arguments) {
    const Millis start = std::max(wall_clock(), clamp_time(arguments.at.value_or(0)));
    return arguments.sender.until.value_or(start + arguments.sender.patience());
}

// Whether the run is a rehearsal is known only once the port is open.
void await_first_opening(link::Connection& connection, const SendArguments& arguments) {
    const Millis deadline = opening_deadline(arguments);
    connection.maintain();
    while (!connection.is_up() && wall_clock() < deadline && !stop_requested()) {
        ::usleep(10'000);
        connection.maintain();
    }
}

Exit finish(pass::Sender& sender, SendLoop& loop, Relay& relay, const File& input,
            std::optional<std::string> fault) {
    const auto attempt = [&](const auto& step) {
        try {
            step();
        } catch (const IoError& failure) {
            fault = fault.value_or(failure.what());
        }
    };
    attempt([&] { loop.read_rest(); });
    attempt([&] { sender.close(loop.now()); });
    bool pipe_closed = false;
    try {
        attempt([&] { relay.finish(); });
    } catch (const ClosedPipe&) {
        pipe_closed = true;
    }
    for (const auto& message : {loop.input_fault(), fault}) {
        if (message) {
            error(*message);
        }
    }
    const bool any_sent = std::any_of(sender.jobs().begin(), sender.jobs().end(),
                                      [](const pass::Job& job) { return job.attempts > 0; });
    if (loop.input_fault() && !any_sent && !fault) {
        return Exit::refused;
    }
    if (pipe_closed && pass::Summary(sender).code != Exit::done) {
        error("standard output was closed, so the run ended early");
    }
    const Exit code = report(sender, input, fault || loop.input_fault());
    if (fault) {
        return Exit::io;
    }
    return loop.input_fault() ? Exit::refused : code;
}

Exit send(const SendArguments& arguments, const Settings& settings, SendSetup& setup, const File& input) {
    const pass::SendOptions& options = arguments.sender;
    link::PortOptions wanted = port_options(settings, setup.mission());
    std::ranges::for_each(setup.mission().port.warnings, warn);
    wanted.wait_for_lock = arguments.wait_lock;
    wanted.wait_for_peer = opening_deadline(arguments) - wall_clock();
    const std::string path = journal_path(arguments, settings);
    std::optional<pass::Message> probe =
        arguments.probe ? std::optional(setup.probe_in(*arguments.probe)) : std::nullopt;
    catch_stop_signals();

    // The port's lock comes first, so that no other run adds to the history between reading it and sending.
    std::unique_ptr<link::Port> port;
    link::Connection connection(wanted, warn);
    if (options.reconnect) {
        await_first_opening(connection, arguments);
    } else {
        port = link::open_port(wanted);
    }
    const bool never_opened = options.reconnect && !connection.is_up();
    pass::Ledger ledger(port ? link::is_simulator(port->fd()) : connection.simulated());
    pass::JournalReader history(path, ledger);
    read_history(history, options, path);
    pass::Journal journal(path);
    const auto record = [&](const pass::Event& event) {
        journal.append({&event, 1});
        if (event.kind == pass::Event::Kind::status) {
            trace(fmt::format("{}: {}", name_of(event.status), ledger.find(event.id)->command));
        }
    };
    pass::Sender sender(options, ledger, record, wall_clock());
    if (probe) {
        sender.set_probe(std::move(*probe));
    }
    pass::MessageReader reader(
        input.name(), arguments.raw, [&](pass::Message message) { sender.add(std::move(message)); },
        setup.format());
    Relay relay(settings.state_dir());
    SendLoop loop =
        port ? SendLoop(sender, *port, relay, input, reader) : SendLoop(sender, connection, relay, input, reader);
    loop.set_hooks(make_hooks(arguments, setup, history));

    std::optional<std::string> fault;
    try {
        if (!never_opened) {
            loop.run(clamp_time(arguments.at.value_or(0)));
        }
    } catch (const IoError& failure) {
        fault = failure.what();
    }
    // An outage that outlasts the run is a fault if it has cost a command, or the whole pass.
    const bool outage_was_costly =
        connection.outage() && (never_opened || pass::Summary(sender).code == Exit::incomplete);
    if (!fault && outage_was_costly) {
        fault = connection.outage();
    }
    return finish(sender, loop, relay, input, fault);
}

}  // namespace

Exit run_send(SendArguments arguments, const Settings& settings) {
    if (arguments.list_ports) {
        return list_ports();
    }
    if (arguments.files.size() > 1) {
        throw UsageError("give at most one file");
    }
    if (arguments.ready_fd && ::fcntl(*arguments.ready_fd, F_GETFD) < 0) {
        throw UsageError("--ready-fd: descriptor {} is not open", *arguments.ready_fd);
    }
    SendSetup setup(arguments, settings);
    arguments.sender = setup.options();
    const File input = File::open_input(arguments.files.empty() ? "-" : arguments.files[0]);
    return arguments.dry_run ? dry_run(arguments, settings, setup, input) : send(arguments, settings, setup, input);
}

}  // namespace groundpipe::cli
