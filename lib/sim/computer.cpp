// Computer: buffers, parsing, the agenda and what is sent unasked.
#include "sim/computer.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cts1/encoder.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::sim {
namespace {

constexpr std::size_t uart_buffer_size = 256;
constexpr std::size_t radio_queue_size = 7;
constexpr Millis uart_patience = 100;
constexpr Millis execution_period = 250;
constexpr Millis chunk_period = 208;
constexpr Millis initial_uptime = 3'600'000;

}  // namespace

Computer::Computer(dictionary::Dictionary& dictionary, cts1::Dialect dialect, ComputerOptions options, Millis now)
    : dictionary_(dictionary),
      catalogue_(dictionary, dialect),
      options_(std::move(options)),
      files_(options_.files),
      now_(now) {
    reboot(now);
    memory_.booted -= initial_uptime;
}

void Computer::reboot(Millis now) {
    memory_ = {now, catalogue_.dialect() == cts1::Dialect::specification, options_.radio_logs,
               options_.beacon_interval};
    last_uplink_ = next_beacon_ = now;
    next_poll_ = now + options_.poll;
}

void Computer::receive_uart(ByteView bytes, Millis now) {
    std::string& uart = memory_.uart.append(as_text(bytes));
    uart.erase(0, uart.size() - std::min(uart.size(), uart_buffer_size));
    last_uart_ = now;
}

void Computer::receive_radio(Bytes frame) {
    if (memory_.radio.size() < radio_queue_size) {
        memory_.radio.push_back(std::move(frame));
    }
}

void Computer::log(std::string_view tags, std::string_view message) {
    if (memory_.radio_logs) {
        out_.push_back(cts1::encode_log(fmt::format("{:013}+{:010}_T [{}]: {}", clock(), 0, tags, message)));
    }
}

void Computer::poll() {
    std::string& uart = memory_.uart;
    for (std::size_t end = 0; (end = uart.find('!')) != std::string::npos; uart.erase(0, end + 1)) {
        // The specification allows a line ending after a command; in flight it spoils the next one.
        const std::string_view text = std::string_view(uart).substr(0, end + 1);
        accept(catalogue_.dialect() == cts1::Dialect::flight ? text : trim(text));
    }
    if (!uart.empty() && now_ - last_uart_ >= uart_patience && !trim(std::exchange(uart, {})).empty()) {
        log("A:TCMD:ERR", "Discarded bytes that did not end in '!'.");
    }
    for (const Bytes& frame : std::exchange(memory_.radio, {})) {
        const std::vector<std::string_view> commands = cts1::find_commands(frame);
        accept(commands.empty() ? as_text(frame) : commands[0]);
    }
}

void Computer::accept(std::string_view text) {
    cts1::Parsed parsed = cts1::parse(text, catalogue_.dialect());
    if (parsed.code != cts1::ParserCode::no_prefix) {
        catalogue_.check_shape(parsed);
    }
    if (catalogue_.dialect() == cts1::Dialect::flight && text.size() > cts1::max_wire_size) {
        parsed.refuse(cts1::ParserCode::arguments_too_long, "");
    }
    if (!options_.key.empty() && !cts1::signature_matches(text, parsed, options_.key)) {
        log("A:TCMD:ERR", "The signature is missing or wrong.");
        parsed.refuse(cts1::ParserCode::wrong_checksum, "");
    }
    if (!parsed.accepted()) {
        return log("A:TCMD:ERR", fmt::format("Error parsing telecommand: {}", static_cast<int>(parsed.code)));
    }
    last_uplink_ = now_;
    if (const std::uint64_t tssent = parsed.command.tssent.value_or(0); tssent != 0) {
        if (memory_.guard &&
            std::find(memory_.tssents.begin(), memory_.tssents.end(), tssent) != memory_.tssents.end()) {
            return log("A:TCMD:ERR", cts1::repeated_tssent_message);
        }
        if (memory_.tssents.push_back(tssent); memory_.tssents.size() > cts1::remembered_tssents) {
            memory_.tssents.pop_front();
        }
    }
    ++memory_.queued;
    if (memory_.agenda.push_back(std::move(parsed.command)); memory_.agenda.size() > cts1::agenda_slots) {
        memory_.agenda.pop_front();
    }
}

bool Computer::run_next() {
    auto& agenda = memory_.agenda;
    const auto first = std::min_element(agenda.begin(), agenda.end(), [](const auto& a, const auto& b) {
        return a.tsexec.value_or(0) < b.tsexec.value_or(0);
    });
    if (first == agenda.end() || first->tsexec.value_or(0) > clock()) {
        return false;
    }
    const cts1::Command command = std::move(*first);
    agenda.erase(first);
    const std::string tags = command.tsexec.value_or(0) != 0 ? "S:TCMD:INFO" : "T:TCMD:INFO";
    log(tags, fmt::format("Executing telecommand '{}'.", command.name));
    const Answer answer = execute(command);
    if (options_.on_execute) {
        options_.on_execute(command, answer.code);
    }
    if (cts1::restarts_computer(command)) {
        reboot(now_);
        return true;
    }
    log(tags, fmt::format("Telecommand '{}' executed. Duration=0ms, err={}", command.name, answer.code));
    for (Bytes& packet : cts1::encode_response(command.tssent.value_or(0), static_cast<std::uint8_t>(answer.code),
                                               0, answer.text)) {
        out_.push_back(std::move(packet));
    }
    return true;
}

void Computer::send_chunk() {
    Transfer& transfer = *memory_.transfer;
    const auto layout =
        catalogue_.dialect() == cts1::Dialect::flight ? cts1::Layout::offset : cts1::Layout::sequenced;
    const std::size_t size = cts1::chunk_size(layout);
    const auto total = static_cast<unsigned>((transfer.bytes.size() + size - 1) / size);
    const ByteView data = as_bytes(std::string_view(transfer.bytes).substr(transfer.done, size));
    out_.push_back(cts1::encode_chunk({layout, false, ++transfer.packets, total,
                                       static_cast<std::uint32_t>(transfer.offset + transfer.done), data}));
    transfer.done += data.size();
    transfer.due = now_ + chunk_period;
    if (transfer.done == transfer.bytes.size()) {
        log("A:LFS:INFO", fmt::format("{}{} bytes ({} packets) downlinked. File: {}",
                                      cts1::download_complete_message, transfer.done, total, transfer.path));
        memory_.transfer.reset();
    }
}

void Computer::send_beacon() {
    using dictionary::Integer;
    const dictionary::Packet& layout =
        *dictionary_.find(dictionary::Kind::telemetry, dictionary::cts1_target, "basic");
    const Millis uptime = now_ - memory_.booted;
    const std::initializer_list<std::pair<std::string_view, dictionary::Value>> values{
        {"satellite_name", "CTS1"},
        {"uptime_ms", Integer{static_cast<std::uint32_t>(uptime)}},
        {"duration_since_last_uplink_ms", Integer{static_cast<std::uint32_t>(now_ - last_uplink_)}},
        {"unix_epoch_time_ms", Integer{clock()}},
        {"is_fs_mounted", Integer{1}},
        {"total_tcmd_queued_count", Integer{memory_.queued % 65536}},
        {"pending_queued_tcmd_count", Integer{memory_.agenda.size()}},
        {"total_beacon_count_since_boot", Integer{++memory_.beacons}},
        {"eps_mode_enum", Integer{1}},
        {"eps_battery_voltage_mV", Integer{15'800 - uptime / 1000 % 600}},
        {"eps_battery_percent", Integer{87}},
        {"obc_temperature_cC", Integer{1800 + uptime / 100 % 400}},
        {"cts1_operation_state", Integer{2}},
        {"friendly_message", "simulated"},
        {"end_message", "END"},
    };
    Bytes bytes(layout.size());
    for (const auto& [name, value] : values) {
        pack(layout.item(name), value, bytes);
    }
    out_.push_back(cts1::encode_packet(cts1::PacketType::beacon, ByteView(bytes).subspan(1)));
    next_beacon_ = now_ + memory_.beacon_interval;
}

std::vector<Bytes> Computer::tick(Millis now) {
    now_ = now;
    // Periods run from when they were due, so that a late tick does not stretch them.
    if (now >= next_poll_) {
        poll();
        next_poll_ = std::max(next_poll_ + options_.poll, now);
    }
    const Millis period = std::min(execution_period, options_.poll);
    if (now >= next_execution_ && run_next()) {
        next_execution_ = (now - next_execution_ < period ? next_execution_ : now) + period;
    }
    if (memory_.transfer && now >= memory_.transfer->due) {
        send_chunk();
    }
    if (memory_.beacon_interval > 0 && now >= next_beacon_) {
        send_beacon();
    }
    return std::exchange(out_, {});
}

void Computer::flush(Millis now) {
    now_ = now;
    poll();
    while (run_next()) {
    }
}

}  // namespace groundpipe::sim
