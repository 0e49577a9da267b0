groundpipe-definitions(5)

# NAME

groundpipe-definitions - COSMOS definition files

# DESCRIPTION

*--dict* takes the command and telemetry definitions of Ball COSMOS 4.5.2 unchanged. The
built-in missions are such files too, and a user's come after them, so they can add and
override.

*Definition files are code.* ERB and Ruby conversions run with the user's rights, as in COSMOS.
Typed values reach Ruby as data, never as source.

# PATHS

*A target's folder*
	Its name is the target, whatever the files say, except for SYSTEM. The files are those that
	target.txt lists under COMMANDS and TELEMETRY, or else cmd_tlm/\*.txt in byte order. Names that
	start with an underscore are partials.

*A folder of targets, or a project's root*
	A target is read when it is first needed. A second name from DECLARE_TARGET in system.txt can
	be used, and selected by SYSTEM, but is not listed.

*A file, or a folder of .txt files*
	Each definition names its own target, unless the file is in a cmd_tlm folder.

# KEYWORDS

All of COSMOS's keywords for commands and telemetry are read. These have no effect:
DISABLE_MESSAGES, PROCESSOR, OVERLAP, IGNORE_OVERLAP, LIMITS_RESPONSE, LIMITS_GROUP and
LIMITS_GROUP_ITEM, and what is said of the five items that COSMOS gives every packet, such as
RECEIVED_COUNT. An unknown one is an error with its file and line. XTCE is not read.

# BUILDING

Defaults are written first, in order of offset, through their conversions and without a range
check. Given values follow in the order given: state lookup, range check, conversion, overflow.
So a checksum parameter sees the given values only if it is itself given, last. A float becomes
an integer by truncation.

The offset of a little-endian bit field names its top bit, and the field runs toward lower
addresses. 010 is octal in offsets, sizes and arrays, and decimal in values. Unquoted 0x... is
bytes in a string's default or typed value, and text in DEFAULT_VALUE and STATE. Short arrays
are filled with zeros, except arrays of bit fields.

# RUBY

The system's Ruby (3.0 or later) starts only for a file with ERB or a Ruby conversion. ERB has
@target_name, render, Cosmos::USERPATH, and the lib folders of the targets and the project. A
conversion's packet has read, write, buffer, length, the items and given_values. The rest of
COSMOS is absent.

A file whose Ruby fails, or that finds no Ruby, is left out with a warning. Commands that it
defines or may change are refused; the others still build.

# WHERE THIS DIFFERS FROM COSMOS

- A hazardous state stays hazardous after a conversion, and when another state has its value.
- A typed string stays as typed: 007 does not become 7.
- target_name works in ERB without the @, and STATE may follow UNITS.
- A parameter given twice is refused, and so is a float typed as 5. or 1_0.
- Limits use the DEFAULT set and ignore persistence, so a packet decodes alike wherever it
  stands.
- Among packets whose IDs match, one of the right length wins.
- An integer wider than 64 bits decodes as hex. JSON has no NaN or Infinity, so they are
  strings.
- COSMOS's C extension can leave stray bits after an unaligned field of 31 or 32 bits. Those are
  not copied.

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

*tc-build*(1), *tlm-decode*(1)
