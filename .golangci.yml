version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # An avo program reads as assembly only with its instructions unqualified.
      - linters: [revive]
        text: ^dot-imports
        source: mmcloughlin/avo
formatters:
  enable:
    - gofmt
    - goimports
