package solver

import (
	"github.com/slotplan/slotplan/solver/internal/bound"
	"github.com/slotplan/slotplan/solver/internal/exact"
	"github.com/slotplan/slotplan/solver/internal/improve"
	"github.com/slotplan/slotplan/solver/internal/pattern"
)

// inquiry is the standing attempt to prove that no plan answers a question, or to find one that does.
type inquiry struct {
	relaxation *bound.Relaxation
	// drafts counts those that branching came up with, and that could not be made into a better plan.
	drafts int
	spent  int64
}

// inquire gives an inquiry a turn: the linear program, then branching on it, then the exact search.
func (s *search) inquire(in *inquiry, q bound.Question, turn int64) {
	if s.clock.Stopped() || in.spent > s.patience(in) || !s.hasCatalog(turn) {
		return
	}
	defer func(start int64) { in.spent += s.clock.Steps() - start }(s.clock.Steps())
	if in.relaxation == nil || in.relaxation.Question.Ashore != q.Ashore {
		in.relaxation = s.bounder.Relax(s.catalog, q, s.clock)
		if Trace != nil {
			s.learn(in.relaxation)
			Trace("relax", s)
		}
	}
	r, before := in.relaxation, s.rank
	if r.Question = q; s.learn(r) || s.clock.Stopped() {
		return
	}
	if in.drafts < 3 {
		draft := r.Branch(8 * turn)
		if Trace != nil {
			s.learn(in.relaxation)
			Trace(map[bool]string{true: "draft", false: "branch"}[draft != nil], s)
		}
		if s.learn(r) {
			return
		}
		if draft != nil {
			in.drafts++
			s.anneal(draft, improve.Goal{Load: q.AnyPenalty, Steps: turn, Heat: int64(K[15]), Slack: 10000})
		}
	}
	if s.rank != before {
		in.drafts = 0
		return
	}
	found, complete := exact.Search(s.bounder, s.catalog, r, s.clock, turn/2)
	if found != nil {
		s.best = found
		s.rerank()
		if !q.AnyPenalty {
			r.Question.Cutoff = s.rank.Penalty
		}
	}
	if complete {
		r.Bound = r.Question.Cutoff
		s.learn(r)
	}
	if Trace != nil {
		Trace("exact", s)
	}
}

// learn raises the floor to what a relaxation proves, and reports whether that settles its question.
func (s *search) learn(r *bound.Relaxation) bool {
	settled := r.Bound >= r.Question.Cutoff
	if !r.Question.AnyPenalty {
		s.floor.Penalty = max(s.floor.Penalty, min(r.Bound, r.Question.Cutoff))
	} else if settled {
		s.floor.Ashore = r.Question.Ashore + 1
	}
	return settled
}

// patience is how many steps an inquiry may take in all. Where the patterns are too rough a picture of the job, a
// proof is out of reach unless the job is small, and the steps are better spent on improvement.
func (s *search) patience(in *inquiry) int64 {
	if len(s.best.Problem.Free) <= 16 || in.drafts < 2 && s.catalog != nil && s.catalog.CountsPODs {
		return s.clock.Budget() / 2
	}
	return s.clock.Budget() / 50
}

// hasCatalog builds the patterns when they are first needed, and again in more detail once the turns are long.
func (s *search) hasCatalog(turn int64) bool {
	switch {
	case s.detail == 0:
		s.detail = 1
		s.catalog, _ = pattern.New(s.best.Problem, s.detail, s.clock)
	case s.detail == 1 && s.catalog != nil && s.catalog.CountsPODs && turn >= max(16*firstTurn, int64(s.catalog.Arcs())):
		s.detail = min(K[18], pattern.MaxArcs/s.catalog.Arcs())
		if finer, ok := pattern.New(s.best.Problem, s.detail, s.clock); ok && finer.Detail > 0 {
			s.catalog, s.loading.relaxation, s.saving.relaxation = finer, nil, nil
		}
		s.detail = max(s.detail, 2)
	}
	return s.catalog != nil
}
