# shellcheck shell=bash
# Completion for the groundpipe tools. Options come from --help, and command names from tc-build --list.

# Candidates are matched here and never by compgen -W, which would expand a name from a definition file.
_groundpipe_offer() {
    local candidate
    while IFS= read -r candidate; do
        if [[ ${candidate,,} == "${current,,}"* && $candidate =~ ^[A-Za-z0-9_.-]+$ ]]; then
            COMPREPLY+=("$candidate")
        fi
    done
}

_groundpipe_commands() {
    local index word options=() names=()
    for ((index = 1; index < COMP_CWORD; index++)); do
        word=${COMP_WORDS[index]}
        if [[ $word == --mission || $word == --dict ]]; then
            options+=("$word" "${COMP_WORDS[++index]/#\~\//$HOME/}")
        elif [[ $word == --* && $word != --describe && $help =~ \ $word\ [^\ ] ]]; then
            ((++index))
        elif [[ $word != -* ]]; then
            names+=("$word")
        fi
    done
    # A line of the list starts with a name, or with a target and a name, followed by two spaces. The only
    # target need not be typed.
    "${COMP_WORDS[0]}" "${options[@]}" --list 2>/dev/null | sed 's/  .*//' |
        awk -v given="${#names[@]}" -v target="${names[0]-}" '
            given == 0 { print $1 }
            given == 0 && NF > 1 { targets += !seen[$1]++; commands = commands $2 "\n" }
            given == 1 && NF > 1 && toupper($1) == toupper(target) { print $2 }
            END { if (targets == 1) printf "%s", commands }' | sort -u
}

# Completes the last name of a list. A command that needs its target is left to be typed.
_groundpipe_allowed() {
    local index options=() before=${current%"${current##*,}"}
    local current=${current##*,}
    for ((index = 1; index < COMP_CWORD; index++)); do
        if [[ ${COMP_WORDS[index]} == --mission || ${COMP_WORDS[index]} == --dict ]]; then
            options+=("${COMP_WORDS[index]}" "${COMP_WORDS[index + 1]/#\~\//$HOME/}")
        fi
    done
    _groundpipe_offer < <(tc-build "${options[@]}" --list 2>/dev/null | sed 's/  .*//; s/.* //' | sort | uniq -u)
    COMPREPLY=("${COMPREPLY[@]/#/"$before"}")
}

_groundpipe() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} help
    help=$("${COMP_WORDS[0]}" --help 2>/dev/null | grep '^  -')
    COMPREPLY=()
    if [[ $previous == --mission ]]; then
        _groundpipe_offer < <(printf '%s\n' cts1 cts1-flight floripasat floripasat-flight)
    elif [[ $previous == --allow ]]; then
        _groundpipe_allowed
    elif [[ $previous == --* && $previous != --describe && $help =~ \ $previous\ ([^\ ]+) ]]; then
        _groundpipe_offer < <(grep -F '|' <<<"${BASH_REMATCH[1]}" | tr '|' '\n' | grep -v '^[A-Z]')
    elif [[ $current == -* ]]; then
        _groundpipe_offer < <(grep -oE '^  (-.,)?--[a-z0-9-]+' <<<"$help" | grep -oE -- '--.*')
    elif [[ ${COMP_WORDS[0]##*/} == tc-build ]]; then
        _groundpipe_offer < <(_groundpipe_commands)
    fi
}

complete -o default -F _groundpipe tc-build tc-check tc-frame tc-send tc-log tlm-decode tlm-files sat-sim \
    sat-passes sat-track groundpipe-pass groundpipe-auto groundpipe-report
