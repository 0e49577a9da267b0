// A Sender whose satellite and clock are the test itself.
#pragma once

#include <algorithm>

#include "base/text.hpp"
#include "cts1/encoder.hpp"
#include "framing/kiss.hpp"
#include "pass/send/summary.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using Frames = std::vector<std::string>;

inline constexpr Millis start = 1'797'744'272'509;
inline const std::string guard = cts1::render(cts1::guard_command(), cts1::Dialect::flight);
inline const std::string probe = "CTS1+hello_world()!";
inline const std::string first = "CTS1+first()@tssent=1!";
inline const std::string second = "CTS1+second()@tssent=2!";

inline const pass::SendOptions awaiting{.await = true, .retries = 1};
inline const pass::SendOptions flying{.needs_guard = true, .await = true, .retries = 1};
inline const pass::SendOptions resuming{.await = true, .retries = 0, .resume = true};

inline std::string scheduled(std::uint64_t tssent, Millis time = start + 3'600'000,
                             std::string_view name = "later") {
    return fmt::format("CTS1+{}()@tssent={}@tsexec={}!", name, tssent, time);
}

class Rig {
public:
    Rig(const pass::SendOptions& options, const Frames& plan, const std::vector<pass::Event>& history = {},
        Millis at = start, bool simulated = false)
        : journal(history), now_(at), ledger_(simulated) {
        for (const pass::Event& event : history) {
            ledger_.apply(event);
        }
        pass::SendOptions named = options;
        named.run = std::to_string(at);
        sender_.emplace(named, ledger_, [this](const pass::Event& event) { journal.push_back(event); }, now_);
        read(plan, [this](pass::Message message) { sender_->add(std::move(message)); });
        sender_->end_of_input();
    }

    void give_probe() {
        read({probe}, [this](pass::Message message) { sender_->set_probe(std::move(message)); });
    }

    /// The next frame, not yet written; or "" if none comes within that time, or the run is over.
    std::string take(Millis patience = 3'600'000) {
        for (const Millis end = now_ + patience; !sender_->done() && now_ < end; now_ += 10) {
            if (const auto frame = sender_->next(now_)) {
                REQUIRE(std::any_of(journal.begin(), journal.end(),
                                    [&](const pass::Event& event) { return event.command == as_text(*frame); }));
                return std::string(as_text(*frame));
            }
        }
        if (sender_->done()) {
            sender_->close(now_);
        }
        return "";
    }

    /// The same, and it is written.
    std::string next(Millis patience = 3'600'000) {
        std::string frame = take(patience);
        if (!frame.empty()) {
            sender_->written(now_);
        }
        return frame;
    }

    Frames next_few(std::size_t count) {
        Frames frames(count);
        std::generate(frames.begin(), frames.end(), [this] { return next(); });
        return frames;
    }

    Frames rest() {
        Frames frames;
        for (std::string frame = next(); !frame.empty(); frame = next()) {
            frames.push_back(frame);
        }
        return frames;
    }

    void hear_text(std::string_view text) { sender_->receive(as_bytes(text), now_); }
    void hear(const Bytes& packet) { hear_text(as_text(kiss::encode(packet))); }
    void answer(std::uint64_t tssent, std::uint8_t code = 0) {
        hear(cts1::encode_response(tssent, code, 0, "text")[0]);
    }
    void answer_guard() { hear(cts1::encode_response(0, 0, 0, std::string(cts1::guard_answer) + "1")[0]); }
    void drop() { hear(cts1::encode_log(cts1::repeated_tssent_message)); }

    void answer_on_uart(std::string_view name, int code) {
        hear_text(fmt::format(
            "2026-08-18T170958Z [T:TCMD:INFO]: Telecommand '{0}' executed. Duration=0ms, err={1}\n{2}\ntext\n{2}\n",
            name, code, std::string(26, '=')));
    }

    /// The guard goes and is answered.
    void confirm_guard() {
        REQUIRE(next() == guard);
        answer_guard();
    }

    void beacon(std::uint32_t uptime, std::string_view end_message = "") {
        Bytes content(6);
        append_le(content, uptime);
        content.resize(end_message.empty() ? 129 : 125);
        append(content, as_bytes(end_message));
        content.resize(end_message.empty() ? 129 : 197);
        hear(cts1::encode_packet(
            end_message.empty() ? cts1::PacketType::beacon : cts1::PacketType::beacon_extended_v5, content));
    }

    [[nodiscard]] pass::Sender& sender() { return *sender_; }
    [[nodiscard]] const pass::Entry* entry(std::size_t index) const {
        return sender_->entry(sender_->jobs()[index]);
    }
    [[nodiscard]] std::string_view status(std::size_t index) const {
        return entry(index) != nullptr ? name_of(entry(index)->status) : "not sent";
    }
    [[nodiscard]] pass::Summary summary() const { return pass::Summary(*sender_); }
    /// All that the user would read, besides the headline.
    [[nodiscard]] std::string remarks() const {
        const pass::Summary all = summary();
        std::string text;
        for (const auto* list : {&all.details, &all.warnings}) {
            for (const auto& [line, remark] : *list) {
                text += remark + "\n";
            }
        }
        return text;
    }
    [[nodiscard]] Millis now() const { return now_; }
    [[nodiscard]] Millis elapsed() const { return now_ - start; }

    std::vector<pass::Event> journal;

private:
    static void read(const Frames& lines, const std::function<void(pass::Message)>& handler) {
        pass::MessageReader reader("plan", false, handler);
        reader.feed(join(lines, "\n"));
        reader.finish();
    }

    Millis now_;
    pass::Ledger ledger_;
    std::optional<pass::Sender> sender_;
};

}  // namespace groundpipe::test
