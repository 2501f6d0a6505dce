package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroups are the flags by purpose, the commonest first. Those that are not named come last.
var flagGroups = [][2]string{
	{"Common flags", "time-limit output json output-format include exclude radius report explain quiet help"},
	{"Other questions",
		"budget max-sets cover times must-cover backup keep order distinguish skip-uncoverable lower-needs"},
	{"Listing", "count limit irredundant up-to-symmetry points"},
	{"Costs, weights and needs", "costs cost-column unicost weights weight-column needs elements"},
	{"Rules", "exactly most target repeat cap per-group amounts amount-column include-column exclude-column"},
	{"Reading the file", "format transpose graph sites at-least set-column element-column distance-column ignore " +
		"split header separator decimal sheet branches program problem"},
	{"Reports and copies", "save title outline places proof"},
	{"Long searches", "gap require-optimal threads seed start checkpoint checkpoint-every symmetry verbose stats"},
}

// groupFlags has the help of a command that reads a problem show its many flags in groups.
func groupFlags(command *cobra.Command) {
	command.SetUsageFunc(func(command *cobra.Command) error {
		out, all := command.OutOrStderr(), pflag.NewFlagSet("", pflag.ContinueOnError)
		fmt.Fprintf(out, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
		all.AddFlagSet(command.LocalFlags())
		all.AddFlagSet(command.InheritedFlags())
		var rest []string
		all.VisitAll(func(flag *pflag.Flag) { rest = append(rest, flag.Name) })
		show := func(title string, names []string) {
			group := pflag.NewFlagSet("", pflag.ContinueOnError)
			group.SortFlags = false
			for _, name := range names {
				if flag := all.Lookup(name); flag != nil {
					group.AddFlag(flag)
				}
			}
			if group.HasAvailableFlags() {
				fmt.Fprintf(out, "\n%s:\n%s", title, group.FlagUsages())
			}
		}
		for _, group := range flagGroups {
			names := strings.Fields(group[1])
			show(group[0], names)
			rest = slices.DeleteFunc(rest, func(name string) bool { return slices.Contains(names, name) })
		}
		show("Other flags", rest)
		return nil
	})
}
