#include "cli/run/send_loop.hpp"

#include <poll.h>

#include <utility>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "framing/kiss.hpp"
#include "link/connection.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::cli {
namespace {

using link::Port;

constexpr Millis tick = 10;
constexpr Millis refresh_period = 200;
// Nothing goes out until the input has ended or been quiet this long, so that a bad line in a plan stops all of it.
constexpr Millis input_patience = 50;
constexpr Millis write_limit = 10'000;
// A slow port may have a full queue to empty.
constexpr Millis drain_limit = 60'000;
// The limit after a signal, or past the end of the pass.
constexpr Millis last_limit = 1500;
// A refusal that comes longer than this after the previous datagram is about the latest.
constexpr Millis refusal_delay = 200;

}  // namespace

SendLoop::SendLoop(pass::Sender& sender, Port& port, Relay& relay, const File& input, pass::MessageReader& reader)
    : sender_(sender), fixed_port_(&port), relay_(relay), input_(input), reader_(reader) {}

SendLoop::SendLoop(pass::Sender& sender, link::Connection& connection, Relay& relay, const File& input,
                   pass::MessageReader& reader)
    : sender_(sender), connection_(&connection), relay_(relay), input_(input), reader_(reader) {}

Port* SendLoop::port() const { return connection_ != nullptr ? connection_->port() : fixed_port_; }

void SendLoop::run(Millis start_at) {
    if (connection_ != nullptr && !connection_->is_up()) {
        sender_.port_lost(now(), false);
    }
    while (!sender_.done()) {
        if (stop_requested() || (hooks_.should_end && hooks_.should_end())) {
            sender_.stop(pass::Ending::signal);
        } else if (relay_.broken()) {
            sender_.stop(pass::Ending::fault);
        }
        maintain_connection();
        follow_clock(start_at);
        if (now() - last_catch_up_ >= refresh_period) {
            catch_up();
        }
        const bool sent = step(start_at);
        show_progress(start_at);
        const bool is_paced = sender_.paced_until() > 0;
        const Millis pause = is_paced ? std::clamp<Millis>(sender_.paced_until() - now(), 0, tick) : tick;
        wait(sent || sender_.done() ? 0 : pause);
        if (port_fault_ && !handle_port_fault(false)) {
            break;
        }
    }
    if (connection_ == nullptr && !drain()) {
        throw IoError("{} did not take the last bytes", fixed_port_->name());
    }
}

void SendLoop::follow_clock(Millis start_at) {
    if (now() < start_at) {
        epoch_ = wall_clock() - steady_clock();
    }
    // Less than a tick is only the rounding of two clocks.
    if (const Millis lead = wall_clock() - now(); lead > tick) {
        sender_.set_clock_lead(lead);
    }
}

void SendLoop::maintain_connection() {
    if (connection_ == nullptr) {
        return;
    }
    const bool was_up = connection_->is_up();
    if (!stop_requested()) {
        connection_->maintain();
    }
    if (connection_->is_up() && !was_up) {
        // Another sender may have had the port meanwhile.
        catch_up();
        sender_.port_restored();
    }
    const pass::SendOptions& options = sender_.options();
    if (!options.until && sender_.busy() && connection_->outage_length() >= options.patience()) {
        throw IoError("{}", *connection_->outage());
    }
}

void SendLoop::catch_up() {
    last_catch_up_ = now();
    if (hooks_.catch_up && hooks_.catch_up()) {
        sender_.ledger_changed();
    }
}

// Returns whether a frame was handed to the port.
bool SendLoop::step(Millis start_at) {
    const bool has_started = now() >= start_at;
    if (has_started && hooks_.ready && (connection_ == nullptr || connection_->is_up())) {
        std::exchange(hooks_.ready, nullptr)();
    }
    const bool input_settled = !input_open_ || last_frame_ || now() - last_input_ >= input_patience;
    if (!(has_started && input_settled) && sender_.ending() == pass::Ending::none) {
        return false;
    }
    const std::optional<ByteView> frame = sender_.next(now());
    if (frame) {
        transmit(*frame);
    }
    return frame.has_value();
}

// Returns whether the run goes on.
bool SendLoop::handle_port_fault(bool frame_may_have_left) {
    sender_.port_lost(now(), frame_may_have_left);
    if (connection_ != nullptr) {
        connection_->lose(std::exchange(port_fault_, std::nullopt)->cause);
        return true;
    }
    if (!port_fault_->closed || sender_.busy()) {
        throw IoError("{}", port_fault_->cause);
    }
    // Whether anything is lost depends on what the input still brings.
    if (input_open_) {
        return true;
    }
    if (!sender_.done() && sender_.options().listen > 0) {
        warn(port_fault_->cause + " before the end of --listen");
    }
    return false;
}

void SendLoop::wait(Millis timeout, bool for_writing) {
    const int port_fd = port() != nullptr && !port_fault_ ? port()->fd() : -1;
    const auto port_events = static_cast<short>(for_writing ? POLLIN | POLLOUT : POLLIN);
    std::array<pollfd, 2> watched{{{port_fd, port_events, 0}, {input_open_ ? input_.fd() : -1, POLLIN, 0}}};
    ::poll(watched.data(), watched.size(), static_cast<int>(timeout));
    if ((watched[0].revents & ~POLLOUT) != 0) {
        read_port();
    }
    if (watched[1].revents != 0) {
        read_input();
    }
}

void SendLoop::read_port() {
    std::optional<ByteView> bytes;
    try {
        bytes = port()->read();
    } catch (const IoError& fault) {
        port_fault_ = {fault.what()};
        return;
    }
    if (!bytes) {
        port_fault_ = {port()->name() + " closed the connection", true};
        return;
    }
    if (bytes->empty()) {
        return;
    }
    const bool datagram = port()->kind() == Port::Kind::datagram;
    if (datagram && hooks_.wants_kiss && hooks_.wants_kiss(*bytes)) {
        relay_.write(as_text(kiss::encode(*bytes)));
    } else {
        relay_.write(as_text(*bytes));
    }
    if (connection_ != nullptr) {
        connection_->worked();
    }
    sender_.receive(*bytes, now(), datagram);
}

void SendLoop::read_input() {
    try {
        const std::string_view bytes = input_.read(block_);
        last_input_ = now();
        input_open_ = !bytes.empty();
        if (input_open_) {
            reader_.feed(bytes);
        } else {
            reader_.finish();
        }
    } catch (const InputError& fault) {
        input_fault_ = fault.what();
        input_open_ = false;
        sender_.stop(pass::Ending::fault);
    }
    if (!input_open_) {
        sender_.end_of_input();
    }
}

// What has already arrived must not be taken for an answer to the frame that is about to go.
void SendLoop::take_backlog() {
    constexpr int most_reads = 1000;
    wait(0);
    for (int reads = 1; reads < most_reads && port() != nullptr && !port_fault_; ++reads) {
        pollfd watch{port()->fd(), POLLIN, 0};
        if (::poll(&watch, 1, 0) <= 0) {
            return;
        }
        read_port();
    }
}

void SendLoop::transmit(ByteView frame) {
    trace(fmt::format("sending {}", count_of(frame.size(), "byte")));
    // The journal's sync took a while, and a frame must not go into a port that has been lost since.
    take_backlog();
    const std::size_t taken = write(frame);
    // A socket's answer can come while its drain is being waited for.
    if (taken == frame.size() && port()->kind() != Port::Kind::terminal) {
        sender_.handed_over(now());
    }
    bool may_have_left = taken > 0;
    bool has_left = taken == frame.size();
    if (has_left && port()->kind() == Port::Kind::datagram) {
        has_left = !datagram_was_refused();
        may_have_left = has_left;
    } else if (has_left && (port()->kind() == Port::Kind::terminal || connection_ != nullptr)) {
        has_left = drain();
    }
    last_frame_ = now();
    if (!has_left) {
        static_cast<void>(handle_port_fault(may_have_left));
        return;
    }
    sender_.written(now());
    if (connection_ != nullptr && !port_fault_) {
        connection_->worked();
    }
}

// Returns how many bytes the port took. Fewer than all come with a port fault.
std::size_t SendLoop::write(ByteView frame) {
    std::size_t taken = 0;
    Millis progress = now();
    while (taken < frame.size() && !port_fault_) {
        try {
            const std::size_t count = port()->write(frame.subspan(taken));
            taken += count;
            progress = count > 0 ? now() : progress;
        } catch (const IoError& fault) {
            port_fault_ = {fault.what()};
        }
        if (port_fault_ || taken == frame.size()) {
            break;
        }
        if (has_stalled(progress, write_limit)) {
            port_fault_ = {
                fmt::format("{} has taken no bytes for {}", port()->name(), format_duration(now() - progress))};
        } else {
            wait(tick, true);
        }
    }
    return taken;
}

// A refusal names no datagram. It counts against this one if it comes at once, or if no other went lately.
bool SendLoop::datagram_was_refused() {
    const bool is_only_one = !last_frame_ || now() - *last_frame_ >= refusal_delay;
    wait(is_only_one ? tick : 0);
    return port_fault_.has_value();
}

// Returns whether all that was written has left. If not, there is a port fault.
bool SendLoop::drain() {
    const Millis start = now();
    while (true) {
        try {
            if (port()->drained()) {
                return true;
            }
        } catch (const IoError& fault) {
            port_fault_ = {fault.what()};
        }
        if (!port_fault_ && has_stalled(start, drain_limit)) {
            port_fault_ = {
                fmt::format("{} has not sent its bytes for {}", port()->name(), format_duration(now() - start))};
        }
        if (port_fault_) {
            return false;
        }
        wait(1);
    }
}

bool SendLoop::has_stalled(Millis since, Millis limit) const {
    const bool should_end = stop_requested() || wall_clock() >= sender_.options().until.value_or(INT64_MAX);
    return now() - since > (should_end ? last_limit : limit);
}

void SendLoop::show_progress(Millis start_at) {
    if (shows_progress() && now() - last_progress_ >= refresh_period) {
        last_progress_ = now();
        progress(now() < start_at ? fmt::format("waiting until {}", format_time(start_at))
                                  : pass::Summary(sender_).headline);
    }
}

void SendLoop::read_rest() {
    constexpr Millis patience = 500;
    for (const Millis start = now(); input_open_ && now() - start < 4 * patience && input_.readable(patience);) {
        read_input();
    }
}

}  // namespace groundpipe::cli
