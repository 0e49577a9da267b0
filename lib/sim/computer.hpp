#pragma once

#include <deque>
#include <set>

#include "cts1/catalogue.hpp"
#include "cts1/record.hpp"
#include "sim/file_system.hpp"

namespace groundpipe::sim {

struct ComputerOptions {
    /// If not empty, a command without this key's signature is refused.
    Bytes key;
    std::string files;
    /// How often the UART buffer and the radio queue are read.
    Millis poll = 400;
    /// 0 for no beacons.
    Millis beacon_interval = 0;
    bool radio_logs = true;
    /// Commands that answer with code 1.
    std::set<std::string> failing;
    std::function<void(const cts1::Command&, unsigned code)> on_execute;
};

/// The flight computer, as a state machine that is given the time.
class Computer {
public:
    /// `dictionary` has the mission's commands and beacons.
    Computer(dictionary::Dictionary& dictionary, cts1::Dialect dialect, ComputerOptions options, Millis now);

    void receive_uart(ByteView bytes, Millis now);
    void receive_radio(Bytes frame);
    /// Does what is due, and returns the packets that it sends.
    [[nodiscard]] std::vector<Bytes> tick(Millis now);
    /// Runs at once all that has arrived and is due, for when the simulation ends.
    void flush(Millis now);
    void reboot(Millis now);

private:
    struct Answer {
        unsigned code = 0;
        std::string text;
    };

    struct Transfer {
        std::string path;
        std::string bytes;
        std::uint64_t offset = 0;
        std::size_t done = 0;
        unsigned packets = 0;
        Millis due = 0;
    };

    /// All that a reboot clears.
    struct Memory {
        Millis booted = 0;
        bool guard = false;
        bool radio_logs = true;
        Millis beacon_interval = 0;
        std::string uart;
        std::deque<Bytes> radio;
        std::deque<std::uint64_t> tssents;
        std::deque<cts1::Command> agenda;
        std::optional<Transfer> transfer;
        unsigned queued = 0;
        unsigned beacons = 0;
    };

    void poll();
    void accept(std::string_view text);
    bool run_next();
    void send_chunk();
    void send_beacon();
    void log(std::string_view tags, std::string_view message);
    [[nodiscard]] std::uint64_t clock() const { return now_ + clock_offset_; }

    Answer execute(const cts1::Command& command);
    std::optional<Answer> execute_basic(const cts1::Command& command,
                                        const std::vector<std::string_view>& arguments);
    std::optional<Answer> execute_file(const std::string& name, const std::vector<std::string_view>& arguments);
    void start_transfer(std::string_view path, std::uint64_t offset, std::uint64_t length);

    dictionary::Dictionary& dictionary_;
    cts1::Catalogue catalogue_;
    ComputerOptions options_;
    FileSystem files_;
    Memory memory_;
    std::vector<Bytes> out_;
    Millis now_;
    std::uint64_t clock_offset_ = 0;
    Millis last_uart_ = 0;
    Millis last_uplink_ = 0;
    Millis next_poll_ = 0;
    Millis next_execution_ = 0;
    Millis next_beacon_ = 0;
};

}  // namespace groundpipe::sim
