package format_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/minic-solver/minic/format"
)

func readAsCommand(ctx context.Context, source io.Reader, options format.Options) (*format.File, error) {
	options.SpeakOfFlags = true
	return format.Read(ctx, source, options)
}

func readFileAsCommand(ctx context.Context, path string, options format.Options) (*format.File, error) {
	options.SpeakOfFlags = true
	return format.ReadFile(ctx, path, options)
}

func TestAProgramHearsOfFieldsAndNotOfFlags(t *testing.T) {
	for _, c := range []struct {
		text    string
		options format.Options
		want    string
	}{
		{"name,lat,lon / a,1,2", format.Options{}, "give Options.Radius 5km"},
		{"a: x", format.Options{Ignore: []string{"--split"}}, `Options.Ignore: no row or column is named "--split"`},
		{
			"name,x,y,population / p,0,0,3", format.Options{Radius: new(1.0), Weighed: true},
			"Options.WeightColumn population",
		},
	} {
		got := demands(format.Read(t.Context(), strings.NewReader(lines(c.text)), c.options))
		if !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
