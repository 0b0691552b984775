format: jb-book
root: chapters/welcome
parts:
  - caption: Vigilance
    numbered: 2
    chapters:
      - file: chapters/vigilance/01-sir
      - file: chapters/vigilance/02-vigilance-game
      - file: chapters/vigilance/03-incidence-law
  - caption: Reference
    chapters:
      - file: chapters/reference/notation
      - file: chapters/reference/ledger
      - file: chapters/reference/data
      - file: chapters/reference/bibliography
