package store

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func newSpace(t testing.TB, dir string, memory int64) *Space {
	space, err := NewSpace(dir, memory, 2)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(space.Close)
	return space
}

func sampleBlock(seed uint64) *Block {
	random := rand.New(rand.NewPCG(seed, 0))
	b := &Block{Columns: [][]int32{nil, {math.MinInt32, math.MaxInt32, 0, math.MinInt32}, nil}}
	for i := range int32(500) {
		b.Columns[2] = append(b.Columns[2], 1000*i+random.Int32N(9))
	}
	return b
}

func equal(a, b *Block) bool { return slices.EqualFunc(a.Columns, b.Columns, slices.Equal) }

func TestShardsSpillPastTheBudgetAndComeBack(t *testing.T) {
	dir := t.TempDir()
	space := newSpace(t, dir, 2000)
	list, total := space.NewList(), int64(0)
	for i := range uint64(20) {
		shard := space.pack(sampleBlock(i))
		total += int64(len(shard))
		if err := list.Append(shard); err != nil {
			t.Fatal(err)
		}
	}
	if held := total - space.Written(); held <= 0 || held > 2000 || total > 20*500 {
		t.Errorf("%d bytes in all, %d of them in memory", total, held)
	}
	var got Block
	for i := range list.Len() {
		if err := list.Read(i, &got); err != nil || !equal(&got, sampleBlock(uint64(i))) {
			t.Errorf("shard %d differs: %v", i, err)
		}
	}
	if err := list.file.Truncate(list.fileSize - 1); err != nil {
		t.Fatal(err)
	}
	if err := list.Read(19, &got); !errors.Is(err, ErrDamaged) {
		t.Errorf("a shard that is cut short gives %v", err)
	}
	if err := list.Close(); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 || space.free.Load() != 2000 {
		t.Errorf("closing leaves %v, and %d bytes free", left, space.free.Load())
	}
}

func TestEveryDamagedByteIsNoticed(t *testing.T) {
	space := newSpace(t, "", 0)
	shard := space.pack(sampleBlock(1))
	for i := range shard {
		damaged := slices.Clone(shard)
		damaged[i] ^= 4
		for _, bad := range [][]byte{damaged, shard[:i]} {
			if err := space.unpack(bad, new(Block)); !errors.Is(err, ErrDamaged) {
				t.Fatalf("byte %d: %v", i, err)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	space, sample := newSpace(f, "", 0), sampleBlock(1)
	space.pack(sample)
	f.Add(sample.raw)
	f.Add([]byte{1, 200, 200, 200, 200, 1})
	f.Fuzz(func(t *testing.T, raw []byte) {
		var first, second Block
		if !first.parse(raw) {
			return
		}
		if err := space.unpack(space.pack(&first), &second); err != nil || !equal(&first, &second) {
			t.Errorf("%v became %v: %v", first.Columns, second.Columns, err)
		}
	})
}

// The decoder's limit is lowered here, so that the block need not have a gibibyte.
func TestABlockBeyondTheDecodersLimitIsLoaded(t *testing.T) {
	space := newSpace(t, t.TempDir(), 0)
	space.decoder.Close()
	space.decoder, _ = zstd.NewReader(nil, zstd.WithDecoderMaxMemory(1<<18))
	want, got := Block{Columns: [][]int32{slices.Repeat([]int32{1, 5, 2}, 1<<18)}}, Block{}
	if err := space.unpack(space.pack(&want), &got); err != nil || !slices.Equal(got.Columns[0], want.Columns[0]) {
		t.Errorf("the block is not as it was; %v", err)
	}
}
