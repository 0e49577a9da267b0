// --as, and the flags that the layers declare.
#pragma once

#include <list>

#include "cli/tool.hpp"
#include "missions/mission.hpp"

namespace groundpipe::cli {

class LayerFlags {
public:
    /// Comes after the tool's own options, as each layer has a heading. `taken` are names that the tool uses
    /// itself.
    void declare(Tool& tool, const std::string& help, const std::vector<std::string_view>& taken = {});

    [[nodiscard]] bool names_layers() const { return names_layers_; }
    /// What the mission says, as the flags change it.
    [[nodiscard]] missions::Direction over(const missions::Direction& direction) const;
    /// Throws UsageError for a flag of a layer that none of these has.
    void check_use(const std::vector<const framing::Layering*>& in_use) const;
    /// The flags again, for a tool that has only these layers.
    [[nodiscard]] std::vector<std::string> words_for(const framing::Layering& layering) const;

private:
    struct Switch {
        std::string_view layer;
        std::string_view name;
        bool is_on = false;
    };

    void declare_option(Tool& tool, std::string_view layer, const framing::Option& option);
    [[nodiscard]] framing::Layering given() const;

    framing::Layering given_;
    bool names_layers_ = false;
    std::list<Switch> switches_;
    /// Each with its layer; --as has none.
    std::vector<std::pair<std::string_view, std::string>> words_;
};

}  // namespace groundpipe::cli
