package simplex

import "testing"

type column struct {
	cost    int64
	entries []int64
}

func optimize(t *testing.T, p *Program, columns []column) {
	t.Helper()
	for range 100 {
		entered := p.EnterSlack()
		for i := 0; !entered && i < len(columns); i++ {
			reduced := columns[i].cost * PriceOne
			var entries []Entry
			for row := range p.Duals {
				reduced -= p.Price(row) * columns[i].entries[row]
				entries = append(entries, Entry{row, columns[i].entries[row]})
			}
			entered = reduced < -Tolerance && p.Enter(i, columns[i].cost, entries)
		}
		if !entered {
			return
		}
	}
	t.Fatal("no optimum after 100 pivots")
}

// Least 2x + 3y, with x + y >= 4 and x + 3y >= 6, is 9 at (3, 1). With x <= 1 it is 11 at (1, 3).
func TestPricesAtTheOptimumAndAfterAnAddedRow(t *testing.T) {
	columns := []column{{2, []int64{1, 1, 1}}, {3, []int64{1, 3, 0}}}
	add := func(p *Program, sense Sense, rhs int64) {
		row := len(p.Duals)
		p.AddRow(sense, rhs, func(i int) int64 { return columns[i].entries[row] })
	}
	expect := func(p *Program, prices ...int64) {
		t.Helper()
		optimize(t, p, columns)
		for row, want := range prices {
			if got := p.Price(row); abs(got-want) > 4 {
				t.Errorf("row %d has the price %d, want %d", row, got, want)
			}
		}
	}
	p := New(1000)
	add(p, AtLeast, 4)
	add(p, AtLeast, 6)
	expect(p, 3*PriceOne/2, PriceOne/2)

	child := p.Clone()
	add(child, AtMost, 1)
	expect(child, 3*PriceOne, 0, -PriceOne)
	expect(p, 3*PriceOne/2, PriceOne/2)
}

func TestAnImpossibleRowIsPricedAtTheForfeit(t *testing.T) {
	p := New(50)
	p.AddRow(Exactly, 3, nil)
	optimize(t, p, []column{{1, []int64{0}}})
	if got := p.Price(0); got != 50*PriceOne {
		t.Errorf("got the price %d, want the forfeit", got)
	}
}

func TestMultiplicationKeepsSigns(t *testing.T) {
	for _, c := range [][3]int64{{6, One / 2, 3}, {-6, One / 2, -3}, {6, -One / 2, -3}, {-1 << 50, -4 * One, 1 << 52}} {
		if got := mul(c[0], c[1]); got != c[2] {
			t.Errorf("mul(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}
