package lpfile_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/mwtcg/mwtcg/internal/lp/lpfile"
	"github.com/mwtcg/mwtcg/internal/output/export"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

func TestTextDependsOnNeitherWorkersNorBands(t *testing.T) {
	points, err := family.Generate("uniform", 5000, 1)
	serial, _, err1 := export.Triangle(t.Context(), points, export.Options{Workers: 1})
	shared, _, err2 := export.Triangle(t.Context(), points, export.Options{Workers: 4})
	if err := errors.Join(err, err1, err2); err != nil {
		t.Fatal(err)
	}
	var one, many bytes.Buffer
	err = errors.Join(lpfile.WriteLP(&one, serial), lpfile.WriteLPInBands(&many, shared, 9000))
	if err != nil || !bytes.Equal(one.Bytes(), many.Bytes()) {
		t.Errorf("the texts differ; error %v", err)
	}
}
