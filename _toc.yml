format: jb-book
root: chapters/welcome
parts:
  - caption: Vigilance
    numbered: 2
    chapters:
      - file: chapters/vigilance/01-sir
      - file: chapters/vigilance/02-vigilance-game
      - file: chapters/vigilance/03-incidence-law
      - file: chapters/vigilance/04-breakout
      - file: chapters/vigilance/05-herd-immunity
      - file: chapters/vigilance/06-policy-and-waves
      - file: chapters/vigilance/07-hidden-infection
  - caption: Unequal risks
    numbered: 2
    chapters:
      - file: chapters/unequal-risks/08-bayes-nash
      - file: chapters/unequal-risks/09-who-gets-infected
      - file: chapters/unequal-risks/10-cutoffs
      - file: chapters/unequal-risks/11-inequality-and-mandates
  - caption: Looking ahead
    numbered: 2
    chapters:
      - file: chapters/looking-ahead/12-planner
      - file: chapters/looking-ahead/13-discretizing
      - file: chapters/looking-ahead/14-externality
      - file: chapters/looking-ahead/15-young-and-old
      - file: chapters/looking-ahead/16-testing-and-lockdowns
  - caption: Evidence
    numbered: 2
    chapters:
      - file: chapters/evidence/17-estimating
      - file: chapters/evidence/18-risk-by-age
      - file: chapters/evidence/19-identification
      - file: chapters/evidence/20-your-own-data
  - caption: Synthesis
    numbered: 2
    chapters:
      - file: chapters/synthesis/21-five-models
  - caption: Beyond the first wave
    numbered: 2
    chapters:
      - file: chapters/beyond/22-endemic
      - file: chapters/beyond/23-vaccination
      - file: chapters/beyond/24-recession
  - caption: Reference
    chapters:
      - file: chapters/reference/toolkit
      - file: chapters/reference/notation
      - file: chapters/reference/glossary
      - file: chapters/reference/ledger
      - file: chapters/reference/data
      - file: chapters/reference/api
      - file: chapters/reference/instructor-guide
      - file: chapters/reference/bibliography
