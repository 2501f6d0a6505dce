package audit

import (
	"fmt"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
)

func TestEachCheckPassesTheRightAndNamesTheWrong(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 1, 2)
	rows.Add(3)
	m := matrix.FromRows(rows, []int64{2, 2, 3, 1})
	fix := func(w *Witness, name string, cutoff int64) {
		r := matrix.NewResidual(m)
		r.Drop(0)
		w.CheckFixings(name, r, cutoff)
	}
	cut := func(demand int32) []matrix.Cut { return []matrix.Cut{{Cols: []int32{0, 0, 1}, Need: demand}} }
	for name, check := range map[string]func(w *Witness, name string, wrong int32){
		"bound":  func(w *Witness, name string, wrong int32) { w.CheckBound(name, 3+int64(wrong)) },
		"cut":    func(w *Witness, name string, wrong int32) { w.CheckCuts(name, cut(2+wrong)) },
		"fixing": func(w *Witness, name string, wrong int32) { fix(w, name, 3+int64(wrong)) },
		"dearer": func(w *Witness, name string, wrong int32) { w.Swap(name, []int32{0, 1}, []int32{1 + wrong}) },
		"open":   func(w *Witness, name string, wrong int32) { w.Swap(name, []int32{3 * wrong}, []int32{1}) },
	} {
		stops := 0
		w := New(m, []int32{0, 3}, func() { stops++ })
		check(w.Copy(), name, 0)
		if w.Err() != nil {
			t.Errorf("%s: a right step fails with %v", name, w.Err())
		}
		check(w.Copy(), name, 1)
		check(w.Copy(), "later", 1)
		check(nil, name, 1)
		if !strings.HasPrefix(fmt.Sprint(w.Err()), name+": ") || stops != 1 {
			t.Errorf("%s: a wrong step gives %v, and %d stops", name, w.Err(), stops)
		}
	}
}
