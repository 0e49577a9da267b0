// A stand-in's packets, with the values that make conditions true or false.
#pragma once

#include <map>

#include "base/bytes.hpp"
#include "missions/expectation.hpp"

namespace groundpipe::sim {

class Telemetry {
public:
    /// With its IDs, and zeros where nothing has been set.
    [[nodiscard]] Bytes& packet(const dictionary::Packet& definition);

    /// Makes `wanted` hold, and where it can `unwanted` not. Throws InputError if no value does.
    void make_true(const missions::Expectation& wanted, const std::optional<missions::Expectation>& unwanted);
    /// Does nothing for a condition that holds of any packet of its kind.
    void make_false(const missions::Expectation& condition);

    void clear() { packets_.clear(); }

private:
    void raise(const missions::Expectation& counter);
    /// Tries values for the condition's item until the packet passes.
    bool find_value(const missions::Expectation& condition, const std::function<bool(ByteView)>& passes);

    std::map<const dictionary::Packet*, Bytes> packets_;
};

}  // namespace groundpipe::sim
