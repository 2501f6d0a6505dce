package answer

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

const explanationHeading = "explanation:"

// words puts names on one line.
func words(names *model.Names, indices []int) string {
	quoted := names.Pick(indices)
	for i, name := range quoted {
		quoted[i] = text.QuoteWord(name)
	}
	return strings.Join(quoted, " ")
}

// WriteExplanation writes the explanation as text, if there is one.
func (a *Answer) WriteExplanation(out io.Writer) {
	if a.Explanation == nil {
		return
	}
	p := a.Problem
	var required []int
	needsSeveral := p.NeedsSeveral()
	fmt.Fprintln(out, explanationHeading)
	for _, role := range a.Explanation.Roles {
		fmt.Fprintf(out, "  %s costs %s, and %s %d of its %d", text.QuoteWord(p.Sets.At(role.Set)),
			p.Scale.Format(p.Cost(role.Set)),
			map[bool]string{false: "alone covers", true: "is needed for"}[needsSeveral], len(role.Only), role.Elements)
		fmt.Fprintln(out, strings.TrimSuffix(": "+words(&p.Elements, role.Only), ": "))
		if role.Included {
			fmt.Fprintln(out, "    it is included")
		}
		if len(role.SoleHolderOf) > 0 {
			fmt.Fprintln(out,
				map[bool]string{
					false: "    no other allowed set holds:", true: "    too few other allowed sets hold:",
				}[needsSeveral], words(&p.Elements, role.SoleHolderOf))
		}
		if role.Required() {
			required = append(required, role.Set)
		}
	}
	fmt.Fprintln(out, "sets that every cover must hold:", len(required))
	writeNames(out, "  ", &p.Sets, required)
}

type roleInJSON struct {
	Set          string      `json:"set"`
	Cost         json.Number `json:"cost"`
	Elements     int         `json:"elements"`
	Only         []string    `json:"only"`
	Required     bool        `json:"required"`
	SoleHolderOf []string    `json:"sole_holder_of"`
}

// explanationInJSON is nil only if there is no explanation.
func (a *Answer) explanationInJSON() []roleInJSON {
	if a.Explanation == nil {
		return nil
	}
	p, roles := a.Problem, make([]roleInJSON, len(a.Explanation.Roles))
	for i, role := range a.Explanation.Roles {
		roles[i] = roleInJSON{
			p.Sets.At(role.Set), json.Number(p.Scale.Format(p.Cost(role.Set))), role.Elements,
			p.Elements.Pick(role.Only), role.Required(), p.Elements.Pick(role.SoleHolderOf),
		}
	}
	return roles
}

// explainRecords adds columns to a header and a record for each set.
func (a *Answer) explainRecords(records [][]string) {
	records[0] = append(records[0], "elements", "required", "only")
	for i, role := range a.Explanation.Roles {
		required := "no"
		if role.Required() {
			required = "yes"
		}
		records[i+1] = append(records[i+1], strconv.Itoa(role.Elements), required,
			text.Defuse(words(&a.Elements, role.Only)))
	}
}
