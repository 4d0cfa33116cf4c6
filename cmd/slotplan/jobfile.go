package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/messages/benchmark"
)

// maxMessageFileBytes is far above a message's limit, which counts compact JSON: a file may be indented, or UTF-16.
const maxMessageFileBytes = 16 << 20

// codeUnreadable is the problem of a file that never became a message.
const codeUnreadable = "unreadable"

// solverFlags replace a job's own options.
type solverFlags struct {
	Method    *messages.Method `enum:"fuzzy,best" placeholder:"fuzzy|best" help:"fuzzy stops after the paper's method; best goes on to improve and prove (default: the job's own, or best)."`
	TimeLimit *time.Duration   `placeholder:"1s" help:"Budget and ceiling for each job (default: the job's own, or 1s)."`
}

// Validate is called by the parser.
func (f *solverFlags) Validate() error {
	if f.TimeLimit != nil && *f.TimeLimit < time.Millisecond {
		return fmt.Errorf("--time-limit is %v, and must be at least 1ms", *f.TimeLimit)
	}
	return nil
}

func (f *solverFlags) over(options messages.Options) messages.Options {
	if f.Method != nil {
		options.Method = *f.Method
	}
	if f.TimeLimit != nil {
		options.TimeLimitMS = int(f.TimeLimit.Milliseconds())
	}
	return options
}

// jobFile is a file that should hold a job or a benchmark instance.
type jobFile struct {
	path string
	// data is nil if the file could not be read.
	data []byte
	job  messages.Job
	// problems are why there is no job.
	problems messages.Problems
}

func (c *console) readJobFile(path string) jobFile {
	data, err := c.readFile(path, maxMessageFileBytes)
	if err != nil {
		return unreadableJobFile(path, err)
	}
	return parseJobFile(path, data)
}

func unreadableJobFile(path string, err error) jobFile {
	return jobFile{path: path, problems: messages.Problems{{Code: codeUnreadable, Message: cmp.Or(errors.Unwrap(err), err).Error()}}}
}

func parseJobFile(path string, data []byte) jobFile {
	file := jobFile{path: path, data: data}
	var err error
	switch {
	case !benchmark.Is(data):
		file.job, err = messages.DecodeJob(data)
	case path == stdinPath:
		file.job, err = benchmark.Read("stdin", data)
	default:
		file.job, err = benchmark.Read(path, data)
	}
	if err != nil {
		file.problems = messages.ProblemsOf(err)
	}
	return file
}

// readJob is for commands that cannot go on without the job.
func (c *console) readJob(path string) (messages.Job, error) {
	file := c.readJobFile(path)
	if file.problems != nil {
		return messages.Job{}, inFile(path, file.problems)
	}
	return file.job, nil
}

// inFile names the file before each of its problems.
func inFile(path string, err error) error {
	var each []error
	for _, problem := range messages.ProblemsOf(err) {
		each = append(each, fmt.Errorf("%s: %s", displayName(path), problem))
	}
	return errors.Join(each...)
}

// key is the location that the file is for, as far as even an invalid one tells.
func (f *jobFile) key() messages.Key {
	if f.problems == nil {
		return f.job.Key()
	}
	if key := messages.IdentifyJob(f.data); key.Validate() == nil {
		return key
	}
	return messages.Key{}
}

// body is a valid file's job as an input, with the flags' options. A job goes as it was written: filling in its
// defaults could take it past the size limit.
func (f *jobFile) body(flags *solverFlags, encoding messages.Encoding) ([]byte, error) {
	job := f.job
	job.Options = flags.over(job.Options)
	switch {
	case benchmark.Is(f.data):
		return messages.Encode(&job, encoding)
	case job.Options == f.job.Options:
		return messages.Transcode(f.data, encoding)
	}
	text, err := messages.Transcode(f.data, messages.JSON)
	if err != nil {
		return nil, err
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		return nil, err
	}
	if fields["options"], err = json.Marshal(job.Options); err != nil {
		return nil, err
	}
	if text, err = json.Marshal(fields); err != nil {
		return nil, err
	}
	return messages.Transcode(text, encoding)
}

// rejection is the answer to a file that holds no job.
func (f *jobFile) rejection() messages.Result {
	id, meta := messages.Identify(f.data)
	key := f.key()
	return messages.Result{
		Version: messages.Version, Call: key.Call, Location: key.Location, Revision: 1,
		Inputs: []messages.Input{{ID: id, Meta: meta}}, Status: messages.StatusRejected, Problems: f.problems,
	}
}
