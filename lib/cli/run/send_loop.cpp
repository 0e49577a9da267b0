#include "cli/run/send_loop.hpp"

#include <poll.h>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::cli {
namespace {

constexpr Millis tick = 10;
// Nothing goes out until the input has ended or been quiet this long, so that a bad line in a plan stops all of it.
constexpr Millis input_patience = 50;
constexpr Millis stall_limit = 10'000;

}  // namespace

SendLoop::SendLoop(pass::Sender& sender, link::Port& port, Relay& relay, const File& input,
                   pass::MessageReader& reader)
    : sender_(sender),
      port_(port),
      relay_(relay),
      input_(input),
      reader_(reader),
      epoch_(wall_clock() - steady_clock()),
      block_(1U << 16U) {}

void SendLoop::read_port() {
    const auto bytes = port_.read();
    peer_closed_ = !bytes;
    if (bytes && !bytes->empty()) {
        relay_.write(as_text(*bytes));
        sender_.receive(*bytes, now(), port_.kind() == link::Port::Kind::datagram);
    }
}

void SendLoop::read_input() {
    try {
        const std::string_view bytes = input_.read(block_);
        last_input_ = now();
        input_open_ = !bytes.empty();
        input_open_ ? reader_.feed(bytes) : reader_.finish();
    } catch (const InputError& fault) {
        input_fault_ = fault.what();
        input_open_ = false;
        sender_.stop(pass::Sender::Ending::fault);
    }
    if (!input_open_) {
        sender_.end_of_input();
    }
}

void SendLoop::wait(Millis timeout, bool for_writing) {
    std::array<pollfd, 2> watched{
        {{peer_closed_ ? -1 : port_.fd(), static_cast<short>(POLLIN | (for_writing ? POLLOUT : 0)), 0},
         {input_open_ ? input_.fd() : -1, POLLIN, 0}}};
    ::poll(watched.data(), watched.size(), static_cast<int>(timeout));
    if ((watched[0].revents & ~POLLOUT) != 0) {
        read_port();
    }
    if (watched[1].revents != 0) {
        read_input();
    }
}

void SendLoop::write(ByteView frame) {
    for (Millis progress = now(); !frame.empty();) {
        if (peer_closed_) {
            throw IoError("{} closed the connection", port_.name());
        }
        const std::size_t count = port_.write(frame);
        frame = frame.subspan(count);
        progress = count > 0 ? now() : progress;
        if (now() - progress > stall_limit) {
            throw IoError("{} has taken no bytes for {}", port_.name(), format_duration(stall_limit));
        }
        if (!frame.empty()) {
            wait(tick, true);
        }
    }
}

void SendLoop::drain() {
    for (const Millis start = now(); !port_.drained(); wait(1)) {
        if (peer_closed_ || now() - start > 6 * stall_limit) {
            throw IoError("{} did not take the last bytes", port_.name());
        }
    }
}

void SendLoop::show_progress(Millis start_at) {
    if (shows_progress() && now() - last_progress_ >= 200) {
        last_progress_ = now();
        progress(now() < start_at ? fmt::format("waiting until {}", format_time(start_at))
                                  : pass::Summary(sender_).headline);
    }
}

void SendLoop::run(Millis start_at) {
    bool started = false;
    while (!sender_.done()) {
        if (stop_requested() || relay_.broken()) {
            sender_.stop(stop_requested() ? pass::Sender::Ending::signal : pass::Sender::Ending::fault);
        }
        if (now() < start_at) {
            epoch_ = wall_clock() - steady_clock();
        }
        const bool input_settled = !input_open_ || started || now() - last_input_ >= input_patience;
        const bool may_step =
            (now() >= start_at && input_settled) || sender_.ending() != pass::Sender::Ending::none;
        const auto frame = may_step ? sender_.next(now()) : std::nullopt;
        if (frame) {
            started = true;
            trace(fmt::format("sending {}", count_of(frame->size(), "byte")));
            write(*frame);
            if (port_.kind() == link::Port::Kind::terminal) {
                drain();
            }
            sender_.written(now());
        } else if (peer_closed_ && (sender_.busy() || !input_open_) && may_step && !sender_.done()) {
            if (sender_.busy()) {
                throw IoError("{} closed the connection", port_.name());
            }
            break;
        }
        show_progress(start_at);
        const Millis paced = sender_.paced_until() - now();
        wait(frame || sender_.done() ? 0 : sender_.paced_until() > 0 ? std::clamp<Millis>(paced, 0, tick) : tick);
    }
    drain();
}

void SendLoop::read_rest() {
    constexpr Millis patience = 500;
    for (const Millis start = now(); input_open_ && now() - start < 4 * patience && input_.readable(patience);) {
        read_input();
    }
}

}  // namespace groundpipe::cli
