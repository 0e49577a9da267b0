// A station for groundpipe-auto whose satellite is the simulator, and whose clock is the test's. A line of its
// plans is a number, then "fail", a time after AOS in milliseconds, or nothing.
#pragma once

#include "base/text.hpp"
#include "pass/auto/ground.hpp"
#include "pass/folder/workplace.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/report.hpp"
#include "support/support.hpp"
#include "unit/pass/world.hpp"

namespace groundpipe::test {

struct Crash {};

class TestGround final : public pass::Ground {
public:
    struct Built {
        std::uint64_t number = 0;
        Millis tsexec = 0;
        Millis aos = 0;
        /// When it was first journalled, though a crash may have come before its bytes.
        Millis attempted = latest_time;
    };

    TestGround(World& world, std::string journal) : world_(world), journal_(std::move(journal)) {}

    /// The run ends at this many more questions about the time; 0 for never.
    std::size_t crash_in = 0;
    /// When the satellite is in view, and the port lost.
    Span view;
    Span fade;
    Span outage;
    /// Called as the time passes on the link.
    std::function<void()> meanwhile = [] {};
    /// By tssent.
    std::map<std::uint64_t, Built> built;

    Millis now() override {
        if (crash_in > 0 && --crash_in == 0) {
            throw Crash{};
        }
        return world_.now;
    }

    void pause(Millis duration) override { world_.wait_until(now() + duration); }
    bool told_to_stop() override { return false; }
    std::string mission() override { return ""; }
    std::string journal() override { return journal_; }
    std::optional<bool> is_simulated() override { return false; }

    pass::SendOptions send_options() override {
        return {.run = fmt::format("run.{}", ++runs_),
                .needs_guard = true,
                .listen = 86'400'000,
                .await = true,
                .resume = true,
                .failure_needs_release = true,
                .reconnect = true,
                .max_late = 600'000,
                .scheduled_copies = 4};
    }

    std::unique_ptr<pass::PassLink> open_link(const pass::PassRecord& /*record*/, const File& downlink) override {
        return std::make_unique<Link>(*this, downlink);
    }

    std::vector<std::string> build(const std::string& plan, pass::PassFolder& folder, Millis aos) override {
        pass::remove_file(folder.path("frames"));
        folder.save();
        const std::string text = pass::read_if_there(plan);
        pass::replace_private(folder.path("plan"), text);
        std::string frames = cts1::render(cts1::guard_command(), cts1::Dialect::flight) + "\n";
        for (const std::string_view line : split(trim(text), '\n')) {
            frames += cts1::render(command_of(line, aos), cts1::Dialect::flight) + "\n";
        }
        static_cast<void>(now());
        pass::replace_private(folder.path("frames"), frames);
        folder.seal("frames");
        folder.save();
        return {};
    }

    pass::BuiltPlan load(const pass::PassFolder& folder) override {
        pass::BuiltPlan plan;
        pass::MessageReader reader("frames", false,
                                   [&](pass::Message each) { plan.messages.push_back(std::move(each)); });
        reader.feed(pass::read_if_there(folder.path("frames")));
        reader.finish();
        return plan;
    }

    void journal_downlinks(const std::string& dir, const pass::PassRecord& /*record*/) override {
        Buffer records;
        JsonWriter json(records);
        for (const std::string& path : pass::downlinks_in(dir, false)) {
            kiss::Reader().feed(as_bytes(slurp(path)),
                                [&](const kiss::Frame& frame) { write_record(frame.data, json); });
        }
        pass::replace_private(dir + "/records.jsonl", records.view());
        pass::Ledger ledger(false);
        pass::read_journal(journal_, ledger, [](const std::string& warning) { FAIL(warning); });
        pass::Updater updater(ledger, pass::Updater::Source::real);
        JsonParser parser;
        for (const std::string_view line : split(records.view(), '\n')) {
            const JsonValue* record = parser.parse_object(line);
            if (const auto event = record != nullptr ? updater.take(*record, now()) : std::nullopt) {
                pass::Journal(journal_).append({&*event, 1});
            }
        }
    }

    void rebuild_files(const std::string& /*dir*/, const std::string& /*files*/,
                       pass::PassRecord& /*record*/) override {
        static_cast<void>(now());
    }
    void request_gaps(const std::string& /*dir*/, const std::string& /*files*/,
                      pass::PassRecord& /*record*/) override {}
    void write_report(const std::string& dir) override { replace_file(dir + "/report.html", format_time(now())); }

private:
    class Link final : public pass::PassLink {
    public:
        Link(TestGround& ground, const File& downlink)
            : ground_(ground), world_(ground.world_), downlink_(downlink) {}

        void drive(pass::Sender& sender, const std::function<bool()>& should_end) override {
            sender.end_of_input();
            while (!sender.done()) {
                if (should_end()) {
                    sender.stop(pass::Ending::signal);
                }
                step(sender);
                ground_.meanwhile();
            }
        }

        [[nodiscard]] bool is_broken() const override { return false; }
        std::vector<std::string> take_outages() override { return {}; }
        std::vector<pass::Finding> close() override { return {}; }

    private:
        void step(pass::Sender& sender) {
            const bool has_port = !ground_.outage.holds(world_.now);
            if (has_port) {
                sender.port_restored();
            } else {
                sender.port_lost(world_.now, false);
            }
            const bool is_audible = ground_.view.holds(world_.now) && !ground_.fade.holds(world_.now);
            world_.fade = is_audible ? Span{} : Span{0, latest_time};
            if (const auto frame = sender.next(world_.now)) {
                const cts1::Command command = cts1::parse(as_text(*frame), cts1::Dialect::flight).command;
                if (command.tssent) {
                    Millis& attempted = ground_.built[*command.tssent].attempted;
                    attempted = std::min(attempted, world_.now);
                }
                static_cast<void>(ground_.now());
                world_.uplink(*frame);
                sender.written(ground_.now());
            }
            if (world_.now + 1000 < ground_.view.from) {
                world_.wait_until(world_.now + 900);
            }
            const Bytes heard = sender.done() ? Bytes{} : world_.advance();
            if (!heard.empty() && has_port) {
                downlink_.write(as_text(heard));
                world_.delivered(heard);
                sender.receive(heard, ground_.now());
            }
        }

        TestGround& ground_;
        World& world_;
        const File& downlink_;
    };

    cts1::Command command_of(std::string_view line, Millis aos) {
        const auto number = parse_int<std::uint64_t>(take_word(line));
        if (!number) {
            throw InputError("a line is no command");
        }
        cts1::Command command{"echo_back_args", "x", built.size() + 1};
        if (trim(line) == "fail") {
            command = {World::failing, "", command.tssent};
        } else if (const auto offset = parse_int<Millis>(trim(line))) {
            command.tsexec = aos + *offset;
        }
        built[*command.tssent] = {*number, clamp_time(command.tsexec.value_or(0)), aos};
        return command;
    }

    static void write_record(ByteView packet, JsonWriter& json) {
        const cts1::Record record = cts1::Decoder().decode(packet, {});
        if (const auto* response = std::get_if<cts1::Response>(&record.body)) {
            json.open().field("type", "response").field("tssent", response->tssent).field("code", response->code);
            json.field("text", response->text).end_line();
        } else {
            json.open().field("type", "beacon").end_line();
        }
    }

    World& world_;
    std::string journal_;
    int runs_ = 0;
};

}  // namespace groundpipe::test
