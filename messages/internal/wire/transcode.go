package wire

import (
	"bytes"
	"errors"
	"unicode/utf8"
)

var errNoEquivalent = errors.New("the message holds an extension, a key that is not text, or text that is not UTF-8")

// Transcode writes the document again, pair by pair, whether or not it suits any struct.
func (d *Document) Transcode(packed bool) ([]byte, error) {
	var out bytes.Buffer
	w := writer{format: newJSONFormat(&out)}
	if packed {
		w.format = newPackedFormat(&out)
	}
	if w.copy(d, 0); w.err != nil {
		return nil, w.err
	}
	return out.Bytes(), nil
}

func (w *writer) copy(d *Document, i int) {
	switch t := d.tokens[i]; t.kind {
	case kindNull:
		w.null()
	case kindFalse, kindTrue:
		w.boolean(t.kind == kindTrue)
	case kindNumber:
		w.number(d.number(t))
	case kindList:
		w.beginList(int(t.from))
		for n, at := 0, i+1; at < int(t.to); n, at = n+1, d.after(at) {
			w.item(n)
			w.copy(d, at)
		}
		w.endList()
	case kindObject:
		w.beginObject(int(t.from))
		for n, key := 0, i+1; key < int(t.to); n, key = n+1, d.after(d.after(key)) {
			w.key(n, w.textOf(d, d.tokens[key]))
			w.copy(d, d.after(key))
		}
		w.endObject()
	default:
		w.text(w.textOf(d, t))
	}
}

func (w *writer) textOf(d *Document, t token) string {
	if t.kind.isText() {
		if text := d.text(t); utf8.ValidString(text) {
			return text
		}
	}
	w.err = errNoEquivalent
	return ""
}
