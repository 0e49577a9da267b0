// A mission together with its definitions, each part made when it is first needed.
#pragma once

#include "missions/downlink.hpp"
#include "missions/rulebook.hpp"

namespace groundpipe::missions {

/// Its methods throw UsageError for a fault in the mission or the definitions.
class Satellite {
public:
    /// `dictionary` must outlive it. `context` gives the layers their keys, warnings and ids.
    Satellite(Mission mission, dictionary::Dictionary& dictionary, framing::Context context);
    Satellite(const Satellite&) = delete;
    Satellite& operator=(const Satellite&) = delete;
    ~Satellite() = default;

    [[nodiscard]] const Mission& mission() const { return mission_; }
    [[nodiscard]] dictionary::Dictionary& dictionary() const { return dictionary_; }
    [[nodiscard]] std::string target() const { return mission_.target ? mission_.target->text : ""; }

    [[nodiscard]] const dictionary::CommandFinder& commands();
    [[nodiscard]] const PacketFinder& packets();
    [[nodiscard]] const Rulebook& rulebook();

    /// Throws InputError for a command that goes through another of the project's interfaces, or through none.
    void check_route(ByteView command);

    /// With the definitions, for the layers that need them.
    [[nodiscard]] framing::Context context(framing::Side side);

private:
    Mission mission_;
    dictionary::Dictionary& dictionary_;
    framing::Context context_;
    std::optional<dictionary::CommandFinder> commands_;
    std::optional<PacketFinder> packets_;
    std::optional<Rulebook> rulebook_;
};

/// Throws UsageError unless the definitions have the target.
void check_target(const Given& target, dictionary::Dictionary& dictionary);

}  // namespace groundpipe::missions
