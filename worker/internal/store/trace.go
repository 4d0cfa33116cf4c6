package store

import (
	"regexp"
	"strings"

	"github.com/nats-io/nats.go"
)

// Traceparent is the W3C Trace Context header.
const Traceparent = "traceparent"

var traceparentForm = regexp.MustCompile(`^[0-9a-f]{2}-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}$`)

// IsTraceparent reports whether the text has the header's form. Anything else is not passed on.
func IsTraceparent(text string) bool { return traceparentForm.MatchString(text) }

// TraceparentOf returns a valid traceparent, or "". NATS keeps the case of a header's name, and libraries differ in it.
func TraceparentOf(header nats.Header) string {
	for name, values := range header {
		if strings.EqualFold(name, Traceparent) && len(values) > 0 && IsTraceparent(values[0]) {
			return values[0]
		}
	}
	return ""
}
