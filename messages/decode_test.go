package messages_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/vmihailenco/msgpack/v5"
	"golang.org/x/text/encoding/unicode"

	"github.com/slotplan/slotplan/messages"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	clean := sampleText(t)
	windows := bytes.ReplaceAll(clean, []byte("\n"), []byte("\r\n"))
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) []byte {
		return must(unicode.UTF16(order, mark).NewEncoder().Bytes(windows))
	}
	for name, data := range map[string][]byte{
		"mark and CRLF":     append([]byte("\ufeff"), windows...),
		"blank lines first": append([]byte("\n\t \n"), clean...),
		"UTF-16 LE":         utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":         utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16, no mark":   utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"escaped":           sampleText(t, `Ü`, `\u00dc`, `"call"`, `"c\u0061ll"`),
		"deeply indented":   bytes.ReplaceAll(clean, []byte("\n"), []byte("\n"+strings.Repeat(" ", 40_000))),
	} {
		t.Run(name, func(t *testing.T) {
			wantEqual(t, messages.EncodingOf(data), messages.JSON)
			wantEqual(t, must(messages.DecodeJob(data)), sampleJob(t))
		})
	}
	_, err := messages.DecodeJob(sampleText(t, "Ü", "\xdc"))
	wantProblems(t, err, "wrong_type containers[2].meta.booking")
}

// packedWith is the sample in MessagePack from another encoder, with one of container C's values spelled as given.
func packedWith(t *testing.T, field, raw string) []byte {
	var job map[string]any
	if err := json.Unmarshal(sampleText(t), &job); err != nil {
		t.Fatal(err)
	}
	job["containers"].([]any)[2].(map[string]any)[field] = msgpack.RawMessage(raw)
	return must(msgpack.Marshal(job))
}

func TestNumbersAsOtherLanguagesWriteThem(t *testing.T) {
	want := sampleJob(t)
	for _, twenty := range []string{"20.0", "2e1", "200E-1"} {
		wantEqual(t, sampleJob(t, `"length_ft": 20`, `"length_ft": `+twenty), want)
	}
	for field, spellings := range map[string][]string{
		"length_ft": {
			"\x14", "\xcc\x14", "\xcd\x00\x14", "\xce\x00\x00\x00\x14", "\xcf\x00\x00\x00\x00\x00\x00\x00\x14",
			"\xd0\x14", "\xd1\x00\x14", "\xd2\x00\x00\x00\x14", "\xd3\x00\x00\x00\x00\x00\x00\x00\x14", "\xca\x41\xa0\x00\x00",
		},
		"height_m": {"\xca\x40\x25\xd2\xf2"},
		"id":       {"\xc4\x01C", "\xd9\x01C", "\xdb\x00\x00\x00\x01C"},
		"priority": {"\xc0", "\xd4\x00\x00"},
	} {
		for _, raw := range spellings {
			wantEqual(t, must(messages.DecodeJob(packedWith(t, field, raw))), want)
		}
	}
	for _, bad := range []struct{ field, raw, code string }{
		{"priority", "\xcf\xff\xff\xff\xff\xff\xff\xff\xff", "out_of_range"},
		{"priority", "\xd1\xff\x01", "out_of_range"},
		{"weight_kg", "\xcb\x7f\xf8\x00\x00\x00\x00\x00\x01", "out_of_range"},
		{"weight_kg", "\xd6\xff\x00\x00\x00\x01", "wrong_type"},
		{"id", "\xa1\xff", "wrong_type"},
		{"meta", "\x81\x01\xa1x", "wrong_type"},
	} {
		_, err := messages.DecodeJob(packedWith(t, bad.field, bad.raw))
		wantProblems(t, err, bad.code+" containers[2]."+bad.field)
	}
}

func TestBadSyntaxNamesItsCause(t *testing.T) {
	for data, says := range map[string]string{
		"":                               "empty",
		" \r\n":                          "empty",
		"{\n \"id\": \"x\",\n}":          "line 3, column 1: expected a field name",
		`{"id": "x`:                      "cut short",
		`{"id": "C:\data"}`:              "bad escape",
		`{"a": NaN}`:                     "expected a value",
		`{} {}`:                          "more follows",
		"\x80\x80":                       "more follows",
		"\x81\xa2id\xc1":                 "starts no value",
		"\xdd\xff\xff\xff\xff":           "claims 4294967295 items",
		"\x81\xa2id\xc6\x7f\xff\xff\xff": "claims 2147483647 bytes",
		strings.Repeat("[", 300_000):     "nested",
		strings.Repeat("\x91", 300_000):  "nested",
	} {
		_, err := messages.DecodeJob([]byte(data))
		if wantProblems(t, err, "malformed"); err != nil && !strings.Contains(err.Error(), says) {
			t.Errorf("%q does not say %q", err, says)
		}
	}
	_, err := messages.DecodeJob([]byte(`[1]`))
	wantProblems(t, err, "wrong_type")
}

func TestClaimsAreNotAllocatedFor(t *testing.T) {
	const list = "\x81\xaacontainers\xdd"
	for data, mostBytes := range map[string]uint64{
		list + "\x00\x40\x00\x00":       16 << 10,
		"\xdf\x00\x40\x00\x00":          16 << 10,
		strings.Repeat("\x91", 300_000): 400 << 10,
		// These items are really there, and as containers would take 70 MB.
		list + "\x00\x05\x00\x00" + strings.Repeat("\x80", 5<<16): 25 << 20,
	} {
		input := []byte(data)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := messages.DecodeJob(input)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > mostBytes {
			t.Errorf("%.20q: allocated %d bytes, with the error %v", data, used, err)
		}
	}
}

func TestIdentifyReadsPastOtherProblems(t *testing.T) {
	many := `"a": 1,` + strings.Repeat(`"containers": 1,`, 200)
	id, meta := messages.Identify([]byte(`{` + many + `"meta": {"k": "v"}, "id": "chg-1"}`))
	wantEqual(t, id, "chg-1")
	wantEqual(t, messages.IdentifyJob(sampleText(t, `"bay": 14`, `"bay": []`)), messages.Key{Call: "MERIDIAN-07E", Location: "14-under"})
	wantEqual(t, meta, messages.Meta{"k": "v"})
	if id, meta := messages.Identify([]byte(`{"id": "x", "meta": {"k": 1}}`)); id != "x" || meta != nil {
		t.Errorf("got %q and %v", id, meta)
	}
}

func TestAnyonesPlanIsRead(t *testing.T) {
	result := must(messages.DecodeResult([]byte(
		`{"by": "hand", "placements": [{"container": "A", "row": 0, "tier": 2.0}], "rolled_out": [{"container": "B"}], "moves": null}`)))
	wantEqual(t, result.Placements, []messages.Placement{{Container: "A", Position: messages.Position{Tier: 2, Slot: "full"}}})
	wantEqual(t, result.RolledOut, []messages.RollOut{{Container: "B"}})
	wantProblems(t, result.Validate(messages.Key{Call: "C", Location: "L"}),
		"out_of_range version", "wrong_subject location", "missing revision", "missing inputs", "invalid status", "missing job")

	_, err := messages.DecodeResult([]byte(`{"placements": [{"container": "A", "tier": 2}]}`))
	wantProblems(t, err, "missing placements[0].row")
}

func TestANewerVersionIsRecognisedWhateverItsShape(t *testing.T) {
	for _, text := range []string{
		`{"version": 2}`,
		`{"placements": [` + strings.Repeat(`"A@0220482",`, 200) + `"B"], "revision": "r7", "version": 2}`,
	} {
		for _, encoding := range encodings {
			result, err := messages.DecodeResult(must(messages.Transcode([]byte(text), encoding)))
			if !errors.Is(err, messages.ErrNewerVersion) || result.Version != 2 {
				t.Errorf("%.30s: got version %d and %v", text, result.Version, err)
			}
		}
	}
}
