// Package source holds the text of input files, positions in them, and the one
// error type that carries a position and a message.
package source

import (
	"strings"
	"unicode/utf8"
)

// A File is an input decoded to UTF-8, or a text given on the command line.
type File struct {
	Name string
	Text string
}

// A Pos is a range of bytes in a file. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
	Length int
}

// LineColumn gives the position's line and column, both counted from 1, the
// column in characters. It gives 0, 0 for a position that is nowhere.
func (p Pos) LineColumn() (line, column int) {
	if p.File == nil {
		return 0, 0
	}
	before := p.File.Text[:min(p.Offset, len(p.File.Text))]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[lineStart:]) + 1
}

// A Fragment is a text to parse and the place that it came from.
type Fragment struct {
	Text string
	Pos  Pos
	// Offsets gives the offset in the file of each byte of Text, and of its end.
	// It is nil when Text stands at Pos unchanged, with no escape or entity undone.
	Offsets []int
}

// Whole is the file as one fragment.
func (f *File) Whole() Fragment {
	return Fragment{Text: f.Text, Pos: Pos{File: f, Length: len(f.Text)}}
}

// At gives the place in the file of Text[from:to].
func (f Fragment) At(from, to int) Pos {
	if f.Offsets == nil {
		return Pos{File: f.Pos.File, Offset: f.Pos.Offset + from, Length: to - from}
	}
	return Pos{File: f.Pos.File, Offset: f.Offsets[from], Length: f.Offsets[to] - f.Offsets[from]}
}
