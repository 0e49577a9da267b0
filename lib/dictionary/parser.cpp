#include "dictionary/parser.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/additions.hpp"
#include "dictionary/built_in.hpp"
#include "dictionary/item_parser.hpp"

namespace groundpipe::dictionary {
namespace {

// Valid in COSMOS, with no bearing on bytes or values.
const std::vector<std::string_view> passed_over{"DISABLE_MESSAGES",
                                                "PROCESSOR",
                                                "LIMITS_RESPONSE",
                                                "LIMITS_GROUP",
                                                "LIMITS_GROUP_ITEM",
                                                "OVERLAP",
                                                "IGNORE_OVERLAP",
                                                "RELATED_ITEM",
                                                "SCREEN",
                                                "CONVERTED_DATA",
                                                "KEY"};

// In the order of Rule::Effect.
const std::vector<std::string_view> rule_names{"HAZARDOUS_IF", "REFUSED_IF", "OUT_OF_RANGE_IF", "WARN_IF"};

// A parameter's WARN_IF may give one value in the place of a condition.
bool is_value_warning(const Statement& statement) {
    const std::string value = statement.optional(1);
    return iequals(statement[0], "WARN_IF") && value != "true" && value.find_first_of(" =<>") == std::string::npos;
}

class Parser {
public:
    Parser(const Source& source, const RubyScope& scope, const PacketFinder& find)
        : source_(source), scope_(scope), find_(find) {}

    void run() {
        for_each_statement(source_, [this](const Statement& statement) { handle_or_refuse(statement); }, in_ruby_);
        if (in_ruby_ || macro_) {
            throw UsageError("{}:{}: this {} is never ended", source_.path, in_ruby_ ? ruby_->line : macro_->line,
                             in_ruby_ ? "generic conversion" : "MACRO_APPEND_START");
        }
        for (const auto& [packet, line] : touched_) {
            try {
                complete_packet(*packet, find_);
            } catch (const InputError& fault) {
                if (!scope_.is_openc3) {
                    throw UsageError("{}: {}", place_of(line), fault.what());
                }
                refuse(*packet, line, fault.what());
            }
        }
    }

private:
    using Step = void (Parser::*)(const Statement&);

    struct Macro {
        int first;
        int last;
        std::string format;
        std::size_t start;
        std::size_t line;
    };

    static const std::map<std::string_view, Step>& steps() {
        static const std::map<std::string_view, Step> table{
            {"COMMAND", &Parser::start_packet},
            {"TELEMETRY", &Parser::start_packet},
            {"SELECT_COMMAND", &Parser::start_packet},
            {"SELECT_TELEMETRY", &Parser::start_packet},
            {"SELECT_PARAMETER", &Parser::select_item},
            {"SELECT_ITEM", &Parser::select_item},
            {"DELETE_PARAMETER", &Parser::select_item},
            {"DELETE_ITEM", &Parser::select_item},
            {"HAZARDOUS", &Parser::set_hazard},
            {"HIDDEN", &Parser::set_flag},
            {"DISABLED", &Parser::set_flag},
            {"ALLOW_SHORT", &Parser::set_flag},
            {"META", &Parser::set_meta},
            {"STRUCTURE", &Parser::start_structure},
            {"APPEND_STRUCTURE", &Parser::start_structure},
            {"MACRO_APPEND_START", &Parser::start_macro},
            {"MACRO_APPEND_END", &Parser::end_macro},
            {"READ_CONVERSION", &Parser::set_ruby_conversion},
            {"WRITE_CONVERSION", &Parser::set_ruby_conversion},
            {"GENERIC_READ_CONVERSION_START", &Parser::set_ruby_conversion},
            {"GENERIC_WRITE_CONVERSION_START", &Parser::set_ruby_conversion},
        };
        return table;
    }

    [[nodiscard]] std::string place_of(std::size_t line) const { return fmt::format("{}:{}", source_.path, line); }

    void refuse(Packet& packet, std::size_t line, std::string_view cause) const {
        if (packet.refusal.empty()) {
            packet.refusal = fmt::format("{}: {}", place_of(line), cause);
        }
    }

    // OpenC3 keeps growing, so in a plugin a line that is not understood costs only its packet.
    void handle_or_refuse(const Statement& statement) {
        const bool is_inside_packet = packet_ != nullptr && !statement.keyword.ends_with("COMMAND") &&
                                      !statement.keyword.ends_with("TELEMETRY");
        const bool is_packet_line = is_inside_packet && !in_ruby_;
        if (is_packet_line && !packet_->refusal.empty()) {
            pass_over(statement);
        } else if (!is_packet_line || !scope_.is_openc3) {
            handle(statement);
        } else {
            try {
                handle(statement);
            } catch (const InputError& fault) {
                refuse(*packet_, statement.line, fault.what());
                pass_over(statement);
            }
        }
    }

    void pass_over(const Statement& statement) {
        if (statement.keyword.starts_with("GENERIC_") && statement.keyword.ends_with("_START")) {
            unused_ = {.line = statement.line};
            ruby_ = &unused_;
            in_ruby_ = true;
        }
    }

    void handle(const Statement& statement) {
        const std::string& keyword = statement.keyword;
        if (in_ruby_) {
            in_ruby_ = keyword != "GENERIC_READ_CONVERSION_END" && keyword != "GENERIC_WRITE_CONVERSION_END";
            ruby_->code.append(in_ruby_ ? statement.raw : "").append("\n");
        } else if (defines_item(keyword)) {
            item_ = &parse_item(statement, packet(statement));
        } else if (const auto step = steps().find(keyword); step != steps().end()) {
            (this->*step->second)(statement);
        } else if (modifies_packet(keyword)) {
            modify_packet(statement, packet(statement), place_of(statement.line));
        } else if (!keyword.empty() &&
                   !modify_item(statement, item_, packet_ != nullptr ? packet_->kind : Kind::command) &&
                   std::find(passed_over.begin(), passed_over.end(), keyword) == passed_over.end()) {
            std::vector<std::string_view> known = item_modifiers();
            known.insert(known.end(), {"PARAMETER", "APPEND_PARAMETER", "ID_PARAMETER", "APPEND_ID_PARAMETER",
                                       "ITEM", "APPEND_ITEM"});
            const std::vector<std::string_view> added = packet_modifiers();
            known.insert(known.end(), added.begin(), added.end());
            for (const auto& each : steps()) {
                known.push_back(each.first);
            }
            throw InputError("unknown keyword {}{}", quote(keyword), did_you_mean(keyword, known));
        }
    }

    [[nodiscard]] Packet& packet(const Statement& statement) const {
        if (packet_ == nullptr) {
            throw InputError("{} must follow a COMMAND or TELEMETRY line", statement.keyword);
        }
        return *packet_;
    }

    void start_packet(const Statement& statement) {
        const bool create = !statement.keyword.starts_with("SELECT");
        create ? statement.expect(3, 4, "TARGET NAME BIG_ENDIAN|LITTLE_ENDIAN [\"description\"]")
               : statement.expect(2, 2, "TARGET NAME");
        if (macro_) {
            throw InputError("the MACRO_APPEND_START on line {} is not ended", macro_->line);
        }
        const std::endian order = create ? parse_byte_order(statement[2]) : std::endian::big;
        packet_ = &find_(statement.keyword.ends_with("COMMAND") ? Kind::command : Kind::telemetry, statement[0],
                         statement[1], create);
        item_ = nullptr;
        touched_.try_emplace(packet_, statement.line);
        if (create) {
            packet_->is_openc3 = scope_.is_openc3;
            packet_->order = order;
            packet_->description = statement.optional(3);
        }
    }

    void start_structure(const Statement& statement) {
        item_ = &add_structure(statement, packet(statement), find_);
    }

    void select_item(const Statement& statement) {
        statement.expect(1, 1, "NAME");
        std::vector<Item>& items = packet(statement).items;
        // What a file says of these has no effect here.
        if (is_reserved_item(statement[0]) && packet_->find(statement[0]) == nullptr) {
            reserved_ = {};
            reserved_.name = statement[0];
            reserved_.type = Type::derived;
            item_ = statement.keyword.starts_with("SELECT") ? &reserved_ : nullptr;
            return;
        }
        const auto item = items.begin() + (&packet_->item(statement[0]) - items.data());
        item_ = statement.keyword.starts_with("SELECT") ? &*item : nullptr;
        if (item_ == nullptr) {
            items.erase(item);
        }
    }

    void set_hazard(const Statement& statement) {
        statement.expect(0, 1, "[\"why\"]");
        Packet& current = packet(statement);
        current.hazard = statement.words.empty() ? current.hazard.value_or("") : statement[0];
    }

    void set_flag(const Statement& statement) {
        statement.expect(0, 0, "alone");
        Packet& current = packet(statement);
        if (scope_.is_openc3 && statement.keyword == "HIDDEN" && item_ != nullptr) {
            item_->hidden = true;
            return;
        }
        (statement.keyword == "ALLOW_SHORT" ? current.allow_short : current.hidden) = true;
        current.disabled = current.disabled || statement.keyword == "DISABLED";
    }

    void set_meta(const Statement& statement) {
        statement.expect(1, SIZE_MAX, "NAME [VALUE...]");
        const std::string name = uppered(statement[0]);
        const auto rule = std::find(rule_names.begin(), rule_names.end(), name);
        if (rule != rule_names.end() && !is_value_warning(statement)) {
            add_rule(statement, static_cast<Rule::Effect>(rule - rule_names.begin()));
            return;
        }
        // Any other name is the user's own, but a misspelt rule would be passed over in silence.
        if (const std::string hint =
                name.ends_with("IF") && rule == rule_names.end() ? did_you_mean(name, rule_names) : "";
            !hint.empty()) {
            throw InputError("META {} is no rule{}", name, hint);
        }
        (item_ != nullptr ? item_->meta : packet(statement).meta)[name] = statement.from(1);
    }

    void add_rule(const Statement& statement, Rule::Effect effect) {
        statement.expect(3, 3, uppered(statement[0]) + R"( "CONDITION" "reason")");
        if (packet(statement).kind != Kind::command) {
            throw InputError("{} is a rule for a command, and this is telemetry", statement[0]);
        }
        packet_->rules.push_back({effect, statement[1], statement[2], source_.path, statement.line});
    }

    void set_ruby_conversion(const Statement& statement) {
        if (item_ == nullptr) {
            throw InputError("{} must follow a parameter or an item", statement.keyword);
        }
        const bool generic = statement.keyword.starts_with("GENERIC");
        generic ? statement.expect(0, scope_.is_openc3 ? 3 : 2, "[TYPE BITS]")
                : statement.expect(1, SIZE_MAX, "FILE.rb [ARGUMENT...]");
        Conversion& slot = contains(statement.keyword, "READ") ? item_->read_conversion : item_->write_conversion;
        slot = RubyConversion{scope_, source_.path, statement.line, "", statement.from(generic ? SIZE_MAX : 0)};
        if (generic) {
            ruby_ = &std::get<RubyConversion>(slot);
            in_ruby_ = true;
        } else {
            slot = resolve_built_in(std::get<RubyConversion>(std::move(slot)));
        }
    }

    void start_macro(const Statement& statement) {
        if (scope_.is_openc3) {
            throw InputError("OpenC3 has no MACRO_APPEND_START; write an ERB loop");
        }
        statement.expect(2, 3, "FIRST LAST [\"name format\"]");
        const auto first = parse_int<std::int16_t>(statement[0]);
        const auto last = parse_int<std::int16_t>(statement[1]);
        const std::string format = statement.words.size() > 2 ? statement[2] : "%s%d";
        if (macro_ || !first || !last || std::count(format.begin(), format.end(), '%') != 2) {
            throw InputError(
                "a macro takes two indexes below 32768 and a format with %s and %d, and cannot be nested");
        }
        macro_ = {*first, *last, format, packet(statement).items.size(), statement.line};
    }

    [[nodiscard]] std::string macro_name(const std::string& name, int index) const {
        const std::size_t second = macro_->format.rfind('%');
        const std::string front = macro_->format.substr(0, second);
        const std::string back = macro_->format.substr(second);
        const bool name_first = back[std::min(back.find_first_of("sd"), back.size() - 1)] == 'd';
        return format_value(front, name_first ? Value(name) : Integer{index}) +
               format_value(back, name_first ? Integer{index} : Value(name));
    }

    void end_macro(const Statement& statement) {
        if (!macro_ || macro_->start >= packet_->items.size()) {
            throw InputError("{} needs a MACRO_APPEND_START and appended items before it", statement.keyword);
        }
        const std::vector<Item> block(packet_->items.begin() + static_cast<std::ptrdiff_t>(macro_->start),
                                      packet_->items.end());
        for (std::size_t i = 0; i < block.size(); ++i) {
            packet_->items[macro_->start + i].name = macro_name(block[i].name, macro_->first);
        }
        for (int index = macro_->first; index != macro_->last;) {
            index += macro_->first < macro_->last ? 1 : -1;
            for (Item copy : block) {
                copy.name = macro_name(copy.name, index);
                packet_->append(std::move(copy));
            }
        }
        macro_.reset();
        item_ = nullptr;
    }

    const Source& source_;
    const RubyScope& scope_;
    const PacketFinder& find_;
    Packet* packet_ = nullptr;
    Item* item_ = nullptr;
    Item reserved_;
    RubyConversion* ruby_ = nullptr;
    RubyConversion unused_;
    /// With the line where each was first named.
    std::map<Packet*, std::size_t> touched_;
    bool in_ruby_ = false;
    std::optional<Macro> macro_;
};

}  // namespace

void parse_definitions(const Source& source, const RubyScope& scope, const PacketFinder& find) {
    Parser(source, scope, find).run();
}

}  // namespace groundpipe::dictionary
