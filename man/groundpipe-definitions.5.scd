groundpipe-definitions(5)

# NAME

groundpipe-definitions - COSMOS 4 projects, OpenC3 plugins, and their definition files

# DESCRIPTION

The command and telemetry definitions of Ball COSMOS 4.5.2 and of OpenC3 COSMOS 5 to 7 are taken
unchanged. *--mission* _FOLDER_ takes a whole project with its link, and *--dict* definitions
alone. The built-in missions are such files too, and a user's come after them, so they can add
and override.

*A project is code.* Its ERB, conversions and classes run with the user's rights, as in COSMOS.
Typed values reach them as data, never as source.

# PROJECTS

*An OpenC3 plugin*
	A folder with plugin.txt. *--var* _NAME_=_VALUE_ replaces a VARIABLE's default. Each TARGET line
	makes a target from a folder, whose own name is none. ERB, DISABLE_ERB, INTERFACE, PROTOCOL and
	the MAP lines are honoured; the other blocks have no bearing on the link.

*A COSMOS 4 project*
	A folder with config/targets. Its interfaces are those of cmd_tlm_server.txt, with
	INTERFACE_TARGET and AUTO_INTERFACE_TARGETS.

The interface's protocols are the mission's layers, and only its targets' packets go through it.
*tc-build*(1) refuses another's command if the interface was named, and otherwise warns.
Of several, *--interface* picks one, or else *--target* the one that has that target; a line of
hex may then lack the protocol, if that only marks where packets end. A serial interface gives the
defaults of *--baud*, *--parity*, *--stop-bits* and *--flow-control*. No address is ever used: it
is suggested when *--port* is missing. The limits are 10,000 targets and 1,000 interfaces.

RESPONSE and ERROR_RESPONSE are the conditions of *tc-send --await*, where no flag or mission file
gives others. If they name one packet, it counts as success, with a warning.

# PATHS OF --dict

*A target's folder*
	Its name is the target, whatever the files say, except for SYSTEM. The files are those that
	target.txt lists under COMMANDS and TELEMETRY, or else cmd_tlm/\*.txt in byte order. Names that
	start with an underscore are partials.

*A folder of targets, or a project's root*
	A target is read when it is first needed. A second name from DECLARE_TARGET in system.txt can
	be used, and selected by SYSTEM, but is not listed. So can the name of a plugin's folder that
	TARGET renames; it has no variables.

*A file, or a folder of .txt files*
	Each definition names its own target, unless the file is in a cmd_tlm folder.

# KEYWORDS

Those of both generations are read in any file. XTCE is not.

[[ RESTRICTED
:[ It needs consent, as a hazard does
|  OBFUSCATE
:  It is sent as given, and kept out of the journal, messages and records
|  VARIABLE_BIT_SIZE
:  The size is a count that stands before it. Writing sets the count
|  STRUCTURE, VIRTUAL
:  Members are named _BLOCK_._ITEM_. A virtual packet is neither built nor identified
|  VALIDATOR
:  It is not run, and *--describe* says so
|  ACCESSOR, TEMPLATE
:  Text packets (JSON, CBOR, XML, templates) are refused by name
|  PROCESSOR, SUBPACKETIZER
:  They are not run. What needs them is named under *problems*

These have no effect: DISABLE_MESSAGES, OVERLAP, IGNORE_OVERLAP, LIMITS_RESPONSE, LIMITS_GROUP,
LIMITS_GROUP_ITEM, RELATED_ITEM, SCREEN, KEY, CONVERTED_DATA, and what is said of the five items
that COSMOS gives every packet, such as RECEIVED_COUNT.

# OPENC3'S RULES

They hold in a plugin, and for a target whose target.txt has a LANGUAGE. Elsewhere COSMOS 4's do.

[[ *Topic*
:[ *COSMOS 4*
:[ *OpenC3*
|  A parameter with states
:  Any value in range
:  Its states alone
|  A number's default
:  A number
:  Or text, and then it has no range
|  HIDDEN after an item
:  Hides the packet
:  Hides the item, which is still sent and decoded
|  ERB on a comment line
:  Runs
:  Does not run
|  A string, then a backslash or a plus
:  An error
:  Goes on in the next line
|  MACRO_APPEND
:  Read
:  An error
|  Times from conversions
:  Milliseconds
:  Microseconds
|  A faulty or unknown line
:  Stops its target
:  Stops its packet

Either way the message has the file and line.

# BUILDING

Defaults are written first, in order of offset, through their conversions and without a range
check. Given values follow in the order given: state lookup, range check, conversion, overflow.
So a checksum parameter sees the given values only if it is itself given, last. A float becomes
an integer by truncation.

The offset of a little-endian bit field names its top bit, and the field runs toward lower
addresses. 010 is octal in offsets, sizes and arrays, and decimal in values. Unquoted 0x... is
bytes in a string's default or typed value, and text in DEFAULT_VALUE and STATE. Short arrays
are filled with zeros, except arrays of bit fields.

# SCRIPTS

The system's Ruby (3.0 or later) and Python start only when they are needed: Ruby for ERB that
does more than name a variable, and either for a conversion or a class. Inline conversions are in
the target's LANGUAGE. In Python the last line gives the result. A step may take 10 s, or
GROUNDPIPE_RUBY_TIMEOUT or GROUNDPIPE_PYTHON_TIMEOUT.

COSMOS's own conversion classes are built in: unix_time and its two variants, ip_read, ip_write,
bit_reverse, polynomial, segmented_polynomial, generic, object_read, object_write (from a JSON
object), and those behind the five items. A time of reception needs an input that has one.

ERB has target_name, render, a plugin's variables, Cosmos::USERPATH, and the lib folders of the
targets and the project. A script's packet has read, write, buffer, length, the items, its times
and given_values. There are Logger, ConfigParser's handle methods and the CRC classes, and for
protocols the identify and packet methods of System. The rest of COSMOS is absent.

A file whose ERB fails, or that finds no Ruby, is left out with a warning. Commands that it
defines or may change are refused; the others still build. A conversion that fails costs its
command or its field.

# A PROJECT'S OWN PROTOCOLS

A class may derive from Protocol, or from one of those in *groundpipe-formats*(5). An interface
class may derive from the TCP, UDP and serial ones, and override connect, write, read,
write_interface and read_interface. Both see the interface's name, OPTION and ENV lines; a SECRET
must already be in its variable or file. Each run of *tc-frame*(1) is a new connection to it, so a count starts again.
*tc-send*(1) and *tc-check*(1) run it too, to try the frames.

A packet that a class drops, or logs a warning about, is an error record. A class that cannot be
loaded is refused by name, and so are TEMPLATE, PREIDENTIFIED and an interface with a link of its
own. That stops only the direction that it serves; *--as* gives layers in its place. IgnorePacket
is honoured. CmdResponse, Override and a simulated target add nothing to the bytes.

# WHERE THIS DIFFERS FROM COSMOS

- Names keep the letter case of their definition in output, where COSMOS has capitals. They are
  matched in any case. A plugin's targets, and what scripts see, are in capitals; variables are exact.
- A hazardous state stays hazardous after a conversion, and when another state has its value.
- A typed string stays as typed: 007 does not become 7.
- target_name works in ERB with or without the @, and STATE may follow UNITS.
- A parameter given twice is refused, and so is a float typed as 5. or 1_0, an address with a part
  over 255, and a count that disagrees with what it counts.
- An array of variable size sets its count by its true size; OpenC3 6 takes each element for a
  byte. In a command a count can have no conversion, and serves one parameter. A structure needs
  a fixed size.
- Limits use the DEFAULT set and ignore persistence, so a packet decodes alike wherever it
  stands.
- Among packets whose IDs match, one of the right length wins.
- An integer wider than 64 bits decodes as hex. JSON has no NaN or Infinity, so they are
  strings. Times are in UTC. A script's true is "true" from Ruby, and 1 from Python.
- COSMOS's C extension can leave stray bits after an unaligned field of 31 or 32 bits. Those are
  not copied.
- A built command is only its bytes, so a protocol knows it by its IDs, and has no given_values.
- CONNECT_CMD and PERIODIC_CMD are not sent, and DATA_BITS is not applied; each draws a warning.
  A project's data files do not go through ERB.

# CTS1 COMMANDS

A command of the target CTS1 is text, and its parameters are its arguments, in order. UINT, INT
and FLOAT are decimal numbers within their range. STRING is text and BLOCK is hex, of at most
the size given, or of any if it is 0. *tc-build* puts a state's value in the place of its name.
Under cts1, names without a definition take any arguments.

```
COMMAND CTS1 set_gain BIG_ENDIAN "Set the receiver's gain"
  META READINESS flight_testing
  APPEND_PARAMETER gain 8 UINT 0 9 0
    STATE HIGH 9 HAZARDOUS "Saturates the receiver"
```

# META

[[ *Line*
:[ *Meaning*
|  READINESS _word_
:  Shown by *--list*. It goes before the parameters
|  ENUM [EXACT_CASE|COMMANDS]
:  A CTS1 argument must be a state's name, or a command's
|  BASE64
:  A CTS1 BLOCK is base64
|  BLANK_OK
:  A CTS1 argument may be blank
|  FROM callsign|key
:  The value comes from *--callsign* or *--key-file*
|  PAD LEFT|RIGHT _c_
:  A short string is filled with this character
|  FLAGS
:  States can be joined by bars
|  WARN_IF _value_ "_text_"
:  That value draws a warning
|  RANGE_REASON "_text_"
:  Said when a value is outside the parameter's range
|  NO_READING _value_...
:  These raw values are placeholders, and decode as null

A telemetry packet of the target CTS1 describes a beacon from its type byte, which should be its
first item and an ID.

# RULES

These META lines, anywhere in a command of any mission, act on its arguments. Each takes a
condition and a reason, both in double quotes. *--describe* shows them.

[[ HAZARDOUS_IF
:[ It builds only with consent
|  REFUSED_IF
:  It does not build
|  OUT_OF_RANGE_IF
:  It builds only with *--no-range-check*
|  WARN_IF
:  It draws a warning

```
SELECT_COMMAND EPS HEATER
  META HAZARDOUS_IF "MODE == 'ON' and DUTY > 80" "Overheats the battery"
```

A condition has parameter names, numbers, and 'text' or state names in single quotes, joined by
*or*, *and*, *not*, == != < <= > >=, *in* [_list_], *not in*, *like* (a shell pattern), + - \* %
and parentheses; or it is *true*. Text is compared without the spaces around it, and in its
letter case unless it is a choice (ENUM). An integer is taken as it lands in the packet, or before
its write conversion if it has one. NaN is beyond every bound. Arrays cannot be used.

[[ size(_x_)
:[ The bytes in a text or a BLOCK
|  typed(_parameter_)
:  Its text, with any spaces and leading zeros
|  lower(_text_)
:  In lower case
|  number(_x_)
:  A BLOCK as a big-endian number, or a text as one, without underscores; else 0
|  field(_text_, _separators_, _n_)
:  Part _n_, from 1, of those that are not empty; else ''

A condition has at most 4,000 characters and 32 levels. One that is faulty, or names no parameter
or state, stops its command, with the file and line.

The rules of cts1-flight are model-labelled from the firmware's source, and many of their
thresholds are estimates. An fs_write_file_hex that continues the one before it in a plan leaves
no gap, so its rules see the offset 0.

# SEE ALSO

*tc-build*(1), *tlm-decode*(1), *groundpipe-mission*(5), *groundpipe-formats*(5)
