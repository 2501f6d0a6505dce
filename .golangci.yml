version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - gocognit
    - gocritic
    - lll
    - misspell
    - nolintlint
    - predeclared
    - revive
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      # Output goes through a bufio.Writer, whose Flush reports a failed write.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close, (*io.PipeReader).Close, os.RemoveAll]
    gocognit:
      min-complexity: 32
    lll:
      line-length: 120
      tab-width: 4
    nolintlint:
      require-explanation: true
      require-specific: true

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/minic-solver/minic]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
