package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/slotplan/slotplan/messages"
)

// exitStatus is how the process ends. Returned as a command's error, it sets the status and prints nothing.
type exitStatus int

const (
	exitOK exitStatus = 0
	// exitFailed is a rejected input, a usage error or any other failure.
	exitFailed exitStatus = 1
	// exitAttention is an answer that needs a planner: a roll-out, a broken rule, a replay that differs.
	exitAttention exitStatus = 3
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// exitFor is the exit status that one result calls for.
func exitFor(status messages.Status) exitStatus {
	switch status {
	case messages.StatusPlanned:
		return exitOK
	case messages.StatusRolledOut, messages.StatusInfeasible:
		return exitAttention
	default:
		return exitFailed
	}
}

// worse is the graver of two statuses: a failure outranks a roll-out.
func (s exitStatus) worse(other exitStatus) exitStatus {
	if s == exitFailed || other == exitOK {
		return s
	}
	return other
}

// err is the status as a command returns it.
func (s exitStatus) err() error {
	if s == exitOK {
		return nil
	}
	return s
}

// finish reports how a command ended. Output that could not be written is a failure, whatever the plans were.
func (c *console) finish(ctx context.Context, err error) exitStatus {
	status, quiet := errors.AsType[exitStatus](err)
	switch {
	case c.out.err != nil:
		c.printError(fmt.Errorf("writing the output: %w", c.out.err))
	case err == nil || quiet:
		return status
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		c.printError(errors.New("interrupted"))
	default:
		c.printError(err)
	}
	return exitFailed
}
