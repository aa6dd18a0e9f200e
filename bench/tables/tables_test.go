package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func output(t *testing.T, b bench, table int) string {
	t.Helper()
	var text strings.Builder
	b.out, b.engine, b.instances = &text, colgen.EngineBuiltin, 1
	if err := b.run(table); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestTablesShowBothFigures(t *testing.T) {
	text, points := output(t, bench{limit: time.Hour, largest: 50}, 0), gridPoints(50, 1)
	for _, want := range []string{
		`\| 35 \| without \| [\d.]+ \(13\) \| [\d.]+ \(3,206\) \| [\d,]+ \| [\d,]+ \| 0 \|`,
		`\| 50 \| with \| [\d.]+ \(49\) \| [\d.]+ \(65\) \|`,
		fmt.Sprintf(`\| 50 \| %s \(3,875\) \S+ \| %s \(1,215\)`,
			comma(len(oracle.EmptyTriangles(points))), comma(len(oracle.Segments(points)))),
	} {
		if !regexp.MustCompile(want).MatchString(text) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestStoppedRunsAreMarked(t *testing.T) {
	text := output(t, bench{limit: time.Nanosecond, largest: 20}, 1)
	if strings.Count(text, "| over ") != 2 || strings.Count(text, "| 1, gap up to ") != 2 {
		t.Errorf("got\n%s", text)
	}
}
