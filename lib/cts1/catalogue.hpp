#pragma once

#include "cts1/parse.hpp"
#include "dictionary/builder.hpp"

namespace groundpipe::cts1 {

/// Checks commands against the definitions of target CTS1. In flight every name must be among them; under
/// the specification, a name that is not may take any arguments.
class Catalogue {
public:
    Catalogue(dictionary::Dictionary& dictionary, Dialect dialect, bool range_check = true);

    /// Adds the refusals of the flight parser that depend on its table of commands.
    void check_shape(Parsed& parsed) const;

    /// What would fail aboard although it parses, for a command that passed check_shape. A plan's commands are
    /// given in order.
    [[nodiscard]] std::vector<std::string> check_arguments(const Command& command,
                                                           dictionary::Remarks& remarks) const;

    /// Puts values in the place of the state names that the operator typed.
    void resolve_states(Command& command) const;

    [[nodiscard]] Dialect dialect() const { return dialect_; }

private:
    [[nodiscard]] const dictionary::Packet* find(std::string_view name) const;
    void check_value(const dictionary::Item& item, std::string_view text, dictionary::Remarks& remarks) const;
    [[nodiscard]] std::vector<std::string> check_rules(const dictionary::Packet& packet, const Command& command,
                                                       dictionary::Remarks& remarks) const;

    /// A file, and an offset in it.
    using WriteEnd = std::pair<std::string, double>;

    mutable WriteEnd last_write_end_;
    Dialect dialect_;
    bool range_check_;
    dictionary::Dictionary& dictionary_;
    std::vector<std::string_view> names_;
};

}  // namespace groundpipe::cts1
