#pragma once

#include "dictionary/dictionary.hpp"
#include "dictionary/instance.hpp"
#include "dictionary/request.hpp"

namespace groundpipe::dictionary {

/// What the operator should know of a command that is otherwise valid.
struct Remarks {
    std::vector<std::string> hazards;
    std::vector<std::string> warnings;

    /// Adds the hazard of `packet` itself, if it has one.
    void add_hazard(const Packet& packet);
    /// Adds the hazards of the states that have this value.
    void add_hazards(const Item& item, const Value& value);
};

struct BuildOptions {
    bool range_check = true;
    /// Gives the value of a parameter marked `META FROM name`. Throws if there is none.
    std::function<std::string(std::string_view name)> supply;
    /// If set, it may refuse a command by throwing InputError, or remark on it.
    std::function<void(const Packet&, Remarks&)> admit;
};

/// Packs commands as COSMOS does: defaults in order of offset, then the given values in the order given.
class Builder {
public:
    Builder(Dictionary& dictionary, BuildOptions options) : dictionary_(dictionary), options_(std::move(options)) {}

    /// The result is valid until the next call. Throws InputError.
    [[nodiscard]] ByteView build(const Request& request, Remarks& remarks);

private:
    struct Prepared {
        std::vector<const Item*> by_offset;
        /// Those that are required, supplied, or have something to remark on.
        std::vector<const Item*> notable;
        /// The packed defaults, where they cannot depend on what is given.
        std::optional<Bytes> image;
    };

    const Prepared& prepare(const Packet& packet);
    void collect(const Packet& packet, const Prepared& prepared, const Request& request);
    void remark_on(const Packet& packet, const Item& item, Instance& instance, Remarks& remarks);
    void write_given(Instance& instance) const;
    void check_rules(const Packet& packet, Instance& instance, Remarks& remarks) const;
    [[nodiscard]] const Value* given(const Item* item) const;

    Dictionary& dictionary_;
    BuildOptions options_;
    std::unordered_map<const Packet*, Prepared> prepared_;
    std::vector<std::pair<const Item*, Value>> given_;
    Bytes bytes_;
};

/// Writes what a parameter has when it is not given. Throws InputError.
void write_default(const Item& item, Instance& instance);

/// Why `value` is not allowed for `item`: its range, and its states with the nearest name.
[[nodiscard]] std::string explain_range(const Item& item, const Value& value);

}  // namespace groundpipe::dictionary
