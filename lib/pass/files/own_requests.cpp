#include "pass/files/own_requests.hpp"

#include "base/text.hpp"
#include "cts1/parse.hpp"
#include "pass/send/journal.hpp"

namespace groundpipe::pass {
namespace {

// The path, the offset and the length, which the blob takes as one argument.
std::vector<std::string_view> fields_of(const cts1::Command& request) {
    std::vector<std::string_view> arguments = request.split_arguments();
    const bool through_blob = request.name == "exec_blob_from_fs" && !arguments.empty();
    return through_blob ? split(arguments.back(), ';') : arguments;
}

}  // namespace

bool OwnRequests::has_beginning(const std::string& name, std::uint64_t length) {
    if (!beginnings_) {
        beginnings_.emplace();
        Ledger ledger;
        read_journal(journal_, ledger, [](const std::string&) {});
        for (const Entry& entry : ledger.entries()) {
            const cts1::Command command = cts1::parse(entry.command, cts1::Dialect::flight).command;
            const std::vector<std::string_view> fields = fields_of(command);
            if (cts1::starts_download(command) && fields.size() == 3 &&
                parse_int<std::uint64_t>(trim(fields[1])) == 0) {
                beginnings_->emplace(trim(fields[0]), parse_int<std::uint64_t>(trim(fields[2])).value_or(0));
            }
        }
    }
    return length > 0 && beginnings_->contains({name, length});
}

}  // namespace groundpipe::pass
