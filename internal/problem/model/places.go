package model

import "slices"

// Place is a longitude and a latitude in degrees, or x and y.
type Place struct{ East, North float64 }

// Places says where the sets and the elements are.
type Places struct {
	Sites, Points []Place // by set, and by element
	OnGlobe       bool
	Radius        float64 // in metres, or in the unit of x and y
	RadiusText    string  // as the user gave it
	IsOnlyMap     bool    // they say nothing of reach or distance
}

// pick returns the places of some sets and elements, or nil if one has none. With nil, all sets stay.
func (p *Places) pick(sets, elements []int32) *Places {
	if p == nil || slices.Contains(elements, -1) {
		return nil
	}
	some := func(all []Place, indices []int32) (places []Place) {
		for _, i := range indices {
			places = append(places, all[i])
		}
		return places
	}
	picked := *p
	picked.Points = some(p.Points, elements)
	if sets != nil {
		picked.Sites = some(p.Sites, sets)
	}
	return &picked
}
