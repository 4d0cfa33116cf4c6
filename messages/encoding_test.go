package messages_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/slotplan/slotplan/messages"
)

// filled sets every field of a value, however deep, so that a test covers fields that are added later.
func filled[T any]() T {
	var value T
	fill(reflect.ValueOf(&value).Elem())
	return value
}

func fill(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		v.SetString("a\"\\\n\x1b\u009b<é\u2028😀")
	case reflect.Int, reflect.Int64:
		v.SetInt(1)
	case reflect.Uint64:
		v.SetUint(1 << 40)
	case reflect.Float64:
		v.SetFloat(2.591)
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0))
	case reflect.Map:
		v.Set(reflect.ValueOf(messages.Meta{"b": "", "a": "1"}))
	default:
		if v.Type() == reflect.TypeFor[time.Time]() {
			v.Set(reflect.ValueOf(time.Date(2026, 3, 1, 8, 30, 0, 123456789, time.UTC)))
			return
		}
		for _, field := range v.Fields() {
			fill(field)
		}
	}
}

// plain reads a message with an ordinary library, as another program would.
func plain(t *testing.T, data []byte) string {
	var value any
	unmarshal := json.Unmarshal
	if messages.EncodingOf(data) == messages.MessagePack {
		unmarshal = msgpack.Unmarshal
	}
	if err := unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return string(must(json.Marshal(value)))
}

func TestOtherLibrariesReadTheSameInBothEncodings(t *testing.T) {
	for _, message := range []any{filled[messages.Result](), filled[messages.Change](), sampleJob(t)} {
		for _, encoding := range encodings {
			wantEqual(t, plain(t, must(messages.Encode(message, encoding))), plain(t, must(json.Marshal(message))))
		}
	}
}

func TestAResultSurvivesBothEncodings(t *testing.T) {
	for _, encoding := range encodings {
		want := filled[messages.Result]()
		want.Encoding = encoding
		wantEqual(t, must(messages.DecodeResult(must(messages.Encode(want, encoding)))), want)
	}
}

func TestAbsentIsLeftOutAndNullNeverWritten(t *testing.T) {
	for want, message := range map[string]any{
		`{"version":1,"call":"","location":"","revision":0,"inputs":[],"status":"rejected"}`: messages.Result{Version: 1, Status: "rejected"},
		`{"call":"","rotation":[],"location":{"id":"","stacks":[]},"containers":[]}`:         messages.Job{},
		`{"load_list":[],"cells":[{"row":0,"tier":0,"plugs":[],"blocked":false}]}`: messages.Change{
			LoadList: []messages.Amendment{}, Cells: []messages.CellChange{{Plugs: []messages.Slot{}, Blocked: new(false)}},
		},
	} {
		wantEqual(t, string(must(messages.Encode(message, messages.JSON))), want)
		wantEqual(t, plain(t, must(messages.Encode(message, messages.MessagePack))), plain(t, []byte(want)))
	}
}

func TestJSONCannotSteerATerminal(t *testing.T) {
	if text := must(messages.Encode(filled[messages.Result](), messages.JSON)); bytes.ContainsAny(text, "\n\x1b\u009b\u2028") {
		t.Errorf("control characters in %q", text)
	}
}

func TestACloneSharesNothing(t *testing.T) {
	job := filled[messages.Job]()
	clone := job.Clone()
	wantEqual(t, clone, job)
	var walk func(path string, a, b reflect.Value)
	walk = func(path string, a, b reflect.Value) {
		kind := a.Kind()
		if (kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map) && a.Pointer() == b.Pointer() {
			t.Errorf("%s is shared", path)
		}
		switch kind {
		case reflect.Pointer:
			walk(path, a.Elem(), b.Elem())
		case reflect.Slice:
			walk(path, a.Index(0), b.Index(0))
		case reflect.Struct:
			for field, value := range a.Fields() {
				walk(path+"."+field.Name, value, b.FieldByIndex(field.Index))
			}
		}
	}
	walk("job", reflect.ValueOf(job), reflect.ValueOf(clone))
}

// BenchmarkCodec sets a job of about 4 KB beside the libraries, which neither validate nor normalize it.
func BenchmarkCodec(b *testing.B) {
	job := jobOfSize(5, 8, 40, 3)
	libraries := map[messages.Encoding]struct {
		marshal   func(any) ([]byte, error)
		unmarshal func([]byte, any) error
	}{messages.JSON: {json.Marshal, json.Unmarshal}, messages.MessagePack: {libraryPack, libraryUnpack}}
	for _, encoding := range encodings {
		data, library := must(messages.Encode(job, encoding)), libraries[encoding]
		run := func(name string, once func() error) {
			b.Run(fmt.Sprint(encoding, "/", name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := once(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("decode", func() error { _, err := messages.DecodeJob(data); return err })
		run("decode-library", func() error { return library.unmarshal(data, new(messages.Job)) })
		run("encode", func() error { _, err := messages.Encode(&job, encoding); return err })
		run("encode-library", func() error { _, err := library.marshal(&job); return err })
	}
}

func libraryPack(message any) ([]byte, error) {
	var out bytes.Buffer
	encoder := msgpack.NewEncoder(&out)
	encoder.SetCustomStructTag("json")
	err := encoder.Encode(message)
	return out.Bytes(), err
}

func libraryUnpack(data []byte, message any) error {
	decoder := msgpack.NewDecoder(bytes.NewReader(data))
	decoder.SetCustomStructTag("json")
	return decoder.Decode(message)
}
