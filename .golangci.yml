version: "2"

run:
  tests: true
  timeout: 8m

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - asciicheck
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - lll
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
    - whitespace
  settings:
    depguard: # who may import whom; the longest matching prefix decides
      rules:
        solver:
          list-mode: lax
          files: ["!$test", "${base-path}/{colgen,geom,pricing,skeleton,store,internal/plane,internal/points}/**"]
          deny:
            - { pkg: github.com/mwtcg/mwtcg/internal/input, desc: the solver reads no input }
            - { pkg: github.com/mwtcg/mwtcg/internal/output, desc: the solver writes no output }
            - { pkg: github.com/mwtcg/mwtcg/internal/verify, desc: the verifier must stay a second opinion }
            - { pkg: github.com/spf13, desc: the solver has no flags }
        verifier:
          list-mode: lax
          files: ["!$test", "${base-path}/internal/verify/**"]
          allow:
            - github.com/mwtcg/mwtcg/geom
            - github.com/mwtcg/mwtcg/internal/jsonscan
            - github.com/mwtcg/mwtcg/internal/verify
          deny: [{ pkg: github.com/mwtcg/mwtcg, desc: the verifier shares only geom with the solver }]
        lp:
          list-mode: lax
          files: ["!$test", "${base-path}/internal/lp/**"]
          allow: [github.com/mwtcg/mwtcg/internal/base, github.com/mwtcg/mwtcg/internal/lp]
          deny: [{ pkg: github.com/mwtcg/mwtcg, desc: an LP engine knows no geometry }]
        base:
          list-mode: lax
          files: ["!$test", "${base-path}/internal/base/**"]
          allow: [github.com/mwtcg/mwtcg/internal/base]
          deny: [{ pkg: github.com/mwtcg/mwtcg, desc: base stands on nothing of the project }]
        product:
          list-mode: lax
          files: ["!$test", "!${base-path}/{bench,internal/lp}/**"]
          deny:
            - { pkg: github.com/mwtcg/mwtcg/internal/lp/highs, desc: ask lp/engines for an engine }
            - { pkg: github.com/mwtcg/mwtcg/internal/lp/simplex, desc: ask lp/engines for an engine }
            - { pkg: github.com/mwtcg/mwtcg/internal/lp/lptest, desc: only for tests }
            - { pkg: github.com/mwtcg/mwtcg/internal/dev, desc: only for tests and releases }
    errcheck:
      exclude-functions: # text for a terminal, where a failure has nowhere to be reported
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    gocognit:
      min-complexity: 30
    gocritic:
      enabled-tags: [diagnostic]
      disabled-checks:
        - commentedOutCode # takes formulas for code
    lll:
      line-length: 120
      tab-width: 1
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # Closing a file that was only read cannot lose data; writers check the error.
      - linters: [errcheck]
        source: "^\\s*defer .*\\.Close\\(\\)"

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/mwtcg/mwtcg]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
