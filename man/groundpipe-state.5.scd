groundpipe-state(5)

# NAME

groundpipe-state - the files that the tools keep

# DESCRIPTION

The journal, the pass folder and a folder of downloads are at version 2, and the rest at version 1.
Every earlier version opens; a file from a later release is refused, except for notices.json. The configuration file and a
mission file may say *version = 1*. The journal names a mission file or a project by its absolute path,
and after a # the interface, if one was picked from several.

# THE STATE FOLDER

*tssent*
	One line: groundpipe-tssent, the version, the last value, a ceiling and the boot id. Only a new
	ceiling is synced, 10 s ahead; after a reboot counting resumes from it.

*tel-id*
	One line: groundpipe-tel-id, the version, and the next TEL_ID.

*undelivered-*_TIME_*-*_PID_
	Bytes that standard output did not take while a port was open, as they were.

*journal.jsonl*
	Private to the user, only appended to, and safe for concurrent writers. A torn line is passed
	over. Each line has *v*, *event*, *time* and *run*, and *simulated* if the port was sat-sim's.
	To archive it, move it when no plan is left to resume.

[[ *Event*
:[ *Further keys*
:[ *Meaning*
|  start
:  mission, plan, afresh
:  A run begins; afresh is without --resume
|  end
:  \-
:  It ends in good order
|  plan
:  plan
:  Names the run's plan, or is a pass folder's bookmark
|  send
:  id, mission, plan, tssent, tsexec, command
:  An attempt is about to go
|  unsent
:  id
:  That attempt never left
|  status
:  id, status, code, text, owed
:  What was learnt; owed while copies, or the link's answer, are due
|  aired, receipt
:  id
:  A scheduled command is owed nothing more, or is aboard
|  clash
:  id
:  Its tssent was taken, so a dropped repeat proves nothing
|  suspect
:  id
:  A failure that named no command may be this one's
|  failure
:  tssent, code, text
:  A failure of a command that the run was not waiting for
|  hold, release
:  id
:  The file failed was written for this failure; the plan may go past it
|  beacon, uptime
:  uptime_ms
:  A beacon as it arrived, or from records with the time it was made
|  reboot
:  id, tsexec
:  A command that reboots is about to go

An id is a hash of the command's text. Without a tssent, it is a hash of the plan up to that
message, a hyphen, and the first run that sent it.

Lines of version 1 stay as they are. They name no mission, plan or link, so they count on both
links, and a run of theirs belongs to any plan that holds all that it sent.

# A FOLDER OF DOWNLOADS

*download-*_N_*.part*
	The bytes so far, at their offsets. The gaps read as zeros.

*.tlm-files.jsonl*
	Replaced in one step, after the bytes are on disk. The first line has *v* and *last_id*. A line
	with *id* is a download: *have* lists the start and end of each valid range, *published* is its
	path once complete, and the rest is the evidence so far. Of that, *guessed* lists ranges that
	only fit a gap, *unbroken* counts the bytes that came in one unbroken request, *name_tied* says
	that the name is known to be theirs, and *hashed_at* places its hash among the others. *marks*
	are fingerprints of the input, by which the same records are known again. A line with
	*claimed_size* is a hash that no file has matched yet; *order* places it likewise.

Version 1 did not record how pieces were joined. Its finished files stay finished, and its
unfinished ones need a hash or one unbroken request.

# A PASS FOLDER

See *groundpipe-pass*(1). The file version holds its version, and built-at the time of building.
state.json has the plan's *id* in the journal; the *aos*, *mission*, *frame*, *hazardous_ok*, *allow* and
a salted 32-bit hash of the *keys* that it was built with; *plan_sha256* and *frames_sha256*; and for *real* runs and each
*rehearsal*, the latest bookmark and its journal.

A folder of version 1 gains state.json on its first run, if the journal has its commands or its
run. If it has a failure but no file failed, that counts as released only if its summary gives
the exit status 1, as the file was then there to delete.

# THE RECORD OF A PASS

pass.json is what *groundpipe-report*(1) reads beside records.jsonl and files.jsonl. Its times are
Unix milliseconds, and 0 is none. A pass folder that lacks it is read from its summary.txt.

[[ *Keys*
:[ *Hold*
|  v, mission, simulated, final
:  final is false until *groundpipe-auto* has taken stock
|  satellite, station, aos, tca, los, max_elevation, track
:  The prediction; track has pairs of azimuth and elevation at equal steps
|  began, ended, heard
:  When the port was listened to, and the spans in which bytes came
|  booted_before, held_before
:  The latest known boot, and the file failed, when it began
|  outages, reboots, findings
:  Text; a finding has status, text, advice, and news if cron hears of it
|  plans
:  Each has name, id, kind, state, started, warnings and commands
|  commands
:  As in *tc-log*(1), with id, guard, fault, reason, pending, may_have_failed and released

# THE FOLDER OF GROUNDPIPE-AUTO

See *groundpipe-auto*(1) for what the operator uses. Folders in passes and plans/flown, and files in
done, may be deleted or moved away.

*auto.json*
	*v*, *simulated* while only rehearsals have flown, and the *id* with which the journal's names
	for its plans begin.

*plans/open/*_NAME_, *plans/flown/*_NAME_
	A pass folder for each queued plan that has gone out. Without the open one, the plan would be
	flown again from its start. source has the time of change of the plan's file. A finished plan is
	first moved in as flown, so that no crash leaves it in the queue, and name has its name there.

*passes/*_AOS_
	AOS is as in 20300101T031200Z. The file unfinished is there until its report is written and cron
	told. every-pass and gaps are pass folders.

*failed*
	The failures that hold the queue.

*notices.json*
	*v*, and in *told* the *time* and *text* of each standing notice, under a hash. To delete it only
	repeats them.

*elements.spare*, *flight.lock*, *notices.lock*
	The last elements that were good, and the locks, which end with their process.
