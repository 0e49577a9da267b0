// Why a run starts nothing new.
#pragma once

namespace groundpipe::pass {

enum class Ending {
    none,
    signal,
    loss_of_signal,
    dead_link,
    failed_command,
    unconfirmed_command,
    fault,
    held,       ///< By the failure of an earlier run.
    no_answer,  ///< What is left needs a link that answers.
};

}  // namespace groundpipe::pass
