// Package construct builds a first plan.
package construct

import "github.com/slotplan/slotplan/solver/internal/model"

// Build returns a stowage in which each stack is valid or bare.
func Build(p *model.Problem) *model.Stowage {
	w := model.NewStowage(p)
	w.TopUp()
	return w
}
