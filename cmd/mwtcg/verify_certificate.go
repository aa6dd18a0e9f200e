package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/internal/solve/memory"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

// certificateMemory is enough for 20,000 points. A small file can claim any size, so more must be asked for.
const certificateMemory = 2 << 30

func (f *verifyFlags) checkCertificate(cmd *cobra.Command, src source) error {
	ceiling := cmp.Or(int64(f.memory), min(certificateMemory, cmp.Or(memory.OfMachine(), certificateMemory)))
	memory.Hold(ceiling)
	c, err := parseSource(src, func(r io.Reader) (*certificate.Certificate, error) { return certificate.Read(r, ceiling) })
	if _, large := errors.AsType[*certificate.SizeError](err); large {
		return fmt.Errorf("%w; --memory raises the limit of %v", err, (*size)(&ceiling))
	} else if err != nil {
		return err
	}
	proof, err := c.Check(cmd.Context(), f.workers)
	if err != nil {
		return f.fail(cmd, src, err)
	}
	if f.json {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
			finding
			*certificate.Proof
		}{finding{File: string(src), Holds: true}, proof})
	}
	return describeProof(src, proof).print(cmd.OutOrStdout())
}

func describeProof(src source, p *certificate.Proof) *factSheet {
	text := newFactSheet("%s proves the bound that it states", src)
	text.row("points", "%s, with %s", comma(p.NumPoints), count(int(p.EmptyTriangles), "empty triangle"))
	text.row("bound", "proved: no triangulation or LP solution weighs %s than %s",
		either(p.Maximize, "more", "less"), decimal(p.Bound))
	if p.LPValue != nil {
		text.row("LP value", "proved to 1e-10: an exactly feasible solution weighs %s", decimal(*p.LPValue))
	} else {
		text.row("LP value", "not proved: %s", p.LPNote)
	}
	text.row("weight", "proved: a triangulation weighs %s", decimal(p.Weight))
	text.row("optimality", "%s", either(p.Optimal,
		"proved to 1e-10: that triangulation is optimal, and the LP is integral",
		"not proved: that weight does not meet the bound, so integrality is neither proved nor refuted"))
	return text
}
