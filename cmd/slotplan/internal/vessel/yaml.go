package vessel

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/slotplan/slotplan/messages"
)

// The profile is read from YAML's nodes, not decoded: a decoder takes tier 010 for octal 8 and call sign NO for false.

// parse reads the one document of a file.
func parse(text string) (*yaml.Node, error) {
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		text = strings.NewReplacer("\t", " ", `\/`, "/").Replace(text) // JSON allows these, and YAML does not
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var document, next yaml.Node
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, errors.New("the file holds only comments")
	} else if err != nil {
		return nil, fmt.Errorf("this is neither YAML nor JSON: %s", strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if err := decoder.Decode(&next); !errors.Is(err, io.EOF) && (err != nil || next.Content[0].Tag != "!!null") {
		return nil, errors.New("more follows the profile's end; a file describes one ship")
	}
	return document.Content[0], nil
}

func errorAt(n *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", n.Line, fmt.Sprintf(format, args...))
}

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// value is a node with the key that names it in messages.
type value struct {
	*yaml.Node
	key string
}

func (v value) errorf(format string, args ...any) error {
	return errorAt(v.Node, "%s: %s", v.key, fmt.Sprintf(format, args...))
}

// fields says what to do with each key that a mapping may have.
type fields map[string]func(value) error

// maxMerges bounds a chain of `<<`, which may be a loop.
const maxMerges = 4

// read hands each of a mapping's values to its field. It refuses unknown and repeated keys.
func (f fields) read(v value) error { return f.merge(v, map[string]bool{}, new(int)) }

func (f fields) merge(v value, outer map[string]bool, merges *int) error {
	if v.Kind != yaml.MappingNode {
		return v.errorf("expected keys and values, such as %s: …", f.names()[0])
	}
	seen := map[string]bool{}
	var merged []value
	for pair := range slices.Chunk(v.Content, 2) {
		key := strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(strings.TrimSpace(pair[0].Value)))
		item := value{resolve(pair[1]), key}
		switch {
		case key == "<<":
			merged = append(merged, item.items()...)
		case f[key] == nil:
			return errorAt(pair[0], "unknown key %q%s", pair[0].Value, hint(key, f.names()))
		case seen[key]:
			return errorAt(pair[0], "%s is given twice", key)
		case !outer[key] && item.Tag != "!!null":
			if err := f[key](item); err != nil {
				return err
			}
		}
		seen[key], outer[key] = true, true
	}
	for _, item := range merged {
		if *merges++; *merges > maxMerges {
			return item.errorf("more than %d merges", maxMerges)
		}
		if err := f.merge(item, outer, merges); err != nil {
			return err
		}
	}
	return nil
}

func (f fields) names() []string { return slices.Sorted(maps.Keys(f)) }

func hint(word string, known []string) string {
	return cmp.Or(messages.DidYouMean(word, known), "; use "+strings.Join(known, ", "))
}

// items takes one value for a list of one.
func (v value) items() []value {
	if v.Kind != yaml.SequenceNode {
		return []value{v}
	}
	items := make([]value, len(v.Content))
	for i, item := range v.Content {
		items[i] = value{resolve(item), v.key}
	}
	return items
}

func (v value) text() (string, error) {
	if v.Kind != yaml.ScalarNode {
		return "", v.errorf("expected one value")
	}
	return strings.TrimSpace(v.Value), nil
}

// words reads a list, or one value with commas in it, in lower case.
func (v value) words() ([]string, error) {
	words := []string{}
	for _, item := range v.items() {
		text, err := item.text()
		if err != nil {
			return nil, err
		}
		for word := range strings.SplitSeq(strings.ToLower(text), ",") {
			words = append(words, strings.TrimSpace(word))
		}
	}
	return words, nil
}

// choices reads words that must be among those known. `none` is the empty list.
func choices[T ~string](v value, known ...T) ([]T, error) {
	words, err := v.words()
	chosen := []T{}
	for _, word := range words {
		switch choice := T(strings.NewReplacer("-", "_", " ", "_").Replace(word)); {
		case slices.Contains(known, choice):
			if !slices.Contains(chosen, choice) {
				chosen = append(chosen, choice)
			}
		case word != "none":
			return nil, v.errorf("%q is not one of %v", word, known)
		}
	}
	return chosen, err
}

// quantity reads a number from least to most, which is what tells tonnes from kilograms and feet from metres.
func (v value) quantity(least, most float64) (float64, error) {
	text, err := v.text()
	if err != nil {
		return 0, err
	}
	number, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil {
		return 0, v.errorf("%q is not a number; write it with a decimal point, no thousands separator and no unit", text)
	}
	if !(number >= least && number <= most) {
		return 0, v.errorf("%s is not from %.f to %.f; check the unit", text, least, most)
	}
	return number, nil
}

var rangeText = regexp.MustCompile(`^(\d{1,3})(?:\.0)?(?: *(?:-|–|\.\.|to) *(\d{1,3})(?: +(even|odd))?)?$`)

// numbers reads "4", "2-8", "8-14 even" or a list of those. A range goes up in steps, and must land on its end.
func (v value) numbers(step, most int) ([]int, error) {
	words, err := v.words()
	if err != nil {
		return nil, err
	}
	var numbers []int
	for _, word := range words {
		parts := rangeText.FindStringSubmatch(word)
		if parts == nil {
			return nil, v.errorf("%q is neither a number nor a range such as 2-10", word)
		}
		first, _ := strconv.Atoi(parts[1])
		last, _ := strconv.Atoi(cmp.Or(parts[2], parts[1]))
		switch {
		case first > last:
			return nil, v.errorf("%q runs backwards; put the lower number first", word)
		case last > most:
			return nil, v.errorf("%d is over %d", last, most)
		case (last-first)%step != 0:
			return nil, v.errorf("%q goes up in steps of %d, and misses %d; list the numbers, or split the range", word, step, last)
		}
		for n := first; n <= last; n += step {
			if (parts[3] == "" || (parts[3] == "odd") == (n%2 == 1)) && !slices.Contains(numbers, n) {
				numbers = append(numbers, n)
			}
		}
	}
	if len(numbers) == 0 {
		return nil, v.errorf("the list is empty")
	}
	slices.Sort(numbers)
	return numbers, nil
}

// into stores what a reader gives.
func into[T any](target *T, read func(value) (T, error)) func(value) error {
	return func(v value) (err error) {
		*target, err = read(v)
		return err
	}
}

// listOf reads each item of a list.
func listOf[T any](read func(value) (T, error)) func(value) ([]T, error) {
	return func(v value) ([]T, error) {
		if len(v.Content) > maxItems {
			return nil, v.errorf("more than %d items", maxItems)
		}
		var list []T
		for _, item := range v.items() {
			one, err := read(item)
			if err != nil {
				return nil, err
			}
			list = append(list, one)
		}
		return list, nil
	}
}
