package minplus

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// largeBlocks is the size from which a table is worth sharing among workers, and reporting on.
const largeBlocks = 1 << 13

// pass says which chords to solve.
type pass struct {
	// If cut is above 0, only the chords that span it are solved. The others keep their costs.
	cut int32
	// seed, if set, offers another cost for each chord, and there are no sides across the cut.
	seed func(i, j int32) float64
	// barred, if set, says which chords to do without.
	barred func(i, j int32) bool
}

// Fill solves every chord.
func (t *Table) Fill(ctx context.Context) error { return t.fill(ctx, pass{}, t.n) }

// fill solves the first so many rows, from the last up. Workers follow each other through the columns, a band each.
func (t *Table) fill(ctx context.Context, p pass, rows int32) error {
	bands := int(rows+bandRows-1) / bandRows
	if len(t.first) < largeBlocks {
		for band := bands - 1; band >= 0; band-- {
			t.fillBand(p, band, nil)
		}
		return nil
	}
	scope, convoy := parallel.From(ctx), newConvoy(bands)
	defer context.AfterFunc(ctx, convoy.disband)()
	return scope.Pool.For(ctx, bands, func(k int) error {
		t.fillBand(p, bands-1-k, convoy)
		if p.cut == 0 {
			// A row costs about as much as the chords after it.
			share := 1 - float64(t.bandStart[bands-1-k])/float64(len(t.stops))
			scope.Report("solving chords", int(t.n), share*math.Sqrt(share))
		}
		return ctx.Err()
	})
}

func (t *Table) fillBand(p pass, band int, convoy *convoy) {
	// Between uses the rows are all infinite.
	scratch, width := t.rows.Get(), int(t.n+lanes)&^(lanes-1)
	defer t.rows.Put(scratch)
	if len(*scratch) < bandRows*width {
		*scratch = slices.Repeat([]float64{infinity}, bandRows*width)
	}
	rows, top, allowed := *scratch, int32(band*bandRows), int32(-1)
	stops := t.stops[t.bandStart[band]:t.bandStart[band+1]]
	for s, stop := range stops {
		j := stop.column
		if convoy != nil && (j > allowed || s%convoyStride == 0) {
			if allowed = convoy.advance(band, j); j > allowed {
				break
			}
		}
		t.fillColumn(p, rows, width, top, stop)
	}
	if convoy != nil {
		convoy.advance(band, math.MaxInt32)
	}
	for i := range min(bandRows, int(t.n-top)) {
		for _, stop := range stops {
			rows[i*width+int(stop.column)] = infinity
		}
	}
}

// fillColumn solves the chords of a column in the band that begins at a row.
func (t *Table) fillColumn(p pass, rows []float64, width int, top int32, stop stop) {
	j, end := stop.column, t.start[stop.column+1]
	b := stop.block
	for b+1 < end && t.first[b+1] < top+bandRows {
		b++
	}
	for ; b >= stop.block; b-- {
		for lane := lanes - 1; lane >= 0; lane-- {
			if t.present[b]>>lane&1 != 0 {
				i := t.first[b] + int32(lane)
				row := rows[int(i-top)*width:][:width]
				if p.cut == 0 || i < p.cut && j >= p.cut {
					t.cost[b][lane] = t.solve(p, row, i, j, b, end)
				}
				row[j] = t.cost[b][lane]
			}
		}
	}
}

// solve returns the cost of a chord, given the row so far and the blocks of the column from its own on.
func (t *Table) solve(p pass, row []float64, i, j, lo, hi int32) float64 {
	cost, first, column := infinity, t.first[lo:hi], t.cost[lo:hi]
	if p.barred != nil && p.barred(i, j) {
		return infinity
	}
	if p.seed != nil {
		cost = p.seed(i, j)
	}
	if j == i+1 && p.seed == nil {
		return 0
	}
	// Among chords that lie in the face every apex turns left, so only the best is asked.
	legs, k := least(row, first, column)
	if legs < infinity && !t.shape.Turns(i, k, j) {
		legs = infinity
		for b, k := range first {
			for lane, cost := range &column[b] {
				if v := row[int(k)+lane] + cost; v < legs && t.shape.Turns(i, k+int32(lane), j) {
					legs = v
				}
			}
		}
	}
	if legs += t.shape.Length(i, j); legs < cost {
		return legs
	}
	return cost
}

// convoyStride is how many columns a band solves between telling the next, and the lead that a waiting one asks for.
const convoyStride = 32

// convoy keeps each band behind the one after it, whose costs it needs.
type convoy struct {
	mu     sync.Mutex
	moved  sync.Cond
	passed []int32 // for each band, the columns before this one are solved in it and in all later bands
	ended  bool
}

func newConvoy(bands int) *convoy {
	c := &convoy{passed: make([]int32, bands+1)}
	c.moved.L, c.passed[bands] = &c.mu, math.MaxInt32
	return c
}

// advance says that a band has reached a column, waits until it may solve it, and returns the last that it may.
func (c *convoy) advance(band int, column int32) int32 {
	c.mu.Lock()
	defer c.mu.Unlock()
	for lead := int64(1); !c.ended; lead = convoyStride {
		if reached := min(column, c.passed[band+1]); reached > c.passed[band] {
			c.passed[band] = reached
			c.moved.Broadcast()
		}
		if int64(c.passed[band+1]) >= min(int64(column)+lead, math.MaxInt32) {
			break
		}
		c.moved.Wait()
	}
	if c.ended {
		return -1
	}
	return c.passed[band+1] - 1
}

// disband lets no band go on. One that was due may never start, once its context has ended.
func (c *convoy) disband() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ended = true
	c.moved.Broadcast()
}
