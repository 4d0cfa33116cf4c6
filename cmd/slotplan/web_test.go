package main

import (
	"strings"
	"testing"
)

func TestServeHasThePage(t *testing.T) {
	server := startServer(t, "--prefix=other")
	sender := &login{flags: []string{"--nats", server.natsURL, "--prefix=other"}}
	sender.succeeds(t, "", "submit", tempFile(t, smallJob), "--wait")
	if page := fetch(t, server.httpURL+"/calls/AURORA/22"); !strings.Contains(page, "STAYS") {
		t.Errorf("the page lacks the plan:\n%s", page)
	}
}
