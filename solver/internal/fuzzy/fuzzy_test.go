package fuzzy

import (
	"math/rand/v2"
	"testing"
)

var thirds = Variable{{0, 0, 500}, {0, 500, One}, {500, One, One}}

func TestDegree(t *testing.T) {
	for _, c := range []struct {
		term    Triangle
		x, want int
	}{
		{Triangle{0, 500, One}, 250, 500},
		{Triangle{0, 500, One}, 500, One},
		{Triangle{0, 500, One}, 900, 200},
		{Triangle{0, 500, One}, -1, 0},
		{Triangle{0, 500, One}, 1200, 0},
		{Triangle{0, 0, 500}, -300, One},
		{Triangle{500, One, One}, 1200, One},
		{Triangle{-One, 0, 15}, -250, 750},
	} {
		if got := c.term.Degree(c.x); got != c.want {
			t.Errorf("%v gives %d the degree %d, want %d", c.term, c.x, got, c.want)
		}
	}
}

func TestOneRuleAloneGivesThePeakOfItsGrade(t *testing.T) {
	s := New([]Variable{thirds, thirds}, func(terms []int) Grade { return Grade(3*terms[0] + terms[1]) })
	for grade := range Grades {
		if got, want := s.Infer(grade/3*500, grade%3*500), grade*125; got != want {
			t.Errorf("grade %d gives %d, want %d", grade, got, want)
		}
	}
}

func TestNoRuleGivesZero(t *testing.T) {
	narrow := Variable{{0, 10, 20}, {10, 20, 30}, {20, 30, 40}}
	if got := New([]Variable{narrow}, func([]int) Grade { return 8 }).Infer(500); got != 0 {
		t.Errorf("an input outside every term gives %d", got)
	}
}

// textbook runs every rule, and takes the centroid by sampling the output.
func textbook(rules *[Terms][Terms][Terms]Grade, values [3]int) float64 {
	var area, moment float64
	for x := -125; x <= One+125; x++ {
		height := 0
		for i := range Terms * Terms * Terms {
			a, b, c := i/9, i/3%3, i%3
			peak := 125 * int(rules[a][b][c])
			height = max(height, min(thirds[a].Degree(values[0]), thirds[b].Degree(values[1]), thirds[c].Degree(values[2]),
				Triangle{peak - 125, peak, peak + 125}.Degree(x)))
		}
		area, moment = area+float64(height), moment+float64(height*x)
	}
	return moment / area
}

func TestInferAgreesWithTheTextbook(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		var rules [Terms][Terms][Terms]Grade
		s := New([]Variable{thirds, thirds, thirds}, func(terms []int) Grade {
			grade := Grade(random.IntN(Grades))
			rules[terms[0]][terms[1]][terms[2]] = grade
			return grade
		})
		values := [3]int{random.IntN(One + 1), random.IntN(One + 1), random.IntN(One + 1)}
		if got, want := float64(s.Infer(values[:]...)), textbook(&rules, values); got < want-1.5 || got > want+0.5 {
			t.Errorf("rules %v take %v to %v, want %.2f", rules, values, got, want)
		}
	}
}
