package cli

import (
	"context"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic/internal/app/answer"
)

type searchesFlags struct {
	clusterFlags
	abandon []string
	json    bool
}

func (a *app) searchesCommand() *cobra.Command {
	flags := new(searchesFlags)
	command := &cobra.Command{
		Use:   "searches --cluster URL",
		Short: "List the searches on a NATS server, or abandon one",
		Example: "  minic searches --cluster nats://localhost:4222\n" +
			"  minic searches --cluster nats://localhost:4222 --abandon ID",
		Args: flags.requireURL,
		RunE: func(command *cobra.Command, _ []string) error { return a.listSearches(command.Context(), flags) },
	}
	flags.addTo(command, "the `URL` of a NATS server with JetStream")
	command.Flags().StringSliceVar(&flags.abandon, "abandon", nil,
		"first delete the search of this `ID`; stop its coordinator before")
	command.Flags().BoolVar(&flags.json, "json", false, "print a line of JSON for each search")
	return command
}

func (a *app) listSearches(ctx context.Context, flags *searchesFlags) error {
	server, err := a.connect(ctx, &flags.clusterFlags)
	if err != nil {
		return err
	}
	defer server.Close()
	for _, id := range flags.abandon {
		if err := server.Abandon(ctx, id); err != nil {
			return err
		}
	}
	searches, err := server.Searches(ctx)
	if err != nil {
		return err
	}
	return a.write("", func(out io.Writer) error {
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		if !flags.json {
			fmt.Fprintln(table, "id\tcreated\treplicas\ttasks\tbytes")
		}
		for _, s := range searches {
			if !flags.json {
				fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%d\n", s.ID, s.Created.Format(time.RFC3339), s.Replicas,
					s.Tasks, s.Bytes)
			} else if err := answer.WriteJSON(out, s); err != nil {
				return err
			}
		}
		return table.Flush()
	})
}
