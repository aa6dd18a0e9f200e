package progress

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
)

// screen returns the lines that a terminal would show for the text.
func screen(text string) (lines []string) {
	for line := range strings.SplitSeq(text, "\n") {
		var shown string
		for part := range strings.SplitSeq(line, "\r") {
			shown = part + shown[min(len(part), len(shown)):]
		}
		lines = append(lines, strings.TrimRight(shown, " "))
	}
	return lines
}

func TestTheLiveLineFitsAndGivesWayToText(t *testing.T) {
	var out strings.Builder
	m := New(&out, false)
	expect := func(width int, want ...string) {
		t.Helper()
		m.draw(m.began.Add(1500*time.Millisecond), width)
		if got := screen(out.String()); strings.Join(got, "|") != strings.Join(want, "|") {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
	m.Report(colgen.Event{Stage: colgen.StageFaces, Total: 1, Round: &colgen.Round{Number: 2, Weight: 200, Bound: 199}})
	expect(80, "  1.5 s  round 2: best 200, bound 199, gap 0.5%")
	m.Report(colgen.Event{Stage: colgen.StageSkeleton, Done: 3, Total: 4})
	expect(80, "  1.5 s  deciding edges by geometry: 75%")
	fmt.Fprintln(m.Guard(&out), "a note")
	expect(18, "a note", "  1.5 s  deciding")
	m.Rest()
	expect(80, "a note", "")
}

func TestTheTableThinsOutManyRounds(t *testing.T) {
	var out strings.Builder
	table := table{out: &out}
	for i := range 1000 {
		table.round(time.Duration(i)*10*time.Millisecond, &colgen.Round{Number: i + 1, Weight: 1, Bound: 1})
	}
	if got := strings.Count(out.String(), "closed\n"); got != freeRounds+9 {
		t.Errorf("%d rows", got)
	}
}
