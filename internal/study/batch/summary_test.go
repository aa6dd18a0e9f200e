package batch

import "testing"

func TestCellsStayText(t *testing.T) {
	for _, path := range []string{
		"=1+1.txt", "+1", "-2.txt", "@SUM(A1).txt", "\t=1", " 12", "007", "1e5", ".5", "2024-01-02", "3/4", "1.may",
		"SEPT2", "Mar.1", "TRUE", "'a.txt", "\uff1d1.txt",
	} {
		if got := pathCell(path); got != `"./`+path+`"` {
			t.Errorf("%q becomes %s", path, got)
		}
	}
	for path, want := range map[string]string{
		"a.txt": `"a.txt"`, "/7": `"/7"`, "../7": `"../7"`, "./=": `"./="`, "点.txt": `"点.txt"`,
		`a;=1,"b".txt`: `"a;=1,""b"".txt"`, "a\xff.txt": "\"a\ufffd.txt\"",
	} {
		if got := pathCell(path); got != want {
			t.Errorf("%q becomes %s, want %s", path, got, want)
		}
	}
	if got := messageCell("=x: no points"); got != `"error: =x: no points"` {
		t.Errorf("the message becomes %s", got)
	}
}
