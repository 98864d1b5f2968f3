- id: eqaudit
  name: eqaudit
  description: Fail if an equation of a changed paper is refuted
  entry: eqaudit audit --strict --quiet
  language: python
  files: '(?i)\.(tex|qmd|rmd)$'
  require_serial: true
