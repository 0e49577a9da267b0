#include <algorithm>

#include "base/text.hpp"
#include "cts1/encoder.hpp"
#include "framing/kiss.hpp"
#include "pass/send/summary.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

constexpr Millis start = 1'797'744'272'509;
const std::string guard = cts1::render(cts1::guard_command(), cts1::Dialect::flight);
const std::string first = "CTS1+first()@tssent=1!";
const std::string second = "CTS1+second()@tssent=2!";

// A Sender whose satellite is the test itself.
class Rig {
public:
    Rig(const SendOptions& options, const std::vector<std::string>& plan, const std::vector<Event>& history = {},
        Millis at = start)
        : journal(history), now_(at) {
        for (const Event& event : history) {
            ledger_.apply(event);
        }
        SendOptions named = options;
        named.run = std::to_string(at);
        sender_.emplace(named, ledger_, [this](const Event& event) { journal.push_back(event); }, now_);
        MessageReader reader("plan", false, [this](Message message) { sender_->add(std::move(message)); });
        reader.feed(join(plan, "\n"));
        reader.finish();
        sender_->end_of_input();
    }

    /// The next frame, or "" once the run is over.
    std::string next() {
        for (; !sender_->done(); now_ += 10) {
            if (const auto frame = sender_->next(now_)) {
                REQUIRE(std::any_of(journal.begin(), journal.end(),
                                    [&](const Event& event) { return event.command == as_text(*frame); }));
                sender_->written(now_);
                return std::string(as_text(*frame));
            }
        }
        sender_->close(now_);
        return "";
    }

    std::vector<std::string> rest() {
        std::vector<std::string> frames;
        for (std::string frame; !(frame = next()).empty();) {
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

    void beacon(std::uint32_t uptime, std::string_view end_message = "") {
        Bytes content(6);
        append_le(content, uptime);
        content.resize(end_message.empty() ? 129 : 125);
        append(content, as_bytes(end_message));
        content.resize(end_message.empty() ? 129 : 197);
        hear(cts1::encode_packet(
            end_message.empty() ? cts1::PacketType::beacon : cts1::PacketType::beacon_extended_v5, content));
    }

    [[nodiscard]] std::string_view status(std::size_t index) const {
        const Entry* entry = sender_->entry(sender_->jobs()[index]);
        return entry != nullptr ? name_of(entry->status) : "not sent";
    }
    [[nodiscard]] Summary summary() const { return Summary(*sender_); }
    [[nodiscard]] Millis elapsed() const { return now_ - start; }

    std::vector<Event> journal;

private:
    Millis now_;
    Ledger ledger_;
    std::optional<Sender> sender_;
};

using Frames = std::vector<std::string>;
const SendOptions awaiting{.await = true, .retries = 1};
const SendOptions flying{.needs_guard = true, .await = true, .retries = 1};
const SendOptions resuming{.await = true, .retries = 0, .resume = true};

}  // namespace

TEST_CASE("silence is retried with the same bytes, and is then unconfirmed") {
    Rig rig(awaiting, {first, second});
    CHECK(rig.rest() == Frames{first, first, second, second});
    CHECK(rig.status(0) == "unconfirmed");
    CHECK(rig.summary().code == Exit::incomplete);
}

TEST_CASE("a failure stops the plan") {
    Rig rig(awaiting, {first, second});
    rig.next();
    rig.answer(1, 7);
    const std::vector<Event> at_crash = rig.journal;
    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::refused);
    CHECK(Rig(resuming, {first, second}, at_crash, start + 9000).rest().empty());
    CHECK(Rig(resuming, {first, second}, rig.journal, start + 9000).rest() == Frames{second});
}

TEST_CASE("the repeated-tssent line counts only for the one command that can have caused it") {
    Rig rig(awaiting, {first, second});
    rig.next();
    rig.drop();
    CHECK(rig.next() == second);
    rig.drop();
    CHECK(rig.status(0) == "received");
    CHECK(rig.status(1) == "unconfirmed");
    CHECK(rig.next() == second);
    rig.drop();
    CHECK(rig.status(1) == "received");
}

TEST_CASE("a scheduled command is not waited for") {
    Rig rig(awaiting, {fmt::format("CTS1+later()@tssent=9@tsexec={}!", start + 60'000)});
    CHECK(rig.rest().size() == 1);
    CHECK(rig.status(0) == "scheduled");
    CHECK(rig.elapsed() < 100);
}

TEST_CASE("nothing that could run twice is repeated") {
    for (const char* command : {"CTS1+first()!", "CTS1+first()@tssent=0!", "CTS1+reboot()@tssent=1!"}) {
        Rig rig(awaiting, {command});
        CHECK(rig.next() == command);
        rig.answer(0);
        CHECK(rig.rest().empty());
        CHECK(rig.status(0) == "unconfirmed");
        CHECK(Rig(resuming, {command}, rig.journal, start + 9000).rest().empty());
        CHECK_THROWS_AS(Rig({.repeat = 2}, {command}), InputError);
    }
}

TEST_CASE("in flight, a repeat needs the guard") {
    Rig unguarded(flying, {first});
    CHECK(unguarded.rest() == Frames{first});
    CHECK(contains(unguarded.summary().details[0].second, "--guard"));
    CHECK(Rig(flying, {guard, first}).rest() == Frames{guard, guard, first});
    CHECK(Rig({.needs_guard = true, .assume_guard = true, .repeat = 2}, {first}).rest() == Frames{first, first});
    CHECK(Rig({.needs_guard = true, .repeat = 2, .retries = 1}, {guard, first}).rest() ==
          Frames{guard, guard, first});
    CHECK_THROWS_AS(Rig({.needs_guard = true, .repeat = 2}, {first}), InputError);
}

TEST_CASE("a reboot ends the repeats of what went before it, and the guard is sent again") {
    Rig rig(flying, {guard, first, second});
    rig.beacon(500'000);
    rig.next();
    rig.answer_guard();
    CHECK(rig.next() == first);
    SUBCASE("a live beacon") {
        rig.beacon(400'000);
        CHECK(rig.next() == guard);
        rig.answer_guard();
        CHECK(rig.rest() == Frames{second, second});
    }
    SUBCASE("but not a stored one") {
        rig.beacon(1000, " S5");
        CHECK(rig.next() == first);
    }
}

TEST_CASE("a reboot between two passes is seen although the uptime has risen") {
    Rig before({.await = true, .retries = 0}, {first});
    before.beacon(1000);
    before.rest();
    Rig after(resuming, {first}, before.journal, start + 6'000'000);
    after.beacon(5'000'000);
    CHECK(after.rest().empty());
}

TEST_CASE("a command whose tssent the satellite has forgotten is not repeated") {
    Rig before({.await = true, .retries = 0}, {first});
    before.rest();
    for (std::uint64_t tssent = 100; tssent < 850; ++tssent) {
        before.journal.push_back({.kind = Event::Kind::send, .id = std::to_string(tssent), .tssent = tssent});
    }
    CHECK(Rig(resuming, {first}, before.journal, start + 9000).rest().empty());
}

TEST_CASE("a dead link ends the run, and --resume starts again at the first silent command") {
    Frames plan;
    for (int tssent = 1; tssent <= 20; ++tssent) {
        plan.push_back(fmt::format("CTS1+f()@tssent={}!", tssent));
    }
    Rig rig(awaiting, plan);
    CHECK(rig.rest().size() == 8);
    CHECK(contains(rig.summary().headline, "16 not sent"));
    CHECK(Rig(resuming, plan, rig.journal, start + 60'000).next() == plan[0]);
}

TEST_CASE("--resume does not run a command after a later one, unless the window allows") {
    Rig rig({.await = true, .retries = 0}, {first, second});
    rig.next();
    rig.next();
    rig.answer(2);
    rig.rest();
    CHECK(Rig(resuming, {first, second}, rig.journal, start + 9000).rest().empty());
    CHECK(
        Rig({.await = true, .retries = 0, .window = 2, .resume = true}, {first, second}, rig.journal, start + 9000)
            .rest() == Frames{first});
}

TEST_CASE("nothing is sent after loss of signal") {
    Rig rig({.gap = 1000, .until = start + 1500}, {first, second, "CTS1+third()!"});
    CHECK(rig.rest() == Frames{first, second});
    CHECK(rig.status(2) == "not sent");
    CHECK(rig.summary().code == Exit::incomplete);
}

TEST_CASE("a plan's own repeats go out blind, and give way to retries otherwise") {
    CHECK(Rig({}, {first, first, first}).rest().size() == 3);
    Rig rig(awaiting, {first, first, first});
    rig.next();
    rig.answer(1);
    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::done);
}

TEST_CASE("on the debug UART, answers are matched by name and order") {
    const auto printed = [](int code) {
        return fmt::format(
            "2026-08-18T170958Z [T:TCMD:INFO]: Telecommand 'first' executed. Duration=0ms, "
            "err={0}\n{1}\ntext\n{1}\n",
            code, std::string(26, '='));
    };
    Rig rig({.await = true, .retries = 0, .window = 2, .stop_on = StopOn::never},
            {first, "CTS1+first()@tssent=2!"});
    rig.next();
    rig.next();
    rig.hear_text(printed(0));
    CHECK(rig.status(0) == "unconfirmed");
    rig.hear_text(printed(3));
    CHECK(rig.status(0) == "ok");
    CHECK(rig.status(1) == "failed");
}

}  // namespace groundpipe::test
