#include "missions/satellite.hpp"

namespace groundpipe::missions {

Satellite::Satellite(Mission mission, dictionary::Dictionary& dictionary, framing::Context context)
    : mission_(std::move(mission)), dictionary_(dictionary), context_(std::move(context)) {}

const dictionary::CommandFinder& Satellite::commands() {
    return commands_ ? *commands_
                     : commands_.emplace(mission_.uplink.packets(dictionary_, dictionary::Kind::command));
}

const PacketFinder& Satellite::packets() {
    if (!packets_ && mission_.target) {
        check_target(*mission_.target, dictionary_);
    }
    return packets_ ? *packets_ : packets_.emplace(mission_, dictionary_, target(), false);
}

const Rulebook& Satellite::rulebook() {
    if (!rulebook_ && mission_.target) {
        check_target(*mission_.target, dictionary_);
    }
    return rulebook_ ? *rulebook_ : rulebook_.emplace(mission_, dictionary_);
}

void Satellite::check_route(ByteView command) {
    if (!mission_.uplink.targets || !commands().find(command).empty()) {
        return;
    }
    const auto others = dictionary::CommandFinder(dictionary_.packets(dictionary::Kind::command)).find(command);
    if (!others.empty()) {
        throw InputError("this is {}, and the interface carries the commands of {}; see --interface",
                         names_of(others),
                         mission_.uplink.targets->empty() ? "no target" : join(*mission_.uplink.targets, ", "));
    }
}

framing::Context Satellite::context(framing::Side side) {
    framing::Context context = context_;
    context.side = side;
    context.dictionary = &dictionary_;
    context.targets = mission_.uplink.targets.value_or(std::vector<std::string>{});
    context.commands = [this] { return mission_.uplink.packets(dictionary_, dictionary::Kind::command); };
    context.telemetry = [this] { return packets().telemetry(); };
    return context;
}

void check_target(const Given& target, dictionary::Dictionary& dictionary) {
    if (dictionary.has_target(target.text)) {
        return;
    }
    // A file that could not be read may be the one that defines it.
    const std::vector<std::string> failures = dictionary.failures();
    throw UsageError("{}: the definitions have no target {}{}{}", target.origin, quote(target.text),
                     did_you_mean(target.text, dictionary.targets()), failures.empty() ? "" : "; " + failures[0]);
}

}  // namespace groundpipe::missions
