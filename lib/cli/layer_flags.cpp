#include "cli/layer_flags.hpp"

#include <algorithm>

namespace groundpipe::cli {

void LayerFlags::declare(Tool& tool, const std::string& help, const std::vector<std::string_view>& taken) {
    tool.list("--as", join(framing::kind_names(), "|"), help, [this](const std::string& name) {
        names_layers_ = true;
        words_.emplace_back("", "--as=" + name);
        if (!iequals(name, "none")) {
            given_.add(name);
        }
    });
    for (const framing::Kind& kind : framing::kinds()) {
        tool.group(fmt::format("Layer {}", kind.name));
        for (const framing::Option& option : kind.options) {
            if (std::ranges::find(taken, option.name) == taken.end()) {
                declare_option(tool, kind.name, option);
            }
        }
    }
}

void LayerFlags::declare_option(Tool& tool, std::string_view layer, const framing::Option& option) {
    const std::string flag = fmt::format("--{}", option.name);
    if (option.placeholder.empty()) {
        tool.flag(flag, switches_.emplace_back(Switch{layer, option.name}).is_on, std::string(option.help));
        return;
    }
    const auto take = [this, layer, flag, name = option.name](const std::string& value) {
        given_.options[layer].add(name, value, flag);
        words_.emplace_back(layer, flag + "=" + value);
    };
    tool.option(flag, std::string(option.placeholder), std::string(option.help), take);
}

framing::Layering LayerFlags::given() const {
    framing::Layering layering = given_;
    for (const Switch& each : switches_) {
        if (each.is_on) {
            layering.options[each.layer].add(each.name, "true", fmt::format("--{}", each.name));
        }
    }
    return layering;
}

missions::Direction LayerFlags::over(const missions::Direction& direction) const {
    missions::Direction result = direction;
    result.layering = given();
    if (names_layers_) {
        result.is_known = true;
        result.refusal.clear();
    } else {
        result.layering.layers = direction.layering.layers;
        result.layering.may_be_absent = direction.layering.may_be_absent;
    }
    for (const auto& [layer, options] : direction.layering.options) {
        result.layering.options[layer].fall_back_on(options);
    }
    return result;
}

void LayerFlags::check_use(const std::vector<const framing::Layering*>& in_use) const {
    const framing::Layering layering = given();
    for (const auto& [layer, options] : layering.options) {
        const std::string_view name = layer;
        if (std::ranges::none_of(in_use, [&](const framing::Layering* each) { return each->uses(name); })) {
            throw UsageError("{} is an option of layer {}, which is not in use", options.any_origin(), name);
        }
    }
}

std::vector<std::string> LayerFlags::words_for(const framing::Layering& layering) const {
    std::vector<std::string> words;
    for (const auto& [layer, word] : words_) {
        if (layer.empty() || layering.uses(layer)) {
            words.push_back(word);
        }
    }
    for (const Switch& each : switches_) {
        if (each.is_on && layering.uses(each.layer)) {
            words.push_back(fmt::format("--{}", each.name));
        }
    }
    return words;
}

}  // namespace groundpipe::cli
