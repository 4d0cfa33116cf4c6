package solver

import "github.com/slotplan/slotplan/solver/internal/model"

// stepsPerMS turns a job's time limit into its budget.
const stepsPerMS = 10_000

type search struct {
	best *model.Stowage
	rank model.Rank
}

func newSearch(first *model.Stowage, _ *model.Clock, _ int64) *search {
	return &search{best: first, rank: first.Rank()}
}

func (s *search) run()              {}
func (s *search) proved() bool      { return s.rank == model.Rank{} }
func (s *search) lowerBound() int64 { return 0 }
