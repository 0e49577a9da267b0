#include "cli/run/decode_input.hpp"

#include <poll.h>

#include <algorithm>
#include <numeric>

#include "capture/archive.hpp"
#include "cli/log.hpp"
#include "link/socket.hpp"

namespace groundpipe::cli {
namespace {

using Counts = std::array<std::size_t, pass::record_type_count>;

// Says so if an input gave nothing, since --type may hide the records that show it.
void warn_if_unread(const std::string& name, const Counts& before, const pass::Interpreter& interpreter,
                    const pass::RecordTypes& shown) {
    constexpr auto unknown_at = static_cast<std::size_t>(pass::RecordType::unknown);
    constexpr auto error_at = static_cast<std::size_t>(pass::RecordType::error);
    Counts added{};
    std::ranges::transform(interpreter.counts(), before, added.begin(), std::minus());
    const std::size_t all = std::accumulate(added.begin(), added.end(), std::size_t{0});
    const std::size_t hidden_unknown = shown[unknown_at] ? 0 : added[unknown_at];
    if (all > added[error_at] + hidden_unknown) {
        return;
    }
    std::string cause = "it holds no packets";
    if (hidden_unknown > 0) {
        cause = "no packet is of a known kind; --type unknown shows them";
    } else if (all > 0) {
        cause = interpreter.first_damage();
    }
    warn(fmt::format("{}: nothing could be read: {}", name, cause));
}

// Returns whether the peer closed the connection. Throws IoError.
bool read_until(Millis deadline, link::Port& port, capture::Reader& reader, Output& output, const Relay& relay,
                bool& heard_any) {
    Millis last_heard = steady_clock();
    while (!stop_requested() && !relay.broken() && steady_clock() < deadline) {
        const std::optional<ByteView> bytes = port.read();
        if (!bytes) {
            return true;
        }
        if (!bytes->empty()) {
            heard_any = true;
            last_heard = steady_clock();
        }
        if (!bytes->empty() && port.kind() == link::Port::Kind::datagram) {
            reader.feed_datagram(*bytes);
        } else if (!bytes->empty()) {
            reader.feed(*bytes);
        } else if (steady_clock() - last_heard >= capture::idle_time) {
            reader.idle();
        }
        output.flush();
        pollfd watch{port.fd(), POLLIN, 0};
        ::poll(&watch, 1, 50);
    }
    return false;
}

// A listening port serves one peer after another. Null if no further one comes.
std::unique_ptr<link::Port> next_peer(link::PortOptions options, Millis deadline) {
    options.wait_for_peer = deadline - steady_clock();
    try {
        return stop_requested() || options.wait_for_peer <= 0 ? nullptr : link::open_port(options);
    } catch (const IoError&) {
        return nullptr;
    }
}

}  // namespace

Exit read_files(const DecodeArguments& arguments, pass::Interpreter& interpreter, pass::CopyFinder& copies,
                const ReaderMaker& make_reader, Output& output) {
    Exit code = Exit::done;
    for (const std::string& path : or_standard_input(arguments.files)) {
        File file;
        try {
            file = File::open_input(path);
        } catch (const UsageError& fault) {
            error(fault.what());
            code = fault.code();
            continue;
        }
        interpreter.set_file(file.name());
        const bool may_be_archive =
            arguments.input == capture::Format::automatic || arguments.input == capture::Format::cosmos_log;
        const auto reader = may_be_archive ? capture::make_archive_reader(interpreter.listener(),
                                                                          [&] { return make_reader(false); })
                                           : make_reader(false);
        copies.next_file();
        const Counts before = interpreter.counts();
        bool is_empty = true;
        const auto feed = [&](std::string_view bytes) {
            is_empty = is_empty && bytes.empty();
            reader->feed(as_bytes(bytes));
        };
        const bool whole = pump(file, feed, [&] { output.flush(); });
        reader->finish();
        if (!whole) {
            error(fmt::format("stopped by a signal before the end of {}", file.name()));
            return Exit::incomplete;
        }
        if (!is_empty) {
            warn_if_unread(file.name(), before, interpreter, arguments.interpreter.types);
        }
    }
    return code;
}

Exit read_port(const DecodeArguments& arguments, link::PortOptions options, pass::Interpreter& interpreter,
               const ReaderMaker& make_reader, Output& output, const Relay& relay) {
    // Whatever is wrong with the layers is found before the port is opened.
    static_cast<void>(make_reader(false));
    options.receive_only = true;
    options.wait_for_peer = arguments.listen.value_or(latest_time);
    const bool is_server = link::is_listening(options.address);
    const Millis asked_at = steady_clock();
    std::unique_ptr<link::Port> port = link::open_port(options);
    const Millis deadline = (is_server ? asked_at : steady_clock()) + arguments.listen.value_or(latest_time);
    interpreter.set_file(options.address);
    bool heard_any = false;
    Exit code = Exit::done;
    while (port) {
        const auto reader = make_reader(port->kind() == link::Port::Kind::datagram);
        bool is_closed = false;
        try {
            is_closed = read_until(deadline, *port, *reader, output, relay, heard_any);
        } catch (const IoError& fault) {
            error(fault.what());
            code = fault.code();
        }
        reader->finish();
        output.flush();
        port.reset();
        if (is_server && (is_closed || code == Exit::io) && !relay.broken()) {
            port = next_peer(options, deadline);
        }
        if (is_closed && !port) {
            warn(fmt::format("{} closed the connection{}; nothing after that was heard", options.address,
                             arguments.listen ? " before --listen was over" : ""));
        }
    }
    if (heard_any) {
        warn_if_unread(options.address, {}, interpreter, arguments.interpreter.types);
    }
    return code;
}

}  // namespace groundpipe::cli
