groundpipe-pass(1)

# NAME

groundpipe-pass - run one unattended pass

# SYNOPSIS

*groundpipe-pass* *--plan* _FILE_ *--aos* _TIME_ *--los* _TIME_ *--dir* _DIR_ [_options_] [*--* _tc-send options_]

# DESCRIPTION

Builds and checks the plan, with the guard under cts1-flight, waits for AOS, sends with
*--await*, and listens until LOS. The downlink goes straight to disk. Afterwards it decodes it,
updates the journal, rebuilds files and writes a summary.

The plan is built once. Running again with the same _DIR_, after a crash or in the next pass,
resumes it; times in the plan stay as they were built. After a failed command it refuses to go
on until _DIR_/failed is deleted.

It is silent and exits 0 if all went well. Otherwise it prints the summary and exits as
*groundpipe*(7) lists: 4 means that a command is unconfirmed or unsent, or that a file is
unfinished.

# OPTIONS

*--files* _DIR_
	Where downlinked files are rebuilt. Give the same one for every pass to join their chunks. The
	default is files in *--dir*.

*--frame* '_OPTIONS_'
	For *tc-frame*(1), split at spaces; or bare, for no framing.

*--hazardous-ok*
	As for *tc-build*(1).

*--mission*, *--port*, *--key-file*
	See *groundpipe*(7).

# FILES

In _DIR_: plan, built, check.txt and frames from the build; downlink-_TIME_.raw from each pass;
records.jsonl, summary.txt, and fetch.plan, which asks for what files lack.

# EXAMPLES

```
$ groundpipe-pass --mission cts1-flight --plan pass.plan --aos now --los +6s --dir pass-1
```

# SEE ALSO

*groundpipe-passes*(7)
