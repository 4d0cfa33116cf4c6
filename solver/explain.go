package solver

// Explanation tells how the fuzzy construction reached its plan.
type Explanation struct{}
