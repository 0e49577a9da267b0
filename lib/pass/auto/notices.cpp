#include "pass/auto/notices.hpp"

#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t version = 1;

// A key may hold a file's name, which need not be text that JSON can keep.
std::string stored_key(const std::string& key) { return to_hex(sha256(as_bytes(key))).substr(0, 24); }

}  // namespace

Notices::Notices(std::string path) : path_(std::move(path)) {
    JsonParser parser;
    const JsonValue* json = parser.parse_object(read_if_there(path_));
    if (json == nullptr || (*json)["v"].count() != version) {
        return;
    }
    for (const JsonValue& each : (*json)["told"].children) {
        earlier_[std::string(each.key)] = {clamp_time(each["time"].count().value_or(0)),
                                           std::string(each["text"].text())};
    }
}

bool Notices::raise(const Notice& notice, Millis now) {
    const std::string key = stored_key(notice.key);
    if (standing_.contains(key)) {
        return false;
    }
    const auto earlier = earlier_.find(key);
    const bool is_new = earlier == earlier_.end();
    const bool is_due_again =
        !is_new && notice.repeat != Notice::Repeat::never && std::abs(now - earlier->second.time) >= orbit::one_day;
    standing_[key] = is_new || is_due_again ? Told{now, notice.finding.text} : earlier->second;
    const bool starts_now = is_new && notice.repeat != Notice::Repeat::daily_from_tomorrow;
    return notice.finding.is_news && (starts_now || is_due_again);
}

void Notices::keep(const std::string& key) {
    const auto earlier = earlier_.find(stored_key(key));
    if (earlier != earlier_.end()) {
        standing_.insert(*earlier);
    }
}

std::optional<std::string> Notices::text_of(const std::string& key) const {
    const auto earlier = earlier_.find(stored_key(key));
    return earlier != earlier_.end() ? std::optional(earlier->second.text) : std::nullopt;
}

void Notices::save() const {
    if (standing_ == earlier_) {
        return;
    }
    Buffer text;
    JsonWriter json(text);
    json.open().field("v", version).key("told").open();
    for (const auto& [key, told] : standing_) {
        json.escaped_key(key).open().field("time", told.time).field("text", told.text).close();
    }
    json.close().end_line();
    replace_private(path_, text.view());
}

}  // namespace groundpipe::pass
