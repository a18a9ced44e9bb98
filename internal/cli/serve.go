package cli

import (
	"cmp"
	"fmt"
	"net"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/web"
)

func newServe() *cobra.Command {
	var addr string
	c := &cobra.Command{
		Use:   "serve",
		Short: "Explore decisions on a map, and try to lie, in a browser",
		Long: `Serve a page that opens the same files as decide, networks included, up to
64 MiB in all. On its map you can drag people and sites, change the facilities,
the needs and the rule, and see what a lie would bring a person. It gives
each report, and the files from which decide repeats it.

The page works offline. The server holds your files in memory until it stops.`,
		Example: `  truesite serve
  truesite serve --addr 9000`,
		Args: cobra.NoArgs,
	}
	c.Flags().StringVar(&addr, "addr", "127.0.0.1:8347",
		"listen on this `port`, or host:port; port 0 takes any that is free")

	c.RunE = func(c *cobra.Command, _ []string) error {
		if !strings.Contains(addr, ":") {
			addr = ":" + addr
		}
		host, port, err := net.SplitHostPort(addr)
		if err != nil {
			return fmt.Errorf("--addr: %w; write one such as 127.0.0.1:9000", err)
		}
		ctx, stop := stoppable(c, 0)
		defer stop()
		host = cmp.Or(host, "127.0.0.1") // all interfaces only when asked for by name
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort(host, port))
		if err != nil {
			return fmt.Errorf("%w; choose another port with --addr, or --addr 0 for any that is free", err)
		}
		if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
			warn(c, []string{"other machines can reach this address, and the page has no password or encryption"})
		}
		fmt.Fprintf(c.OutOrStdout(), "Open http://%s/ in a browser. Ctrl-C stops the server.\n", listener.Addr())
		return web.Serve(ctx, listener, web.Handler(version(), host))
	}
	return c
}
