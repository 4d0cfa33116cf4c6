package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/slotplan/slotplan/messages"
)

func TestTheSchemasFollowTheTypes(t *testing.T) {
	for _, m := range published {
		want, err := m.schema()
		if err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(filepath.Join(schemaDir, m.file))
		if !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want) {
			t.Errorf("docs/schemas/%s is out of date; run `go generate ./messages/...`", m.file)
		}
	}
}

func TestTheJobSchemaAgreesWithTheDecoder(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(filepath.Join(schemaDir, "job.json"))
	if err != nil {
		t.Fatal(err)
	}
	sample, err := os.ReadFile(filepath.Join(sourceDir, "testdata/job.json"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		old, new string
		valid    bool
	}{
		{"", "", true}, {`8100`, `8100, "priority": 100.0`, true}, {`"id": "job-1"`, `"penalties": {"yard": 10000}`, true},
		{`8100`, `8100, "priority": 101`, false}, {`8100`, `-1`, false}, {`"reefer"`, `"refer"`, false},
		{`"id": "job-1"`, `"penalties": {"yard": 10001}`, false}, {`"bay": 14`, `"bay": 15`, false},
		{`"14-under"`, `"14.under"`, false}, {`"MYPKG"`, `"AEJEA"`, false}, {`["fore", "aft"]`, `["full"]`, false},
		{`"iso_type": "45R1",`, ``, false}, {`"length_ft": 20`, `"length_ft": 30`, false}, {`"max_height_m": 8.7,`, ``, false},
	} {
		text := strings.Replace(string(sample), c.old, c.new, 1)
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		_, decoderSays := messages.DecodeJob([]byte(text))
		if schemaSays := schema.Validate(value); (schemaSays == nil) != c.valid || (decoderSays == nil) != c.valid {
			t.Errorf("%s as %s: the schema says %v, and the decoder %v", c.old, c.new, schemaSays, decoderSays)
		}
	}
}
