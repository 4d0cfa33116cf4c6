package messages

import "time"

// Version is the format of the results that this release writes, and the highest that it reads.
const Version = 1

// Result answers one or more inputs of a location. A location's last result tells its whole state.
type Result struct {
	Version  int    `json:"version"`
	Call     string `json:"call"`
	Location string `json:"location"`
	// Revision counts 1, 2, 3 … for this location, with no gap and no repeat.
	Revision int `json:"revision"`
	// Inputs are those that this result answers, in order. Each input is in exactly one result.
	Inputs []Input `json:"inputs"`
	Status Status  `json:"status"`
	// Job is exactly what was solved. It is absent until a job has been accepted.
	Job *Job `json:"job,omitempty"`
	Plan
	// Moves are the differences from the plan before.
	Moves    []Move    `json:"moves,omitempty"`
	Problems []Problem `json:"problems,omitempty"`
	Warnings []Problem `json:"warnings,omitempty"`
}

// Input names a job or change that a result answers.
type Input struct {
	// Seq is its sequence in the input stream.
	Seq uint64 `json:"seq"`
	ID  string `json:"id,omitempty"`
	// Time is when the stream stored it.
	Time time.Time `json:"time,omitzero"`
	Meta Meta      `json:"meta,omitempty"`
}

// Move is a container that came, went or changed its place.
type Move struct {
	Container string    `json:"container"`
	From      *Position `json:"from,omitempty"`
	To        *Position `json:"to,omitempty"`
}

// Problem is one thing that is wrong, or worth a warning.
type Problem struct {
	Code string `json:"code"`
	// Path points into the input, such as "containers[14].pod".
	Path    string `json:"path,omitempty"`
	Message string `json:"message"`
}
