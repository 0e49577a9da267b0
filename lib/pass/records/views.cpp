#include "pass/records/views.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

class JsonView final : public View {
public:
    explicit JsonView(std::vector<std::string> chosen) : chosen_(std::move(chosen)) {}

    void write(const JsonValue& record, Buffer& out) override {
        std::vector<const JsonValue*> kept{record.find("type")};
        for (const std::string& name : chosen_) {
            kept.push_back(find_value(record, name));
        }
        const auto is_kept = [&](const JsonValue& value) {
            return std::find(kept.begin(), kept.end(), &value) != kept.end();
        };
        JsonWriter json(out);
        json.open();
        for (const JsonValue& member : record.children) {
            if (is_kept(member)) {
                member.write(json.escaped_key(member.key));
            } else if (std::any_of(member.children.begin(), member.children.end(), is_kept)) {
                json.escaped_key(member.key).open();
                for (const JsonValue& inner : member.children) {
                    if (is_kept(inner)) {
                        inner.write(json.escaped_key(inner.key));
                    }
                }
                json.close();
            }
        }
        json.end_line();
    }

private:
    std::vector<std::string> chosen_;
};

}  // namespace

std::unique_ptr<View> make_json_view(std::vector<std::string> chosen) {
    return std::make_unique<JsonView>(std::move(chosen));
}

std::vector<std::string> record_keys(const RecordTypes& types, bool all) {
    constexpr std::array<std::string_view, record_type_count> by_type{
        "tssent code duration_ms parts complete missing text",
        "time time_source context system severity message text",
        "layout offset length seq total data",
        "time layout hex",
        "time layout stored hex",
        "hex",
        "time layout hex",
        "target packet limits",
        "target packet",
        "hex",
        "error file line byte hex",
    };
    std::string names = "type received station crc";
    for (std::size_t index = 0; index < by_type.size(); ++index) {
        names += types[index] ? " " + std::string(by_type[index]) : "";
    }
    names += all ? " csp csp.priority csp.src csp.dst csp.dport csp.sport csp.flags fields limits problems part "
                   "command layout_guessed log_damaged extra payload time stored target packet "
                   "ax25 ax25.source ax25.destination ax25.via ax25.control ax25.pid"
                 : "";
    std::vector<std::string> keys;
    for (const std::string_view name : split(names, ' ')) {
        if (std::find(keys.begin(), keys.end(), name) == keys.end()) {
            keys.emplace_back(name);
        }
    }
    return keys;
}

const JsonValue* find_value(const JsonValue& record, std::string_view name) {
    const auto member = [](const JsonValue& object, std::string_view key) -> const JsonValue* {
        const auto found = std::find_if(object.children.begin(), object.children.end(),
                                        [&](const JsonValue& each) { return iequals(each.key, key); });
        return found != object.children.end() ? &*found : nullptr;
    };
    std::string_view inner = name;
    const std::string_view outer = take_until(inner, '.');
    for (const JsonValue* found : {record.find(name), member(record["fields"], name),
                                   inner.empty() ? member(record, name) : member(record[outer], inner)}) {
        if (found != nullptr) {
            return found;
        }
    }
    return nullptr;
}

std::string plain_text(const JsonValue& value) {
    if (value.is_null() || value.get<std::string_view>()) {
        return std::string(value.text());
    }
    Buffer text;
    JsonWriter json(text);
    value.write(json);
    return std::string(text.view().substr(0, text.size() - 1));
}

}  // namespace groundpipe::pass
