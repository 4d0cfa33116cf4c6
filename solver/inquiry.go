package solver

import (
	"github.com/slotplan/slotplan/solver/internal/bound"
	"github.com/slotplan/slotplan/solver/internal/exact"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/pattern"
)

// inquiry is the standing attempt to prove that no plan answers a question, or to find one that does.
type inquiry struct {
	relaxation *bound.Relaxation
	// duds counts the drafts in a row that could not be made into a better plan. Each is a sign that the patterns
	// are too rough a picture of the job to prove anything.
	duds  int
	spent int64
}

const (
	// firstInquiry is the steps of an inquiry's first turn: enough to settle most locations of real size.
	firstInquiry = 60_000
	// fewBoxes is the size of job that the exact search can settle with no help from the patterns.
	fewBoxes = 16
	// longTurn is long enough for a draft that it fails to mend to be a dud.
	longTurn = 16 * firstTurn
	// maxDuds ends the branching of an inquiry.
	maxDuds = 3
)

// allowance is how many steps an inquiry gets in a turn: many while a proof seems near, else a small share.
func (s *search) allowance(in *inquiry, q bound.Question, turn int64) int64 {
	p, budget := s.best.Problem, s.clock.Budget()
	near := in.duds < 2 && s.catalog != nil && s.catalog.CountsPODs &&
		(q.AnyPenalty || s.rank.Penalty-s.floor.Penalty <= 2*s.annealer.Dearest())
	switch {
	case in.spent == 0:
		return min(firstInquiry, budget/8)
	case len(p.Free) <= fewBoxes && in.spent < budget/2:
		return 8 * turn
	case near && q.AnyPenalty && in.spent < budget/8:
		return 2 * turn
	case near && !q.AnyPenalty && in.spent < budget/3:
		return min(8*turn, budget/3)
	case in.spent < budget/32:
		return turn / 4
	}
	return 0
}

// inquire gives an inquiry a turn: the linear program, then branching on it, then the exact search.
func (s *search) inquire(in *inquiry, q bound.Question, turn int64) {
	start, steps := s.clock.Steps(), s.allowance(in, q, turn)
	defer func() { in.spent += s.clock.Steps() - start }()
	if steps == 0 || !s.hasCatalog(turn, steps) {
		return
	}
	if in.relaxation == nil || in.relaxation.Question.Ashore != q.Ashore {
		in.relaxation = s.bounder.Relax(s.catalog, q, s.clock)
	}
	r, before := in.relaxation, s.rank
	r.Question = q
	if solved := r.Solve(steps); s.learn(r) || !solved {
		return
	}
	var draft *model.Stowage
	if in.duds < maxDuds {
		draft = r.Branch(steps)
		if s.learn(r) {
			return
		}
		if draft != nil {
			if turn >= longTurn {
				in.duds++
			}
			s.repair(draft, q.AnyPenalty, turn)
		}
	}
	if s.rank != before {
		in.duds = 0
		return
	}
	if draft == nil && in.duds == 0 {
		steps /= 8
	}
	s.tryAll(r, min(steps, 8*turn))
}

func (s *search) tryAll(r *bound.Relaxation, steps int64) {
	found, complete := exact.Search(s.bounder, s.catalog, r, s.clock, steps)
	if found != nil {
		s.best = found
		s.rerank()
		if !r.Question.AnyPenalty {
			r.Question.Cutoff = s.rank.Penalty
		}
	}
	if complete {
		r.Bound = r.Question.Cutoff
		s.learn(r)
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

// maxDetail is by how much the second catalog may outgrow the first.
const maxDetail = 32

// hasCatalog builds the patterns once some steps are enough for that, and again in more detail once turns are long.
func (s *search) hasCatalog(turn, steps int64) bool {
	p := s.best.Problem
	switch {
	case s.catalog == nil && steps >= 4*s.catalogSteps:
		s.catalog, s.catalogSteps = pattern.New(p, 1, s.clock, steps), steps
	case s.catalog != nil && s.catalog.CountsPODs && !s.detailed && turn >= max(longTurn, int64(s.catalog.Arcs())) && steps > turn:
		s.detailed = true
		if finer := pattern.New(p, min(maxDetail, pattern.MaxArcs/s.catalog.Arcs()), s.clock, steps); finer != nil && finer.Detail > 0 {
			s.catalog, s.loading.relaxation, s.saving.relaxation = finer, nil, nil
		}
	}
	return s.catalog != nil
}
