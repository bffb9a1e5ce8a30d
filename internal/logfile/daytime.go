package logfile

import (
	"cmp"
	"errors"
	"strings"
)

const settleColumns = "say which with --columns time=TIME or --columns time=DATE+TIME"

var (
	errNoTimeOfDay  = errors.New("to be joined to a date it has to be a time of day, such as 14:30")
	errUnitsOrClock = errors.New("beside a date it may be a number of units or a time of day; " + settleColumns)
)

// stamp reads a row's time, and joins it to the date in another column, if there is one.
func (r *reader) stamp(day string, when *cell) (stamp, error) {
	if day == "" || when.text == "" {
		when.text += day
		return scanStamp(when.text, r.Options)
	}
	clock, joins := timeOfDay(when.text)
	alone, err := scanStamp(when.text, r.Options)
	switch counts, asked := err == nil && alone.kind == Number, r.Columns.Time != ""; {
	case joins && (asked || !counts):
		when.text = day + " " + clock
		return scanStamp(when.text, r.Options)
	case counts && asked:
		return alone, errNoTimeOfDay
	case joins && len(when.text) > len("23"):
		return alone, errUnitsOrClock
	case joins && !r.doubted:
		r.doubted = true
		r.log.Warnings.Addf(r.pos(*when), "this is read as a number of %ss, but beside a date it may be an hour of that day; %s", r.Calendar.UnitName(), settleColumns)
	}
	return alone, err
}

// colonless matches 9, 930, 093015, 9.30, 09.30.15 and 9h30, also before "am" or "pm".
var colonless = pattern(`(?i)^([01]?\d|2[0-4])(?:([0-5]\d)([0-5]\d)?|[.h]([0-5]\d)(?:\.([0-5]\d))?)?([ \x{a0}\x{202f}]*[ap]\.?m\.?.*)?$`)

// timeOfDay gives a text with colons, if it is a time with no date.
func timeOfDay(text string) (string, bool) {
	if _, count, rest := digits(text); count <= 2 && strings.HasPrefix(rest, ":") {
		return text, true
	}
	parts := colonless().FindStringSubmatch(text)
	if parts == nil {
		return "", false
	}
	return parts[1] + ":" + cmp.Or(parts[2], parts[4], "00") + ":" + cmp.Or(parts[3], parts[5], "00") + parts[6], true
}
