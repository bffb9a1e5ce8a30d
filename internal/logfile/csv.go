package logfile

import (
	"errors"
	"slices"
	"strings"
)

// maxTitleLines is how far down the header is looked for.
const maxTitleLines = 100

// A scanner splits text into records as RFC 4180 says, but lets a quotation mark
// stand inside an unquoted cell. Unlike encoding/csv it does so without letting
// an open quotation swallow the rows after it, and it copies nothing.
type scanner struct {
	text      string
	at        int
	delimiter byte
	cells     []cell
}

var errQuote = errors.New("this quotation is not closed where the cell ends")

// next reads one record into cells. After an error the last cell is the one at
// fault, and the scanner is at the next line.
func (s *scanner) next() error {
	s.cells = s.cells[:0]
	for {
		for s.at < len(s.text) && s.text[s.at] == ' ' {
			s.at++
		}
		c, err := s.cell()
		if s.cells = append(s.cells, c); err == nil && s.at-s.cells[0].offset > maxRow {
			err = errors.New("the row is longer than the limit of 1 MiB")
		}
		if err != nil {
			line, _, _ := strings.Cut(s.text[c.offset:], "\n")
			s.at = c.offset + len(line) + 1
			return err
		}
		if s.at++; s.at > len(s.text) || s.text[s.at-1] == '\n' {
			return nil
		}
	}
}

func (s *scanner) skipToEndOfCell() {
	for s.at < len(s.text) && s.text[s.at] != s.delimiter && s.text[s.at] != '\n' {
		s.at++
	}
}

func (s *scanner) cell() (cell, error) {
	start := s.at
	if !strings.HasPrefix(s.text[start:], `"`) {
		s.skipToEndOfCell()
		return cell{s.text[start:s.at], start, s.at - start}, nil
	}
	for more := true; more; more = strings.HasPrefix(s.text[s.at:], `"`) {
		end := strings.IndexByte(s.text[s.at+1:], '"')
		if end < 0 {
			return cell{offset: start, length: 1}, errQuote
		}
		s.at += end + len(`""`)
	}
	closed := s.at
	if s.skipToEndOfCell(); strings.TrimSpace(s.text[closed:s.at]) != "" {
		return cell{offset: start, length: 1}, errQuote
	}
	return cell{strings.ReplaceAll(s.text[start+1:closed-1], `""`, `"`), start, closed - start}, nil
}

func (s *scanner) blank() bool {
	return !slices.ContainsFunc(s.cells, func(c cell) bool { return strings.TrimSpace(c.text) != "" })
}

func (s *scanner) names() []string {
	names := make([]string, len(s.cells))
	for i, c := range s.cells {
		names[i] = c.text
	}
	return names
}

// pick gives the cells that have a role.
func (s *scanner) pick(l layout) (cells row) {
	for role, column := range l {
		if cells[role] = (cell{offset: s.cells[0].offset}); 0 <= column && column < len(s.cells) {
			cells[role] = s.cells[column]
			cells[role].text = unguard(strings.TrimSpace(s.cells[column].text))
		}
	}
	return cells
}

func (r *reader) csv() {
	s, l, ok := r.header()
	if !ok {
		return
	}
	header := s.pick(l)
	for s.at < len(s.text) && r.goesOn() {
		if err := s.next(); err != nil {
			r.refuse(s.cells[len(s.cells)-1], "%v", err)
			continue
		}
		cells := s.pick(l)
		repeatsHeader := cells[timeRole].text == header[timeRole].text && cells[actionRole].text == header[actionRole].text
		if !repeatsHeader && !s.blank() {
			r.add(&cells)
		}
	}
}

// header finds the first line that, with some delimiter, names the columns, and
// gives a scanner that has just read it. Failing that it refuses the line that
// comes nearest.
func (r *reader) header() (*scanner, layout, bool) {
	text := r.log.File.Text
	var (
		nearest []cell
		cause   error
		score   int
	)
	for start, lines := 0, 0; start < len(text) && lines < maxTitleLines; lines++ {
		for _, delimiter := range []byte(",;\t|") {
			s := &scanner{text: text, at: start, delimiter: delimiter}
			if s.next() != nil || s.blank() {
				continue
			}
			l, err := r.Columns.find(s.names())
			if err == nil {
				r.checkTitle(scanner{text: text[:start], delimiter: delimiter}, l)
				r.doubtAgent(l, s.names(), s.cells[0])
				return s, l, true
			}
			if points := l.found()*maxRow + len(s.cells); points > score {
				nearest, cause, score = s.cells, err, points
			}
		}
		line, _, _ := strings.Cut(text[start:], "\n")
		start += len(line) + 1
	}
	if nearest == nil {
		r.faults.Addf(r.pos(cell{}), "the log has no header; its first line should be time,agent,action")
	} else {
		r.faults.Addf(r.pos(cell{offset: nearest[0].offset}), "%v", cause)
	}
	return nil, layout{}, false
}

// checkTitle refuses entries above the header, where they would pass for a title.
func (r *reader) checkTitle(s scanner, l layout) {
	for s.at < len(s.text) {
		if s.next() != nil {
			continue
		}
		cells := s.pick(l)
		if _, err := scanStamp(cells[timeRole].text, r.Options); err == nil && cells[actionRole].text != "" && len(s.cells) > slices.Max(l[:]) && l.found() > 2 {
			r.refuse(cells[timeRole], "this entry stands above the header")
		}
	}
}
