// The verdict on a pass, and what there is to do. Cron's mail and the page both come from here.
#pragma once

#include <span>

#include "pass/report/digest.hpp"
#include "pass/report/pass_record.hpp"

namespace groundpipe::pass {

/// A line of tlm-files.
struct FileFate {
    std::string path;
    std::string name;
    std::optional<std::uint64_t> size;
    std::uint64_t received = 0;
    bool is_complete = false;
    bool is_verified = false;
    bool fails_hash = false;
    std::vector<std::pair<std::uint64_t, std::uint64_t>> missing;
};

/// Those that are unfinished, and the finished ones too if any chunk came.
[[nodiscard]] std::vector<FileFate> read_file_fates(const std::string& path, const Digest& digest);

struct Assessment {
    enum class Grade { good, worth_a_look, needs_action };

    Assessment(const PassRecord& record, const Digest& digest, const std::vector<FileFate>& files);

    Grade grade = Grade::good;
    /// "All went well"
    std::string verdict;
    /// "5 commands: 4 ok, 1 scheduled. 31 packets heard."
    std::string tally;
    /// Those that call for action come first.
    std::vector<Finding> findings;
};

/// "5 commands: 4 ok, 1 scheduled", or "". The guard does not count, as no plan asks for it.
[[nodiscard]] std::string count_commands(std::span<const PlanFate> plans);

/// Of those that are news: a fault of the disk or the port outranks a refusal, and that the rest.
[[nodiscard]] Exit exit_status_of(const std::vector<Finding>& findings);

}  // namespace groundpipe::pass
