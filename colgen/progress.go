package colgen

// Stage names a part of the work.
type Stage string

// The stages, in their order. Some may be skipped.
const (
	StageIndex    Stage = "index"    // merging repeated points, and sorting the rest
	StageSkeleton Stage = "skeleton" // the reduction, and the faces that need no LP; counts points
	StageFaces    Stage = "faces"    // the faces with holes; counts them
	StageFinish   Stage = "finish"   // putting the result together, and completing it after an early stop
)

// Event reports progress. A stage's first event comes as it begins.
type Event struct {
	Stage Stage
	// Done and Total count the stage's work. Total is 0 if it has no count.
	Done, Total int
	// Round is set if the event is the end of a round of pricing.
	Round *Round
	// Task is set if the event tells of the work within one large face.
	Task *Task
}

// Task describes a long piece of work on one face. Those of several faces may be mixed.
type Task struct {
	Name   string  // a few words for a person, such as "solving chords"
	Points int     // on and in the face
	Share  float64 // that is done, from 0 to 1
}

// Round describes the state of one face after a round of pricing. Faces are solved in parallel, so the rounds of
// several may be mixed.
type Round struct {
	Face       int     // which face, from 0
	Points     int     // on and in the face
	Number     int     // of the round within the face, from 1
	Nodes      int     // branch nodes so far
	Candidates int64   // empty triangles priced in this round
	Columns    int     // in the master
	Weight     float64 // of the face's best triangulation, its boundary included
	Bound      float64 // on the face's optimum
}
