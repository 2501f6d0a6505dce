package memory

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheLowestLimitOfTheGroupsAboveCounts(t *testing.T) {
	root := t.TempDir()
	if err := os.CopyFS(root, fstest.MapFS{
		"a/b/memory.max": {Data: []byte("max\n")}, "a/memory.max": {Data: []byte("700\n")},
		"memory/c/memory.limit_in_bytes": {Data: []byte("500\n")},
	}); err != nil {
		t.Fatal(err)
	}
	for groups, want := range map[string]int64{
		"0::/a/b\n": 700, "5:cpu:/a\n4:memory:/c\n0::/\n": 500, "0::/\n": math.MaxInt64, "": math.MaxInt64,
	} {
		if got := groupLimit(root, groups); got != want {
			t.Errorf("%q has the limit %d, want %d", groups, got, want)
		}
	}
}

func TestWatchEndsTheContextWhenTheHeapNearsTheCap(t *testing.T) {
	defer debug.SetMemoryLimit(math.MaxInt64)
	ctx, stop := (&Cap{Bytes: 64 << 20, Source: "a test's", room: 64 << 20}).Watch(t.Context())
	defer stop()
	held := make([]byte, 60<<20)
	runtime.GC()
	<-ctx.Done()
	runtime.KeepAlive(held)
	if !strings.Contains(context.Cause(ctx).Error(), "64 MB (a test's)") {
		t.Errorf("it ended for %v", context.Cause(ctx))
	}
}
