package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// stdinPath stands for standard input wherever a command takes a file.
const stdinPath = "-"

// displayName is how messages name a file.
func displayName(path string) string {
	if path == stdinPath {
		return "standard input"
	}
	return path
}

// open opens a file that the user named.
func (c *console) open(path string) (io.ReadCloser, error) {
	if path == stdinPath {
		return io.NopCloser(c.in), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	return file, nil
}

// readFile reads a file that the user named, and refuses one of over limit bytes without reading the rest.
func (c *console) readFile(path string, limit int64) ([]byte, error) {
	file, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readLimited(path, file, limit)
}

func readLimited(path string, file io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, fileError(path, err)
	}
	if int64(len(data)) > limit {
		return nil, fileError(path, fmt.Errorf("the file is too large: the limit is %d KiB", limit>>10))
	}
	return data, nil
}

// interruptible lets a signal end a command that waits for input which never comes.
type interruptible struct {
	ctx    context.Context
	reader io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	// A read that is given up on still ends some day, and must not write to the caller's memory then.
	own, ended := make([]byte, min(len(p), 64<<10)), make(chan error, 1)
	go func() {
		n, err := r.reader.Read(own)
		own = own[:n]
		ended <- err
	}()
	select {
	case err := <-ended:
		return copy(p, own), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

// fileError names the file once, and leaves out the system call.
func fileError(path string, err error) error {
	return fmt.Errorf("%s: %w", displayName(path), withoutPath(err))
}

func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
