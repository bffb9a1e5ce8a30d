// Package draw lays out C-O Diagrams and timed automata as SVG, with no other program.
package draw

import (
	"unicode"

	"github.com/cocheck/cocheck/internal/markup"
	"github.com/cocheck/cocheck/internal/source"
	"github.com/cocheck/cocheck/internal/wrap"
)

// family names fonts that share Helvetica's widths.
const family = `Helvetica, Arial, "Liberation Sans", Arimo, sans-serif`

// advances are Helvetica's widths from the space to the tilde, in hundredths of an em, rounded up.
var advances = [...]uint8{
	28, 28, 36, 56, 56, 89, 67, 23, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 28, 28, 59, 59, 59, 56,
	102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73, 78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56,
	34, 56, 56, 50, 56, 56, 28, 56, 56, 23, 23, 50, 23, 84, 56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
}

// advance gives a character's width in hundredths of an em. Beyond ASCII the
// font is the viewer's choice, so this errs on the wide side.
func advance(r rune) int {
	switch {
	case ' ' <= r && r <= '~':
		return int(advances[r-' '])
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case unicode.Is(unicode.So, r):
		return 130
	case unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Hebrew, unicode.Arabic) && !unicode.IsUpper(r):
		return 75
	}
	return 105
}

// A font is a class of the style sheet, with its size in pixels.
type font struct {
	class string
	size  int
	bold  bool
}

var (
	titleFont  = font{"title", 20, true}
	nameFont   = font{"name", 13, true}
	agentFont  = font{"agent", 12, false}
	actionFont = font{"action", 13, false}
	fieldFont  = font{"field", 11, false}
	noteFont   = font{"note", 11, false}
)

func (f font) leading() int { return f.size + f.size/4 + 1 }

// hundredths gives a text's width in hundredths of a pixel.
func (f font) hundredths(text string) int {
	total := 0
	for _, r := range text {
		if total += advance(r); f.bold {
			total += 6
		}
	}
	return total * f.size
}

// A block is text that has been broken into lines.
type block []line

type line struct {
	font
	text string
}

// set breaks paragraphs into lines of at most a width.
func (f font) set(width int, paragraphs ...string) block {
	var b block
	for _, p := range paragraphs {
		for _, text := range wrap.Lines(source.Printable(p), 100*width, f.hundredths) {
			b = append(b, line{f, text})
		}
	}
	return b
}

func (b block) height() (total int) {
	for _, l := range b {
		total += l.leading()
	}
	return total
}

func (b block) width() (widest int) {
	for _, l := range b {
		widest = max(widest, (l.hundredths(l.text)+99)/100)
	}
	return widest
}

// An anchor says which point of a line its x is.
type anchor string

const (
	left   anchor = "start"
	centre anchor = "middle"
	right  anchor = "end"
)

// put writes the block downwards from a point.
func (b block) put(into *markup.Element, x, top int, at anchor) {
	for _, l := range b {
		text := markup.Of("text."+l.class, l.text).Ints("x y font-size", x, top+l.size, l.size)
		if at != left {
			text.Set("text-anchor", string(at))
		}
		if l.bold {
			text.Set("font-weight", "bold")
		}
		into.Add(text)
		top += l.leading()
	}
}

// centred writes the block in the middle of an area.
func (b block) centred(into *markup.Element, area rectangle) {
	b.put(into, area.x+area.width/2, area.y+(area.height-b.height())/2, centre)
}
