// A condition on telemetry, which shows that a command has run or has failed:
//   TARGET PACKET      TARGET PACKET ITEM rises      TARGET PACKET ITEM OP VALUE
#pragma once

#include "dictionary/dictionary.hpp"

namespace groundpipe::missions {

enum class Test { none, arrives, rises, equal, unequal, less, at_most, greater, at_least };

struct ConditionText {
    /// `none` stands for the word: nothing shows what became of the command.
    Test test = Test::arrives;
    std::string target;
    std::string packet;
    std::string item;
    std::string value;
    bool is_quoted = false;
};

/// Checks only the syntax. Throws InputError.
[[nodiscard]] ConditionText parse_condition(std::string_view text);

class Expectation {
public:
    /// Throws InputError, with the nearest name, for what the definitions do not have.
    Expectation(std::string_view text, dictionary::Dictionary& dictionary);

    [[nodiscard]] Test test() const { return test_; }
    [[nodiscard]] const dictionary::Packet* packet() const { return packet_; }
    [[nodiscard]] const dictionary::Item* item() const { return item_; }
    [[nodiscard]] const dictionary::Value& value() const { return value_; }
    /// The command's parameter that stands for the value, if one does.
    [[nodiscard]] const std::string& parameter() const { return parameter_; }

    /// With the value that this command gives its parameter. Throws InputError.
    [[nodiscard]] Expectation for_command(const dictionary::Packet& command, ByteView bytes) const;

    /// The item's converted value in a packet of this kind; null if the packet does not hold it.
    [[nodiscard]] dictionary::Value read(ByteView bytes) const;
    /// Whether a packet of this kind meets a condition that is not `rises`.
    [[nodiscard]] bool holds(ByteView bytes) const;
    /// Such as "BUS HK MODE is SAFE", for a packet that does.
    [[nodiscard]] std::string describe(ByteView bytes) const;
    /// "TARGET PACKET", and the item if there is one.
    [[nodiscard]] std::string subject() const;

private:
    void read_value(const ConditionText& text);

    Test test_ = Test::none;
    const dictionary::Packet* packet_ = nullptr;
    const dictionary::Item* item_ = nullptr;
    dictionary::Value value_;
    std::string parameter_;
    bool is_secret_ = false;
    /// What the command's text is filled out with. An answer may fill it otherwise.
    std::string padding_;
    dictionary::Ruby* ruby_;
};

}  // namespace groundpipe::missions
