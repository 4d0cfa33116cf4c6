package rules

import (
	"slices"
	"strings"
)

// term is a segregation term of the IMDG Code, 7.2.4 (amendment 42-24), as its table writes it.
type term byte

const (
	noTerm        term = '.'
	awayFrom      term = '1'
	separatedFrom term = '2'
	// byCompartment is "separated by a complete compartment or hold from".
	byCompartment term = '3'
	// longitudinally is "separated longitudinally by an intervening complete compartment or hold from".
	longitudinally term = '4'
	// byGroup is two explosives, whose compatibility groups decide.
	byGroup term = '*'
)

// imdgRow is the terms between some divisions and those of each row up to this one. The Code's table is symmetric.
type imdgRow struct {
	divisions []string
	terms     string
}

var imdgTable = []imdgRow{
	{[]string{"1.1", "1.2", "1.5"}, "*"},
	{[]string{"1.3", "1.6", "1"}, "**"}, // a subsidiary hazard of class 1 counts as 1.3
	{[]string{"1.4"}, "***"},
	{[]string{"2.1"}, "442."},
	{[]string{"2.2"}, "221.."},
	{[]string{"2.3"}, "221..."},
	{[]string{"3"}, "442212."},
	{[]string{"4.1"}, "4321...."},
	{[]string{"4.2"}, "43221221."},
	{[]string{"4.3"}, "4422..2.1."},
	{[]string{"5.1"}, "4422..2122."},
	{[]string{"5.2"}, "44221222222."},
	{[]string{"6.1"}, "22......1.11."},
	{[]string{"6.2"}, "4444223332331."},
	{[]string{"7"}, "222211222212.3."},
	{[]string{"8"}, "4221...11122.32."},
	{[]string{"9"}, "................."},
}

// imdgClass finds a class in the table, and its compatibility group. The row is -1 for a name of the job's own.
func imdgClass(name string) (row int, group string) {
	if last := len(name) - 1; last > 0 && name[0] == '1' && name[last] >= 'A' && name[last] <= 'Z' {
		name, group = name[:last], name[last:]
	}
	return slices.IndexFunc(imdgTable, func(r imdgRow) bool { return slices.Contains(r.divisions, name) }), group
}

// imdgTerm is what the Code asks between two classes.
func imdgTerm(a, b string) term {
	rowA, groupA := imdgClass(a)
	rowB, groupB := imdgClass(b)
	if rowA < 0 || rowB < 0 {
		return noTerm
	}
	t := term(imdgTable[max(rowA, rowB)].terms[min(rowA, rowB)])
	switch {
	case t != byGroup:
		return t
	case explosivesMix(groupA, groupB):
		return noTerm
	}
	return separatedFrom
}

// explosivesMix reports whether two compatibility groups may go together (7.2.7.1). Where that depends on the goods,
// or a letter is missing, they may not.
func explosivesMix(a, b string) bool {
	switch {
	case a == "" || b == "" || a == "L" || b == "L":
		return false
	case a == b:
		return true
	case a == "S" || b == "S":
		return a != "A" && b != "A"
	}
	return strings.Contains("CDEN", a) && strings.Contains("CDEN", b)
}

// reach is what a term means for two closed containers in one location (7.4.3.2).
func (t term) reach(onDeck bool) int8 {
	switch {
	case t == noTerm || t == awayFrom:
		return 0
	case t == separatedFrom:
		return 2
	case t == byCompartment && onDeck:
		return 3
	case t == byCompartment || t == longitudinally:
		return notTogether
	}
	panic("rules: unknown segregation term " + string(t))
}
