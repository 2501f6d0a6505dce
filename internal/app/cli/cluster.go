package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minic-solver/minic/internal/run/cluster"
)

// clusterFlags are the way to a server.
type clusterFlags struct{ access cluster.Access }

func (f *clusterFlags) addTo(command *cobra.Command, usage string) {
	command.Flags().StringVar(&f.access.URL, "cluster", "", usage)
	command.Flags().StringVar(&f.access.Credentials, "cluster-creds", "",
		"a NATS credentials `FILE`; or set NATS_USER and NATS_PASSWORD, or NATS_TOKEN")
	command.Flags().StringVar(&f.access.CA, "cluster-ca", "",
		"trust the server's TLS certificate by the authority in this `FILE`")
	command.Flags().StringVar(&f.access.Certificate, "cluster-cert", "",
		"show the server the TLS certificate in this `FILE`")
	command.Flags().StringVar(&f.access.Key, "cluster-key", "", "the `FILE` with that certificate's key")
}

// check fails if any flag speaks of a cluster and none names it, as when a shell's variable is empty.
func (f *clusterFlags) check(command *cobra.Command) (err error) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		if strings.HasPrefix(flag.Name, "cluster") && f.access.URL == "" {
			err = usagef("expected --cluster URL")
		}
	})
	if f.access.Key != "" && f.access.Certificate == "" {
		return usagef("--cluster-key needs --cluster-cert")
	}
	return err
}

func (f *clusterFlags) requireURL(command *cobra.Command, args []string) error {
	if len(args) > 0 || f.access.URL == "" { // an argument is not shown, since it may be a URL with a secret
		return usagef("expected --cluster URL, and no arguments")
	}
	return f.check(command)
}

// connect returns nil if no server is asked for.
func (a *app) connect(ctx context.Context, flags *clusterFlags) (*cluster.Server, error) {
	access := flags.access
	if access.URL == "" {
		return nil, nil
	}
	access.User = os.Getenv("NATS_USER")
	access.Password = os.Getenv("NATS_PASSWORD")
	access.Token = os.Getenv("NATS_TOKEN")
	server, err := cluster.Connect(ctx, access, a.warn)
	switch {
	case errors.Is(err, cluster.ErrBadURL):
		return nil, usagef("--cluster: %w", err)
	case err != nil && ctx.Err() != nil:
		return nil, fmt.Errorf("%w while connecting", errStopped)
	}
	return server, err
}

type workerFlags struct {
	clusterFlags
	threads                    int
	timeLimit, slice, idleExit duration
}

func (a *app) workerCommand() *cobra.Command {
	flags := &workerFlags{slice: duration(cluster.DefaultSlice)}
	command := &cobra.Command{
		Use:   "worker --cluster URL",
		Short: "Work for the searches on a NATS server",
		Long: "Work for every search that 'minic solve --cluster' puts on a NATS server, until stopped.\n" +
			"Ctrl-C and the time limit hand the current work back.",
		Example: "  minic worker --cluster nats://localhost:4222\n" +
			"  minic worker --cluster tls://nats.example.org --cluster-creds team.creds --idle-exit 10m",
		Args: flags.requireURL,
		RunE: func(command *cobra.Command, _ []string) error { return a.work(command.Context(), flags) },
	}
	flags.addTo(command, "the `URL` of a NATS server with JetStream")
	addThreads(command, &flags.threads)
	command.Flags().Var(&flags.timeLimit, "time-limit", "stop after this wall time; a bare number is seconds")
	command.Flags().Var(&flags.slice, "slice", "report at least this often")
	command.Flags().Var(&flags.idleExit, "idle-exit", "stop after so long with no work")
	return command
}

func (a *app) work(ctx context.Context, flags *workerFlags) error {
	if flags.threads < 0 {
		return usagef("the number of threads is %d", flags.threads)
	}
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	server, err := a.connect(ctx, &flags.clusterFlags)
	if err != nil {
		return err
	}
	defer server.Close()
	worker := &cluster.Worker{
		Server: server, Threads: cmp.Or(flags.threads, runtime.GOMAXPROCS(0)),
		Slice: cmp.Or(time.Duration(flags.slice), cluster.DefaultSlice), IdleExit: time.Duration(flags.idleExit),
	}
	if !a.quiet {
		worker.Note = a.print
		a.print("connected; waiting for work")
	}
	return worker.Run(ctx)
}
