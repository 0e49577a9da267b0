#include "link/hamlib.hpp"

#include <poll.h>

#include <array>

#include "base/error.hpp"
#include "base/real.hpp"
#include "link/socket.hpp"

namespace groundpipe::link {
namespace {

// An unknown command gets no answer at all.
constexpr Millis answer_timeout = 3000;
constexpr std::size_t longest_answer = 4096;
constexpr int most_lines = 100;

std::string_view meaning_of(int code) {
    switch (code) {
        case -1:
        case -21:
            return "out of range";
        case -4:
        case -11:
            return "the device cannot do that";
        case -5:
            return "the device does not answer";
        case -6:
            return "the device's port failed";
        default:
            return "the device refused";
    }
}

}  // namespace

void check_hamlib_address(const std::string& address) {
    std::string_view rest = address;
    const std::size_t colon = consume(rest, "tcp://") ? rest.rfind(':') : 0;
    const bool has_host = colon != 0 && colon != std::string_view::npos && !contains(rest, "?");
    if (!has_host || parse_int<std::uint16_t>(rest.substr(colon + 1)).value_or(0) == 0) {
        throw UsageError("{} is not tcp://HOST:PORT; rotctld is usually on port 4533, and rigctld on 4532",
                         quote(address));
    }
}

// Other programs may share the daemon, so it is not locked.
Hamlib::Hamlib(const std::string& address) : port_(open_socket({.address = address, .receive_only = true})) {}

std::string Hamlib::ask(const std::string& command) {
    command_ = command;
    pending_.clear();
    const std::string line = command + "\n";
    if (port_->write(as_bytes(line)) != line.size()) {
        throw IoError("{} takes no more commands", port_->name());
    }
    return read_line();
}

std::string Hamlib::read_line() {
    const Millis deadline = steady_clock() + answer_timeout;
    while (!contains(pending_, "\n")) {
        const Millis left = deadline - steady_clock();
        if (left <= 0 || pending_.size() > longest_answer) {
            throw IoError("{} did not answer {} within {}", port_->name(), quote(command_),
                          format_duration(answer_timeout));
        }
        pollfd watch{port_->fd(), POLLIN, 0};
        if (::poll(&watch, 1, static_cast<int>(left)) <= 0) {
            continue;
        }
        const std::optional<ByteView> bytes = port_->read();
        if (!bytes) {
            throw IoError("{} closed the connection", port_->name());
        }
        pending_ += as_text(*bytes);
    }
    const std::size_t end = pending_.find('\n');
    std::string line(trim(std::string_view(pending_).substr(0, end)));
    pending_.erase(0, end + 1);
    return line;
}

int Hamlib::try_to_set(const std::string& command) {
    const std::string answer = ask(command);
    std::string_view rest = answer;
    const std::optional<int> code = consume(rest, "RPRT ") ? parse_int<int>(rest) : std::nullopt;
    if (!code) {
        throw IoError("{} answered {} with {}, which Hamlib would not", port_->name(), quote(command),
                      quote(answer));
    }
    return *code;
}

void Hamlib::set(const std::string& command) {
    if (const int code = try_to_set(command); code != 0) {
        throw IoError("{} answered {} with RPRT {}: {}", port_->name(), quote(command), code, meaning_of(code));
    }
}

// The protocol's version, the model, and four limits. From Hamlib 4.5.1 they have names, and more lines follow.
orbit::RotatorLimits Hamlib::rotator_limits() {
    if (ask("\\dump_state").starts_with("RPRT")) {
        return {};
    }
    static_cast<void>(read_line());
    std::array<double, 4> numbers{};
    bool has_names = false;
    for (double& number : numbers) {
        const std::string line = read_line();
        has_names = contains(line, "=");
        const std::optional<double> value = parse_real(std::string_view(line).substr(line.find('=') + 1));
        if (!value) {
            throw IoError("{} does not answer as rotctld does; is it rigctld?", port_->name());
        }
        number = *value;
    }
    orbit::RotatorLimits limits{numbers[0], numbers[1], numbers[2], numbers[3]};
    for (int count = 0; has_names && count < most_lines; ++count) {
        const std::string line = read_line();
        limits.stops_at_south = limits.stops_at_south || line == "south_zero=1";
        has_names = line != "done";
    }
    limits.check();
    return limits;
}

void Hamlib::point(const orbit::Pointing& pointing) {
    set(fmt::format("P {:.2f} {:.2f}", rounded(pointing.azimuth, 100), rounded(pointing.elevation, 100)));
}

std::string_view Hamlib::vfo() {
    if (!wants_vfo_) {
        const std::string answer = ask("\\chk_vfo");
        wants_vfo_ = answer == "1" || answer == "CHKVFO 1";
    }
    return *wants_vfo_ ? "currVFO " : "";
}

void Hamlib::tune_receiver(std::int64_t hertz) { set(fmt::format("F {}{}", vfo(), hertz)); }

void Hamlib::tune_transmitter(std::int64_t hertz) {
    // Some radios have no VFO B, and call theirs Sub.
    if (!is_split_ && try_to_set(fmt::format("S {}1 VFOB", vfo())) != 0) {
        set(fmt::format("S {}1 Sub", vfo()));
    }
    is_split_ = true;
    set(fmt::format("I {}{}", vfo(), hertz));
}

}  // namespace groundpipe::link
