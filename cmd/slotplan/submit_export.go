package main

import (
	"context"
	"io"

	"github.com/slotplan/slotplan/cmd/slotplan/internal/replay"
	"github.com/slotplan/slotplan/worker/client"
)

// sendExport sends a recorded history's inputs again, in their order.
func (s *submission) sendExport(ctx context.Context, path string, file io.Reader) error {
	s.report.byLocation()
	for record, err := range replay.Reload(replay.Read(file)) {
		if err != nil {
			return fileError(path, err)
		}
		input := client.Input{Kind: record.Kind, Key: record.Key, Body: record.Body}
		if err := s.send(ctx, displayName(path)+": "+record.Key.String(), input); err != nil {
			return err
		}
	}
	return nil
}
