package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/say"
	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/output/progress"
)

// voice holds the flags that say how much a command tells.
type voice struct {
	verbose, quiet bool
	meter          *progress.Meter
}

func (v *voice) declareVoice(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&v.verbose, "verbose", "v", false, "print a table of the stages and the rounds of pricing")
	cmd.Flags().BoolVarP(&v.quiet, "quiet", "q", false, "print only errors, and what --json asks for")
	cmd.MarkFlagsMutuallyExclusive("verbose", "quiet")
}

// startVoice routes the command's output round the live line, and returns the receiver of progress, if any is shown.
func (v *voice) startVoice(cmd *cobra.Command) func(colgen.Event) {
	v.meter = progress.New(os.Stderr, v.verbose)
	cmd.SetErr(&aside{v.meter.Guard(os.Stderr), v})
	cmd.SetOut(v.meter.Guard(os.Stdout))
	if json, _ := cmd.Flags().GetBool("json"); v.quiet && !json {
		cmd.SetOut(io.Discard)
	}
	fd := int(os.Stderr.Fd())
	if live := !v.quiet && term.IsTerminal(fd) && os.Getenv("TERM") != "dumb"; live {
		v.meter.Animate(func() int {
			if width, _, err := term.GetSize(fd); err == nil && width > 0 {
				return width
			}
			return 80
		})
	} else if !v.verbose {
		return nil
	}
	return v.meter.Report
}

// aside is standard error, with the voice that its command has.
type aside struct {
	io.Writer
	*voice
}

// chatter returns where to write what is neither a result nor an error.
func chatter(stderr io.Writer) io.Writer {
	if a, ok := stderr.(*aside); ok && a.quiet {
		return io.Discard
	}
	return stderr
}

func printNotes(stderr io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(chatter(stderr), "note:", say.Printable(note))
	}
}

func printNotesOn(stderr io.Writer, name string, notes []string) {
	for _, note := range notes {
		fmt.Fprintf(chatter(stderr), "note: %s: %s\n", say.Printable(name), say.Printable(note))
	}
}
