#include "sim/stand_in.hpp"

namespace groundpipe::sim {
namespace {

using dictionary::Packet;
using missions::Expectation;
using missions::Rule;
using missions::Test;

constexpr Millis usual_beacon_interval = 1000;

// Where nothing could show the ends of its packets, it answers in KISS, as a station saves datagrams.
framing::Layering downlink_layers(const missions::Mission& mission) {
    framing::Layering layering = mission.downlink.layering;
    const std::string_view outermost = layering.layers.empty() ? "" : layering.layers.back()->name;
    if (!mission.downlink.is_known || outermost == "ax25" || outermost == "csp") {
        layering.add("kiss");
    }
    // The ground's callsign may be left to tc-frame's flags.
    framing::Options fallback;
    fallback.add("from", "N0CALL", "sat-sim");
    fallback.add("to", "SAT", "sat-sim");
    layering.options["ax25"].fall_back_on(mission.uplink.layering.options_of("ax25"));
    layering.options["ax25"].fall_back_on(fallback);
    return layering;
}

}  // namespace

StandIn::StandIn(missions::Satellite& satellite, StandInOptions options, const LinkOptions& link)
    : satellite_(satellite),
      options_(std::move(options)),
      up_(link, Channel::Way::up),
      down_(link, Channel::Way::down),
      receiver_(
          satellite, [this](ByteView payload) { up_.launch(payload, now_); }, options_.complain),
      layers_(downlink_layers(satellite.mission()).make(satellite.context(framing::Side::satellite))) {
    for (const std::string& name : options_.failing) {
        failing_.insert(missions::at_place({name, "--fail"},
                                           [&] { return &missions::command_named(name, satellite.dictionary()); }));
    }
    choose_beacons();
    check_conditions();
    reboot();
}

void StandIn::choose_beacons() {
    const std::vector<const Expectation*> conditions = satellite_.rulebook().conditions();
    for (const Expectation* condition : conditions) {
        if (condition->test() == Test::rises &&
            std::ranges::find(beacons_, condition->packet()) == beacons_.end()) {
            beacons_.push_back(condition->packet());
        }
    }
    if (!beacons_.empty() || options_.beacon_interval.value_or(0) == 0) {
        return;
    }
    for (const Packet* packet : satellite_.packets().telemetry()) {
        if (std::ranges::find(conditions, packet, &Expectation::packet) == conditions.end()) {
            beacons_.push_back(packet);
            return;
        }
    }
}

void StandIn::check_conditions() {
    for (const Expectation* condition : satellite_.rulebook().conditions()) {
        missions::at_place({"", satellite_.mission().name}, [&] {
            if (condition->parameter().empty()) {
                telemetry_.make_true(*condition, std::nullopt);
            }
            return layers_->encode(telemetry_.packet(*condition->packet()));
        });
    }
}

void StandIn::reboot() {
    telemetry_.clear();
    for (const Expectation* condition : satellite_.rulebook().conditions()) {
        telemetry_.make_false(*condition);
    }
}

void StandIn::uplink(ByteView bytes, Millis now) {
    now_ = now;
    receiver_.feed(bytes, now);
}

Bytes StandIn::downlink(Millis now) {
    now_ = now;
    receiver_.tick(now);
    run_arrivals(now);
    const Millis interval = options_.beacon_interval.value_or(usual_beacon_interval);
    if (interval > 0 && now >= next_beacon_) {
        next_beacon_ = now + interval;
        for (const Packet* packet : beacons_) {
            send(*packet);
        }
    }
    return down_.take_all(now);
}

void StandIn::flush(Millis now) {
    now_ = now;
    receiver_.tick(latest_time);
    run_arrivals(INT64_MAX);
}

void StandIn::run_arrivals(Millis due) {
    while (const std::optional<Bytes> payload = up_.take(due)) {
        try {
            run(*payload);
        } catch (const InputError& fault) {
            options_.complain(fault.what());
        }
    }
}

void StandIn::run(ByteView payload) {
    const missions::FoundCommand command = find_command(satellite_, payload);
    if (command.definitions.empty()) {
        options_.complain(
            fmt::format("no command of the definitions has these {}", count_of(payload.size(), "byte")));
        answer({.failed = satellite_.rulebook().usual().failed}, true);
        return;
    }
    const bool fails =
        std::ranges::any_of(command.definitions, [&](const Packet* each) { return failing_.contains(each); });
    if (options_.on_execute) {
        options_.on_execute(command, fails ? 1 : 0);
    }
    answer(satellite_.rulebook().rule_for(command.definitions, command.bytes), fails);
}

void StandIn::answer(const Rule& rule, bool fails) {
    const std::optional<Expectation>& wanted = fails ? rule.failed : rule.ok;
    std::vector<const Packet*> changed;
    if (wanted && wanted->packet() != nullptr) {
        telemetry_.make_true(*wanted, fails ? rule.ok : rule.failed);
        changed.push_back(wanted->packet());
    }
    // A satellite counts every command, also one that has an answer of its own.
    const Rule& usual = satellite_.rulebook().usual();
    const std::optional<Expectation>& counter = fails ? usual.failed : usual.ok;
    const bool is_counted = wanted && counter && wanted->test() == Test::rises && wanted->item() == counter->item();
    if (counter && counter->test() == Test::rises && !is_counted) {
        telemetry_.make_true(*counter, std::nullopt);
        if (changed.empty() || changed[0] != counter->packet()) {
            changed.push_back(counter->packet());
        }
    }
    for (const Packet* packet : changed) {
        send(*packet);
    }
    // Left in a beacon, the failure would be taken for the next command's.
    if (fails && wanted) {
        telemetry_.make_false(*wanted);
    }
}

void StandIn::send(const Packet& packet) {
    for (const Bytes& frame : layers_->encode(telemetry_.packet(packet))) {
        down_.launch(frame, now_);
    }
}

}  // namespace groundpipe::sim
