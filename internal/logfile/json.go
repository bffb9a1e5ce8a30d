package logfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// A jsonReader keeps the layout of the last object, which most often is that of the next.
type jsonReader struct {
	*reader
	keys, last []string
	values     []gjson.Result
	layout     layout
	err        error
}

func (r *reader) jsonLines() {
	j, offset := jsonReader{reader: r, err: errors.New("the object is empty")}, 0
	for line := range strings.Lines(r.log.File.Text) {
		if !r.goesOn() {
			return
		}
		if text := strings.TrimSpace(line); text != "" {
			j.object(cell{text, offset + strings.Index(line, text[:1]), len(text)})
		}
		offset += len(line)
	}
}

func (j *jsonReader) object(line cell) {
	switch {
	case len(line.text) > maxRow:
		j.refuse(line, "the line is longer than the limit of 1 MiB")
		return
	case line.text[0] != '{' || !gjson.Valid(line.text):
		j.refuse(line, "the line is not one JSON object")
		return
	}
	j.keys, j.values = j.keys[:0], j.values[:0]
	gjson.Parse(line.text).ForEach(func(key, value gjson.Result) bool {
		j.keys, j.values = append(j.keys, key.Str), append(j.values, value)
		return true
	})
	if !slices.Equal(j.keys, j.last) {
		j.last = slices.Clone(j.keys)
		j.layout, j.err = j.Columns.find(j.keys)
		j.doubtAgent(j.layout, j.keys, line)
	}
	if j.err != nil {
		j.refuse(line, "%v", j.err)
		return
	}
	var cells row
	for role, column := range j.layout {
		if cells[role].offset = line.offset; column < 0 {
			continue
		}
		value := j.values[column]
		cells[role] = cell{value.Raw, line.offset + value.Index, len(value.Raw)}
		switch value.Type {
		case gjson.String, gjson.Null:
			cells[role].text = strings.TrimSpace(value.Str)
		case gjson.JSON:
			j.refuse(cells[role], "%q should be a text or a number", quote(j.keys[column]))
			return
		}
	}
	j.add(&cells)
}
