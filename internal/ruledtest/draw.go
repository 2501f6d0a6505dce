package ruledtest

import (
	"math/rand/v2"
	"slices"
)

// drawing plants a choice, and sets each rule near what that choice comes to. Some end up just out of its reach, so
// that about one problem in five has no answer.
type drawing struct {
	*rand.Rand
	Problem
	planted []int
	isHarsh bool
}

func (d *drawing) between(low, high int) int { return low + d.IntN(high-low+1) }

func (d *drawing) oneIn(n int) bool { return d.IntN(n) == 0 }

// Draw returns a problem of about so many sets.
func Draw(random *rand.Rand, sets int) *Problem {
	d := &drawing{Rand: random, planted: make([]int, sets)}
	d.unit, d.isHarsh, d.Repeats = 1, d.IntN(4) < 3, slices.Repeat([]int{1}, sets)
	shapes := []struct {
		name string
		draw func()
	}{{"partition", d.partition}, {"reserve", d.reserve}, {"shifts", d.shifts}, {"mixed", d.mixed}}
	shape := shapes[d.IntN(len(shapes))]
	d.Kind = shape.name
	shape.draw()
	d.price()
	d.addSides()
	if d.oneIn(3) {
		d.ask()
	}
	return &d.Problem
}

func (d *drawing) newRow() row {
	return row{amounts: make([]int64, len(d.planted)), most: noMost, weight: 1}
}

func (d *drawing) partition() {
	sets, rows := len(d.planted), d.between(2, 3+len(d.planted)/2)
	for range rows {
		d.elements = append(d.elements, d.newRow())
		d.elements[len(d.elements)-1].need = 1
	}
	for set, left := 0, []int(nil); set < sets; set++ { // one partition after another, the last of them cut short
		if len(left) == 0 || d.isHarsh && d.oneIn(3) {
			left = d.Perm(rows)
		}
		size := min(d.between(1, 2+rows/4), len(left))
		for _, element := range left[:size] {
			d.elements[element].amounts[set] = 1
		}
		left = left[size:]
		d.planted[set] = d.IntN(4) / 3
	}
	d.exactly = !d.oneIn(4)
	for i := range d.elements {
		if !d.exactly && !d.oneIn(4) {
			d.elements[i].most = 1
		}
		if d.oneIn(10) {
			d.elements[i].need, d.elements[i].most = 0, 1
		}
	}
}

func (d *drawing) plant(mostRepeat int) {
	for set := range d.planted {
		d.Repeats[set] = d.between(1, mostRepeat)
		d.planted[set] = d.IntN(5) / 3 * d.between(1, d.Repeats[set])
	}
}

// addElement sets its need, and one time in so many its most.
func (d *drawing) addElement(r row, mostsRarity int) {
	total := r.total(d.planted)
	r.need = total - d.Int64N(total/3+1)
	if d.oneIn(mostsRarity) {
		r.most = total + d.Int64N(total/4+1)
		if d.isHarsh && d.oneIn(2) {
			r.need = max(total+int64(d.between(-2, 2)), 0)
			r.most = r.need
		}
	}
	d.elements = append(d.elements, r)
}

func (d *drawing) reserve() {
	d.plant(1)
	d.unit = []float64{1, 100}[d.IntN(2)]
	largest, density := []int64{4, 30, 2000}[d.IntN(3)], 0.2+0.6*d.Float64()
	for range d.between(1, 6) {
		r := d.newRow()
		for set := range r.amounts {
			if d.Float64() < density {
				r.amounts[set] = 1 + d.Int64N(largest)
			}
		}
		d.addElement(r, map[bool]int{false: 8, true: 2}[d.isHarsh && largest < 100])
	}
}

func (d *drawing) shifts() {
	d.plant(d.between(2, 3))
	periods := d.between(3, 4+len(d.planted)/2)
	rows := make([]row, periods)
	for i := range rows {
		rows[i] = d.newRow()
	}
	for set := range d.planted {
		start, length := d.IntN(periods), d.between(2, 2+periods/3)
		for k := range length {
			rows[(start+k)%periods].amounts[set] = int64(min(d.IntN(6), 1))
		}
	}
	for _, r := range rows {
		d.addElement(r, map[bool]int{false: 10, true: 2}[d.isHarsh])
	}
}

func (d *drawing) mixed() {
	d.plant(d.between(1, 2))
	for range d.between(2, 3+len(d.planted)/2) {
		r, largest := d.newRow(), []int64{1, 1, 3, 12}[d.IntN(4)]
		for range d.between(2, 8) {
			r.amounts[d.IntN(len(r.amounts))] = 1 + d.Int64N(largest)
		}
		d.addElement(r, 3)
	}
}

func (d *drawing) price() {
	kind := d.IntN(6)
	for range d.planted {
		costs := []int{1, d.IntN(4), d.between(1, 100), d.between(20, 29), d.between(5000, 20_000), d.IntN(40) / 39}
		d.costs = append(d.costs, int64(costs[kind]))
	}
}

func (d *drawing) addSides() {
	for range max(d.between(-2, 2), 0) {
		r, largest := d.newRow(), []int64{1, 10}[d.IntN(2)]
		for set := range r.amounts {
			r.amounts[set] = 1 + d.Int64N(largest)
		}
		r.most = r.total(d.planted)
		if d.isHarsh {
			r.most -= d.Int64N(r.most*2/3 + 1)
		}
		d.caps = append(d.caps, r)
	}
	size := d.between(2, 6)
	for sets := d.Perm(len(d.planted))[:len(d.planted)*(d.IntN(4)/3)]; len(sets) >= size; sets = sets[size:] {
		r := d.newRow()
		for _, set := range sets[:size] {
			r.amounts[set] = 1
		}
		r.most = max(r.total(d.planted), 1)
		r.need = min(r.total(d.planted), d.Int64N(2))
		d.groups = append(d.groups, r)
	}
}

func (d *drawing) ask() {
	d.Kind += ", with a question"
	heaviest := []int64{1, 3, 100}[d.IntN(3)]
	for i := range d.elements {
		d.elements[i].weight = 1 + d.Int64N(heaviest)
		if d.oneIn(12) && d.elements[i].need > 0 {
			d.MustCover = append(d.MustCover, i)
		}
	}
	spent := row{amounts: d.costs}
	switch d.IntN(3) {
	case 0:
		d.Budget = new(float64(spent.total(d.planted) / int64(d.between(1, 3))))
	case 1:
		d.MaxSets = new(len(Listed(d.planted)) / d.between(1, 3))
	default:
		d.CoverShare = new(float64(d.between(8, 15)) / 16)
	}
}
