package main

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// commandFirst moves the flags that stand before the command to just behind it, where the parser knows them:
// `slotplan --nats URL show` is how the nats tool is written.
func commandFirst(root *kong.Node, args []string) []string {
	start := 0
	for start < len(args) && strings.HasPrefix(args[start], "--") && args[start] != "--" {
		if takesValue(root, args[start]) {
			start++
		}
		start++
	}
	end := start
	for node := root; end < len(args); end++ {
		i := slices.IndexFunc(node.Children, func(child *kong.Node) bool { return child.Name == args[end] })
		if i < 0 {
			break
		}
		node = node.Children[i]
	}
	if end == start {
		return args
	}
	return slices.Concat(args[start:end], args[:start], args[end:])
}

// takesValue reports whether the word after this one is the value of a flag, in the command or in any beneath it.
func takesValue(command *kong.Node, word string) bool {
	return slices.ContainsFunc(command.Flags, func(flag *kong.Flag) bool { return "--"+flag.Name == word && !flag.IsBool() }) ||
		slices.ContainsFunc(command.Children, func(child *kong.Node) bool { return takesValue(child, word) })
}
