package batch

import (
	"slices"
	"strings"
	"testing"
)

func TestParseShard(t *testing.T) {
	var refused Shard
	for _, c := range []struct {
		text, slurm string // slurm lists ID, MIN, MAX, COUNT and STEP
		want        Shard
	}{
		{"0/1", "", Shard{0, 1}},
		{"3/4", "1 0 1 2 1", Shard{3, 4}},
		{"4/4", "", refused},
		{"-1/4", "", refused},
		{"0/0", "", refused},
		{"1", "", refused},
		{"1/2/3", "", refused},
		{"auto", "0 0 3 4 1", Shard{0, 4}},
		{"auto", "4 1 4 4 1", Shard{3, 4}},
		{"auto", "2 1 4 4", Shard{1, 4}},
		{"auto", "15 5 25 3 10", Shard{1, 3}},
		{"auto", "7 7 7 1 1", Shard{0, 1}},
		{"auto", "", refused},
		{"auto", "2", refused},
		{"auto", "x 0 3 4 1", refused},
		{"auto", "9 0 3 4 1", refused},
		{"auto", "1 1 5 3 1", refused}, // --array=1,2,5
		{"auto", "3 0 6 4 2", refused},
	} {
		got, err := ParseShard(c.text, func(name string) string {
			i := slices.Index([]string{"ID", "MIN", "MAX", "COUNT", "STEP"}, strings.TrimPrefix(name, "SLURM_ARRAY_TASK_"))
			if values := strings.Fields(c.slurm); i < len(values) {
				return values[i]
			}
			return ""
		})
		if got != c.want || (err != nil) != (c.want == refused) {
			t.Errorf("%s with %q: got %v, %v; want %v", c.text, c.slurm, got, err, c.want)
		}
	}
}
