// Command schemagen writes the JSON Schemas in docs/schemas from the types of package messages. It is a program of
// its own so that no importer of messages has to build a schema library.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"

	"github.com/invopop/jsonschema"

	"github.com/slotplan/slotplan/messages"
)

//go:generate go run .

// These are relative to this folder, where go generate and go test run.
const (
	sourceDir = "../.."
	schemaDir = "../../../docs/schemas"
)

type message struct {
	file  string
	value any
	// open allows unknown fields: later releases may add to what they write, and refuse what they do not know.
	open bool
}

var published = []message{
	{"job.json", messages.Job{}, false},
	{"change.json", messages.Change{}, false},
	{"result.json", messages.Result{}, true},
	{"question.json", messages.Question{}, false},
	{"answer.json", messages.Answer{}, true},
}

func main() {
	for _, m := range published {
		data, err := m.schema()
		if err == nil {
			err = os.WriteFile(filepath.Join(schemaDir, m.file), data, 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func (m message) schema() ([]byte, error) {
	comments, err := readComments()
	if err != nil {
		return nil, err
	}
	reflector := jsonschema.Reflector{
		Anonymous: true, ExpandedStruct: true, AllowAdditionalProperties: m.open, Mapper: mapType, LookupComment: comments,
	}
	root := reflector.Reflect(m.value)
	// The tools of AsyncAPI, and most validators, read this draft by default.
	root.Version, root.Title = "http://json-schema.org/draft-07/schema#", reflect.TypeOf(m.value).Name()
	constrain(root.Title, root)
	for name, definition := range root.Definitions {
		constrain(name, definition)
	}
	data, err := json.MarshalIndent(root, "", "  ")
	return append(data, '\n'), err
}

// readComments gives the doc comments of the types, with their fields under the names that messages use.
func readComments() (func(reflect.Type, string) string, error) {
	var source jsonschema.Reflector
	if err := source.AddGoComments("", sourceDir, jsonschema.WithFullComment()); err != nil {
		return nil, fmt.Errorf("read the comments: %w", err)
	}
	goName := regexp.MustCompile(`\[?\b[A-Z]\w*\]?`)
	return func(t reflect.Type, field string) string {
		comment := source.CommentMap[strings.TrimSuffix(sourceDir+"."+t.Name()+"."+field, ".")]
		return goName.ReplaceAllStringFunc(strings.Join(strings.Fields(comment), " "), func(word string) string {
			if t.Kind() == reflect.Struct && field != "" {
				if named, ok := t.FieldByName(word); ok && !named.Anonymous {
					name, _, _ := strings.Cut(named.Tag.Get("json"), ",")
					return "`" + name + "`"
				}
			}
			return strings.Trim(word, "[]")
		})
	}, nil
}
