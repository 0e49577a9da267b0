#include "cli/run/send.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/definitions.hpp"
#include "cli/log.hpp"
#include "cli/run/send_loop.hpp"
#include "cli/streams.hpp"
#include "cts1/parse.hpp"
#include "link/serial.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::cli {
namespace {

Millis clamped(std::uint64_t time) { return static_cast<Millis>(std::min<std::uint64_t>(time, latest_time)); }

Exit list_ports() {
    Output output;
    for (const link::SerialDevice& device : link::list_serial_devices()) {
        output.line(printable(device.path) + "\t" + printable(device.description));
    }
    output.flush();
    return Exit::done;
}

Exit dry_run(const SendArguments& arguments, const File& input) {
    pass::Ledger ledger;
    pass::Sender sender(arguments.sender, ledger, [](const pass::Event&) {}, wall_clock());
    pass::MessageReader reader(input.name(), arguments.raw,
                               [&](pass::Message message) { sender.add(std::move(message)); });
    pump(input, [&](std::string_view bytes) { reader.feed(bytes); }, [] {});
    reader.finish();
    Output output;
    for (const pass::Job& job : sender.jobs()) {
        for (unsigned copy = 0; copy < (is_guard(job.message) ? 1 : arguments.sender.repeat); ++copy) {
            for (const Bytes& frame : job.message.frames) {
                cts1::write_message(frame, output.buffer());
            }
            output.flush_if_full();
        }
    }
    output.flush();
    return Exit::done;
}

// Cron hears nothing of a run that went well.
Exit report(const pass::Sender& sender, const std::string& input, bool faulty) {
    const pass::Summary summary(sender);
    for (const auto& [line, text] : summary.details) {
        error(fmt::format("{}:{}: {}", input, line, text));
    }
    const bool eventful = faulty || summary.code != Exit::done || sender.ending() == pass::Sender::Ending::signal;
    (eventful ? error : shows_progress() && !sender.jobs().empty() ? inform : trace)(summary.headline);
    return summary.code;
}

Exit send(const SendArguments& arguments, const Settings& settings, const File& input) {
    const link::PortOptions port_options{settings.port(), settings.baud(), arguments.wait_lock};
    const std::string journal_path =
        arguments.journal ? *arguments.journal : pass::default_journal(settings.state_dir());
    catch_stop_signals();
    // The port's lock comes first, so that no other run adds to the history between reading it and sending.
    const auto port = link::open_port(port_options);
    pass::Journal journal(journal_path);
    pass::Ledger ledger;
    if (arguments.sender.resume) {
        pass::read_journal(journal_path, ledger, warn);
    }
    const auto record = [&](const pass::Event& event) {
        journal.append({&event, 1});
        if (event.kind == pass::Event::Kind::status) {
            trace(fmt::format("{}: {}", name_of(event.status), ledger.find(event.id)->command));
        }
    };
    pass::Sender sender(arguments.sender, ledger, record, wall_clock());
    pass::MessageReader reader(input.name(), arguments.raw,
                               [&](pass::Message message) { sender.add(std::move(message)); });
    Relay relay(settings.state_dir());
    SendLoop loop(sender, *port, relay, input, reader);

    std::optional<std::string> fault;
    const auto attempt = [&](const auto& step) {
        try {
            step();
        } catch (const IoError& failure) {
            fault = fault.value_or(failure.what());
        }
    };
    attempt([&] { loop.run(clamped(arguments.at.value_or(0))); });
    attempt([&] { sender.close(loop.now()); });
    attempt([&] { loop.read_rest(); });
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
    const Exit code = report(sender, input.name(), fault || loop.input_fault());
    return fault ? Exit::io : loop.input_fault() ? Exit::refused : code;
}

}  // namespace

Exit run_send(SendArguments arguments, const Settings& settings) {
    if (arguments.list_ports) {
        return list_ports();
    }
    if (arguments.files.size() > 1) {
        throw UsageError("give at most one file");
    }
    if (arguments.at && arguments.until && *arguments.until <= *arguments.at) {
        throw UsageError("--until must be later than --at");
    }
    const Mission mission = named_mission(settings).value_or(Mission::cts1);
    pass::SendOptions& options = arguments.sender;
    options.run = fmt::format("{:x}.{:x}", wall_clock(), ::getpid());
    options.needs_guard = mission == Mission::cts1_flight;
    options.repeat_unknown = !is_floripasat(mission);
    options.until = arguments.until ? std::optional(clamped(*arguments.until)) : std::nullopt;
    const File input = File::open_input(arguments.files.empty() ? "-" : arguments.files[0]);
    return arguments.dry_run ? dry_run(arguments, input) : send(arguments, settings, input);
}

}  // namespace groundpipe::cli
