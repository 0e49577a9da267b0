#pragma once

#include <deque>
#include <unordered_map>

#include "dictionary/locations.hpp"
#include "dictionary/ruby.hpp"

namespace groundpipe::dictionary {

inline constexpr Millis default_ruby_timeout = 10'000;

/// The packets of any number of definition files; later ones override earlier ones. A target's folder is
/// read when the target is first asked for, and a faulty definition then throws UsageError.
/// Packets stay at their addresses for the dictionary's life.
class Dictionary {
public:
    explicit Dictionary(Millis ruby_timeout = default_ruby_timeout) : ruby_(ruby_timeout) {}

    /// For the plugins that are added from now on, in place of the defaults of their VARIABLE lines.
    void set_variables(Variables variables) { variables_ = std::move(variables); }
    /// The names that the plugins declare.
    [[nodiscard]] std::vector<std::string_view> variable_names() const;

    void add_path(const std::string& path);
    void add_locations(const std::vector<Location>& locations);
    void add_text(const std::string& name, std::string_view text);

    [[nodiscard]] const Packet* find(Kind kind, std::string_view target, std::string_view name);
    /// The command `name` of `target`, or of the only target that has one if `target` is empty.
    /// Throws InputError with the nearest name.
    [[nodiscard]] const Packet& command(std::string_view target, std::string_view name);
    /// In the order of definition; of every target if `target` is empty.
    [[nodiscard]] std::vector<const Packet*> packets(Kind kind, std::string_view target = "");

    [[nodiscard]] bool has_target(std::string_view target);
    [[nodiscard]] std::vector<std::string_view> targets();

    /// Why files were left out: their Ruby failed, which stops only the packets that they define or change.
    [[nodiscard]] std::vector<std::string> failures() const;

    /// The class with this file name, looked for first in the folders of `targets`.
    [[nodiscard]] std::optional<LinkClass> find_class(const std::string& file,
                                                      const std::vector<std::string>& targets);

    [[nodiscard]] Ruby& ruby() { return ruby_; }

private:
    struct Entry {
        Location location;
        std::optional<Source> built_in;
        bool loaded = false;
        std::optional<std::string> fault;
    };

    struct Failure {
        std::string target;
        std::string message;
        std::string text;
    };

    void load(std::string_view target, std::size_t before = SIZE_MAX);
    void load_once(std::size_t index);
    void load_later(std::string_view target, std::size_t after);
    [[nodiscard]] bool is_second_name(std::string_view target) const;
    void load_entry(std::size_t index);
    Packet& select(std::size_t index, Kind kind, const std::string& target, const std::string& name, bool create);
    [[nodiscard]] Packet* lookup(Kind kind, std::string_view target, std::string_view name);
    [[nodiscard]] const Failure* failure_touching(std::string_view target, std::string_view name,
                                                  bool exists) const;

    Ruby ruby_;
    Variables variables_;
    std::vector<Entry> entries_;
    std::deque<Packet> packets_;
    std::unordered_map<std::string, Packet*> by_name_;
    std::deque<std::string> defined_targets_;
    std::vector<Failure> failures_;
    std::string key_;
    const Packet* last_command_ = nullptr;
};

}  // namespace groundpipe::dictionary
